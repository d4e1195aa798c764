"""A few words for a set of nodes, taken from the nodes themselves, so in the site's own language.

The first of these that exists gives the name: a centre page that holds the members together, a
folder that they and few others are in, words that their titles share, and their most central nodes.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from statistics import median
from urllib.parse import unquote

from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import labels, plain_title, shortened
from crawlcomm.search.explaining import other_cuts, other_end
from crawlcomm.search.findings import Findings
from crawlcomm.support.text import printable

_LONGEST = 50
_MATCH = (
    0.6  # The least recall and F1 between the members and the nodes that have a folder or a phrase.
)
_CENTRAL = 0.25  # The least share of the members' weight that goes to a centre.
_UNSPACED = (
    "\u3040-\u30ff\u3400-\u9fff"  # In Chinese and Japanese, each character counts as a word.
)
_WORD = re.compile(rf"[{_UNSPACED}]|[^\W_{_UNSPACED}]+")
_TELLING = re.compile(rf"[{_UNSPACED}\uac00-\ud7af]{{2}}|[^\W\d]{{4}}|[A-Z]{{2}}")


class Namer:
    """Names the answer of one search, and its other cuts."""

    def __init__(self, community: Findings) -> None:
        self._found = community

    @cached_property
    def answer(self) -> str | None:
        """Failing a name for all of it, it is named after a large part that has one."""
        found = self._found
        if not found.members or found.stop_reason == "no-community":
            return None
        if name := next((group.name for group in found.groups if group.chosen), None):
            return name
        nodes = [*found.members, *found.listings]
        if name := self._proper(nodes, is_answer=True):
            return name
        for cut in reversed(other_cuts(found)):
            is_large_part = len(found.members) / 4 <= cut.size < len(found.members)
            if is_large_part and (name := self._proper(self._grown(cut.step))):
                return f"{name} and more"
        return self._central(nodes)

    def cut(self, step: int) -> str:
        """Another cut's own name if it has one, and else how it differs from the answer."""
        found = self._found
        nodes = self._grown(step)
        if name := next((each.group.name for each in found.lists if each.step == step), None):
            return name
        answer = [*found.members, *found.listings]
        name = self._proper(nodes)
        if self.answer is None or name not in (None, self.answer):
            return name or self._central(nodes)
        is_wider = len(nodes) > len(answer)
        shared = set(nodes).intersection(answer)
        changed = [node for node in (nodes if is_wider else answer) if node not in shared]
        if not changed:
            return self.answer
        change = self._proper(changed) or self._central(changed)
        if change == self.answer:
            return f"{'more' if is_wider else 'part'} of {change}"
        if name is None:
            return f"{'with' if is_wider else 'without'} {change}"
        return f"{name} {'+' if is_wider else 'without'} {change}"

    def _grown(self, step: int) -> list[Node]:
        """C at a step, with its listings."""
        found = self._found
        added = (node for each in found.trace[: step + 1] for node in each.added)
        return [*found.members_at(step), *filter(found.listing_nodes.__contains__, added)]

    def _members(self, nodes: Sequence[Node]) -> list[Node]:
        return [node for node in nodes if node not in self._found.listing_nodes] or list(nodes)

    def _proper(self, nodes: Sequence[Node], is_answer: bool = False) -> str | None:
        """`nodes` are members and listings. The method's own ties are known for the answer only."""
        found = self._found
        members = self._members(nodes)
        if len(members) < 3:
            return shortened(", ".join(map(self._label, members)), _LONGEST)
        centre = None
        if found.directed and found.titles:
            centre = self._most_tied(members) if is_answer else None
            centre = self._most_linked(nodes, members) if centre is None else centre
        name = self._page_name(centre) if centre in found.titles else None
        name = name or self._folder(members) or self._phrase(members)
        return name and shortened(name, _LONGEST)

    @cached_property
    def _labels(self) -> dict[Node, str]:
        return labels(list(self._found.titles), self._found.titles)

    def _label(self, node: Node) -> str:
        return self._labels.get(node) or labels([node], {})[node]

    def _most_tied(self, members: list[Node]) -> Node | None:
        weight: dict[Node, float] = {}
        for node in members:
            for tie in self._found.fits[node].ties if node in self._found.fits else ():
                other = other_end(tie, node)
                weight[other] = weight.get(other, 0) + tie.share
        first, second, *_ = [*sorted(weight.values(), reverse=True), 0, 0]
        stands_out = first >= max(_CENTRAL * len(members), 2 * second)
        return max(weight, key=weight.__getitem__) if stands_out else None

    def _most_linked(self, nodes: Sequence[Node], members: list[Node]) -> Node | None:
        """The page that most members link to and from, unless a menu makes them all alike."""
        links = self._found.links
        listings = self._found.listing_nodes
        counts = dict.fromkeys(nodes, 0)
        for node in members:
            for other in links.get(node, ()):
                if other in counts and (other in listings or node in links.get(other, ())):
                    counts[other] += 1
        # A listing that every page links to is in a menu, and is ours only as far as it lists us.
        inside = set(members)
        listed = {n: len(inside.intersection(links.get(n, ()))) for n in counts if n in listings}
        counts |= {node: 0 for node, count in listed.items() if not count}
        centre = max(counts, key=lambda node: (counts[node], listed.get(node, 0)))
        usual = median(counts[node] for node in members)
        return centre if counts[centre] >= len(members) / 2 and counts[centre] > 2 * usual else None

    def _page_name(self, page: Node) -> str:
        """A page's title without its kind ("Category:"), its number or its subtitle."""
        return plain_title(self._label(page), str(page), page in self._found.listing_nodes)

    @cached_property
    def _folders(self) -> dict[Node, list[str]]:
        found = self._found
        read = (node for node in found.links if node not in found.listing_nodes)
        return {
            node: list(_folders(node)) for node in read if isinstance(node, str) and "/" in node
        }

    def _folder(self, members: list[Node]) -> str | None:
        if not (folder := _distinctive(members, self._folders)):
            return None
        for ending in "/", "/index.html", "", ".html":
            if folder + ending in self._found.titles:
                return self._page_name(folder + ending)
        words = printable(re.sub(r"[-_+]+", " ", unquote(folder.rpartition("/")[2]))).strip()
        return words[:1].upper() + words[1:]

    @cached_property
    def _phrases(self) -> dict[Node, dict[str, str]]:
        found = self._found
        return {
            node: {phrase.casefold(): phrase for phrase in _phrases(label)}
            for node, label in self._labels.items()
            if node not in found.listing_nodes and label in printable(found.titles[node])
        }

    def _phrase(self, members: list[Node]) -> str | None:
        if not (key := _distinctive(members, self._phrases)):
            return None
        return next(self._phrases[n][key] for n in members if key in self._phrases.get(n, ()))

    def _central(self, nodes: Sequence[Node]) -> str:
        members = self._members(nodes)
        inside = set(members)
        links = self._found.links
        counts = Counter(dict.fromkeys(members, 0))
        counts.update(other for node in members for other in links.get(node, ()) if other in inside)
        names = [shortened(self._label(node), 40) for node, _ in counts.most_common(2)]
        return f"{', '.join(names) if len(''.join(names)) < 30 else names[0]} and others"


def _distinctive(
    members: list[Node], marks: Mapping[Node, list[str]] | Mapping[Node, dict[str, str]]
) -> str | None:
    """The mark that best tells the members from the other nodes, and of equal ones the longest."""
    inside = Counter(mark for node in members for mark in marks.get(node, ()))
    everywhere = Counter(mark for each in marks.values() for mark in each if mark in inside)
    others = len(marks.keys() - members)
    match = {
        mark: 2 * count / (len(members) + everywhere[mark])
        for mark, count in inside.items()
        if count >= _MATCH * len(members) and everywhere[mark] - count <= others / 2
    }
    best = max(match, key=lambda mark: (match[mark], len(mark)), default=None)
    return best if best and match[best] >= _MATCH else None


def _folders(address: str) -> Iterator[str]:
    """The folders that hold a page, but for those that are only numbers, as dates are."""
    path = address.partition("?")[0].replace("/#/", "/#\0")
    first = path.find("/", path.find("://") + 3) + 1 if "://" in path else 0
    if first or "://" not in path:
        for part in re.finditer(r"[^/]*[^\W\d_][^/]*(?=/)", path[first:]):
            yield path[: first + part.end()].replace("\0", "/")


def _phrases(title: str) -> Iterator[str]:
    """Runs of up to four words that begin and end with no short word, such as "of" or "de"."""
    words = list(_WORD.finditer(title))[:20]
    for index, first in enumerate(words):
        for last in words[index : index + 4]:
            phrase = title[first.start() : last.end()]
            ends = (phrase[: max(2, len(first[0]))], phrase[-max(2, len(last[0])) :])
            if all(map(_TELLING.search, ends)):
                yield phrase
