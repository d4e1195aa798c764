"""Step 3, test: how good each cut of the joining order is, and whether it is a border."""

import numpy as np

from crawlcomm.auto import placed
from crawlcomm.auto.arrays import EPSILON, Flags, Floats, Numbers, median, totals
from crawlcomm.auto.pool import steady_pool
from crawlcomm.auto.ranking import regrow
from crawlcomm.auto.significance import significance
from crawlcomm.auto.ties import Ties

# The score of a cut.
PSEUDO_LINKS = 16  # Imagined links out of every cut, so that a few sparse nodes cannot look closed.
# Conductance falls as any set grows, so it is multiplied by size to this power.
SIZE_PENALTY = 1 / 6
GAP = 1.0  # What a cut gains where the next nodes are far less tied to it than its members are.
LOOK_AHEAD = 6  # How many next nodes that goes by. It takes more than these to confirm a cut.
_MOST_CONDUCTANCE = 0.99  # The share that stays inside is divided by, so it must not be 0.
_WEIGHTLESS = 0.01  # A node with less than this share of a typical degree is tied to nothing.

# Whether a cut is a border.
NARROWING = 2  # A cut has narrowed if so many times its weight left some smaller cut.
_LOOSER = 0.9  # The next nodes are looser if they keep less than this of the members' share inside.
_NEXT_NODES = 1 / 4  # How many next nodes that goes by, for each node of the cut.
_LEAST_LEAVING = 1e-9  # So that the narrowing of a cut that nothing leaves is finite.
_LEAST_VOLUME = 1e-30  # The last cut has no next nodes, and so they have no volume.

# Whether a border is confirmed.
EVIDENCE = 15  # The scale of the evidence that confirms a border.
ONE_WAY_EVIDENCE = 4  # One-way links hide who would join, so they need up to this many times that.
_RECIPROCITY_POWER = 3  # How quickly that need rises as fewer links are returned.
AGREEMENT = 0.9  # How much of a community comes back when it is regrown from other members.


class Sweep:
    """The sweep cuts of a joining order. Cut i holds the first i + 1 nodes of `order`.

    The first `core` nodes are known to belong together, as those of a tighter border are.
    Each array has an entry for each cut.

    Attributes:
        members: How many of its nodes are members, which listings are not.
        conductance: The share of its weight that leaves it.
        score: Its conductance, adjusted so that cuts of any size can be compared. Lower is better.
        narrowing: The most weight that left any smaller cut, over the weight that leaves this one.
        has_narrowed: Whether that is high enough to mark the end of a group.
        is_border: Whether it is denser than chance explains, and growth changes there.
    """

    def __init__(self, ties: Ties, order: Numbers, core: int = 1) -> None:
        self.ties = ties
        self.order = order
        graph = ties.graph
        is_member = (order < graph.starts) | ~graph.listing[order]
        self.members: Numbers = is_member.cumsum()

        position = np.full(graph.read, len(order))
        position[order] = np.arange(len(order))
        self._first_cut_with_tie = np.maximum(position[ties.one], position[ties.other])
        degree = ties.degree[order]
        gained = self._gained(ties.tie)
        # The links between the pages of one list say nothing about its entries.
        pagination = self._gained(ties.tie * placed.is_pagination(graph)[ties.link])
        self._leaving = np.maximum(0, (degree - gained).cumsum())
        self._volume = np.maximum(EPSILON, (degree - pagination).cumsum())
        self.conductance: Floats = self._leaving / self._volume

        self._smoothed_conductance = self._with_pseudo_links()
        # The share of each node's weight that goes to the nodes before it.
        self._share_on_joining = gained / 2 / (degree + _WEIGHTLESS * median(ties.degree))
        self.score = self._scores()

        self.narrowing = self._narrowing(core)
        self.has_narrowed: Flags = self.narrowing > NARROWING
        self.is_border: Flags = self._is_dense() & (self.has_narrowed | self._next_are_looser())
        self.is_border[-1] = False  # Nothing is known of what comes after it.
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
        is_valley = self.is_border.copy()
        is_valley[1:-1] &= (score[1:-1] <= score[:-2]) & (score[1:-1] <= score[2:])
        for cut in is_valley.nonzero()[0].tolist():
            a_fifth_either_way = slice(cut * 5 // 6, cut * 6 // 5 + 1)
            is_valley[cut] = score[cut] <= score[a_fifth_either_way].min()
        return is_valley

    def is_confirmed(self, cut: int) -> bool:
        """Whether enough was read beyond a border to trust that it has taken in all it will."""
        outsiders = len(self.order) - (cut + 1)
        if not self.is_border[cut] or outsiders <= LOOK_AHEAD:
            return False
        if self._evidence(cut) < self._evidence_needed(cut):
            return False
        # A chance dip in a lattice would pass so far, but it has none of these three signs.
        if self.has_narrowed[cut] or steady_pool(self.ties.graph):
            return True
        return self.agreement(cut) >= AGREEMENT

    def agreement(self, cut: int) -> float:
        """The mean share of a cut that comes back when regrown from its middle and last node."""
        if cut not in self._agreements:
            inside = self.inside(cut)
            size = cut + 1
            seeds = self.order[[cut // 2, cut]].tolist()
            back = sum(inside[regrow(self.ties, seed, size)].sum() for seed in seeds)
            self._agreements[cut] = float(back / len(seeds) / size)
        return self._agreements[cut]

    def _gained(self, weight: Floats) -> Floats:
        """For each cut, the weight of the ties that its last node brings inside, both ways."""
        count = len(self.order)
        return totals(self._first_cut_with_tie, weight, count)[:count]

    def _with_pseudo_links(self) -> Floats:
        """The conductance of each cut, had it `PSEUDO_LINKS` more links of mean weight out."""
        ties = self.ties
        extra = PSEUDO_LINKS * ties.plain_degree.sum() / ties.link_count.sum()
        conductance: Floats = (self._leaving + extra) / (self._volume + extra)
        return conductance.clip(max=_MOST_CONDUCTANCE)

    def _scores(self) -> Floats:
        """Conductance over that of a random set, with a penalty for size and a credit for a gap."""
        ties = self.ties
        unread = len(ties.graph.nodes) - ties.graph.read
        # Unread nodes count as half a typical one. One more keeps the last cut short of the whole.
        known_volume = ties.degree.sum() + (unread + 1) * median(ties.degree) / 2
        random_conductance = 1 - self._volume / known_volume
        relative = self._smoothed_conductance / random_conductance
        size = np.arange(1, len(self.order) + 1)
        return np.asarray(relative * size**SIZE_PENALTY * np.exp(-GAP * self._gaps()))

    def _gaps(self) -> Floats:
        """For each cut, how far the next nodes' shares inside it fall short of a member's.

        A shortfall of its own last node counts against it, since the gap then came a node sooner.
        """
        cuts = np.arange(len(self.order))
        shares = np.concatenate((self._share_on_joining, np.ones(LOOK_AHEAD)))
        last_and_next = shares[cuts + np.arange(LOOK_AHEAD + 1)[:, None]]
        shortfall = np.maximum(0, 1 - last_and_next / (1 - self._smoothed_conductance))
        return np.asarray((shortfall[1:].sum(0) - shortfall[0]) / LOOK_AHEAD)

    def _narrowing(self, core: int) -> Floats:
        """Cuts within the core are left out, so that a wider border has to narrow again."""
        leaving = self._leaving.copy()
        leaving[: core - 1] = 0
        return np.asarray(np.maximum.accumulate(leaving) / (self._leaving + _LEAST_LEAVING))

    def _is_dense(self) -> Flags:
        """For each cut, whether chance would not give so dense a set.

        Any piece of a large group is a little denser than the whole graph, and most of its links
        leave it. So the higher a cut's conductance, the more significant it has to be.
        """
        ties = self.ties
        inside = self._gained(ties.plain[ties.link]).cumsum()
        return significance(ties, self.order, inside) * (1 - self.conductance**2) >= 1

    def _next_are_looser(self) -> Flags:
        """For each cut, whether the next nodes keep less weight inside. In a lattice none do."""
        cuts = np.arange(len(self.order))
        next_nodes = np.maximum(LOOK_AHEAD, (cuts * _NEXT_NODES).astype(int))
        ahead = np.minimum(cuts + next_nodes, cuts[-1])
        more_leaving = self._leaving[ahead] - self._leaving
        more_volume = self._volume[ahead] - self._volume
        kept_by_next = 1 - more_leaving / (more_volume + _LEAST_VOLUME)
        return np.asarray(kept_by_next < _LOOSER * (1 - self.conductance))

    def _evidence(self, cut: int) -> float:
        """How strongly the outsiders that were read say that nothing more will join a cut.

        Each counts as far as its share inside falls short of a member's. All count for more where
        nodes have many links, since their shares are then less a matter of chance.
        """
        members_share = 1 - self._smoothed_conductance[cut]
        shortfall = np.maximum(0, 1 - self._share_on_joining[cut + 1 :] / members_share)
        links_per_node = self.ties.link_count[self.order[: cut + 1]].sum() / (cut + 1)
        return float((shortfall**2).sum() * np.log1p(links_per_node))

    def _evidence_needed(self, cut: int) -> float:
        """The more that leaves a cut, the more places there are for a member to hide."""
        leaving = self._smoothed_conductance[cut] * (cut + 1)
        for_one_way_links = min(ONE_WAY_EVIDENCE, self.ties.reciprocity**-_RECIPROCITY_POWER)
        return float(EVIDENCE * np.sqrt(leaving) * for_one_way_links)
