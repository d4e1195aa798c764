"""Read true communities: one community a line, or a table of nodes and their groups."""

import os
import re
import unicodedata
from collections.abc import Iterable, Set
from functools import cache, partial
from typing import TypeAlias

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.formats.lists.groups import NO_GROUP, IsNode, choose, heads_table, is_header
from crawlcomm.formats.lists.names import Lines, has_node, node_named
from crawlcomm.formats.tables.fields import COMMENT, is_count
from crawlcomm.formats.text import listed, shown
from crawlcomm.support.columns import known_pair, plain
from crawlcomm.support.text import counted

Rows: TypeAlias = list[tuple[int, list[str]]]

_LIST_MARK = "# one community a line"
_SETTLE = f"start the file with the line 'node group' or '{_LIST_MARK}'"
_TOP = 10  # Rows that may be titles or a header.
_SAMPLE = 1000


class Truth(list[set[str]]):
    """True communities. `summary` says in one line how many there are, and how they were read."""

    def __init__(self, groups: list[set[str]], file: Lines, how: str) -> None:
        super().__init__(groups)
        sizes = sorted(map(len, groups))
        if not sizes:
            raise FormatError(f"{file.name} holds no community")
        span = counted(sizes[-1], "node")
        if sizes[0] < sizes[-1]:
            span = f"{sizes[0]:,} to {span}"
        self.summary = f"Read {file.name}: {counted(len(groups), 'group')} of {span}; {how}"


def read_truth(
    path: str | os.PathLike[str], column: str | None = None, oracle: NeighborOracle | None = None
) -> Truth:
    """The communities in a file of either form. They may overlap.

    A header such as `node,group` marks a table, and a comment `# one community a line` a list.
    Without either, two columns of which one keeps repeating are a table. A file that could be
    both is refused. `column` is that of the groups. A graph file helps to tell that of the nodes.
    """
    is_node = partial(has_node, oracle) if isinstance(oracle, GraphOracle) else None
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
        return _lists(file, _rows(file, lines, separator), column)
    for index, (number, line) in enumerate(lines[:_TOP]):
        mark = next(
            (mark for mark in (separator.strip(" "), *"\t;,") if mark and mark in line), " "
        )
        header = [cell.strip("\"' ") for cell in line.split(mark.strip(" ") or None)]
        if is_header(header, column):
            rows = _rows(file, lines[index + 1 :], separator if mark == " " else mark)
            header = _over(file.cells(number, line, mark), rows, '"' in line)
            if len(header) == 2 or 2 * sum(len(row) == len(header) for _, row in rows) > len(rows):
                return _headed(file, header, rows, column, is_node, mark == separator == " ")
        elif index == 0 and len(header) <= 3 and known_pair(header):
            raise file.error(number, "this is the header of an edge list, not of a truth file")
    rows = _rows(file, lines, separator)
    header = re.findall(r"\w+", "".join(comments[-1:]))
    if len(header) == 2 and is_header(header, column):
        return _headed(file, header, rows, column, is_node, separator == " ")
    header = _over(rows[0][1], rows[1:], '"' in lines[0][1])
    if heads_table(header, [row for _, row in rows[1:_SAMPLE]], is_node):
        return _headed(file, header, rows[1:], column, is_node)
    if column is not None:
        if not is_count(column):
            raise UsageError(f"{file.name} has no header that names {shown(column)}")
        return _headed(file, [str(n + 1) for n in range(len(rows[0][1]))], rows, column, is_node)
    return _without_header(file, [(number, _trimmed(row)) for number, row in rows])


def missing_names(truth: Iterable[Set[str]], oracle: NeighborOracle) -> str | None:
    """A warning about the names of the truth that `match_truth` leaves out."""
    absent = sorted(name for name in set().union(*truth) if node_named(oracle, name) is None)
    if not absent:
        return None
    hint = ""
    for name in absent[:20]:
        forms = name.lower(), name.upper(), name.title(), name.capitalize(), name.removesuffix(".0")
        if other := next((form for form in forms if node_named(oracle, form)), None):
            hint = f"; it does have {shown(other)}"
            break
    count = counted(len(absent), "name")
    return f"Warning: left out {count} of the truth that the graph lacks: {listed(absent)}{hint}"


def match_truth(truth: Iterable[Set[str]], oracle: NeighborOracle) -> list[set[str]]:
    """The communities by node id, without the names that are neither an id nor a label."""
    node = cache(partial(node_named, oracle))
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


def _over(header: list[str], rows: Rows, quoted: bool) -> list[str]:
    """R's write.table gives its row names no heading."""
    short = quoted and len(rows) > 1 and all(len(row) == len(header) + 1 for _, row in rows)
    return [""] * short + header


def _headed(
    file: Lines,
    header: list[str],
    rows: Rows,
    column: str | None,
    is_node: IsNode | None,
    spaced: bool = False,
) -> Truth:
    if len(header) < 2 or not rows:
        raise FormatError(f"{file.name} holds no community")
    step = 1 + len(rows) // _SAMPLE
    sample = [row for _, row in rows[: _SAMPLE // 2] + rows[_SAMPLE // 2 :: step]]
    node, group = choose(file.name, header, sample, column, is_node)
    first, second = (
        shown(header[n]) if header[n] and not is_count(header[n]) else n + 1 for n in (node, group)
    )
    how = f"nodes from column {first}, groups from column {second}"
    return Truth(_table(file, rows, node, group, len(header), spaced), file, how)


def _trimmed(row: list[str]) -> list[str]:
    while row and not row[-1]:
        row.pop()
    return row


def _lists(file: Lines, rows: Rows, column: str | None = None) -> Truth:
    if column is not None:
        raise UsageError(f"{file.name} has one community a line; leave out --truth-column")
    groups = [names for _, row in rows if (names := set(filter(None, row)))]
    return Truth(groups, file, "one group a line")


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
            if name not in NO_GROUP:
                groups.setdefault(_group_key(name), set()).add(cells[node])
    return list(groups.values())


def _group_key(name: str) -> str:
    """`Red`, `red` and `red.` are one group typed three ways, but `A` and `a` are two codes."""
    name = unicodedata.normalize("NFKC", name)
    return name.casefold().rstrip(".") if len(name) > 2 else name


def _without_header(file: Lines, rows: Rows) -> Truth:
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
            how = f"nodes from column {node + 1}, groups from column {group + 1}"
            return Truth(_table(file, body, node, group), file, how)
        doubt = "its pairs may be nodes with their groups, communities of two, or edges"
    elif _has_group_column([row for _, row in rows]):
        doubt = "its lines may be nodes with their groups and more, or whole communities"
    else:
        return _lists(file, rows)
    raise FormatError(f"{file.name} is ambiguous: {doubt}; {_SETTLE}")


def _has_group_column(rows: list[list[str]]) -> bool:
    """Whether these look like a table after all: short or even rows, with a column that repeats."""
    rows = [row for row in rows[min(_TOP, len(rows) // 5) :] if len(row) > 1]
    widths = {len(row) for row in rows}
    if len(rows) < 4 or max(widths) > (6 if len(widths) > 1 else max(6, len(rows))):
        return False
    distinct = [len({row[place] for row in rows}) for place in (*range(min(widths)), -1)]
    return 2 * min(distinct) <= len(rows) and 2 * min(distinct) <= max(distinct)
