"""Step 4, stop: read in batches until a border is confirmed, or there is no use in going on."""

from itertools import islice
from random import Random

import numpy as np

from crawlcomm.auto import direction, placed, pool
from crawlcomm.auto.arrays import Flags, Floats, Numbers, median, totals
from crawlcomm.auto.cuts import Cuts
from crawlcomm.auto.explored import Explorer
from crawlcomm.auto.ranking import reading_order
from crawlcomm.auto.sweep import Sweep
from crawlcomm.auto.ties import Ties
from crawlcomm.core.driver import Driver

# How much to read at once.
BATCH = 12  # The fewest nodes. If this followed --concurrency, so would the answers.
BATCH_SHARE = 0.25  # Or this share of what is read, so that all sweeps cost a few times the last.
LIKELY = 0.35  # An unread node could well join a cut that gives it this much of a member's weight.

# When to give up.
HORIZON = 280  # The nodes to read before giving up, unless there are signs of a larger group.
_HORIZON_OF_BUDGET = 8  # Whoever gives a large budget would have one part in so many spent on it.
_MOST_DOUBLINGS = 32  # The horizon doubles for each wider border, and no graph needs more.
_READS_PER_POOL = 2.5  # The border of a large group shows only once many outsiders are read too.
_SAMPLE = 32  # How many of the most linked nodes, and of the least linked, test for an outside.
_HUB_DEGREE = 10  # Hubs have most links if a link's node has so many times the median degree.
_HUB_HORIZON = 1900  # Hubs make any graph look like one large group, so reading ends here.

# With `size`. All are multiples of it.
_SIZE_LEAST_READ = 1.5  # Reading less would favour the smaller of the borders that fit.
_SIZE_MOST_READ = 2.25  # Enough to see beyond the largest border that fits.


class Exploration:
    """Reads the graph around the starts, until it has a border or gives up.

    While it runs, every node that is read is in the driver's C for the time being.

    Attributes:
        size: The size that the user asked for, or 0. `max_size` is their limit, or 0.
        cuts: The cuts of what has been read. They are made anew after each batch.
        pool: How many nodes the links are drawn from, if that was estimated, or else 0.
        passed: The nodes of each border that `wider` has passed.
    """

    def __init__(self, driver: Driver, rng: Random, size: int, max_size: int) -> None:
        self._driver = driver
        self._explorer = Explorer(driver, rng)
        self._rng = rng
        self.size = size
        self.max_size = max_size
        self.pool = 0.0
        self.passed: list[Numbers] = []
        self.look()

    @property
    def sweep(self) -> Sweep:
        return self.cuts.sweep

    @property
    def best(self) -> int:
        """The best cut so far, or 0."""
        return self.cuts.best

    @property
    def queries(self) -> int:
        return self._driver.queries

    def run(self, wider: int) -> str:
        """Find a border, and `wider` more beyond it.

        Returns what ended the reading: "border", "exhausted", "size", "max-size" or "horizon".
        """
        ending = self._read_to_a_fair_border()
        while ending != "max-size" and len(self.passed) < wider:
            cut = self.border(ending)
            if not cut:
                break
            self.passed.append(self.sweep.order[: cut + 1])
            self.look()
            ending = self._read_to_a_fair_border()
        return ending

    def look(self) -> None:
        """Weigh, rank and test all that has been read, which gives new `cuts`."""
        ties = Ties(self._explorer.view())
        passed = self.passed[-1] if self.passed else None
        self.cuts = Cuts(ties, passed, self.size, self.max_size, self._weight_to_unreadable(ties))

    def border(self, ending: str) -> int:
        """The best border, or 0 if there is none."""
        is_border = self.cuts.is_candidate & self.sweep.is_border
        if ending == "horizon" and not self.pool:
            # This may be a lattice. Its conductance dips by chance, but its cuts never narrow.
            is_border &= self.sweep.has_narrowed
        return self.sweep.best_of(is_border)

    def _weight_to_unreadable(self, ties: Ties) -> Floats:
        """For each read node, the weight of its links to nodes that could not be read."""
        driver = self._driver
        graph = ties.graph
        if not driver.revision:  # No node has failed.
            return np.zeros(graph.read)
        names = graph.named(np.arange(len(graph.nodes)))
        has_failed = np.array([n not in driver.boundary and n not in driver.links for n in names])
        return totals(graph.source, ties.weight * has_failed[graph.target], graph.read)

    def _read_to_a_fair_border(self) -> str:
        """Read to a border that leaves out no unread twin of a member."""
        ending = self._read_to_a_border()
        while ending != "max-size" and self._read_possible_twins(self.border(ending)):
            ending = self._read_to_a_border()
        return ending

    def _read_to_a_border(self) -> str:
        """Read batch after batch. Returns what ended it, as `run` does."""
        horizon = self._first_horizon()
        while True:
            sweep = self.sweep
            room = self._room(horizon)
            is_found = self._is_best_confirmed()
            # A listing's entries are worth reading past the horizon, since it names them all.
            ends_with_listings = room <= 0 and not self.size and self._best_has_listings()
            if (is_found or ends_with_listings) and self._read_likely_members(self.best):
                continue
            if is_found:
                return "border"
            if not self._driver.boundary:
                return "exhausted"
            if self._is_well_past_max_size():
                return "max-size"
            if room > 0:
                count = min(BATCH_SHARE * sweep.ties.graph.read, room)
                self._read(reading_order(sweep.ties), count)
                continue
            if self.size:
                return "size"
            horizon = self._horizon_for_a_large_group()
            if not horizon:
                return "horizon"

    def _first_horizon(self) -> int:
        doublings = min(len(self.passed), _MOST_DOUBLINGS)
        budget = self._driver.budget or 0
        return max(HORIZON << doublings, budget // _HORIZON_OF_BUDGET)

    def _room(self, horizon: int) -> float:
        """How many more nodes may be read."""
        if self.size:
            return float(_SIZE_MOST_READ * self.size + 2 * BATCH - self.sweep.members[-1])
        return horizon - self.sweep.ties.graph.read

    def _is_best_confirmed(self) -> bool:
        if not self.best or self.sweep.members[-1] < _SIZE_LEAST_READ * self.size:
            return False
        return self.sweep.is_confirmed(self.best)

    def _best_has_listings(self) -> bool:
        nodes = self.best + 1
        return bool(self.sweep.members[self.best] < nodes)

    def _is_well_past_max_size(self) -> bool:
        """Whether twice the limit was read, which would confirm any border within it."""
        if self.size or not self.max_size:
            return False
        return bool(self.sweep.members[-1] >= 2 * (self.max_size + BATCH))

    def _read(self, numbers: Numbers, count: float) -> None:
        """Read a batch of the first of these nodes that can be read, and sweep again."""
        driver = self._driver
        readable = (n for n in self.sweep.ties.graph.named(numbers) if n in driver.boundary)
        driver.read(islice(readable, max(BATCH, int(count))))
        newly_read = [node for node in driver.links if node in driver.boundary]
        for node in newly_read:
            driver.add(node)
        self.look()

    def _read_likely_members(self, cut: int) -> bool:
        """Read a batch of the unread nodes that could well join a cut. Returns whether any could.

        The reading order favours nodes near the start and nodes that many link to, so it can pass
        over a member with few links, or the entries of an archive.
        """
        ties = self.sweep.ties
        graph = ties.graph
        inside = self.sweep.inside(cut)
        inflow = self._weight_from(inside)
        of_a_member = median(ties.degree[inside]) * (1 - self.sweep.conductance[cut])
        likely = graph.named((inflow >= LIKELY * of_a_member).nonzero()[0])
        unread = [node for node in likely if node in self._driver.boundary]
        if not unread:
            return False
        self._read((-inflow * graph.jitter).argsort(), min(len(unread), BATCH_SHARE * cut))
        return True

    def _read_possible_twins(self, cut: int) -> bool:
        """Read the nodes that may be twins of a cut's. Returns whether it read any.

        It reads none if they are more than the horizon, as the leaves of a large hub can be.
        """
        possible = self.cuts.twins.possible_twins(self.sweep.inside(cut))
        unread = [n for n in self.sweep.ties.graph.named(possible) if n in self._driver.boundary]
        if not 0 < len(unread) <= HORIZON:
            return False
        self._read(possible, len(unread))
        return True

    def _weight_from(self, inside: Flags) -> Floats:
        """For each node, the weight of the links to it from a cut, if that cut is a community.

        If one page of a paginated list is in the cut, the links of all its pages count.
        """
        ties = self.sweep.ties
        graph = ties.graph
        lists = placed.list_numbers(graph)
        is_list_inside = totals(lists[: graph.read], inside, len(lists)) > 0
        is_from_cut = is_list_inside[lists[graph.source]]
        inflow = graph.total(graph.target, ties.weight * is_from_cut)
        return inflow * direction.undue_discount(graph, inside)

    def _horizon_for_a_large_group(self) -> int:
        """How far to read if the start seems to be in a group beyond the horizon, or else 0.

        The sign of one is a pool of steady size that has an outside. The test reads a sample.
        """
        graph = self.sweep.ties.graph
        self.pool = pool.steady_pool(graph)
        is_read_already = self.pool <= (graph.read + BATCH) / _READS_PER_POOL
        if is_read_already or self.pool >= self._largest_pool_worth_reading():
            return 0
        self._read_sample()
        if not pool.has_outside(self.sweep.ties.graph, graph.read):
            return 0
        return int(_READS_PER_POOL * self.pool)

    def _largest_pool_worth_reading(self) -> float:
        read = self.sweep.ties.graph.read
        largest = self._driver.budget or np.inf
        has_answer_already = self.sweep.is_border[: read // 2].any()
        if has_answer_already:
            largest = min(largest, 2 * read)
        degree = self.sweep.ties.link_count
        degree_at_a_link = (degree**2).sum() / degree.sum()
        if degree_at_a_link > _HUB_DEGREE * median(degree):
            largest = min(largest, _HUB_HORIZON / _READS_PER_POOL)
        return largest

    def _read_sample(self) -> None:
        """Read the likeliest unread nodes, and then some at random from the less likely half."""
        unread = reading_order(self.sweep.ties).tolist()
        unlikely = unread[max(_SAMPLE, len(unread) // 2) :]
        sample = unread[:_SAMPLE] + self._rng.sample(unlikely, min(len(unlikely), _SAMPLE))
        self._read(np.array(sample, np.intp), len(sample))
