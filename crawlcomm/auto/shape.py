"""Tell a community from what greedy growth carves out of a graph that has none."""

import numpy as np

from crawlcomm.auto.explored import Flags
from crawlcomm.auto.profile import Profile

_TRIANGLES = 1.3  # Shared neighbours a link, which a piece of a sparse random graph seldom reaches.


class Shape:
    """Measures of C as it stood at one step.

    The thresholds were set between what growth reaches on random graphs and lattices, and what
    most known communities show. Growth goes on past a cut that fails them.
    """

    def __init__(self, profile: Profile, step: int, after: int = -1) -> None:
        """What joined up to step `after`, an inner border, is no evidence for this one."""
        weights, graph = profile.weights, profile.weights.graph
        inside = profile.joined <= step
        own = inside[graph.source]
        out = own & ~inside[graph.target]

        def mean_shared(links: Flags) -> float:
            pull = weights.pull[links]
            return float((graph.shared[links] * pull).sum() / max(1, pull.sum()))

        self._size = size = int(profile.size[step])
        leaving, volume = profile.leaving[step], profile.volume[step]
        self._conductance = float(leaving / volume) if volume else 1.0
        self._shared_inside = mean_shared(own & ~out & (profile.joined > after)[graph.source])
        self._shared_across = mean_shared(out & graph.is_read[graph.target])
        self._boundary = np.count_nonzero(graph.flags(graph.target[out]))
        per_outsider = max(1, weights.pull[out].sum() / max(1, self._boundary))
        self._contrast = weights.pull[own & ~out].sum() / size / per_outsider
        self._has_narrowed = leaving < 0.6 * profile.leaving[min(after + 1, step) : step + 1].max()
        self._has_ridge = profile.badness[step:].max() > 1.2 * profile.badness[step]

    def is_community(self) -> bool:
        return not self._is_patch() and not self._is_random()

    def is_promising(self) -> bool:
        """Whether C could be the first part of a large community, which is still wide open."""
        return not self._is_patch() and (self._shared_inside >= _TRIANGLES or not self._is_random())

    def is_clique_like(self) -> bool:
        """Whether two linked members share more neighbours than half the size of C."""
        return bool(self._shared_inside > self._size / 2)

    def _is_patch(self) -> bool:
        """A patch of a lattice has a thin rim that never narrows, and is the same on both sides."""
        same = self._shared_inside <= 1.25 * self._shared_across + 0.1
        thin = self._boundary < 8 * self._size ** (2 / 3)  # A cube's surface, with a margin.
        return bool(same and thin and not self._has_narrowed and not self._has_ridge)

    def _is_random(self) -> bool:
        """A piece of a random graph is open, nearly a tree, and hardly denser than its rim."""
        has_triangles = self._shared_inside >= (_TRIANGLES if self._conductance < 0.55 else 3)
        stands_out = self._contrast >= 3.5 and self._conductance < 0.5
        return not (self._conductance < 0.15 or has_triangles or stands_out)
