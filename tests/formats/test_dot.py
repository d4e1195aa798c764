import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import expected, links, strengths

FLAT = """/* a { remark */ strict digraph "a b" {
  rankdir=LR; graph [size="4,4"]; node [shape=box]; edge [weight=2]
  # a line of the preprocessor
  a [
    label="say \\"hi\\"\\nnow"
  ];
  "node"; a -> b // a -> z
  b -> "c -> d" [color=red, weight=0.5];
  subgraph cluster_x { edge [weight=7]; f -> g }
  b -> e [dir=none]
}"""


def test_attributes_and_their_defaults(read):
    flat = read(FLAT, weight="weight")
    assert strengths(flat) == {
        ("a", "b"): 2,
        ("b", "c -> d"): 0.5,
        ("b", "e"): 2,
        ("e", "b"): 2,
        ("f", "g"): 7,
    }
    assert (flat.title("a"), flat.degree("node")) == ('say "hi" now', 0)


def test_chains_ports_and_subgraphs(read):
    graph = read(
        'graph { a:n -- {b; c -- d} -- "e:f":p; subgraph cluster_x { g [label=<<b>G</b>>] } }\n'
        "graph { x -- y }"
    )
    edges = ["ab", "ac", "ad", "cd", *((name, "e:f") for name in "bcd")]
    assert links(graph) == expected(edges, nodes="g")
    assert graph.title("g") == "G"
    assert "dropped 1 further graph" in graph.summary


@pytest.mark.parametrize(
    ("body", "edges"),
    [
        ("a -> b -> c [x=1; y=2][z=3]", ["ab", "bc"]),
        ("-1 -> 2; .5->-3.", [("-1", "2"), (".5", "-3.")]),
        ("a -> b, c", ["ab", "ac"]),
        ("a, b:p:n -> {c d}", ["ac", "ad", "bc", "bd"]),
        ("O’Neil -> दिल्ली -> 山田\u3000太郎", [("O’Neil", "दिल्ली"), ("दिल्ली", "山田\u3000太郎")]),
        ('"a" + "b" -> "c\\\nd" -> "e\\\\"', [("ab", "cd"), ("cd", "e\\\\")]),
        ("a /* } */ -> // x\n b # y", ["ab"]),
        ("a -> b [label=<<table><tr><td>x -- ] y</td></tr></table>>]", ["ab"]),
        ("subgraph s {b} subgraph s {c} a -> subgraph s {}", ["ab", "ac"]),
        ('NODE [shape=box] "edge" -> nodes; rank = same', [("edge", "nodes")]),
        ('"" -> a', [('""', "a")]),
        ("a.test -> 10.0.0.1", [("a.test", "10.0.0.1")]),
    ],
)
def test_the_grammar(read, body, edges):
    assert links(read(f"DiGraph /* of */ दिल्ली {{ {body}\n}}")) == expected(edges, directed=True)


@pytest.mark.parametrize(
    ("content", "weight"),
    [
        ("graph { a -- b [weight=2]; b -- a [weight=3] }", 5),
        ("strict graph { a -- b [weight=2]; b -- a [weight=3]; a -- b }", 3),
        ("graph { a -- b [key=x, weight=2]; a -- b [key=x]; a -- b [key=y, weight=1e-1] }", 2.1),
        ('graph { edge [weight=4]; a -- b; a -- b [weight=""] }', 5),
    ],
)
def test_what_a_repeated_edge_means(read, content, weight):
    assert strengths(read(content, weight="weight")) == {("a", "b"): weight}


def test_an_arrow_in_an_undirected_graph_is_pointed_out(read):
    assert "undirected; its first word settles" in read("graph { a -> b }").summary


def test_a_bad_weight_has_its_line(read):
    with pytest.raises(FormatError, match="line 3: the weight '-1'"):
        read("graph {\na -- b [label=-1]\n{c} -- d [weight=-1] }", weight="weight")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph {\na -- b\n", "cut off"),
        ("graph {\na -- b\nc -- \n}", "line 4: not valid DOT: expected a name, not '}'"),
        ("graph { a }\nb -- c", "line 2: not valid DOT"),
        ("graph " + "{" * 500 + "}" * 500, "limit of 100 levels"),
        ('graph {\na -- "b\n}', "line 2: .*is it closed"),
        ("graph {\n" + "a [label=<" * 10_000, "line 2: .*is it closed"),
        ("graph {\n" + "/* a " * 10_000, "line 2: .*is it closed"),
        ("graph {\nmy-node -- b }", "line 2: .*not '-node"),
        ("graph { a -- node }", "expected a name, not 'node"),
        ("graph { {%s} -- {%s} }" % ((" ".join(map(str, range(4000))),) * 2), "10,000,000 edges"),
    ],
    ids=lambda value: value[:30],
)
def test_broken_files_are_refused_in_silence(read, capsys, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("charset", "encoding", "name"),
    [
        ('charset="latin1"', "latin-1", "Besançon à Århus"),
        ('graph [charset="ISO_8859-1"]', "latin-1", "Ñandú"),
        ('charset="big-5"', "big5", "臺北"),
        ("charset=l1", "utf-8", "Århus"),
    ],
)
def test_the_charset_attribute_decodes_a_file_that_is_not_utf_8(read, charset, encoding, name):
    filler = "// So that the attribute comes long after the start.\n" * 2000
    graph = read(f'graph {{ a -- "{name}"\n{filler}{charset} }}'.encode(encoding))
    assert list(graph.neighbors("a")) == [name]
