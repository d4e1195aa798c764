import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import expected, links, strengths


def test_pajek_without_vertex_lines(read):
    graph = read("*Vertices 3\n*Edges\n1 2\n")
    assert (graph.directed, links(graph)) == (False, expected(["12"], nodes="3"))


def test_two_mode_pajek_matrix(read):
    assert links(read("*Vertices 3 1\n*Matrix\n0 1\n")) == expected(["13"], nodes="2")


def test_a_minus_in_a_list_only_dots_the_line(read):
    assert links(read("*Vertices 3\n*Arcslist\n1 -2 3\n")) == expected(["12", "13"], directed=True)


def test_a_colour_is_no_weight(read):
    graph = read("*Vertices 3\n*Edges\n1 2 c Blue\n2 3 4 c Red\n", weight="weight")
    assert strengths(graph) == {("1", "2"): 1, ("2", "3"): 4}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not a vertex number from 1 to 2"),
        ("*Vertices 2\n*Edges\n1\n", "line 3: expected"),
        ("*Vertices 2\n*Edgs\n1 2\n", "line 2: .* not a Pajek section"),
        ("*Vertices 2\n*Matrix\n0 1\n", "2 of its 4 entries"),
    ],
    ids=lambda value: value[:40],
)
def test_broken_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
