"""Survey a site for its sections, by searching from one unplaced page after another."""

from collections.abc import Callable, Collection, Hashable
from itertools import filterfalse
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.survey.partition import is_too_large, may_be_a_section, partition
from crawlcomm.auto.lists.survey.probing import Prober
from crawlcomm.auto.lists.survey.seeds import Seed, Seeds
from crawlcomm.auto.lists.survey.versions import Versions


class Contents:
    """`sections` gives the best so far at any time, so that the budget may end the survey.

    `taken` are the keys of pages that belong to no further section, and `wanted` says whether a
    list is the one that the user named.
    """

    def __init__(
        self,
        site: Site,
        taken: Collection[str] = (),
        wanted: Callable[[Group], bool] = lambda _: False,
    ) -> None:
        self._site = site
        self._taken = set(taken)
        self._wanted = wanted
        self._groups: dict[Hashable, Group] = {}
        self._held_loosely: set[str] = set()
        self._versions = Versions()
        self._seeds = Seeds(site, self._versions)
        self._prober = Prober(site)
        self._seeds.place(taken)
        self._fruitless = 0.0

    @property
    def found(self) -> Group | None:
        """The largest list so far that is `wanted`."""
        wanted = filter(self._wanted, self._groups.values())
        return max(wanted, key=lambda group: (may_be_a_section(group), group.size), default=None)

    def sections(self) -> list[Group]:
        return partition(list(filter(may_be_a_section, self._groups.values())), self._taken)

    def overview(self) -> list[Group]:
        """The sections, and the further topics that overlap them, the largest first."""
        groups = filter(may_be_a_section, self._groups.values())
        topics = [group for group in groups if group.evidence == Evidence.LABEL and group.is_topic]
        shown = dict.fromkeys([*self.sections(), *topics])
        return sorted(shown, key=lambda group: -(group.estimate or group.size))

    @property
    def is_finished(self) -> bool:
        """Whether no further section is to be expected, or the `wanted` one is found."""
        patience = limits.FRUITLESS_READS + limits.UNPLACED_READS * self._seeds.unplaced_share()
        return self._fruitless >= patience or self.found is not None

    def run(self, stop_at: float = inf) -> None:
        """Find sections and read their lists. Where one proves too large, find those within it."""
        while not self.is_finished and self._site.meter.queries < stop_at:
            self.search(stop_at)
            self.count()

    def glance(self) -> None:
        """Find the main sections in a few reads, and count their pages with those that are left."""
        self.search(limits.CONTENTS_SEARCH_SHARE * limits.CONTENTS_READS, limits.GLANCE_READS)
        if self.found is None:
            self.count(limits.CONTENTS_READS)

    def search(self, stop_at: float, first_look: int = limits.FIRST_LOOK_READS) -> None:
        """Find sections until the meter reaches `stop_at`, with `first_look` reads for each."""
        while not self.is_finished and self._site.meter.queries < stop_at:
            if seed := self._seeds.next():
                self._try(seed, first_look)
            else:
                self._read_a_member()

    def count(self, stop_at: float = inf) -> None:
        """Read the chosen sections to their ends, in turns. One that proves too large gives way."""
        meter = self._site.meter
        while meter.queries < stop_at:
            unfinished = list(filterfalse(_is_read, self.sections()))
            if not unfinished:
                return
            for group in unfinished:
                self._read(group, min(stop_at, meter.queries + limits.FIRST_LOOK_READS))
                if self._must_be_divided(group) and self._seeds.release(group):
                    self._fruitless = 0

    def _read_a_member(self) -> None:
        """No link is left to try. An unread member of the section least read may have new ones."""
        unread = [group for group in self.sections() if group.unread]
        if unread:
            self._site.read(min(unread, key=lambda group: len(group.members)).unread[-1:])
            self._fruitless += 1
            for group in unread:
                group.catch_up()
        else:
            self._fruitless = inf

    def _try(self, seed: Seed, first_look: int) -> None:
        """Take in the new lists at a seed, and weigh what they place against what they cost."""
        meter = self._site.meter
        queries = meter.queries
        groups = self._prober.lists_at(seed)
        self._fruitless += meter.queries - queries
        gain = 0
        for group in sorted(groups, key=lambda group: -group.likely_size):
            if group.identity not in self._groups and self._versions.admits(group):
                self._groups[group.identity] = group
                gain += self._take_in(group, first_look)
        self._seeds.report(seed, is_fruitful=gain >= limits.FEW_PAGES)
        self._fruitless = max(0, self._fruitless - gain)

    def _take_in(self, group: Group, first_look: int) -> int:
        """Read a little of a new list, and give the number of pages that it places."""
        if not self._adds_enough(group):
            return 0
        if group.evidence >= Evidence.LISTING:
            self._look_into(group, first_look)
        if not self._versions.admits(group):  # A chapter shows that only once it has grown.
            self._groups = {key: each for key, each in self._groups.items() if each is not group}
            return 0
        if self._must_be_divided(group):
            self._seeds.favour_entries(group)
        return self._accept(group) if may_be_a_section(group) else 0

    def _look_into(self, group: Group, reads: int) -> None:
        """Read so many pages of a list. A cover goes on for as long as each adds a member."""
        meter = self._site.meter
        while not is_too_large(group):
            size = group.size
            self._read(group, meter.queries + reads)
            if reads == limits.GLANCE_READS or group.size < size + reads:
                return

    def _accept(self, group: Group) -> int:
        """Take a list for a section, and give the number of pages that are new with it."""
        keys = group.page_keys()
        self._seeds.favour_links_to(group.holder)
        if group.evidence < Evidence.LISTING or self._must_be_divided(group):
            new = set(keys) - self._held_loosely  # Better lists may yet hold these pages.
            self._held_loosely |= new
            return min(len(new), limits.LEAST_PAGES)
        gain = sum(not self._seeds.is_placed(key) for key in keys)
        self._seeds.place(keys)
        if group.evidence == Evidence.LABEL:
            self._prober.label_shapes |= group.label_shapes
        return gain

    def _adds_enough(self, group: Group) -> bool:
        """An author's list, or one that adds little, is read only if it is chosen in the end."""
        new = sum(not self._seeds.is_placed(link) for link in group.entries)
        new += max(0, group.likely_size - group.size)
        return group.is_topic and new >= limits.OWN_SHARE * group.likely_size

    def _read(self, group: Group, queries: float) -> None:
        """Read a list until it ends or proves too large."""
        meter = self._site.meter
        while may_be_a_section(group, least=1) and not _is_read(group) and meter.queries < queries:
            group.read_on(queries=min(queries, meter.queries + limits.QUICK_SAMPLE))

    def _must_be_divided(self, group: Group) -> bool:
        """Whether the sections within it are wanted: it is too large, or partly taken."""
        most = min(limits.MOST_PAGES, limits.CATCH_ALL_SHARE * len(self._site.urls))
        if group.projected_size > most or group.is_menu:
            return True
        return group.evidence != Evidence.LABEL and any(key in self._taken for key in group.entries)


def _is_read(group: Group) -> bool:
    """A survey reads a list to its end, or as far as the largest usual section goes."""
    if group.nests and is_too_large(group):
        return True
    return group.is_complete or group.size >= limits.MOST_PAGES
