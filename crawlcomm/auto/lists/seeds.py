"""Which page to search from next, in a survey of a site's sections."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from crawlcomm.auto.lists.addresses import tail
from crawlcomm.auto.lists.page import SitePage, shape_of
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.crawl import Place


class Seed(NamedTuple):
    """A link that may lead to a further section, with where it was first seen."""

    link: str
    source: SitePage
    shape: int


class Seeds:
    """The links of the pages that were read, less those that a section holds."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._waiting: dict[str, Seed] = {}
        self._linked_by: Counter[str] = Counter()
        self._placed: set[str] = set()
        self._placed_tails: set[str] = set()
        self._misses: Counter[int] = Counter()
        self._pages_seen = 0

    @property
    def placed(self) -> int:
        return len(self._placed)

    def place(self, keys: Iterable[str]) -> None:
        for key in keys:
            self._placed.add(key)
            self._placed_tails.add(tail(key))

    def next(self) -> Seed | None:
        """The link that most pages have, of the shapes that have led to sections most lately."""
        self._take_in_new_pages()
        for link in [link for link in self._waiting if tail(link) in self._placed_tails]:
            del self._waiting[link]
        if not self._waiting:
            return None
        return self._waiting.pop(min(self._waiting.values(), key=self._rank).link)

    def report(self, seed: Seed, is_fruitful: bool) -> None:
        self._misses[seed.shape] = 0 if is_fruitful else self._misses[seed.shape] + 1

    def entry_of(self, listing: SitePage) -> list[str]:
        """One entry of a listing's longest list, if it has any. One that was read costs nothing."""
        lists = [
            [link for link in links if listing.lists(link) and link not in listing.pagination]
            for links in listing.by_slot.values()
        ]
        own = [[link for link in links if self._is_not_everywhere(link)] for links in lists]
        longest = max(own, key=len, default=[])
        return sorted(longest, key=lambda link: self._site.get(link) is None)[:1]

    def _is_not_everywhere(self, link: str) -> bool:
        return self._linked_by[link] <= max(2, self._pages_seen / 2)

    def _rank(self, seed: Seed) -> tuple[int, int]:
        return self._misses[seed.shape], -self._linked_by[seed.link]

    def _take_in_new_pages(self) -> None:
        for page in islice(self._site.pages.values(), self._pages_seen, None):
            for link, slot in dict(zip(page.links, page.slots, strict=True)).items():
                if link and page.place(link) not in (Place.CONTINUATION, Place.BYLINE):
                    if link not in self._linked_by:
                        self._waiting[link] = Seed(link, page, shape_of(slot))
                    self._linked_by[link] += 1
        self._pages_seen = len(self._site.pages)
