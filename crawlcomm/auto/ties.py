"""Step 1, weigh: how much each link says about whether its two ends belong together."""

import numpy as np

from crawlcomm.auto import direction, placed
from crawlcomm.auto.arrays import EPSILON, Flags, Floats, Numbers, totals
from crawlcomm.auto.direction import Weights
from crawlcomm.auto.explored import Explored
from crawlcomm.auto.overlap import overlap

DAMPING = 0.65  # Weights are raised to this power, since real ones span orders of magnitude.
OVERLAP = 1.5  # A link's weight follows the overlap of its two ends to this power.
OVERLAP_LIMIT = 600  # Groups that need more reading than this have too few triangles to go by.
_NEARLY_ZERO = 1e-300  # Keeps a sum of weights above 0 without changing any other.


class Ties:
    """The weighted, undirected graph that the method works on. It is made anew after each batch.

    A *tie* is a link between two read nodes, as seen from one of its ends. So there are two ties
    for each pair of linked nodes, even if the link goes one way only.

    Attributes:
        weight: For each link of the `graph`, its final weight.
        plain: For each link, its weight before overlap is considered.
        degree: For each read node, the sum of `weight` over its links, and over the one-way links
            to it. `plain_degree` is the same sum of `plain`.
        link_count: The same sum, with one-way links counted in full.
        reciprocity: The share of links that are returned.
        one: For each tie, the node that it is seen from. Ties are sorted by it, and those of a
            node begin at `first[node]`.
        other: For each tie, the node at its other end.
        tie: For each tie, its weight.
        link: For each tie, the link behind it. `leads` says whether that goes from `one`.
    """

    def __init__(self, graph: Explored) -> None:
        between_read = (graph.target < graph.read).nonzero()[0]
        weights, is_returned = _weigh(graph)
        one_way = between_read[~is_returned[between_read]]
        self.graph = graph
        self.reciprocity = weights.reciprocity
        self.plain = weights.actual
        self.weight = _with_overlap(graph, self.plain, between_read)
        self.degree = _degrees(graph, self.weight, one_way)
        self.plain_degree = _degrees(graph, self.plain, one_way)
        self.link_count = _degrees(graph, weights.if_returned, one_way)

        # A returned link and its reverse give a tie each. A one-way link has to give both.
        one = np.concatenate((graph.source[between_read], graph.target[one_way]))
        other = np.concatenate((graph.target[between_read], graph.source[one_way]))
        order = one.argsort(kind="stable")
        self.one = one[order]
        self.other = other[order]
        self.first = self.one.searchsorted(np.arange(graph.read + 1))
        self.link = np.concatenate((between_read, one_way))[order]
        self.leads = order < len(between_read)
        self.tie = self.weight[self.link]

    def towards(self, amounts: Floats | Flags) -> Floats:
        """For each read node, the sum over its ties of the weight times the other end's amount.

        Given flags for a set of nodes, that is each node's weight to the set.
        """
        return totals(self.one, self.tie * amounts[self.other], self.graph.read)


def _weigh(graph: Explored) -> tuple[Weights, Flags]:
    """What each link weighs before overlap is considered, and whether it is returned."""
    strength = graph.strength
    if len(strength) and not graph.places:
        strength = (strength / strength.max()) ** DAMPING
        strength /= strength.mean()
    if not graph.directed:
        return Weights(strength, strength, reciprocity=1.0), np.ones(len(strength), bool)
    returns = direction.find_returns(graph, strength)
    if graph.places:
        return placed.weigh(graph, returns), returns.is_returned
    return direction.weigh(graph, strength, returns), returns.is_returned


def _with_overlap(graph: Explored, plain: Floats, between_read: Numbers) -> Floats:
    """Move weight to the links that close triangles, from the other links between read nodes.

    Their sum is kept, so a link to an unread node, whose overlap is unknown, counts as average.
    """
    if not len(between_read) or graph.read > OVERLAP_LIMIT:
        return plain
    # On a site, one shared link in a strong place must not count as several shared neighbours.
    counted = np.minimum(plain, 1) if graph.places else plain
    before = plain[between_read]
    after = before * overlap(graph, counted, between_read) ** OVERLAP + _NEARLY_ZERO
    weight = plain.copy()
    weight[between_read] = after * (before.sum() / after.sum())
    return weight


def _degrees(graph: Explored, weight: Floats, one_way: Numbers) -> Floats:
    """For each read node, the weight of its own links and of the one-way links to it."""
    ends = np.concatenate((graph.source, graph.target[one_way]))
    return totals(ends, np.concatenate((weight, weight[one_way])), graph.read) + EPSILON
