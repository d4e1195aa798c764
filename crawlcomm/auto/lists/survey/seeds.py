"""Which page to search from next, in a survey of a site's sections."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from functools import lru_cache
from itertools import filterfalse, islice
from math import log
from typing import NamedTuple

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import file_name, folder_of, tail
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.survey.versions import Versions
from crawlcomm.core.crawl import Place, label_place

_NUMBER = re.compile(r"\d+")


class Seed(NamedTuple):
    """A link that may lead to a further section, with the page that first had it."""

    link: str
    source: SitePage


class Seeds:
    """The links of the pages that were read, less those that a section holds.

    A link is of several sorts: the shapes and lists in which it stands, and its form of address.
    """

    def __init__(self, site: Site, versions: Versions) -> None:
        self._site = site
        self._waiting: dict[str, Seed] = {}
        self._linked_by: Counter[str] = Counter()
        self._placed_tails: set[str] = set()
        self._places: dict[str, set[Hashable]] = defaultdict(set)
        self._tries: Counter[Hashable] = Counter()
        self._hits: Counter[Hashable] = Counter()
        self._versions = versions
        self._topic_pages: set[str] = set()
        self._pages_seen = 0

    def place(self, keys: Iterable[str]) -> None:
        """Note that a section holds these pages."""
        self._placed_tails.update(map(tail, keys))

    def unplaced_share(self) -> float:
        """The share of the known pages that no section holds."""
        return max(0, 1 - len(self._placed_tails) / max(1, len(self._site.urls)))

    def is_placed(self, key: str) -> bool:
        """Whether a section holds the page, or another version of it."""
        return tail(key) in self._placed_tails or self._versions.is_of_another(key)

    def release(self, group: Group) -> bool:
        """Search from the pages of a list after all, as it has proved too large. False if known."""
        if group in self._tries:
            return False
        self._placed_tails.difference_update(map(tail, group.entries))
        self.favour_entries(group)
        return True

    def next(self) -> Seed | None:
        """The link that most pages have, of the sorts that have most often led to sections."""
        self._take_in_new_pages()
        rates: dict[Hashable, float] = defaultdict(lambda: limits.UNTRIED_RATE)
        for sort, tries in self._tries.items():
            hits = self._hits[sort] + limits.UNTRIED_RATE * limits.PRIOR_TRIES
            rates[sort] = hits / (tries + limits.PRIOR_TRIES)

        def promise(link: str) -> float:
            place_rate = max(rates[place] for place in self._places[link])
            weight = 1 + log(self._linked_by[link])
            if link in self._topic_pages:
                weight *= limits.TOPIC_PAGE_WEIGHT
            return place_rate * rates[_address_form(link)] * weight

        best = max(filterfalse(self.is_placed, self._waiting), key=promise, default=None)
        return self._waiting.pop(best) if best else None

    def report(self, seed: Seed, is_fruitful: bool) -> None:
        """Count a try, and whether it led to a section, for each sort that the link is of."""
        sorts = [*self._places[seed.link], _address_form(seed.link)]
        self._tries.update(sorts)
        if is_fruitful:
            self._hits.update(sorts)

    def favour_links_to(self, holder: SitePage) -> None:
        """Links like the one to a section's page are likely to lead to further sections."""
        self._take_in_new_pages()
        if holder.key in self._waiting:
            self.report(self._waiting.pop(holder.key), is_fruitful=True)

    def favour_entries(self, group: Group) -> None:
        """The entries of a list that is too large come first, as long as they lead to sections."""
        self._take_in_new_pages()
        self._tries[group] = limits.PRIOR_TRIES
        self._hits[group] = limits.PRIOR_TRIES
        for link in group.entries:
            self._places[link].add(group)

    def _take_in_new_pages(self) -> None:
        for page in islice(self._site.pages.values(), self._pages_seen, None):
            for shape, links in page.by_shape.items():
                for link in links:
                    self._places[link].add(shape)
            for link in dict.fromkeys(filter(None, page.links)):
                is_seed = page.place(link) not in (Place.CONTINUATION, Place.BYLINE)
                if is_seed and link != page.key:
                    self._count_link(link, page)
        self._pages_seen = len(self._site.pages)

    def _count_link(self, link: str, source: SitePage) -> None:
        """A link becomes a seed when it is first seen."""
        if link not in self._linked_by:
            self._waiting[link] = Seed(link, source)
            if label_place(self._site.urls[link]):
                self._topic_pages.add(link)
        self._linked_by[link] += 1


@lru_cache(maxsize=65536)
def _address_form(link: str) -> str:
    """Its folder, and its name too where that ends in a number, as in `?topic=12`."""
    name = file_name(link) if link[-1].isdigit() else ""
    return _NUMBER.sub("0", f"{folder_of(link)}/{name}")
