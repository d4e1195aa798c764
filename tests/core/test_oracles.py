"""One contract, run against every oracle."""

from contextlib import ExitStack

import networkx as nx
import pytest
from scipy import sparse

from crawlcomm import CrawlcommError, MemoryOracle, Recorder, WebOracle, find, open_graph
from crawlcomm.formats import write_index
from tests.support import BARBELL, METHODS
from tests.web.server import Server, page

DEAD_END = 10
ARCS = [*BARBELL, *((b, a) for a, b in BARBELL), (9, DEAD_END)]
NOISY = [*ARCS, (0, 1), (2, 2)]
KINDS = ["memory", "networkx", "csr", "lil", "coo", "edge list", "index", "recording", "web"]


def matrix():
    return sparse.coo_array(([1] * len(NOISY), tuple(zip(*NOISY, strict=True))), shape=(11, 11))


@pytest.fixture(params=KINDS)
def source(request, tmp_path):
    """An oracle for the graph of ARCS, and its name for each node."""
    kind, path = request.param, tmp_path / "graph.txt"
    path.write_text("".join(f"{a} {b}\n" for a, b in NOISY))
    with ExitStack() as stack:
        if kind == "memory":
            yield MemoryOracle(NOISY, directed=True), int
        elif kind == "networkx":
            yield MemoryOracle.from_networkx(nx.MultiDiGraph(NOISY)), int
        elif kind in ("csr", "lil", "coo"):
            yield MemoryOracle.from_scipy(matrix().asformat(kind)), int
        elif kind == "edge list":
            yield open_graph(path, directed=True), str
        elif kind == "index":
            write_index(path, tmp_path / "graph.idx", directed=True)
            yield open_graph(tmp_path / "graph.idx"), str
        elif kind == "recording":
            with Recorder(MemoryOracle(NOISY, directed=True), tmp_path / "r.jsonl") as recorder:
                find(recorder, 0, method="outwardness", stop="none")
            yield open_graph(tmp_path / "r.jsonl"), str
        else:
            routes = {f"/{n}": page(*(f"/{b}" for a, b in NOISY if a == n)) for n in range(11)}
            server = stack.enter_context(Server(routes))
            yield stack.enter_context(WebOracle()), lambda node: server.url(f"/{node}")


def test_neighbors_and_degree(source):
    oracle, name = source
    assert oracle.directed
    for node in range(11):
        expected = sorted(name(b) for a, b in ARCS if a == node)
        assert sorted(oracle.neighbors(name(node))) == expected
        assert oracle.degree(name(node)) == len(expected)


def test_a_hint_changes_no_answer(source):
    oracle, name = source
    before = list(oracle.neighbors(name(0)))
    oracle.prefetch(iter([name(0), name(1)]))
    assert list(oracle.neighbors(name(0))) == before
    assert oracle.resolve(name(1)) == oracle.locate(name(1)) == name(1)


def test_an_absent_node_is_an_error_and_not_empty(source):
    oracle, name = source
    for ask in oracle.locate, oracle.neighbors, oracle.degree:
        with pytest.raises(CrawlcommError, match="77"):
            ask(name(77))


@pytest.mark.parametrize("method", METHODS)
def test_every_oracle_gives_the_same_community(source, method):
    oracle, name = source
    expected = find(MemoryOracle(ARCS, directed=True), 0, method=method)
    found = find(oracle, name(0), method=method)
    assert found.members == [name(node) for node in expected.members]
    assert found.cost.nodes_queried == expected.cost.nodes_queried


def test_networkx_and_scipy_are_not_copied():
    graph, csr = nx.path_graph(3), matrix().tocsr()
    from_graph, from_matrix = MemoryOracle.from_networkx(graph), MemoryOracle.from_scipy(csr)
    graph.add_edge(0, 2)
    csr.data[csr.indptr[0]] = 0
    assert sorted(from_graph.neighbors(0)) == [1, 2]
    assert sorted(from_matrix.neighbors(0)) == [2, 3, 4]


def test_a_symmetric_matrix_is_undirected_and_find_takes_it_as_it_is():
    symmetric = nx.to_scipy_sparse_array(nx.Graph(BARBELL), format="csc")
    found = find(symmetric, 0)
    assert (sorted(found.members), found.directed) == ([0, 1, 2, 3, 4], False)
    with pytest.raises(CrawlcommError, match="square"):
        find(sparse.csr_array((2, 3)), 0)
