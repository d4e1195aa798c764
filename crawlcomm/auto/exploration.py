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

BATCH = 12  # The fewest nodes to ask about at once. If it followed --concurrency, so would answers.
GROWTH = 0.25  # Or this share of what is read, so that all sweeps cost a few times the last.
HORIZON = 280  # The nodes to read before giving up, unless a larger group is in sight.
POOLS = 2.5  # How many times its pool to read of a large group, whose rim lies outside it.
SAMPLE = 32  # How many of the most linked nodes, and of the least linked, test for an outside.
FAR = 1900  # Around hubs, which make any graph look like one large group, reading ends here.
WHOLE = 100  # Above this size, all that can be reached is taken for the graph, not a part of it.
LIKELY = 0.35  # An unread node with this much of a member's weight from C could well join it.
CLOSED = 0.025  # The conductance of a set that next to no weight leaves.


class Exploration:
    """While it runs, every node that is read is in the driver's C for the time being."""

    def __init__(self, driver: Driver, rng: Random, size: int, max_size: int) -> None:
        self._driver = driver
        self._explorer = Explorer(driver, rng)
        self._rng = rng
        self.size, self.max_size, self.best = size, max_size, 0  # For each, 0 stands for none.
        self.pool = 0.0  # How many nodes the links are drawn from, once that has been asked.
        self.passed: list[Numbers] = []  # The nodes of each border that `wider` has passed.
        self.look()

    def run(self, wider: int) -> str:
        """Say what ended it: "border", "exhausted", "size", "max-size" or "horizon"."""
        ending = self._read_on()
        while ending != "max-size" and len(self.passed) < wider and (cut := self.border(ending)):
            self.passed.append(self.sweep.order[: cut + 1])
            self.look()
            ending = self._read_on()
        return ending

    def look(self) -> None:
        ties = Ties(self._explorer.view())
        core = self.passed[-1] if self.passed else np.arange(ties.graph.starts)
        self.sweep = Sweep(ties, joining_order(ties, core), len(core) if self.passed else 1)
        if self.size:  # Of two borders that are about as good, the one nearer to the size wins.
            self.sweep.score *= np.exp(abs(np.log(self.sweep.members / self.size)) / 2)

    def choices(self) -> Flags:
        """For each cut, whether it could be the answer."""
        sweep = self.sweep
        graph = self.sweep.ties.graph
        members = self.sweep.members
        choices = members > graph.starts
        if self.size:
            most = min(2 * self.size, self.max_size or np.inf)
            choices &= sweep.is_border & (self.size / 2 <= members) & (members <= most)
        if self.passed:
            choices &= members > 1.2 * members[len(self.passed[-1]) - 1]
            choices[:-1] &= sweep.valleys()[:-1]
        if graph.read == len(graph.nodes) > WHOLE:
            choices[-1 - LOOK_AHEAD :] = False
        # Conductance halves whenever two closed sets are joined, and that makes no better answer.
        is_closed = choices & sweep.is_border & (sweep.conductance - self._unknown() < CLOSED)
        if (closed := is_closed[:-LOOK_AHEAD]).any():
            choices &= members < max(1.7 * members[closed.argmax()], 1.4 * self.size)
        return choices

    def border(self, ending: str) -> int:
        """The best border, or 0. As a lattice spreads it has chance dips, but it never narrows."""
        is_real = self.sweep.has_narrowed | (ending != "horizon" or self.pool > 0)
        return self.sweep.best_of(self.choices() & self.sweep.is_border & is_real)

    def _unknown(self) -> Floats | float:
        """For each cut, the share of its weight that goes to nodes that could not be read."""
        if not (driver := self._driver).revision:
            return 0
        ties = self.sweep.ties
        graph = self.sweep.ties.graph
        order = self.sweep.order
        names = graph.named(np.arange(len(graph.nodes)))
        is_lost = np.array([n not in driver.boundary and n not in driver.links for n in names])
        lost = graph.total(graph.source, ties.weight * is_lost[graph.target])
        return np.asarray(lost[order].cumsum() / ties.degree[order].cumsum())

    def _read_on(self) -> str:
        horizon = max(HORIZON << min(len(self.passed), 32), (self._driver.budget or 0) // 8)
        while True:
            sweep = self.sweep
            read = self.sweep.ties.graph.read
            members = self.sweep.members[-1]
            self.best = best = sweep.best_of(self.choices())
            room = 2.25 * self.size + 2 * BATCH - members if self.size else horizon - read
            is_found = members >= 1.5 * self.size and best and sweep.is_confirmed(best)
            has_listings = room <= 0 and sweep.members[best] <= best and not self.size
            if (is_found or has_listings) and self._reads_likely_members(best):
                continue
            if is_found or not self._driver.boundary:
                return "border" if is_found else "exhausted"
            if self.max_size and not self.size and members >= 2 * (self.max_size + BATCH):
                return "max-size"
            if room > 0:
                self._read(reading_order(sweep.ties), min(GROWTH * read, room))
            elif self.size or not (horizon := self._further()):
                return "size" if self.size else "horizon"

    def _read(self, numbers: Numbers, count: float) -> None:
        """Read a batch of the first of these nodes that can be read."""
        driver = self._driver
        nodes = self.sweep.ties.graph.named(numbers)
        driver.read(islice(filter(driver.boundary.__contains__, nodes), max(BATCH, int(count))))
        for node in [node for node in driver.links if node in driver.boundary]:
            driver.add(node)
        self.look()

    def _reads_likely_members(self, cut: int) -> bool:
        """Whether unread nodes could well join a cut, as an archive's can. It reads some."""
        ties = self.sweep.ties
        graph = self.sweep.ties.graph
        inside = self.sweep.inside(cut)
        lists = placed.lists(graph)
        from_c = totals(lists[: graph.read], inside, len(lists))[lists[graph.source]] > 0
        inflow = graph.total(graph.target, from_c * ties.weight)
        likely = graph.named((inflow >= LIKELY * median(ties.degree[inside])).nonzero()[0])
        if count := sum(node in self._driver.boundary for node in likely):
            self._read((-inflow * graph.jitter).argsort(), min(count, GROWTH * cut))
        return count > 0

    def _further(self) -> int:
        """Where the links come from a pool that has an outside, how far to read, and else 0."""
        graph = self.sweep.ties.graph
        degree = self.sweep.ties.links
        self.pool = pool.steady_pool(graph)
        most = self._driver.budget or np.inf
        if self.sweep.is_border[: graph.read // 2].any():  # There is an answer to fall back on.
            most = min(most, 2 * graph.read)
        if (degree**2).sum() > 10 * median(degree) * degree.sum():  # Most links are from hubs.
            most = min(most, FAR / POOLS)
        if not (graph.read + BATCH) / POOLS < self.pool < most:
            return 0
        unread = reading_order(self.sweep.ties).tolist()
        least = unread[max(SAMPLE, len(unread) // 2) :]
        sample = unread[:SAMPLE] + self._rng.sample(least, min(len(least), SAMPLE))
        self._read(np.array(sample, np.intp), len(sample))
        return int(POOLS * self.pool) * pool.has_outside(self.sweep.ties.graph, graph.read)
