"""LGL: `# node`, then one neighbour a line, each perhaps with a weight."""

import re
from functools import partial
from itertools import islice

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables.fields import is_count, is_number
from crawlcomm.formats.tables.table import SAMPLE, Reading, Table
from crawlcomm.formats.text import shown

_HEADING = re.compile(r"\s*#\s*([^\s#]\S*)\s*")


def reading(table: Table, named: bool) -> Reading | None:
    sure = True if named else _judge(table)
    return None if sure is None else Reading(partial(_read, table), sure)


def _judge(table: Table) -> bool | None:
    """An edge list may have one-word comments too, but they do not name its nodes."""
    if not _HEADING.fullmatch(table.comments[-1]):
        return None
    lines = [line for _, line in islice(table.all_lines(0, peek=True), SAMPLE)]
    nodes = {found[1] for line in lines if (found := _HEADING.fullmatch(line))}
    rows = [line.split() for line in lines if line.strip() and not _HEADING.fullmatch(line)]
    if not rows or table.separator != " " or any(len(row) > 2 for row in rows):
        return None
    ends = {row[0] for row in rows}
    values = [row[1] for row in rows if row[1:]]
    if not all(map(is_number, values)):
        return None
    numbered = all(map(is_count, nodes | ends))
    if not values or (
        not all(map(is_count, values)) and (numbered or not any(map(is_number, ends)))
    ):
        return True
    return True if len(nodes) > 1 and (numbered or nodes & ends) else None


def _read(table: Table, graph: Builder) -> None:
    node = None
    top = table.lines[0][0] if table.lines else 0
    above = [(top, comment) for comment in table.comments]
    for lines in above, table.all_lines(top):
        for number, line in lines:
            if heading := _HEADING.fullmatch(line):
                graph.node(node := heading[1])
            elif (fields := line.split()) and lines is not above:
                if node is None or len(fields) > 2 or not all(map(is_number, fields[1:])):
                    problem = f"expected `# node`, or a neighbour and a weight, not {shown(line)}"
                    raise table.text.error(number, problem)
                weight = graph.weights.unnamed(number, fields[1] if fields[1:] else None)
                graph.edge(node, fields[0], weight=weight)
