"""A home page's contents, a cover of a site, and `quick`."""

import json

import pytest

from crawlcomm import CrawlcommError, Recorder, cover, find, open_graph
from crawlcomm.cli.advice import next_commands
from crawlcomm.cli.summary import show_community, show_cover
from crawlcomm.report import write
from crawlcomm.report.scene import scene
from tests.auto.lists.sites import POSTS, blog, book, manual, members, page, pages_of
from tests.web.pages.sites import ORIGIN, paths

TAGS = {"Tea": POSTS[:30], "Coffee": POSTS[30:50], "Milk": POSTS[50:]}


def test_quick_takes_a_long_tag_by_its_link_texts(search):
    posts = [f"/post-{n}" for n in range(400)]
    routes = blog({"Tea": posts[:300], "Milk": posts[300:]}, each=20, posts=posts)
    found = search(routes, "/post-151", quick=True)
    assert (paths(found.ordered), found.confidence) == (posts[:300], "clear")
    assert found.cost.nodes_queried <= 30
    checked = len(found.members) - len(found.unread)
    assert f"all of the {checked} that were checked" in found.explanation
    assert found.members_at(found.stop_step) == found.members
    assert not set(found.unread) & {*found.links, *found.boundary}
    data = json.loads(json.dumps(found.to_dict()))
    assert data["unread"] == found.unread
    last = data["nodes"][-1]
    assert (last["title"], last["links_in"], last["links_out"]) == ("Post-299", None, None)


def test_without_quick_every_member_is_read(search):
    assert search(blog(TAGS), "/post-3").unread == []


@pytest.mark.parametrize("site", [manual(), manual(folds=True), book()])
def test_quick_reads_on_where_a_list_is_folded(search, site):
    assert members(search(site, "/flat1", quick=True)) == set(pages_of("Bread"))


def test_quick_keeps_to_max_size(search):
    found = search(blog(TAGS), "/post-3", quick=True, max_size=12)
    assert (len(found.members), found.stop_reason) == (12, "max-size")


def test_a_home_page_shows_the_sections_largest_first(search, capsys):
    found = search(blog(TAGS), "/")
    assert (found.stop_reason, found.name, paths(found.members)) == ("no-community", None, ["/"])
    assert [(group.name, group.size) for group in found.groups] == [
        ("Tea", 30),
        ("Coffee", 20),
        ("Milk", 10),
    ]
    assert found.cost.nodes_queried <= 60
    commands = ["find x --group Tea", "find x --whole", "find x --unit site"]
    assert next_commands(found, ["find", "x"]) == commands
    show_community(found)
    assert "Coffee" in capsys.readouterr().out


@pytest.mark.parametrize("quick", [True, False])
def test_a_section_is_picked_from_the_home_page(search, quick):
    found = search(blog(TAGS), "/", group="Coffee", quick=quick)
    assert (members(found), found.confidence) == (set(TAGS["Coffee"]), "clear")
    assert bool(found.unread) == quick
    assert members(search(manual(), "/", group="Garden", quick=quick)) == set(pages_of("Garden"))


def test_an_unknown_section_is_an_error_that_names_the_known(search):
    with pytest.raises(CrawlcommError, match=r"no group called 'Soup'.*'Tea'"):
        search(blog(TAGS), "/", group="Soup")


@pytest.mark.parametrize("quick", [True, False])
def test_a_cover_has_no_limit_of_ten_and_says_what_it_placed(serve, capsys, quick):
    posts = [f"/post-{n}" for n in range(168)]
    tags = {f"Topic{letter}": posts[n::14] for n, letter in enumerate("abcdefghijklmn")}
    result = cover(serve(blog(tags, each=20, posts=posts)), ORIGIN + "/", quick=quick)
    home, *sections = result.communities
    assert home.stop_reason == "no-community"
    assert {each.name: members(each) for each in sections} == {t: set(p) for t, p in tags.items()}
    assert result.explanation.startswith("These hold 168 of the 1")
    show_cover(result)
    assert "No community" not in capsys.readouterr().out


def test_a_cover_keeps_to_a_limit_that_is_given(serve):
    result = cover(serve(blog(TAGS)), ORIGIN + "/", max_communities=3)
    assert [each.name for each in result.communities] == [None, "Tea", "Coffee"]
    assert result.stop_reason == "max-communities"


@pytest.mark.parametrize("budget", [1, 2, 5, 20, 45])
@pytest.mark.parametrize("quick", [True, False])
def test_the_budget_holds_from_a_home_page(serve, budget, quick):
    web = serve(blog(TAGS))
    for search in cover, find:
        assert search(web, ORIGIN + "/", budget=budget, quick=quick).cost.nodes_queried <= budget


@pytest.mark.parametrize(
    ("search", "start", "options"),
    [
        (find, "/post-3", {"quick": True}),
        (find, "/", {}),
        (find, "/", {"group": "Milk"}),
        (cover, "/", {"quick": True}),
        (cover, "/", {}),
    ],
)
def test_a_recording_replays_each_exactly(serve, tmp_path, search, start, options):
    def lasting(result):
        data = result.to_dict()
        return [each | {"cost": 0, "notes": 0} for each in data.get("communities", [data])]

    with Recorder(serve(blog(TAGS)), tmp_path / "r.jsonl") as recorder:
        found = search(recorder, ORIGIN + start, **options)
    replayed = search(open_graph(tmp_path / "r.jsonl"), ORIGIN + start, **options)
    assert lasting(replayed) == lasting(found)


@pytest.mark.parametrize("kind", ["html", "csv", "json", "txt", "gexf", "graphml"])
def test_every_export_takes_unread_members(serve, tmp_path, kind):
    web = serve(blog(TAGS))
    for result in find(web, ORIGIN + "/post-3", quick=True), cover(web, ORIGIN + "/", quick=True):
        write(result, tmp_path / f"out.{kind}")
        assert "post-29" in (tmp_path / f"out.{kind}").read_text()
    write(find(web, ORIGIN + "/"), tmp_path / f"out.{kind}")


def test_an_unread_member_is_named_by_the_title_on_its_card(search):
    routes = blog(TAGS)
    card = "<div><a href={0}><img></a><a href={0}>A teaser</a><h2><a href={0}>On {0}</a></h2></div>"
    routes["/t/milk"] = page("Milk", "".join(map(card.format, TAGS["Milk"])))
    found = search(routes, "/post-52", quick=True)
    assert {found.titles[url] for url in found.unread} == {f"On {to}" for to in paths(found.unread)}
    assert found.unread


def test_the_report_of_a_cover_leaves_the_home_page_out(serve):
    data = scene(cover(serve(blog(TAGS)), ORIGIN + "/", quick=True), None)
    assert [view["name"] for view in data["views"]] == ["Tea", "Coffee", "Milk"]
    assert (data["heading"][:15], data["starts"]) == ("The sections of", [ORIGIN + "/"])
