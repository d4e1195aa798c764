"""Run the default method, and lay its answer out as the trace of a search."""

from collections.abc import Iterable
from dataclasses import replace
from random import Random

from crawlcomm.auto.exploration import Exploration
from crawlcomm.auto.reasons import fits
from crawlcomm.auto.verdict import judge
from crawlcomm.core.driver import Driver
from crawlcomm.core.frontier import Stop
from crawlcomm.core.meter import BudgetSpent, Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community, Cut
from crawlcomm.search.outcome import Progress, community_of, cut_short
from crawlcomm.search.plan import Plan

_UNKNOWN = 0.1  # If this share of the members' neighbours failed, they could change the answer.


def grow_default(
    meter: Meter, starts: list[Node], plan: Plan, progress: Progress | None, barred: Iterable[Node]
) -> Community:
    reader = Driver(meter, starts, barred=barred)
    exploration = Exploration(reader, Random(int(plan.seed)), plan.max_size, plan.wider)
    if progress:
        meter.on_query = lambda: progress(exploration.size, meter.queries)
    try:
        ending = exploration.run()
    except BudgetSpent:
        ending = "budget"
    except KeyboardInterrupt:
        ending = "interrupted"
    meter.on_query = None
    verdict = judge(exploration, ending, plan.max_size)
    sweep, first = verdict.sweep, len(starts) - 1

    # A new frontier, since Ctrl-C may have struck the other in the middle of an update.
    driver = Driver(meter, starts, barred=barred)
    scores = sweep.conductance.tolist()
    driver.commit(scores[first])
    queries = 0
    for number, score in zip(sweep.order[first + 1 :], scores[first + 1 :], strict=True):
        node = sweep.ties.graph.nodes[number]
        driver.add(node)
        driver.commit(score)
        queries = max(queries, meter.read_at[node])
        driver.trace[-1] = driver.trace[-1]._replace(queries=queries)
    driver.trace[0] = driver.trace[0]._replace(queries=max(map(meter.read_at.__getitem__, starts)))
    step = verdict.cut - first
    driver.rewind(step)

    stop = Stop(verdict.reason, verdict.explanation, step)
    if verdict.reason in ("budget", "interrupted"):
        stop = cut_short(verdict.reason, meter, step)
    listed = {node for node in driver.links if driver.is_listing(node)}.difference(starts)
    members = [node for node in driver.members if node not in listed]
    community = community_of(members, driver, meter, "auto", stop)
    cuts = [
        Cut(
            cut - first,
            int(sweep.members[cut]),
            driver.trace[cut - first].conductance,
            scores[cut],
            False,
        )
        for cut in verdict.others
        if cut > first
    ]
    if len(members) > len(starts):
        cuts.append(Cut(step, len(members), community.conductance, scores[verdict.cut], True))
    is_clear, assessment = verdict.is_clear, verdict.assessment
    near = {other for node in driver.members for other in driver.links[node]}
    unknown = sum(node in near and not why.lasting for node, why in meter.skipped.items())
    if unknown > _UNKNOWN * len(members):
        is_clear = False
        assessment = f"The links of {unknown:,} of its neighbours are unknown. Try again later."
    return replace(
        community,
        boundary=[node for node in community.boundary if node not in driver.members],
        cuts=sorted(cuts),
        confidence="clear" if is_clear else "weak",
        assessment=assessment,
        listings=[node for node in driver.members if node in listed],
        listing_nodes=frozenset(listed),
        fits=fits(verdict, driver),
    )
