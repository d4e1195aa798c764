"""`compare`: every method from one start on one source."""

import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

from crawlcomm.core.errors import NodeUnavailable, UsageError
from crawlcomm.core.meter import Cost, Meter
from crawlcomm.core.oracle import NeighborOracle, Node, OracleWrapper, Traffic
from crawlcomm.memory.oracle import as_oracle
from crawlcomm.search.community import JSON_FORMAT, Community
from crawlcomm.search.outcome import Progress
from crawlcomm.search.plan import METHODS, plan_for
from crawlcomm.search.single import grow
from crawlcomm.support import scores


@dataclass(frozen=True)
class ComparisonRow:
    """One method's result. `overlap` is the Jaccard index with each other method."""

    method: str
    community: Community
    overlap: dict[str, float]
    nmi: float | None = None
    f1: float | None = None


@dataclass(frozen=True)
class Comparison:
    """Each row's queries and seconds are what it would have cost alone; `cost` is the real total.

    Pages are shared between the rows, so requests, bytes and cache hits appear only in the total.
    """

    rows: list[ComparisonRow]
    cost: Cost

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        rows = [
            row.community.to_dict()
            | {"method": row.method, "size": len(row.community.members)}
            | {"overlap": row.overlap, "nmi": row.nmi, "f1": row.f1}
            for row in self.rows
        ]
        return {"format": JSON_FORMAT, "rows": rows, "cost": asdict(self.cost)}


def compare(
    oracle: NeighborOracle | Any,
    start: Node,
    *more_starts: Node,
    methods: Iterable[str] = tuple(METHODS),
    budget: int | None = None,
    max_size: int | None = None,
    seed: int = 0,
    truth: Iterable[Iterable[Node]] | None = None,
    population: int | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run several methods from the same start. The oracle is asked nothing twice.

    Args:
        methods: Names of methods, each alone or with a rule, as in "clauset/best-p".
        budget: For each method on its own.
        truth: True communities. NMI and F1 are against the best-fitting one that holds the start.
        population: The number of nodes in the graph, for NMI. By default, all the nodes that
            `truth` names or that a method saw.
    """
    plans = {name: plan_for(name, budget=budget, max_size=max_size, seed=seed) for name in methods}
    if not plans:
        raise UsageError("there is no method to compare")
    truths = None if truth is None else [set(group) for group in truth]
    source = as_oracle(oracle)
    total = Meter(source)
    shared = _SharedAnswers(source)
    found = {}
    for name, plan in plans.items():
        shared.seconds_saved = 0.0
        meter = Meter(shared, budget)
        starts = meter.locate([start, *more_starts])
        if truths is not None and not any(starts[0] in group for group in truths):
            raise UsageError(f"no community of the truth holds the start {starts[0]!r}")
        community = grow(meter, starts, plan, progress)
        seconds = community.cost.seconds + shared.seconds_saved
        found[name] = replace(community, cost=replace(community.cost, seconds=seconds))
    sets = {name: set(community.members) for name, community in found.items()}
    seen = set().union(*truths or (), *sets.values(), *(c.boundary for c in found.values()))
    rows = []
    for name, members in sets.items():
        overlap = {other: scores.jaccard(members, sets[other]) for other in sets if other != name}
        row = ComparisonRow(name, found[name], overlap)
        if match := scores.best_match(members, starts[0], truths or ()):
            nmi = scores.nmi(members, match, max(population or 0, len(seen)))
            row = replace(row, nmi=nmi, f1=scores.f1(members, match))
        rows.append(row)
    return Comparison(rows, replace(total.cost(), **shared.counts()))


class _SharedAnswers(OracleWrapper):
    """Gives later methods the answers that earlier ones waited for, and keeps the wait."""

    def __init__(self, inner: NeighborOracle) -> None:
        super().__init__(inner)
        self.seconds_saved = 0.0
        self._answers: dict[tuple[str, Node], tuple[Any, float]] = {}

    @property
    def has_cheap_degree(self) -> bool:
        return self._inner.has_cheap_degree

    def neighbors(self, node: Node) -> Any:
        return self._once("neighbors", node, lambda node: list(self._inner.neighbors(node)))

    def weights(self, node: Node) -> Any:
        return self._once("weights", node, self._inner.weights)

    def degree(self, node: Node) -> Any:
        return self._once("degree", node, self._inner.degree)

    def locate(self, name: Any) -> Node:
        return self._once("locate", name, self._inner.locate)

    def resolve(self, node: Node) -> Node:
        return self._once("resolve", node, self._inner.resolve)

    def prefetch(self, nodes: Iterable[Node]) -> None:
        self._inner.prefetch([node for node in nodes if ("resolve", node) not in self._answers])

    def traffic(self) -> Traffic:
        return Traffic()

    def counts(self) -> dict[str, int]:
        """The queries that really reached the oracle."""
        asked = Counter(  # A node that failed to resolve was a query for its neighbours too.
            "neighbors" if question == "resolve" and isinstance(answer, Exception) else question
            for (question, _), (answer, _) in self._answers.items()
        )
        nodes = {
            answer if question == "locate" else node
            for (question, node), (answer, _) in self._answers.items()
            if question in ("locate", "resolve")
        }
        return {
            "nodes_queried": len(nodes),
            "neighbor_queries": asked["neighbors"],
            "degree_queries": asked["degree"],
        }

    def _once(self, question: str, node: Node, ask: Callable[[Node], Any]) -> Any:
        if (question, node) in self._answers:
            answer, seconds = self._answers[question, node]
            self.seconds_saved += seconds
        else:
            began = time.perf_counter()
            try:
                answer = ask(node)
            except NodeUnavailable as error:
                answer = error
            self._answers[question, node] = answer, time.perf_counter() - began
        if isinstance(answer, NodeUnavailable):
            raise answer
        return answer
