import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import everything, expected, links, strengths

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


def test_pydot_and_the_short_cut_agree(read):
    flat = read(FLAT, weight="weight")
    nested = read(FLAT.replace('"node";', '"no" + "de";'), weight="weight")
    assert (everything(flat), strengths(flat)) == (everything(nested), strengths(nested))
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
    ("content", "message"),
    [
        ("graph {\na -- b\n", "cut off"),
        ("graph {\na -- b\nc -- \n}", "line 3: not valid DOT"),
        ("graph { a }\nb -- c", "line 2: not valid DOT"),
        ("graph " + "{" * 50 + "}" * 50, "limit of 8 levels"),
    ],
)
def test_broken_files_are_refused_in_silence(read, capsys, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
    assert capsys.readouterr() == ("", "")
