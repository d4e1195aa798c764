"""Look for one of a site's own lists, and lay it out as the result of a search."""

from collections.abc import Collection
from dataclasses import replace
from itertools import islice
from math import inf

from crawlcomm.auto.lists.addresses import address_key as name
from crawlcomm.auto.lists.confidence import missing_pages, weak_evidence
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.limits import LEAST_PAGES as LEAST
from crawlcomm.auto.lists.limits import MOST_PAGES as MOST
from crawlcomm.auto.lists.request import Request
from crawlcomm.auto.lists.search import ListSearch
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.driver import Driver
from crawlcomm.core.errors import UsageError
from crawlcomm.core.frontier import Stop
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.findings import Cut
from crawlcomm.search.list_reasons import fit, leakage, related, site_list, worth_naming
from crawlcomm.search.outcome import Progress, community_of, cut_short, until_cut_short
from crawlcomm.search.plan import Plan
from crawlcomm.support.text import counted

_RENDER = (
    "A script fills the page's navigation, so the site's own outline was not seen. Try --render."
)


def reads_lists(meter: Meter, start: Node, plan: Plan) -> bool:
    return plan.is_default and plan.basis != "links" and meter.crawl.layout(start) is not None


class ListAnswer:
    """`taken` is for a section of a cover: the `name` of each page that the others have."""

    def __init__(
        self,
        meter: Meter,
        starts: list[Node],
        plan: Plan,
        progress: Progress | None,
        taken: Collection[str] | None = None,
    ) -> None:
        self._meter = meter
        self._starts = starts
        self._plan = plan
        self._progress = progress
        self._site = site = Site(meter)
        first, *others = filter(None, map(site.enter, starts))
        for page in islice((url for url in meter.links if taken and name(url) in taken), 1):
            site.enter(page)  # A page of another section is something to compare with.
        limit = plan.max_size or inf
        least, most = (plan.size / 2, 2 * plan.size) if plan.size else (min(LEAST, limit / 2), MOST)
        wish = Request(others, least, min(most, limit), plan.size, plan.group, limit, taken)
        self._search = ListSearch(site, first, wish)
        self.unmet = False  # Whether a step of `wider` found no list.

    def answer(self) -> Community | None:
        """None where the site has no list that would do."""
        search = self._search
        with until_cut_short(self._meter, self._progress, self._size) as end:
            search.run()
            self.unmet = not all(search.widen() for _ in range(self._plan.wider))
        ending = end.reason
        group = search.best
        if group is None and self._plan.group and not ending:
            names = ", ".join(repr(each.name) for each in self._shown(None)) or "none that was seen"
            raise UsageError(
                f"the start is in no group called {self._plan.group!r}; it is in {names}"
            )
        return self._laid_out(group, ending) if group else None

    def _size(self) -> int:
        return max((len(group.members) for group in self._search.groups), default=1)

    def beside(self, grown: Community) -> Community:
        """An answer from links, with the groups that were passed over."""
        return self._with_groups(grown, None, self._shown(None), {})

    def _laid_out(self, group: Group, ending: str) -> Community:
        meter = self._meter
        shown = self._shown(group)
        driver, members, steps = self._traced(group, shown)
        step = steps[group]
        stop = Stop("border", group.describe(f"The {counted(len(group.members), 'page')}"), step)
        weakness = weak_evidence(group)
        doubt = weakness.sentence if weakness else ""
        if ending:
            stop = cut_short(ending, meter, step)
            left = group.size - len(group.members)
            doubt = f"The list has {left:,} or more further pages." if left else "It may go on."
            doubt += " A larger --budget reads on." * (ending == "budget")
        elif not group.is_complete or len(group.members) > len(members):
            stop = Stop("max-size", f"The first {len(members):,} pages of a longer list.", step)
        elif missing := missing_pages(group):
            doubt = missing.sentence
        elif self.unmet:
            doubt = "The site has no list around this one. Links show nothing wider either."
        found = community_of(members, driver, meter, "auto", stop)
        cuts = [
            Cut(at, len(inner.members), driver.trace[at].conductance, driver.trace[at].score, False)
            for inner, at in steps.items()
            if 0 < at < step
        ]
        inside = dict.fromkeys(members)
        pages = self._site.pages
        near = related(group, shown, inside)
        titles = near | {url: page.title for url, page in pages.items()}
        listings = [node for node in driver.members if node not in inside]
        found = replace(
            found,
            boundary=[node for node in found.boundary if node not in driver.members],
            cuts=[
                *cuts,
                Cut(step, len(members), found.conductance, driver.trace[step].score, True),
            ],
            confidence="weak" if doubt else "clear",
            assessment=doubt or "The site puts these pages together, and their links agree.",
            listings=listings,
            listing_nodes=frozenset({*listings, *meter.listings}.difference(members)),
            titles={url: title for url, title in titles.items() if title},
            fits={node: fit(group, pages[node]) for node in members},
            related=list(near),
            basis="list",
        )
        return self._with_groups(found, group, shown, steps)

    def _traced(
        self, group: Group, shown: list[Group]
    ) -> tuple[Driver, list[Node], dict[Group, int]]:
        """The members join from the tightest of the start's lists outwards, each of them a cut."""
        meter = self._meter
        nested = [group]
        for each in sorted(shown, key=lambda g: -len(g.members)):
            if each.is_complete and each.members.keys() < nested[0].members.keys():
                nested.insert(0, each)
        driver = Driver(meter, self._starts)
        members = list(self._starts)
        steps = {}
        queries = max(meter.read_at[start] for start in self._starts)
        driver.trace[0] = driver.trace[0]._replace(queries=queries)
        for each in nested:
            for page in (*each.listings * (each is group), *each.in_order()):
                if page.url not in driver.members and len(members) != self._plan.max_size:
                    members += [page.url] * (page in each.members)
                    driver.admit(page.url)
                    driver.commit()
                    queries = max(queries, meter.read_at[page.url])
                    driver.trace[-1] = driver.trace[-1]._replace(queries=queries)
            steps[each] = len(driver.trace) - 1
        joined = ([self._site.pages[node] for node in step.added] for step in driver.trace)
        scores = zip(driver.trace, leakage(group, joined), strict=True)
        driver.trace = [step._replace(score=score) for step, score in scores]
        return driver, members, steps

    def _shown(self, chosen: Group | None) -> list[Group]:
        return worth_naming(self._search.groups, chosen)

    def _with_groups(
        self, found: Community, chosen: Group | None, shown: list[Group], steps: dict[Group, int]
    ) -> Community:
        lists = [site_list(each, each is chosen, steps) for each in shown]
        found = replace(found, groups=[each.group for each in lists], lists=lists)
        layout = self._meter.crawl.layout(self._starts[0])
        is_unseen = (
            layout
            and layout.awaits_script
            and not (chosen and chosen.evidence >= Evidence.WHOLE_OUTLINE)
        )
        if is_unseen and found.confidence == "weak" and found.stop_reason != "interrupted":
            return replace(found, assessment=_RENDER)
        return found
