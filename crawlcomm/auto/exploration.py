"""Step 4, stop: read in batches until a border is confirmed, or there is no use in going on."""

from itertools import islice
from random import Random

import numpy as np

from crawlcomm.auto import placed, pool
from crawlcomm.auto.arrays import Flags, Floats, Numbers, median, totals
from crawlcomm.auto.explored import Explorer
from crawlcomm.auto.ranking import joining_order, reading_order
from crawlcomm.auto.sweep import LOOK_AHEAD, Sweep
from crawlcomm.auto.ties import Ties
from crawlcomm.core.driver import Driver

# How much to read at once.
BATCH = 12  # The fewest nodes. If this followed --concurrency, so would the answers.
BATCH_SHARE = 0.25  # Or this share of what is read, so that all sweeps cost a few times the last.
LIKELY = 0.35  # An unread node with this much of a member's weight from a cut could well join it.

# When to give up.
HORIZON = 280  # The nodes to read before giving up, unless there are signs of a larger group.
_HORIZON_OF_BUDGET = 8  # Whoever gives a large budget would have one part in so many spent on it.
_MOST_DOUBLINGS = 32  # The horizon doubles for each wider border, and no graph needs more.
_READS_PER_POOL = 2.5  # The border of a large group shows only once many outsiders are read too.
_SAMPLE = 32  # How many of the most linked nodes, and of the least linked, test for an outside.
_HUB_DEGREE = 10  # Hubs have most links if a link's node has so many times the median degree.
_HUB_HORIZON = 1900  # Hubs make any graph look like one large group, so reading ends here.

# Which cuts can be the answer.
SMALL_GRAPH = 100  # Above this size, all that can be reached is the graph, and not a community.
CLOSED = 0.025  # The conductance of a set that next to no weight leaves.
_CLOSED_GROWTH = 1.7  # A closed set may take in stragglers, but not a second set of its size.
_WIDER = 1.2  # A wider border has at least so many times the members of the last.

# With `size`. All are multiples of it.
SIZE_RANGE = 2  # An answer may be so many times larger or smaller.
_SIZE_LEAST_READ = 1.5  # Reading less would favour the smaller borders in that range.
_SIZE_MOST_READ = 2.25  # Enough to see beyond the largest border in that range.
_SIZE_OVER_CLOSED = 1.4  # Up to here closed sets are joined, since the user asked for that many.


class Exploration:
    """Reads the graph around the starts, and keeps a `sweep` of what it has read.

    While it runs, every node that is read is in the driver's C for the time being.

    Attributes:
        size: The size that the user asked for, or 0. `max_size` is their limit, or 0.
        best: The best cut so far, or 0.
        pool: How many nodes the links are drawn from, if that was estimated, or else 0.
        passed: The nodes of each border that `wider` has passed.
    """

    def __init__(self, driver: Driver, rng: Random, size: int, max_size: int) -> None:
        self._driver = driver
        self._explorer = Explorer(driver, rng)
        self._rng = rng
        self.size = size
        self.max_size = max_size
        self.best = 0
        self.pool = 0.0
        self.passed: list[Numbers] = []
        self.look()

    @property
    def queries(self) -> int:
        return self._driver.queries

    def run(self, wider: int) -> str:
        """Find a border, and `wider` more beyond it.

        Returns what ended the reading: "border", "exhausted", "size", "max-size" or "horizon".
        """
        ending = self._read_to_a_border()
        while ending != "max-size" and len(self.passed) < wider:
            cut = self.border(ending)
            if not cut:
                break
            self.passed.append(self.sweep.order[: cut + 1])
            self.look()
            ending = self._read_to_a_border()
        return ending

    def look(self) -> None:
        """Weigh, rank and test all that has been read, which gives a new `sweep`."""
        ties = Ties(self._explorer.view())
        if self.passed:
            core = self.passed[-1]
            self.sweep = Sweep(ties, joining_order(ties, core), len(core))
        else:
            self.sweep = Sweep(ties, joining_order(ties, np.arange(ties.graph.starts)))
        if self.size:  # Of two borders that are about as good, the one nearer to the size wins.
            times_off = np.exp(abs(np.log(self.sweep.members / self.size)))
            self.sweep.score *= np.sqrt(times_off)

    def candidates(self) -> Flags:
        """For each cut, whether it could be the answer."""
        sweep = self.sweep
        graph = sweep.ties.graph
        members = sweep.members
        is_candidate = members > graph.starts
        if self.size:
            least = self.size / SIZE_RANGE
            most = min(SIZE_RANGE * self.size, self.max_size or np.inf)
            is_candidate &= sweep.is_border & (least <= members) & (members <= most)
        if self.passed:
            is_candidate &= members > _WIDER * members[len(self.passed[-1]) - 1]
            is_candidate[:-1] &= sweep.valleys()[:-1]
        if graph.is_all_read and graph.read > SMALL_GRAPH:
            is_candidate[-1 - LOOK_AHEAD :] = False
        return is_candidate & (members < self._size_past_a_closed_set(is_candidate))

    def border(self, ending: str) -> int:
        """The best border, or 0 if there is none."""
        is_border = self.candidates() & self.sweep.is_border
        if ending == "horizon" and not self.pool:
            # This may be a lattice. Its conductance dips by chance, but its cuts never narrow.
            is_border &= self.sweep.has_narrowed
        return self.sweep.best_of(is_border)

    def _size_past_a_closed_set(self, is_candidate: Flags) -> float:
        """The size at which a cut would join the first closed set to a second one.

        Conductance halves whenever two closed sets are joined, and that makes no better answer.
        """
        sweep = self.sweep
        is_closed = is_candidate & sweep.is_border
        is_closed &= sweep.conductance - self._share_unreadable() < CLOSED
        closed = is_closed[:-LOOK_AHEAD].nonzero()[0]
        if not len(closed):
            return np.inf
        return float(max(_CLOSED_GROWTH * sweep.members[closed[0]], _SIZE_OVER_CLOSED * self.size))

    def _share_unreadable(self) -> Floats | float:
        """For each cut, the share of its weight that goes to nodes that could not be read."""
        driver = self._driver
        if not driver.revision:  # No node has failed.
            return 0
        ties = self.sweep.ties
        graph = ties.graph
        order = self.sweep.order
        names = graph.named(np.arange(len(graph.nodes)))
        has_failed = np.array([n not in driver.boundary and n not in driver.links for n in names])
        to_failed = graph.total(graph.source, ties.weight * has_failed[graph.target])
        return np.asarray(to_failed[order].cumsum() / ties.degree[order].cumsum())

    def _read_to_a_border(self) -> str:
        """Read batch after batch. Returns what ended it, as `run` does."""
        horizon = self._first_horizon()
        while True:
            sweep = self.sweep
            self.best = sweep.best_of(self.candidates())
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

        They are typically the entries of an archive. If one page of a paginated list is in the
        cut, the links of all its pages count as coming from the cut.
        """
        ties = self.sweep.ties
        graph = ties.graph
        inside = self.sweep.inside(cut)
        lists = placed.list_numbers(graph)
        is_list_inside = totals(lists[: graph.read], inside, len(lists)) > 0
        is_from_cut = is_list_inside[lists[graph.source]]
        inflow = graph.total(graph.target, ties.weight * is_from_cut)
        likely = (inflow >= LIKELY * median(ties.degree[inside])).nonzero()[0]
        unread = [node for node in graph.named(likely) if node in self._driver.boundary]
        if not unread:
            return False
        self._read((-inflow * graph.jitter).argsort(), min(len(unread), BATCH_SHARE * cut))
        return True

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
