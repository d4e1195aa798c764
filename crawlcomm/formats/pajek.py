"""Pajek networks and projects. A vertex's number is its id, and its name is its label."""

import re

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables.fields import is_count, words
from crawlcomm.formats.text import Text, shown

_HEADING = re.compile(r"\*\s*([A-Za-z]*)(.*)")
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_DRAWING = re.compile(r"[wcpsal]|ap|l[prc]|la|lphi|fos|font|[hak][12]")  # In place of a value.
_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read(text: Text, graph: Builder) -> None:
    _Reader(text, graph).read()


class _Reader:
    def __init__(self, text: Text, graph: Builder) -> None:
        self._text = text
        self._graph = graph
        self._line = 1
        self._section = ""
        self._skipping = False  # Within a project's partitions, vectors and further networks.
        self._size: int | None = None
        self._first_mode = 0  # Of a two-mode network: how many vertices are of the first kind.
        self._listed: set[str] = set()
        self._by_label: dict[str, str] = {}
        self._cells = 0

    def read(self) -> None:
        for self._line, raw in self._text.lines():  # noqa: B020
            line = raw.strip()
            if heading := _HEADING.match(line):
                self._end_section()
                self._begin_section(heading[1].lower(), heading[2].split())
            elif not line or line[0] in "%#" or self._skipping or not self._section:
                continue
            elif self._section == "vertices":
                self._vertex(words(line))
            elif self._section == "matrix":
                self._matrix_row(line.split())
            else:
                self._links(words(line))
        self._end_section()
        if self._size is None:
            raise self._error("no *Vertices line found; if this is not Pajek, give its --format")
        if len(self._listed) < self._size:
            self._graph.numbered_nodes(self._size)

    def _begin_section(self, name: str, arguments: list[str]) -> None:
        self._section = ""
        self._cells = 0
        if name == "network":
            self._skipping = self._size is not None
            self._graph.dropped["further network"] += self._skipping
        elif name in _OTHER_DATA:
            self._skipping = True
        elif self._skipping or name == "description":
            pass
        elif name == "vertices":
            if self._size is not None:
                raise self._error("a second *Vertices line in one network")
            if not arguments or not is_count(arguments[0]):
                raise self._error("*Vertices must be followed by their number")
            self._section = name
            self._size = int(arguments[0])
            if arguments[1:] and is_count(arguments[1]) and int(arguments[1]) < self._size:
                self._first_mode = int(arguments[1])
        elif name not in _LINKS:
            raise self._error(f"{shown('*' + name)} is not a Pajek section")
        elif self._size is None:
            raise self._error(f"*{name.title()} comes before *Vertices")
        else:
            self._section = name

    def _end_section(self) -> None:
        rows, columns = self._shape()
        if self._section == "matrix" and self._cells != rows * columns:
            raise self._error(f"*Matrix has {self._cells:,} of its {rows * columns:,} entries")

    def _shape(self) -> tuple[int, int]:
        size = self._size or 0
        return self._first_mode or size, size - self._first_mode

    def _vertex(self, fields: list[str]) -> None:
        # Some programs count from 0.
        if not is_count(fields[0]) or int(fields[0]) > (self._size or 0):
            raise self._not_a_vertex(fields[0])
        name = str(int(fields[0]))
        label = fields[1] if fields[1:] else ""
        if not self._graph.node(name, label):
            raise self._error(f"two vertices have the number {name}")
        self._listed.add(name)
        self._by_label[label] = "" if label in self._by_label else name

    def _links(self, fields: list[str]) -> None:
        if fields[0].endswith(":"):  # The number of a relation.
            fields = fields[1:]
        is_list = self._section.endswith("list")
        if len(fields) < (1 if is_list else 2):
            raise self._error("expected the numbers of two vertices")
        source = self._name(fields[0])
        has_value = not is_list and len(fields) > 2 and not _DRAWING.fullmatch(fields[2])
        for target in fields[1:] if is_list else fields[1:2]:
            if is_list and is_count(target.removeprefix("-")):  # A minus only dots the line.
                target = target.removeprefix("-")
            weight = self._graph.weights.unnamed(self._line, fields[2] if has_value else None)
            self._graph.edge(source, self._name(target), self._section.startswith("arcs"), weight)

    def _matrix_row(self, fields: list[str]) -> None:
        rows, columns = self._shape()
        if self._cells + len(fields) > rows * columns:
            raise self._error(f"*Matrix has more than {rows * columns:,} entries")
        for cell, field in enumerate(fields, self._cells):
            try:
                value = float(field)
            except ValueError:
                raise self._error(f"{shown(field)} is not a number") from None
            if value:
                row, column = divmod(cell, columns)
                target = column + self._first_mode
                weights = self._graph.weights
                weight = weights.unnamed(self._line, field) if value != 1 or weights.wanted else 1
                self._graph.edge(str(row + 1), str(target + 1), not self._first_mode, weight)
        self._cells += len(fields)

    def _name(self, field: str) -> str:
        if field in self._listed:
            return field
        if is_count(field) and 1 <= int(field) <= (self._size or 0):
            return str(int(field))
        if not is_count(field) and (name := self._by_label.get(field)):
            return name
        raise self._not_a_vertex(field)

    def _not_a_vertex(self, field: str) -> FormatError:
        return self._error(f"{shown(field)} is not a vertex number from 1 to {self._size}")

    def _error(self, problem: str) -> FormatError:
        return self._text.error(self._line, problem)
