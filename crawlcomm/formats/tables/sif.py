"""Cytoscape's SIF: a node, a kind of relation, and the nodes at its other end."""

import re
from functools import partial

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables.fields import is_number
from crawlcomm.formats.tables.header import likely_pair
from crawlcomm.formats.tables.table import Reading, Table
from crawlcomm.support.columns import known_pair

_RELATION = re.compile(r"[^\W\d_][\w ()/-]*")


def reading(table: Table, named: bool) -> Reading | None:
    return Reading(partial(_read, table)) if named or _fits(table) else None


def _fits(table: Table) -> bool:
    """Whether the second column holds a few words that are never nodes, between nodes."""
    rows = [cells for _, row in table.sample if len(cells := list(filter(None, row))) > 1]
    if table.separator not in " \t" or not rows or min(map(len, rows)) < 3 or likely_pair(rows[0]):
        return False
    sources = {row[0] for row in rows}
    kinds = [row[1] for row in rows]
    targets = {target for row in rows for target in row[2:]}
    words = all(map(_RELATION.fullmatch, kinds)) and (sources | targets).isdisjoint(kinds)
    if not words or 2 * len({*kinds}) > len(kinds) + 1:
        return False
    if all(re.fullmatch("p[pdrm]|mp|rc|cr|gl", kind) for kind in kinds):
        return True
    # Lower case sets a relation apart from the second word of a name such as New York.
    named = not any(map(is_number, targets)) and all(map(str.islower, kinds))
    headed = kinds.count(kinds[0]) == 1 and rows[0][0] not in targets
    return named and not headed and not sources.isdisjoint(targets)


def _read(table: Table, graph: Builder) -> None:
    skipped = int(bool(known_pair(table.sample[0][1])))
    # By the format's rule, one tab anywhere makes tabs the separator.
    tabbed = any("\t" in line for _, line in table.lines)
    table.separator = "\t" if tabbed else " "
    for line, row in table.rows(graph, skipped):
        node, *rest = filter(None, row)
        if len(rest) == 1 or "\t" in node:
            raise table.text.error(line, "expected a node, a relation and its targets")
        table.add_list(graph, line, node, rest[1:])
