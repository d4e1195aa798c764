"""What GraphML and GEXF share. Namespaces are ignored, since every version has its own."""

from abc import ABC, abstractmethod
from typing import NamedTuple
from xml.parsers import expat

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import DEEPEST_NESTING, LONGEST_LINE, TOO_DEEP, TOO_LONG, Text, shown

_DIRECTED = {
    **dict.fromkeys(("directed", "dir", "true", "1"), True),
    **dict.fromkeys(("undirected", "und", "mutual", "dou", "false", "0"), False),
    "mixed": None,
}


class Edge(NamedTuple):
    source: str
    target: str
    directed: bool | None
    line: int
    values: dict[str, str]


class XmlReader(ABC):
    """Streams the elements of the first graph in a file to `start` and `end`."""

    root: str

    def __init__(self, text: Text, graph: Builder) -> None:
        self.graph = graph
        self.path: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self._text = text
        self._graphs = 0
        self._lines_skipped = 0
        self._capture: tuple[int, dict[str, str], str] | None = None

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    def end(self, tag: str) -> None:  # noqa: B027
        pass

    def read(self) -> None:
        parser = self.parser
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        fed = 0
        try:
            for line, chunk in self._text.chunks():
                if not fed:  # Expat allows nothing before the declaration.
                    blank = chunk[: len(chunk) - len(chunk.lstrip())]
                    chunk = chunk.lstrip()
                    self._lines_skipped = line - 1 + blank.count("\n")
                data = chunk.encode()
                parser.Parse(data, False)
                fed += len(data)
                if fed - max(parser.CurrentByteIndex, 0) > LONGEST_LINE:
                    raise self.error(f"a tag {TOO_LONG}")
            if self.path:
                raise self.error(f"the file is cut off: <{self.path[-1][:60]}> is not closed")
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise self.error(f"not valid XML: {expat.ErrorString(error.code)}") from None
        self.graph.dropped["further graph"] += max(self._graphs - 1, 0)

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._lines_skipped

    def error(self, problem: str) -> FormatError:
        return self._text.error(self.line, problem)

    def capture(self, values: dict[str, str], key: str) -> None:
        """Keep the text of the element that has just begun in `values[key]`."""
        if not self._capture:
            self._capture = (len(self.path), values, key)
            values[key] = ""
            self.parser.CharacterDataHandler = self._extend

    def required(self, attributes: dict[str, str], key: str) -> str:
        if value := attributes.get(key, "").strip():
            return value
        raise self.error(f"<{self.path[-1]}> has no {key}")

    def direction(self, word: str | None) -> bool | None:
        if word and word.strip().lower() not in _DIRECTED:
            raise self.error(f"{shown(word)} is not a direction")
        return _DIRECTED[word.strip().lower()] if word else None

    def add_node(self, name: str, label: str | None) -> None:
        if not self.graph.node(name, label):
            raise self.error(f"two nodes have the id {shown(name)}")

    def begin_edge(self, attributes: dict[str, str], directed: bool | None) -> Edge:
        source = self.required(attributes, "source")
        target = self.required(attributes, "target")
        own = {"weight": attributes["weight"]} if "weight" in attributes else {}
        return Edge(source, target, directed, self.line, own)

    def add_edge(self, edge: Edge, defaults: dict[str, str]) -> None:
        weight = self.graph.weights.named(edge.line, defaults | edge.values)
        self.graph.edge(edge.source, edge.target, edge.directed, weight)

    def _extend(self, data: str) -> None:
        if self._capture:
            _, values, key = self._capture
            # Popping leaves one reference to the string, which lets Python extend it in place.
            value = values.pop(key)
            value += data
            values[key] = value
            if len(value) > LONGEST_LINE:
                raise self.error(f"a value {TOO_LONG}")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self.path and tag != self.root:
            raise self.error(f"expected <{self.root}>, not {shown(name)}; check --format")
        self.path.append(tag)
        if len(self.path) > DEEPEST_NESTING:
            raise self.error(TOO_DEEP)
        self._graphs += tag == "graph" and len(self.path) == 2
        if self._graphs < 2:
            self.start(tag, {key.lower(): value for key, value in attributes.items()})

    def _end(self, _: str) -> None:
        tag = self.path.pop()
        if self._capture and len(self.path) < self._capture[0]:
            self._capture = self.parser.CharacterDataHandler = None
        if self._graphs < 2:
            self.end(tag)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self.error(f"the XML entity {shown(name)} is refused: entities are never resolved")
