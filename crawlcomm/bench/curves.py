"""The paper's figures of M_out and R against the size of the community."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from crawlcomm.bench.accuracy import Trial
from crawlcomm.bench.figures import AD_HOC
from crawlcomm.bench.graphs import ad_hoc, lattice
from crawlcomm.bench.measure import Row, summarise
from crawlcomm.core.frontier import Step
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.search.single import find

LATTICE = "500 × 500 lattice"
CURVE_LENGTH = 700

_PAPER_RUNS = 500


def quality_trials(seed: int, runs: int) -> list[Trial]:
    numbers = range(min(runs, _PAPER_RUNS))
    return [Trial(AD_HOC, z_out, seed, number) for number in numbers for z_out in range(1, 7)]


def quality(trial: Trial) -> list[tuple[Step, Step]]:
    """The steps of outwardness and of Clauset's method, side by side, through a whole graph."""
    graph = trial.graph()
    oracle = graph.oracle()
    start = trial.start(graph, "random")
    outwardness, clauset = (
        find(oracle, start, method=method, stop="none", seed=trial.number).trace
        for method in ("outwardness", "clauset")
    )
    return list(zip(outwardness, clauset, strict=True))


def quality_rows(grown: Iterable[tuple[Trial, list[tuple[Step, Step]]]]) -> list[Row]:
    """Mean M_out under outwardness and mean R under Clauset's method, at each z_out and size."""
    points = defaultdict(list)
    for trial, steps in grown:
        for ours, theirs in steps:
            points[trial.setting, ours.size].append(
                (ours.m_out, theirs.score, ours.queries, theirs.queries)
            )
    names = "m_out", "r", "queries", "clauset_queries"
    return [
        {"z_out": z_out, "size": size}
        | summarise([dict(zip(names, values, strict=True)) for values in points[z_out, size]])
        for z_out, size in sorted(points)
    ]


def growth_rows(
    starts: Mapping[str, tuple[NeighborOracle, Node]],
    seed: int,
    length: int = CURVE_LENGTH,
    budget: int | None = None,
) -> list[Row]:
    """M_out as outwardness grows from each named start, and on the lattice to the same size."""

    def curve(name: str, oracle: NeighborOracle, start: Node, **limits: Any) -> list[Row]:
        trace = find(oracle, start, method="outwardness", stop="none", seed=seed, **limits).trace
        return [
            {"curve": name, "size": step.size, "m_out": step.m_out, "queries": step.queries}
            for step in trace
        ]

    rows = []
    for name, (oracle, start) in starts.items():
        rows += curve(name, oracle, start, max_size=length, budget=budget)
    return rows + curve(LATTICE, lattice().oracle(), 0, max_size=max(row["size"] for row in rows))


def stand_in(seed: int) -> dict[str, tuple[NeighborOracle, Node]]:
    """A start to draw in place of the paper's Amazon products, whose data is not available."""
    graph = ad_hoc(nodes=1500, groups=20, degree=6, z_out=0.2, seed=seed)
    return {"planted groups of 75 nodes": (graph.oracle(), int(graph.degrees().argmax()))}


def parabola_rows(seed: int) -> list[Row]:
    """One M_out curve, with the parabola fitted to the steps that the trailing rule kept."""
    trial = Trial(AD_HOC, 4, seed, 0)
    graph = trial.graph()
    oracle = graph.oracle()
    start = trial.start(graph, "random")
    kept = len(find(oracle, start, method="outwardness", stop="trailing").members)
    trace = find(oracle, start, method="outwardness", stop="none", max_size=kept + 12).trace
    sizes = [step.size for step in trace]
    m_out = [step.m_out for step in trace]
    fit = np.polyval(np.polyfit(sizes[:kept], m_out[:kept], 2), sizes).round(2).tolist()
    return [
        {"size": size, "m_out": value, "parabola": fitted, "member": size <= kept}
        for size, value, fitted in zip(sizes, m_out, fit, strict=True)
    ]
