import json
import pickle

import networkx as nx
import pytest

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats import open_graph
from crawlcomm.parallel.graph_file import GraphFile
from tests.formats.support import FIXTURES, links, strengths

PATH = {("1", "2"): 2.5, ("2", "3"): 4}
# Each has the path 1-2-3. The second weight is left open, on the line given.
FILES = [
    ("1 2 2.5\n2 3 {}\n", "3", 2),
    ("% sym posweighted\n1 2 2.5 99\n2 3 {} 98\n", "weight", 3),
    ("km,source,target\n2.5,1,2\n{},2,3\n", "KM", 3),
    ("one;other;km\n1;2;2,5\n2;3;{}\n", "km", 3),
    ('"from","to","km"\n"1","2",2.5\n"2","3",{}\n', "km", 3),
    ("1 2 {{'a': 0, 'km': np.float64(2.5)}}\n2 3 {{'km': {}}}\n", "km", 2),
    ("1 1\n2 {{'km': 2.5}}\n2 1\n3 {{'km': {}}}\n3 0\n", "km", 4),
    ("# 1\n2 2.5\n# 2\n3 {}\n", "weight", 4),
    (",1,2,3\n1,0,2.5,0\n2,2.5,0,{0}\n3,0,{0},0\n", "weight", 3),
    ("3 2 1\n2 2.5\n1 2.5 3 {0}\n2 {0}\n", "weight", 3),
    ("*Vertices 3\n*Edges\n1 2 2.5\n2 3 {}\n", "weight", 4),
    ("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2.5\n3 2 {}\n", "value", 4),
    ("graph [ edge [ source 1 target 2 km 2.5 ]\nedge [ source 2 target 3 km {} ] ]", "km", 2),
    ('graph {{ 1 -- 2 [km=2.5]\n2 -- 3 [km="{}"] }}', "km", 2),
    ('graph {{ {{1}} -- 2 [km=2.5]\n2 -- 3 [km="{}"] }}', "km", 2),
    ('[{{"from": 1, "to": 2, "km": 2.5}},\n{{"from": 2, "to": 3, "km": "{}"}}]', "km", 2),
    (
        '<gexf><graph><edge source="1" target="2" weight="2.5"/>\n'
        '<edge source="2" target="3" weight="{}"/></graph></gexf>',
        "weight",
        2,
    ),
    (
        '<graphml><key id="d" attr.name="km"/><graph><edge source="1" target="2">'
        '<data key="d">2.5</data></edge>\n<edge source="2" target="3"><data key="d">{}</data>'
        "</edge></graph></graphml>",
        "km",
        2,
    ),
]
every_file = pytest.mark.parametrize(("content", "weight", "line"), FILES)


@every_file
def test_weights_are_read_only_when_asked_for(read, content, weight, line):
    assert strengths(read(content.format(4), weight=weight)) == PATH
    plain = read(content.format(4))
    assert (plain.weights("2"), links(plain)["2"]) == (None, {"1", "3"})


@every_file
@pytest.mark.parametrize("bad", ["-4", "nan", "inf", "1e999"])
def test_a_bad_weight_is_refused_with_its_line(read, content, weight, line, bad):
    with pytest.raises(FormatError, match=f"line {line}: the weight '{bad}' is"):
        read(content.format(bad), weight=weight)


@pytest.mark.parametrize("bad", ["heavy", "", "1_0", '"1,234"', "2,5"])
def test_a_bad_weight_far_down_a_table(read, bad):
    with pytest.raises(FormatError, match=r"line 3002: .*weight"):
        read("from,to,w\n" + "1,2,3\n" * 3000 + f"2,3,{bad}\n", weight="w")


def test_the_notice_names_an_option_that_works(read):
    for content, name in [
        ("1 2 0.5\n", "3"),
        ("from,to,Edge weight\n1,2,0.5\n", "'Edge weight'"),
        ("graph [ edge [ source 1 target 2 value 0.5 ] ]", "value"),
        ("*Vertices 2\n*Edges\n1 2 0.5\n", "weight"),
    ]:
        assert f"without --weight {name}: " in read(content).summary
        assert strengths(read(content, weight=name.strip("'"))) == {("1", "2"): 0.5}


def test_repeats_add_up_and_a_zero_is_no_edge(read):
    content = "a b 0.1\nb a 0.2\na b 0.3\nb c 0\nc c 5\n"
    graph = read(content, weight="3")
    assert strengths(graph) == {("a", "b"): pytest.approx(0.6)}
    assert graph.weights("c") == {}
    assert "dropped 1 self-loop, 1 zero-weight edge" in graph.summary
    assert "added up the weights of 2 repeated edges" in graph.summary
    assert strengths(read(content, weight="3", directed=True)) == {("a", "b"): 0.4, ("b", "a"): 0.2}
    with pytest.raises(FormatError, match="infinite"):
        read("a b 1e308\na b 1e308\n", weight="3")


@pytest.mark.parametrize(
    ("content", "weight", "message"),
    [
        ("from,to,km\na,b,1\n", "miles", "'from', 'to', 'km'"),
        ("a b 1\n", "2", "no column '2'"),
        ("a b 1\n", "0", "no column '0'"),
        ("a b\n", "weight", "no column"),
        ("a b 1\n", "", "needs the name"),
        ("graph [ edge [ source 1 target 2 km 1 ] ]", "miles", "its edges have 'km'"),
        ("*Vertices 2\n*Edges\n1 2 5\n", "km", "pass --weight weight"),
        ("*Vertices 2\n*Edges\n1 2\n", "weight", "it has none"),
    ],
)
def test_a_name_that_the_file_lacks(read, content, weight, message):
    with pytest.raises(UsageError, match=message):
        read(content, weight=weight)


@pytest.mark.parametrize(
    "lines",
    [
        nx.generate_edgelist,
        nx.generate_multiline_adjlist,
        nx.generate_gexf,
        nx.generate_graphml,
        lambda graph: nx.generate_edgelist(graph, data=["weight"]),
        lambda graph: [json.dumps(nx.adjacency_data(graph))],
        lambda graph: [json.dumps(nx.cytoscape_data(graph))],
    ],
)
def test_what_networkx_writes(read, monkeypatch, lines):
    monkeypatch.setattr("crawlcomm.formats.source.CHUNK", 512)
    graph = nx.les_miserables_graph()
    wanted = {tuple(sorted(ends)): weight for *ends, weight in graph.edges(data="weight")}
    assert strengths(read("\n".join(lines(graph)), weight="weight")) == wanted


def test_weights_reach_other_processes_and_the_fingerprint():
    path = FIXTURES / "formats/towns.csv"
    graph = open_graph(path, weight="Weight")
    assert strengths(pickle.loads(pickle.dumps(graph))) == strengths(graph)
    weighted = GraphFile(path, weight="Weight").fingerprint
    assert (
        GraphFile(path).fingerprint != weighted == GraphFile(FIXTURES / "index-v2.idx").fingerprint
    )
