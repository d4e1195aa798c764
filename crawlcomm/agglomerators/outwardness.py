"""Bagrow's method: the least outward node joins."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.agglomerators.ties import TieHeap
from crawlcomm.core.frontier import Frontier


@dataclass(frozen=True, kw_only=True)
class Outwardness(Agglomerator):
    """Add the node of B with the least Ω = (k_out − k_in) / k, ties broken uniformly at random.

    From J. P. Bagrow, "Evaluating Local Community Methods in Networks" (2008). It needs the degree
    of every node of B.

    Args:
        ties_together: Add all nodes tied at the least Ω in one step.
        shed: Once growth has stopped, remove members with Ω > 0 until none is left but the starts.
            It cannot be done sooner, since nearly every early member has Ω > 0.

    >>> from crawlcomm import MemoryOracle, find
    >>> path = MemoryOracle([(1, 2), (2, 3), (3, 4)])
    >>> find(path, 1, method=Outwardness(ties_together=True), max_size=3).members
    [1, 2, 3]
    """

    ties_together: bool = False
    shed: bool = False

    def grow(self, frontier: Frontier, rng: Random) -> Iterator[None]:
        heap = TieHeap()
        revision = frontier.revision
        changed = list(frontier.boundary)
        while True:
            frontier.measure(changed)
            if revision != frontier.revision:
                heap = TieHeap()
                revision = frontier.revision
                changed = list(frontier.boundary)
                continue
            for node in changed:
                heap.put(node, frontier.outwardness(node))
            if not heap.groups:
                return
            tied = heap.least()
            chosen = rng.sample(tied, len(tied)) if self.ties_together else [rng.choice(tied)]
            if self.ties_together:
                frontier.read(chosen)
            changed = []
            for node in chosen:
                heap.remove(node)
                if node in frontier.boundary:
                    changed += frontier.add(node)
            if self.ties_together:
                changed = [node for node in changed if node in frontier.boundary]
            yield None

    def finish(self, frontier: Frontier) -> None:
        doubtful = deque(frontier.members if self.shed else ())
        while doubtful:
            node = doubtful.popleft()
            removable = node in frontier.members and node not in frontier.starts
            if removable and frontier.outwardness(node) > 0:
                frontier.remove(node)
                doubtful.extend(frontier.sources(node))
