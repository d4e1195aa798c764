"""Collects what a reader finds, and packs it into the arrays of a `GraphOracle`."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, KeysView, Sequence
from itertools import count, islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.formats.text import Text, shown
from crawlcomm.formats.weights import Weights
from crawlcomm.support.text import counted

Pairs: TypeAlias = NDArray[Any]
"""Two rows of integers: sources and targets."""

Values: TypeAlias = NDArray[np.float64]
_Edges: TypeAlias = list[tuple[Pairs, Values | None]]

_BATCH = 1 << 17
_COMPARED = 100_000


class Builder:
    """Takes nodes and edges in any order.

    An edge's `directed` is True or False where the file says so for that edge, and None where it
    follows `self.directed`, which a reader may set at any time. Where weights are wanted, an edge
    of weight 0 is no edge, and the weights of a repeated edge add up.
    """

    def __init__(self, text: Text, weight: str | None = None) -> None:
        self.directed = False
        self.symmetric = False
        """Whether each edge stands for both directions even if the user asks for arcs."""
        self.both_ends = False
        """Whether the file may list an undirected edge at each of its ends, and mean it once."""
        self.weights = Weights(text, weight)
        self._name = text.name
        self._weighted = weight is not None
        self.dropped: Counter[str] = Counter()
        """Counts by a singular noun that takes an s."""
        self.notes: list[str] = []
        self._numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self._labels: dict[int, str] = {}
        self._waiting: dict[bool | None, list[str]] = {None: [], True: [], False: []}
        self._values: dict[bool | None, list[float]] = {None: [], True: [], False: []}
        self._edges: dict[bool | None, _Edges] = {None: [], True: [], False: []}
        self._integers: _Edges = []
        self._implied = 0

    def node(self, name: str, label: str | None = None) -> bool:
        """Add a node. False means that the id is taken by a node with another label."""
        number = self._numbers[name]
        label = " ".join((label or "").split())
        return not label or self._labels.setdefault(number, label) == label

    def numbered_nodes(self, last: int) -> None:
        """Add the nodes 1 to `last`, which a file implies by giving only their count."""
        self._implied = last

    def edge(
        self, source: str, target: str, directed: bool | None = None, weight: float = 1.0
    ) -> None:
        waiting = self._waiting[directed]
        waiting += source, target
        if self._weighted:
            self._values[directed].append(weight)
        if len(waiting) >= _BATCH:
            self._flush(directed)

    def edges(
        self,
        sources: Sequence[str],
        targets: Sequence[str],
        directed: bool | None = None,
        weights: Values | None = None,
    ) -> None:
        if sources:
            pairs = np.stack([self._number(sources), self._number(targets)])
            self._edges[directed].append((pairs, weights))

    def integer_edges(self, pairs: Pairs, weights: Values | None = None) -> None:
        """Add edges between nodes whose ids are exactly `str` of these non-negative integers."""
        if pairs.size:
            small = pairs.max() < 1 << 32
            self._integers.append((pairs.astype(np.uint32) if small else pairs, weights))

    def numbered_edges(self, names: list[str], pairs: Pairs, weights: Values | None) -> None:
        """Add these nodes, and edges between their places in the list."""
        numbers = self._number(names)
        if pairs.size:
            self._edges[None].append((numbers[pairs], weights))

    def names(self) -> KeysView[str]:
        """The ids so far, but for those that came as integers."""
        for kind in self._waiting:
            self._flush(kind)
        return self._numbers.keys()

    def respell(self, spelling: Callable[[str], str]) -> bool:
        """Rename the nodes so far, which have no labels. Says whether any name changed."""
        names = list(map(spelling, self.names()))
        if names == list(self._numbers):
            return False
        self._numbers = defaultdict(count().__next__)
        table = self._number(names)
        for batches in self._edges.values():
            batches[:] = [(table[pairs], weights) for pairs, weights in batches]
        return True

    def finish(self, directed: bool | None) -> GraphOracle:
        """The graph. `directed` is the user's word, which overrides the file's."""
        has_text = bool(self.names())
        self._name_integers()
        self._add_implied()
        if not self._numbers:
            problem = f"{self._name} holds no nodes or edges"
            raise FormatError("; ".join([problem, *self._details([])]))
        about_weights = self.weights.notes()
        if has_text and (twins := _lookalikes(self._numbers)):
            self.notes.append("{} and {} are different nodes".format(*map(shown, twins)))
        arrays = _strings("id", list(self._numbers))
        size = len(self._numbers)
        self._numbers.clear()
        labels = [self._labels.get(number, "") for number in range(size if self._labels else 0)]
        arrays |= _strings("label", labels)

        self._edges[self.directed] += self._edges.pop(None)
        arcs = self._edges[True]
        lines = self._edges[False]
        if directed is None:
            directed = bool(arcs) or (self.directed and not lines)
        if not directed:
            arcs, lines = [], arcs + lines
        elif arcs and lines:
            self.notes.append("undirected edges lead both ways")
        elif not self.symmetric:
            arcs = arcs + lines
            lines = []
        self._edges.clear()
        keys, weights = self._sorted_links(arcs, lines, directed)
        if weights is not None:
            arrays["weights"] = weights
        arrays["link_starts"] = keys.searchsorted(np.arange(size + 1, dtype=np.uint64) << 32)
        arrays["links"] = keys.astype(np.uint32)
        details = self._details(about_weights)
        weight = self.weights.wanted or self.weights.ignored
        return GraphOracle(arrays, directed, self._name, details, weight)

    def _number(self, names: Iterable[str]) -> NDArray[np.uint32]:
        return np.fromiter(map(self._numbers.__getitem__, names), np.uint32)

    def _flush(self, directed: bool | None) -> None:
        waiting = self._waiting[directed]
        values = self._values[directed]
        self.edges(waiting[::2], waiting[1::2], directed, np.array(values) if values else None)
        waiting.clear()
        values.clear()

    def _name_integers(self) -> None:
        """Give integer ids their node numbers, making one string a node and none an edge."""
        if not self._integers:
            return
        largest = max(int(pairs.max()) for pairs, _ in self._integers)
        dense = largest < 2 * sum(pairs.size for pairs, _ in self._integers)
        if dense:
            table = np.zeros(largest + 1, np.uint32)
            for pairs, _ in self._integers:
                table[pairs] = 1
            ids = np.flatnonzero(table)
            table[ids] = self._number(map(str, ids.tolist()))
        else:
            ids = np.concatenate([pairs for pairs, _ in self._integers], axis=None, dtype=np.int64)
            ids.sort()
            ids = _distinct(ids)
            table = self._number(map(str, ids.tolist()))
        while self._integers:
            pairs, weights = self._integers.pop()
            self._edges[None].append((table[pairs if dense else _places(ids, pairs)], weights))

    def _add_implied(self) -> None:
        # A few bytes must not be able to claim all of the memory.
        if self._implied > 1_000_000 + 10 * len(self._numbers):
            self.dropped["unlinked node"] += self._implied - len(self._numbers)
        else:
            self._number(map(str, range(1, self._implied + 1)))

    def _sorted_links(
        self, arcs: _Edges, lines: _Edges, directed: bool
    ) -> tuple[NDArray[np.uint64], Values | None]:
        """Each distinct link as `source << 32 | target`. Empties both lists to save memory."""
        room = sum(pairs.size // 2 for pairs, _ in arcs) + sum(pairs.size for pairs, _ in lines)
        keys = np.empty(room, np.uint64)
        values = np.empty(room if self._weighted else 0)
        used = loops = zeros = 0
        for batches, both_ways in ((arcs, False), (lines, True)):
            while batches:
                pairs, weights = batches.pop()
                sources, targets = pairs.astype(np.uint64)
                proper = sources != targets
                loops += len(proper) - int(np.count_nonzero(proper))
                if weights is not None:
                    zeros += int(np.count_nonzero(proper & (weights == 0)))
                    proper &= weights > 0
                for tails, heads in ((sources, targets), (targets, sources))[: 1 + both_ways]:
                    links = (tails << 32 | heads)[proper]
                    keys[used : used + len(links)] = links
                    if self._weighted:
                        values[used : used + len(links)] = 1 if weights is None else weights[proper]
                    used += len(links)
        keys = keys[:used]
        values = values[:used]
        mirrored = self.both_ends and not directed
        if self._weighted:
            keys, values = _merged(keys, values, np.maximum if mirrored else np.add)
            if not np.isfinite(values).all():
                raise FormatError(f"{self._name} repeats an edge until its weight is infinite")
        else:
            keys.sort()
            keys = _distinct(keys)
        repeats = 0 if mirrored else (used - len(keys)) // (1 if directed else 2)
        if self._weighted and repeats:
            self.notes.append(f"added up the weights of {counted(repeats, 'repeated edge')}")
        self.dropped["repeated edge"] += 0 if self._weighted else repeats
        self.dropped["self-loop"] += loops
        self.dropped["zero-weight edge"] += zeros
        return keys, values if self._weighted else None

    def _details(self, about_weights: list[str]) -> list[str]:
        dropped = [counted(number, noun) for noun, number in self.dropped.items() if number]
        details = [f"dropped {', '.join(dropped)}"] if dropped else []
        return details + about_weights + list(dict.fromkeys(self.notes))


def _lookalikes(names: Iterable[str]) -> tuple[str, str] | None:
    """Two ids that may be one name typed twice, such as `Ann` and `ann`, or `1` and `1.0`."""
    seen: dict[str, str] = {}
    for name in islice(names, _COMPARED):
        key = unicodedata.normalize("NFKC", name).casefold().removesuffix(".0").removesuffix(".")
        if (first := seen.setdefault(" ".join(key.split()), name)) != name:
            return first, name
    return None


def _is_new(ordered: NDArray[Any]) -> NDArray[np.bool_]:
    is_new = np.ones(len(ordered), bool)
    np.not_equal(ordered[1:], ordered[:-1], out=is_new[1:])
    return is_new


def _distinct(ordered: NDArray[Any]) -> NDArray[Any]:
    is_new = _is_new(ordered)
    return ordered if is_new.all() else ordered[is_new]


def _merged(keys: NDArray[Any], values: Values, merge: np.ufunc) -> tuple[NDArray[Any], Values]:
    """The distinct keys in order, each with its values made one."""
    order = keys.argsort()
    keys.sort()
    values = values[order]
    is_new = _is_new(keys)
    if is_new.all():
        return keys, values
    # Adding in rising order gives both ends of an edge the very same sum.
    tied = np.flatnonzero(~(is_new & np.append(is_new[1:], True)))
    values[tied] = values[tied][np.lexsort((values[tied], keys[tied]))]
    with np.errstate(over="ignore"):
        return keys[is_new], merge.reduceat(values, np.flatnonzero(is_new))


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
