"""Estimate how many nodes a set of links is drawn from: its *pool*.

The smaller the pool, the more often two links have the same target, as in the birthday problem.
That tells the size of a large group long before it has been read.
"""

import numpy as np

from crawlcomm.auto.arrays import Flags, Floats, totals
from crawlcomm.auto.explored import Explored

_STEADY = 1.7  # In a lattice or a tree, twice the reading gives about twice the pool.
_F_RATIO = 1.6  # The F statistic is about 1 where all nodes draw from one pool.
_LEAST_COLLISIONS = 1e-9  # Keeps the estimate finite where there are no links at all.


def pool_size(graph: Explored, links: Flags, weight: Floats) -> float:
    """How many equally likely targets would make these links share targets as often as they do."""
    hits = graph.total(graph.target[links], weight[links])
    squares = weight[links] ** 2
    collisions = (hits**2).sum() - squares.sum()
    one_collision = squares.max(initial=_LEAST_COLLISIONS)
    return float(hits.sum() ** 2 / max(one_collision, collisions))


def graph_size(graph: Explored) -> float:
    """Chao's estimate of the number of nodes, from the unread ones seen once and seen twice."""
    times_seen = np.bincount(graph.target)[graph.read :]
    once = np.count_nonzero(times_seen == 1)
    twice = np.count_nonzero(times_seen == 2)
    return float(len(graph.nodes) + once * (once - 1) / (2 * twice + 2))


def steady_pool(graph: Explored) -> float:
    """The pool of all the links, or 0 if it grows with the reading, as in a lattice or a tree."""
    ones = np.ones(len(graph.source))
    now = pool_size(graph, graph.source < graph.read, ones)
    halfway = pool_size(graph, graph.source < graph.read // 2, ones)
    return now if now < _STEADY * halfway else 0


def has_outside(graph: Explored, earlier: int) -> bool:
    """Whether some of a sample of nodes lie outside the pool of the nodes read before them.

    The first `earlier` nodes were read before the sample. A link's *popularity* is how often
    they link to its target. In a random graph, whatever its degrees, every node's links are
    equally popular. Around a group, the members' links are more so. An F-test tells which it is.
    """
    hits = graph.total(graph.target[graph.source < earlier])
    # A link back to a read node is how the sample was found, so it is no evidence.
    is_sampled = (graph.source >= earlier) & (graph.target >= graph.read)
    node = graph.source[is_sampled]
    popularity = np.log1p(hits[graph.target[is_sampled]])
    _, first_links = np.unique(node, return_index=True)
    count = len(first_links)
    if not 1 < count < len(node):
        return False
    node_mean = totals(node, popularity)[node] / totals(node, None)[node]
    between_nodes = node_mean.var() / (count - 1)
    within_nodes = (popularity - node_mean).var() / (len(node) - count)
    if between_nodes <= _F_RATIO * within_nodes:
        return False
    # The sample begins with the nodes most linked to. If their own links are by far the least
    # popular, the graph is bipartite, like customers and products, and has no group.
    most_linked, least_linked = np.array_split(node_mean[first_links], 2)
    return bool(most_linked.mean() > least_linked.mean() / 2)
