"""Twins: nodes that nothing tells apart, because they have the very same links.

Twins may link to each other, as in a clique, or not, as the leaves of a star. A border has all of
a set of twins on one side, since any choice among them would be arbitrary.

Sets of links are compared by their fingerprints: the sums of a 64-bit hash of each link.
"""

import numpy as np
from numpy.typing import NDArray

from crawlcomm.auto.arrays import Flags, Numbers
from crawlcomm.auto.explored import Explored

Hashes = NDArray[np.uint64]


class Twins:
    """The twins among the nodes that were read. A start is nobody's twin, as it was chosen.

    Attributes:
        eldest: For each read node, the first of its twins that was read, which may be itself.
    """

    def __init__(self, graph: Explored) -> None:
        self._graph = graph
        node_hash = _hash(np.arange(1, len(graph.nodes) + 1, dtype=np.uint64))
        weight_hash = _hash(graph.amount.view(np.uint64)) | np.uint64(1)
        self._from_source = node_hash[graph.source] * weight_hash
        self._to_target = node_hash[graph.target] * weight_hash
        self._links_in = _fingerprints(graph, graph.target, self._from_source)
        self._links_out = _fingerprints(graph, graph.source, self._to_target)

        self.eldest = np.arange(graph.read)
        others = slice(graph.starts, graph.read)
        both_ways = _hash(self._links_in[others]) + self._links_out[others]
        _, first, kind = np.unique(both_ways, return_index=True, return_inverse=True)
        self.eldest[others] = graph.starts + first[kind]
        linked = self._between_twins()
        np.minimum.at(self.eldest, graph.source[linked], graph.target[linked])

    def together(self, order: Numbers, fixed: int) -> Numbers:
        """The order with each node moved up beside its first twin. The first `fixed` stay put."""
        movable = order[fixed:]
        _, first, kind = np.unique(self.eldest[movable], return_index=True, return_inverse=True)
        return np.concatenate((order[:fixed], movable[first[kind].argsort(kind="stable")]))

    def are_split(self, order: Numbers) -> Flags:
        """For each cut of an order, whether it has twins on both of its sides."""
        positions = np.arange(len(order))
        last_twin = np.zeros(self._graph.read, np.intp)
        np.maximum.at(last_twin, self.eldest[order], positions)
        return np.asarray(np.maximum.accumulate(last_twin[self.eldest[order]]) > positions)

    def possible_twins(self, inside: Flags) -> Numbers:
        """The unread nodes that the same nodes link to as to one of those `inside`.

        Only reading one can tell whether it is a twin.
        """
        graph = self._graph
        is_member = inside.copy()
        is_member[: graph.starts] = False
        is_possible = np.isin(self._links_in, self._links_in[: graph.read][is_member])
        linked = is_member[graph.source] & self._ends_have_same_links_in()
        is_possible[graph.target[linked]] = True
        return np.asarray(graph.read + is_possible[graph.read :].nonzero()[0])

    def _between_twins(self) -> Flags:
        """For each link, whether its ends would have the same links if each linked to itself."""
        graph = self._graph
        of_source = self._links_out[graph.source] + self._from_source
        of_target = self._links_out[graph.target] + self._to_target
        may_be_twins = (graph.source >= graph.starts) & (graph.target >= graph.starts)
        may_be_twins &= (graph.target < graph.read) & (of_source == of_target)
        return np.asarray(may_be_twins & self._ends_have_same_links_in())

    def _ends_have_same_links_in(self) -> Flags:
        """For each link, whether the same read nodes would link to both ends, themselves too."""
        graph = self._graph
        of_source = self._links_in[graph.source] + self._from_source
        of_target = self._links_in[graph.target]
        of_target = np.where(graph.target < graph.read, of_target + self._to_target, of_target)
        return np.asarray(of_source == of_target)


def _fingerprints(graph: Explored, ends: Numbers, hashes: Hashes) -> Hashes:
    """For each node, the sum of the hashes of the links at which `ends` names it."""
    sums = np.zeros(len(graph.nodes), np.uint64)
    np.add.at(sums, ends, hashes)
    return sums


def _hash(values: Hashes) -> Hashes:
    """Scramble the bits of each value, with the constants of SplitMix64."""
    values = (values ^ (values >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ (values >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return values ^ (values >> np.uint64(31))
