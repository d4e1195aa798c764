"""How well one node fits a community, as the default method weighs its links."""

from typing import NamedTuple

from crawlcomm.core.oracle import Node


class Tie(NamedTuple):
    """A link between a node and a member or a listing.

    `share` is its part of the node's weight. A crawl also knows its `place` and `text`.
    """

    source: Node
    target: Node
    share: float
    place: str | None
    text: str | None


class Fit(NamedTuple):
    """`share` is the part of a node's weight that ties it to C, and `ties` are the strongest."""

    share: float
    ties: tuple[Tie, ...]
