"""Edge lists: one edge a row, with whatever comments, titles, headers and further columns."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables import fields
from crawlcomm.formats.tables.fields import COMMENT, BrokenQuote, OpenQuote
from crawlcomm.formats.tables.layout import (
    DIRECTIONS,
    HYPERLINKS,
    WIDEST,
    Layout,
    extras,
    find_layout,
    is_weight,
    parse_columns,
    too_many,
)
from crawlcomm.formats.tables.separator import find_separator
from crawlcomm.formats.text import LONGEST_LINE, Text, numbered, shown
from crawlcomm.support.text import counted

_SAMPLE = 1000  # Rows that decide the layout.
_HINT = re.compile(r'"?sep=([^\w"])"?[,; ]*', re.I)  # Excel's way to name the separator.
_KONECT = re.compile(r"\s*%\s*(sym|asym|bip)\b", re.I)
_SNAP = re.compile(r"\W*(un)?directed(?: graph\b| network\b|\W*$)", re.I)
_SNAP_SIZE = re.compile(r"\W*Nodes: *\d+\s+Edges: *(\d{1,18})\b", re.I)
_COMMENT_BELOW = re.compile("\n" + COMMENT.pattern)
_GROUPED = re.compile(r"""['({](?<![^\s,;|].)(?!\})""")


def read(text: Text, graph: Builder, separators: str, columns: str | None) -> None:
    """`separators` lists those that the user allows, if not all."""
    wanted = None if columns is None else parse_columns(columns)
    blocks = text.blocks()
    start, comments, lines = _start(blocks)
    if lines and (hint := _HINT.fullmatch(lines[0][1])):
        separators, lines = separators or hint[1], lines[1:]
    if not lines:
        return
    rows = _Rows(text, find_separator(text, lines, separators))
    sample = list(rows.split(lines))
    if not sample:
        rows.close()
        return
    comment = fields.split(comments[-1].lstrip("#%/ \t").replace('"', ""), rows.separator)
    layout = find_layout(text, sample, comment, wanted)
    reader = _Reader(text, graph, rows.separator, layout, strict=not wanted)
    reader.heed(comments)
    for first, block in chain(start, blocks):
        above = layout.first_line - first
        if above <= 0:
            reader.take(first, block)
        elif above < block.count("\n"):
            reader.take(layout.first_line, block.split("\n", above)[-1])
    reader.close()


def _start(
    blocks: Iterator[tuple[int, str]],
) -> tuple[list[tuple[int, str]], list[str], list[tuple[int, str]]]:
    """The first blocks that hold rows, the comments above those rows, and the rows' lines."""
    start, comments = [], [""]
    lines: list[tuple[int, str]] = []
    for first, block in blocks:
        for number, line in numbered(first, block):
            if COMMENT.match(line):
                if not lines and len(comments) < _SAMPLE:
                    comments.append(line)
            elif line.strip():
                lines.append((number, line))
                if len(lines) == _SAMPLE:
                    break
        if lines:
            start.append((first, block))
        if len(lines) == _SAMPLE or len(start) > 2:
            break
    return start, comments, lines


class _Rows:
    """Splits lines into rows. A quoted field may run over several lines."""

    def __init__(self, text: Text, separator: str) -> None:
        self.separator = separator
        self.comments = 0
        self.unfinished: list[str] = []
        self._text = text
        self._opened = self._length = 0

    def split(self, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
        for number, line in lines:
            if self.unfinished:
                self.unfinished.append(line)
                self._length += len(line) + 1
                if self._length > LONGEST_LINE or len(self.unfinished) > _SAMPLE:
                    self.close()
                if '"' not in line.replace('""', ""):
                    continue
                number, line, self.unfinished = self._opened, "\n".join(self.unfinished), []
            elif COMMENT.match(line):
                self.comments += 1
                continue
            try:
                row = fields.split(line, self.separator)
            except (OpenQuote, BrokenQuote) as problem:
                self.unfinished, self._opened, self._length = line.split("\n"), number, len(line)
                if isinstance(problem, BrokenQuote):
                    self.close()
                continue
            if any(row):
                yield number, row

    def close(self) -> None:
        if self.unfinished:
            raise self._text.error(self._opened, "a quote is opened and not closed")


class _Reader:
    def __init__(
        self, text: Text, graph: Builder, separator: str, layout: Layout, strict: bool
    ) -> None:
        self._text, self._graph, self._layout, self._strict = text, graph, layout, strict
        self._rows = _Rows(text, separator)
        self._prefix = ""
        self._promised = self._count = 0
        graph.weighted = layout.weighted
        graph.directed = layout.link_column is not None
        graph.notes += layout.notes

    def heed(self, comments: list[str]) -> None:
        """Take in what SNAP and KONECT say about a graph at the top of its file."""
        for comment in comments:
            if konect := _KONECT.match(comment):
                self._graph.directed = konect[1].lower() == "asym"
                if konect[1].lower() == "bip":  # Each side counts from 1.
                    self._prefix = "b"
                    self._graph.notes.append("bipartite, so ids of the second column start with b")
            elif snap := _SNAP.match(comment):
                self._graph.directed = not snap[1]
            elif size := _SNAP_SIZE.match(comment):
                self._promised = int(size[1])

    def take(self, first: int, block: str) -> None:
        if self._take_whole(block):
            self._count += block.count("\n")
            return
        layout, graph = self._layout, self._graph
        (source, target), needed = layout.pair, max(layout.pair) + 1
        for line, row in self._rows.split(numbered(first, block)):
            if row == layout.header:  # Files that were joined end to end.
                continue
            if len(row) < needed or len(row) > layout.width:
                row = self._uneven(line, row)
            self._count += 1
            kind = layout.link_column
            if kind is not None and "".join(row[kind : kind + 1]).lower() not in HYPERLINKS:
                graph.dropped["non-hyperlink row"] += 1
            elif "\n" in row[source] or "\n" in row[target]:
                raise self._text.error(line, "a name runs over several lines; is a quote missing?")
            elif row[source] and row[target]:
                graph.edge(row[source], self._prefix + row[target], self._direction(line, row))
            else:
                graph.dropped["incomplete row"] += 1

    def close(self) -> None:
        self._rows.close()
        self._graph.dropped["comment line"] += self._rows.comments
        if self._count < self._promised:
            promised, found = counted(self._promised, "edge"), counted(self._count, "row")
            self._graph.notes.append(f"its header promises {promised}, but it has {found}")

    def _direction(self, line: int, row: list[str]) -> bool | None:
        column = self._layout.direction_column
        word = "" if column is None or column >= len(row) else row[column]
        try:
            return DIRECTIONS[word.lower()]
        except KeyError:
            raise self._text.error(line, f"{shown(word)} is not Directed or Undirected") from None

    def _uneven(self, line: int, row: list[str]) -> list[str]:
        """The fields of a row that is shorter or longer than the others, if it is still clear."""
        layout = self._layout
        if len(row) == 1 and self._rows.separator == "\t":
            spaced = row[0].split()  # Someone typed spaces in a file of tabs.
            row = spaced if all(map(fields.is_number, spaced)) else row
        if len(row) <= max(layout.pair):
            option = "--format" if self._strict else "--columns"
            raise self._text.error(
                line,
                f"expected {max(layout.pair) + 1} fields, but found {len(row)} in "
                f"{shown(self._rows.separator.join(row))}; mend the line, or check {option}",
            )
        tail = extras(row, layout.width)
        too_wide = tail and layout.width + len(tail) > WIDEST
        if self._strict and (too_wide or not all(map(fields.is_number, tail))):
            raise too_many(self._text, line, row)
        self._graph.weighted |= any(map(is_weight, islice(row, layout.width, None)))
        return row

    def _take_whole(self, block: str) -> bool:
        """Add a block at once if all its lines are plain and alike, as nearly all blocks are."""
        layout, separator = self._layout, self._rows.separator
        if (
            self._rows.unfinished
            or self._prefix
            or layout.link_column is not None
            or layout.direction_column is not None
            or max(layout.pair) >= layout.width
            or '"' in block
            or (any(mark in block for mark in "'({") and _GROUPED.search(block))
            or (any(mark in block for mark in "#%/`") and _COMMENT_BELOW.search("\n" + block))
        ):
            return False
        exact = block.replace("\t", " ") if separator == " " else block
        pairs = fields.integer_pairs(exact, separator, layout.width, layout.pair)
        if pairs is not None:
            self._graph.integer_edges(pairs)
            return True
        names = fields.text_columns(block, separator, layout.width, layout.pair)
        if not names or not {*(layout.header or ())}.isdisjoint(names[0]):
            return False
        self._graph.edges(*names)
        return True
