"""GraphML and GEXF. Namespaces are ignored, since every version of either has its own."""

from abc import ABC, abstractmethod
from xml.parsers import expat

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import DEEPEST_NESTING, LONGEST_LINE, Text, shown

_DIRECTED = {
    **dict.fromkeys(("directed", "dir", "true", "1"), True),
    **dict.fromkeys(("undirected", "und", "mutual", "dou", "false", "0"), False),
}
_LABELS = ("label", "name", "title")


def read_graphml(text: Text, graph: Builder) -> None:
    _GraphML(text, graph).read()


def read_gexf(text: Text, graph: Builder) -> None:
    _Gexf(text, graph).read()


class _Reader(ABC):
    """Streams the elements of the first graph in a file to `start` and `end`."""

    root: str

    def __init__(self, text: Text, graph: Builder) -> None:
        self.graph = graph
        self.path: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self._text = text
        self._graphs = 0
        self._lines_skipped = 0

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    def end(self, tag: str) -> None:  # noqa: B027
        pass

    def read(self) -> None:
        parser = self.parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        fed = 0
        try:
            for line, chunk in self._text.chunks():
                if not fed:  # Expat allows nothing before the declaration.
                    blank = chunk[: len(chunk) - len(chunk.lstrip())]
                    chunk, self._lines_skipped = chunk.lstrip(), line - 1 + blank.count("\n")
                data = chunk.encode()
                parser.Parse(data, False)
                fed += len(data)
                if fed - max(parser.CurrentByteIndex, 0) > LONGEST_LINE:
                    raise self.error(f"a tag longer than the limit of {LONGEST_LINE:,} characters")
            if self.path:
                raise self.error(f"the file is cut off: <{self.path[-1][:60]}> is not closed")
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise self.error(f"not valid XML: {expat.ErrorString(error.code)}") from None
        self.graph.dropped["further graph"] += max(self._graphs - 1, 0)

    def error(self, problem: str) -> FormatError:
        return self._text.error(self.parser.CurrentLineNumber + self._lines_skipped, problem)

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

    def add_edge(self, attributes: dict[str, str], directed: bool | None) -> None:
        source, target = self.required(attributes, "source"), self.required(attributes, "target")
        self.graph.edge(source, target, directed)
        self.graph.weighted |= "weight" in attributes

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self.path and tag != self.root:
            raise self.error(f"expected <{self.root}>, not {shown(name)}; check --format")
        self.path.append(tag)
        if len(self.path) > DEEPEST_NESTING:
            raise self.error(f"nested deeper than the limit of {DEEPEST_NESTING} levels")
        self._graphs += tag == "graph" and len(self.path) == 2
        if self._graphs < 2:
            self.start(tag, {key.lower(): value for key, value in attributes.items()})

    def _end(self, _: str) -> None:
        tag = self.path.pop()
        if self._graphs < 2:
            self.end(tag)

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self.error(f"the XML entity {shown(name)} is refused: entities are never resolved")


class _GraphML(_Reader):
    root = "graphml"

    def __init__(self, text: Text, graph: Builder) -> None:
        super().__init__(text, graph)
        self._keys: dict[str, str] = {}
        self._defaults: list[bool | None] = []
        self._nodes: list[tuple[str, dict[str, str]]] = []  # Nodes can hold graphs.
        self._capture: tuple[int, str] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self.path[-2] if len(self.path) > 1 else ""
        if "data" in self.path[:-1]:
            if tag == "nodelabel" and self._nodes:  # yEd keeps the label with the drawing.
                self._begin_label("drawn")
        elif tag == "key":
            self._keys[attributes.get("id", "")] = attributes.get("attr.name", "").lower()
        elif tag == "graph":
            outer = self._defaults[-1] if self._defaults else None
            own = self.direction(attributes.get("edgedefault"))
            self._defaults.append(outer if own is None else own)
            self.graph.directed = bool(self._defaults[0])
        elif tag == "node" and parent == "graph":
            self._nodes.append((self.required(attributes, "id"), {}))
        elif tag == "edge" and parent == "graph":
            own = self.direction(attributes.get("directed"))
            self.add_edge(attributes, self._defaults[-1] if own is None else own)
        elif tag in ("node", "edge"):
            raise self.error(f"<{tag}> is not directly inside a <graph>")
        elif tag == "hyperedge":
            self.graph.dropped["hyperedge"] += 1
        elif tag == "data":
            key = attributes.get("key", "")
            meaning = self._keys.get(key) or key.lower()
            self.graph.weighted |= parent == "edge" and meaning == "weight"
            if parent == "node" and meaning in _LABELS:
                self._begin_label(meaning)

    def end(self, tag: str) -> None:
        if self._capture and len(self.path) < self._capture[0]:
            self._capture = self.parser.CharacterDataHandler = None
        if "data" in self.path:
            return
        if tag == "graph":
            self._defaults.pop()
        elif tag == "node":
            name, labels = self._nodes.pop()
            ranked = (labels.get(kind, "").strip() for kind in (*_LABELS, "drawn"))
            self.add_node(name, next(filter(None, ranked), None))

    def _begin_label(self, kind: str) -> None:
        if not self._capture and not self._nodes[-1][1].get(kind, "").strip():
            self._capture = len(self.path), kind
            self.parser.CharacterDataHandler = self._extend_label

    def _extend_label(self, data: str) -> None:
        if self._capture:
            labels, kind = self._nodes[-1][1], self._capture[1]
            # Popping leaves one reference to the string, which lets Python extend it in place.
            label = labels.pop(kind, "")
            label += data
            labels[kind] = label
            if len(label) > LONGEST_LINE:
                raise self.error(f"a label longer than the limit of {LONGEST_LINE:,} characters")


class _Gexf(_Reader):
    root = "gexf"

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "graph":
            self.graph.directed = bool(self.direction(attributes.get("defaultedgetype")))
        elif tag == "node":
            self.add_node(self.required(attributes, "id"), attributes.get("label"))
        elif tag == "edge":
            self.add_edge(attributes, self.direction(attributes.get("type")))
