"""Why each node is in or out: its share of weight in C, and its strongest ties to members."""

import numpy as np

from crawlcomm.auto.sweep import Sweep
from crawlcomm.core.driver import Driver
from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.oracle import Node

_TIES = 3


def fits(sweep: Sweep, cut: int, driver: Driver) -> dict[Node, Fit]:
    """A `Fit` for each node that was read, in joining order."""
    ties = sweep.ties
    graph = sweep.ties.graph
    nodes = list(graph.named(np.arange(graph.read)))
    to_c = sweep.inside(cut)[ties.other].nonzero()[0]
    ranked = to_c[np.lexsort((-ties.tie[to_c], ties.one[to_c]))]
    best = ranked[np.arange(len(ranked)) - ties.one[ranked].searchsorted(ties.one[ranked]) < _TIES]
    link = ties.link[best]
    shares = (ties.tie[best] / ties.degree[ties.one[best]]).round(4)
    placed = {node: driver.placements(node) or {} for node in nodes}
    found: dict[int, list[Tie]] = {number: [] for number in sweep.order.tolist()}
    columns = ties.one[best], graph.source[link], graph.target[link], shares
    for number, one, other, share in zip(*(column.tolist() for column in columns), strict=True):
        tie = Tie(a := nodes[one], b := nodes[other], share, None, None)
        # Of the links between two pages, show the one in the more telling place.
        if graph.places and (ways := [(x, y) for x, y in ((a, b), (b, a)) if y in placed[x]]):
            a, b = max(ways, key=lambda way: placed[way[0]][way[1]].strength)
            tie = Tie(a, b, share, placed[a][b].place, placed[a][b].text or None)
        found.setdefault(number, []).append(tie)
    own = (ties.towards(sweep.inside(cut)) / ties.degree).round(4).tolist()
    return {nodes[number]: Fit(own[number], tuple(each)) for number, each in found.items()}
