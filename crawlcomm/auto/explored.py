"""The part of a graph that has been read, as arrays."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice
from random import Random

import numpy as np

from crawlcomm.auto.arrays import Flags, Floats, Numbers, totals
from crawlcomm.core.crawl import Placement
from crawlcomm.core.driver import Driver
from crawlcomm.core.oracle import Node

_PLAIN = Placement("text")


class Explorer:
    """Numbers each node's links once, so that a new view of them all is cheap."""

    def __init__(self, driver: Driver, rng: Random) -> None:
        self.driver = driver
        self.key = rng.random()
        self._revision = -1
        self.numbers: dict[Node, int] = defaultdict(count().__next__)
        self.places: dict[str, int] = {}

    def view(self) -> "Explored":
        driver = self.driver
        numbers = self.numbers
        if self._revision != driver.revision:  # An alias or a dead link changes earlier links too.
            self._revision = driver.revision
            self.amount = array("d")
            self.factor = array("d")
            self.rows = array("q")
            self.target = array("q")
            self.place = array("q")
        is_site = any(driver.placements(start) is not None for start in driver.starts)
        for node, links in islice(driver.links.items(), len(self.rows) // 3, None):
            self.rows.fromlist([numbers[node], len(links), driver.is_listing(node)])
            self.target.fromlist([numbers[other] for other in links])
            self.amount.fromlist(list(links.values()))
            if is_site:
                placed = driver.placements(node) or {}
                places = self.places
                found = [placed.get(other, _PLAIN) for other in links]
                self.factor.fromlist([each.strength for each in found])
                self.place.fromlist([places.setdefault(each.place, len(places)) for each in found])
        return Explored(self)


class Explored:
    """Every link of the nodes that are read. Those are numbered first, starts first of all."""

    def __init__(self, log: Explorer) -> None:
        (read, lengths, lists) = np.array(log.rows).reshape(-1, 3).T
        target = np.array(log.target)
        self.read = len(read)
        self.starts = len(log.driver.starts)
        self.directed = log.driver.directed
        self.places = list(log.places)
        is_unread = np.bincount(target, minlength=len(log.numbers)) > 0
        is_unread[read] = False
        self.nodes = np.concatenate((read, is_unread.nonzero()[0]))
        self._names = list(log.numbers)
        new = np.zeros(len(log.numbers), np.intp)
        self.listing = np.zeros(len(self.nodes), bool)
        new[self.nodes] = np.arange(len(self.nodes))
        self.listing[: self.read] = lists
        self.source = np.arange(self.read).repeat(lengths)
        self.target = new[target]
        self.amount: Floats = np.array(log.amount)  # Each link's weight, as the oracle gives it.
        # On a site each link has a place, as an index of `places`, and that place's strength.
        self.place: Numbers = np.array(log.place) if log.place else np.zeros_like(target)
        self.strength: Floats = self.amount * log.factor if log.place else self.amount
        self.jitter = 1 + 1e-6 * np.modf(self.nodes * log.key)[0]  # Breaks ties, by the seed.

    def named(self, numbers: Numbers) -> Iterator[Node]:
        return map(self._names.__getitem__, self.nodes[numbers].tolist())

    def total(self, ends: Numbers, amounts: Floats | Flags | None = None) -> Floats:
        """For each node, the sum of the amounts at which `ends` names it."""
        return totals(ends, amounts, len(self.nodes))
