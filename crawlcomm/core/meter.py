"""The meter: the one wrapper that memoises, counts and budgets the queries of a search."""

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral

from crawlcomm.core.crawl import Placement, crawl_of
from crawlcomm.core.errors import NodeUnavailable, QuotaSpent, UsageError
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.core.weights import Scale

Nodes = dict[Node, None]
"""A set of nodes with a fixed order. A real set would iterate by `PYTHONHASHSEED`."""

Links = dict[Node, float]
"""A node's neighbours in a fixed order, each with its weight: 1 where the oracle has none."""


@dataclass(frozen=True)
class Cost:
    """What a search spent. `nodes_queried`, the distinct nodes asked about, is what a budget caps.

    A degree query to an oracle without a cheap `degree` brings the neighbours too, so it is not
    followed by a neighbour query.
    """

    nodes_queried: int
    neighbor_queries: int
    degree_queries: int
    cache_hits: int
    http_requests: int
    bytes: int
    seconds: float


class BudgetSpent(Exception):
    """Ends growth when a method asks about one node more than the budget allows."""


class Meter:
    """Asks an oracle each thing once, and keeps the answers in its public dictionaries."""

    def __init__(self, oracle: NeighborOracle, budget: int | None = None) -> None:
        self.oracle = oracle
        self.crawl = crawl_of(oracle)
        self.budget = oracle.default_budget if budget is None else budget
        self.links: dict[Node, Links] = {}
        self.degrees: dict[Node, float] = {}
        self.placements: dict[Node, Mapping[Node, Placement]] = {}
        self.listings: set[Node] = set()
        self.read_at: dict[Node, int] = {}  # How many queries had been made by then.
        self.weighted = False
        self.aliases: dict[Node, Node] = {}
        self.skipped: dict[Node, NodeUnavailable] = {}
        self.quota: QuotaSpent | None = None
        self.is_interrupted = False
        """After Ctrl-C, nothing new is asked: what was read may still be judged."""
        self.on_query: Callable[[], None] | None = None
        self._scale = Scale()
        self._charged: set[Node] = set()
        self._resolved: set[Node] = set()
        self._neighbor_queries = self._degree_queries = 0
        self._cheap_degree = oracle.has_cheap_degree
        self._traffic = oracle.traffic()
        self._began = time.perf_counter()

    @property
    def queries(self) -> int:
        """The distinct nodes asked about so far, cached or not."""
        return len(self._charged)

    def cost(self) -> Cost:
        traffic = (
            now - then for now, then in zip(self.oracle.traffic(), self._traffic, strict=True)
        )
        hits, requests, size = traffic
        seconds = time.perf_counter() - self._began
        counts = self.queries, self._neighbor_queries, self._degree_queries
        return Cost(*counts, hits, requests, size, seconds)

    def locate(self, names: Iterable[Node]) -> list[Node]:
        """The start nodes that a user named, with their links read. A bad one is an error."""
        names = list(names)
        for name in names:
            if type(name).__hash__ is None:
                raise UsageError(f"{name!r} is not a node; pass several starts as find(g, *starts)")
        names = list(dict.fromkeys(names))
        if self.budget is not None and self.budget < len(names):
            raise UsageError(f"a budget of {self.budget} cannot cover {len(names)} starts")
        starts = list(dict.fromkeys(self.oracle.locate(name) for name in names))
        self._charged.update(starts)
        self._resolved.update(starts)
        for start in starts:
            try:
                if self.ask(start) in self.skipped:
                    raise self.skipped[start]
            except BudgetSpent as spent:
                raise self.quota or spent from None
        return starts

    def prefetch(self, nodes: Iterable[Node]) -> None:
        """Announce the next questions, as far as the budget goes. A hint is charged too."""
        fresh = [n for n in nodes if n not in self._charged and n not in self._resolved]
        fresh = [node for node in fresh if not self._is_ruled_out(node)]
        if self.budget is not None:
            del fresh[self.budget - len(self._charged) :]
        if len(fresh) > 1 and not self.is_interrupted:
            self._charged.update(fresh)
            self.oracle.prefetch(fresh)

    def ask(self, node: Node, degree_only: bool = False) -> Node:
        """Learn a node's links, or only its degree, or that it is skipped. Gives its own name."""
        own = self.aliases.get(node, node)
        if own in self.links or own in self.skipped or (degree_only and own in self.degrees):
            return own
        if self.is_interrupted:
            raise BudgetSpent
        if own not in self._resolved and own not in self._charged:
            if self._is_ruled_out(own):
                return own
            if len(self._charged) == self.budget:
                raise BudgetSpent
            self._charged.add(own)
        if degree_only:
            self._degree_queries += 1
        else:
            self._neighbor_queries += 1
        try:
            if own not in self._resolved:
                own = self.oracle.resolve(node)
                self._resolved.add(own)
                if own != node:
                    self.aliases[node] = own
            if own not in self.links and own not in self.skipped:
                self._learn(own, degree_only)
        except NodeUnavailable as error:
            self.skipped[own] = error.with_traceback(None)
        except QuotaSpent as error:
            self.quota = error
            raise BudgetSpent from None
        if self.on_query:
            self.on_query()
        return own

    def _is_ruled_out(self, node: Node) -> bool:
        if node not in self.skipped and (reason := self.crawl.ruled_out(node)):
            self.skipped[node] = NodeUnavailable(node, reason, lasting=True)
        return node in self.skipped

    def _learn(self, node: Node, degree_only: bool) -> None:
        if degree_only and self._cheap_degree and not self.weighted:
            if node not in self.degrees:
                self.degrees[node] = self.oracle.degree(node)
            return
        others = list(self.oracle.neighbors(node))
        # Sorting makes the answer a function of the graph, not of how an oracle lists it. Sorting
        # by text gives the node 7 and a file's "7" the same place.
        if others and isinstance(others[0], (str, int, tuple, Integral)):
            others.sort(key=str)
        links: Links = dict.fromkeys(others, 1)
        links.pop(node, None)
        degree: float = len(links)
        if (weights := self.oracle.weights(node)) is not None:
            links = self._scale.weigh(node, links, weights)
            self.weighted = True
            degree = sum(links.values())
        if (placements := self.crawl.placements(node)) is not None:
            self.placements[node] = placements
        if self.crawl.is_listing(node):
            self.listings.add(node)
        self.read_at[node] = self.queries
        self.links[node] = links
        self.degrees[node] = degree
