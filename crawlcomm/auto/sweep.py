"""Step 3, test: how good each cut along the joining order is, and whether chance explains it."""

import numpy as np

from crawlcomm.auto import placed
from crawlcomm.auto.arrays import Flags, Floats, Numbers, median, totals
from crawlcomm.auto.pool import steady_pool
from crawlcomm.auto.ranking import joining_order
from crawlcomm.auto.ties import Ties

DOUBT = 16  # Imagined links out of every cut, so that a few sparse nodes cannot look closed.
THRIFT = 1 / 6  # Conductance tends to fall as any set grows, so a cut pays its size to this power.
GAP = 1.0  # What a cut gains where the next nodes are far less tied to it than its members are.
LOOK_AHEAD = 6  # Those next nodes. It takes more than these to confirm a cut.
NARROWING = 2  # A rim has narrowed once the weight that leaves C was so many times greater.
CAUTION = 15  # The scale of the evidence that confirms a cut.
AGREEMENT = 0.9  # How much of a community comes back when it is regrown from other members.
BLIND = 4  # One-way links hide who would join, so they take up to this many times the evidence.


class Sweep:
    """Arrays with an entry for each prefix of `order`: entry i is the cut after i + 1 nodes."""

    def __init__(self, ties: Ties, order: Numbers, settled: int = 1) -> None:
        self.ties = ties
        self.order = order
        count = len(order)
        graph = ties.graph
        degree = ties.degree[order]
        cuts = np.arange(count)
        self.members: Numbers = ((order < graph.starts) | ~graph.listing[order]).cumsum()
        position = np.full(graph.read, count)
        position[order] = cuts
        later = np.maximum(position[ties.one], position[ties.other])
        inside = totals(later, ties.tie, count)[:count]
        plain = totals(later, ties.plain[ties.link], count)[:count]
        paging = totals(later, ties.tie * placed.continues(graph)[ties.link], count)[:count]
        leaving = np.maximum(0, (degree - inside).cumsum())
        volume = np.maximum(1e-12, (degree - paging).cumsum())
        self.conductance: Floats = leaving / volume

        doubt = DOUBT * ties.plain_degree.sum() / ties.links.sum()
        self._doubted = np.minimum(0.99, (leaving + doubt) / (volume + doubt))
        # Each node's share of weight in C as it joins. A weightless one, as a menu's are, has none.
        self._share = inside / 2 / (degree + (typical := median(ties.degree)) / 100)
        shares = np.concatenate((self._share, np.ones(LOOK_AHEAD)))
        short = 1 - shares[cuts + np.arange(LOOK_AHEAD + 1)[:, None]] / (1 - self._doubted)
        gap = (np.maximum(0, short[1:]).sum(0) - np.maximum(0, short[0])) / LOOK_AHEAD
        in_sight = ties.degree.sum() + (len(graph.nodes) - graph.read + 1) * typical / 2
        # Lower is better. It sets conductance against that of a random graph of the size in sight.
        relative = self._doubted / (1 - volume / in_sight)
        self.score: Floats = relative * (cuts + 1) ** THRIFT * np.exp(-GAP * gap)

        # Any piece of a large group is a little denser than the graph as a whole, and it is leaky.
        is_dense = significance(ties, order, plain.cumsum()) * (1 - self.conductance**2) >= 1
        widest = np.maximum.accumulate(leaving * (cuts >= settled - 1))  # Past a settled community.
        self.narrowing: Floats = widest / (leaving + 1e-9)
        self.has_narrowed: Flags = self.narrowing > NARROWING
        ahead = np.minimum(cuts + np.maximum(LOOK_AHEAD, cuts // 4), count - 1)
        kept_ahead = 1 - (leaving[ahead] - leaving) / (volume[ahead] - volume + 1e-30)
        loosens = kept_ahead < 0.9 * (1 - self.conductance)  # In a lattice, it never does.
        self.is_border: Flags = is_dense & (ahead > cuts) & (self.has_narrowed | loosens)
        self._agreements: dict[int, float] = {}

    def inside(self, cut: int) -> Flags:
        """For each read node, whether it is within a cut."""
        return np.bincount(self.order[: cut + 1], minlength=self.ties.graph.read) > 0

    def best_of(self, cuts: Flags) -> int:
        """The one with the lowest score, or 0 if there is none."""
        return int(np.where(cuts, self.score, np.inf).argmin())

    def nearest(self, size: int) -> int:
        """The cut with so many members, as far as the starts and the nodes that are read allow."""
        return max(int(self.members[:-1].searchsorted(size)), self.ties.graph.starts - 1)

    def valleys(self) -> Flags:
        """For each cut, whether it is a border with no better cut within a fifth of its size."""
        score = self.score
        found = self.is_border.copy()
        found[1:-1] &= (score[1:-1] <= score[:-2]) & (score[1:-1] <= score[2:])
        for cut in found.nonzero()[0].tolist():
            found[cut] = score[cut] <= score[cut * 5 // 6 : cut * 6 // 5 + 1].min()
        return found

    def is_confirmed(self, cut: int) -> bool:
        """Whether enough outsiders were read to trust that a cut has taken in all that it will."""
        # Each counts as far as its share in C falls short of a member's, and more with many links.
        outsiders = self._share[cut + 1 :]
        leak = self._doubted[cut]
        evidence = (np.maximum(0, 1 - outsiders / (1 - leak)) ** 2).sum()
        evidence *= np.log1p(self.ties.links[self.order[: cut + 1]].sum() / (cut + 1))
        needed = CAUTION * np.sqrt(leak * (cut + 1)) * min(BLIND, self.ties.reciprocity**-3)
        if not self.is_border[cut] or len(outsiders) <= LOOK_AHEAD or evidence < needed:
            return False
        is_real = self.has_narrowed[cut] or steady_pool(self.ties.graph)  # As no lattice's cut is.
        return bool(is_real) or self.agreement(cut) >= AGREEMENT

    def agreement(self, cut: int) -> float:
        """The mean share of a cut that comes back on regrowing it from two other members."""
        if cut not in self._agreements:
            seeds = self.order[[cut // 2, cut]]
            inside = self.inside(cut)
            back = sum(inside[joining_order(self.ties, s, cut + 1)].sum() for s in seeds[:, None])
            self._agreements[cut] = float(back / 2 / (cut + 1))
        return self._agreements[cut]


def significance(ties: Ties, order: Numbers, inside: Floats) -> Floats:
    """For each prefix, its log-likelihood ratio against the configuration model of the nodes in
    sight, over the log of the number of sets of its size. Above 1, chance would give no such set.
    The weight `inside` is without overlap, which would flatter any set that was grown by overlap.
    """
    graph = ties.graph
    volume = ties.plain_degree[order].cumsum()
    nodes = len(ties.graph.nodes)
    whole = ties.plain_degree.sum() + (nodes - graph.read) * median(ties.plain_degree)
    size = np.arange(1, len(order) + 1)
    leaving = volume - inside
    rest = whole - volume
    observed = np.maximum(1e-30, [inside, 2 * leaving, rest - leaving])
    expected = np.maximum(1e-30, np.array([volume**2, 2 * volume * rest, rest**2]) / whole)
    ratio = (observed * np.log(observed / expected)).sum(0) / 2
    ratio *= (observed[0] > expected[0]) * ties.links[order].cumsum() / volume
    sets = size * np.log(nodes / size) - (nodes - size) * np.log(1 - size / (nodes + 1e-6))
    sets *= np.maximum(0.5, 1 - graph.starts / size)  # The starts are given.
    return np.asarray(ratio / np.maximum(sets, 1))
