import csv
import json
from dataclasses import replace

import networkx
import numpy
import pytest

import crawlcomm
from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.report import check_output, graphs, write
from crawlcomm.support.text import printable
from tests.report import results
from tests.report.results import HOSTILE, page

EXTENSIONS = ["html", "csv", "json", "txt", "gexf", "graphml"]
READERS = {"gexf": networkx.read_gexf, "graphml": networkx.read_graphml}


@pytest.fixture
def written(tmp_path):
    def written(result, extension):
        path = tmp_path / f"out.{extension}"
        write(result, path)
        return path

    return written


def rows_of(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def test_csv_has_a_row_for_each_member(written):
    found = results.section()
    head, *rows = rows_of(written(found, "csv"))
    assert head == ["order", "id", "title", "role", "links_in", "links_out", "linked_by"]
    assert rows[0] == ["1", page(2), "Page 2 | The Site", "start", "5", "0", "5"]
    assert [row[1] for row in rows] == found.members
    assert {row[3] for row in rows[1:]} == {"member"}


def test_csv_marks_listings_after_the_members(written):
    found = results.topic()
    _, *members, listing = rows_of(written(found, "csv"))
    assert [row[1] for row in members] == found.members
    assert listing[:4] == ["", *found.listings, "Category: Bread | The Blog", "listing"]
    assert written(found, "txt").read_text().split() == found.members


@pytest.mark.parametrize("extension", READERS)
def test_graph_exports_mark_listings_and_name_communities(written, extension):
    found = results.topic()
    graph, (listing,) = READERS[extension](written(found, extension)), found.listings
    assert dict(graph.nodes(data="role")) == dict(found.to_networkx().nodes(data="role"))
    assert graph.nodes[listing]["role"] == "listing"
    assert "order" not in graph.nodes[listing]
    assert set(graph.predecessors(listing)) == set(found.members)
    graph = READERS[extension](written(results.topics(), extension))
    assert graph.nodes[results.POST]["community_name"] == "Bread"


def test_csv_of_a_cover_numbers_the_communities(written):
    cover = results.sections()
    head, *rows = rows_of(written(cover, "csv"))
    assert head[-1] == "community"
    expected = [(n, str(i)) for i, c in enumerate(cover.communities, 1) for n in c.members]
    assert [(row[1], row[-1]) for row in rows] == expected


def test_csv_of_a_comparison_has_a_row_for_each_method(written):
    head, *rows = rows_of(written(results.methods(), "csv"))
    first, second = (dict(zip(head, row, strict=True)) for row in rows)
    assert (first["method"], first["size"], first["f1"]) == ("outwardness", "6", "1.0")
    assert (second["size"], second["overlap_outwardness"]) == ("12", "0.5")


@pytest.mark.parametrize("delimiter", [",", ";"])
def test_no_csv_cell_is_a_formula(written, delimiter):
    rows = rows_of(written(results.hostile(), "csv"), delimiter)
    assert len(rows) == 1 + len(HOSTILE)
    cells = [cell for row in rows for cell in row]
    assert not [cell for cell in cells if cell.strip().startswith(("=", "+", "-", "@"))]
    assert any("'=1+1" in cell for cell in cells)


def test_a_negative_id_stays_a_number_in_csv(written):
    found = crawlcomm.find(networkx.empty_graph([-7]), -7)
    assert rows_of(written(found, "csv"))[1][1] == "-7"


@pytest.mark.parametrize("make", [results.section, results.sections, results.methods])
def test_json_is_the_result_as_data(written, make):
    result = make()
    loaded = json.loads(written(result, "json").read_text())
    assert loaded == json.loads(json.dumps(result.to_dict()))


def test_json_takes_any_node(written):
    nodes = [numpy.int64(1), frozenset("a"), (2, "b")]
    found = crawlcomm.find(networkx.path_graph(nodes), nodes[0], method="outwardness", stop="none")
    loaded = json.loads(written(found, "json").read_text())
    assert loaded["members"] == [1, "frozenset({'a'})", [2, "b"]]


def test_the_plain_list_has_one_member_a_line(written):
    found, cover = results.hostile(), results.sections()
    lines = written(found, "txt").read_text("utf-8").splitlines()
    assert lines == [printable(node) for node in found.members]
    blocks = written(cover, "txt").read_text().split("\n\n")
    assert [block.split() for block in blocks] == [each.members for each in cover.communities]


@pytest.mark.parametrize("extension", READERS)
def test_graph_exports_hold_members_and_boundary(written, extension):
    found = results.section()
    graph, expected = READERS[extension](written(found, extension)), found.to_networkx()
    assert graph.is_directed()
    assert set(graph.edges) == set(expected.edges)
    for key in "role", "title", "order":
        assert dict(graph.nodes(data=key)) == dict(expected.nodes(data=key))
    assert graph.nodes[page(2)]["label"] == "Page 2"
    places = [data["viz"]["position"] if "viz" in data else data for data in graph.nodes.values()]
    assert len({(place["x"], place["y"]) for place in places}) == len(graph)


@pytest.mark.parametrize("extension", READERS)
def test_graph_exports_of_a_cover_number_the_communities(written, extension):
    cover = results.sections()
    graph = READERS[extension](written(cover, extension))
    expected = {n: i for i, each in enumerate(cover.communities, 1) for n in each.members}
    assert networkx.get_node_attributes(graph, "community") == expected


@pytest.mark.parametrize("extension", READERS)
def test_hostile_text_leaves_the_xml_valid(written, extension):
    graph = READERS[extension](written(results.hostile(), extension))
    assert dict(graph.nodes(data="title")) == {printable(t): printable(t) for t in HOSTILE}


@pytest.mark.parametrize("extension", READERS)
def test_nodes_that_print_alike_stay_apart(written, extension):
    graph = networkx.complete_graph([7, "7", "a\x00", "a\x01"])
    found = crawlcomm.find(graph, 7, method="outwardness", stop="none")
    assert networkx.is_isomorphic(READERS[extension](written(found, extension)), graph)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_a_result_without_members_or_communities_is_written(written, extension):
    for result in results.memberless(), replace(results.sections(), communities=[], moved={}):
        path = written(result, extension)
        assert (path.stat().st_size == 0) == (extension == "txt")


@pytest.mark.parametrize(
    ("name", "make", "message"),
    [
        ("out.xlsx", results.section, r"unknown extension \.xlsx; choose from \.html, "),
        ("out", results.section, "no extension"),
        ("out.gexf", results.methods, r"a comparison has no \.gexf form"),
        ("out.csv", dict, "not dict"),
    ],
)
def test_an_unsuitable_extension_is_bad_usage(tmp_path, name, make, message):
    result = make()
    with pytest.raises(UsageError, match=message):
        check_output(tmp_path / name, type(result))
    with pytest.raises(UsageError, match=message):
        write(result, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_an_unwritable_path_is_refused_and_a_good_one_is_left_alone(tmp_path):
    with pytest.raises(CrawlcommError, match="folder does not exist"):
        check_output(tmp_path / "missing" / "out.csv", crawlcomm.Community)
    check_output(tmp_path / "OUT.CSV", crawlcomm.Community)
    assert not list(tmp_path.iterdir())


def test_a_failure_halfway_keeps_the_old_file(tmp_path, monkeypatch):
    def fail(result, file):
        file.write(b"<gexf")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(graphs, "write_gexf", fail)
    path = tmp_path / "out.gexf"
    path.write_text("old")
    with pytest.raises(CrawlcommError, match="No space left"):
        write(results.section(), path)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]
