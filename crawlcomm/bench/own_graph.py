"""Benchmarks on a graph of the user's own."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence, Set
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from crawlcomm.bench import curves
from crawlcomm.bench.figures import Series
from crawlcomm.bench.measure import CNM, Progress, Row, cnm_groups, summarise
from crawlcomm.bench.results import Results
from crawlcomm.core.errors import FormatError, NodeUnavailable
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.formats.lists.truth import match_truth
from crawlcomm.parallel import Workers
from crawlcomm.parallel.graph_file import GraphFile
from crawlcomm.search.plan import METHODS, Plan, plan_for
from crawlcomm.search.single import find
from crawlcomm.support import scores

RUNS = 200
QUICK_RUNS = 20

_LARGEST_FOR_CNM = 100_000  # Links, counting both ways. Its time grows with about their square.


def draw_growth(
    folder: str | os.PathLike[str],
    graph: GraphFile,
    starts: Iterable[str],
    *,
    budget: int | None = None,
    max_size: int | None = None,
    seed: int = 0,
) -> None:
    """Write growth.csv and growth.png: M_out from each start, beside the lattice's."""
    named = {f"from {name}": (graph.oracle, graph.oracle.locate(name)) for name in starts}
    results = Results(folder)
    rows = curves.growth_rows(named, seed, max_size or curves.CURVE_LENGTH, budget)
    results.save("growth", rows, results.plots.growth)


def score_methods(
    folder: str | os.PathLike[str],
    graph: GraphFile,
    truth: Sequence[Set[str]],
    workers: Workers,
    *,
    methods: Sequence[str] = (),
    runs: int = RUNS,
    seed: int = 0,
    progress: Progress = lambda done, total: None,
    **limits: Any,
) -> list[Row]:
    """Write scores.csv and scores.png. Gives the rows.

    Each result is scored against the best-fitting true community that holds its start. Without
    `methods`, all are run, and CNM too if the graph is small.
    """
    plans = {name: plan_for(name, seed=seed, **limits) for name in methods or METHODS}
    oracle = graph.oracle
    groups = match_truth(truth, oracle)
    holding = defaultdict(list)
    for group in groups:
        for node in group:
            holding[node].append(group)
    starts = _starts(oracle, groups, runs, Random(seed))
    baseline = {} if methods else _cnm_communities(oracle)
    results = Results(folder)
    samples: dict[Series, list[Row]] = defaultdict(list)

    def record(method: str, kind: str, start: str, found: Set[str], queries: int) -> None:
        match = scores.best_match(found, start, holding[start]) or set()
        # A recording does not know the size of its graph.
        nodes = max(getattr(oracle, "node_count", len(holding)), len(found | match))
        quality = {"nmi": scores.nmi(found, match, nodes), "f1": scores.f1(found, match)}
        samples[Series(method, kind)].append(quality | {"queries": queries, "size": len(found)})

    tasks = [(method, kind, start) for method in plans for kind, start in starts]
    search = partial(_search, graph.oracle_for(workers), plans)
    with closing(workers.map(search, tasks)) as answers:
        for done, (task, answer) in enumerate(zip(tasks, answers, strict=True), 1):
            record(*task, *answer)
            progress(done, len(tasks))
    for kind, start in starts if baseline else ():
        record(CNM, kind, start, baseline[start], len(baseline))
    rows = [series._asdict() | summarise(values) for series, values in samples.items()]
    results.save("scores", rows, partial(results.plots.scores, graph=Path(graph.path).name))
    return rows


def _search(
    oracle: NeighborOracle, plans: dict[str, Plan], task: tuple[str, str, str]
) -> tuple[set[str], int]:
    method, _, start = task
    community = find(oracle, start, **vars(plans[method]))
    return set(community.members), community.cost.nodes_queried


def _starts(
    oracle: NeighborOracle, groups: list[set[str]], runs: int, rng: Random
) -> list[tuple[str, str]]:
    """Up to `runs` random nodes, and the hub and the leaf of up to `runs` communities."""
    degrees = {}
    for node in sorted(set().union(*(group for group in groups if len(group) > 1))):
        with suppress(NodeUnavailable):
            degrees[node] = oracle.degree(node)
    if not degrees:
        raise FormatError("no community of the truth has two nodes of the graph")
    starts = [("random", node) for node in rng.sample(list(degrees), min(runs, len(degrees)))]
    usable = [nodes for group in groups if len(nodes := sorted(degrees.keys() & group)) > 1]
    for nodes in rng.sample(usable, min(runs, len(usable))):
        rng.shuffle(nodes)
        nodes.sort(key=degrees.__getitem__)
        starts += [("hub", nodes[-1]), ("leaf", nodes[0])]
    return starts


def _cnm_communities(oracle: NeighborOracle) -> dict[str, set[str]]:
    """Each node's community by CNM, ignoring direction. Empty for a large or partial graph."""
    if not isinstance(oracle, GraphOracle) or len(oracle.arrays["links"]) > _LARGEST_FOR_CNM:
        return {}
    names = oracle.ids()
    numbers = {name: number for number, name in enumerate(names)}
    edges = [(numbers[name], numbers[other]) for name in names for other in oracle.neighbors(name)]
    labels = dict(zip(names, cnm_groups(len(names), edges), strict=True))
    groups = defaultdict(set)
    for name, label in labels.items():
        groups[label].add(name)
    return {name: groups[label] for name, label in labels.items()}
