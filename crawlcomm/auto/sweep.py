"""Every cut along the joining order: how good it is, and whether chance would explain it."""

import numpy as np

from crawlcomm.auto.explored import Flags, Floats, Numbers, totals
from crawlcomm.auto.ties import Ties

DOUBT = 0.6
"""Imagined links out of a cut, in typical degrees, so that a few nodes cannot look closed."""

THRIFT = 0.21
"""Conductance tends to fall as any set grows, so a cut is charged its size to this power."""

GAP = 1.1
"""How much a cut gains where the next nodes are far less tied to it than its members are."""

CAUTION = 65.0
"""The evidence that confirms a cut of 30 nodes at conductance 0.3. See `Sweep.is_confirmed`."""

CAUTION_POWER = 0.66
BLIND = 2.2
LOOK_AHEAD = 6
"""The nearest outsiders that a cut's gap is measured on, and the fewest that can confirm it."""

UNREAD, UNSEEN = 0.3, 6.0
SIGNIFICANT = 1.25
TURN, NARROW = 0.9, 1.5
_VALLEY = 1.1


class Sweep:
    """Arrays with an entry for each prefix of `order`: entry i is the cut after i + 1 nodes.

    Attributes:
        conductance: The share of the weight of the prefix that leaves it.
        score: Lower is better. Conductance against what it would be in a random graph of the size
            in sight, with `DOUBT`, `THRIFT` and `GAP`.
    """

    def __init__(self, ties: Ties, order: Numbers) -> None:
        self.ties, self.order, count = ties, order, len(order)
        is_start = order < ties.graph.starts
        self.members: Numbers = (is_start | ~ties.graph.listing[order]).cumsum()
        graph, degree = ties.graph, ties.degree[order]
        position = np.full(graph.read, count)
        position[order] = np.arange(count)
        later = np.maximum(position[ties.one], position[ties.other])
        inside = totals(later, ties.tie, count + 1)[:count]
        self._volume = volume = degree.cumsum()
        self._leaving = leaving = np.maximum(0, volume - inside.cumsum())
        self.conductance: Floats = leaving / volume
        self._share = np.clip(inside / 2 / degree, 1e-3, 1)  # Of each node, as it joins.

        typical = float(np.median(ties.degree))
        unread = len(graph.nodes) - graph.read
        whole = ties.degree.sum() + (UNREAD * unread + UNSEEN) * typical
        self._doubted = (leaving + DOUBT * typical) / (volume + DOUBT * typical)
        self._relative = self._doubted / (1 - volume / whole)
        self._kept = np.clip(1 - (leaving + typical) / volume, 0.01, 0.95)
        gap = np.zeros(count)
        for lag in range(1, min(count, LOOK_AHEAD + 1)):
            gap[:-lag] += 1 - np.minimum(1, self._share[lag:] / self._kept[:-lag])
        size = np.arange(1, count + 1)
        self.score: Floats = self._relative * size**THRIFT * np.exp(-GAP * gap / LOOK_AHEAD)
        self.is_dense: Flags = self._significance() >= SIGNIFICANT
        self.is_border: Flags = self.is_dense & self._turns()

    def inside(self, cut: int) -> Flags:
        """For each read node, whether it is within a cut."""
        inside = np.zeros(self.ties.graph.read, bool)
        inside[self.order[: cut + 1]] = True
        return inside

    def valleys(self) -> list[int]:
        """The lowest cut of each dip in the score. The last may still lack its far side."""
        found: list[int] = []
        scores = self.score.tolist()
        ridge, in_valley = scores[0], False
        for cut, score in enumerate(scores):
            if not in_valley:
                ridge = max(ridge, score)
                if in_valley := score * _VALLEY <= ridge:
                    found.append(cut)
            elif score <= scores[found[-1]]:
                found[-1] = cut
            elif score >= _VALLEY * scores[found[-1]]:
                ridge, in_valley = score, False
        return found

    def is_confirmed(self, cut: int) -> bool:
        """Whether the nodes read past a cut give enough evidence that it has taken in all it will.

        Each gives the log-likelihood ratio of its share of links to C against a member's share,
        damped so that no one node decides. More is needed where the cut is large or leaky, and
        where few links are returned, since those hide the nodes that would join.
        """
        if len(self.order) - 1 - cut < LOOK_AHEAD:
            return False
        count, kept = self.ties.count[self.order], self._kept[cut]
        links = np.minimum(count[cut + 1 :], count[: cut + 1].mean())
        ratios = links * _divergence(np.minimum(self._share[cut + 1 :], kept), kept)
        needed = CAUTION * (self._relative[cut] / 0.3 * (cut + 1) / 30) ** CAUTION_POWER
        return bool(np.log1p(ratios).sum() >= needed / self.ties.reciprocity**BLIND)

    def _turns(self) -> Flags:
        """Whether growth changes at each cut: it has narrowed, or the next nodes join less firmly.

        In a lattice neither happens, and conductance just goes on falling.
        """
        leaving, volume, cuts = self._leaving, self._volume, np.arange(len(self.order))
        ahead = np.minimum(cuts + np.maximum(LOOK_AHEAD, cuts // 4), cuts[-1])
        kept_ahead = 1 - (leaving[ahead] - leaving) / (volume[ahead] - volume + 1e-30)
        has_narrowed = np.maximum.accumulate(leaving) > NARROW * leaving
        turns: Flags = (ahead > cuts) & (has_narrowed | (kept_ahead < TURN * (1 - self.conductance)))
        return turns

    def _significance(self) -> Floats:
        """Each cut's log-likelihood ratio against a random graph with the same degrees, over the
        log of the number of sets of its size. Above 1, chance is unlikely to give any such set.

        Only the share of links that stay inside counts: overlap flatters a wide open cut.
        """
        graph, volume, leaving = self.ties.graph, self._volume, self._leaving
        size = np.arange(1, len(volume) + 1)
        hits = graph.total(graph.target)[graph.read :]
        once, twice = int((hits == 1).sum()), int((hits == 2).sum())
        nodes = len(graph.nodes) + once * (once - 1) / (2 * twice + 2) + 1e-6  # Chao's estimate.
        whole = self.ties.degree.sum() + (nodes - graph.read) * volume / size
        share = volume / whole
        observed = np.array([volume - leaving, 2 * leaving, whole - volume - leaving]).clip(1e-30)
        expected = whole * np.array([share**2, 2 * share * (1 - share), (1 - share) ** 2])
        ratio = (observed * np.log(observed / expected.clip(1e-30))).sum(0) / 2
        ratio *= (observed[0] > expected[0]) * self.ties.links[self.order].cumsum() / volume
        sets = size * np.log(nodes / size) + (nodes - size) * np.log(nodes / (nodes - size))
        sets *= np.maximum(0.5, 1 - graph.starts / size)  # The starts are given.
        significance: Floats = ratio / np.maximum(sets, 1) * (1 - self.conductance)
        return significance


def _divergence(share: Floats, expected: float) -> Floats:
    """Kullback and Leibler's, between two coins."""
    ratio: Floats = share * np.log(share / expected)
    return ratio + (1 - share) * np.log((1 - share) / (1 - expected))
