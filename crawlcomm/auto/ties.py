"""Step 1, weigh: how much each link says about whether its two ends belong together."""

import numpy as np

from crawlcomm.auto import placed
from crawlcomm.auto.arrays import Flags, Floats, Numbers, reverse, totals
from crawlcomm.auto.explored import Explored

DAMPING = 0.65  # Weights are raised to this power, since real ones span orders of magnitude.
ONE_WAY = 0.12  # A link that is not returned, against 1 for one that is.
RARITY = 3  # A link that a share f of the other nodes have too counts (1 − f) to this power.
OVERLAP = 1.5  # A link's weight follows the overlap of its two ends to this power.
_LARGEST = 600  # Groups that need more reading than this have too few triangles to go by.
_WORK = 10**8  # Past this many comparisons, a regular sample of the neighbours stands for all.


class Ties:
    """The weighted, undirected graph that the method works on, made anew after each batch.

    Each link has a `weight`, which is `plain` without the factor for overlap. A read node's sums
    of those are `degree` and `plain_degree`, and `links` counts its one-way links in full too.
    A link between read nodes is a `tie` from each end: from `one`, whose ties begin at `first`, to
    `other`. `link` is the link behind a tie, and `leads` says whether it goes that way.
    """

    def __init__(self, graph: Explored) -> None:
        source = graph.source
        target = graph.target
        strength = graph.strength
        if len(strength) and not graph.places:
            strength = (strength / strength.max()) ** DAMPING
            strength /= strength.mean()
        between = (target < graph.read).nonzero()[0]
        plain = strength
        full = strength
        one_way = between[:0]
        self.reciprocity = 1.0
        if graph.directed:
            back, returned = reverse(source, target, len(graph.nodes))
            plain, full, self.reciprocity = _directed(graph, strength, back, returned)
            one_way = between[~returned[between]]
        self.graph = graph
        self.plain = plain
        self.weight = plain.copy()
        if len(between) and graph.read <= _LARGEST:
            # Move weight among the links between read nodes, and keep its sum: a link to an unread
            # node, whose overlap is unknown, then counts as an average one.
            capped = np.minimum(plain, 1) if graph.places else plain
            moved = plain[between] * _overlap(graph, capped, between) ** OVERLAP + 1e-300
            self.weight[between] = moved * (plain[between].sum() / moved.sum())

        ends = np.concatenate((source, target[one_way]))
        self.degree, self.plain_degree, self.links = (
            totals(ends, np.concatenate((each, each[one_way])), graph.read) + 1e-12
            for each in (self.weight, plain, full)
        )
        one = np.concatenate((source[between], target[one_way]))
        order = one.argsort(kind="stable")
        self.link = np.concatenate((between, one_way))[order]
        self.leads = order < len(between)
        self.one = one[order]
        self.tie = self.weight[self.link]
        self.other = np.concatenate((target[between], source[one_way]))[order]
        self.first = self.one.searchsorted(np.arange(graph.read + 1))

    def towards(self, amounts: Floats | Flags) -> Floats:
        """For each read node, the sum over its ties of the weight times the other end's amount."""
        return totals(self.one, self.tie * amounts[self.other], self.graph.read)


def _directed(
    graph: Explored, strength: Floats, back: Numbers, returned: Flags
) -> tuple[Floats, Floats, float]:
    """Each link's weight, its weight were it returned, and the share of links that are returned."""
    source = graph.source
    target = graph.target
    between = graph.target < graph.read
    rare = (1 - (graph.total(target) - 1) / max(1, graph.read - 1)).clip(0.01, 1) ** RARITY
    worth = np.where(returned, (1 + strength[back] / strength) / 2, ONE_WAY)
    if graph.places:
        return placed.weigh(graph, rare, back, returned, worth)
    # A returned link is telling unless both ends are common, as the entries of one menu are.
    mutual = np.minimum(1, 16 * np.maximum(rare[source], rare[target]))
    full = strength * np.where(returned, mutual, rare[target])
    known = rare[target] * between
    # A link to an unread node is worth what its node's other links were, and two usual ones.
    usual = ((known * worth).sum() + 0.5) / (known.sum() + 1)
    expected = (graph.total(source, known * worth) + 2 * usual) / (graph.total(source, known) + 2)
    reciprocity = ((strength * known)[returned].sum() + 1) / ((strength * known).sum() + 2)
    return full * np.where(between, worth, expected[source]), full, float(reciprocity)


def _overlap(graph: Explored, weight: Floats, between: Numbers) -> Floats:
    """For each link `between` read nodes, the share of its weight that both ends have in common."""
    source = graph.source
    one = graph.source[between]
    other = graph.target[between]
    is_column = graph.total(graph.target) > 1
    stride = 1 + len(between) * is_column.sum() // _WORK
    is_column[is_column.cumsum() % stride > 0] = False
    column = (is_column.cumsum() * is_column)[graph.target]  # From 1. Column 0 stays empty.
    level = np.rint(np.log(weight + 1e-9) / np.log(3))  # Powers of three can be counted as bits.
    shared = np.ones(len(between))
    degree = np.ones(graph.read)
    below = 0.0
    for power in range(max(-2, int(level.min())), int(level.max()) + 1):
        table = np.zeros((graph.read, (column.max() | 63) + 1), bool)
        reaches = level >= power
        table[source, column * reaches] = column * reaches > 0
        bits = np.packbits(table, axis=1).view(np.uint64).T.copy()
        step = 3.0**power - below
        shared += step * stride * np.bitwise_count(bits.take(one, 1) & bits.take(other, 1)).sum(0)
        degree = degree + step * totals(source, reaches, graph.read)
        below = below + step
    return np.asarray(shared / np.minimum(degree[one], degree[other]))
