"""The frontier as a search and the default method hold it. It is internal."""

from collections.abc import Callable, Iterable, Set
from typing import TypeVar, cast

from crawlcomm.core.frontier import Frontier, Step
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node

Derived = TypeVar("Derived")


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
        self._shared: dict[object, object] = {}
        self.commit()

    @property
    def barred(self) -> Set[Node]:
        """The nodes that may never join."""
        return self._barred

    @property
    def one_way(self) -> Node | None:
        """A node with a link that is not returned, though the oracle says it is undirected."""
        return self._one_way

    def commit(self, score: float | None = None) -> bool:
        """Record the moves since the last step as a new one, if there were any."""
        if not self._added and not self._removed:
            if score is not None:
                self.trace[-1] = self.trace[-1]._replace(score=score)
            return False
        moves = tuple(self._added), tuple(self._removed)
        size, queries = len(self.members), self._meter.queries
        self.trace.append(
            Step(*moves, size, self.m_in, self.m_out, self.conductance, queries, score)
        )
        self._added, self._removed = [], []
        return True

    def rewind(self, step: int) -> None:
        """Put C back as it stood at a step. The trace keeps the later steps."""
        for later in reversed(self.trace[step + 1 :]):
            for node in later.added:
                self._leave(node)
            for node in later.removed:
                self._join(node)

    def restart(self) -> None:
        """Go back to the starts alone, and forget the steps since. What was read stays read."""
        self.rewind(0)
        del self.trace[1:]

    def derived(self, kind: Callable[[Frontier], Derived]) -> Derived:
        """The one `kind(self)` that a method and its rule share."""
        if kind not in self._shared:
            self._shared[kind] = kind(self)
        return cast(Derived, self._shared[kind])
