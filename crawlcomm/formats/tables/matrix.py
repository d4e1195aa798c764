"""Adjacency matrices, with or without names along the top and down the side."""

import math
import re
from collections import Counter
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from crawlcomm.formats.builder import Builder, Pairs, Values
from crawlcomm.formats.tables.fields import is_count
from crawlcomm.formats.tables.header import likely_pair
from crawlcomm.formats.tables.layout import WIDEST
from crawlcomm.formats.tables.table import Reading, Table
from crawlcomm.formats.text import shown
from crawlcomm.formats.weights import number
from crawlcomm.support.columns import known_pair, plain

_WORDS = {"": 0.0, "-": 0.0, ".": 0.0, "false": 0.0, "true": 1.0, "na": math.nan}
_TITLES = 10
_NUMBERED = re.compile(r"(\D*)(\d{1,18})")


class _Grid(NamedTuple):
    skipped: int
    """Rows above the numbers."""
    columns: list[str]
    """Their names, if they have any."""
    first: int
    """Where the numbers start in a row, which is 1 after its name."""
    size: int


def reading(table: Table, named: bool) -> Reading | None:
    for grid in _grids(table):
        if (sure := True if named else _judge(table, grid)) is not None:
            return Reading(partial(_read, table, grid), sure)
    if named:
        refuse_oblong(table)
        raise table.text.error(
            table.sample[0][0], "expected as many rows as columns, all of numbers; check --format"
        )
    return None


def refuse_oblong(table: Table) -> None:
    """Refuse what is plainly a matrix but not that of a graph, before it is taken for edges."""
    head, *body = (row for _, row in table.sample)
    if not body or known_pair(head):
        return
    sides = {row[0] for row in body}
    named = len(sides) == len(body) > 1 and "" not in sides
    worded = named and not all(map(is_count, sides))
    values = [_value(cell) for row in body for cell in row[named:] if cell]
    width = max(map(len, body)) - named
    even = not head[0] or not head[-1] or len({*map(len, body)}) == 1
    labels = max(({row[end] for row in body} & {*head} - {""} for end in (0, -1)), key=len)
    if 2 * len(labels) > max(len(body) + 1, 4) and not all(map(is_count, labels)) and even:
        problem = "a square of numbers under its names; is it cut off, or is a cell no number?"
    elif None in values or (width <= WIDEST and (len(body) < 2 or likely_pair(head))):
        return
    elif (
        (width > 2 and {*values} <= {0, 1})
        or (width > WIDEST and 3 * values.count(0) > len(values))
        or (width > 1 and worded and not head[0])
    ):
        problem = "the same nodes as rows and as columns; is it cut off, or of two kinds of node?"
    else:
        return
    line = table.sample[0][0]
    raise table.text.error(line, f"this looks like a matrix, but that of a graph has {problem}")


def add_entries(graph: Builder, pairs: Pairs, values: Values, names: list[str]) -> None:
    """Add the entries of a square matrix, which is undirected if it is symmetric."""
    forth = np.lexsort((values, *pairs[::-1]))
    back = np.lexsort((values, *pairs))
    graph.symmetric = np.array_equal(pairs[:, forth], pairs[::-1, back]) and np.allclose(
        values[forth], values[back], rtol=1e-9, atol=0
    )
    graph.directed = not graph.symmetric
    if graph.symmetric:
        upper = pairs[0] <= pairs[1]
        pairs = pairs[:, upper]
        values = values[upper]
    graph.numbered_edges(names, pairs, values if graph.weights.wanted else None)


def _value(cell: str) -> float | None:
    return _WORDS[cell.lower()] if cell.lower() in _WORDS else number(cell)


def _are_names(cells: list[str]) -> bool:
    distinct = all(cells) and len({*cells}) == len(cells)
    return distinct and (all(map(is_count, cells)) or None in map(_value, cells))


def _grids(table: Table) -> list[_Grid]:
    """Each way to see a square of numbers in the sample."""
    rows = [row for _, row in table.sample]
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
    if len(rows) > width + _TITLES:
        return []
    grids = []
    for top in range(min(_TITLES, len(rows))):
        for has_header, first, spare in product((1, 0), (1, 0), (0, 1)):
            size = width - first - spare
            body = rows[top + has_header :]
            if size < 2 or not body or len(body) > size or (table.whole and len(body) < size):
                continue
            if any(len(row) < first + size or any(row[first + size :]) for row in body):
                continue
            head = rows[top][: len(rows[top]) - (spare and not rows[top][-1])] if has_header else []
            corner = head[:-size]
            columns = head[-size:]
            if has_header and (len(columns) < size or len(corner) > first):
                continue
            if (has_header and not _are_names(columns)) or any(map(is_count, corner)):
                continue
            if first and not _are_names([row[0] for row in body]):
                continue
            if None not in map(_value, {cell for row in body for cell in row[first:]}):
                grids.append(_Grid(top + has_header, columns, first, size))
        filled = [cell for cell in rows[top] if cell]
        if (
            len(filled) > 1
            and filled != [str(width)] * 2
            and (table.separator != " " or _value(filled[0]) is not None)
        ):
            break  # No title.
    return grids


def _judge(table: Table, grid: _Grid) -> bool | None:
    """Whether this is surely a matrix, or only perhaps. None if it is something else."""
    body = [row for _, row in table.sample[grid.skipped :]]
    sides = [row[0] for row in body] if grid.first else []
    if sides and grid.columns:
        shared = len({*sides} & {*grid.columns})
        if 2 * shared > len(sides) and not all(map(is_count, sides)):
            return True
        if 2 * shared <= len(sides) and _names(sides, grid.columns) is None:
            return None
    count = min(len(body), 100)
    corner = [row[grid.first : grid.first + count] for row in body[:count]]
    cells = np.nan_to_num(np.array([list(map(_value, row)) for row in corner], float))
    plainly = bool(np.isin(cells, (0, 1)).all() or not cells.diagonal().any())
    symmetric = np.array_equal(cells, cells.T)
    small = grid.size <= WIDEST
    if known_pair(grid.columns) and (small or not plainly):
        return None
    if grid.size == 2:
        return True if sides and grid.columns and plainly else None
    if plainly or (symmetric and not small) or 2 * np.count_nonzero(cells) < cells.size:
        return True
    if (cells[:, :2] % 1).any() and not sides:
        return True
    if grid.columns and not sides and not symmetric:
        return None
    return False if symmetric or not small else None


def _is_numbering(names: list[str]) -> bool:
    """Whether these only count, as 0, 1, 2 and R's V1, V2, V3 do."""
    first = _NUMBERED.fullmatch(names[0])
    if not first or int(first[2]) > 1 or first[1] not in ("", "V", "X", "[,", "Column"):
        return False
    return names == [f"{first[1]}{int(first[2]) + n}" for n in range(len(names))]


def _names(sides: list[str], columns: list[str]) -> list[str] | None:
    """The nodes in order, if the rows and the columns are the same ones, however spelled."""
    if not sides or not columns:
        return sides or columns
    # R rewrites a column's name to suit its syntax: 7 as X7, and `a b` as a.b.
    pairs = zip(map(plain, sides), map(plain, columns), strict=False)
    if all(column in (side, "x" + side) for side, column in pairs):
        return sides
    if {*sides} & {*columns}:
        return None
    return sides if _is_numbering(columns) else columns if _is_numbering(sides) else None


def _read(table: Table, grid: _Grid, graph: Builder) -> None:
    error = table.text.error
    end = grid.first + grid.size
    sides: list[str] = []
    targets: list[Pairs] = []
    values = []
    for line, row in table.rows(graph, grid.skipped):
        if len(row) < end or any(row[end:]):
            raise error(line, f"expected {end:,} fields in a matrix, but found {len(row):,}")
        if len(targets) == grid.size:
            raise error(line, f"a matrix of {grid.size:,} columns has more rows than that")
        sides += row[: grid.first]
        cells = row[grid.first : end]
        known = {cell: _entry(table, graph, line, cell) for cell in dict.fromkeys(cells)}
        entries = np.fromiter(map(known.__getitem__, cells), np.float64)
        graph.dropped["missing value"] += int(np.isnan(entries).sum())
        targets.append(np.flatnonzero(np.nan_to_num(entries)))
        values.append(entries[targets[-1]])
    if len(targets) < grid.size:
        raise error(line, f"the matrix is cut off: it has {len(targets):,} of {grid.size:,} rows")
    if sides and not _are_names(sides):
        raise error(line, "the rows of the matrix do not all have a name of their own")
    sources = np.repeat(np.arange(grid.size), list(map(len, targets)))
    pairs = np.stack([sources, np.concatenate(targets)])
    names = _names(sides, grid.columns)
    if names is None:  # The columns come in another order, or are other nodes.
        names = list(dict.fromkeys(sides + grid.columns))
        if len(names) > grid.size:
            graph.notes.append("its rows and its columns name different nodes")
        place = {name: number for number, name in enumerate(names)}
        pairs[1] = np.array([place[name] for name in grid.columns])[pairs[1]]
    elif not names:
        names = [str(number + 1) for number in range(grid.size)]
        graph.notes.append("nodes numbered from 1")
    add_entries(graph, pairs, np.concatenate(values), names)


def _entry(table: Table, graph: Builder, line: int, cell: str) -> float:
    value = _value(cell)
    if value is None:
        raise table.text.error(line, f"{shown(cell)} in a matrix is not a number")
    if value and (graph.weights.wanted or not (value == 1 or math.isnan(value))):
        graph.weights.unnamed(line, value if value == 1 else cell)
    return value
