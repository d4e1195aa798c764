"""`find`: grow one community."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.core.driver import Driver
from crawlcomm.core.errors import UsageError
from crawlcomm.core.frontier import Frontier, SizeReached, Stop
from crawlcomm.core.meter import BudgetSpent, Meter
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.memory.oracle import as_oracle
from crawlcomm.search.community import Community, Cut, Interrupted, members_at
from crawlcomm.search.plan import Plan
from crawlcomm.stopping.base import StoppingRule

Progress = Callable[[int, int], None]
"""Called after each query with the size of C and the number of nodes queried."""


def find(
    oracle: NeighborOracle | Any,
    start: Node,
    *more_starts: Node,
    method: str | Agglomerator = "auto",
    stop: str | StoppingRule | None = None,
    budget: int | None = None,
    max_size: int | None = None,
    seed: int = 0,
    wider: int = 0,
    progress: Progress | None = None,
) -> Community:
    """Find the community around one or more start nodes.

    The answer depends only on the graph, the starts, the options and the seed. On Ctrl-C it raises
    `Interrupted`, a `KeyboardInterrupt` that holds the best community so far.

    Args:
        oracle: A `NeighborOracle`, a networkx graph or a SciPy sparse matrix.
        method: "auto", "outwardness", "clauset", "lwp", or an `Agglomerator`.
        stop: "trailing", "strong", "p-strong:P", "best-p", "p-weak:P", "none", or a
            `StoppingRule`. By default "trailing", but `auto` and `lwp` stop by themselves.
        budget: The most distinct nodes to ask about, cached or not. By default 500 for a crawl,
            and no limit otherwise.
        max_size: The most members.
        seed: Breaks ties.
        wider: For `auto`, how many cuts past its own choice to go.
        progress: Called after each query with the size of C and the number of nodes queried.

    >>> import networkx
    >>> sorted(find(networkx.barbell_graph(5, 0), 0).members)
    [0, 1, 2, 3, 4]
    """
    plan = Plan(method, stop, budget, max_size, seed, wider)
    meter = Meter(as_oracle(oracle), budget)
    return grow(meter, meter.locate([start, *more_starts]), plan, progress)


def grow(
    meter: Meter,
    starts: list[Node],
    plan: Plan,
    progress: Progress | None = None,
    barred: Iterable[Node] = (),
) -> Community:
    """Grow one community from starts that the meter has read, never taking a barred node."""
    if plan.max_size is not None and plan.max_size < len(starts):
        raise UsageError(f"a max_size of {plan.max_size} cannot hold {len(starts)} starts")
    method, rule = plan.agglomerator(), plan.rule()
    frontier = Driver(meter, starts, plan.max_size, barred)
    if progress:
        meter.on_query = lambda: progress(len(frontier.members), meter.queries)
    try:
        stop = _run(frontier, method, rule, plan)
    except BudgetSpent:
        frontier.commit()
        why = f"The budget of {meter.budget} nodes ran out"
        stop = _cut_short(frontier, rule, "budget", why)
    except KeyboardInterrupt:
        stop = _cut_short(frontier, rule, "interrupted", "Interrupted")
    trace = frontier.trace
    step = None if stop.step is None else range(len(trace))[stop.step]
    chosen = [] if step is None else members_at(trace, step)
    if stop.reason == "interrupted":  # It may have struck in the middle of an update.
        frontier = Driver(meter, chosen, plan.max_size, barred)
        frontier.starts = tuple(starts)
    elif step is not None:
        frontier.commit()
        frontier.rewind(step)
    members = _last_pass(frontier, method, chosen) if len(chosen) > len(starts) else chosen
    community = Community(
        members=members,
        boundary=boundary_of(members, frontier, meter),
        stop_reason=stop.reason,
        trace=trace,
        cost=meter.cost(),
        starts=starts,
        method=method.name,
        directed=frontier.directed,
        explanation=stop.explanation or f"Stopped by the rule {stop.reason}.",
        complete=stop.reason not in ("budget", "interrupted")
        and all(error.lasting for error in meter.skipped.values()),
        stop_step=step,
        shed=[node for node in chosen if node not in frontier.members],
        skipped={node: error.reason for node, error in meter.skipped.items()},
        notes=_notes(frontier, meter),
        links=frontier.links,
        degrees=frontier.degree,
        titles=_titles(frontier, meter),
    )
    cuts = [
        Cut(i, len(members), community.conductance, trace[i].score, chosen=True)
        if i == step
        else Cut(i, trace[i].size, trace[i].conductance, trace[i].score, chosen=False)
        for i in rule.cuts()
    ]
    community = replace(community, cuts=cuts)
    if stop.reason == "interrupted":
        raise Interrupted(community)
    return community


def boundary_of(members: list[Node], frontier: Frontier, meter: Meter) -> list[Node]:
    linked: Counter[Node] = Counter()
    for node in members:
        linked.update(frontier.links[node].keys())
    inside = set(members)
    return [n for n, _ in linked.most_common() if n not in inside and n not in meter.skipped]


def _run(frontier: Driver, method: Agglomerator, rule: StoppingRule, plan: Plan) -> Stop:
    if stop := rule.check(frontier):
        return stop
    try:
        for outcome in method.grow(frontier, Random(int(plan.seed))):
            if isinstance(outcome, Stop):
                frontier.commit()
                return outcome
            if frontier.commit(outcome) and (stop := rule.check(frontier)):
                return stop
            if len(frontier.members) == plan.max_size and frontier.boundary:
                raise SizeReached
    except SizeReached:
        ending = Stop("max-size", f"Growth reached the size limit of {plan.max_size}.")
    else:
        alone = len(frontier.members) == len(frontier.starts)
        why = "The start has no links to follow" if alone else "No node is left that could join"
        ending = Stop("exhausted", f"{why}.")
    if frontier.commit() and (stop := rule.check(frontier)):
        return stop
    return rule.conclude(frontier, ending)


def _last_pass(frontier: Frontier, method: Agglomerator, chosen: list[Node]) -> list[Node]:
    with suppress(SizeReached):
        method.finish(frontier)
    return [
        node for node in dict.fromkeys([*chosen, *frontier.members]) if node in frontier.members
    ]


def _cut_short(frontier: Frontier, rule: StoppingRule, reason: str, why: str) -> Stop:
    """Unless the rule knows better, the best step so far is the last of least conductance."""
    trace = frontier.trace
    best = min(reversed(range(len(trace))), key=lambda step: trace[step].conductance)
    why += ": this is the best community seen so far, and it may be incomplete."
    ending = Stop(reason, why, best)
    return replace(ending, step=rule.conclude(frontier, ending).step)


def _titles(frontier: Frontier, meter: Meter) -> dict[Node, str]:
    return {node: title for node in frontier.degree if (title := meter.oracle.title(node))}


def _notes(frontier: Driver, meter: Meter) -> list[str]:
    notes = list(meter.oracle.notes())
    if frontier.one_way is not None:
        notes.append(
            f"The oracle says that it is undirected, but a link at {frontier.one_way!r} goes one "
            "way only. If its links are directed, set directed = True."
        )
    return notes
