"""GML, GraphML, GEXF, Pajek and Matrix Market."""

import pytest

from crawlcomm.core.errors import CrawlcommError, FormatError, NodeNotFound, UsageError
from crawlcomm.formats import open_graph
from tests.formats.support import FIXTURES, expected, links

ROADS = ["12", "13", "23", "34", "45", "46", "56"]
MATRIX = "%%MatrixMarket matrix "


@pytest.mark.parametrize("suffix", ["txt", "gml", "graphml", "gexf", "net", "mtx"])
def test_every_format_gives_the_same_graph(suffix):
    graph = open_graph(FIXTURES / f"formats/towns.{suffix}")
    assert links(graph) == expected(ROADS)
    assert graph.summary.endswith(": 6 nodes, 7 edges, undirected")
    assert graph.title("3") == (None if suffix in ("txt", "mtx") else "Cañada")


@pytest.mark.parametrize(
    "content",
    [
        "graph[directed 1 node[id 3]edge[source 1 target 2]]",
        'A graph, drawn in 2024\nCreator "x"\n'
        'GRAPH [ Edge [ Source "1" Target 2 ] NODE [ ID 3 ] Directed 1 ]',
        'graph [ # ] a remark\n directed 1 node [ id 3 label "a ] #\n[" graphics [ id 9 ] ]\n'
        'edge [ source 1 target 2 label "say \\"hi\\" now" ] comment "C:\\" ]',
        '<graphml><graph edgedefault="directed"><edge source="1" target="2"/><node id="3"/>'
        "</graph></graphml>",
        '\n <?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd"><g:graphml><g:graph>'
        '<g:node id="3"><g:graph><g:edge source="1" target="2" directed="true"/></g:graph>'
        "</g:node></g:graph></g:graphml>",
        '<gexf xmlns="http://www.gephi.org/gexf"><graph defaultedgetype="Directed"><nodes>'
        '<node id="3"/></nodes><edges><edge source="1" target="2"/></edges></graph></gexf>',
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n",
        "My network\n*VERTICES 3\n*arcslist\n1 2\n3\n",
        '*Vertices 3\n1 a\n2 "b c"\n*Arcs :1 "likes"\na "b c" 0.5 c red\n',
        "*Vertices 3\n*Matrix\n0 1 0\n0 0 0\n0 0 0\n",
        "*Network a\n*Vertices 3\n*Arcs\n1 2\n*Partition p\n*Vertices 3\n1\n1\n2\n"
        "*Network b\n*Vertices 9\n*Arcs\n8 9\n",
        MATRIX + "coordinate pattern general\n3 3 1\n1 2\n",
        MATRIX.upper() + "COORDINATE REAL GENERAL\n%\n\n 3  3  2\n1 2 -1e-3\n2 3 0.0\n",
        MATRIX + "array integer general\n3 3\n0\n0\n0\n1\n0\n0\n0\n0\n0\n",
    ],
)
def test_one_arc_and_a_lone_node(read, content):
    graph = read(content)
    assert graph.directed
    assert links(graph) == {"1": {"2"}, "2": set(), "3": set()}
    assert links(read(content, directed=False)) == expected(["12"], nodes="3")


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n",
        '<graphml><graph edgedefault="undirected"><edge source="1" target="2" directed="true"/>'
        '<edge source="2" target="3"/></graph></graphml>',
        '<gexf><graph defaultedgetype="directed"><edge source="1" target="2"/>'
        '<edge source="2" target="3" type="mutual"/></graph></gexf>',
    ],
)
def test_a_mixed_graph_is_directed_and_its_edges_lead_both_ways(read, content):
    assert links(read(content)) == {"1": {"2"}, "2": {"3"}, "3": {"2"}}


def test_pajek_without_vertex_lines(read):
    graph = read("*Vertices 3\n*Edges\n1 2\n")
    assert (graph.directed, links(graph)) == (False, expected(["12"], nodes="3"))


def test_two_mode_pajek_matrix(read):
    assert links(read("*Vertices 3 1\n*Matrix\n0 1\n")) == expected(["13"], nodes="2")


@pytest.mark.parametrize(
    "body", ["coordinate real symmetric\n2 2 1\n2 1 5", "array real symmetric\n2 2\n0\n5\n0"]
)
def test_a_symmetric_matrix_stands_for_both_directions(read, body):
    assert links(read(MATRIX + body, directed=True)) == expected(["12"])


def test_zeros_are_dropped_from_any_block_of_a_matrix(read, monkeypatch):
    monkeypatch.setattr("crawlcomm.formats.source.CHUNK", 128)
    values = {50: "0", 100: "-0.0e+00", 150: ".0", 170: "0.01"}
    rows = "".join(f"{n} {n + 1} {values.get(n, 2)}\n" for n in range(1, 200))
    graph = read(f"{MATRIX}coordinate real general\n200 200 199\n{rows}")
    assert [n for n in range(1, 200) if not graph.degree(str(n))] == [50, 100, 150]
    assert "3 explicit zeros" in graph.summary


@pytest.mark.parametrize(
    "content", ["*Vertices {0}\n*Edges\n1 2", MATRIX + "coordinate\n{0} {0} 1\n1 2"]
)
def test_a_huge_declared_size_costs_nothing(read, content):
    assert "dropped 999,999,999,998 unlinked nodes" in read(content.format(10**12)).summary


def test_gml_references_are_decoded_but_addresses_are_left_alone(read):
    graph = read('graph [ node [ id 007 label "?a&section=2&#38;b&amp;&eacute;&notit;" ] ]')
    assert graph.title("007") == "?a&section=2&b&é&notit;"


def test_graphml_labels_by_name_and_from_yed(read):
    graph = read(
        '<graphml><key id="k" attr.name="name"/><graph><node id="1"><data key="k">A &amp; B</data>'
        '</node><node id="2"><data key="g"><y:ShapeNode><y:NodeLabel>Drawn<y:Model/>\n'
        "</y:NodeLabel></y:ShapeNode></data></node><hyperedge/></graph><graph/></graphml>"
    )
    assert [graph.title(node) for node in "12"] == ["A & B", "Drawn"]
    assert "dropped 1 hyperedge, 1 further graph" in graph.summary


def test_a_large_embedded_image_is_no_long_tag(read):
    content = (
        f'<graphml><graph><node id="1"><data>{"x" * 3_000_000}</data></node></graph></graphml>'
    )
    assert links(read(content)) == {"1": set()}


def test_a_node_is_named_by_id_before_label(read):
    graph = read('*Vertices 4\n1 "2"\n2 Zoë\n3 twin\n4 twin\n')
    assert [graph.locate(name) for name in ("2", 2, "Zoë", "Zoe\u0308")] == ["2"] * 4
    with pytest.raises(CrawlcommError, match=r"label 'twin'.*'3', '4'"):
        graph.locate("twin")
    with pytest.raises(NodeNotFound, match="did you mean 'Zoë'"):
        graph.locate("zoë")
    for ask in graph.neighbors, graph.degree:
        with pytest.raises(NodeNotFound):
            ask("5")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph [\nnode [ id 1 ]\n", "cut off"),
        ('graph [\nnode [ id 1 label "a ]\n]', "line 2: a string is not closed"),
        ("graph [ node [ id 1 ] ]\n]", "line 2: a stray"),
        ("graph [\nedge [ source 1 ] ]", "line 2: an edge lacks"),
        ('graph [ node [ id 1 label "a" ]\nnode [ id 1 label "b" ] ]', "line 2: two nodes"),
        ("graph [ " + "a [ " * 5000, "limit of 100 levels"),
        ('graph [ label "' + "x" * 3_000_000, "limit of 1,048,576"),
        ('<graphml>\n<graph><node id="1"/>', "line 2: the file is cut off"),
        ("<graphml>\n<graph></graphml>", "line 2: not valid XML"),
        ('<gexf><graph>\n<edge source="1"/></graph></gexf>', "line 2: <edge> has no target"),
        ('<gexf><graph defaultedgetype="up"/></gexf>', "not a direction"),
        ("<gexf>" + "<a>" * 5000, "limit of 100 levels"),
        ('<gexf a="' + "x" * 3_000_000, "limit of 1,048,576"),
        ('<!DOCTYPE gexf [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gexf>&b;</gexf>', "entity 'a'"),
        ('<!DOCTYPE graphml [<!ENTITY e SYSTEM "graph">]><graphml>&e;</graphml>', "entity 'e'"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex number from 1 to 2"),
        ("*Vertices 2\n*Edges\n1\n", "line 3: expected"),
        ("*Vertices 2\n*Edgs\n1 2\n", "line 2: .* not a Pajek section"),
        ("*Vertices 2\n*Matrix\n0 1\n", "2 of its 4 entries"),
        (MATRIX + "coordinate pattern general\n2 3 1\n1 2\n", "line 2: .*not square"),
        (MATRIX + "coordinate pattern general\n2 2 2\n1 2\n", "cut off: it has 1 of 2"),
        (MATRIX + "coordinate pattern general\n2 2 1\n1 2\n2 1\n", "line 4: more entries"),
        (MATRIX + "coordinate pattern general\n2 2 1\n0 1\n", "line 3: '0' is not a row"),
        (MATRIX + "coordinate real general\n2 2 1\n1 2 x\n", "line 3: 'x' is not a number"),
    ],
    ids=lambda value: value[:40],
)
def test_broken_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)


@pytest.mark.parametrize("format", ["gml", "graphml", "gexf", "pajek", "mtx"])
def test_the_wrong_format_is_refused(read, format):
    with pytest.raises(FormatError, match="line"):
        read("1 2\n2 3\n", format=format)


def test_options_that_do_not_fit(read):
    with pytest.raises(UsageError, match="choose from edgelist"):
        read("1 2", format="dot")
    with pytest.raises(UsageError, match="--columns is for edge lists"):
        read("*Vertices 1", columns="1,2")
