"""The part of a graph that has been read, as arrays."""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import count, islice
from random import Random

import numpy as np

from crawlcomm.auto.arrays import Flags, Floats, Numbers, totals
from crawlcomm.core.crawl import Placement
from crawlcomm.core.driver import Driver
from crawlcomm.core.oracle import Node

_DEFAULT_PLACEMENT = Placement("text")
_JITTER = 1e-6  # Large enough to outweigh rounding errors, and too small to outweigh a link.


class Explorer:
    """Turns each node's links into numbers once, so that a new view of them all is cheap."""

    def __init__(self, driver: Driver, rng: Random) -> None:
        self.driver = driver
        self.random_key = rng.random()
        self.node_numbers: dict[Node, int] = defaultdict(count().__next__)
        self.place_numbers: dict[str, int] = {}
        self._start_over()

    def view(self) -> "Explored":
        """All that the driver has read so far."""
        driver = self.driver
        if self._revision != driver.revision:  # An alias or a dead link changes earlier links too.
            self._start_over()
        is_site = any(driver.placements(start) is not None for start in driver.starts)
        for node, links in islice(driver.links.items(), len(self.read), None):
            self._add_node(node, links)
            if is_site:
                self._add_places(node, links)
        return Explored(self)

    def _start_over(self) -> None:
        self._revision = self.driver.revision
        # An entry for each node that was read:
        self.read = array("q")
        self.link_counts = array("q")
        self.is_listing = array("b")
        # An entry for each of their links, the last two only on a site:
        self.target = array("q")
        self.amount = array("d")
        self.place = array("q")
        self.place_strength = array("d")

    def _add_node(self, node: Node, links: Mapping[Node, float]) -> None:
        numbers = self.node_numbers
        self.read.append(numbers[node])
        self.link_counts.append(len(links))
        self.is_listing.append(self.driver.is_listing(node))
        self.target.fromlist([numbers[other] for other in links])
        self.amount.fromlist(list(links.values()))

    def _add_places(self, node: Node, links: Mapping[Node, float]) -> None:
        known = self.driver.placements(node) or {}
        placements = [known.get(other, _DEFAULT_PLACEMENT) for other in links]
        numbers = self.place_numbers
        self.place.fromlist([numbers.setdefault(each.place, len(numbers)) for each in placements])
        self.place_strength.fromlist([each.strength for each in placements])


class Explored:
    """Every link of the nodes that were read.

    Nodes are numbered from 0: the starts, the other read nodes, and then the unread nodes that
    they link to. So a node has been read if its number is less than `read`.

    Attributes:
        read: How many nodes were read.
        starts: How many of those are starts.
        nodes: For each node, the number that the `Explorer` has for it.
        listing: For each node, whether it is a page that only lists others.
        jitter: For each node a factor just over 1, which breaks ties as the seed dictates.
        source: For each link, the node that has it. `target` is the node that it leads to.
        amount: For each link, its weight as the oracle gives it.
        places: The names of the places where a site's links sit. Other graphs have none.
        place: For each link, its place as an index of `places`.
        strength: For each link, its `amount` times the strength of its place.
    """

    def __init__(self, explorer: Explorer) -> None:
        read = np.array(explorer.read)
        target = np.array(explorer.target)
        self._names = list(explorer.node_numbers)
        self.read = len(read)
        self.starts = len(explorer.driver.starts)
        self.directed = explorer.driver.directed

        is_unread = np.bincount(target, minlength=len(self._names)) > 0
        is_unread[read] = False
        self.nodes = np.concatenate((read, is_unread.nonzero()[0]))
        self.listing = np.zeros(len(self.nodes), bool)
        self.listing[: self.read] = explorer.is_listing
        self.jitter = 1 + _JITTER * np.modf(self.nodes * explorer.random_key)[0]

        renumbered = np.zeros(len(self._names), np.intp)
        renumbered[self.nodes] = np.arange(len(self.nodes))
        self.source = np.arange(self.read).repeat(np.array(explorer.link_counts))
        self.target = renumbered[target]
        self.amount: Floats = np.array(explorer.amount)

        self.places = list(explorer.place_numbers)
        self.place: Numbers = np.zeros_like(target)
        self.strength = self.amount
        if explorer.place:
            self.place = np.array(explorer.place)
            self.strength = self.amount * explorer.place_strength

    @property
    def is_all_read(self) -> bool:
        """Whether every node that can be reached from the starts has been read."""
        return self.read == len(self.nodes)

    def named(self, numbers: Numbers) -> Iterator[Node]:
        """The oracle's names for these nodes."""
        return map(self._names.__getitem__, self.nodes[numbers].tolist())

    def total(self, ends: Numbers, amounts: Floats | Flags | None = None) -> Floats:
        """For each node, the sum of the amounts at which `ends` names it."""
        return totals(ends, amounts, len(self.nodes))
