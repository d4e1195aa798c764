"""Find the lists on one page of a survey, or else those around it."""

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.candidates import Candidates
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.nearby import propose_nearby
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.request import Request
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.survey.seeds import Seed
from crawlcomm.core.crawl import Place

_ENTRY_PLACES = Place.LIST, Place.MENU, Place.OUTLINE  # A card may have a menu's class.


class _Proposals(Candidates):
    """A label that is shown just as a `proven` one is needs no check of its own."""

    def __init__(self, site: Site, start: SitePage, proven: set[frozenset[int]]) -> None:
        super().__init__(site, start, Request(least=limits.FEW_PAGES).is_met_by)
        self._proven = proven

    def propose_shown_on(self, page: SitePage) -> None:
        """A listing's cards are no outline, though a list of recent posts may repeat them."""
        if not page.is_archive:
            super().propose_shown_on(page)

    def passes(self, group: Group) -> bool:
        if group.evidence != Evidence.LABEL:
            return super().passes(group)
        if group.label_shapes in self._proven:
            return True
        has_passed = super().passes(group)
        if has_passed and len(group.members) >= limits.LEAST_ENTRIES:
            self._proven.add(group.label_shapes)
        return has_passed


class Prober:
    """It remembers how the site shows its labels, which spares most checks.

    Attributes:
        label_shapes: Where the pages of the sections so far have their labels.
    """

    def __init__(self, site: Site) -> None:
        self._site = site
        self._proven: set[frozenset[int]] = set()
        self.label_shapes: set[int] = set()

    def lists_at(self, seed: Seed) -> list[Group]:
        """The lists that a page holds, or failing a sure one, also those that hold it."""
        page = next(iter(self._site.read([seed.link])), None)
        if page is None or self._site.is_home(page) or self._is_in_another_language(page):
            return []
        groups = self._lists_on(page)
        if page.is_archive or any(group.evidence >= Evidence.LISTING for group in groups):
            return groups
        if not self.label_shapes.isdisjoint(page.by_shape):
            return groups  # Its labels are seeds by now, and better ones than it is.
        return groups + self._lists_around(page, seed.source)

    def _is_in_another_language(self, page: SitePage) -> bool:
        languages = {page.language, self._site.first_page.language} - {""}
        return len(languages) > 1

    def _lists_on(self, page: SitePage) -> list[Group]:
        """The lists that a page holds, as one of its entries would find them."""
        entries = (entry for link in self._entries_of(page) for entry in self._site.read([link]))
        entry = next((each for each in entries if not each.is_named_as_archive), None)
        if entry is None:
            return []
        candidates = _Proposals(self._site, entry, self._proven)
        candidates.try_link(page.key)
        return candidates.groups

    def _entries_of(self, page: SitePage) -> list[str]:
        """A few of its main list, whose links have the most text. Those at hand come first."""
        others = [other for other in self._site.pages.values() if other is not page]
        template = page.template_slots(others[-limits.TEMPLATE_SAMPLE :])
        places = (*_ENTRY_PLACES, Place.TEXT) if page.pagination else _ENTRY_PLACES
        lists = [
            [link for link in links if page.place(link) in places]
            for slot, links in page.by_slot.items()
            if slot not in template
        ]
        entries = max(lists, key=lambda links: _text_length(page, links), default=[])
        if len(entries) < limits.FEW_PAGES and not page.pagination:
            return []
        last_first = list(reversed(entries))  # The newest entry is in every list there is.
        last_first.sort(key=lambda link: self._site.get(link) is None)
        return last_first[: limits.LEAST_ENTRIES]

    def _lists_around(self, page: SitePage, source: SitePage) -> list[Group]:
        """Its own outline, or else what a few of its links and the page that led here show."""
        candidates = _Proposals(self._site, page, self._proven)
        candidates.propose_shown_on(page)
        if candidates.has(Evidence.SECTION):
            return candidates.groups
        candidates.reads = limits.NEARBY_READS - limits.SURVEY_TRIES
        propose_nearby(candidates)
        candidates.try_link(source.key)
        return candidates.groups


def _text_length(page: SitePage, links: list[str]) -> int:
    return sum(len(page.placement(link).text) for link in links)
