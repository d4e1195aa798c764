"""What collisions between lists of neighbours say of the pool that they are drawn from."""

import numpy as np

from crawlcomm.auto.arrays import Flags, Floats, totals
from crawlcomm.auto.explored import Explored


def pool_size(graph: Explored, links: Flags, weight: Floats) -> float:
    """How many equally likely targets would make these links collide as they do."""
    hits = graph.total(graph.target[links], weight[links])
    own = weight[links] ** 2
    return float(hits.sum() ** 2 / max(own.max(initial=1e-9), (hits**2).sum() - own.sum()))


def graph_size(graph: Explored) -> float:
    """Chao's estimate, from the unread nodes that were seen once and twice."""
    _, once, twice, *_ = np.bincount(np.bincount(graph.target)[graph.read :], minlength=3)
    return float(len(graph.nodes) + once * (once - 1) / (2 * twice + 2))


def steady_pool(graph: Explored) -> float:
    """The pool of all the links, or 0 if it grows with the reading, as in a lattice or a tree."""
    ones = np.ones(len(graph.source))
    now, before = (pool_size(graph, graph.source < graph.read // by, ones) for by in (1, 2))
    return now if now < 1.7 * before else 0


def has_outside(graph: Explored, read: int) -> bool:
    """An F-test of whether the nodes after the first `read` draw links from more than one pool.
    In a random graph, whatever its degrees, all land equally on what the first ones link to most.
    """
    hits = graph.total(graph.target[graph.source < read])
    sample = (graph.source >= read) & (graph.target >= graph.read)  # Links back are no evidence.
    node = graph.source[sample]
    landing = np.log1p(hits[graph.target[sample]])
    if not 1 < (count := len(np.unique(node))) < len(node):
        return False
    usual = totals(node, landing)[node] / totals(node, None)[node]
    is_mixed = usual.var() / (count - 1) > 1.6 * (landing - usual).var() / (len(node) - count)
    # If the most linked nodes, which come first, land least, the graph has two sides and no group.
    first, last = np.array_split(usual[np.unique(node, return_index=True)[1]], 2)
    return bool(is_mixed and first.mean() > last.mean() / 2)
