"""A label, the second witness of a group: the link by which a page says where it is filed."""

from collections import Counter
from collections.abc import Iterable

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import address_pattern
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import CONTENT_PLACES, Place

_ONWARD_PLACES = CONTENT_PLACES | {Place.SEQUENCE}


class Label:
    """The label of a group is a link to one of `keys`, in one of its `label_shapes`."""

    def __init__(self, group: Group, keys: set[str]) -> None:
        self._group = group
        self._keys = keys

    def is_on(self, page: SitePage) -> bool:
        """Whether a page carries it. Another label's page may show it on its cards."""
        if page.is_named_as_archive:
            return False
        return not self._group.label_shapes.isdisjoint(page.shapes_of(self._keys))

    def is_template(self) -> bool:
        """Whether it is only one of many labels that every member shows, as in a tag cloud."""
        start = self._group.start
        members = self._group.members
        for shape in self._group.label_shapes:
            links = start.by_shape[shape].keys()
            differs = any(page.by_shape.get(shape, {}).keys() != links for page in members)
            if differs or len(links) <= limits.FEW_LABELS:
                return False
        return True

    def narrow(self) -> bool:
        """Keep the shapes that tell members from other pages, and say whether any is known to.

        The start may cite the list elsewhere, and a menu may link to it from every page.
        """
        group = self._group
        counts = Counter(shape for page in group.members for shape in page.shapes_of(self._keys))
        most = max(counts[shape] for shape in group.label_shapes)
        usual = [shape for shape in group.label_shapes if counts[shape] >= limits.MOSTLY * most]
        telling = list(filter(self._is_lacked_by_a_peer, usual))
        group.label_shapes = frozenset(telling or usual)
        return bool(telling)

    def is_telling(self) -> bool:
        """Whether a page is known that might carry it and does not. Else it may be the template."""
        return any(map(self._is_lacked_by_a_peer, self._group.label_shapes))

    def is_a_menu_entry(self) -> bool:
        """Whether it stands in a menu, and pages outside the group have it there as well."""
        group = self._group
        if group.start.placement_to(group.holder).place != Place.MENU:
            return False
        outside = (page for page in group.site.pages.values() if not group.holds(page))
        return sum(map(self.is_on, outside)) >= limits.LEAST_ENTRIES and not self.is_telling()

    def _is_lacked_by_a_peer(self, shape: int) -> bool:
        """Whether some page has other links there, or is just like the start but for that shape."""
        start_shapes = self._group.start.by_shape.keys()
        for page in self._group.site.pages.values():
            is_peer = shape in page.by_shape or start_shapes - page.by_shape.keys() == {shape}
            if is_peer and self._is_an_outsider(page) and shape not in page.shapes_of(self._keys):
                return True
        return False

    def _is_an_outsider(self, page: SitePage) -> bool:
        """Whether it is a page of content that has no part in the group."""
        group = self._group
        return not page.is_archive and page is not group.holder and not group.holds(page)

    def spot_check(self) -> None:
        """Read a few unlisted pages that members link to."""
        self._group.site.read(self._onward_links(self._group.members)[: limits.SPOT_CHECKS])

    def unlisted_pages(self, patience: int) -> list[str]:
        """Pages that are no entries and carry it, or else the next few that may.

        It gives up when `patience` guesses have failed, and `GUESSES` more for each that did not.
        """
        group = self._group
        site = group.site
        carriers = [p.key for p in site.pages.values() if not group.holds(p) and self.is_on(p)]
        if carriers:
            return carriers
        hits = sum(site.get(link) in group.members for link in group.guessed)
        misses = len(group.guessed) - hits
        count = min(patience + limits.GUESSES * hits - misses, max(limits.GUESSES, hits))
        count = min(count, limits.MOST_GUESSES - len(group.guessed))
        if count <= 0 or site.is_surveying:
            return []
        # Where members lead no further, the other pages that were read may lead back to some.
        links = self._onward_links(group.members) or self._onward_links(site.pages.values())
        return links[:count]

    def _onward_links(self, pages: Iterable[SitePage]) -> list[str]:
        """Their unread links with addresses like a member's, the most linked first."""
        site = self._group.site
        patterns = {address_pattern(page.key) for page in self._group.members}
        linked = Counter(
            link
            for page in pages
            for link in dict.fromkeys(page.links)
            if link and site.may_probe(link) and link not in self._group.entries
            if page.place(link) in _ONWARD_PLACES and address_pattern(link) in patterns
        )
        return [link for link, _ in linked.most_common()]
