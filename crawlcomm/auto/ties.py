"""How much each link says about whether its two ends belong together."""

import numpy as np

from crawlcomm.auto.explored import Explored, Flags, Floats, totals
from crawlcomm.auto.overlap import overlap_factor

ONE_WAY = 0.12
"""A link that is not returned, against 1 for one that is. Between sites it is most of the links."""

DAMPING = 0.65
"""Weights are raised to this power, since real ones span orders of magnitude."""

RARITY = 3
"""A link that a share f of the other nodes have too counts (1 − f) to this power."""

_FILING = "parent", "category", "continuation", "outline"
_PRIOR = 2.0  # How many of a page's own links outweigh what is known of such links elsewhere.


class Ties:
    """The weighted, undirected graph that the method works on, made anew after each batch.

    Attributes:
        weight: Each link's weight. For a link to an unread node, what it is expected to be.
        one, other, tie: Every tie between read nodes, once from each end, sorted by `one`.
        first: Where each read node's ties begin in those arrays.
        leads: For each tie, whether a link really goes from `one` to `other`.
        degree: Each read node's total weight.
        count: How many independent links that is worth.
        links: The same if links that are not returned count in full.
        reciprocity: The share of the links between read nodes that are returned, menus aside.
    """

    def __init__(self, graph: Explored) -> None:
        self.graph, self.reciprocity = graph, 1.0
        source, target, strength = graph.source, graph.target, graph.strength
        self._between = between = target < graph.read
        self._returned = between
        if len(strength) and not graph.places:
            strength = (strength / strength.max()) ** DAMPING
            strength /= strength.mean()
        weight, full = self._directed(strength) if graph.directed else (strength, strength)
        one_way = between & ~self._returned
        ends = np.append(source, target[one_way])
        capped = np.minimum(weight, 1) if graph.places else weight
        self.count = totals(ends, np.append(capped, capped[one_way]), graph.read)
        self.links = totals(ends, np.append(full, full[one_way]), graph.read)

        # Move weight among the links between read nodes, and keep its sum: a link to an unread
        # node, whose overlap is unknown, then counts as an average one.
        moved = weight[between] * overlap_factor(graph, capped, between)
        self.weight = weight = weight.copy()
        weight[between] = moved * (weight[between].sum() / max(moved.sum(), 1e-300))
        self.degree = totals(ends, np.append(weight, weight[one_way]), graph.read) + 1e-12

        one = np.append(source[between], target[one_way])
        order = np.argsort(one, kind="stable")
        self.one, self.other = one[order], np.append(target[between], source[one_way])[order]
        self.tie = np.append(weight[between], weight[one_way])[order]
        self.leads = order < between.sum()
        self.first = np.searchsorted(self.one, np.arange(graph.read + 1))

    def towards(self, amounts: Floats | Flags) -> Floats:
        """For each read node, the sum over its ties of the weight times the other end's amount."""
        return totals(self.one, self.tie * amounts[self.other], self.graph.read)

    def _directed(self, strength: Floats) -> tuple[Floats, Floats]:
        """Each link's weight, and its weight were it returned."""
        graph, between = self.graph, self._between
        source, target, count = graph.source, graph.target, len(graph.nodes)
        keys = source * count + target
        by_key = np.argsort(keys)
        found = np.searchsorted(keys[by_key], target * count + source).clip(max=len(keys) - 1)
        back = by_key[found]
        self._returned = returned = keys[back] == target * count + source

        # A link that every page has says nothing, unless it tells where the page is filed.
        carried = (graph.total(target) - 1) / max(1, graph.read - 1)
        rare = np.clip(1 - carried, 0.01, 1) ** RARITY
        files = np.isin(graph.place, [i for i, name in enumerate(graph.places) if name in _FILING])
        telling = np.where(files, 1, rare[target])
        # Entries of one menu all link to each other, and that is no sign of a community.
        mutual = np.minimum(1, 16 * np.maximum(rare[source], rare[target]))
        mutual[files | files[back]] = 1
        # A listing returns a link from whichever of its pages holds the entry.
        listed = files & graph.listing[target]
        worth = np.where(listed, 0.5, ONE_WAY)
        worth = np.where(returned, (strength + strength[back]) / 2 / strength, worth)

        known = telling * between
        own = strength * known
        self.reciprocity = float((own[returned | listed].sum() + 1) / (own.sum() + 2))
        worth = np.where(between, worth, self._expected(worth, known))
        full = strength * np.where(returned, mutual, telling)
        return full * worth, full

    def _expected(self, worth: Floats, known: Floats) -> Floats:
        """What a link is likely worth, going by the read ones in the same place of its page.

        Where those are few, that place on other pages fills in. So a chapter's list of its pages
        gains weight as they link back, and a site's index loses it as they do not.
        """
        place = self.graph.place
        usual = (totals(place, known * worth) + 0.5) / (totals(place, known) + 1)
        block = self.graph.source * max(1, len(self.graph.places)) + place
        seen = totals(block, known * worth)[block] + _PRIOR * usual[place]
        return seen / (totals(block, known)[block] + _PRIOR)
