"""A graph as flat arrays, and the oracle over them. Text files and indexes both end up here."""

import shlex
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from typing import Any

from crawlcomm.core.errors import CrawlcommError, FormatError, NodeNotFound
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.support.names import near_matches
from crawlcomm.support.text import counted

ARRAYS = {
    "link_starts": "q",
    "links": "I",
    "id_starts": "q",
    "id_text": "B",
    "id_order": "I",
    "label_starts": "q",
    "label_text": "B",
    "label_order": "I",
    "weights": "d",
}
"""The arrays of a graph, with their `struct` item types. Only `weights` may be absent."""

_REMEMBERED = 100_000
_SMALL = 20_000  # Up to this many names, all are compared with a mistyped one.
_WINDOW = 500


class _Names:
    """One string a node, looked up in either direction without reading the others."""

    def __init__(self, arrays: Mapping[str, Any], kind: str, name: str) -> None:
        self._name = name
        self._starts, self._text, self._order = (
            arrays[f"{kind}_{part}"] for part in ("starts", "text", "order")
        )

    def __bool__(self) -> bool:
        return len(self._order) > 0

    def __getitem__(self, number: int) -> str:
        try:
            start, end = self._starts[number : number + 2]
            return str(self._text[start:end], "utf-8")
        except (IndexError, ValueError):  # Damage to an index that has no checksums.
            raise _damaged(self._name) from None

    def find(self, name: str) -> range:
        """The places in sorted order that hold `name`."""
        first = bisect_left(self._order, name, key=self.__getitem__)
        return range(first, bisect_right(self._order, name, first, key=self.__getitem__))

    def number_at(self, place: int) -> int:
        return int(self._order[place])

    def number(self, name: str) -> int | None:
        place = bisect_left(self._order, name, key=self.__getitem__)
        found = place < len(self._order) and self[self._order[place]] == name
        return self.number_at(place) if found else None

    def around(self, name: str) -> Iterator[str]:
        """The names that a user who typed `name` may have meant: all, or a bounded number."""
        if len(self._order) <= _SMALL:
            yield from map(self.__getitem__, self._order[:])
            return
        swapped = name[1:2] + name[:1] + name[2:]
        for guess in dict.fromkeys(
            (name, name.lower(), name.upper(), name.title(), name[1:], swapped, name.lstrip("0 "))
        ):
            place = self.find(guess).start
            yield from map(self.__getitem__, self._order[max(0, place - _WINDOW) : place + _WINDOW])


class GraphOracle(NeighborOracle):
    """A whole graph, read from a file. Node ids are strings.

    `summary` says in one line what was read. `details` is its part that stays true in an index.
    `weight` names the file's weights, which the graph has only if they were asked for.
    """

    has_back_links = True

    def __init__(
        self,
        arrays: Mapping[str, Any],
        directed: bool,
        name: str,
        details: list[str],
        weight: str | None = None,
    ) -> None:
        self.arrays = {key: _view(arrays[key], ARRAYS[key]) for key in ARRAYS if key in arrays}
        self.directed = directed
        self.name = name
        self.details = details
        self.weight = weight
        self.weighted = "weights" in arrays
        guarded = {key: self._guarded(key) for key in self.arrays}
        self._starts = guarded["link_starts"]
        self._links = guarded["links"]
        self._weights = guarded.get("weights")
        self._ids, self._labels = (_Names(guarded, n, name) for n in ("id", "label"))
        self._numbers: dict[str, int] = {}
        self.node_count = len(self._starts) - 1
        edges = len(self._links) // (1 if directed else 2)
        size = f"{counted(self.node_count, 'node')}, {counted(edges, 'edge')}"
        self.contents = "; ".join([f"{size}, {'' if directed else 'un'}directed", *details])
        self.summary = f"Read {name}{self.left_out}: {self.contents}"

    @property
    def left_out(self) -> str:
        """Words that name the option which would have used the file's weights."""
        unused = None if self.weighted else self.weight
        return f" without --weight {shlex.quote(unused[:60])}" if unused else ""

    def __reduce__(self) -> tuple[Any, ...]:
        arrays = {key: bytes(view) for key, view in self.arrays.items()}
        return GraphOracle, (arrays, self.directed, self.name, self.details, self.weight)

    def __repr__(self) -> str:
        return f"<graph {self.name}: {self.contents}>"

    def neighbors(self, node: Any) -> list[str]:
        start, end = self._span(node)
        numbers = self._links[start:end].tolist()
        names = list(map(self._ids.__getitem__, numbers))
        # A search asks about these next, and a dict is far quicker than a binary search.
        if len(self._numbers) > _REMEMBERED:
            self._numbers.clear()
        self._numbers.update(zip(names, numbers, strict=True))
        return names

    def weights(self, node: Any) -> dict[str, float] | None:
        if self._weights is None:
            return None
        start, end = self._span(node)
        return dict(zip(self.neighbors(node), self._weights[start:end].tolist(), strict=True))

    def degree(self, node: Any) -> int:
        start, end = self._span(node)
        return end - start

    def locate(self, name: Any) -> str:
        """The node with this id, or else the one with this label."""
        if (node := self.lookup(str(name))) is None:
            raise self._not_found(name)
        return node

    def lookup(self, name: str) -> str | None:
        """Like `locate`, but None for an absent name, without the slow search for near matches."""
        # Systems differ in whether an accent is typed as part of its letter.
        for form in dict.fromkeys(
            (name, unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name))
        ):
            if self._number(form) is not None:
                return form
            if form and (labelled := self._labelled(form)) is not None:
                return labelled
        return None

    def ids(self) -> list[str]:
        """Every node, for a benchmark to choose starts from. No search calls it."""
        return [self._ids[number] for number in range(self.node_count)]

    def title(self, node: Any) -> str | None:
        number = self._number(str(node)) if self._labels else None
        return None if number is None else self._labels[number] or None

    def _guarded(self, key: str) -> Any:
        """The array as every question reads it."""
        return self.arrays[key]

    def _span(self, node: Any) -> tuple[int, int]:
        number = self._number(str(node))
        if number is None:
            raise self._not_found(node)
        start = self._starts[number]
        end = self._starts[number + 1]
        if not 0 <= start <= end <= min(len(self._links), start + self.node_count):
            raise _damaged(self.name)
        return start, end

    def _number(self, node: str) -> int | None:
        number = self._numbers.get(node)
        return self._ids.number(node) if number is None else number

    def _labelled(self, label: str) -> str | None:
        places = self._labels.find(label)
        ids = [self._ids[self._labels.number_at(place)] for place in places[:5]]
        if len(ids) > 1:
            listed = ", ".join(map(repr, ids)) + (", ..." if len(places) > len(ids) else "")
            raise CrawlcommError(
                f"{len(places):,} nodes have the label {label!r}; name one by its id: {listed}"
            )
        return ids[0] if ids else None

    def _not_found(self, name: Any) -> CrawlcommError:
        names = [*self._ids.around(str(name)), *self._labels.around(str(name))]
        return NodeNotFound(name, near_matches(name, names))


def _damaged(name: str) -> FormatError:
    return FormatError(f"{name} is damaged; build it again with `crawlcomm index`")


def _view(array: Any, kind: Any) -> memoryview:
    view = memoryview(array)
    return (view.cast("B") if view.nbytes else memoryview(b"")).cast(kind)
