"""How much each link says. A returned link says much, and one that every page carries nothing."""

import numpy as np

from crawlcomm.auto.explored import Explored, Floats
from crawlcomm.core.frontier import Frontier

UNRETURNED = 0.07
"""A link that is known not to be returned, against 1 for a returned one. It is not 0, because
between sites most links are never returned."""

DIRECTORY = 250
"""A node with more links than this lists a whole site, so its links say little about a border."""


class Weights:
    """The links of the explored graph, weighed again after each batch of reads.

    On an undirected graph every link is returned, and `pull` and `plain` are 1 throughout.

    Attributes:
        pull: Each link's weight for growth. It is hopeful about targets that are still unread.
        bond: Each link's weight in a cut.
        plain: Each link's weight if only menus are discounted, and not a lack of return.
        closeness: For a link between read nodes, the share of the smaller one's neighbours that
            both have. Links inside a community close triangles, and links out of it seldom do.
        outgoing, incoming: Each node's known pull out and in.
        modesty: For each node 1, falling quickly to 0 as its links exceed `DIRECTORY`.
        return_rate: The share of links, menus aside, that turned out to be returned.
    """

    def __init__(self, frontier: Frontier) -> None:
        self.graph = Explored(frontier)
        self.return_rate = 1.0
        self.update()

    def update(self) -> None:
        graph = self.graph
        fresh = graph.catch_up()
        self.pull = self.bond = self.plain = np.ones(len(graph.source))
        if graph.directed:
            self._weigh_directions()
        self.outgoing = graph.total(graph.source, self.pull)
        self.incoming = graph.total(graph.target, self.pull)

        graph.count_shared(fresh, self.pull)
        known = graph.is_read[graph.target]
        here, there = self.outgoing[graph.source], self.outgoing[graph.target]
        # The constants let a link without a triangle count for something, though for less than 1.
        self.closeness = np.where(known, (graph.shared + 0.7) / (np.minimum(here, there) + 1), 0)
        if known.any():  # Shift weight among the links between read nodes, and keep their sum.
            shifted = self.bond * np.sqrt(self.closeness)
            self.bond = np.where(known, shifted * self.bond[known].sum() / shifted.sum(), self.bond)
        self.modesty = (DIRECTORY / graph.total(graph.source, self.plain).clip(DIRECTORY)) ** 3
        self.bond = self.bond * np.minimum(self.modesty[graph.source], self.modesty[graph.target])

    def _weigh_directions(self) -> None:
        graph = self.graph
        target, returned, known = graph.target, graph.returned, graph.is_read[graph.target]
        carried = (graph.total(target) - 1) / max(1, int(graph.is_read.sum()) - 1)
        rare = _rarity(carried)[target]
        rare_outside = _rarity(np.minimum(carried, self._carried_by_strangers(carried)))
        telling = rare_outside[target]

        self.return_rate = (telling[returned].sum() + 1) / (telling[known].sum() + 2)
        expected = self.return_rate + (1 - self.return_rate) * UNRETURNED
        # Entries of one menu all link to each other, and that is no sign of a community.
        mutual = np.minimum(1, 16 * np.maximum(telling, rare_outside[graph.source]))
        hoped = min(1, 2 * expected)
        self.pull = np.where(returned, mutual, telling * np.where(known, UNRETURNED, hoped))
        self.bond = np.where(returned, mutual, rare * np.where(known, UNRETURNED, expected))
        self.plain = np.where(returned, mutual, rare)

    def _carried_by_strangers(self, carried: Floats) -> Floats:
        """The share of strangers, read nodes with no returned link to C, that link to each node.

        Where every member links to a node, only this tells a fellow member from a menu entry.
        Until a stranger has been read, it is taken to be half of the share among all read nodes.
        """
        graph = self.graph
        is_member = graph.flags(graph.members())
        is_friend = graph.flags(graph.source[graph.returned & is_member[graph.target]])
        is_stranger = graph.is_read & ~is_member & ~is_friend
        links = graph.total(graph.target, is_stranger[graph.source])
        return (links + 0.15 * carried) / (np.count_nonzero(is_stranger) + 0.3)


def _rarity(carried: Floats) -> Floats:
    """From the share of other read pages that carry a link too. Never quite 0."""
    return np.square(np.clip(1 - carried, 0.01, 1))
