"""Read a list of start nodes."""

import os
import re
from functools import partial

from crawlcomm.core.errors import FormatError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.formats.lists.names import NODE_HEADINGS, Lines, column, has_node
from crawlcomm.formats.tables.fields import COMMENT

_HEADINGS = ("start", "starts", "startnode", "seed", "seeds", "nodes", *NODE_HEADINGS)
_TOP = 10  # Lines that are searched for a header.
_HINT = re.compile(r"sep=.$|[\s,;]+$")  # A spreadsheet's separator line, or its empty row.


def read_starts(path: str | os.PathLike[str], oracle: NeighborOracle) -> list[str]:
    """One start a line, in order and with repeats, or the start column of a table with a header.

    A line that looks like a comment or a header is a start all the same if the graph has it.
    """
    is_node = partial(has_node, oracle)
    file = Lines(path)
    lines = [
        (number, line)
        for number, line in file.all
        if not (COMMENT.match(line) or _HINT.match(line)) or is_node(line)
    ]
    separator, place = "\n", 0  # Without a header, the whole line is the name.
    for index, (number, line) in enumerate(lines[:_TOP]):
        mark = next((mark for mark in "\t;," if mark in line), "\n")
        row = [cell.strip("\"' ") for cell in line.split(mark)]
        if is_node(line) or is_node(row[0]):
            break
        if (found := column(row, _HEADINGS)) is not None and not is_node(row[found]):
            if mark != "\n" and len(cells := file.cells(number, line, mark)) > 1:
                separator = mark
                place = column(cells, _HEADINGS) or 0
            lines = lines[index + 1 :]
            break
    starts = []
    for number, line in lines:
        if separator == "\n":
            starts.append(_unquoted(line.strip()))
        elif name := "".join(file.cells(number, line, separator)[place : place + 1]):
            starts.append(name)
        else:
            raise file.error(number, f"column {place + 1} names no start")
    if not starts:
        raise FormatError(f"{file.name} names no start; it should list one node a line")
    return starts


def _unquoted(line: str) -> str:
    quoted = re.fullmatch(r""""((?:[^"]|"")++)"|'([^']++)'""", line)
    return (quoted[2] or quoted[1].replace('""', '"')).strip() if quoted else line
