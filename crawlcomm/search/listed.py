"""Look for one of a site's own lists, as the answer of `find`."""

from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.confidence import Weakness
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.request import Request
from crawlcomm.auto.lists.search import ListSearch
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.advice import Advice
from crawlcomm.core.errors import UsageError
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.list_reasons import with_groups, worth_naming
from crawlcomm.search.list_result import list_result, weakened
from crawlcomm.search.outcome import Progress, until_cut_short
from crawlcomm.search.plan import Plan

_NOTHING_WIDER = Weakness("The site has no list around this one. Links show nothing wider either.")
_SCRIPTED = Weakness(
    "A script fills the page's navigation, so the site's own outline was not seen.",
    Advice("render"),
)
_NOFOLLOW = Weakness("The page asks that its links not be followed.", Advice("follow-nofollow"))


def reads_lists(meter: Meter, start: Node, plan: Plan) -> bool:
    return plan.is_default and plan.basis != "links" and meter.crawl.layout(start) is not None


class ListAnswer:
    """`is_too_tight` is whether a step of `wider` found no list, so that links may do better."""

    def __init__(self, site: Site, starts: list[Node], plan: Plan) -> None:
        self._site = site
        self._plan = plan
        self._starts = list(filter(None, map(site.enter, starts)))
        first, *others = self._starts
        max_size = plan.max_size or inf
        least = plan.size / 2 if plan.size else min(limits.LEAST_PAGES, max_size / 2)
        most = min(2 * plan.size if plan.size else limits.MOST_PAGES, max_size)
        request = Request(others, least, most, plan.size, plan.group, max_size)
        self._search = ListSearch(site, first, request)
        self.is_too_tight = False

    def find(self, progress: Progress | None) -> Community | None:
        """None where the site has no list that would do."""
        search = self._search
        with until_cut_short(self._site.meter, progress, self._size_so_far) as ending:
            search.run()
            self.is_too_tight = not all(search.widen() for _ in range(self._plan.wider))
        group = search.best
        if group is None:
            if self._plan.group and not ending.reason:
                known = names_of(worth_naming(search.groups, None))
                wanted = self._plan.group
                raise UsageError(f"the start is in no group called {wanted!r}; it is in {known}")
            return None
        shown = worth_naming(search.groups, group)
        found = list_result(group, self._starts, shown, ending.reason, self._plan.max_size)
        apart = [page.url for page in self._starts if not group.holds(page)]
        if apart and found.stop_reason == "border":
            found = weakened(found, Weakness(f"That list lacks the start {', '.join(apart)}."))
        elif self.is_too_tight and found.confidence == "clear":
            found = weakened(found, _NOTHING_WIDER)
        return self._with_hidden_links_noted(found, group)

    def beside(self, grown: Community) -> Community:
        """An answer from links, with the groups that were passed over."""
        found = with_groups(grown, None, worth_naming(self._search.groups, None), {})
        return self._with_hidden_links_noted(found, None)

    def _size_so_far(self) -> int:
        return max((len(group.members) for group in self._search.groups), default=1)

    def _with_hidden_links_noted(self, found: Community, chosen: Group | None) -> Community:
        """If the answer is weak and the start has links that were not seen, that is the cause."""
        layout = self._site.meter.crawl.layout(self._starts[0].url)
        if not layout or found.confidence == "clear" or found.stop_reason == "interrupted":
            return found
        if layout.is_nofollow:
            return weakened(found, _NOFOLLOW)
        if layout.awaits_script and not (chosen and chosen.evidence >= Evidence.WHOLE_OUTLINE):
            return weakened(found, _SCRIPTED)
        return found


def names_of(groups: list[Group]) -> str:
    """For the message about a group that was asked for and is not there."""
    return ", ".join(repr(group.name) for group in groups) or "none that was seen"
