"""The search for the list that holds a page: propose lists, check them, choose, read to the end."""

from dataclasses import replace
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.candidates import Candidates
from crawlcomm.auto.lists.choosing import choose
from crawlcomm.auto.lists.distant import propose_distant, propose_unlisted
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.nearby import propose_nearby
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.request import Request
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.widening import propose_parent


class ListSearch:
    """`best` is the answer so far at any time, so that the budget may end the search.

    Each list is checked as it is proposed, so only those that passed are ever chosen from.
    """

    def __init__(self, site: Site, start: SitePage, request: Request) -> None:
        self._request = request
        self._candidates = Candidates(site, start, lambda group: self._request.is_met_by(group))
        self._widened: set[Group] = set()

    @property
    def groups(self) -> list[Group]:
        return self._candidates.groups

    @property
    def best(self) -> Group | None:
        return choose(self.groups, self._request)

    def run(self) -> None:
        """Look ever further afield, and settle for ever weaker evidence."""
        propose_nearby(self._candidates)
        if self._choose_and_read(Evidence.LISTING):
            return
        if self._settle_for_a_short_chapter():
            return
        propose_distant(self._candidates, inf if self._request.group else self._request.most)
        if self._choose_and_read(Evidence.MENTION):
            return
        propose_unlisted(self._candidates)
        self._choose_and_read(Evidence.NONE)
        self._read_to_end()

    def widen(self) -> bool:
        """Go on to the list around the answer, and say whether there is one."""
        inner = self.best
        if inner is None:
            return False
        request = self._request
        self._request = request.wider_than(inner)
        if self._choose_and_read(Evidence.NONE):
            return True
        self._request = request
        self._read_to_end()
        return False

    def _choose_and_read(self, needed: Evidence) -> bool:
        """Whether there is an answer with that much evidence. If so, it has been read to its end.

        Reading may show that a group is larger or weaker than it looked, so the choice is made
        again after each stretch of reading.
        """
        self._settle_sizes_of_labels()
        while True:
            best = choose(list(filter(self._request.is_met_by, self.groups)), self._request)
            if self._grow_a_rival(best, needed):
                continue
            if best is None or best.evidence < needed:
                return False
            if self._is_read(best):
                return True
            too_large = inf if self._request.group else self._request.most + 1
            best.read_on(size=too_large, members=self._request.max_size)

    def _settle_for_a_short_chapter(self) -> bool:
        """A section of a few pages says more than the whole site, which is all that is wider."""
        request = self._request
        if request.size:
            return False
        whole_site = limits.CATCH_ALL_SHARE * len(self._candidates.site.urls)
        if any(request.is_met_by(group) and group.size < whole_site for group in self.groups):
            return False
        self._request = replace(request, least=min(request.least, limits.FEW_PAGES))
        if self._choose_and_read(Evidence.SECTION):
            return True
        self._request = request
        return False

    def _read_to_end(self) -> None:
        while (best := self.best) and not self._is_read(best):
            best.read_on(members=self._request.max_size)

    def _is_read(self, group: Group) -> bool:
        return group.is_complete or group.found >= self._request.max_size

    def _settle_sizes_of_labels(self) -> None:
        """Where several labels compete, their sizes may decide."""
        labels = [g for g in self.groups if g.evidence == Evidence.LABEL and g.is_topic]
        if len(labels) > 1:
            for label in labels:
                label.settle_size()

    def _grow_a_rival(self, best: Group | None, needed: Evidence) -> bool:
        """Read on in a group that is only too small to beat the best, or else widen one."""
        request = self._request
        rivals = self._rivals(best, needed)
        for rival in rivals:
            if rival.is_open and not self._is_read(rival):
                rival.read_on(size=max(request.least, rival.size + 1), members=request.max_size)
                return True
        is_scale_given = request.holding or request.size
        for rival in rivals:
            may_widen = rival.has_index_page if is_scale_given else rival.nests
            is_stronger = best is None or rival.evidence > best.evidence
            if may_widen and is_stronger and rival not in self._widened:
                self._widened.add(rival)
                if propose_parent(self._candidates, rival):
                    return True
        return False

    def _rivals(self, best: Group | None, needed: Evidence) -> list[Group]:
        """The groups that would be chosen before the best if they were larger."""
        if self._request.most < inf:
            needed = max(needed, Evidence.FOLDER)
        if best:
            needed = max(needed, best.evidence)
        return [
            group
            for group in self.groups
            if group.evidence >= needed and group.is_topic and self._request.wants_more_than(group)
            if best is None or group.evidence > best.evidence or group.size < best.size
        ]
