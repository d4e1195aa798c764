"""The explored part of a graph as arrays, so that all its links can be weighed afresh cheaply."""

import numpy as np
from numpy.typing import NDArray

from crawlcomm.core.frontier import Frontier
from crawlcomm.core.meter import Links
from crawlcomm.core.oracle import Node

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Numbers = NDArray[np.intp]


class Explored:
    """Numbers the nodes in order of discovery, and lists the links of those that have been read.

    Attributes:
        source, target: The ends of each link. An undirected edge is listed once from each read end.
        returned: Whether the target is known to link back.
        shared: The weight of the neighbours that the two ends share, or NaN until both are read.
    """

    def __init__(self, frontier: Frontier) -> None:
        self.directed = frontier.directed
        self.nodes: list[Node] = []
        self.number: dict[Node, int] = {}
        self.is_read: Flags = np.zeros(0, bool)
        self.source: Numbers = np.zeros(0, np.intp)
        self.target: Numbers = np.zeros(0, np.intp)
        self.returned: Flags = np.zeros(0, bool)
        self.shared: Floats = np.zeros(0)
        self._frontier = frontier
        self._listed: dict[Node, Links] = {}

    def catch_up(self) -> list[int]:
        """List the nodes read since the last call, or whose links an alias changed. Gives them."""
        fresh = {n: to for n, to in self._frontier.links.items() if self._listed.get(n) is not to}
        stale = [self.number[node] for node in fresh if node in self._listed]
        self._listed |= fresh
        for node, links in fresh.items():
            for other in (node, *links):
                if other not in self.number:
                    self.number[other] = len(self.nodes)
                    self.nodes.append(other)
        numbers = [self.number[node] for node in fresh]
        self.is_read = np.append(self.is_read, np.zeros(len(self.nodes) - len(self.is_read), bool))
        self.is_read[numbers] = True

        kept = ~np.isin(self.source, stale) if stale else slice(None)
        sources = np.repeat(np.array(numbers, np.intp), [len(links) for links in fresh.values()])
        targets = np.array([self.number[n] for links in fresh.values() for n in links], np.intp)
        self.source = np.append(self.source[kept], sources)
        self.target = np.append(self.target[kept], targets)
        self.returned = np.append(self.returned[kept], np.full(len(sources), not self.directed))
        self.shared = np.append(self.shared[kept], np.full(len(sources), np.nan))
        if self.directed:
            near = self._joining_read_nodes(numbers)
            source, target, count = self.source[near], self.target[near], len(self.nodes)
            self.returned[near] = np.isin(target * count + source, source * count + target)
        return numbers

    def count_shared(self, fresh: list[int], weight: Floats) -> None:
        """Fill in `shared` at the fresh nodes. A shared neighbour counts as its weaker link."""
        near = self._joining_read_nodes(fresh)
        own = np.flatnonzero(self.flags(fresh)[self.source])
        rivals = np.flatnonzero(self.flags(self.target[own])[self.target])
        sources, targets, weights = self.source[rivals], self.target[rivals], weight[rivals]
        for node in fresh:
            links = own[self.source[own] == node]
            towards = self.total(self.target[links], weight[links])
            with_each = self.total(sources, np.minimum(weights, towards[targets]))
            at = near[(self.source[near] == node) | (self.target[near] == node)]
            self.shared[at] = with_each[self.source[at] + self.target[at] - node]

    def total(self, ends: Numbers, amounts: Floats | Flags | None = None) -> Floats:
        """For each node, the sum of the amounts at which `ends` names it."""
        return np.bincount(ends, amounts, len(self.nodes)).astype(float, copy=False)

    def flags(self, numbers: Numbers | list[int]) -> Flags:
        """For each node, whether `numbers` names it."""
        flags = np.zeros(len(self.nodes), bool)
        flags[numbers] = True
        return flags

    def members(self) -> list[int]:
        return [self.number[node] for node in self._frontier.members]

    def _joining_read_nodes(self, fresh: list[int]) -> Numbers:
        is_fresh = self.flags(fresh)
        touches = is_fresh[self.source] | is_fresh[self.target]
        return np.flatnonzero(touches & self.is_read[self.target])
