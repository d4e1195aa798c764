"""Clauset's method: the node that raises the local modularity R most joins."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from random import Random

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.agglomerators.ties import TieGroups
from crawlcomm.core.frontier import Frontier, half
from crawlcomm.core.meter import Nodes
from crawlcomm.core.oracle import Node


@dataclass(frozen=True)
class Clauset(Agglomerator):
    """Add the node of B with the largest ΔR, ties broken uniformly at random.

    The border is the members that link outside C, and I counts the links inside C that touch it.
    R = I / (I + M_out), and 1 where there is no border. From A. Clauset, "Finding local community
    structure in networks" (2005). It needs the degree of every node of B.
    """

    def grow(self, frontier: Frontier, rng: Random) -> Iterator[float]:
        border = _Border(frontier)
        yield border.r()
        while True:
            frontier.measure(border.stale)
            if border.revision != frontier.revision:
                border = _Border(frontier)
                continue
            tied = border.best()
            if not tied:
                return
            node = rng.choice(tied)
            frontier.read([node])
            if border.revision == frontier.revision:
                border.add(node)
                yield border.r()


class _Border:
    """Keeps I, and what each node of B would change in I and M_out, up to date.

    Nodes with the same two changes have the same ΔR whatever C is, so a step compares one group
    of each kind and rescores only the nodes near the new member.
    """

    def __init__(self, frontier: Frontier) -> None:
        self.revision = frontier.revision
        self.stale: Nodes = dict.fromkeys(frontier.boundary)
        self._frontier = frontier
        self._changes: TieGroups[tuple[float, float]] = TieGroups()
        self._interior: set[Node] = set()  # Members with no link outside C.
        self._interior_links: float = 0
        self._sole_exit_of: dict[Node, Nodes] = {}  # The members that a node would make interior.
        self._exit: dict[Node, Node] = {}
        self._classify(frontier.members)

    def r(self, more_i: float = 0, more_out: float = 0) -> float:
        """R, after the given changes to I and M_out."""
        i = self._frontier.m_in - self._interior_links + more_i
        m_out = self._frontier.m_out + more_out
        return i / (i + m_out) if m_out else 1.0

    def best(self) -> list[Node]:
        """The nodes of B that are tied for the largest ΔR."""
        for node in self.stale:
            self._changes.put(node, self._change(node))
        self.stale = {}
        scores = [(self.r(*change), group) for change, group in self._changes.groups.items()]
        top = max((score for score, _ in scores), default=None)
        groups = [group for score, group in scores if score == top]
        return groups[0] if len(groups) == 1 else [node for group in groups for node in group]

    def add(self, node: Node) -> None:
        frontier = self._frontier
        self._changes.remove(node)
        self._sole_exit_of.pop(node, None)
        self.stale = dict.fromkeys(frontier.add(node))
        self._classify([node, *(n for n in frontier.sources(node) if n in frontier.members)])

    def _classify(self, members: Collection[Node]) -> None:
        """Note which of these members now have no link outside C, or just one."""
        frontier = self._frontier
        closed = []
        for node in members:
            exits = frontier.degree[node] - frontier.links_to_members(node)
            outside = (other for other in frontier.links[node] if other not in frontier.members)
            if exits == 0 and node not in self._interior:
                self._exit.pop(node, None)
                closed.append(node)
            elif exits == frontier.links[node].get(way_out := next(outside, node)):
                self._exit[node] = way_out
                self._sole_exit_of.setdefault(way_out, {})[node] = None
                self._touch(way_out)
        self._interior_links += self._links_gained(dict.fromkeys(closed))
        self._interior.update(closed)
        for node in closed:
            for other in (*frontier.links[node], *frontier.sources(node)):
                self._touch(self._exit.get(other, other))

    def _touch(self, node: Node) -> None:
        if node in self._frontier.boundary:
            self.stale[node] = None

    def _change(self, node: Node) -> tuple[float, float]:
        """What adding a node of B would change: (I, M_out)."""
        frontier = self._frontier
        inward = frontier.links_to_members(node)
        incoming = frontier.boundary[node]
        outward = frontier.degree[node] - inward
        more_i = inward + incoming if frontier.directed else inward
        closed = self._sole_exit_of.get(node, {})
        if outward == 0 and frontier.directed:
            closed = closed | {node: None}
        elif outward == 0:  # Its list may be unread, but just these members would be interior.
            more_i -= sum(frontier.links[member][node] for member in closed)
        if closed:
            more_i -= self._links_gained(closed)
        return more_i, outward - incoming

    def _links_gained(self, closed: Nodes) -> float:
        """How many more links would join two interior nodes if these became interior."""
        frontier = self._frontier
        interior = self._interior
        arcs: float = 0
        for node in closed:
            links = frontier.links[node].items()
            sources = frontier.sources(node).items()
            arcs += sum(weight for other, weight in links if other in interior or other in closed)
            arcs += sum(weight for other, weight in sources if other in interior)
        return arcs if frontier.directed else half(arcs)
