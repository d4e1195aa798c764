"""Survey a site for its sections, by searching from one unplaced page after another."""

from collections.abc import Callable, Collection, Hashable
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.candidates import Candidates
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.nearby import propose_nearby
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.partition import Section, may_be_a_section, partition
from crawlcomm.auto.lists.request import Request
from crawlcomm.auto.lists.seeds import Seed, Seeds
from crawlcomm.auto.lists.site import Site


class Contents:
    """`sections` gives the best so far at any time, so that the budget may end the survey.

    `taken` are the keys of pages that belong to no further section, and `wanted` says whether a
    list is the one that the user named.
    """

    def __init__(
        self,
        site: Site,
        start: SitePage,
        taken: Collection[str] = (),
        wanted: Callable[[Group], bool] = lambda _: False,
    ) -> None:
        self._site = site
        self._start = start
        self._taken = set(taken)
        self._wanted = wanted
        self._groups: dict[Hashable, Group] = {}
        self._seeds = Seeds(site)
        self._seeds.place(taken)
        self._fruitless = 0

    @property
    def found(self) -> Group | None:
        """The largest list so far that is `wanted`."""
        wanted = filter(self._wanted, self._groups.values())
        return max(wanted, key=lambda group: (may_be_a_section(group), group.size), default=None)

    def sections(self) -> list[Section]:
        return partition(list(filter(may_be_a_section, self._groups.values())), self._taken)

    @property
    def is_finished(self) -> bool:
        """Whether no further section is to be expected, or the `wanted` one is found."""
        return self._fruitless >= limits.FRUITLESS_SEEDS or self.found is not None

    def run(self, stop_at: float = inf, first_look: float = inf) -> None:
        """Find sections until the meter reaches `stop_at`, with `first_look` reads for each."""
        while not self.is_finished and self._site.meter.queries < stop_at:
            if seed := self._seeds.next():
                self._try(seed, first_look)
            else:
                self._fruitless = limits.FRUITLESS_SEEDS

    def glance(self) -> None:
        """Find the main sections in a few reads. Many are found before any is counted."""
        self.run(limits.CONTENTS_SEARCH_SHARE * limits.CONTENTS_READS, limits.FIRST_LOOK_READS)
        if self.found is None:
            for section in self.sections():
                self._read(section.group, limits.CONTENTS_READS)

    def _try(self, seed: Seed, first_look: float) -> None:
        meter = self._site.meter
        queries = meter.queries
        placed = self._seeds.placed
        for group in self._search_from(seed):
            self._read(group, meter.queries + first_look)
        is_fruitful = self._seeds.placed > placed
        self._seeds.report(seed, is_fruitful)
        if is_fruitful:
            self._fruitless = 0
        elif meter.queries > queries:
            self._fruitless += 1

    def _search_from(self, seed: Seed) -> list[Group]:
        """The new lists that hold a page, or a listing's entry, the largest first."""
        site = self._site
        page = next(iter(site.read([seed.link])), None)
        if page is None or _differs_in_language(page, self._start):
            return []
        lister = seed.source
        if page.is_archive or page.pagination:
            lister = page
            page = next(iter(site.read(self._seeds.entry_of(page))), None)
        if page is None or site.is_home(page):
            return []
        candidates = Candidates(site, page, Request(least=limits.FEW_PAGES).is_met_by)
        propose_nearby(candidates)
        if lister.key in site.urls:
            candidates.try_link(lister.key)
        new = []
        for group in sorted(candidates.groups, key=lambda group: -group.likely_size):
            if group.identity not in self._groups:
                self._groups[group.identity] = group
                new.append(group)
        return new

    def _read(self, group: Group, queries: float) -> None:
        """Read a list until it ends or proves too large, and count its pages as placed."""
        while (
            may_be_a_section(group, least=1)
            and not group.is_complete
            and self._site.meter.queries < queries
        ):
            group.read_on(size=limits.MOST_PAGES + 1, queries=queries)
        if may_be_a_section(group) and not self._must_be_divided(group):
            self._seeds.place(group.page_keys())

    def _must_be_divided(self, group: Group) -> bool:
        """Whether the sections within it are wanted: it is most of the site, or a part is taken."""
        if group.size > limits.CATCH_ALL_SHARE * len(self._site.urls):
            return True
        return group.evidence != Evidence.LABEL and any(key in self._taken for key in group.entries)


def _differs_in_language(page: SitePage, start: SitePage) -> bool:
    return bool(page.language and start.language) and page.language != start.language
