import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import expected, links, strengths


def test_a_mixed_default_leaves_the_direction_to_each_edge(read):
    graph = read(
        '<gexf><graph defaultedgetype="mixed"><edge source="1" target="2" type="directed"/>'
        '<edge source="2" target="3"/></graph></gexf>'
    )
    assert links(graph) == expected(["12", "23", "32"], directed=True)


def test_weights_are_an_edges_own_or_a_declared_attribute(read):
    content = (
        '<gexf><graph><attributes class="edge"><attribute id="0" title="calls">'
        '<default>7</default></attribute></attributes><edge source="1" target="2" weight="3"/>'
        '<edge source="2" target="3"><attvalue for="0" value="2"/></edge></graph></gexf>'
    )
    assert strengths(read(content, weight="calls")) == {("1", "2"): 7, ("2", "3"): 2}
    graph = read(content, weight="weight")
    assert strengths(graph) == {("1", "2"): 3, ("2", "3"): 1}
    assert "weight 1 for 1 edge without one" in graph.summary


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<gexf><graph>\n<edge source="1"/></graph></gexf>', "line 2: <edge> has no target"),
        ('<gexf><graph defaultedgetype="up"/></gexf>', "not a direction"),
        ("<gexf>" + "<a>" * 5000, "limit of 100 levels"),
        ('<gexf a="' + "x" * 3_000_000, "limit of 1,048,576"),
        ('<!DOCTYPE gexf [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gexf>&b;</gexf>', "entity 'a'"),
    ],
    ids=lambda value: value[:40],
)
def test_broken_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
