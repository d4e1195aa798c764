"""The frontier as a search and the default method hold it. It is internal."""

from collections.abc import Iterable, Mapping

from crawlcomm.core.crawl import Placement
from crawlcomm.core.frontier import Frontier, Step
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node


class Driver(Frontier):
    """A frontier that also records steps and takes them back."""

    def __init__(
        self,
        meter: Meter,
        starts: Iterable[Node],
        max_size: int | None = None,
        barred: Iterable[Node] = (),
    ) -> None:
        super().__init__(meter, starts, max_size, barred)
        self.commit()

    @property
    def queries(self) -> int:
        return self._meter.queries

    @property
    def budget(self) -> int | None:
        return self._meter.budget

    @property
    def one_way(self) -> Node | None:
        """A node with a link that is not returned, though the oracle says it is undirected."""
        return self._one_way

    def is_listing(self, node: Node) -> bool:
        return node in self._meter.listings

    def placements(self, node: Node) -> Mapping[Node, Placement] | None:
        """Where a read page's links sit, under the names that `links` has for them."""
        placed = self._meter.placements.get(node)
        aliases = self._meter.aliases
        if placed is None or placed.keys().isdisjoint(aliases):
            return placed
        by_strength = sorted(placed.items(), key=lambda item: item[1].strength)
        return {aliases.get(other, other): placement for other, placement in by_strength}

    def admit(self, node: Node) -> None:
        """Put a node that the meter has read in C, whether or not C links to it."""
        self._load(node)
        self._join(node)
        self._added.append(node)

    def commit(self, score: float | None = None) -> bool:
        """Record the moves since the last step as a new one, if there were any."""
        if not self._added and not self._removed:
            if score is not None:
                self.trace[-1] = self.trace[-1]._replace(score=score)
            return False
        moves = tuple(self._added), tuple(self._removed)
        size = len(self.members)
        queries = self._meter.queries
        self.trace.append(
            Step(*moves, size, self.m_in, self.m_out, self.conductance, queries, score)
        )
        self._added = []
        self._removed = []
        return True

    def rewind(self, step: int) -> None:
        """Put C back as it stood at a step. The trace keeps the later steps."""
        for later in reversed(self.trace[step + 1 :]):
            for node in later.added:
                self._leave(node)
            for node in later.removed:
                self._join(node)


class Replay(Driver):
    """The trace of nodes that were read earlier. A step shows the queries made up to its node."""

    def __init__(self, meter: Meter, starts: list[Node]) -> None:
        super().__init__(meter, starts)
        self._show_queries(max(meter.read_at[start] for start in starts))

    def join(self, node: Node) -> None:
        """Put a node in C, as a step of its own."""
        before = self.trace[-1].queries
        self.admit(node)
        self.commit()
        self._show_queries(max(before, self._meter.read_at[node]))

    def _show_queries(self, queries: int) -> None:
        self.trace[-1] = self.trace[-1]._replace(queries=queries)
