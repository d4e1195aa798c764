"""The default method's growth alone, one node a step, so that any stopping rule can watch it."""

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import cast

import numpy as np

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.auto.exploration import BATCH
from crawlcomm.auto.explored import Explorer
from crawlcomm.auto.ranking import MEMBERS_PER_JOINER, joining_order, reading_order
from crawlcomm.auto.ties import Ties
from crawlcomm.core.driver import Driver
from crawlcomm.core.frontier import Frontier
from crawlcomm.core.oracle import Node

_CANDIDATES = 3 * BATCH  # Reading stays this many nodes ahead of C, so that there is a choice.


class Auto(Agglomerator):
    """Read the likeliest nodes of B, add the best few of those that are read, and repeat."""

    def grow(self, frontier: Frontier, rng: Random) -> Iterator[None]:
        explorer = Explorer(cast(Driver, frontier), rng)
        ties = Ties(explorer.view())
        while frontier.boundary:
            joiners = 1 + len(frontier.members) // MEMBERS_PER_JOINER
            _read_ahead(frontier, ties, joiners)
            ties = Ties(explorer.view())
            for node in _next_to_join(frontier, ties, joiners):
                frontier.add(node)
                yield None


def _read_ahead(frontier: Frontier, ties: Ties, joiners: int) -> None:
    """Read as many nodes as are about to join, and a batch more if candidates are running out."""
    count = joiners
    candidates = len(frontier.links) - len(frontier.members)
    if candidates < _CANDIDATES + joiners:
        count += BATCH
    unread = ties.graph.named(reading_order(ties))
    frontier.read(islice((node for node in unread if node in frontier.boundary), count))


def _next_to_join(frontier: Frontier, ties: Ties, count: int) -> list[Node]:
    """The first `count` nodes of the joining order that are not members yet."""
    graph = ties.graph
    read = graph.named(np.arange(graph.read))
    members = np.flatnonzero([node in frontier.members for node in read])
    outsiders = joining_order(ties, members)[len(members) :]
    return list(graph.named(outsiders[:count]))
