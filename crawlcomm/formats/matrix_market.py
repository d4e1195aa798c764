"""Matrix Market: node i links to node j where entry (i, j) is not zero. Ids count from 1."""

import re
from collections.abc import Iterator

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables.fields import integer_pairs, is_count, weight_column
from crawlcomm.formats.text import Text, numbered, shown

_BANNER = re.compile(r"%+\s*matrixmarket\b(.*)", re.I)
_MIRRORED = ("symmetric", "skew-symmetric", "hermitian")
_MAYBE_ZERO = re.compile(r" [-+]?[0.]++(?![1-9])")
_FORTRAN = str.maketrans("dD", "ee")
_NOT_NUMERIC = re.compile(r"[^0-9 \n.eE+-]")


def read(text: Text, graph: Builder) -> None:
    _Reader(text, graph).read()


class _Reader:
    def __init__(self, text: Text, graph: Builder) -> None:
        self._text = text
        self._graph = graph
        self._line = 1
        self._banner: list[str] = []
        self._size: int | None = None
        self._promised = self._entries = 0
        self._cells: Iterator[tuple[int, int]] | None = None  # Where a dense matrix goes on.

    def read(self) -> None:
        for first, block in self._text.blocks():
            if self._take_whole(block):
                self._line = first + block.count("\n") - 1
                continue
            for self._line, raw in numbered(first, block):
                line = raw.strip()
                if not self._banner and (banner := _BANNER.match(line)):
                    self._banner = banner[1].lower().split()
                elif not line or line[0] in "%#":
                    continue
                elif self._size is not None:
                    self._entry(line.split())
                elif self._banner or is_count(line.split()[0]):  # Anything else is a title.
                    self._begin(line.split())
        if self._size is None:
            raise self._error("no matrix found; if this is not Matrix Market, give its --format")
        if self._entries < self._promised:
            raise self._error(
                f"the file is cut off: it has {self._entries:,} of {self._promised:,} entries"
            )
        self._graph.numbered_nodes(self._size)

    def _begin(self, fields: list[str]) -> None:
        dense = "array" in self._banner
        if len(fields) != (2 if dense else 3) or not all(map(is_count, fields)):
            raise self._error(
                f"expected the size of the matrix, not {shown(' '.join(fields))}; "
                "if this is a plain edge list, pass --format edgelist"
            )
        size = int(fields[0])
        columns = int(fields[1])
        if size != columns:
            raise self._error(f"a {size:,} by {columns:,} matrix is not square, so not a graph")
        mirrored = any(word in self._banner for word in _MIRRORED)
        if "skew-symmetric" in self._banner and self._graph.weights.wanted:
            raise self._error("half the weights of a skew-symmetric matrix are negative")
        self._size = size
        self._graph.symmetric = mirrored
        self._graph.directed = bool(self._banner) and not mirrored
        if not dense:
            self._promised = int(fields[2])
            return
        gap = "skew-symmetric" in self._banner
        self._promised = size * (size + 1) // 2 - gap * size if mirrored else size * size
        self._cells = (
            (row, column)
            for column in range(1, size + 1)
            for row in range(column + gap if mirrored else 1, size + 1)
        )

    def _entry(self, fields: list[str]) -> None:
        self._entries += 1
        if self._entries > self._promised:
            raise self._error(f"more entries than the {self._promised:,} that the file declares")
        if self._cells:
            row, column = next(self._cells)
            values = fields
        elif len(fields) < 2:
            raise self._error("expected a row and a column")
        else:
            row = self._index(fields[0])
            column = self._index(fields[1])
            values = fields[2:]
        values = [value.translate(_FORTRAN) for value in values]
        try:
            is_zero = bool(values) and not any([float(value) for value in values])  # noqa: C419
        except ValueError:
            raise self._error(
                f"{shown(' '.join(fields[-len(values) :]))} is not a number"
            ) from None
        if not is_zero:
            weight = self._graph.weights.unnamed(self._line, " ".join(values) or None)
            self._graph.edge(str(row), str(column), weight=weight)
        elif not self._cells:
            self._graph.dropped["explicit zero"] += 1

    def _index(self, field: str) -> int:
        if is_count(field) and 1 <= int(field) <= (self._size or 0):
            return int(field)
        raise self._error(f"{shown(field)} is not a row or column from 1 to {self._size}")

    def _take_whole(self, block: str) -> bool:
        """Add a block at once if each line is an ordinary entry, as nearly all are."""
        if self._size is None or self._cells:
            return False
        width = block.count(" ", 0, block.index("\n")) + 1
        pairs = integer_pairs(block, " ", width, (0, 1)) if width > 1 else None
        if (
            pairs is None
            or not 1 <= pairs.min() <= pairs.max() <= self._size
            or self._entries + pairs.shape[1] > self._promised
            or (width > 2 and (_MAYBE_ZERO.search(block) or _NOT_NUMERIC.search(block)))
        ):
            return False
        values = None
        if self._graph.weights.wanted:
            if width != 3 or (values := weight_column(block, " ", width, 2)) is None:
                return False
            self._graph.weights.count(len(values))
        if width > 2:
            self._graph.weights.expect_unnamed()
        self._entries += pairs.shape[1]
        self._graph.integer_edges(pairs, values)
        return True

    def _error(self, problem: str) -> FormatError:
        return self._text.error(self._line, problem)
