"""Score methods on the paper's test graphs."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from random import Random
from typing import NamedTuple

from crawlcomm.bench.figures import AD_HOC, Family, Figure, Series
from crawlcomm.bench.graphs import PlantedGraph, ad_hoc, rewired
from crawlcomm.bench.measure import CNM, Row, cnm_groups, summarise
from crawlcomm.core.errors import UsageError
from crawlcomm.search.plan import plan_for
from crawlcomm.search.single import find
from crawlcomm.support.scores import nmi


class Trial(NamedTuple):
    """One graph, and the series to measure on it.

    The graph, the starts and the ties follow from the other fields, so a series has the same
    values whichever others are measured with it, and wherever the trial runs.
    """

    family: Family
    setting: int
    seed: int
    number: int
    series: tuple[Series, ...] = ()

    def graph(self) -> PlantedGraph:
        key = self.seed, self.setting, self.number
        if self.family == AD_HOC:
            return ad_hoc(z_out=self.setting, seed=key)
        for attempt in range(10):  # A rare graph allows too few rewirings, and another is drawn.
            with suppress(UsageError):
                return rewired(rewirings=self.setting, seed=(*key, attempt))
        raise UsageError(f"no graph was found that allows {self.setting} rewirings")

    def start(self, graph: PlantedGraph, kind: str) -> int:
        """Any node, or one of the highest degree ("hub") or of the lowest ("leaf")."""
        degrees = graph.degrees().tolist()
        wanted = {"hub": max(degrees), "leaf": min(degrees)}.get(kind)
        nodes = [node for node, degree in enumerate(degrees) if wanted in (None, degree)]
        return Random(f"{self.seed} {self.setting} {self.number} {kind}").choice(nodes)


def trials_for(figures: Iterable[Figure], seed: int, runs: dict[Family, int]) -> list[Trial]:
    """All that the figures need. A series that several of them show is measured once."""
    wanted: dict[Family, dict[Series, None]] = defaultdict(dict)
    for figure in figures:
        wanted[figure.family].update(dict.fromkeys(figure.series))
    return [
        Trial(family, setting, seed, number, tuple(series))
        for family, series in wanted.items()
        for number in range(runs[family])
        for setting in family.settings
    ]


def score(trial: Trial) -> dict[Series, Row]:
    """The NMI against the start's own group, the queries and the size, for each series."""
    graph = trial.graph()
    oracle = graph.oracle()
    groups = graph.communities()
    nodes = len(graph.groups)
    samples = {}
    for series in trial.series:
        start = trial.start(graph, series.start)
        if series.method == CNM:
            labels = cnm_groups(nodes, graph.edges.tolist())
            found = {n for n in range(nodes) if labels[n] == labels[start]}
            queries = nodes
        else:
            community = find(oracle, start, **vars(plan_for(series.method, seed=trial.number)))
            found = set(community.members)
            queries = community.cost.nodes_queried
        accuracy = nmi(found, set(groups[graph.groups[start]]), nodes)
        samples[series] = {"nmi": accuracy, "queries": queries, "size": len(found)}
    return samples


def rows_of(figure: Figure, scored: Iterable[tuple[Trial, dict[Series, Row]]]) -> list[Row]:
    """One row for each point of the figure."""
    by_setting = defaultdict(list)
    for trial, samples in scored:
        if trial.family == figure.family:
            by_setting[trial.setting].append(samples)
    return [
        series._asdict()
        | {figure.family.parameter: setting}
        | summarise([samples[series] for samples in runs])
        for series in figure.series
        for setting, runs in by_setting.items()
    ]
