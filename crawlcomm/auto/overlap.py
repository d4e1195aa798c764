"""Part of step 1, weigh: how many neighbours the two ends of a link have in common."""

import numpy as np
from numpy.typing import NDArray

from crawlcomm.auto.arrays import Flags, Floats, Numbers, totals
from crawlcomm.auto.explored import Explored

_BASE = 3.0  # Weights are rounded to powers of this, so that each power can be counted in bits.
_LOWEST_POWER = -2  # Lighter links add too little to be worth a pass.
_LEAST_WEIGHT = 1e-9  # Keeps the logarithm of a weight finite.
_MOST_COMPARISONS = 10**8  # Past this, a regular sample of the neighbours stands for them all.
_WORD_BITS = 64


def overlap(graph: Explored, weight: Floats, links: Numbers) -> Floats:
    """The weighted overlap coefficient of the two ends of each of these links.

    That is the weight of the neighbours that they share, over the lesser of their degrees. Both
    are counted from 1, since each end is its own neighbour. Both ends must have been read.
    """
    source = graph.source[links]
    target = graph.target[links]
    column, stride = _columns(graph, len(links))
    power_of = np.rint(np.log(weight + _LEAST_WEIGHT) / np.log(_BASE))
    shared = np.ones(len(links))
    degree = np.ones(graph.read)
    weight_below = 0.0
    for power in range(max(_LOWEST_POWER, int(power_of.min())), int(power_of.max()) + 1):
        is_heavy_enough = power_of >= power
        bits = _neighbour_bits(graph, column, is_heavy_enough)
        in_common = np.bitwise_count(bits.take(source, 1) & bits.take(target, 1)).sum(0)
        step = _BASE**power - weight_below
        shared += step * stride * in_common
        degree += step * totals(graph.source, is_heavy_enough, graph.read)
        weight_below += step
    return np.asarray(shared / np.minimum(degree[source], degree[target]))


def _columns(graph: Explored, comparisons: int) -> tuple[Numbers, int]:
    """For each link the column of its target, and how many targets each column stands for.

    Only a target of two or more links can be shared. The others get column 0, which stays empty.
    """
    has_column = graph.total(graph.target) > 1
    stride = 1 + comparisons * has_column.sum() // _MOST_COMPARISONS
    has_column[has_column.cumsum() % stride > 0] = False
    column = np.where(has_column, has_column.cumsum(), 0)
    return column[graph.target], int(stride)


def _neighbour_bits(graph: Explored, column: Numbers, is_counted: Flags) -> NDArray[np.uint64]:
    """The adjacency matrix of the counted links, packed in words: `bits[word, node]`."""
    words = column.max() // _WORD_BITS + 1
    table = np.zeros((graph.read, words * _WORD_BITS), bool)
    table[graph.source, np.where(is_counted, column, 0)] = True
    table[:, 0] = False
    return np.packbits(table, axis=1).view(np.uint64).T.copy()
