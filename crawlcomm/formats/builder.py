"""Collects what a reader finds, and packs it into the arrays of a `GraphOracle`."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.formats.text import shown
from crawlcomm.support.text import counted

Pairs: TypeAlias = NDArray[Any]
"""Two rows of integers: sources and targets."""

_BATCH = 1 << 17
_COMPARED = 100_000


class Builder:
    """Takes nodes and edges in any order.

    An edge's `directed` is True or False where the file says so for that edge, and None where it
    follows `self.directed`, which a reader may set at any time.
    """

    def __init__(self) -> None:
        self.directed = False
        self.symmetric = False
        """Whether each edge stands for both directions even if the user asks for arcs."""
        self.weighted = False
        self.dropped: Counter[str] = Counter()
        """Counts by a singular noun that takes an s."""
        self.notes: list[str] = []
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self._labels: dict[int, str] = {}
        self._waiting: dict[bool | None, list[str]] = {None: [], True: [], False: []}
        self._edges: dict[bool | None, list[Pairs]] = {None: [], True: [], False: []}
        self._integers: list[Pairs] = []
        self._implied = 0

    def node(self, name: str, label: str | None = None) -> bool:
        """Add a node. False means that the id is taken by a node with another label."""
        number = self._numbers[name]
        label = " ".join((label or "").split())
        return not label or self._labels.setdefault(number, label) == label

    def numbered_nodes(self, last: int) -> None:
        """Add the nodes 1 to `last`, which a file implies by giving only their count."""
        self._implied = last

    def edge(self, source: str, target: str, directed: bool | None = None) -> None:
        waiting = self._waiting[directed]
        waiting += source, target
        if len(waiting) >= _BATCH:
            self._flush(directed)

    def edges(
        self, sources: Sequence[str], targets: Sequence[str], directed: bool | None = None
    ) -> None:
        if sources:
            self._edges[directed].append(np.stack([self._number(sources), self._number(targets)]))

    def integer_edges(self, pairs: Pairs) -> None:
        """Add edges between nodes whose ids are exactly `str` of these non-negative integers."""
        if pairs.size:
            self._integers.append(pairs.astype(np.uint32) if pairs.max() < 1 << 32 else pairs)

    def finish(self, name: str, directed: bool | None) -> GraphOracle:
        """The graph. `directed` is the user's word, which overrides the file's."""
        for kind in self._waiting:
            self._flush(kind)
        has_text = bool(self._numbers)
        self._name_integers()
        self._add_implied()
        if not self._numbers:
            raise FormatError("; ".join([f"{name} holds no nodes or edges", *self._details()]))
        if has_text and (twins := _lookalikes(self._numbers)):
            self.notes.append("{} and {} are different nodes".format(*map(shown, twins)))
        arrays = _strings("id", list(self._numbers))
        size = len(self._numbers)
        self._numbers.clear()
        labels = [self._labels.get(number, "") for number in range(size if self._labels else 0)]
        arrays |= _strings("label", labels)

        self._edges[self.directed] += self._edges.pop(None)
        arcs, lines = self._edges[True], self._edges[False]
        if directed is None:
            directed = bool(arcs) or (self.directed and not lines)
        if not directed:
            arcs, lines = [], arcs + lines
        elif arcs and lines:
            self.notes.append("undirected edges lead both ways")
        elif not self.symmetric:
            arcs, lines = arcs + lines, []
        self._edges.clear()
        keys = self._sorted_links(arcs, lines, directed)
        arrays["link_starts"] = keys.searchsorted(np.arange(size + 1, dtype=np.uint64) << 32)
        arrays["links"] = keys.astype(np.uint32)
        return GraphOracle(arrays, directed, name, self._details())

    def _number(self, names: Iterable[str]) -> NDArray[np.uint32]:
        return np.fromiter(map(self._numbers.__getitem__, names), np.uint32)

    def _flush(self, directed: bool | None) -> None:
        waiting = self._waiting[directed]
        self.edges(waiting[::2], waiting[1::2], directed)
        waiting.clear()

    def _name_integers(self) -> None:
        """Give integer ids their node numbers, making one string a node and none an edge."""
        if not self._integers:
            return
        largest = max(int(pairs.max()) for pairs in self._integers)
        dense = largest < 2 * sum(pairs.size for pairs in self._integers)
        if dense:
            table = np.zeros(largest + 1, np.uint32)
            for pairs in self._integers:
                table[pairs] = 1
            ids = np.flatnonzero(table)
            table[ids] = self._number(map(str, ids.tolist()))
        else:
            ids = np.concatenate(self._integers, axis=None, dtype=np.int64)
            ids.sort()
            ids = _distinct(ids)
            table = self._number(map(str, ids.tolist()))
        while self._integers:
            pairs = self._integers.pop()
            self._edges[None].append(table[pairs if dense else _places(ids, pairs)])

    def _add_implied(self) -> None:
        # A few bytes must not be able to claim all of the memory.
        if self._implied > 1_000_000 + 10 * len(self._numbers):
            self.dropped["unlinked node"] += self._implied - len(self._numbers)
        else:
            self._number(map(str, range(1, self._implied + 1)))

    def _sorted_links(
        self, arcs: list[Pairs], lines: list[Pairs], directed: bool
    ) -> NDArray[np.uint64]:
        """Each distinct link as `source << 32 | target`. Empties both lists to save memory."""
        room = sum(pairs.size // 2 for pairs in arcs) + sum(pairs.size for pairs in lines)
        keys, used, loops = np.empty(room, np.uint64), 0, 0
        for batches, both_ways in ((arcs, False), (lines, True)):
            while batches:
                sources, targets = batches.pop().astype(np.uint64)
                proper = sources != targets
                loops += len(proper) - int(np.count_nonzero(proper))
                for tails, heads in ((sources, targets), (targets, sources))[: 1 + both_ways]:
                    links = (tails << 32 | heads)[proper]
                    keys[used : used + len(links)] = links
                    used += len(links)
        keys = keys[:used]
        keys.sort()
        keys = _distinct(keys)
        self.dropped["repeated edge"] += (used - len(keys)) // (1 if directed else 2)
        self.dropped["self-loop"] += loops
        return keys

    def _details(self) -> list[str]:
        dropped = [counted(number, noun) for noun, number in self.dropped.items() if number]
        details = [f"dropped {', '.join(dropped)}"] if dropped else []
        return details + ["weights ignored"] * self.weighted + list(dict.fromkeys(self.notes))


def _lookalikes(names: Iterable[str]) -> tuple[str, str] | None:
    """Two ids that may be one name typed twice, such as `Ann` and `ann`, or `1` and `1.0`."""
    seen: dict[str, str] = {}
    for name in islice(names, _COMPARED):
        key = unicodedata.normalize("NFKC", name).casefold().removesuffix(".0").removesuffix(".")
        if (first := seen.setdefault(" ".join(key.split()), name)) != name:
            return first, name
    return None


def _distinct(ordered: NDArray[Any]) -> NDArray[Any]:
    is_new = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=is_new[1:])
    return ordered if is_new.all() else ordered[is_new]


def _places(ordered: NDArray[Any], pairs: Pairs) -> Pairs:
    # Searching in rising order keeps the processor's cache warm, which repays the sort.
    values, inverse = np.unique(pairs, return_inverse=True)
    return ordered.searchsorted(values.astype(np.int64))[inverse].reshape(pairs.shape)


def _strings(kind: str, strings: list[str]) -> dict[str, Any]:
    text = "".join(strings)
    sizes = map(len, strings) if text.isascii() else (len(each.encode()) for each in strings)
    starts = np.zeros(len(strings) + 1, np.int64)
    np.cumsum(np.fromiter(sizes, np.int64, len(strings)), out=starts[1:])
    order = np.array(sorted(range(len(strings)), key=strings.__getitem__), np.uint32)
    return {f"{kind}_starts": starts, f"{kind}_text": text.encode(), f"{kind}_order": order}
