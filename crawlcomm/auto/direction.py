"""Part of step 1, weigh: on a directed graph, discount one-way links and links to common targets.

Most links of a menu are both: every page has them, and their targets do not link back.
"""

from typing import NamedTuple

import numpy as np

from crawlcomm.auto.arrays import Flags, Floats, Numbers, reverse
from crawlcomm.auto.explored import Explored

ONE_WAY = 0.12  # What a link that is not returned counts, against 1 for one that is.
RARITY = 3  # A link that a share f of the other nodes have too counts (1 − f) to this power.
PRIOR_LINKS = 2  # In predicting a node's links, the average link counts as this many of its own.
_LEAST_SHARE = 0.01  # The floor of 1 − f, so that no link weighs exactly nothing.
_RARE_ENOUGH = 1 / 16  # A returned link counts in full if one of its ends is at least this rare.


class Returns(NamedTuple):
    """Which links are returned. Each array has an entry for each link."""

    is_returned: Flags
    back: Numbers
    """The index of the link that goes the other way, where there is one."""
    factor: Floats
    """What the link's weight is multiplied by for being returned, or for not being so."""


class Weights(NamedTuple):
    """What each link of a graph weighs, before the overlap of its ends is considered."""

    actual: Floats
    if_returned: Floats
    """Without the discount for a link that is not returned."""
    reciprocity: float
    """The share of the links between read nodes that are returned."""


def find_returns(graph: Explored, strength: Floats) -> Returns:
    """The factor of a returned link gives it the mean strength of the two directions."""
    back, is_returned = reverse(graph.source, graph.target, len(graph.nodes))
    factor = np.where(is_returned, (1 + strength[back] / strength) / 2, ONE_WAY)
    return Returns(is_returned, back, factor)


def weigh(graph: Explored, strength: Floats, returns: Returns) -> Weights:
    """The weights on a directed graph that is no crawl. `placed.weigh` gives those of a crawl."""
    rare = rarity(graph)
    is_between_read = graph.target < graph.read
    discount = np.where(returns.is_returned, mutual_rarity(graph, rare), rare[graph.target])
    if_returned = strength * discount

    # Whether an unread node returns a link is unknown, so go by its source's other links.
    evidence = rare[graph.target] * is_between_read
    usual = smoothed_mean((evidence * returns.factor).sum(), evidence.sum())
    seen = graph.total(graph.source, evidence * returns.factor)
    expected = (seen + PRIOR_LINKS * usual) / (graph.total(graph.source, evidence) + PRIOR_LINKS)
    factor = np.where(is_between_read, returns.factor, expected[graph.source])
    returned_share = reciprocity(strength * evidence, returns.is_returned)
    return Weights(if_returned * factor, if_returned, returned_share)


def rarity(graph: Explored) -> Floats:
    """For each node, 1 if one read node links to it, falling to about 0 if they all do."""
    return _rarity_among(graph, np.ones(graph.read, bool))


def undue_discount(graph: Explored, inside: Flags) -> Floats:
    """For each node, the factor by which links to it are too light, were `inside` a community.

    While most read nodes are members, a member that they all link to looks like an entry of a
    menu. Only the nodes outside can tell the two apart: they link to a menu too.
    """
    if not graph.directed:
        return np.ones(len(graph.nodes))
    return np.asarray(np.maximum(1, _rarity_among(graph, ~inside) / rarity(graph)))


def _rarity_among(graph: Explored, sources: Flags) -> Floats:
    """The rarity of each node, going by the links of some of the read nodes."""
    links_to = graph.total(graph.target, sources[graph.source])
    share = (links_to - 1) / max(1, sources.sum() - 1)
    return np.asarray((1 - share).clip(_LEAST_SHARE, 1) ** RARITY)


def mutual_rarity(graph: Explored, rare: Floats) -> Floats:
    """For each link, what it counts if it is returned.

    That is 1 unless both ends are common targets, as the entries of one menu are.
    """
    rarer_end = np.maximum(rare[graph.source], rare[graph.target])
    return np.asarray(np.minimum(1, rarer_end / _RARE_ENOUGH))


def reciprocity(weight: Floats, is_returned: Flags) -> float:
    """The share of the weight that is returned, by Laplace's rule of succession."""
    return float((weight[is_returned].sum() + 1) / (weight.sum() + 2))


def smoothed_mean(total: Floats, count: Floats) -> Floats:
    """A mean of factors between 0 and 1, which is a half where there are none."""
    return (total + 0.5) / (count + 1)
