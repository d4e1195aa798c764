"""Edge lists: one edge a row, with whatever comments, titles, headers and further columns."""

import re
from itertools import islice

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables import adjacency, fields, floats
from crawlcomm.formats.tables.fields import COMMENT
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
    weight_name,
)
from crawlcomm.formats.tables.table import Rows, Table
from crawlcomm.formats.text import numbered, shown
from crawlcomm.support.text import counted

_KONECT = re.compile(r"\s*%\s*(sym|asym|bip)\b", re.I)
_SNAP = re.compile(r"\W*(un)?directed(?: graph\b| network\b|\W*$)", re.I)
_SNAP_SIZE = re.compile(r"\W*Nodes: *\d+\s+Edges: *(\d{1,18})\b", re.I)
_COMMENT_BELOW = re.compile("\n" + COMMENT.pattern)
_GROUPED = re.compile(r"""['({](?<![^\s,;|].)(?!\})""")


def is_declared(table: Table) -> bool:
    """Whether the comments say that this is an edge list, as those of SNAP and KONECT do."""
    return any(_KONECT.match(line) or "FromNodeId" in line for line in table.comments)


def read(table: Table, graph: Builder, columns: str | None) -> None:
    wanted = None if columns is None else parse_columns(columns)
    try:
        layout = find_layout(table, wanted, graph.weights.wanted, is_declared(table))
        reader = _Reader(table, graph, layout, strict=not wanted)
        reader.heed(table.comments)
        reader.read()
    except FormatError as error:
        if not wanted and re.search("--(columns|format)", str(error)):
            raise FormatError(f"{error}{adjacency.advice(table)}") from None
        raise


class _Reader:
    def __init__(self, table: Table, graph: Builder, layout: Layout, strict: bool) -> None:
        self._table = table
        self._graph = graph
        self._layout = layout
        self._strict = strict
        self._text = table.text
        self._rows = Rows(table)
        self._prefix = ""
        self._promised = self._count = 0
        if layout.weights:
            graph.weights.notice(layout.weights)
        graph.directed = layout.link_column is not None
        graph.notes += layout.notes

    def read(self) -> None:
        table = self._table
        layout = self._layout
        graph = self._graph
        rows = [row for line, row in table.sample if line >= layout.first_line]
        counts = rows[0] if not layout.header and _may_be_counts(rows, table.whole) else None
        for first, block in table.blocks(layout.first_line + bool(counts)):
            self.take(first, block)
        if counts and int(counts[1]) == self._count:
            graph.notes.append(f"line {layout.first_line} taken as the counts of nodes and edges")
        elif counts:
            self.take(layout.first_line, table.separator.join(counts) + "\n")
        self.close()
        sources, targets = ([r[n] for r in rows if n < len(r) and r[n]] for n in layout.pair)
        floats.refuse_rounded(graph.names(), self._text.name)
        floats.restore_integers(graph, sources, targets, headed=layout.header is not None)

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
        layout = self._layout
        graph = self._graph
        source, target = layout.pair
        needed = max(layout.pair) + 1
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
                weight = self._weight(line, row) if graph.weights.wanted else 1.0
                directed = self._direction(line, row)
                graph.edge(row[source], self._prefix + row[target], directed, weight)
            else:
                graph.dropped["incomplete row"] += 1

    def close(self) -> None:
        self._rows.close()
        self._graph.dropped["comment line"] += self._rows.comments
        if self._count < self._promised:
            promised = counted(self._promised, "edge")
            found = counted(self._count, "row")
            self._graph.notes.append(f"its header promises {promised}, but it has {found}")

    def _weight(self, line: int, row: list[str]) -> float:
        column = self._layout.weight_column
        weights = self._graph.weights
        if column is None:
            return weights.named(line, fields.attributes(row[max(self._layout.pair) + 1 :]))
        if column >= len(row) or not row[column]:
            raise self._text.error(line, f"no weight in column {column + 1}")
        if (
            len(row) > self._layout.width
            and self._table.separator == ","
            and any(row[column + 1 :])
        ):
            raise self._text.error(line, "a field too many; is there a comma in the weight?")
        return weights.parse(line, row[column])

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
        if len(row) == 1 and self._table.separator == "\t":
            spaced = row[0].split()  # Someone typed spaces in a file of tabs.
            row = spaced if all(map(fields.is_number, spaced)) else row
        if len(row) <= max(layout.pair):
            option = "--format" if self._strict else "--columns"
            raise self._text.error(
                line,
                f"expected {max(layout.pair) + 1} fields, but found {len(row)} in "
                f"{shown(self._table.separator.join(row))}; mend the line, or check {option}",
            )
        tail = extras(row, layout.width)
        too_wide = tail and layout.width + len(tail) > WIDEST
        if self._strict and (too_wide or not all(map(fields.is_number, tail))):
            raise too_many(self._text, line, row)
        if cell := next(filter(is_weight, islice(row, layout.width, None)), None):
            self._graph.weights.notice(weight_name(cell, layout.width + 1))
        return row

    def _take_whole(self, block: str) -> bool:
        """Add a block at once if all its lines are plain and alike, as nearly all blocks are."""
        layout = self._layout
        separator = self._table.separator
        if (
            self._rows.unfinished
            or self._prefix
            or layout.link_column is not None
            or layout.direction_column is not None
            or max(layout.pair) >= layout.width
            or '"' in block
            or (self._table.quotes_names and "NA" in block)
            or (any(mark in block for mark in "'({") and _GROUPED.search(block))
            or (any(mark in block for mark in "#%/`") and _COMMENT_BELOW.search("\n" + block))
        ):
            return False
        exact = block.replace("\t", " ") if separator == " " else block
        pairs = fields.integer_pairs(exact, separator, layout.width, layout.pair)
        names = None
        if pairs is None:
            names = fields.text_columns(block, separator, layout.width, layout.pair)
            if not names or not {*(layout.header or ())}.isdisjoint(names[0]):
                return False
        values = None
        column = layout.weight_column
        if self._graph.weights.wanted:
            if column is None or column >= layout.width:
                return False
            if (values := fields.weight_column(block, separator, layout.width, column)) is None:
                return False
            self._graph.weights.count(len(values))
        if names:
            self._graph.edges(*names, weights=values)
        elif pairs is not None:
            self._graph.integer_edges(pairs, values)
        return True


def _may_be_counts(rows: list[list[str]], whole: bool) -> bool:
    """Whether the first row may give the numbers of nodes and edges. The last row settles it."""
    cells = [cell for row in rows for cell in row[:2]]
    if len(rows) < 5 or len(rows[0]) != 2 or not all(map(fields.is_count, cells)):
        return False
    nodes, edges, *ids = map(int, cells)
    if whole:
        return edges == len(rows) - 1 and nodes - max(ids) in (0, 1) and min(ids) <= 1
    return edges >= max(len(rows) - 1, nodes // 2) and nodes >= max(ids)
