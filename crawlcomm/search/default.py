"""Run the default method, and lay its answer out as the trace of a search."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, islice
from random import Random

import numpy as np

from crawlcomm.auto.arrays import totals
from crawlcomm.auto.exploration import Exploration
from crawlcomm.auto.ranking import reading_order
from crawlcomm.auto.sweep import Sweep
from crawlcomm.auto.verdict import Verdict, judge
from crawlcomm.core.advice import Advice, Assessment
from crawlcomm.core.driver import Driver
from crawlcomm.core.frontier import Step, Stop
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community, Cut
from crawlcomm.search.fitting import fits
from crawlcomm.search.outcome import RELATED, Progress, community_of, cut_short, until_cut_short
from crawlcomm.search.plan import Plan

_UNKNOWN = 0.1  # If this share of the members' neighbours failed, they could change the answer.
_HARDLY = 0.05  # With fewer links returned than this, a graph is one-way, as references are.


def grow_default(
    meter: Meter, starts: list[Node], plan: Plan, progress: Progress | None
) -> Community:
    driver = Driver(meter, starts)
    exploration, ending = _explore(meter, driver, plan, progress)
    sweep = exploration.sweep
    verdict = judge(exploration, ending)
    nodes = list(sweep.ties.graph.named(sweep.order))
    driver.trace = _trace(sweep, nodes, meter)
    step = verdict.cut + 1 - len(starts)
    stop = Stop(verdict.reason, verdict.explanation, step)
    if verdict.reason in ("budget", "interrupted"):
        stop = cut_short(verdict.reason, meter, step)
    listed = meter.listings.intersection(driver.links).difference(starts)
    inside = dict.fromkeys(nodes[: verdict.cut + 1])
    members = [node for node in inside if node not in listed]
    community = community_of(members, driver, meter, "auto", stop)
    assessment = _gaps_in_the_source(sweep, community, inside, meter) or verdict.assessment
    outside = (node for node in _by_nearness(sweep) if node not in inside)
    related = (node for node in outside if node not in meter.listings and node not in meter.skipped)
    return replace(
        community,
        boundary=[node for node in community.boundary if node not in inside],
        cuts=_cuts(exploration, verdict, community),
        confidence=assessment.confidence,
        assessment=assessment.text,
        advice=assessment.options,
        listings=[node for node in inside if node in listed],
        listing_nodes=frozenset(listed),
        fits=fits(sweep, verdict.cut, driver),
        related=list(islice((node for node in related if node not in meter.aliases), RELATED)),
    )


def _explore(
    meter: Meter, driver: Driver, plan: Plan, progress: Progress | None
) -> tuple[Exploration, str]:
    size, max_size = (int(limit or 0) for limit in (plan.size, plan.max_size))
    exploration = Exploration(driver, Random(int(plan.seed)), size, max_size)
    was_interrupted = meter.is_interrupted  # Then it ends at its first query, and is whole.
    with until_cut_short(meter, progress, lambda: exploration.best + 1) as ending:
        return exploration, exploration.run(plan.wider)
    if ending.reason == "budget" or was_interrupted:
        exploration.look()  # Use what has been paid for.
    return exploration, ending.reason


def _trace(sweep: Sweep, nodes: list[Node], meter: Meter) -> list[Step]:
    """The starts, and then a step for each node of the joining order, in the oracle's weights."""
    graph = sweep.ties.graph
    count = len(nodes)
    position = np.full(len(graph.nodes), count)
    position[sweep.order] = np.arange(count)
    joins = position[graph.source]
    volume, arcs = (
        totals(step, graph.amount, count)[:count].cumsum()
        for step in (joins, np.maximum(joins, position[graph.target]))
    )
    m_in, m_out = (
        [int(each) if each.is_integer() else each for each in amounts.tolist()]
        for amounts in (arcs if graph.directed else arcs / 2, volume - arcs)
    )
    conductance = np.divide(volume - arcs, volume, out=np.ones(count), where=volume > 0).tolist()
    queries = accumulate((meter.read_at[node] for node in nodes), max)
    columns = range(1, count + 1), m_in, m_out, conductance, queries, sweep.conductance.tolist()
    steps = list(map(Step, zip(nodes), [()] * count, *columns))[graph.starts - 1 :]
    return [steps[0]._replace(added=tuple(nodes[: graph.starts])), *steps[1:]]


def _cuts(exploration: Exploration, verdict: Verdict, community: Community) -> list[Cut]:
    """The answer, and the other borders that differ from it in size by a fifth or more."""
    sweep = exploration.sweep
    first = len(community.starts) - 1
    size = len(community.members)
    if verdict.reason == "no-community":
        return []
    found = [*sweep.valleys().nonzero()[0].tolist(), *(len(n) - 1 for n in exploration.passed)]
    by_size = {int(sweep.members[cut]): cut - first for cut in found if cut > first}
    cuts = [
        Cut(step, members, community.trace[step].conductance, community.trace[step].score, False)
        for members, step in by_size.items()
        if not size / 1.2 <= members <= size * 1.2
    ]
    if size > len(community.starts):
        step = verdict.cut - first
        cuts.append(Cut(step, size, community.conductance, community.trace[step].score, True))
    return sorted(cuts)


def _by_nearness(sweep: Sweep) -> Iterator[Node]:
    """The nodes that were read, and then those that would have been read next."""
    yield from sweep.ties.graph.named(sweep.order)
    yield from sweep.ties.graph.named(reading_order(sweep.ties))


def _gaps_in_the_source(
    sweep: Sweep, community: Community, inside: Iterable[Node], meter: Meter
) -> Assessment | None:
    """What the source hid from the method, if that could well change the answer."""
    if failed := {node for node, why in meter.skipped.items() if not why.lasting}:
        unknown = len(failed & {other for node in inside for other in community.links[node]})
        if unknown > _UNKNOWN * len(community.members):
            reason = f"The links of {unknown:,} of its neighbours are unknown. Try again later."
            return Assessment(False, reason)
    ties = sweep.ties
    if community.directed and meter.oracle.has_back_links and community.complete:
        one_way = len(ties.leads) - ties.leads.sum()
        if one_way >= (1 - _HARDLY) * ties.leads.sum():
            reason = "Almost no link is returned, so the nodes that link here were not seen."
            return Assessment(False, reason, Advice("undirected"))
    return None
