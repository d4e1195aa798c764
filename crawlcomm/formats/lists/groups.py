"""Finds the columns of nodes and of groups in a truth file that has a header."""

from collections.abc import Callable
from typing import NamedTuple

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats.lists.names import NODE_HEADINGS, column
from crawlcomm.formats.tables.fields import is_count, is_number
from crawlcomm.formats.text import listed, shown
from crawlcomm.support.columns import plain

NO_GROUP = ("", "-1", "-1.0", "NA", "N/A", "NaN", "nan", "null", "NULL", "None")

_GROUP_HEADINGS = (
    *(
        word + ending
        for word in ("community", "group", "cluster", "class", "module", "partition", "department")
        for ending in ("", "id", "name", "label")
    ),
    *("modularityclass", "membership", "truth", "groundtruth", "category", "section", "block"),
    *("club", "faction", "team"),
)
_VAGUE_HEADINGS = ("label", "value")  # Gephi's Label is a node's name.
_NODE_HEADINGS = (*NODE_HEADINGS, "person", "actor", "author", "gene", "protein")

IsNode = Callable[[str], bool]


class Columns(NamedTuple):
    node: int
    group: int


def is_header(row: list[str], wanted: str | None = None) -> bool:
    """Whether these words alone show that they name columns."""
    if wanted and not is_count(wanted):
        return len(row) > 1 and plain(wanted) in map(plain, row)
    group = column(row, _GROUP_HEADINGS + _VAGUE_HEADINGS)
    others = ["" if place == group else cell for place, cell in enumerate(row)]
    return group is not None and (column(others, _NODE_HEADINGS) is not None or not row[0])


def heads_table(row: list[str], below: list[list[str]], is_node: IsNode | None) -> bool:
    """Whether these unknown words stand over even rows, of which they are no part."""
    if len(row) < 2 or len(below) < 2 or any(len(each) != len(row) for each in below):
        return False
    if not row[0]:  # pandas and R leave an index unnamed.
        return all(each[0] for each in below)
    cells = {cell for each in below for cell in each}
    if not cells.isdisjoint(row) or any(map(is_number, row)):
        return False
    if is_node is not None:
        return not any(map(is_node, row)) and any(map(is_node, below[0] + below[-1]))
    return column(row, _NODE_HEADINGS) is not None and len(cells) < len(row) * len(below)


def choose(
    file: str, header: list[str], rows: list[list[str]], wanted: str | None, is_node: IsNode | None
) -> Columns:
    """`wanted` is the user's column of groups, by name or number."""
    cells = [
        [row[place] for row in rows if place < len(row) and row[place]]
        for place in range(len(header))
    ]
    group = column(header, _GROUP_HEADINGS)
    if wanted is not None:
        group = int(wanted) - 1 if is_count(wanted) else column(header, [plain(wanted)])
        if group is None or not 0 <= group < len(header):
            raise UsageError(
                f"{file} has no column {shown(wanted)} for --truth-column; it has {listed(header)}"
            )
    node = _node_column(header, cells, group, is_node)
    if group is not None:
        return Columns(node, group)
    others = [place for place in range(len(header)) if place != node and header[place]]
    repeating = [place for place in others if _repeats(cells[place])]
    if len(repeating) == 1 or (len(others) == 1 and plain(header[others[0]]) != "label"):
        return Columns(node, (repeating or others)[0])
    if not repeating:
        raise FormatError(f"{file} has no column of groups: no value repeats in {listed(header)}")
    raise FormatError(
        f"which column of {file} holds the groups: {listed([header[n] for n in repeating])}? "
        "Name it with --truth-column"
    )


def _repeats(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell not in NO_GROUP]
    return 0 < len({*filled}) <= 0.8 * len(filled)


def _node_column(
    header: list[str], cells: list[list[str]], group: int | None, is_node: IsNode | None
) -> int:
    """The one that names most nodes of the graph, and among equals the likeliest by its heading."""

    def merit(place: int) -> tuple[float, ...]:
        names = dict.fromkeys(cells[place])
        heading = plain(header[place])
        rank = _NODE_HEADINGS.index(heading) if heading in _NODE_HEADINGS else len(_NODE_HEADINGS)
        rank += 100 * (heading in _VAGUE_HEADINGS and _repeats(cells[place]))
        found = sum(map(is_node, names)) if is_node else 0
        # Row numbers are also the ids of many a graph, so a named column goes before them.
        is_index = not heading or heading.startswith("unnamed")
        return found / (1 + is_index), -rank, len(names), not is_index

    return max((place for place in range(len(header)) if place != group), key=merit)
