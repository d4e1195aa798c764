"""A networkx graph, seen as each node's neighbours with the weights of its edges."""

from collections.abc import Iterator, Mapping
from typing import Any

from crawlcomm.core.errors import UsageError
from crawlcomm.core.oracle import Node
from crawlcomm.core.weights import checked


class WeightedRows(Mapping[Node, dict[Node, float]]):
    def __init__(self, graph: Any, attribute: str) -> None:
        self._graph = graph
        self._attribute = attribute
        edges = graph.edges(data=True)
        if not any(attribute in data for *_, data in edges) and len(edges):
            names = ", ".join(sorted({repr(name) for *_, data in edges for name in data}))
            raise UsageError(
                f"no edge has the attribute {attribute!r}; they have {names or 'none'}"
            )

    def __getitem__(self, node: Node) -> dict[Node, float]:
        row: dict[Node, float] = {}
        is_multigraph = self._graph.is_multigraph()
        for other, edges in self._graph.adj[node].items():
            for data in edges.values() if is_multigraph else (edges,):
                if (weight := data.get(self._attribute, 1)) != 0:
                    row[other] = row.get(other, 0) + checked(node, other, weight)
        return row

    def __iter__(self) -> Iterator[Node]:
        yield from self._graph

    def __len__(self) -> int:
        return len(self._graph)
