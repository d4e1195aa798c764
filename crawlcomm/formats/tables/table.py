"""Text as rows of fields, and the sample of them by which the whole is understood."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple, TypeAlias

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables import fields
from crawlcomm.formats.tables.fields import COMMENT, BrokenQuote, OpenQuote
from crawlcomm.formats.tables.separator import find_separator
from crawlcomm.formats.text import LONGEST_LINE, Text, numbered

Row: TypeAlias = tuple[int, list[str]]
"""A line's number and its fields."""

SAMPLE = 1000

_HINT = re.compile(r'"?sep=([^\w"])"?[,; ]*', re.I)  # Excel's way to name the separator.
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


class Reading(NamedTuple):
    """A way to read a table that its sample allows."""

    read: Callable[[Builder], None]
    sure: bool = True
    """False where the same rows could well mean something else."""


class Table:
    """`separators` lists those that the user allows, if not all. The rows can be read once."""

    def __init__(self, text: Text, separators: str = "") -> None:
        self.text = text
        self.comments = [""]
        """Those above the first row."""
        self.lines: list[tuple[int, str]] = []
        """The lines of the sample, as written."""
        self._rest = text.blocks()
        self._start: list[tuple[int, str]] = []
        self.whole = self._take_sample()
        """Whether the sample is all of the table."""
        if self.lines and (hint := _HINT.fullmatch(self.lines[0][1])):
            separators = separators or hint[1]
            self.lines = self.lines[1:]
        self.separator = find_separator(text, self.lines, separators) if self.lines else " "
        self.quotes_names = self._quotes_names()
        """Whether all text is in quotes, as R writes it. A bare NA is then an empty cell."""
        rows = Rows(self)
        self.sample: list[Row] = list(rows.split(self.lines))
        if not self.sample:
            rows.close()

    def blocks(self, top: int, peek: bool = False) -> Iterator[tuple[int, str]]:
        """Runs of whole lines from line `top` on. With `peek`, only those read so far."""
        for first, block in self._start if peek else chain(self._start, self._rest):
            if top <= first:
                yield first, block
            elif top - first < block.count("\n"):
                yield top, block.split("\n", top - first)[-1]

    def all_lines(self, top: int, peek: bool = False) -> Iterator[tuple[int, str]]:
        return chain.from_iterable(numbered(*block) for block in self.blocks(top, peek))

    def rows(self, graph: Builder, skipped: int = 0) -> Iterator[Row]:
        """All rows but the first `skipped`."""
        if skipped < len(self.sample):
            rows = Rows(self)
            yield from rows.split(self.all_lines(self.sample[skipped][0]))
            rows.close()
            graph.dropped["comment line"] += rows.comments

    def add_list(self, graph: Builder, line: int, node: str, neighbours: list[str]) -> None:
        if not node:
            raise self.text.error(line, "a list of neighbours has no node in front")
        graph.node(node)
        for end in neighbours:
            graph.edge(node, end)

    def _take_sample(self) -> bool:
        for first, block in self._rest:
            for number, line in numbered(first, block):
                if COMMENT.match(line):
                    if not self.lines and len(self.comments) < SAMPLE:
                        self.comments.append(line)
                elif line.strip():
                    self.lines.append((number, line))
                    if len(self.lines) == SAMPLE:
                        break
            if self.lines:
                self._start.append((first, block))
            if len(self.lines) == SAMPLE or len(self._start) > 2:
                return False
        return True

    def _quotes_names(self) -> bool:
        text = "\n".join(line for _, line in self.lines)
        needed = re.compile(f"""[{re.escape(self.separator)}"'#%\n]""")
        if all(needed.search(quoted[1:-1]) for quoted in _QUOTED.findall(text)):
            return False
        below = _QUOTED.sub(" ", text).partition("\n")[2]  # A header may go without quotes.
        bare = {*below.replace(self.separator, " ").split()}
        return all(map(fields.is_number, bare - {"TRUE", "FALSE"}))


class Rows:
    """Splits lines into rows, and skips empty ones. A quoted field may run over several lines."""

    def __init__(self, table: Table) -> None:
        self.comments = 0
        self.unfinished: list[str] = []
        self._table = table
        self._opened = self._length = 0
        inside = f"[^{re.escape(table.separator)} ]"
        self._missing = re.compile(f"({_QUOTED.pattern})|(?<!{inside})NA(?!{inside})")

    def split(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        separator = self._table.separator
        quotes_names = self._table.quotes_names
        for number, line in lines:
            if self.unfinished:
                self.unfinished.append(line)
                self._length += len(line) + 1
                if self._length > LONGEST_LINE or len(self.unfinished) > SAMPLE:
                    self.close()
                if '"' not in line.replace('""', ""):
                    continue
                number = self._opened
                line = "\n".join(self.unfinished)
                self.unfinished = []
            elif COMMENT.match(line):
                self.comments += 1
                continue
            if quotes_names and "NA" in line:
                line = self._missing.sub(lambda found: found[1] or '""', line)
            try:
                row = fields.split(line, separator)
            except (OpenQuote, BrokenQuote) as problem:
                self.unfinished = line.split("\n")
                self._opened = number
                self._length = len(line)
                if isinstance(problem, BrokenQuote):
                    self.close()
                continue
            if any(row):
                yield number, row

    def close(self) -> None:
        if self.unfinished:
            raise self._table.text.error(self._opened, "a quote is opened and not closed")
