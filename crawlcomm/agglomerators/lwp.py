"""The method of Luo, Wang and Promislow: add and remove whatever raises M_f = M_in / M_out."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.core.frontier import Frontier, Stop
from crawlcomm.core.oracle import Node


@dataclass(frozen=True)
class LWP(Agglomerator):
    """Alternate two passes until a round keeps no new node.

    The first tries the nodes of B by rising degree, ties in random order, and adds each that
    raises M_f. The second removes, for good, each member whose removal raises M_f and leaves C
    connected. There is a community only if M_f > 1 and no start was removed. From F. Luo, J. Z.
    Wang and E. Promislow, "Exploring local community structures in large networks" (2006).
    """

    def grow(self, frontier: Frontier, rng: Random) -> Iterator[float | Stop | None]:
        yield _m_f(frontier)
        while True:
            frontier.measure(list(frontier.boundary))
            candidates = rng.sample(list(frontier.boundary), len(frontier.boundary))
            candidates.sort(key=frontier.degree.__getitem__)
            for node in candidates:
                if node in frontier.boundary and _raises_m_f(frontier, node, 1):
                    frontier.add(node)
                    yield _m_f(frontier)
            for node in _removals(frontier):
                if node in frontier.starts:
                    why = f"No community: LWP removed the start {node}, which fits badly."
                    yield Stop("start-removed", why, step=None)
                frontier.remove(node)
                yield _m_f(frontier)
            if not any(node in frontier.members for node in candidates):
                break
        if frontier.m_in > frontier.m_out:
            yield Stop("local-maximum", "No further move raises M_f, links inside over links out.")
        counts = f"{frontier.m_in:.8g} links inside and {frontier.m_out:.8g} out"
        why = f"No community: M_f ≤ 1, with {counts}."
        yield Stop("no-community", why, step=None)


def _m_f(frontier: Frontier) -> float | None:
    return frontier.m_in / frontier.m_out if frontier.m_out else None


def _raises_m_f(frontier: Frontier, node: Node, sign: int) -> bool:
    """Whether adding (1) or removing (−1) a node raises M_f. Exact, and M_out may be 0."""
    inward = frontier.links_to_members(node)
    incoming = frontier.links_from_members(node)
    m_in = frontier.m_in + sign * (inward + incoming if frontier.directed else inward)
    m_out = frontier.m_out + sign * (frontier.degree[node] - inward - incoming)
    return m_in * frontier.m_out > frontier.m_in * m_out or (m_in > 0 == frontier.m_in)


def _removals(frontier: Frontier) -> Iterator[Node]:
    """Each next member to remove, until a whole pass finds none."""
    size = None
    while size != len(frontier.members):
        size = len(frontier.members)
        for node in list(frontier.members):
            if _raises_m_f(frontier, node, -1) and not _holds_together(frontier, node):
                yield node


def _holds_together(frontier: Frontier, node: Node) -> bool:
    """Whether C would fall apart without this member, ignoring the direction of links."""

    def adjacent(member: Node) -> set[Node]:
        return frontier.members.keys() & {*frontier.links[member], *frontier.sources(member)}

    unreached = adjacent(node)
    queue = deque([unreached.pop()] if unreached else [])
    seen = {node, *queue}
    while queue and unreached:
        fresh = adjacent(queue.popleft()) - seen
        seen |= fresh
        unreached -= fresh
        queue.extend(fresh)
    return bool(unreached)
