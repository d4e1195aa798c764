"""Read true communities: one community a line, or a table of nodes and their groups."""

import os
import re
import unicodedata
from collections.abc import Iterable, Set
from contextlib import suppress
from functools import cache
from typing import TypeAlias

from crawlcomm.core.errors import CrawlcommError, FormatError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.formats.lists.names import NODE_HEADINGS, Lines, column
from crawlcomm.formats.tables.fields import COMMENT, is_count
from crawlcomm.formats.tables.header import known_pair, plain
from crawlcomm.formats.text import shown

Rows: TypeAlias = list[tuple[int, list[str]]]

_GROUP_HEADINGS = (
    *(
        word + ending
        for word in ("community", "group", "cluster", "class", "module", "partition", "department")
        for ending in ("", "id", "name", "label")
    ),
    *("modularityclass", "membership", "truth", "groundtruth", "category", "section", "block"),
    *("club", "faction", "team", "label", "value"),
)
_NO_GROUP = ("", "-1", "NA", "N/A", "NaN", "nan", "null", "NULL", "None")
_LIST_MARK = "# one community a line"
_SETTLE = f"start the file with the line 'node group' or '{_LIST_MARK}'"
_TOP = 10  # Rows that may be titles or a header.
_SAMPLE = 1000


def read_truth(path: str | os.PathLike[str]) -> list[set[str]]:
    """The communities in a file of either form. They may overlap.

    A header such as `node,group` marks a table, and a comment `# one community a line` a list.
    Without either, two columns of which one keeps repeating are a table. A file that could be
    both is refused.
    """
    file = Lines(path)
    lines = [
        (number, line)
        for number, line in file.all
        if not COMMENT.match(line) and not re.fullmatch(r"sep=.|[\s,;\"]*", line)
    ]
    if not lines:
        raise FormatError(f"{file.name} holds no community")
    separator = _separator([line.strip() for _, line in lines[:_SAMPLE]])
    comments = [line for number, line in file.all[:100] if number < lines[0][0]]
    if any(plain(line) == plain(_LIST_MARK) for line in comments):
        return _lists(_rows(file, lines, separator))
    for index, (number, line) in enumerate(lines[:_TOP]):
        mark = next(
            (mark for mark in (separator.strip(" "), *"\t;,") if mark and mark in line), " "
        )
        header = [cell.strip("\"' ") for cell in line.split(mark.strip(" ") or None)]
        if columns := _named_columns(header):
            rows = _rows(file, lines[index + 1 :], separator if mark == " " else mark)
            if len(header) == 2 or 2 * sum(len(row) == len(header) for _, row in rows) > len(rows):
                return _table(file, rows, *columns, len(header), mark == separator == " ")
        elif index == 0 and len(header) <= 3 and known_pair(header):
            raise file.error(number, "this is the header of an edge list, not of a truth file")
    rows = _rows(file, lines, separator)
    header = re.findall(r"\w+", "".join(comments[-1:]))
    if len(header) == 2 and (columns := _named_columns(header)):
        return _table(file, rows, *columns, spaced=separator == " ")
    return _without_header(file, [(number, _trimmed(row)) for number, row in rows])


def match_truth(truth: Iterable[Set[str]], oracle: NeighborOracle) -> list[set[str]]:
    """The communities by node id, without the names that are neither an id nor a label."""

    @cache
    def node(name: str) -> str | None:
        with suppress(CrawlcommError):
            if not isinstance(oracle, GraphOracle):
                return str(oracle.locate(name))
            return oracle.lookup(name)
        return None

    names = list(truth)
    groups = [{own for name in group if (own := node(name)) is not None} for group in names]
    if not any(groups):
        example = "".join(f", such as {shown(min(group))}" for group in names[:1] if group)
        raise FormatError(f"the truth names no node of the graph, only others{example}")
    return [group for group in groups if group]


def _separator(lines: list[str]) -> str:
    """A name may hold spaces unless spaces are the separator, and an address may hold commas."""
    if any("\t" in line for line in lines):
        return "\t"
    body = lines[min(_TOP, len(lines) // 3) :]
    gaps = sum(len(line.split()) - 1 for line in body)
    for mark in ";,|":
        marks = sum(line.count(mark) for line in body)
        if 2 * sum(mark in line for line in body) > len(body) and 5 * marks >= gaps:
            return mark
    return " "


def _rows(file: Lines, lines: list[tuple[int, str]], separator: str) -> Rows:
    return [(number, file.cells(number, line, separator)) for number, line in lines]


def _named_columns(row: list[str]) -> tuple[int, int] | None:
    """The columns of nodes and of groups, if this is a header."""
    group = column(row, _GROUP_HEADINGS)
    node = column(["" if place == group else cell for place, cell in enumerate(row)], NODE_HEADINGS)
    if node is None and group == 1 and not row[0]:  # pandas and R leave an index unnamed.
        node = 0
    return None if node is None or group is None else (node, group)


def _trimmed(row: list[str]) -> list[str]:
    while row and not row[-1]:
        row.pop()
    return row


def _lists(rows: Rows) -> list[set[str]]:
    return [names for _, row in rows if (names := set(filter(None, row)))]


def _table(
    file: Lines, rows: Rows, node: int, group: int, width: int = 2, spaced: bool = False
) -> list[set[str]]:
    groups: dict[str, set[str]] = {}
    for number, row in rows:
        if spaced and group == width - 1:  # The name of a group may be several words.
            row = [*row[:group], " ".join(row[group:])]
        cells = row + [""] * width
        if any(row[width:]) or not cells[node]:
            raise file.error(number, f"expected a node and its group, not {shown(' '.join(row))}")
        several = cells[group].split()  # The LFR benchmark lists overlapping groups like this.
        for name in several if all(map(is_count, several)) else [cells[group]]:
            if name not in _NO_GROUP:
                groups.setdefault(_group_key(name), set()).add(cells[node])
    if not groups:
        raise FormatError(f"{file.name} holds no community")
    return list(groups.values())


def _group_key(name: str) -> str:
    """`Red`, `red` and `red.` are one group typed three ways, but `A` and `a` are two codes."""
    name = unicodedata.normalize("NFKC", name)
    return name.casefold().rstrip(".") if len(name) > 2 else name


def _without_header(file: Lines, rows: Rows) -> list[set[str]]:
    """Tell the two forms apart by the shape of the rows."""
    if all(len(row) <= 1 for _, row in rows):
        raise FormatError(
            f"{file.name} has one name a line; put each community on a line of its own, "
            "or give each node's group in a second column"
        )
    titles = next((index for index, (_, row) in enumerate(rows[:_TOP]) if len(row) == 2), 0)
    body = rows[titles if 3 * titles < len(rows) else 0 :]
    pairs = [row for _, row in body if len(row) == 2]
    if len(pairs) > 0.8 * len(body):
        first, second = (len({row[side] for row in pairs}) for side in (0, 1))
        fewer, more = sorted((first, second))
        if (more == len(pairs) > fewer and 3 * fewer <= 2 * more) or 4 * fewer <= more:
            node, group = (0, 1) if first > second else (1, 0)
            if not is_count(body[0][1][group]) and all(is_count(row[group]) for row in pairs[1:]):
                body = body[1:]  # A header in words that are not known here.
            return _table(file, body, node, group)
        doubt = "its pairs may be nodes with their groups, communities of two, or edges"
    elif _has_group_column([row for _, row in rows]):
        doubt = "its lines may be nodes with their groups and more, or whole communities"
    else:
        return _lists(rows)
    raise FormatError(f"{file.name} is ambiguous: {doubt}; {_SETTLE}")


def _has_group_column(rows: list[list[str]]) -> bool:
    """Whether these look like a table after all: short or even rows, with a column that repeats."""
    rows = [row for row in rows[min(_TOP, len(rows) // 5) :] if len(row) > 1]
    widths = {len(row) for row in rows}
    if len(rows) < 4 or max(widths) > (6 if len(widths) > 1 else max(6, len(rows))):
        return False
    distinct = [len({row[place] for row in rows}) for place in (*range(min(widths)), -1)]
    return 2 * min(distinct) <= len(rows) and 2 * min(distinct) <= max(distinct)
