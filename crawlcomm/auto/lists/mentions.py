"""Where a page lists the start, and whether the start links back to it."""

from collections.abc import Iterator
from dataclasses import dataclass

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys, address_pattern
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.crawl import LABEL_PLACES, Place, shape_of


@dataclass(frozen=True)
class Mention:
    """One list of links on the page `holder`, which holds the start or is likely to.

    Attributes:
        position: The start's among the holder's links. None if it is on a later or a lower page.
        label_shapes: Where the start links to the holder, other than in a menu.
    """

    site: Site
    start: SitePage
    holder: SitePage
    slot: int
    position: int | None
    label_shapes: frozenset[int]

    @property
    def entries(self) -> Keys:
        return self.holder.by_slot[self.slot]

    @property
    def is_on_an_archive(self) -> bool:
        """Whether the holder is a tag's page or the like, and no page of content."""
        if self.holder.is_archive or self.holder.pagination:
            return True
        return self.start.placement_to(self.holder).place in LABEL_PLACES


def mentions(site: Site, start: SitePage, holder: SitePage) -> Iterator[Mention]:
    """The lists on a page that may hold the start, the longest first."""
    label_shapes = _label_shapes(start, holder)
    positions = _positions_by_slot(start, holder, bool(label_shapes))
    longest = sorted(positions, key=lambda slot: -len(holder.by_slot[slot]))[: limits.MENTIONS]
    for slot in longest:
        if shape_of(slot) not in start.shapes_to(holder) or _is_hub(holder, start, shape_of(slot)):
            yield Mention(site, start, holder, slot, positions[slot], label_shapes)


def entry_slot(start: SitePage, listing: SitePage) -> int | None:
    """Where a listing has its entries, when the start may be on a later page of it."""
    pattern = address_pattern(start.key)

    def likeness(slot: int) -> tuple[bool, int, int]:
        links = listing.by_slot[slot].keys() - listing.pagination
        as_deep = [link for link in links if address_pattern(link)[0] == pattern[0]]
        alike = [link for link in as_deep if address_pattern(link) == pattern]
        text_length = sum(len(listing.placement(link).text) for link in as_deep)
        return len(alike) > 1, text_length, len(links)

    return max(listing.own_slots(start), key=likeness, default=None)


def _label_shapes(start: SitePage, holder: SitePage) -> frozenset[int]:
    """The shapes in which the start links to the holder as to its place, and not as to a peer."""
    if start.placement_to(holder).place == Place.FRAME:
        return frozenset()
    mutual = holder.shapes_to(start)
    one_way = [n for n in start.shapes_to(holder) if n not in mutual or _is_hub(holder, start, n)]
    return frozenset(shape for shape in one_way if not _is_menu(start, holder, shape))


def _is_hub(holder: SitePage, start: SitePage, shape: int) -> bool:
    """Pages that link to each other in one shape are peers, unless one has far more links."""
    if start.placement_to(holder).place == Place.TEXT:
        return False  # The start only cites it.
    return len(holder.by_shape[shape]) > limits.HUB_RATIO * len(start.by_shape[shape])


def _positions_by_slot(
    start: SitePage, holder: SitePage, links_back: bool
) -> dict[int, int | None]:
    """The holder's slots that hold the start, or that its link back suggests."""
    own = holder.own_slots(start)
    found: dict[int, int | None] = {}
    for position in reversed(holder.positions(start.keys)):
        slot = holder.slots[position]
        # The start's own list of related pages may be much like its category's list.
        is_main_list = holder.is_archive and shape_of(slot) not in start.shapes_to(start)
        if slot in own or is_main_list or len(holder.by_slot[slot]) < limits.LEAST_ENTRIES:
            found[slot] = position
    if not links_back:
        return found
    may_go_on = holder.pagination or (holder.is_archive and not found)
    if may_go_on and (paginated := entry_slot(start, holder)):
        found.setdefault(paginated, None)
    if own and not found and start.placement_to(holder).place == Place.PARENT:
        # It may list only the pages between itself and the start.
        found[max(own, key=lambda slot: sum(map(holder.lists, own[slot])))] = None
    return found


def _is_menu(start: SitePage, holder: SitePage, shape: int) -> bool:
    """Whether the holder has just what the start has, in a shape that has a link to the holder."""
    ours = start.links_in(shape)
    theirs = holder.links_in(shape)
    if ours[-1] in start.keys:
        return False  # A breadcrumb that ends at the page itself.
    may_be_breadcrumb = len(ours) <= limits.LONGEST_BREADCRUMB or ours[-1] in holder.keys
    if may_be_breadcrumb and holder.keys.isdisjoint(theirs):
        return False  # One that ends at the parent, which does not link to itself.
    shared = set(ours) & {*theirs, *holder.keys}
    longest = limits.MENU_GROWTH * len(ours)
    if len(ours) > 1:
        longest += 1  # Its link to itself.
    return len(shared) >= limits.SAME_SHARE * len(set(ours)) and len(theirs) <= longest
