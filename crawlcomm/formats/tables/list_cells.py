"""Adjacency lists that keep a node's neighbours together: `ann,"bo, cy"` or `ann: bo cy`."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables import fields, header
from crawlcomm.formats.tables.layout import parse_columns, positions
from crawlcomm.formats.tables.table import Reading, Table
from crawlcomm.support.columns import known_pair, plain

_MARKED = re.compile(r"\s*+([^\t]{1,200}?) ?(:(?=\s|$|[\d,]+$)|->)(.*)")
_BRACKETED = re.compile(r"\[(.*)\]|\{([^:]+)\}|c\((.*)\)", re.S)
_MARKS = ";|, "
_THOUSANDS = re.compile(r"\d{1,3}(?:[, ]\d{3})?")

_Entry = tuple[int, str, str]
"""A line's number, its node and the text that lists the neighbours."""


def reading(table: Table, columns: str | None, named: bool) -> Reading | None:
    return (None if columns else _after_mark(table)) or _in_column(table, columns, named)


def _parts(cell: str, mark: str) -> list[str]:
    if bracketed := _BRACKETED.fullmatch(cell):
        cell = "".join(bracketed.groups(""))
    try:
        return [part for part in fields.split(cell, mark) if part]
    except (fields.OpenQuote, fields.BrokenQuote):
        return [cell]


def _list_mark(table: Table, entries: list[_Entry], expected: bool = False) -> str | None:
    """What separates the neighbours, if these cells are lists of nodes and not names."""
    nodes = {node for _, node, _ in entries}
    cells = [cell for _, _, cell in entries if cell and cell not in nodes]
    if not cells:
        return None
    bracketed = all(map(_BRACKETED.fullmatch, cells[1:] or cells))  # The first may be a heading.
    if any(map(_BRACKETED.fullmatch, nodes)):
        return None
    for mark in _MARKS:
        if 2 * sum(mark in node for node in nodes) > len(nodes) and not bracketed:
            continue
        lists = [(node, _parts(cell, mark)) for _, node, cell in entries if cell not in nodes]
        links = [(node, end) for node, parts in lists if len(parts) > 1 for end in parts]
        ends = [end for _, end in links]
        known = sum(end in nodes and end != node for node, end in links)
        numbered = all(map(fields.is_count, [*(node for _, node, _ in entries[1:]), *ends]))
        numbered = numbered and not all(map(_THOUSANDS.fullmatch, cells))
        # Many a name has a space in it, and many an edge list repeats a source.
        share = 0.5 if mark != " " and len(nodes) == len(entries) else 0.8
        if not table.whole and len(nodes) == len(entries) and len(ends) > 2 * len(nodes):
            share = 0.001 if mark == " " else 0  # Most neighbours have their rows further down.
        if ends and (expected or bracketed or numbered or known >= share * len(ends)):
            return mark
    return "," if bracketed else None


def _after_mark(table: Table) -> Reading | None:
    found = [_MARKED.fullmatch(line) for _, line in table.lines]
    marks = {each[2] if each and each[2] + " " not in each[3] else None for each in found}
    if marks not in ({":"}, {"->"}) or table.text.has_header:
        return None
    entries = list(_marked(table, table.lines))
    nodes = {node for _, node, _ in entries}
    arrows = marks == {"->"}
    mark = _list_mark(table, entries)
    if mark is None and not arrows and len(nodes) == len(entries):
        mark = _list_mark(table, entries, expected=True) or ","
        ends = [end for _, _, cell in entries for end in _parts(cell, mark)]
        if nodes.isdisjoint(ends) and not all(map(fields.is_count, [*nodes, *ends])):
            return None
    if mark is None or (arrows and len(nodes) < len(entries)):
        return None
    everything = _marked(table, table.all_lines(table.lines[0][0]))
    return Reading(partial(_read, table, everything, mark, arrows))


def _marked(table: Table, lines: Iterable[tuple[int, str]]) -> Iterator[_Entry]:
    for number, line in lines:
        if line.strip() and not fields.COMMENT.match(line):
            if not (found := _MARKED.fullmatch(line)):
                raise table.text.error(number, "expected a node and a mark before its neighbours")
            yield number, found[1].strip("\"' "), found[3].strip()


def _in_column(table: Table, columns: str | None, named: bool) -> Reading | None:
    titles = _titles(table)
    sample = table.sample[titles:]
    top = sample[0][1]
    first = int(not top[0])  # After an index.
    known = known_pair(top)
    if columns:
        pairs = [positions(top, parse_columns(columns))]
    elif known:
        pairs = [known]
    else:
        pairs = [(first, other) for other in range(first + 1, min(len(top), 20))]
        pairs += [(1, 0)] * (len(top) == 2 and plain(top[1]) in header.NODES)
    for node, column in filter(None, pairs):
        if max(node, column) >= len(top):
            continue
        entries = [(line, _cell(row, node), _cell(row, column)) for line, row in sample]
        mark = _list_mark(table, entries, named and len(top) == first + 2)
        if mark is None:
            continue
        if not (columns or known) and column > first + 1:
            ends = {end for _, _, cell in entries for end in _parts(cell, mark)}
            if _are_edges(table, first) or ends.isdisjoint(name for _, name, _ in entries):
                continue
        words = {word for _, name, cell in entries[1:] for word in (name, *_parts(cell, mark))}
        own = [top[node], *_parts(top[column], mark)]
        skipped = titles + (table.text.has_header or (len(own) == 2 and words.isdisjoint(own)))
        return Reading(partial(_read_column, table, skipped, node, column, mark))
    return None


def _titles(table: Table) -> int:
    """How many rows of one cell stand above a header."""
    for count, (_, row) in enumerate(table.sample[: header.TOP]):
        if sum(map(bool, row)) > 1:
            headed = known_pair(row) or not header.NODES.isdisjoint(map(plain, row))
            return count if headed else 0
    return 0


def _are_edges(table: Table, first: int) -> bool:
    """Whether the first two columns share names, so that a later list is only an attribute."""
    sources, targets = ({_cell(row, n) for _, row in table.sample} for n in (first, first + 1))
    return bool(sources & targets - {""}) or len(sources) < len(table.sample)


def _cell(row: list[str], place: int) -> str:
    return row[place] if place < len(row) else ""


def _read_column(
    table: Table, skipped: int, node: int, column: int, mark: str, graph: Builder
) -> None:
    width = max(len(row) for _, row in table.sample[: skipped + 1])

    def entries() -> Iterator[_Entry]:
        for line, row in table.rows(graph, skipped):
            if any(row[width:]):
                raise table.text.error(line, f"more than {width} fields; is a quote missing?")
            yield line, _cell(row, node), _cell(row, column)

    if skipped:
        graph.notes.append(f"line {table.sample[skipped - 1][0]} taken as a header")
    _read(table, entries(), mark, False, graph)


def _read(
    table: Table, entries: Iterable[_Entry], mark: str, directed: bool, graph: Builder
) -> None:
    graph.both_ends = True
    graph.directed = directed
    for line, node, cell in entries:
        table.add_list(graph, line, node, _parts(cell, mark))
