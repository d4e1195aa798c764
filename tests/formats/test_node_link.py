import json

import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import expected, links

NODES = [{"id": name} for name in "abc"]
LINKS = [{"source": "a", "target": "b"}]
CYTOSCAPE = {"nodes": [{"data": node} for node in NODES], "edges": [{"data": LINKS[0]}]}


@pytest.mark.parametrize(
    "document",
    [
        {"graph": {}, "nodes": NODES, "links": LINKS},
        {"nodes": NODES, "edges": [{"from": "a", "to": "b"}]},
        {"nodes": [{"name": name} for name in "abc"], "links": [{"source": 0, "target": 1}]},
        {"nodes": NODES, "links": [{"source": NODES[0], "target": NODES[1]}]},
        {"nodes": list("abc"), "edges": [["a", "b"]]},
        {"nodes": [{"key": name, "attributes": {}} for name in "abc"], "edges": LINKS},
        {"graphs": [{"nodes": {name: {} for name in "abc"}, "edges": LINKS}]},
        {"nodes": NODES, "adjacency": [[{"id": "b"}], [{"id": "a"}], []]},
        {"data": {}, "elements": CYTOSCAPE},
        {"elements": CYTOSCAPE["edges"] + CYTOSCAPE["nodes"]},
    ],
)
def test_every_dialect(read, document):
    assert links(read(json.dumps(document))) == expected(["ab"], nodes="c")


def test_a_number_is_an_id_before_it_is_a_place(read):
    document = {"directed": True, "nodes": [{"id": 1}, {"id": 0}], "links": [[0, 1]]}
    assert links(read(json.dumps(document))) == {"0": {"1"}, "1": set()}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"links": [\n{"source": 1, "target": 2},', "line 2: not valid JSON"),
        ('{"a": "{[", "links": [\n[1, 2],\n{"source": 1}]}', "line 3: a link lacks"),
        ('{"links": [\n{"source": 1, "target": null}]}', "line 2: 'null' is not the id"),
        ('{"nodes": 5, "links": []}', "expected a list"),
        ("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "matrix"),
        ("[" * 100_000, "nested deeper"),
    ],
    ids=lambda value: value[:30],
)
def test_broken_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
