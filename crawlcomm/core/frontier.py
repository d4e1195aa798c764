"""The community C, its boundary B and the outer layer, with their counts kept up to date."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import isclose
from typing import NamedTuple

from crawlcomm.core.errors import UsageError
from crawlcomm.core.meter import Links, Meter, Nodes
from crawlcomm.core.oracle import Node


class Step(NamedTuple):
    """One step of growth, and C after it. `score` is the method's own measure, such as R."""

    added: tuple[Node, ...]
    removed: tuple[Node, ...]
    size: int
    m_in: float
    m_out: float
    conductance: float
    queries: int
    score: float | None = None


@dataclass(frozen=True)
class Stop:
    """The end of a search: why, and which step of the trace is the answer (None: no members)."""

    reason: str
    explanation: str = ""
    step: int | None = -1


def half(amount: float) -> float:
    """A whole number stays one."""
    return amount / 2 if amount % 2 else amount // 2


class SizeReached(Exception):
    """Ends growth when a method adds one node more than `max_size` allows."""


class Frontier:
    """All that an agglomerator or a stopping rule sees of the graph.

    Read the attributes, and change them only through the methods. Every mapping iterates in an
    order that is the same on each run. Where the oracle has weights, a link counts as its weight
    throughout, so that a degree is a strength.

    Attributes:
        members: C, in joining order.
        boundary: B, the nodes that may join, each with its number of links from C.
        links: The neighbours of each node that has been read, with the weights of the links.
        degree: The degree of each node that has been read or measured.
        m_out: The links that leave C.
        volume: The sum of the degrees of C.
        trace: The steps so far.
        revision: Rises when a node turns out to be an alias or unavailable. That can change
            any count, so whoever keeps derived figures should then work them out afresh.
    """

    def __init__(
        self,
        meter: Meter,
        starts: Iterable[Node],
        max_size: int | None = None,
        barred: Iterable[Node] = (),
    ) -> None:
        self.directed = meter.oracle.directed
        self.starts = tuple(starts)
        self.members: Nodes = {}
        self.boundary: dict[Node, float] = {}
        self.links: dict[Node, Links] = {}
        self.degree: dict[Node, float] = {}
        self.m_out: float = 0
        self.volume: float = 0
        self.revision = 0
        self.trace: list[Step] = []
        self._meter = meter
        self._max_size = max_size
        self._barred = set(barred)
        self._support: dict[Node, float] = {}  # Links from C, for members and barred nodes too.
        self._inward = {} if self.directed else self._support
        self._sources: dict[Node, Links] = {}  # Kept for directed graphs only.
        self._one_way: Node | None = None
        self._added: list[Node] = []
        self._removed: list[Node] = []
        for start in self.starts:
            self._load(start)
            self._join(start)
        self._added += self.starts

    @property
    def m_in(self) -> float:
        """The links inside C. On a directed graph a returned link counts twice."""
        arcs = self.volume - self.m_out
        return arcs if self.directed else half(arcs)

    @property
    def conductance(self) -> float:
        """The share of the members' links that leave C. It is 1 where there are no links."""
        return self.m_out / self.volume if self.volume else 1.0

    def links_to_members(self, node: Node) -> float:
        """The paper's k_in: how many of a measured node's own links go to C."""
        return self._inward.get(node, 0)

    def links_from_members(self, node: Node) -> float:
        return self._support.get(node, 0)

    def outwardness(self, node: Node) -> float:
        """Ω = (k_out − k_in) / k of a measured node, and 1 for a node without links."""
        degree = self.degree[node]
        return (degree - 2 * self._inward.get(node, 0)) / degree if degree else 1.0

    def sources(self, node: Node) -> Mapping[Node, float]:
        """The nodes known to link to `node`. On an undirected graph `node` must have been read."""
        return self._sources.get(node, {}) if self.directed else self.links[node]

    def read(self, nodes: Iterable[Node]) -> None:
        """Ask for the neighbours of these nodes of B, as one batch.

        Afterwards some may be gone from B: an alias gives way to the node's own name, and an
        unavailable node is left out.
        """
        self._ask([node for node in nodes if node not in self.links], degree_only=False)

    def measure(self, nodes: Iterable[Node]) -> None:
        """Like `read`, but ask only for what Ω needs: the degree, or out-links where directed."""
        self._ask([n for n in nodes if n not in self.degree], degree_only=not self.directed)

    def add(self, node: Node) -> list[Node]:
        """Move a node from B to C. Gives the nodes of B whose links with C have changed.

        The node is read first if need be, and nothing joins if it is then gone from B.
        """
        if node not in self.boundary:
            raise UsageError(f"only a node of the boundary can join, and {node!r} is not one")
        if len(self.members) == self._max_size:
            raise SizeReached
        if node not in self.links:
            self._take(node, degree_only=False)
            if node not in self.boundary:
                return []
        self._join(node)
        self._added.append(node)
        near = self.links[node] | self._sources.get(node, {}) if self.directed else self.links[node]
        return [other for other in near if other in self.boundary]

    def remove(self, node: Node) -> None:
        """Take a member out of C for good: it does not return to B."""
        if node not in self.members:
            raise UsageError(f"only a member can be removed, and {node!r} is not one")
        self._barred.add(node)
        self._leave(node)
        (self._added.remove if node in self._added else self._removed.append)(node)

    def _ask(self, nodes: list[Node], degree_only: bool) -> None:
        for node in nodes:
            if node not in self.boundary:
                raise UsageError(f"a method may ask only about C and B, and {node!r} is in neither")
        if len(nodes) > 1:
            nodes = list(dict.fromkeys(nodes))
            self._meter.prefetch(nodes)
        for node in nodes:
            self._take(node, degree_only)

    def _take(self, node: Node, degree_only: bool) -> None:
        meter = self._meter
        own = meter.ask(node, degree_only)
        if own != node:
            self._redirect(node, (own,))
        if own in meter.skipped:
            self._barred.add(own)
            self.boundary.pop(own, None)
            self._redirect(own, () if meter.skipped[own].lasting else (own,))
        elif own in meter.links:
            self._load(own)
        else:
            self.degree[own] = meter.degrees[own]

    def _load(self, node: Node) -> None:
        if node in self.links:
            return
        meter = self._meter
        links = meter.links[node]
        if meter.aliases or meter.skipped:
            links = {}
            for other, weight in meter.links[node].items():
                own = meter.aliases.get(other, other)
                links[own] = max(weight, links.get(own, 0))
            links.pop(node, None)
            for other in [other for other in links if other in meter.skipped]:
                self._barred.add(other)
                if meter.skipped[other].lasting:
                    del links[other]
        self._set_links(node, links)

    def _set_links(self, node: Node, links: Links) -> None:
        if self.directed:
            for other in self.links.get(node, ()):
                del self._sources[other][node]
            for other, weight in links.items():
                self._sources.setdefault(other, {})[node] = weight
            self._inward[node] = sum(links[other] for other in links if other in self.members)
        self.links[node] = links
        self.degree[node] = sum(links.values())

    def _redirect(self, old: Node, new: tuple[Node, ...]) -> None:
        """Make every known link to `old`, which is no member, point to `new`: one node or none."""
        self.revision += 1
        if new == (old,):
            return
        everywhere = (node for node, links in self.links.items() if old in links)
        for node in list(self.sources(old) if self.directed else everywhere):
            links = self.links[node].copy()
            weight = links.pop(old)
            gained = {other: weight for other in new if other != node and other not in links}
            if node in self.members:
                self._count_links({old: weight}, -1)
                self._count_links(gained, 1)
            self._set_links(node, links | gained)

    def _count_links(self, targets: Links, sign: int) -> None:
        """Count links from a member to these targets in (1) or out (−1)."""
        support = self._support
        boundary = self.boundary
        members = self.members
        leaving: float = 0
        for other, weight in targets.items():
            count = support[other] = support.get(other, 0) + sign * weight
            if other not in members:
                leaving += weight
                if not count:
                    boundary.pop(other, None)
                elif other not in self._barred:
                    boundary[other] = count
        self.m_out += sign * leaving
        self.volume += sign * sum(targets.values())

    def _join(self, node: Node) -> None:
        self.boundary.pop(node, None)
        self.members[node] = None
        self._move(node, 1)

    def _leave(self, node: Node) -> None:
        del self.members[node]
        if self._support.get(node) and node not in self._barred:
            self.boundary[node] = self._support[node]
        self._move(node, -1)

    def _move(self, node: Node, sign: int) -> None:
        before = self.m_out
        incoming = self._support.get(node, 0)
        self._count_links(self.links[node], sign)
        if self.directed:
            for source, weight in self.sources(node).items():
                self._inward[source] += sign * weight
        elif not isclose(abs(self.m_out - before) + incoming, self.degree[node], rel_tol=1e-6):
            self._one_way = node
        self.m_out -= sign * incoming
