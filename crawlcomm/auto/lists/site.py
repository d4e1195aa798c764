"""The pages that have been read, arranged so that they can be compared."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from urllib.parse import unquote

from crawlcomm.core.crawl import SLOT_BITS, Layout, Placement, Run
from crawlcomm.core.meter import Meter

Names = dict[str, None]
"""Pages by their `name`, in a fixed order."""

_SPELLING = re.compile(r"^https?://(?:www\.)?|/(?=/)|(?:/index)?\.html?$|/+$")
_PLAIN = Placement("text")


@lru_cache(maxsize=65536)
def name(url: str) -> str:
    """What the usual spellings of one address share, so that a link can be matched unread."""
    return _SPELLING.sub("", unquote(url)).rstrip("/")


def tail(link: str) -> str:
    """What the versions and the translations of a page have in common."""
    return "/".join(link.split("/")[-2:])


def shape(slot: int) -> int:
    """A slot without its class names, which may shift from page to page."""
    return slot >> SLOT_BITS


def is_below(link: str, page: str, marks: str = "/.") -> bool:
    """Whether an address goes on from another, as those of a folder or a namespace do."""
    return len(link) > len(page) and link.startswith(page) and link[len(page)] in marks


class Page:
    """`links` are names in document order, and `names` are those that are known to lead here."""

    def __init__(self, url: str, layout: Layout, meter: Meter) -> None:
        self.url = url
        self.name = name(url)
        self.names = {name(url)}
        self.links = list(map(name, layout.targets))
        self.slots = layout.slots
        self.runs = layout.runs
        self.title = meter.oracle.title(url)
        self.is_listing = url in meter.listings
        self.is_named_so = layout.is_archive
        self.is_archive = self.is_listing or layout.is_archive
        self._placements = meter.placements.get(url, {})
        self.by_slot: dict[int, Names] = defaultdict(dict)
        self.by_shape: dict[int, Names] = defaultdict(dict)
        self._at: dict[str, list[int]] = defaultdict(list)
        for index, (link, slot) in enumerate(zip(self.links, self.slots, strict=True)):
            self._at[link].append(index)
            if link and link != self.name:
                self.by_slot[slot][link] = self.by_shape[shape(slot)][link] = None

    @cached_property
    def _placed(self) -> dict[str, Placement]:
        by_strength = sorted(self._placements.items(), key=lambda item: item[1].strength)
        return {name(url): placement for url, placement in by_strength}

    def placed(self, link: str) -> Placement:
        return self._placed.get(link, _PLAIN)

    def lists(self, link: str) -> bool:
        """Whether a link is an entry of a list in its content."""
        return self.placed(link).place in ("list", "continuation")

    def placed_to(self, other: "Page") -> Placement:
        """The most telling of its links to another page."""
        found = (self._placed[link] for link in sorted(other.names) if link in self._placed)
        return max(found, key=lambda each: each.strength, default=_PLAIN)

    def positions(self, names: Iterable[str]) -> list[int]:
        return sorted(index for each in names for index in self._at.get(each, ()))

    def shapes_to(self, other: "Page") -> set[int]:
        """Where it links to another page."""
        return {shape(self.slots[index]) for index in self.positions(other.names)}

    def in_shape(self, of: int) -> list[str]:
        """Its links in a shape, in order and with its own."""
        return [
            link
            for link, slot in zip(self.links, self.slots, strict=True)
            if link and shape(slot) == of
        ]

    def unlike(self, other: "Page") -> dict[int, Names]:
        """Its slots, less the menus and widgets: another page has much the same links in one."""

        def is_shared(slot: int, links: Names) -> bool:
            slots = {other.slots[at] for at in other.positions(list(links)[:2])[:8]}
            alike = [other.by_slot.get(each, {}) for each in slots if len(links) > 20]
            alike += [other.by_shape[shape(slot)]] if shape(slot) in other.by_shape else []
            return any(
                len(links.keys() & each) + 1 >= 0.8 * max(len(links), len(each) / 2)
                for each in alike
            )

        return {slot: links for slot, links in self.by_slot.items() if not is_shared(slot, links)}

    def runs_around(self, index: int) -> list[Run]:
        """From the tightest outwards."""
        around = (run for run in self.runs if run.first <= index < run.end)
        return sorted(around, key=lambda run: run.end - run.first)

    def entries(self, run: Run, *shapes: int) -> Names:
        """The links of a run, or only those in slots of some shapes."""
        span = range(run.first, run.end)
        kept = (at for at in span if shape(self.slots[at]) in shapes) if shapes else span
        return {self.links[at]: None for at in kept if self.links[at]}

    @cached_property
    def continuations(self) -> list[str]:
        """The other pages of the list that it shows."""
        places = ("continuation", "sequence") if self.is_archive else ("continuation",)
        return [link for link, placed in self._placed.items() if placed.place in places]


class Site:
    """Reads through the meter, and only what a page that was read links to."""

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.pages: dict[str, Page] = {}
        self.urls: dict[str, str] = {}
        self._homes: dict[Page, tuple[int, bool]] = {}
        self._named: dict[str, Page | None] = {}

    def __contains__(self, link: str) -> bool:
        """Whether it has been asked for."""
        return link in self._named

    def get(self, link: str) -> Page | None:
        return self._named.get(link)

    def is_home(self, page: Page) -> bool:
        """Whether the start lies below a page, which its first link leads to or which holds all."""
        start = next(iter(self.pages.values()))
        if next(filter(None, start.links), "") in page.names and is_below(start.name, page.name):
            return (
                start.placed_to(page).place != "parent"
                or len(start.positions(page.names)) > 1
                or self._holds_all(page)
            )
        return self._holds_all(page)

    def _holds_all(self, page: Page) -> bool:
        if self._homes.get(page, (-1,))[0] != len(self.urls):
            below = sum(is_below(link, page.name) for link in self.urls)
            self._homes[page] = len(self.urls), below + 1 >= 0.95 * len(self.urls)
        return self._homes[page][1]

    def enter(self, url: str) -> Page | None:
        """Read a page by its address. None if there is no such page."""
        own = self.meter.ask(url)
        if own not in self.pages and own in self.meter.links:
            layout = self.meter.crawl.layout(own) or Layout()
            self.pages[own] = self._named[name(own)] = Page(own, layout, self.meter)
            for target in filter(None, layout.targets):
                self.urls.setdefault(name(target), target)
        page = self._named[name(url)] = self.pages.get(own)
        if page:
            page.names.add(name(url))
        return page

    def read(self, links: Iterable[str]) -> list[Page]:
        """The pages with these names, fetched as one batch, less those that cannot be had."""
        links = list(links)
        unread = [self.urls[link] for link in links if link not in self._named]
        self.meter.prefetch(unread)
        for url in unread:
            self.enter(url)
        return list(dict.fromkeys(page for link in links if (page := self._named[link])))
