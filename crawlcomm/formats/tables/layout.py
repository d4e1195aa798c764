"""Works out from the first rows of an edge list how to read all of it."""

import re
from collections import Counter
from dataclasses import dataclass, field

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats import weights
from crawlcomm.formats.tables import header as headers
from crawlcomm.formats.tables.ends import cells, find_ends
from crawlcomm.formats.tables.fields import is_count, is_number, split
from crawlcomm.formats.tables.table import Table
from crawlcomm.formats.text import Text, listed, shown
from crawlcomm.support.columns import TIME, known_pair, plain

HYPERLINKS = ("href", "ahref", "hyperlink")
_ARROWS = {"->": True, "-->": True, "→": True, "--": False, "<->": False}
DIRECTIONS = {"directed": True, "undirected": False, "mutual": False, "": None, **_ARROWS}
WIDEST = 4
"""Two nodes, a weight and a time. More columns without a header could mean anything."""


@dataclass
class Layout:
    first_line: int
    width: int
    pair: tuple[int, int]
    header: list[str] | None = None
    weights: str | None = None
    """What `--weight` could name."""
    weight_column: int | None = None
    link_column: int | None = None
    """Says whether a row is a hyperlink, in a Screaming Frog export."""
    direction_column: int | None = None
    """Says whether a row is directed, as Gephi writes it."""
    notes: list[str] = field(default_factory=list)


def parse_columns(columns: str) -> list[str]:
    names = split(columns + '"' * (columns.count('"') % 2), ",")
    if len(names) != 2 or not all(names) or "0" in names or names[0] == names[1]:
        raise UsageError(
            "--columns takes two different names, or numbers counted from 1, such as "
            f"Source,Target or 2,3, not {columns!r}"
        )
    return names


def find_layout(
    table: Table, wanted: list[str] | None, weight: str | None, declared: bool
) -> Layout:
    """`wanted` is the user's two columns of nodes, and `weight` that of the weights.

    `declared` means that the file says it is an edge list, whose first two columns are the nodes.
    """
    text = table.text
    sample = table.sample
    # The last comment above the rows may name the columns.
    comment = split(table.comments[-1].lstrip("#%/ \t").replace('"', ""), table.separator)
    lines = [line for line, _ in sample]
    rows = [row for _, row in sample]
    filled = [n for n in range(min(200, max(map(len, rows)))) if cells(rows, n)]
    pair = (filled[0], filled[1]) if len(filled) > 1 else (0, 1)
    if wanted and all(map(is_count, wanted)):
        pair = int(wanted[0]) - 1, int(wanted[1]) - 1
    top = headers.Top(1, rows[0]) if text.has_header else _named_top(rows, wanted, weight)
    skipped, header = top or headers.find_top(rows, pair)
    if skipped == len(rows):
        raise text.error(lines[-1], "there are no edges below the header")
    notes = [f"skipped the title on line {lines[0]}"] if skipped > (header is not None) else []
    if header and not (wanted or text.has_header or known_pair(header)):
        notes.append(f"line {lines[skipped - 1]} taken as a header")
    header_line = lines[max(skipped - 1, 0)]
    lines = lines[skipped:]
    rows = rows[skipped:]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    is_header = known_pair(comment) or positions(comment, wanted or [], named_only=True)
    names = header or (comment if is_header and len(comment) == width else None)
    if names and len(names) == width - 1 and _has_row_names(table, rows):
        names = ["", *names]

    layout = Layout(lines[0], max(width, len(names or ())), pair, header, notes=notes)
    if wanted:
        layout.pair = positions(names or [], wanted) or _no_such_columns(text, sample, wanted)
    elif names:
        ends = find_ends(names, rows, column_place(names, weight))
        if ends is None:
            question = f"which of {listed(names)} are the source and the target?"
            raise ambiguous(text, header_line, question)
        layout.pair = ends
    elif width > 2 and set(cells(rows, 1)) <= _ARROWS.keys():
        layout.pair = (0, 2)
        layout.direction_column = 1
    else:
        _check_unnamed(text, lines, rows, filled, declared)
        if _may_be_header(rows, pair):
            notes.append(f"line {lines[0]} taken as an edge (if a header, name it in --columns)")
    _other_columns(layout, names, rows)
    if weight is not None:
        layout.weight_column = _weight_column(text, layout, names, rows, weight)
    return layout


def _has_row_names(table: Table, rows: list[list[str]]) -> bool:
    """R's write.table gives them no heading."""
    first = cells(rows, 0)
    if table.quotes_names:
        return len({*first}) == len(rows)
    last = cells(rows, len(rows[0]) - 1)
    measured = len(rows[0]) == 3 and all(map(is_number, last)) and not all(map(is_count, last))
    return len(rows) > 1 and _is_counter(first) and not measured


def column_place(names: list[str], name: str | None) -> int | None:
    """Of a column that is given by its number, or by its name in any case."""
    if name is None or is_count(name):
        return None if name is None else int(name) - 1
    folded = [each.casefold() for each in names]
    if name.casefold() not in folded:
        return None
    return names.index(name) if name in names else folded.index(name.casefold())


def _weight_column(
    text: Text, layout: Layout, names: list[str] | None, rows: list[list[str]], weight: str
) -> int | None:
    """None where the weight is among the attributes that networkx writes last."""
    place = column_place(names or [], weight)
    after = max(layout.pair) + 1
    if place is None and any(cell[:1] == "{" for row in rows for cell in row[after:]):
        return None
    if place is None and names is None and weight.lower() in weights.HEADINGS:
        place = after
    if place is None or place in layout.pair or not 0 <= place < max(layout.width, *map(len, rows)):
        has = f"its columns are {listed(names)}" if names else f"a row is {listed(rows[0])}"
        raise UsageError(
            f"{text.name} has no column {shown(weight)} of weights for --weight; {has}"
        )
    return place


def _is_counter(column: list[str]) -> bool:
    start = int(column[0]) if column and is_count(column[0]) else 0
    return column == [str(start + step) for step in range(len(column))]


def positions(
    names: list[str], wanted: list[str], named_only: bool = False
) -> tuple[int, int] | None:
    if named_only and all(map(is_count, wanted)):
        return None
    found = [place for name in wanted if (place := column_place(names, name)) is not None]
    return (found[0], found[1]) if len(set(found)) == 2 and min(found) >= 0 else None


def _named_top(
    rows: list[list[str]], wanted: list[str] | None, weight: str | None
) -> headers.Top | None:
    for number, row in enumerate(rows[: headers.TOP]):
        if wanted and positions(row, wanted, named_only=True):
            return headers.Top(number + 1, row)
        if (
            weight
            and not is_count(weight)
            and len(row) > 2
            and column_place(row, weight) is not None
        ):
            below = rows[number + 1 :]
            if below and len(below[0]) >= len(row) and column_place(below[0], weight) is None:
                return headers.Top(number + 1, row)
    return None


def _no_such_columns(
    text: Text, sample: list[tuple[int, list[str]]], wanted: list[str]
) -> tuple[int, int]:
    line, row = max(sample[: headers.TOP], key=lambda each: sum(map(bool, each[1])))
    raise UsageError(
        f"{text.name} has no columns {shown(wanted[0])} and {shown(wanted[1])} for --columns; "
        f"line {line} has {listed(row)}"
    )


def _check_unnamed(
    text: Text, lines: list[int], rows: list[list[str]], filled: list[int], declared: bool
) -> None:
    """Refuse a table without a header unless its first two columns are plainly the nodes."""
    if len(filled) < 3:
        return
    tails = [extras(row, filled[2]) for row in rows]
    wordy = [n for n, tail in enumerate(tails) if not all(map(is_number, tail))]
    wide = [n for n, tail in enumerate(tails) if len(tail) > WIDEST - 2]
    ragged = wordy if len(set(map(len, rows))) > 1 else []
    if doubtful := wide or ragged:
        raise too_many(text, lines[doubtful[0]], rows[doubtful[0]])
    first, second, third = (cells(rows, column) for column in filled[:3])
    if not declared and (what := _not_a_source(first, second, third)):
        raise text.error(
            lines[0],
            f"the first column seems to {what}; pass --columns {filled[1] + 1},{filled[2] + 1} to "
            "leave it out, or name the two columns of nodes with --columns",
        )
    shared = max(len({*first} & {*second}), 1)
    if wordy and max(len({*first} & {*third}), len({*second} & {*third})) >= shared:
        raise ambiguous(text, lines[0], f"which two of {listed(rows[0])} are the nodes?")


def _not_a_source(first: list[str], second: list[str], third: list[str]) -> str | None:
    """What the first column does, if the next two look more like the ends of edges than it."""
    if all(map(is_count, second)) != all(map(is_count, third)) or (
        all(map(is_number, third)) and not all(map(is_number, second))
    ):
        return None
    if all(map(TIME.fullmatch, first)) and not any(map(TIME.fullmatch, second)):
        return "hold times"
    if len(first) < 3 or not all(map(is_count, first)):
        return None
    numbers = list(map(int, first))
    sources = {*first}
    middle = {*second}
    last = {*third}
    ends_differ = all(map(is_count, third)) and not any(map(str.__eq__, second, third))
    ends = bool(middle & last) and 10 * sum(map(str.__eq__, second, third)) <= len(first)
    if _is_counter(first) and any(map(str.__eq__, first, second)) and ends_differ:
        return "count rows"
    if numbers == sorted({*numbers}) and not _is_counter(second[:-1]):
        counts = _is_counter(first) and (
            not any(map(is_number, second)) or (numbers[0] == 0 and len(first) >= 10)
        )
        if counts or (ends and (len(first) >= 5 or len(middle & last) > len(sources & middle))):
            return "count rows"
    apart = len(sources) > 1 and 4 * len(sources & middle) < len(sources)
    alike = ends and 4 * len(middle & last) >= len(middle | last)
    return "hold no nodes" if apart and alike else None


def _may_be_header(rows: list[list[str]], pair: tuple[int, int]) -> bool:
    """Whether the first row is words that never come up again, though other names do."""
    first, others = (
        [name for column in pair for name in cells(part, column)] for part in (rows[:1], rows[1:])
    )
    if first == ["0", "1"]:  # pandas, for columns that have no names.
        return len(others) > 4 and {*first}.isdisjoint(others)
    wordy = any(re.fullmatch(r"(?:[^\W\d]|[ -]){3,}", name) for name in first)
    return wordy and 0 < len({*others}) <= 0.75 * len(others) and {*first}.isdisjoint(others)


def _other_columns(layout: Layout, names: list[str] | None, rows: list[list[str]]) -> None:
    if names is None:
        later = (cell for row in rows for n, cell in enumerate(row) if n > max(layout.pair))
        found = next(filter(is_weight, later), None)
        layout.weights = None if found is None else weight_name(found, max(layout.pair) + 2)
        return
    others = ["" if n in layout.pair else plain(name) for n, name in enumerate(names)]
    headings = [names[n] for n, name in enumerate(others) if weights.is_heading(name)]
    layout.weights = min(headings, key=lambda name: "weight" not in name.lower(), default=None)
    if sum(map(bool, others)) > bool(headings) and max(layout.pair) < len(names):
        layout.notes.append("columns {} and {}".format(*(shown(names[n]) for n in layout.pair)))
    if "type" in others:
        kinds = {kind.lower() for kind in cells(rows, others.index("type"))}
        if kinds & {*HYPERLINKS} or {"anchor", "alttext"} <= {*others}:
            layout.link_column = others.index("type")
        elif kinds & {"directed", "undirected"}:
            layout.direction_column = others.index("type")


def extras(row: list[str], start: int) -> list[str]:
    """The filled cells from `start` on, up to any networkx attributes or trailing remark."""
    end = next((n for n, cell in enumerate(row) if n > 1 and cell[:1] in ("{", "#")), len(row))
    return [cell for cell in row[start:end] if cell]


def is_weight(cell: str) -> bool:
    return is_number(cell) or (cell.startswith("{") and "weight" in cell)


def weight_name(cell: str, column: int) -> str:
    """What `--weight` calls the weight in this cell of a row without a header."""
    return weights.UNNAMED if cell[0] == "{" else str(column)


def ambiguous(text: Text, line: int, question: str) -> FormatError:
    return text.error(line, f"{question} Give their names or numbers with --columns")


def too_many(text: Text, line: int, row: list[str]) -> FormatError:
    return text.error(
        line,
        f"{len(row):,} fields ({listed(row)}) where two names were expected; quote names that "
        "hold the separator, or give the numbers of the two with --columns",
    )
