"""Why each node is in or out: its share of weight in C, and its strongest ties to members."""

import numpy as np

from crawlcomm.auto.verdict import Verdict
from crawlcomm.core.driver import Driver
from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.oracle import Node

_TIES = 3


def fits(verdict: Verdict, driver: Driver) -> dict[Node, Fit]:
    """A `Fit` for each node that was read, in joining order."""
    sweep, ties = verdict.sweep, verdict.sweep.ties
    nodes, inside = ties.graph.nodes, sweep.inside(verdict.cut)
    shares = sweep.shares(verdict.cut).tolist()
    to_c = np.flatnonzero(inside[ties.other])
    ranked = to_c[np.lexsort((-ties.tie[to_c], ties.one[to_c]))]
    owners = ties.one[ranked]
    strongest = ranked[np.arange(len(ranked)) - np.searchsorted(owners, owners) < _TIES]
    placed = {node: driver.placements(node) or {} for node in nodes[: ties.graph.read]}

    def described(one: Node, other: Node, share: float) -> Tie:
        """Of the links between two nodes, the one in the more telling place."""
        links = [(a, b) for a, b in ((one, other), (other, one)) if b in driver.links[a]]
        ends = max(links, key=lambda ab: getattr(placed[ab[0]].get(ab[1]), "strength", 1))
        place, text, _ = placed[ends[0]].get(ends[1]) or (None, None, 1)
        return Tie(*ends, round(share, 4), place, text or None)

    found: dict[int, list[Tie]] = {number: [] for number in sweep.order.tolist()}
    one, other = ties.one[strongest], ties.other[strongest]
    weights = ties.tie[strongest] / ties.degree[one]
    for a, b, share in zip(one.tolist(), other.tolist(), weights.tolist(), strict=True):
        found.setdefault(a, []).append(described(nodes[a], nodes[b], share))
    return {nodes[n]: Fit(round(shares[n], 4), tuple(each)) for n, each in found.items()}
