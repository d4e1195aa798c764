import math
import os
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import networkx
import pytest

from crawlcomm.drawing.labels import labels
from crawlcomm.drawing.layout import layout
from crawlcomm.drawing.picture import COLOURS
from crawlcomm.support.text import printable
from tests.report import results

SVG = "{http://www.w3.org/2000/svg}"


def distance(one, other):
    return math.dist(one[:2], other[:2])


@pytest.mark.parametrize(
    "graph",
    [
        networkx.path_graph(2),
        networkx.path_graph(3),
        networkx.empty_graph(9),
        networkx.star_graph(80),
        networkx.complete_graph(40),
        networkx.ring_of_cliques(12, 20),
    ],
)
def test_members_fill_the_disc_without_touching(graph):
    places = layout(list(graph), [], graph.adj).values()
    assert all(distance(place, (0, 0)) <= 1.001 for place in places)
    assert all(distance(a, b) > 0.8 * a.room for a, b in combinations(places, 2))


def test_linked_nodes_lie_together():
    graph = networkx.planted_partition_graph(4, 80, 0.2, 0.005, seed=1)
    places = layout(list(graph), [], graph.adj)

    def nearest(node):
        return min(set(graph) - {node}, key=lambda other: distance(places[node], places[other]))

    assert sum(nearest(node) // 80 == node // 80 for node in graph) > 0.95 * len(graph)


def test_groups_keep_together_even_without_links():
    places = layout(range(30), [], {}, {node: node % 2 for node in range(30)})
    sides = [{places[node].x > 0 for node in range(first, 30, 2)} for first in (0, 1)]
    assert sides in ([{True}, {False}], [{False}, {True}])


def test_bands_lie_outside_in_order_and_beside_their_links():
    graph = networkx.barbell_graph(5, 0)
    graph.add_edges_from([(0, "a"), (9, "b"), *((0, n) for n in range(10, 400))])
    places = layout(range(10), [["a", "b"], [], range(10, 400)], graph.adj)
    radius = {node: distance(place, (0, 0)) for node, place in places.items()}
    assert 1 < radius["a"] < min(radius[node] for node in range(10, 400))
    assert distance(places["a"], places[0]) < distance(places["a"], places[9])
    assert distance(places["b"], places[9]) < distance(places["b"], places[0])
    rim = [places[node] for node in range(10, 400)]
    assert all(distance(a, b) > 0.95 * a.room for a, b in combinations(rim, 2))


def test_the_layout_needs_no_scipy_and_ignores_the_hash_seed():
    script = """
import sys
sys.modules["scipy"] = None
from crawlcomm.drawing.layout import layout
names = [f"n{i}" for i in range(600)]
links = {name: [names[i // 2], names[i * 7 % 600]] for i, name in enumerate(names)}
print(layout(names[:550], [names[550:]], links))
"""
    one, other = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert one == other
    assert one.count(b"Place(") == 600


@pytest.mark.parametrize(
    ("titles", "expected"),
    [
        (["a — b — Docs 3", "c — Docs 3", "Docs 3"], ["a — b", "c", "Docs 3"]),
        (["Shop | Hats", "Shop | Caps"], ["Hats", "Caps"]),
        (["Hats - red", "Caps - blue"], ["Hats - red", "Caps - blue"]),
        (["Manual: Hats", "Manual: Caps"], ["Hats", "Caps"]),
        (["Hats (Manual 2)", "Caps (red) (Manual 2)"], ["Hats", "Caps (red)"]),
        (["Hats | Shop"], ["Hats | Shop"]),
        (["Shop", "Shop", " "], ["0", "1", "2"]),
    ],
)
def test_labels_drop_what_all_titles_share(titles, expected):
    nodes = [results.page(number) for number in range(len(titles))]
    assert list(labels(nodes, dict(zip(nodes, titles, strict=True))).values()) == expected


def test_an_address_without_a_title_is_labelled_by_its_end():
    nodes = ["http://a.test/", "http://a.test/x/y/z/", "http://a.test/?p=%1B", "x/y/z"]
    assert list(labels(nodes, {}).values()) == ["a.test", "y/z", "a.test?p=\ufffd", "x/y/z"]


@pytest.mark.parametrize(
    "make", [results.section, results.topic, results.lonely, results.memberless]
)
def test_jupyter_gets_a_picture_with_a_dot_for_each_node(make):
    found = make()
    picture = ElementTree.fromstring(found._repr_svg_())
    nodes = {*found.starts, *found.members, *found.listings, *found.boundary}
    assert len(picture.findall(f"{SVG}circle")) == len(nodes)


def test_the_picture_has_the_name_and_sets_listings_apart():
    picture = ElementTree.fromstring(results.topic()._repr_svg_())
    dots = picture.findall(f"{SVG}circle")
    listings = [dot[0].text for dot in dots if dot.get("fill") == COLOURS["listing"]]
    assert listings == ["Category: Bread"]
    assert picture[-1].text.startswith("Bread: 12 members, weighted conductance 0.0")


def test_hostile_text_stays_text_in_the_picture():
    picture = ElementTree.fromstring(results.hostile()._repr_svg_().encode())
    tags = {element.tag.removeprefix(SVG) for element in picture.iter()}
    assert tags == {"svg", "rect", "path", "circle", "title", "g", "text"}
    titles = {element.text for element in picture.iter(f"{SVG}title")}
    assert titles == {printable(text).strip() for text in results.HOSTILE}
