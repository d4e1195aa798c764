"""`MemoryOracle`: pairs of nodes, or a view of a networkx graph or a SciPy matrix."""

from collections.abc import Iterable, Mapping
from typing import Any

from crawlcomm.core.errors import NodeNotFound, UsageError
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.memory.attributes import WeightedRows
from crawlcomm.memory.sparse import SparseRows
from crawlcomm.support.names import near_matches


class MemoryOracle(NeighborOracle):
    """A graph held in memory, built from pairs of nodes. Anything after the pair is ignored.

    >>> list(MemoryOracle([("a", "b"), ("b", "c")]).neighbors("b"))
    ['a', 'c']
    """

    has_back_links = True

    def __init__(self, edges: Iterable[Iterable[Node]], directed: bool = False) -> None:
        links: dict[Node, dict[Node, None]] = {}
        for edge in edges:
            try:
                source, target, *_ = () if isinstance(edge, str) else edge
            except (TypeError, ValueError):
                raise UsageError(f"an edge must be a pair of nodes, not {edge!r}") from None
            links.setdefault(source, {})[target] = None
            back = links.setdefault(target, {})
            if not directed:
                back[source] = None
        self.directed = directed
        self._links: Mapping[Node, Mapping[Node, Any]] = links
        self._weighted = False

    @classmethod
    def from_networkx(cls, graph: Any, weight: str | None = None) -> "MemoryOracle":
        """A live view of any networkx graph. Nothing is copied.

        `weight` names the edge attribute that is a link's strength. As in networkx, an edge without
        it weighs 1, and parallel edges add up. An edge that weighs 0 is no link.
        """
        oracle = cls((), directed=graph.is_directed())
        oracle._links = graph.adj
        if weight is not None:
            oracle._links = WeightedRows(graph, weight)
            oracle._weighted = True
        return oracle

    @classmethod
    def from_scipy(
        cls, matrix: Any, directed: bool | None = None, weight: bool = False
    ) -> "MemoryOracle":
        """A view of a square SciPy sparse matrix: node i links to the nonzero columns of row i.

        CSR, LIL and symmetric CSC matrices are not copied. Other layouts cannot look up a row, so
        they are converted once. Without `directed`, the graph is undirected if the matrix is
        symmetric; finding that out reads the whole matrix once. With `weight`, the entries are the
        links' strengths, and otherwise only their pattern counts.
        """
        rows = SparseRows(matrix, directed, bool(weight))
        oracle = cls((), directed=rows.directed)
        oracle._links = rows
        oracle._weighted = bool(weight)
        return oracle

    def neighbors(self, node: Node) -> list[Node]:
        return [other for other in self._row(node) if other != node]

    def weights(self, node: Node) -> Mapping[Node, float] | None:
        return self._row(node) if self._weighted else None

    def degree(self, node: Node) -> int:
        row = self._row(node)
        return len(row) - 1 if node in row else len(row)

    def locate(self, name: Any) -> Node:
        self._row(name)
        return name

    def _row(self, node: Node) -> Mapping[Node, Any]:
        try:
            return self._links[node]
        except KeyError:
            raise NodeNotFound(node, near_matches(node, self._links)) from None


def as_oracle(source: Any) -> NeighborOracle:
    """`source` itself if it is an oracle, or a view of a networkx graph or SciPy matrix."""
    if isinstance(source, NeighborOracle):
        return source
    if hasattr(source, "adj") and hasattr(source, "is_directed"):
        return MemoryOracle.from_networkx(source)
    if hasattr(source, "tocsr"):
        return MemoryOracle.from_scipy(source)
    raise UsageError(
        "expected a NeighborOracle, a networkx graph or a SciPy sparse matrix, not "
        f"{type(source).__name__}; see open_graph(path), MemoryOracle(edges) and WebOracle()"
    )
