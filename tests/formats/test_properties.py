"""Random graphs survive other programs' writers, and random damage is never a traceback."""

import csv
import io
import tempfile
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import mmwrite
from scipy.sparse import coo_array

from crawlcomm.core.errors import CrawlcommError
from crawlcomm.formats import open_graph, write_index
from crawlcomm.formats.tables.fields import integer_pairs
from tests.formats.support import SAMPLES, everything, expected, links, seeded

NUMERALS = st.integers(0, 10**20).map(str) | st.text("0123456789", min_size=1, max_size=3)
NAMES = st.text("ab7 ,;|\"'#%&<>[]{é東😀", min_size=1, max_size=6).filter(
    lambda name: name == " ".join(name.split())
)


def edge_lists(names):
    return st.lists(names, min_size=1, max_size=8, unique=True).flatmap(
        lambda nodes: st.lists(st.tuples(*[st.sampled_from(nodes)] * 2), min_size=1, max_size=20)
    )


def opened(content, **options):
    """The graph in this text, after a check that its index holds the same."""
    with tempfile.TemporaryDirectory() as folder:
        text, index = Path(folder, "graph"), Path(folder, "index")
        text.write_bytes(content.encode() if isinstance(content, str) else content)
        graph = open_graph(text, **options)
        write_index(text, index, **options)
        assert everything(open_graph(index)) == everything(graph)
        return graph


@seeded
@given(edge_lists(NUMERALS), st.sampled_from([" ", "\t", ",", ";", ", ", "  "]), st.booleans())
def test_numerals(edges, separator, directed):
    graph = opened("\n".join(map(separator.join, edges)), directed=directed)
    assert links(graph) == expected(edges, directed)


@seeded
@given(edge_lists(NAMES), st.sampled_from(",;\t "), st.sampled_from(["\n", "\r\n"]))
def test_any_quoted_names(edges, separator, end):
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, lineterminator=end, quoting=csv.QUOTE_ALL)
    writer.writerows([("source", "target"), *edges])
    assert links(opened(file.getvalue())) == expected(edges)


@settings(seeded, max_examples=300)
@given(st.lists(st.lists(NUMERALS | st.sampled_from(["", "-1", "1.5"]), min_size=1, max_size=3)))
def test_the_integer_path_declines_whatever_it_would_change(rows):
    rows = [["1", "2"], *rows]
    pairs = integer_pairs("".join(",".join(row) + "\n" for row in rows), ",", 2, (0, 1))
    cells = [cell for row in rows for cell in row]
    plain = all(cell.isdigit() and str(int(cell)) == cell and len(cell) < 19 for cell in cells)
    if plain and all(len(row) == 2 for row in rows):
        assert pairs.T.astype(str).tolist() == rows
    else:
        assert pairs is None


@pytest.mark.parametrize("format", ["gml", "graphml", "gexf", "pajek"])
@seeded
@given(data=st.data(), directed=st.booleans())
def test_what_networkx_writes(format, data, directed):
    # Pajek has no way to write a quote within a name.
    names = NAMES.filter(lambda name: '"' not in name) if format == "pajek" else NAMES
    edges = data.draw(edge_lists(names))
    written = (nx.MultiDiGraph if directed else nx.MultiGraph)(edges)
    written.add_node("alone")
    graph = opened("\n".join(getattr(nx, f"generate_{format}")(written)))
    name = {node: graph.title(node) or node for node in links(graph)}
    found = {name[node]: set(map(name.get, others)) for node, others in links(graph).items()}
    assert (graph.directed, found) == (directed, expected(edges, directed, ["alone"]))


@seeded
@given(st.sets(st.tuples(*[st.integers(0, 5)] * 2), min_size=1), st.booleans(), st.booleans())
def test_what_scipy_writes(cells, symmetric, dense):
    matrix = coo_array(([0.25] * len(cells), tuple(zip(*cells, strict=True))), shape=(6, 6))
    matrix = matrix + matrix.T if symmetric else matrix
    file = io.BytesIO()
    symmetry = "symmetric" if symmetric else "general"
    mmwrite(file, matrix.toarray() if dense else matrix, symmetry=symmetry)
    edges = [(str(row + 1), str(column + 1)) for row, column in cells]
    assert links(opened(file.getvalue())) == expected(edges, not symmetric, "123456")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
@seeded
@given(data=st.data())
def test_damage_gives_a_graph_or_a_one_line_error(sample, data):
    content = sample.read_bytes()
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(content)))
        noise = data.draw(
            st.binary(max_size=2) | st.text("\n \t\"'[]<>*%#,;0", max_size=4).map(str.encode)
        )
        content = content[:start] + noise + content[start + data.draw(st.integers(0, 30)) :]
    try:
        message = opened(content).summary
    except CrawlcommError as error:
        message = str(error)
    assert "\n" not in message
