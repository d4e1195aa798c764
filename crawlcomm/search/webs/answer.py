"""Lay out the sites around a site as the result of a search."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice, pairwise

from crawlcomm.auto.webs import limits
from crawlcomm.auto.webs.neighborhood import Neighborhood
from crawlcomm.auto.webs.survey import Survey
from crawlcomm.auto.webs.verdict import judge
from crawlcomm.core.advice import Assessment, larger_budget
from crawlcomm.core.borders import host_of
from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.frontier import Step, Stop
from crawlcomm.core.meter import Meter
from crawlcomm.drawing.labels import shortened
from crawlcomm.search.community import Community
from crawlcomm.search.findings import Cut
from crawlcomm.search.outcome import RELATED, cut_short
from crawlcomm.search.webs.facts import DIRECTLY, THROUGH_OTHERS, Neighbors, Part, site_label

_TIES = 3  # As many as growth along links gives for each node.
_NAMED = 2  # The members after which a group is named.
_NAME_LENGTH = 28  # Of each of them, so that the whole fits a headline.


class SiteAnswer:
    """`ending` is "budget" or "interrupted" if the survey was cut short."""

    def __init__(self, survey: Survey, meter: Meter, ending: str, most: int | None) -> None:
        self._around = around = survey.around
        self._graph = around.graph
        self._meter = meter
        self._ending = ending
        found = dict(survey.members)
        if len(found) == len(around.starts):
            found |= dict.fromkeys(around.led_to())
        self._found = joining_order(around, around.starts, found)
        self._members = dict.fromkeys(self._found[: most and max(most, len(around.starts))])
        self._nearby = around.linked.keys() | self._members.keys()
        outside = ([site for site in group if site not in found] for group in around.next_door)
        self._next_door = [group for group in outside if group]

    def community(self) -> Community:
        meter = self._meter
        links = self._links()
        order, ends = self._order()
        trace = self._trace(order, links)
        step = len(self._members) - len(self._around.starts)
        stop, verdict = self._outcome(step)
        cuts = self._cuts(trace, step, ends)
        boundary = Counter(other for site in self._members for other in links[site])
        outside = [site for site, _ in boundary.most_common() if site not in self._members]
        neighbors = Neighbors(
            {cut.step: self._name(order[: cut.size]) for cut in cuts if cut.chosen}
            | self._names_of_wider_cuts(order, cuts),
            self._platforms(boundary),
            [Part(self._name(group), self._most_central(group)) for group in self._next_door],
            boundary,
            self._links_back(),
        )
        return Community(
            members=list(self._members),
            boundary=[site for site in outside if site not in meter.skipped],
            stop_reason=stop.reason,
            trace=trace,
            cost=meter.cost(),
            starts=list(self._around.starts),
            method="auto",
            directed=True,
            explanation=stop.explanation,
            complete=not self._ending and all(error.lasting for error in meter.skipped.values()),
            stop_step=step,
            cuts=cuts,
            skipped={site: error.reason for site, error in meter.skipped.items()},
            unknown=[site for site, error in meter.skipped.items() if not error.lasting],
            notes=list(meter.oracle.notes()),
            links=links,
            degrees={site: len(others) for site, others in links.items()},
            titles=self._titles(neighbors.platforms),
            confidence=verdict.confidence,
            assessment=verdict.text,
            advice=verdict.options,
            fits={site: self._fit(site) for site in order},
            page_links=self._page_links(),
            related=self._related(order, outside, neighbors.platforms),
            neighbors=neighbors,
        )

    def _outcome(self, step: int) -> tuple[Stop, Assessment]:
        meter = self._meter
        verdict = judge(self._around, self._found, meter)
        if self._ending == "budget":
            doubt = "" if verdict.is_clear else f"{verdict.reason} "
            reason = f"{doubt}The search had not ended."
            unfinished = Assessment(False, reason, larger_budget(meter.queries))
            return cut_short("budget", meter, step), unfinished
        if self._ending:
            return cut_short(self._ending, meter, step), Assessment(
                False, "The search had not ended."
            )
        if len(self._members) == len(self._found) == 1:
            explanation = "The start links to no other site that could be read, but for platforms."
            return Stop("no-community", explanation, step), Assessment(False, "")
        if len(self._members) < len(self._found):
            explanation = f"The nearest {len(self._members):,} of {len(self._found):,} sites."
            cut = Assessment(
                False, "The size that was asked for sets the border, and not the links."
            )
            return Stop("max-size", explanation, step), cut
        return Stop("border", "The last sites that were read brought no new member.", step), verdict

    def _links(self) -> dict[str, dict[str, float]]:
        dead = set(filter(self._graph.is_dead, self._meter.skipped))
        return {
            site: {other: 1 for other in others if other not in dead}
            for site, others in self._graph.links.items()
        }

    def _order(self) -> tuple[list[str], list[int]]:
        """The members and then each group next door, with the size at the end of each of these."""
        order = list(self._found)
        ends = [len(order)]
        for group in self._next_door:
            order = joining_order(self._around, order, group)
            ends.append(len(order))
        return order, ends

    def _trace(self, order: list[str], links: dict[str, dict[str, float]]) -> list[Step]:
        """Its score is the conductance without the links to platforms and strangers."""
        counted = {*self._around.linked, *self._found}
        joined: set[str] = set()
        inside = volume = counted_volume = queries = 0
        steps = []
        for site in order:
            inside += self._around.ties([site], joined)
            joined.add(site)
            volume += len(links[site])
            counted_volume += sum(other in counted for other in links[site])
            queries = max(queries, self._meter.read_at[site])
            conductance = 1 - inside / volume if volume else 1.0
            score = 1 - inside / counted_volume if counted_volume else 1.0
            leaving = volume - inside
            steps.append(
                Step((site,), (), len(joined), inside, leaving, conductance, queries, score)
            )
        starts = tuple(self._around.starts)
        return [steps[len(starts) - 1]._replace(added=starts), *steps[len(starts) :]]

    def _cuts(self, trace: list[Step], chosen: int, ends: list[int]) -> list[Cut]:
        steps = sorted({chosen, *(size - len(self._around.starts) for size in ends)})
        return [
            Cut(at, trace[at].size, trace[at].conductance, trace[at].score, at == chosen)
            for at in steps
        ]

    def _names_of_wider_cuts(self, order: list[str], cuts: list[Cut]) -> dict[int, str]:
        return {
            cut.step: f"with {self._name(order[tighter.size : cut.size])}"
            for tighter, cut in pairwise(cuts)
        }

    def _most_central(self, sites: Sequence[str]) -> list[str]:
        """By how many of the others link to them."""
        inside = set(sites)
        return sorted(sites, key=lambda site: -len(inside.intersection(self._graph.citers[site])))

    def _name(self, sites: Sequence[str]) -> str:
        named = self._most_central(sites)[:_NAMED]
        labels = [
            shortened(site_label(s, self._meter.oracle.title(s)), _NAME_LENGTH) for s in named
        ]
        if len(sites) > len(named):
            return f"{', '.join(labels)} and others"
        return " and ".join(labels)

    def _titles(self, platforms: list[str]) -> dict[str, str]:
        graph = self._graph
        titles = {site: title for site in graph.links if (title := self._meter.oracle.title(site))}
        hosts = filter(graph.stands_for_its_host, platforms)
        return titles | {site: host_of(site).removesuffix("/") for site in hosts}

    def _platforms(self, cited: Counter[str]) -> list[str]:
        """Also those that too many members link to for a stranger, and that lead nowhere."""
        members = self._members
        many = max(limits.FEWEST_CITERS, limits.EVERYONE * len(members))
        return [
            site
            for site, count in cited.most_common()
            if site in self._around.platforms
            or (count >= many and site not in self._around.linked and site not in members)
        ]

    def _links_back(self) -> dict[str, str]:
        starts = self._around.starts
        ways = {site: THROUGH_OTHERS for site in self._around.leading_back if site not in starts}
        return ways | {site: DIRECTLY for start in starts for site in self._graph.citers[start]}

    def _fit(self, site: str) -> Fit:
        """Its share of links to and from members, of all that it has within the neighbourhood."""
        graph = self._graph
        arcs = [(site, other) for other in graph.links[site]]
        arcs += [(other, site) for other in graph.citers[site]]
        arcs = [(a, b) for a, b in arcs if (b if a == site else a) in self._nearby]
        own = [(a, b) for a, b in arcs if (b if a == site else a) in self._members]
        if not own:
            return Fit(0.0, ())
        share = round(1 / len(arcs), 4)
        ties = tuple(Tie(a, b, share, None, None) for a, b in own[:_TIES])
        return Fit(round(len(own) / len(arcs), 4), ties)

    def _page_links(self) -> dict[tuple[str, str], list[tuple[str, str]]]:
        found: dict[tuple[str, str], list[tuple[str, str]]] = {}
        for site in self._members:
            for name, pairs in (self._meter.crawl.page_links(site) or {}).items():
                if (other := self._graph.site_of(name)) != site:
                    found.setdefault((site, other), []).extend(pairs)
        return found

    def _related(self, order: list[str], outside: list[str], platforms: list[str]) -> list[str]:
        """The sites that most members link to, and then the rest of the groups next door."""
        apart = {*self._members, *platforms}
        near = dict.fromkeys([*outside, *order])
        sites = (site for site in near if site in self._graph.links and site not in apart)
        return list(islice(sites, RELATED))


def joining_order(around: Neighborhood, first: list[str], sites: Collection[str]) -> list[str]:
    """`first`, and then each time the site that has most links to and from those before it."""
    graph = around.graph
    order = list(first)
    placed = set(first)
    ties = {site: around.ties([site], placed) for site in sites if site not in placed}
    while ties:
        site = max(ties, key=ties.__getitem__)
        del ties[site]
        order.append(site)
        for other in (*graph.links[site], *graph.citers[site]):
            if other in ties:
                ties[other] += 1
    return order
