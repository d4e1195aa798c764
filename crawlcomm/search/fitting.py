"""Why each node is in or out: its share of weight in C, and its strongest ties to members."""

from collections.abc import Mapping

import numpy as np

from crawlcomm.auto.arrays import Flags, Numbers
from crawlcomm.auto.sweep import Sweep
from crawlcomm.auto.ties import Ties
from crawlcomm.core.crawl import Placement
from crawlcomm.core.driver import Driver
from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.oracle import Node

_TIES_PER_NODE = 3  # Enough to explain a node, and few enough to keep a large result small.
_DECIMALS = 4  # Of a share. More would only lengthen the JSON.

Placements = Mapping[Node, Mapping[Node, Placement]]
"""For each page, where its links sit."""


def fits(sweep: Sweep, cut: int, driver: Driver) -> dict[Node, Fit]:
    """A `Fit` for each node that was read, in joining order."""
    ties = sweep.ties
    graph = ties.graph
    inside = sweep.inside(cut)
    nodes = list(graph.named(np.arange(graph.read)))
    placements = {node: driver.placements(node) or {} for node in nodes}

    strongest = _strongest_ties(ties, inside)
    owners = ties.one[strongest]
    sources = graph.source[ties.link[strongest]].tolist()
    targets = graph.target[ties.link[strongest]].tolist()
    shares = (ties.tie[strongest] / ties.degree[owners]).round(_DECIMALS).tolist()
    ties_of: dict[int, list[Tie]] = {number: [] for number in sweep.order.tolist()}
    for owner, source, target, share in zip(owners.tolist(), sources, targets, shares, strict=True):
        tie = Tie(nodes[source], nodes[target], share, None, None)
        if graph.places:
            tie = _with_place(tie, placements)
        ties_of.setdefault(owner, []).append(tie)

    share_inside = (ties.towards(inside) / ties.degree).round(_DECIMALS).tolist()
    return {nodes[n]: Fit(share_inside[n], tuple(own_ties)) for n, own_ties in ties_of.items()}


def _strongest_ties(ties: Ties, inside: Flags) -> Numbers:
    """The strongest few ties of each node to the community, by node and then by falling weight."""
    to_members = inside[ties.other].nonzero()[0]
    ranked = to_members[np.lexsort((-ties.tie[to_members], ties.one[to_members]))]
    owners = ties.one[ranked]
    rank_within_node = np.arange(len(ranked)) - owners.searchsorted(owners)
    return np.asarray(ranked[rank_within_node < _TIES_PER_NODE])


def _with_place(tie: Tie, placements: Placements) -> Tie:
    """A tie with its link's place and text. If both pages have a link, the stronger is shown."""
    shown = []
    for source, target in (tie.source, tie.target), (tie.target, tie.source):
        if placement := placements[source].get(target):
            placed = Tie(source, target, tie.share, placement.place, placement.text or None)
            shown.append((placement.strength, placed))
    if not shown:
        return tie
    _, strongest = max(shown, key=lambda each: each[0])
    return strongest
