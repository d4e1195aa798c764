"""What a method must offer."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from random import Random

from crawlcomm.core.frontier import Frontier, Stop


class Agglomerator(ABC):
    """Chooses which nodes join. A subclass needs only `grow`."""

    @property
    def name(self) -> str:
        return type(self).__name__.lower()

    @abstractmethod
    def grow(self, frontier: Frontier, rng: Random) -> Iterator[float | Stop | None]:
        """Add or remove nodes, and yield after each step so that the stopping rule can look.

        Yield nothing, or the method's own score of C for the trace, or a `Stop` to end the search.
        Return when no node is left to add. Draw every random choice from `rng`.
        """

    def finish(self, frontier: Frontier) -> None:  # noqa: B027
        """A last pass over the chosen community. It may move nodes that are read, but not query."""
