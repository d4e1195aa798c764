"""GEXF, as Gephi and networkx write it."""

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import Text
from crawlcomm.formats.xml_graph import Edge, XmlReader


def read(text: Text, graph: Builder) -> None:
    _Gexf(text, graph).read()


class _Gexf(XmlReader):
    root = "gexf"

    def __init__(self, text: Text, graph: Builder) -> None:
        super().__init__(text, graph)
        self._edge: Edge | None = None
        self._of_edges = False  # Whether the attributes being declared are those of edges.
        self._titles: dict[str, str] = {}
        self._title = ""
        self._defaults: dict[str, str] = {}
        self._given: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "graph":
            self.graph.directed = bool(self.direction(attributes.get("defaultedgetype")))
        elif tag == "node":
            self.add_node(self.required(attributes, "id"), attributes.get("label"))
        elif tag == "edge":
            if self._edge:
                raise self.error("an <edge> inside another")
            self._edge = self.begin_edge(attributes, self.direction(attributes.get("type")))
            self._given.clear()
        elif tag == "attvalue" and self._edge:
            key = attributes.get("for") or attributes.get("id", "")
            title = self._titles.get(key, key)
            wanted = self.graph.weights.wanted or ""
            if title in self._given and title.casefold() == wanted.casefold():
                raise self.error("this edge's weight changes over time; export one time slice")
            self._given.add(title)
            self._edge.values[title] = attributes.get("value", "")
        elif tag == "attributes":
            self._of_edges = attributes.get("class", "").lower() == "edge"
        elif tag == "attribute" and self._of_edges:
            key = attributes.get("id", "")
            self._title = self._titles[key] = attributes.get("title") or key
        elif tag == "default" and self._of_edges:
            self.capture(self._defaults, self._title)

    def end(self, tag: str) -> None:
        if tag == "edge" and self._edge:
            self.add_edge(self._edge, self._defaults)
            self._edge = None
