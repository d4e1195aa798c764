"""What the files that list nodes have in common: truth files and lists of starts."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from crawlcomm.core.errors import CrawlcommError, FormatError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.formats.detect import refuse_binary
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.formats.source import open_source
from crawlcomm.formats.tables.fields import BrokenQuote, OpenQuote, split
from crawlcomm.formats.tables.sheets import open_sheet
from crawlcomm.formats.text import Text, shown
from crawlcomm.support.columns import plain

NODE_HEADINGS = (
    *("node", "nodeid", "vertex", "vertexid", "id", "userid", "url", "address", "page"),
    *("name", "nodename", "member", "user", "label"),
)
"""What a column of nodes may be called, the likeliest first."""

_CELL = r'(?<![^\n\t,; ])"(?:[^"]++|"")*+"(?![^\n\t,;])'
_RECORD = re.compile(rf'[ \t]*+#.*+\n|(?:[^\n"]++|{_CELL}|")*+\n')


class Lines:
    """The lines of a text file or a sheet that are not blank, each with its number."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        with open_source(path) as source:
            try:
                sheet = open_sheet(source)
                text = sheet or Text(source)
                self.name = text.name
                self.error = text.error
                if not sheet:
                    refuse_binary(text, source.head)
                self.all = list(_records(text))
            except FormatError as error:
                # These options describe the graph, and would not help with this file.
                cause, _, advice = str(error).rpartition("; ")
                if "--encoding" in advice:
                    raise FormatError(f"{cause}; save it as UTF-8 text") from None
                if "--table" in advice:
                    raise FormatError(f"{cause}; save the one that is meant as CSV") from None
                raise

    def cells(self, number: int, line: str, separator: str) -> list[str]:
        """The trimmed and unquoted fields of one line."""
        try:
            return split(line, separator)
        except (OpenQuote, BrokenQuote):
            raise self.error(number, f"a quote is not closed in {shown(line)}") from None


def _records(text: Text) -> Iterator[tuple[int, str]]:
    """A line break within a quoted cell counts as a space."""
    number = 1
    for record in _RECORD.findall(text.whole() + "\n"):
        if record.strip():
            yield number, record[:-1].replace("\n", " ")
        number += record.count("\n")


def node_named(oracle: NeighborOracle, name: str) -> str | None:
    with suppress(CrawlcommError):
        return oracle.lookup(name) if isinstance(oracle, GraphOracle) else str(oracle.locate(name))
    return None


def has_node(oracle: NeighborOracle, name: str) -> bool:
    return node_named(oracle, name.strip()) is not None


def column(row: list[str], headings: Iterable[str]) -> int | None:
    """The place in `row` of the first of these headings that it has."""
    names = [plain(cell) for cell in row[:200]]
    return next((names.index(heading) for heading in headings if heading in names), None)
