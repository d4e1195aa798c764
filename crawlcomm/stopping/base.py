"""What a stopping rule must offer."""

from abc import ABC, abstractmethod

from crawlcomm.core.frontier import Frontier, Stop


class StoppingRule(ABC):
    """Watches a community grow. A subclass needs only `check`.

    Each search works on its own deep copy of the rule, so a rule may keep state.
    """

    @abstractmethod
    def check(self, frontier: Frontier) -> Stop | None:
        """Called once for each step of the trace. Return a `Stop` to end the search."""

    def conclude(self, frontier: Frontier, ending: Stop) -> Stop:
        """Called if growth ends before `check` stops it. May choose a better step than `ending`.

        After Ctrl-C only `frontier.trace` can be relied on.
        """
        return ending

    def cuts(self) -> list[int]:
        """The steps of the trace at which the rule saw a possible border."""
        return []


class Never(StoppingRule):
    """Grow until the graph, the budget or `max_size` ends it."""

    def check(self, frontier: Frontier) -> None:
        return None
