"""How good a cut each step of the trace is, judged with all that is known by now."""

from typing import cast

import numpy as np

from crawlcomm.auto.explored import Flags, Floats, Numbers
from crawlcomm.auto.weights import Weights
from crawlcomm.core.driver import Driver
from crawlcomm.core.frontier import Frontier

DOUBT = 12.0
"""Imagined links out of a small cut, so that a few nodes cannot look closed by luck."""

THRIFT = 0.05
"""Conductance tends to fall as any set grows, so a cut is charged its size to this power."""

_DIP = 1.1


class Profile:
    """Arrays with one entry for each step. Every step after the first must have added one node.

    Attributes:
        volume: The weight of the members' links.
        leaving: The weight of those that leave C.
        badness: What a border minimises: the one over the other, with `DOUBT` and `THRIFT`.
        joined: For each node, not each step: the step at which it joined, or one past the last.
    """

    def __init__(self, frontier: Frontier) -> None:
        self.weights = cast(Driver, frontier).derived(Weights)
        graph, steps, starts = self.weights.graph, len(frontier.trace), len(frontier.starts)
        self.joined: Numbers = np.full(len(graph.nodes), steps)
        self.joined[graph.members()] = np.maximum(0, np.arange(1 - starts, steps))
        since = self.joined[graph.source]
        inside_since = np.maximum(since, self.joined[graph.target])

        def running_total(when: Numbers, amounts: Floats | Flags) -> Floats:
            return np.bincount(when, amounts, steps + 1)[:steps].cumsum(dtype=float)

        self.size = np.arange(starts, starts + steps)
        self.volume = running_total(since, self.weights.bond)
        self.leaving = np.maximum(0, self.volume - running_total(inside_since, self.weights.bond))
        links = running_total(inside_since, graph.returned)
        is_clique = (links >= 0.8 * self.size * (self.size - 1)) & (self.size >= 3)
        # Doubt fades with size, and a near-clique that few links leave is beyond it.
        is_sure = is_clique & (self.leaving < 0.2 * self.volume)
        doubt = np.where(is_sure, 1e-9, DOUBT / (1 + self.size / 16))
        self.badness = (self.leaving + doubt) / (self.volume + doubt) * self.size**THRIFT

    def best(self) -> int:
        """The least bad step that does not leave out its own centre. The starts alone are none."""
        first = min(1, len(self.badness) - 1)
        while True:
            best = first + int(self.badness[first:].argmin())
            first = self._centre(best)
            if first == best:
                return best

    def dips(self, after: int = 0) -> list[int]:
        """The lowest step of each valley a tenth deep. The last may still lack its far side."""
        dips: list[int] = []
        badness = self.badness.tolist()
        ridge, in_valley = badness[after], False
        for step in range(after + 1, len(badness)):
            value = badness[step]
            if not in_valley:
                ridge = max(ridge, value)
                if in_valley := value * _DIP <= ridge:
                    dips.append(step)
            elif value <= badness[dips[-1]]:
                dips[-1] = step
            elif value >= _DIP * badness[dips[-1]]:
                ridge, in_valley = value, False
        return dips

    def plain_conductance(self, step: int) -> float:
        """Conductance with menus discounted, but with unreturned links counted in full."""
        graph, inside = self.weights.graph, self.joined <= step
        own = self.weights.plain * inside[graph.source]
        return float(own[~inside[graph.target]].sum() / max(1e-9, own.sum()))

    def has_hub(self) -> bool:
        """Whether most read nodes link to one node, as in a small site but not a random graph."""
        graph = self.weights.graph
        return bool(graph.total(graph.target).max() > graph.is_read.sum() / 2)

    def starts_at_a_directory(self) -> bool:
        return bool(self.weights.modesty[self.joined == 0].min() < 1)

    def _centre(self, step: int) -> int:
        """When a later node joined that links to more of this C than any member does, or `step`.

        A few pages of a section look closed until its index page brings in links to all the rest.
        """
        graph, inside = self.weights.graph, self.joined <= step
        links_to_c = graph.total(graph.source, inside[graph.target])
        later = ~inside & (self.joined < len(self.badness)) & (self.weights.modesty == 1)
        rival = (links_to_c * later).argmax()
        is_centre = later[rival] and links_to_c[rival] > links_to_c[inside].max() + 1
        return int(self.joined[rival]) if is_centre else step
