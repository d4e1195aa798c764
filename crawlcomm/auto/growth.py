"""The default method: weigh each link, fetch lazily, and add the closest node."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import cast

import numpy as np

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.auto.explored import Flags, Floats
from crawlcomm.auto.weights import Weights
from crawlcomm.core.driver import Driver
from crawlcomm.core.frontier import Frontier, SizeReached
from crawlcomm.core.meter import BudgetSpent

BATCH = 8
"""The fewest nodes to ask about at once. It cannot follow `--concurrency`, or the answer would."""

EAGERNESS = 0.6
"""How far to trust the guess for an unread node against the known share of a read one."""

CORE = 40
"""Up to this size C is regrown after each batch, since its first choices were made nearly blind."""

FIRM = 0.45
"""The share of a node's weight that must tie it to C for the last pass to take it in."""

SPARE = 100
"""While a read node can join, reading stops at this many nodes more than twice the size of C."""

_TRIES = 2  # The best read node joins once this many batches in a row have not displaced it.
_DEGREE_POWER = 0.6  # At 1, leaves would always come first, and at 0, hubs.


@dataclass(frozen=True)
class Auto(Agglomerator):
    """Add the read node of B that is closest to C; read more only when an unread one may beat it.

    With `revise`, it may take steps back and ends with a last pass, which only its own stopping
    rule allows for. Without, it adds one node a step, so that any rule can watch it.
    """

    revise: bool = True

    def grow(self, frontier: Frontier, rng: Random) -> Iterator[None]:
        ranking = _Ranking(frontier, rng)
        leader, unbeaten = None, 0
        while True:
            best = ranking.best_read()
            leader, unbeaten = best, unbeaten + 1 if best is not None and best == leader else 0
            if unbeaten < _TRIES and (batch := ranking.worth_reading(best)):
                try:
                    frontier.read([ranking.graph.nodes[number] for number in batch])
                except BudgetSpent:
                    if self.revise:  # Use what has been paid for.
                        ranking.update()
                        with suppress(SizeReached):
                            ranking.fill(len(frontier.links))
                    raise
                ranking.update()
                if self.revise and len(frontier.trace) > 1 and len(frontier.members) <= CORE:
                    ranking.regrow()
            elif best is None:
                return
            else:
                ranking.add(best)
            yield None

    def finish(self, frontier: Frontier) -> None:
        """Take in read nodes that mostly link with C. Small ones close few triangles, so lag."""
        if self.revise:
            ranking = _Ranking(frontier, Random(0))
            shares = ranking.shares()
            for number in np.argsort(-shares, kind="stable")[: (shares >= FIRM).sum()]:
                frontier.add(ranking.graph.nodes[number])


class _Ranking:
    """How strongly each node of B is tied to C. Nodes go by their numbers in `graph`.

    For each node it keeps the pull of the links from C, the pull of the links with C in either
    direction, and the latter weighted by closeness.
    """

    def __init__(self, frontier: Frontier, rng: Random) -> None:
        self._frontier, self._rng = cast(Driver, frontier), rng
        self._weights = self._frontier.derived(Weights)
        self.graph = self._weights.graph
        self._luck: Floats = np.zeros(0)
        self._allowed = np.zeros(0, bool)
        self._revision = frontier.revision
        self._recount()

    def update(self) -> None:
        self._weights.update()
        self._recount()

    def add(self, number: int) -> None:
        self._frontier.add(self.graph.nodes[number])
        self._credit(self.graph.source == number, self.graph.target == number)
        self._open[number] = False

    def regrow(self) -> None:
        """Grow C again to its present size, knowing all that has been read."""
        size = len(self._frontier.members)
        self._frontier.restart()
        self._recount()
        self.fill(size)

    def fill(self, size: int) -> None:
        """Add read nodes up to a size, a step each. The search records the last of the steps."""
        while len(self._frontier.members) < size and (best := self.best_read()) is not None:
            self._frontier.commit()
            self.add(best)

    def shares(self) -> Floats:
        """For each read node of B, the share of its weight that ties it to C. For others, 0."""
        return self._tied / self._degree * (self._open & self.graph.is_read & (self._from_c > 0))

    def best_read(self) -> int | None:
        scores = self._close * self._scale * (self._open & (self._from_c > 0))
        return int(scores.argmax()) if scores.any() else None

    def worth_reading(self, rival: int | None) -> list[int]:
        """The most promising unread nodes, if the first of them may beat the best read node."""
        frontier, graph = self._frontier, self.graph
        support = self._from_c * self._luck * (self._open & ~graph.is_read)
        if not support.any():
            return []
        if rival is not None and not self._may_beat(support.max(), rival):
            return []
        count = min(np.count_nonzero(support), max(BATCH, len(frontier.members) // 8))
        return [int(number) for number in np.argsort(-support, kind="stable")[:count]]

    def _may_beat(self, support: float, rival: int) -> bool:
        """Whether an unread node with this much weight from C may be more firmly tied to it."""
        read, size = len(self._frontier.links), len(self._frontier.members)
        if size == len(self._frontier.starts) and read <= size + BATCH:
            return True  # One batch shows too few triangles to choose the first member by.
        # On a directed graph, half of an unread node's ties to C are still hidden.
        guess = min(1.0, support / self._typical_degree) * (2 if self.graph.directed else 1)
        share = self._tied[rival] / self._degree[rival]
        return bool(read <= SPARE + 2 * size and share < min(0.999, EAGERNESS * guess))

    def _recount(self) -> None:
        frontier, graph, weights = self._frontier, self.graph, self._weights
        if self._revision != frontier.revision:
            self._revision, self._allowed = frontier.revision, self._allowed[:0]
        allowed = [node not in frontier.barred for node in graph.nodes[len(self._allowed) :]]
        self._allowed = np.append(self._allowed, np.array(allowed, bool))
        draws = [1 + 1e-6 * self._rng.random() for _ in graph.nodes[len(self._luck) :]]
        self._luck = np.append(self._luck, draws)  # Too small to do anything but break ties.

        is_member = graph.flags(graph.members())
        self._open = self._allowed & ~is_member
        degree = weights.outgoing + (weights.incoming if graph.directed else weights.outgoing)
        self._degree = np.maximum(degree, 1e-9)
        self._scale = self._luck / self._degree**_DEGREE_POWER
        self._typical_degree = max(1.0, np.expm1(np.log1p(weights.outgoing[graph.is_read]).mean()))
        self._from_c, self._tied, self._close = np.zeros((3, len(graph.nodes)))
        self._credit(is_member[graph.source], is_member[graph.target])

    def _credit(self, leaving: Flags, arriving: Flags) -> None:
        """Count the links that leave new members, and those that arrive at them."""
        graph, weights = self.graph, self._weights
        out, back = np.flatnonzero(leaving), np.flatnonzero(arriving)
        np.add.at(self._from_c, graph.target[out], weights.pull[out])
        for links, others in (out, graph.target[out]), (back, graph.source[back]):
            np.add.at(self._tied, others, weights.pull[links])
            np.add.at(self._close, others, weights.pull[links] * weights.closeness[links])
