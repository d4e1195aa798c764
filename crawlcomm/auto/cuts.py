"""Part of step 3, test: which cuts could be the answer, and a second look at the best of them.

The joining order is greedy, and its first choices rest on very few links. So once a border is in
sight, they are checked against it: a node that joined early may turn out not to belong, and the
whole growth may have strayed into the group next door.
"""

import numpy as np

from crawlcomm.auto.arrays import Flags, Floats, Numbers
from crawlcomm.auto.ranking import joining_order
from crawlcomm.auto.sweep import LOOK_AHEAD, Sweep
from crawlcomm.auto.ties import Ties
from crawlcomm.auto.twins import Twins

SMALL_GRAPH = 100  # Above this size, all that can be reached is the graph, and not a community.
CLOSED = 0.025  # The conductance of a set that next to no weight leaves.
_CLOSED_GROWTH = 1.7  # A closed set may take in stragglers, but not a second set of its size.
_WIDER = 1.2  # A wider border has at least so many times the members of the last.

SIZE_RANGE = 2  # An answer may be so many times larger or smaller than the `size` asked for.
_SIZE_OVER_CLOSED = 1.4  # Up to so many times that size, closed sets are joined all the same.

# Both are shares of weight inside a cut, over the share of its members as a whole.
STRAY_NODE = 0.3  # A node with less joined by an accident of the order.
STRAY_GROWTH = 0.5  # If the starts have less, growth may have left their own group.


class Cuts:
    """Sweeps what has been read, and tells which of the cuts could be the answer.

    Args:
        ties: What has been read.
        passed: The nodes of the border that the answer must be wider than, if there is one.
        size: The size that the user asked for, or 0. `max_size` is their limit, or 0.
        unreadable: For each read node, its weight to nodes that could not be read.

    Attributes:
        sweep: The sweep of the joining order, as corrected.
        is_candidate: For each of its cuts, whether it could be the answer.
        best: The best of those, or 0.
    """

    def __init__(
        self, ties: Ties, passed: Numbers | None, size: int, max_size: int, unreadable: Floats
    ) -> None:
        self._ties = ties
        self._is_wider = passed is not None
        self._core = np.arange(ties.graph.starts) if passed is None else passed
        self._size = size
        self._max_size = max_size
        self._unreadable = unreadable
        self.twins = Twins(ties.graph)

        sweep = self._without_strays(self._sweep(joining_order(ties, self._core)))
        if not self._is_wider:
            sweep = self._around_the_starts(sweep)
        self.sweep = sweep
        self.is_candidate = self._candidates(sweep)
        self.best = sweep.best_of(self.is_candidate)

    def _sweep(self, order: Numbers) -> Sweep:
        order = self.twins.together(order, fixed=len(self._core))
        sweep = Sweep(self._ties, order, len(self._core) if self._is_wider else 1)
        if self._size:  # Of two borders that are about as good, the one nearer to the size wins.
            times_off = np.exp(abs(np.log(sweep.members / self._size)))
            sweep.score *= np.sqrt(times_off)
        return sweep

    def _without_strays(self, sweep: Sweep) -> Sweep:
        """Move the nodes that the best border holds only loosely to just beyond it."""
        cut = self._best(sweep)
        if not cut or not sweep.is_border[cut]:
            return sweep
        within, beyond = np.split(sweep.order, [cut + 1])
        share = self._ties.towards(sweep.inside(cut))[within] / self._ties.degree[within]
        is_stray = share < STRAY_NODE * (1 - sweep.conductance[cut])
        is_stray[: len(self._core)] = False
        if not is_stray.any():
            return sweep
        return self._sweep(np.concatenate((within[~is_stray], within[is_stray], beyond)))

    def _around_the_starts(self, sweep: Sweep) -> Sweep:
        """If the best border holds the starts only loosely, grow again with its nodes left to last.

        The new order is kept if its best cut holds the starts more firmly.
        """
        cut = self._best(sweep)
        if not cut or not sweep.is_border[cut]:
            return sweep
        firmness = self._firmness_of_starts(sweep, cut)
        if firmness >= STRAY_GROWTH:
            return sweep
        next_door = sweep.order[len(self._core) : cut + 1]
        other = self._without_strays(self._sweep(joining_order(self._ties, self._core, next_door)))
        other_cut = self._best(other)
        if other_cut and self._firmness_of_starts(other, other_cut) > firmness:
            return other
        return sweep

    def _firmness_of_starts(self, sweep: Sweep, cut: int) -> float:
        """The share of the starts' weight that stays inside a cut, over that of all its nodes."""
        kept = 1 - sweep.conductance[cut]
        if kept <= 0:
            return 0
        inside = self._ties.towards(sweep.inside(cut))[self._core].sum()
        return float(inside / self._ties.degree[self._core].sum() / kept)

    def _best(self, sweep: Sweep) -> int:
        return sweep.best_of(self._candidates(sweep))

    def _candidates(self, sweep: Sweep) -> Flags:
        """For each cut, whether it could be the answer."""
        graph = self._ties.graph
        members = sweep.members
        is_candidate = (members > graph.starts) & ~self.twins.are_split(sweep.order)
        if self._size:
            least = self._size / SIZE_RANGE
            most = min(SIZE_RANGE * self._size, self._max_size or np.inf)
            is_candidate &= sweep.is_border & (least <= members) & (members <= most)
        if self._is_wider:
            is_candidate &= members > _WIDER * members[len(self._core) - 1]
            is_candidate[:-1] &= sweep.valleys()[:-1]
        if graph.is_all_read and graph.read > SMALL_GRAPH:
            is_candidate[-1 - LOOK_AHEAD :] = False
        return is_candidate & (members < self._size_past_a_closed_set(sweep, is_candidate))

    def _size_past_a_closed_set(self, sweep: Sweep, is_candidate: Flags) -> float:
        """The size at which a cut would join the first closed set to a second one.

        Conductance halves whenever two closed sets are joined, and that makes no better answer.
        """
        order = sweep.order
        unknown = self._unreadable[order].cumsum() / self._ties.degree[order].cumsum()
        is_closed = is_candidate & sweep.is_border & (sweep.conductance - unknown < CLOSED)
        closed = is_closed[:-LOOK_AHEAD].nonzero()[0]
        if not len(closed):
            return np.inf
        return float(max(_CLOSED_GROWTH * sweep.members[closed[0]], _SIZE_OVER_CLOSED * self._size))
