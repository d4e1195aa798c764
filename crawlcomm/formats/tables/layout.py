"""Works out from the first rows of an edge list how to read all of it."""

import re
from collections import Counter
from dataclasses import dataclass, field

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats.tables import header as headers
from crawlcomm.formats.tables.fields import is_count, is_number, split
from crawlcomm.formats.text import Text, shown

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
    weighted: bool = False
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
    text: Text, sample: list[tuple[int, list[str]]], comment: list[str], wanted: list[str] | None
) -> Layout:
    """`comment` is the fields of the last comment above `sample`, which may name the columns."""
    lines, rows = [line for line, _ in sample], [row for _, row in sample]
    filled = [n for n in range(min(200, max(map(len, rows)))) if _column(rows, n)]
    pair = (filled[0], filled[1]) if len(filled) > 1 else (0, 1)
    if wanted and all(map(is_count, wanted)):
        pair = int(wanted[0]) - 1, int(wanted[1]) - 1
    skipped, header = _named_top(rows, wanted) or headers.find_top(rows, pair)
    if skipped == len(rows):
        raise text.error(lines[-1], "there are no edges below the header")
    notes = [f"skipped the title on line {lines[0]}"] if skipped > (header is not None) else []
    if header and not wanted and not headers.known_pair(header):
        notes.append(f"line {lines[skipped - 1]} taken as a header")
    header_line, lines, rows = lines[max(skipped - 1, 0)], lines[skipped:], rows[skipped:]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    is_header = headers.known_pair(comment) or _positions(comment, wanted or [], named_only=True)
    names = header or (comment if is_header and len(comment) == width else None)
    if names and len(names) == width - 1 and _is_counter(_column(rows, 0)) and len(rows) > 1:
        names = ["", *names]  # R's write.table gives its row numbers no heading.

    layout = Layout(lines[0], max(width, len(names or ())), pair, header, notes=notes)
    if wanted:
        layout.pair = _positions(names or [], wanted) or _no_such_columns(text, sample, wanted)
    elif names:
        layout.pair = headers.likely_pair(names) or _first_named(text, header_line, names, rows)
    elif width > 2 and set(_column(rows, 1)) <= _ARROWS.keys():
        layout.pair, layout.direction_column = (0, 2), 1
    else:
        _check_unnamed(text, lines, rows, filled)
        if _may_be_header(rows, pair):
            notes.append(f"line {lines[0]} taken as an edge (if a header, name it in --columns)")
    _other_columns(layout, names, rows)
    return layout


def _column(rows: list[list[str]], number: int) -> list[str]:
    return [row[number] for row in rows if number < len(row) and row[number]]


def _is_counter(cells: list[str]) -> bool:
    start = int(cells[0]) if cells and is_count(cells[0]) else 0
    return cells == [str(start + step) for step in range(len(cells))]


def _positions(
    names: list[str], wanted: list[str], named_only: bool = False
) -> tuple[int, int] | None:
    if named_only and all(map(is_count, wanted)):
        return None
    folded = [name.casefold() for name in names]
    found = []
    for name in wanted:
        if is_count(name):
            found.append(int(name) - 1)
        elif name.casefold() in folded:
            found.append(names.index(name) if name in names else folded.index(name.casefold()))
    return (found[0], found[1]) if len(set(found)) == 2 and min(found) >= 0 else None


def _named_top(rows: list[list[str]], wanted: list[str] | None) -> headers.Top | None:
    for number, row in enumerate(rows[: headers.TOP]):
        if wanted and _positions(row, wanted, named_only=True):
            return headers.Top(number + 1, row)
    return None


def _no_such_columns(
    text: Text, sample: list[tuple[int, list[str]]], wanted: list[str]
) -> tuple[int, int]:
    line, row = max(sample[: headers.TOP], key=lambda each: sum(map(bool, each[1])))
    raise UsageError(
        f"{text.name} has no columns {shown(wanted[0])} and {shown(wanted[1])} for --columns; "
        f"line {line} has {_listed(row)}"
    )


def _listed(row: list[str]) -> str:
    return ", ".join(map(shown, row[:8])) + ", ..." * (len(row) > 8)


def _first_named(text: Text, line: int, names: list[str], rows: list[list[str]]) -> tuple[int, int]:
    """The first two columns under a header of unknown names, if the others cannot be nodes."""
    columns = [n for n, name in enumerate(names) if name and not name.startswith("Unnamed:")]
    if len(columns) < 2:
        return 0, 1
    source, target, *others = columns
    named = not any(map(is_number, _column(rows, source) + _column(rows, target)))

    def is_attribute(column: int) -> bool:
        cells = _column(rows, column)
        measured = all(map(is_number, cells)) and (named or not all(map(is_count, cells)))
        return measured or headers.plain(names[column]) in headers.ATTRIBUTES

    if any(headers.plain(names[n]) in headers.ATTRIBUTES for n in (source, target)) or not all(
        map(is_attribute, others)
    ):
        raise ambiguous(text, line, f"which of {_listed(names)} are the source and the target?")
    return source, target


def _check_unnamed(text: Text, lines: list[int], rows: list[list[str]], filled: list[int]) -> None:
    """Refuse a table without a header unless its first two columns are plainly the nodes."""
    if len(filled) < 3:
        return
    tails = [extras(row, filled[2]) for row in rows]
    wordy = [n for n, tail in enumerate(tails) if not all(map(is_number, tail))]
    wide = [n for n, tail in enumerate(tails) if len(tail) > WIDEST - 2]
    ragged = wordy if len(set(map(len, rows))) > 1 else []
    if doubtful := wide or ragged:
        raise too_many(text, lines[doubtful[0]], rows[doubtful[0]])
    first, second, third = (_column(rows, column) for column in filled[:3])
    if wordy:
        numbered = len(rows) > 2 and _is_counter(first) and not any(map(is_number, second))
        linked = numbered or len({*first} & {*third}) > len({*first} & {*second})
        linked = linked or len({*second} & {*third}) > len({*first} & {*second})
    else:
        counted = len(third) >= 10 and first[0] == "0" and all(map(is_count, second + third))
        linked = counted and _is_counter(first) and not _is_counter(second[:-1])
    if linked:
        raise ambiguous(text, lines[0], f"which two of {_listed(rows[0])} are the nodes?")


def _may_be_header(rows: list[list[str]], pair: tuple[int, int]) -> bool:
    """Whether the first row is words that never come up again, though other names do."""
    first, others = (
        [name for column in pair for name in _column(part, column)] for part in (rows[:1], rows[1:])
    )
    wordy = any(re.fullmatch(r"(?:[^\W\d]|[ -]){3,}", name) for name in first)
    return wordy and 0 < len({*others}) <= 0.75 * len(others) and {*first}.isdisjoint(others)


def _other_columns(layout: Layout, names: list[str] | None, rows: list[list[str]]) -> None:
    if names is None:
        others = (cell for row in rows for n, cell in enumerate(row) if n > max(layout.pair))
        layout.weighted = any(map(is_weight, others))
        return
    plain = ["" if n in layout.pair else headers.plain(name) for n, name in enumerate(names)]
    layout.weighted = any(name in headers.WEIGHTS or "weight" in name for name in plain)
    if sum(map(bool, plain)) > layout.weighted and max(layout.pair) < len(names):
        layout.notes.append("columns {} and {}".format(*(shown(names[n]) for n in layout.pair)))
    if "type" in plain:
        kinds = {kind.lower() for kind in _column(rows, plain.index("type"))}
        if kinds & {*HYPERLINKS} or {"anchor", "alttext"} <= {*plain}:
            layout.link_column = plain.index("type")
        elif kinds & {"directed", "undirected"}:
            layout.direction_column = plain.index("type")


def extras(row: list[str], start: int) -> list[str]:
    """The filled cells from `start` on, up to any networkx attributes or trailing remark."""
    end = next((n for n, cell in enumerate(row) if n > 1 and cell[:1] in ("{", "#")), len(row))
    return [cell for cell in row[start:end] if cell]


def is_weight(cell: str) -> bool:
    return is_number(cell) or (cell.startswith("{") and "weight" in cell)


def ambiguous(text: Text, line: int, question: str) -> FormatError:
    return text.error(line, f"{question} Name them with --columns, as in --columns 1,2")


def too_many(text: Text, line: int, row: list[str]) -> FormatError:
    return text.error(
        line,
        f"{len(row):,} fields ({_listed(row)}) where two names were expected; quote names that "
        "hold the separator, or choose two fields, as in --columns 1,2",
    )
