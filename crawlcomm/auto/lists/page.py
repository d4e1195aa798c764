"""The links of one page, arranged so that it can be compared with other pages."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys
from crawlcomm.core.crawl import Layout, Place, Placement, Run, shape_of
from crawlcomm.core.meter import Meter

_UNMARKED = Placement(Place.TEXT)


class SitePage:
    """A page that has been read.

    Attributes:
        keys: All keys that are known to lead here.
        links: The key of each link in document order. It is empty for one that leads nowhere.
        by_slot: The links of each slot, less those to the page itself. `by_shape` is alike.
        is_listing: Whether it only lists other pages, and so is no member.
        is_named_as_archive: Whether its address or heading is that of a tag, an author or a date.
        is_archive: Whether it is either of these.
    """

    def __init__(
        self, url: str, layout: Layout, meter: Meter, key_of: Callable[[str], str]
    ) -> None:
        self.url = url
        self.key = key_of(url)
        self.keys = {self.key}
        self.links = list(map(key_of, layout.targets))
        self.slots = layout.slots
        self.runs = layout.runs
        self.language = layout.language
        self.title = meter.oracle.title(url)
        self.is_listing = url in meter.listings
        self.is_named_as_archive = layout.is_archive
        self.is_archive = self.is_listing or layout.is_archive
        self.by_slot: dict[int, Keys] = defaultdict(dict)
        self.by_shape: dict[int, Keys] = defaultdict(dict)
        self._placements = meter.placements.get(url, {})
        self._key_of = key_of
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, (link, slot) in enumerate(zip(self.links, self.slots, strict=True)):
            self._positions[link].append(position)
            if link and link != self.key:
                self.by_slot[slot][link] = None
                self.by_shape[shape_of(slot)][link] = None

    @cached_property
    def _placed(self) -> dict[str, Placement]:
        by_strength = sorted(self._placements.items(), key=lambda item: item[1].strength)
        return {self._key_of(url): placement for url, placement in by_strength}

    def placement(self, link: str) -> Placement:
        return self._placed.get(link, _UNMARKED)

    def place(self, link: str) -> str:
        return self.placement(link).place

    def placement_to(self, other: "SitePage") -> Placement:
        """The most telling of its links to another page."""
        found = (self._placed[link] for link in sorted(other.keys) if link in self._placed)
        return max(found, key=lambda each: each.strength, default=_UNMARKED)

    def lists(self, link: str) -> bool:
        """Whether a link is an entry of a list in its content."""
        return self.place(link) in (Place.LIST, Place.CONTINUATION)

    def positions(self, keys: Iterable[str]) -> list[int]:
        """Where among its `links` it has these."""
        return sorted(position for key in keys for position in self._positions.get(key, ()))

    def shapes_to(self, other: "SitePage") -> set[int]:
        """The shapes in which it links to another page."""
        return self.shapes_of(other.keys)

    def shapes_of(self, keys: Iterable[str]) -> set[int]:
        """The shapes in which it has these links, whose pages need not have been read."""
        return {shape_of(self.slots[position]) for position in self.positions(keys)}

    def links_in(self, shape: int) -> list[str]:
        """Its links of one shape in order, with repeats and with those to itself."""
        pairs = zip(self.links, self.slots, strict=True)
        return [link for link, slot in pairs if link and shape_of(slot) == shape]

    def own_slots(self, other: "SitePage") -> dict[int, Keys]:
        """Its slots less the template, which is what another page shows too."""
        slots = self.by_slot.items()
        return {slot: links for slot, links in slots if not other._shows(links, shape_of(slot))}

    def template_slots(self, others: list["SitePage"]) -> set[int]:
        """Its slots that most of these pages show too."""
        return {
            slot
            for slot, links in self.by_slot.items()
            if sum(other._shows(links, shape_of(slot)) for other in others) > len(others) / 2
        }

    def _shows(self, links: Keys, shape: int) -> bool:
        """Whether it has much the same links in that shape, or a long menu of them anywhere."""
        copies = [self.by_shape[shape]] if shape in self.by_shape else []
        if len(links) > limits.LONG_MENU:
            positions = self.positions(list(links)[:2])[: limits.MENU_PLACES]
            copies += [self.by_slot.get(self.slots[position], {}) for position in positions]
        for copy in copies:
            shared = len(links.keys() & copy) + 1  # Each copy may lack the link to its own page.
            if shared >= limits.SAME_SHARE * max(len(links), len(copy) / 2):
                return True
        return False

    def shares_template(self, other: "SitePage") -> bool:
        ours = self.by_shape.keys()
        theirs = other.by_shape.keys()
        return len(ours & theirs) >= limits.SAME_TEMPLATE * min(len(ours), len(theirs))

    def runs_around(self, position: int) -> list[Run]:
        """The runs that hold a link, from the tightest outwards."""
        around = (run for run in self.runs if run.first <= position < run.end)
        return sorted(around, key=lambda run: run.end - run.first)

    def own_runs(self) -> list[Run]:
        """The runs around its links to itself, such as its branches of an outline."""
        positions = self.positions(self.keys)
        return [run for position in positions for run in self.runs_around(position)]

    def entries(self, run: Run, *shapes: int) -> Keys:
        """The links of a run, or only those of some shapes."""
        positions: Iterable[int] = range(run.first, run.end)
        if shapes:
            positions = (each for each in positions if shape_of(self.slots[each]) in shapes)
        return {self.links[each]: None for each in positions if self.links[each]}

    @cached_property
    def pagination(self) -> list[str]:
        """Its links that are marked as leading to other pages of the list that it shows."""
        places = [Place.CONTINUATION]
        if self.is_archive:
            places.append(Place.SEQUENCE)
        return [link for link, placement in self._placed.items() if placement.place in places]
