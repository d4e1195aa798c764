"""Which two columns of a table with a header hold the ends of its edges.

Files and databases both ask here, so that the same table cannot be read in two ways.
"""

import re

from crawlcomm.formats.tables.fields import is_count, is_number
from crawlcomm.formats.tables.header import ATTRIBUTES, likely_pair
from crawlcomm.support.columns import known_pair, name_parts, plain

Pair = tuple[int, int]
"""The places of the source and the target, counted from 0."""
Rows = list[list[str]]

_DATE = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:.*)?")
_ID_SUFFIX = re.compile(r"(?i)_?id$")
_ATTRIBUTE_SUFFIXES = ("type", "at")  # As in `from_type` and `created_at`.


def find_ends(names: list[str], rows: Rows, weight: int | None = None) -> Pair | None:
    """The two columns of nodes, or None if the user has to name them.

    `rows` is a sample of the table, and `weight` is the place of the user's column of weights.
    """
    if pair := named_ends(names, rows):
        return pair
    return _first_two(_without(names, weight), rows)


def named_ends(names: list[str], rows: Rows) -> Pair | None:
    """The columns whose names make a pair, such as `from` and `to`.

    A pair of attributes, such as `valid_from` and `valid_to`, counts only if there is no other.
    """
    possible = ["" if _is_about_edge(names, rows, n) else name for n, name in enumerate(names)]
    for each in possible, names:
        pair = known_pair(each, rows) or likely_pair(each) or likely_pair(_without_id(each))
        if pair:
            return pair
    return None


def needs_rows(names: list[str]) -> bool:
    """Whether a sample could change what `find_ends` says. It cannot if just one pair is named."""
    pair = named_ends(names, [])
    if pair is None:
        return len(names) > 2
    return any(named_ends(_without(names, end), []) for end in pair)


def cells(rows: Rows, column: int) -> list[str]:
    """The cells of a column that are not empty."""
    return [row[column] for row in rows if column < len(row) and row[column]]


def _first_two(names: list[str], rows: Rows) -> Pair | None:
    """The first two columns under a header of unknown names, if the others cannot be nodes."""
    columns = [n for n, name in enumerate(names) if name and not name.startswith("Unnamed:")]
    if len(columns) < 2:
        return 0, 1
    source, target, *others = columns
    if plain(names[source]) in ATTRIBUTES or plain(names[target]) in ATTRIBUTES:
        return None
    if others and not rows:
        return None
    nodes_are_words = not any(map(is_number, cells(rows, source) + cells(rows, target)))

    def is_attribute(column: int) -> bool:
        values = cells(rows, column)
        if is_count(names[column]) and len(values) < len(rows):  # It may be further neighbours.
            return False
        if plain(names[column]) in ATTRIBUTES or _is_about_edge(names, rows, column):
            return True
        could_be_ids = not nodes_are_words and all(map(is_count, values))
        return all(map(is_number, values)) and not could_be_ids

    if all(map(is_attribute, others)):
        return source, target
    return None


def _is_about_edge(names: list[str], rows: Rows, column: int) -> bool:
    """Whether a column holds dates, or is named as a type or a time."""
    words = name_parts(names[column])
    if len(words) > 1 and words[-1] in _ATTRIBUTE_SUFFIXES:
        return True
    values = (row[column] for row in rows if column < len(row) and row[column])
    first = next(values, "")
    return bool(_DATE.fullmatch(first)) and all(map(_DATE.fullmatch, values))


def _without(names: list[str], column: int | None) -> list[str]:
    return ["" if n == column else name for n, name in enumerate(names)]


def _without_id(names: list[str]) -> list[str]:
    """`follower_id` as `follower`."""
    return [_ID_SUFFIX.sub("", name) for name in names]
