import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import expected, links, strengths


def test_gml_references_are_decoded_but_addresses_are_left_alone(read):
    graph = read('graph [ node [ id "007" label "?a&section=2&#38;b&amp;&eacute;&notit;" ] ]')
    assert graph.title("007") == "?a&section=2&b&é&notit;"


def test_keys_are_case_sensitive_and_numbers_are_numbers(read):
    graph = read(
        'graph [ node [ Id "x" id 01 ] node [ id 2 ID 9 ] node [ id "03" ]\n'
        'edge [ Target "far" source 1 target +2.0 Source 7 ] ]'
    )
    assert links(graph) == expected(["12"], nodes=["03"])


def test_a_weight_is_found_by_its_exact_name_first(read):
    content = "graph [ edge [ source 1 target 2 Value 5 value 2.5 ] ]"
    assert strengths(read(content, weight="value")) == {("1", "2"): 2.5}
    assert strengths(read(content, weight="Value")) == {("1", "2"): 5}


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
    ],
    ids=lambda value: value[:40],
)
def test_broken_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
