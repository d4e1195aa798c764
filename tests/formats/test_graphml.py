import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import links, strengths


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


def test_a_key_gives_its_default_weight(read):
    graph = read(
        '<graphml><key id="n" for="node" attr.name="km"><default>9</default></key>'
        '<key id="e" for="edge" attr.name="km"><default>4</default></key><graph>'
        '<edge source="1" target="2"/><edge source="2" target="3"><data key="e"> 2 </data></edge>'
        "</graph></graphml>",
        weight="km",
    )
    assert strengths(graph) == {("1", "2"): 4, ("2", "3"): 2}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<graphml>\n<graph><node id="1"/>', "line 2: the file is cut off"),
        ("<graphml>\n<graph></graphml>", "line 2: not valid XML"),
        ('<!DOCTYPE graphml [<!ENTITY e SYSTEM "graph">]><graphml>&e;</graphml>', "entity 'e'"),
    ],
    ids=lambda value: value[:40],
)
def test_broken_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
