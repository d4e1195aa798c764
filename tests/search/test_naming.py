"""Names, reasons, and the advice for a home page."""

import json
from dataclasses import replace

import networkx
import pytest

from crawlcomm import NeighborOracle, find
from crawlcomm.search.community import Cut
from tests.report import results
from tests.report.results import SITE


class Pages(NeighborOracle):
    directed = True

    def __init__(self, graph, titles=None):
        self.graph, self.titles = graph, titles or {}

    def neighbors(self, node):
        return list(self.graph[node])

    def title(self, node):
        return f"{self.titles[node]} — The Manual" if node in self.titles else None


def cliques(address, title=None):
    """Five groups of six pages, from functions of the group's number and the page's."""
    ring = networkx.ring_of_cliques(5, 6)
    names = {n: SITE + address(*divmod(n, 6)) for n in ring}
    titles = {names[n]: title(*divmod(n, 6)) for n in ring} if title else {}
    return Pages(networkx.relabel_nodes(ring, names), titles), names[2]


@pytest.mark.parametrize(
    ("path", "title", "name"),
    [
        ("asyncio.html", "asyncio — Asynchronous I/O", "asyncio"),
        ("hydro.html", "Chapter 12. Hydrology", "Hydrology"),
        ("hydro.html", "3.1 Rivers: a survey", "Rivers: a survey"),
        ("hydro.html", "1984 in film", "1984 in film"),
    ],
)
def test_a_centre_page_gives_the_name(path, title, name):
    graph = networkx.star_graph([SITE + path, *(f"{SITE}{n}" for n in range(8))])
    titles = {node: f"Part {node[-1]}" for node in graph} | {SITE + path: title}
    assert find(Pages(graph, titles), SITE + "3").name == name


def test_a_listing_gives_the_name_without_its_kind():
    assert results.topic().name == "Bread"


def test_without_a_centre_a_folder_gives_the_name():
    folders = "sea-birds", "bees", "knots", "stars", "rope"
    site = cliques(lambda g, n: f"docs/{folders[g]}/{n}")
    assert find(*site, method="outwardness").name == "Sea birds"


def test_or_words_that_only_these_titles_share_and_never_a_date():
    topics = "tidal power", "bees", "knots", "stars", "rope"
    site = cliques(lambda g, n: f"202{g}/{n}", lambda g, n: f"Notes on {topics[g]} {n}")
    assert find(*site, method="outwardness").name == "Notes on tidal power"


def test_or_else_the_most_linked_members():
    assert find(networkx.wheel_graph(["hub", *"abcde"]), "c").name.startswith("hub, ")
    assert find(networkx.path_graph("ab"), "a").name == "a, b"
    assert results.memberless().name is None


def test_another_cut_is_named_by_how_it_differs():
    folders = "birds", "bees", "knots", "stars", "rope"
    site = cliques(lambda g, n: f"{folders[g]}/{n}")
    found = find(*site, method="outwardness", stop="none")
    first = replace(found, members=found.members_at(5), stop_step=5)
    second = found.members_at(11)[-1].split("/")[-2].title()
    assert first.name_at(5) == first.name == "Birds"
    assert first.name_at(11) == f"with {second}"
    both = replace(found, members=found.members_at(11), stop_step=11, cuts=[Cut(5, 6, 0, 0, False)])
    assert (both.name, both.name_at(5)) == ("Birds and more", "Birds")
    assert both.to_dict()["cuts"][0]["name"] == "Birds"


def test_json_says_why_each_member_is_in_and_each_near_miss_is_out():
    found = results.topic()
    data = json.loads(json.dumps(found.to_dict()))
    members = [each for each in data["why"] if each["member"]]
    misses = data["why"][len(members) :]
    assert (data["name"], [each["id"] for each in members]) == ("Bread", found.members)
    tie = members[0]["ties"][0]
    assert (tie["source"], [tie["target"]]) == (results.POST, found.listings)
    assert (tie["place"], tie["text"]) == ("category", "Filed here")
    assert max(each["share"] for each in misses) < 0.5 < min(each["share"] for each in members)
    assert "see also" in {each["ties"][0]["text"] for each in misses}
    assert results.section().to_dict()["why"] == []


def test_a_home_page_points_to_cover_and_a_post_does_not():
    home = find(results.Blog(), SITE)
    assert (home.confidence, "use cover" in home.assessment) == ("weak", True)
    assert "use cover" in find(results.Blog(), SITE, method="clauset").assessment
    assert "cover" not in results.topic().assessment


@pytest.mark.parametrize(
    ("path", "is_home"),
    [("docs/", True), ("docs/index.html", True), ("docs/0/index.html", False), ("?p=1", False)],
)
def test_a_home_page_may_be_the_index_of_a_folder_that_holds_the_site(path, is_home):
    site, start = cliques(lambda g, n: path if (g, n) == (0, 2) else f"docs/{g}/{n}")
    site.graph.add_edge(start, SITE + "docs/3/3")
    assert ("use cover" in find(site, start).assessment) == is_home


def test_where_nodes_are_sites_none_is_a_home_page():
    graph = networkx.complete_graph(f"https://{name}.test/" for name in "abcd")
    assert "cover" not in find(graph, "https://a.test/").assessment
