"""Adjacency lists: a node and its neighbours on one row, or on several as networkx can write."""

from collections.abc import Iterable, Iterator
from functools import partial

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables import header
from crawlcomm.formats.tables.fields import attributes, is_count, is_number
from crawlcomm.formats.tables.table import Reading, Row, Table
from crawlcomm.support.columns import known_pair, plain

_WIDEST_EDGE = 4
_MANY = 20  # So many edges with no source twice, and of several lengths, are no edge list.


def reading(table: Table, named: bool) -> Reading | None:
    signed = any(comment.startswith("# GMT ") for comment in table.comments)  # By networkx.
    if _is_multiline(table, signed or named):
        return Reading(partial(_read_multiline, table))
    skipped = _titles(table)
    sure = True if named or signed else _judge(table, skipped)
    return None if sure is None else Reading(partial(_read, table, skipped), sure)


def advice(table: Table) -> str:
    """For the error of an edge list that may be an adjacency list, though nothing shows it."""
    lists = _lists(table, _titles(table)) or {}
    ends = [end for each in lists.values() for end in each]
    known = 2 * sum(end in lists or is_count(end) for end in ends) > len(ends)
    lengths = len(set(map(len, lists.values())))
    may_be = lengths > 2 or (known and (lengths > 1 or not (table.whole or _repeats(lists))))
    return "; if each line is a node and its neighbours, pass --format adjlist" * may_be


def _is_padded(table: Table) -> bool:
    """Whether short lists are filled up with empty cells, which makes pandas write floats."""
    rows = [row for _, row in table.sample]
    return len({*map(len, rows)}) == 1 and 0 < sum(not row[-1] for row in rows) < len(rows)


def _cells(row: list[str], padded: bool) -> list[str]:
    end = next((n for n, cell in enumerate(row) if n and cell == "#"), len(row))
    ends = [cell for cell in row[1:end] if cell]
    if padded:
        ends = [cell[:-2] if cell[-2:] == ".0" and is_count(cell[:-2]) else cell for cell in ends]
    return row[:1] + ends


def _titles(table: Table) -> int:
    """How many leading rows are a title or a header, whose words no other row has."""
    padded = _is_padded(table)
    rows = [_cells(row, padded) for _, row in table.sample]
    names = rows[0][not rows[0][0] :]
    if padded and names == list(map(str, range(len(names)))):  # pandas numbers its columns.
        return int(not rows[0][0] or any(row[0] == "0" or not is_count(row[0]) for row in rows[1:]))
    numbered = all(is_count(row[0]) for row in rows[min(3, len(rows) - 1) :])
    for count, row in enumerate(rows[:3]):
        heading = plain(row[0]) in header.NODES
        title = len(row) == 1 and " " in row[0] and not any(" " in other[0] for other in rows[3:])
        foreign = heading or (title and len(rows) > 3) or (numbered and not is_number(row[0]))
        if not foreign or any(row[0] in other for other in rows[count + 1 :]):
            return count
    return 0


def _lists(table: Table, skipped: int) -> dict[str, list[str]] | None:
    """Each node's neighbours in the sample, if no node has two rows and all cells may be nodes."""
    top = [row for _, row in table.sample[: skipped + 1]]
    if any(map(known_pair, top)):
        return None
    if any(plain(cell) in header.ATTRIBUTES for row in top[:skipped] for cell in row):
        return None
    padded = _is_padded(table)
    rows = [_cells(row, padded) for _, row in table.sample[skipped:]]
    lists = {row[0]: row[1:] for row in rows}
    if not rows or len(lists) < len(rows) or "" in lists:
        return None
    further = {end for ends in lists.values() for end in ends[1:]} - lists.keys()
    if all(map(is_count, lists)):
        return lists if all(is_count(end) for row in rows for end in row) else None
    measured = further and all(map(is_number, further)) and not any(map(is_number, lists))
    return None if measured or any(end[0] == "{" for end in further) else lists


def _repeats(lists: dict[str, list[str]]) -> bool:
    return any(len({node, *ends}) <= len(ends) for node, ends in lists.items())


def _judge(table: Table, skipped: int) -> bool | None:
    """Whether these are surely neighbours, or only perhaps. None if they are something else."""
    lists = _lists(table, skipped)
    if not lists or len(lists) < 2 or (longest := max(map(len, lists.values()))) < 2:
        return None
    links = {(node, end) for node, ends in lists.items() for end in ends}
    inner = [(node, end) for node, end in links if end in lists and end != node]
    closed = all(end in lists for _, end in links)
    mutual = all((end, node) in links for node, end in inner) and (closed or len(inner) > _MANY)
    sizes = list(map(len, lists.values()))
    # A lone name at either end may be a count of nodes, or an edge that was cut off.
    lengths = set(sizes[not sizes[0] : len(sizes) - (not sizes[-1])])
    numbered = all(map(is_count, lists))
    if not table.sample[0][1][0] and (_repeats(lists) or not (closed or mutual)):
        return None  # Under a blank heading, the first column may only count the rows.
    if len(lengths) == 1:
        if _repeats(lists) or not (closed or mutual):
            return None
        return (mutual and (len(lists) > 3 or not numbered)) or (closed and 0 in sizes)
    if numbered:
        if (mutual and inner) or 0 in lengths or longest >= _WIDEST_EDGE:
            return True
        many = len(lists) >= _MANY and len(lengths) > 2
        return (closed or many) and 0 in sizes
    # Names that hold the separator also make rows uneven, but their parts are not nodes.
    firsts = [ends[0] for ends in lists.values() if ends]
    others = [end for ends in lists.values() for end in ends[1:]]
    known = lists.keys() | {*firsts}
    if any(end in lists for end in firsts) and 2 * sum(end in known for end in others) >= len(
        others
    ):
        return True
    return True if len(lists) >= _MANY and len(lengths) > 2 and known & {*others} else None


def _read(table: Table, skipped: int, graph: Builder) -> None:
    graph.both_ends = True
    if skipped:
        graph.notes.append(f"line {table.sample[skipped - 1][0]} taken as a header")
    padded = _is_padded(table)
    for line, row in table.rows(graph, skipped):
        node, *ends = _cells(row, padded)
        table.add_list(graph, line, node, ends)


def _is_multiline(table: Table, expected: bool) -> bool:
    try:
        entries = list(_entries(table, table.sample, table.whole))
    except FormatError:
        # A file that is cut off is still known by its attributes, and refused when it is read.
        rows = [row for _, row in table.sample[:2]]
        return (
            [len(row) for row in rows] == [2, 2] and is_count(rows[0][1]) and rows[1][1][:1] == "{"
        )
    data = [row[1] for _, _, row in entries if len(row) > 1]
    if data:
        return all(cell[:1] == "{" for cell in data)
    heads = {node for _, node, _ in entries}
    ends = {row[0] for _, _, row in entries if row}
    return expected and bool(ends) and ends <= heads


def _entries(
    table: Table, rows: Iterable[Row], whole: bool
) -> Iterator[tuple[int, str, list[str]]]:
    """Each node with an empty row, and then with the row of each of its neighbours."""
    line = 0
    node = ""
    left = 0
    for line, row in rows:
        if left:
            left -= 1
            yield line, node, row
        elif len(row) == 2 and is_count(row[1]):
            node = row[0]
            left = int(row[1])
            yield line, node, []
        else:
            raise table.text.error(line, "expected a node and the number of its neighbours")
    if left and whole:
        raise table.text.error(
            line, f"the file is cut off, {left:,} short of this node's neighbours"
        )


def _read_multiline(table: Table, graph: Builder) -> None:
    graph.both_ends = True
    for line, node, row in _entries(table, table.rows(graph), whole=True):
        if row:
            graph.edge(node, row[0], weight=graph.weights.named(line, attributes(row[1:])))
        else:
            graph.node(node)
