"""A few words for a set of nodes, taken from the nodes themselves, so in the site's own language.

The first of these that exists gives the name: a centre page that holds the members together, a
folder that they and few others are in, words that their titles share, and their most central nodes.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from statistics import median
from urllib.parse import unquote

from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import labels, plain_title, shortened
from crawlcomm.search.explaining import other_cuts, other_end
from crawlcomm.search.findings import Findings
from crawlcomm.search.name_features import folders_of, most_distinctive, phrases_of
from crawlcomm.support.text import printable

_NAME_LENGTH = 50  # Leaves room for the rest of a headline.
_EXAMPLE_LENGTH = 40  # The same for a member's label that is followed by "and others".
_TWO_EXAMPLES_LENGTH = 30  # Two members are named if their labels together are shorter than this.
_FEWEST_FOR_A_THEME = 3  # Fewer members are simply listed.
_LARGE_PART = 1 / 4  # A part with this share of the members may lend its name to the whole.
_CENTRE_WEIGHT = 0.25  # The least share of the members' weight that goes to a centre.
_CENTRE_LINKS = 0.5  # The least share of the members that link to a centre.
_CENTRE_LEAD = 2  # A centre has so many times the weight or the links of its rivals.
_INDEX_PAGE_ENDINGS = "/", "/index.html", "", ".html"


class Namer:
    """Names the answer of one search, and its other cuts."""

    def __init__(self, community: Findings) -> None:
        self._found = community

    @cached_property
    def answer(self) -> str | None:
        """The answer's name, or None if there is no community."""
        found = self._found
        if not found.members or found.stop_reason == "no-community":
            return None
        nodes = [*found.members, *found.listings]
        return (
            next((group.name for group in found.groups if group.chosen), None)
            or self._own_name(nodes, is_answer=True)
            or self._name_after_a_large_part()
            or self._name_by_examples(nodes)
        )

    def cut(self, step: int) -> str:
        """Another cut's own name if it has one, and else how it differs from the answer."""
        lists = self._found.lists
        if list_name := next((each.group.name for each in lists if each.step == step), None):
            return list_name
        nodes = self._nodes_at(step)
        name = self._own_name(nodes)
        if self.answer is None:
            return name or self._name_by_examples(nodes)
        if name is not None and name != self.answer:
            return name
        return self._name_by_difference(nodes, name, self.answer)

    def _name_after_a_large_part(self) -> str | None:
        size = len(self._found.members)
        for cut in reversed(other_cuts(self._found)):
            is_large_part = _LARGE_PART * size <= cut.size < size
            if is_large_part and (name := self._own_name(self._nodes_at(cut.step))):
                return f"{name} and more"
        return None

    def _name_by_difference(self, nodes: list[Node], own_name: str | None, answer_name: str) -> str:
        """Name a cut after what it adds to the answer, or lacks of it."""
        answer = [*self._found.members, *self._found.listings]
        is_wider = len(nodes) > len(answer)
        larger = nodes if is_wider else answer
        shared = set(nodes).intersection(answer)
        difference = [node for node in larger if node not in shared]
        if not difference:
            return answer_name
        change = self._own_name(difference) or self._name_by_examples(difference)
        if change == answer_name:
            return f"more of {change}" if is_wider else f"part of {change}"
        if own_name is None:
            return f"with {change}" if is_wider else f"without {change}"
        return f"{own_name} + {change}" if is_wider else f"{own_name} without {change}"

    def _own_name(self, nodes: Sequence[Node], is_answer: bool = False) -> str | None:
        """A name for all of these members and listings: of their centre, folder or titles."""
        members = self._members(nodes)
        if len(members) < _FEWEST_FOR_A_THEME:
            return shortened(", ".join(map(self._label, members)), _NAME_LENGTH)
        name = (
            self._name_of_centre(nodes, members, is_answer)
            or self._name_of_folder(members)
            or self._shared_phrase(members)
        )
        return name and shortened(name, _NAME_LENGTH)

    def _name_by_examples(self, nodes: Sequence[Node]) -> str:
        """The one or two members that the others link to most, "and others"."""
        members = self._members(nodes)
        links_to = Counter(dict.fromkeys(members, 0))
        for node in members:
            links_to.update(other for other in self._found.links.get(node, ()) if other in links_to)
        central = [node for node, _ in links_to.most_common(2)]
        names = [shortened(self._label(node), _EXAMPLE_LENGTH) for node in central]
        if sum(map(len, names)) >= _TWO_EXAMPLES_LENGTH:
            names = names[:1]
        return f"{', '.join(names)} and others"

    def _name_of_centre(
        self, nodes: Sequence[Node], members: list[Node], is_answer: bool
    ) -> str | None:
        """The title of the page that holds the members together, if one does."""
        found = self._found
        if not found.directed or not found.titles:
            return None
        centre = None
        if is_answer:  # The method's own ties are known for the answer only.
            centre = self._most_tied(members)
        if centre is None:
            centre = self._most_linked(nodes, members)
        if centre not in found.titles:
            return None
        return self._page_name(centre)

    def _most_tied(self, members: list[Node]) -> Node | None:
        """The node that gets much of the members' weight, and far more than any other does."""
        weight: dict[Node, float] = defaultdict(float)
        for node in members:
            if fit := self._found.fits.get(node):
                for tie in fit.ties:
                    weight[other_end(tie, node)] += tie.share
        if not weight:
            return None
        centre = max(weight, key=weight.__getitem__)
        most = weight.pop(centre)
        runner_up = max(weight.values(), default=0)
        if most < _CENTRE_WEIGHT * len(members) or most < _CENTRE_LEAD * runner_up:
            return None
        return centre

    def _most_linked(self, nodes: Sequence[Node], members: list[Node]) -> Node | None:
        """The page that most members link to and from, unless a menu links them all equally."""
        links = self._found.links
        listings = self._found.listing_nodes
        links_to = dict.fromkeys(nodes, 0)
        for node in members:
            for other in links.get(node, ()):
                if other in links_to and (other in listings or node in links.get(other, ())):
                    links_to[other] += 1
        inside = set(members)
        members_listed = {}
        for listing in listings.intersection(nodes):
            members_listed[listing] = len(inside.intersection(links.get(listing, ())))
            if not members_listed[listing]:  # Then the members link to it from a menu.
                links_to[listing] = 0
        centre = max(links_to, key=lambda node: (links_to[node], members_listed.get(node, 0)))
        usual = median(links_to[node] for node in members)
        most = links_to[centre]
        if most < _CENTRE_LINKS * len(members) or most <= _CENTRE_LEAD * usual:
            return None
        return centre

    def _name_of_folder(self, members: list[Node]) -> str | None:
        """If the members have a folder to themselves: the title of its index page, or its name."""
        folder = most_distinctive(members, self._folders)
        if not folder:
            return None
        for ending in _INDEX_PAGE_ENDINGS:
            if folder + ending in self._found.titles:
                return self._page_name(folder + ending)
        name = unquote(folder.rpartition("/")[2])
        words = printable(re.sub(r"[-_+]+", " ", name)).strip()
        return words[:1].upper() + words[1:]

    def _shared_phrase(self, members: list[Node]) -> str | None:
        """Words that the members' titles have and few others do, as the first one spells them."""
        key = most_distinctive(members, self._phrases)
        if not key:
            return None
        first = next(node for node in members if key in self._phrases.get(node, ()))
        return self._phrases[first][key]

    def _nodes_at(self, step: int) -> list[Node]:
        """C at a step, with its listings."""
        found = self._found
        added = (node for each in found.trace[: step + 1] for node in each.added)
        listings = [node for node in added if node in found.listing_nodes]
        return found.members_at(step) + listings

    def _members(self, nodes: Sequence[Node]) -> list[Node]:
        """These nodes without the listings, unless that leaves none."""
        return [node for node in nodes if node not in self._found.listing_nodes] or list(nodes)

    def _page_name(self, page: Node) -> str:
        """A page's title without its kind ("Category:"), its number or its subtitle."""
        return plain_title(self._label(page), str(page), page in self._found.listing_nodes)

    def _label(self, node: Node) -> str:
        return self._labels.get(node) or labels([node], {})[node]

    @cached_property
    def _labels(self) -> dict[Node, str]:
        return labels(list(self._found.titles), self._found.titles)

    @cached_property
    def _folders(self) -> dict[Node, list[str]]:
        """The folders of each page that was read."""
        found = self._found
        return {
            node: list(folders_of(node))
            for node in found.links
            if isinstance(node, str) and "/" in node and node not in found.listing_nodes
        }

    @cached_property
    def _phrases(self) -> dict[Node, dict[str, str]]:
        """The phrases of each page's title, in lower case and as they are spelt."""
        found = self._found
        return {
            node: {phrase.casefold(): phrase for phrase in phrases_of(label)}
            for node, label in self._labels.items()
            if node not in found.listing_nodes and label in printable(found.titles[node])
        }
