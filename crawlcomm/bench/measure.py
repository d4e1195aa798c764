"""What every experiment shares: the CNM baseline, and means with their errors."""

from collections.abc import Callable, Iterable, Sequence
from math import fsum, sqrt
from typing import Any, TypeAlias

from crawlcomm.support.extras import require

CNM = "cnm"

Row: TypeAlias = dict[str, Any]
"""One line of a CSV file."""

Progress: TypeAlias = Callable[[int, int], object]
"""Called with the work done so far, and the work in all."""


def cnm_groups(nodes: int, edges: Iterable[Sequence[int]]) -> list[int]:
    """The group of each node by Clauset, Newman and Moore's method, which sees the whole graph."""
    graph = require("igraph", "bench").Graph(n=nodes, edges=list(edges)).simplify()
    return list(graph.community_fastgreedy().as_clustering().membership)


def summarise(samples: Sequence[Row]) -> Row:
    """The number of runs, and each measure's mean and standard error (None for a single run).

    >>> summarise([{"nmi": 1.0}, {"nmi": 0.0}])
    {'runs': 2, 'nmi': 0.5, 'nmi_se': 0.5}
    """
    runs = len(samples)
    row: Row = {"runs": runs}
    for measure in samples[0]:
        mean = fsum(sample[measure] for sample in samples) / runs
        squares = fsum((sample[measure] - mean) ** 2 for sample in samples)
        row[measure] = round(mean, 4)
        row[f"{measure}_se"] = round(sqrt(squares / (runs - 1) / runs), 4) if runs > 1 else None
    return row
