"""GraphML, with yEd's labels. Nested graphs are flattened."""

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import Text
from crawlcomm.formats.xml_graph import Edge, XmlReader

_LABELS = ("label", "name", "title")


def read(text: Text, graph: Builder) -> None:
    _GraphML(text, graph).read()


class _GraphML(XmlReader):
    root = "graphml"

    def __init__(self, text: Text, graph: Builder) -> None:
        super().__init__(text, graph)
        self._keys: dict[str, str] = {}
        self._defaults: list[bool | None] = []
        self._nodes: list[tuple[str, dict[str, str]]] = []  # Nodes can hold graphs.
        self._edges: list[Edge] = []
        self._edge_key: str | None = None  # The name of the last key, if edges may have it.
        self._edge_defaults: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self.path[-2] if len(self.path) > 1 else ""
        if "data" in self.path[:-1]:
            if tag == "nodelabel" and self._nodes:  # yEd keeps the label with the drawing.
                self._begin_label("drawn")
        elif tag == "key":
            key = attributes.get("id", "")
            name = self._keys[key] = attributes.get("attr.name") or key
            self._edge_key = name if attributes.get("for", "all") in ("edge", "all") else None
        elif tag == "default" and parent == "key" and self._edge_key:
            self.capture(self._edge_defaults, self._edge_key)
        elif tag == "graph":
            outer = self._defaults[-1] if self._defaults else None
            own = self.direction(attributes.get("edgedefault"))
            self._defaults.append(outer if own is None else own)
            self.graph.directed = bool(self._defaults[0])
        elif tag == "node" and parent == "graph":
            self._nodes.append((self.required(attributes, "id"), {}))
        elif tag == "edge" and parent == "graph":
            own = self.direction(attributes.get("directed"))
            directed = self._defaults[-1] if own is None else own
            self._edges.append(self.begin_edge(attributes, directed))
        elif tag in ("node", "edge"):
            raise self.error(f"<{tag}> is not directly inside a <graph>")
        elif tag == "hyperedge":
            self.graph.dropped["hyperedge"] += 1
        elif tag == "data":
            key = attributes.get("key", "")
            name = self._keys.get(key, key)
            if parent == "node" and name.lower() in _LABELS:
                self._begin_label(name.lower())
            elif parent == "edge":
                self._edges[-1].values[name] = ""
                if name.casefold() == (self.graph.weights.wanted or "").casefold():
                    self.capture(self._edges[-1].values, name)

    def end(self, tag: str) -> None:
        if "data" in self.path:
            return
        if tag == "graph":
            self._defaults.pop()
        elif tag == "edge":
            self.add_edge(self._edges.pop(), self._edge_defaults)
        elif tag == "node":
            name, labels = self._nodes.pop()
            ranked = (labels.get(kind, "").strip() for kind in (*_LABELS, "drawn"))
            self.add_node(name, next(filter(None, ranked), None))

    def _begin_label(self, kind: str) -> None:
        labels = self._nodes[-1][1]
        if not labels.get(kind, "").strip():
            self.capture(labels, kind)
