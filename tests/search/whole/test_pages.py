"""Which pages `whole` gives, and what it says when it cannot give them all."""

import json

import networkx
import pytest

from crawlcomm import Interrupted, Recorder, find, open_graph
from crawlcomm.core.errors import UsageError
from tests.search.whole.sites import Web, items, listed, page, redirect, urlset
from tests.support import FIXTURES, crawlcomm
from tests.web.pages.sites import ORIGIN, html, paths

DOCS = {
    "/": page("Home", "/docs/", "/blog/"),
    "/blog/": page("Blog"),
    "/docs/": page("Docs", "/docs/b.html", "/docs/a.html", "/", "/docs-old/"),
    "/docs/a.html": page("A", "/docs/", "/docs/a/deep.html"),
    "/docs/a/deep.html": page("Deep"),
    "/docs/b.html": page("B", "/docs/", "/docs/gone.html", "/docs/away.html"),
    "/docs/away.html": redirect("/blog/"),
}
UNDER_DOCS = ["/docs/", "/docs/b.html", "/docs/a.html", "/docs/a/deep.html"]


def test_it_gives_the_pages_under_the_address_and_asks_for_no_other(whole):
    web = Web(DOCS)
    found = whole(web, "/docs/")
    assert paths(found.members) == UNDER_DOCS
    assert (found.confidence, found.complete, found.basis) == ("clear", True, "list")
    assert found.explanation == "All 4 pages under site.test/docs/."
    assert found.groups == [("Docs", ORIGIN + "/docs/", 4, True)]
    assert not {"/", "/docs-old/"} & set(web.asked)


def test_a_page_stands_for_its_folder_unless_it_has_pages_below_it(whole):
    assert paths(whole(DOCS, "/docs/b.html").members) == UNDER_DOCS
    assert paths(whole(DOCS, "/docs/a.html").members) == ["/docs/a.html", "/docs/a/deep.html"]


def test_an_address_that_redirects_below_itself_stands_as_typed(whole):
    routes = {"/d/": redirect("/d/one/"), "/d/one/": page("1", "/d/two/"), "/d/two/": page("2")}
    assert paths(whole(routes, "/d/").members) == ["/d/one/", "/d/two/"]
    alone = whole(routes, "/d/one/")
    assert alone.confidence == "weak"
    assert f"start from {ORIGIN}/d/." in alone.assessment


def test_several_starts_give_all_their_folders(crawler):
    found = find(crawler(DOCS), ORIGIN + "/docs/", ORIGIN + "/blog/", whole=True)
    assert paths(found.members) == [*UNDER_DOCS, "/blog/"]


def test_source_listings_are_pages_for_this_search_alone(crawler):
    code = "".join(f'<a id="l{n}"></a>{n} int x{n} = {n};\n' for n in range(1, 200))
    source = "/main_source.html"
    routes = {"/": page("Home", source), source: html("main.c", f"<pre>{code}</pre>")}
    web = crawler(routes)
    assert paths(find(web, ORIGIN, whole=True).members) == ["/", source]
    later = find(web, ORIGIN, method="outwardness", stop="none")
    assert later.skipped[ORIGIN + source] == "showing a file or source code"


@pytest.mark.parametrize(("has_sitemap", "how_many"), [(True, "about"), (False, "at least")])
def test_a_small_budget_says_how_many_pages_there_are_and_which_would_do(
    whole, has_sitemap, how_many
):
    routes = listed(30)
    if has_sitemap:
        routes["/sitemap.xml"] = urlset(*routes)
    found = whole(routes, budget=10)
    assert (found.stop_reason, found.complete, found.confidence) == ("budget", False, "weak")
    assert f"10 of {how_many} 31 pages" in found.explanation
    assert (found.groups[0].size, found.lists[0].at_least) == (None, 31)
    (advice,) = found.advice
    assert f"--budget {advice.value}" in found.assessment
    assert len(whole(routes, budget=advice.value).members) == 31


def test_second_spellings_take_no_budget_from_new_pages(whole):
    routes = {
        "/": page("Home", "/a/"),
        "/a/": page("A", "/index.html", "/a/index.html", "/b/"),
        "/b/": page("B"),
        "/sitemap.xml": urlset("/b/index.html"),
    }
    found = whole(routes, budget=3)
    assert (paths(found.members), found.complete) == (["/", "/a/", "/b/"], True)


def test_max_size_stops_the_reading(whole):
    found = whole(listed(30), max_size=4)
    assert (len(found.members), found.cost.nodes_queried) == (4, 4)
    assert (found.stop_reason, found.complete) == ("max-size", False)


def test_a_page_that_failed_is_not_passed_over_in_silence(whole):
    found = whole(listed(3) | {"/p1": (500, {})})
    assert (found.confidence, found.complete) == ("weak", False)
    assert found.explanation == "3 pages under site.test/."


def test_navigation_that_awaits_a_script_is_a_doubt(whole):
    shell = page("Home", "/p0", more='<nav id="toc"></nav><script src="toc.js"></script>')
    found = whole(listed(1) | {"/": shell})
    assert (found.confidence, found.advice[0].option) == ("weak", "render")


def test_a_series_that_was_cut_off_is_not_called_whole(crawler, tmp_path):
    days = {f"/day/{n}": page(f"Day {n}", f"/day/{n + 1}") for n in range(40)}
    with Recorder(crawler(days), tmp_path / "r.jsonl") as recorder:
        found = find(recorder, ORIGIN + "/day/0", whole=True)
    assert (found.confidence, found.explanation) == ("weak", "31 pages under site.test/day/.")
    replayed = find(open_graph(tmp_path / "r.jsonl"), ORIGIN + "/day/0", whole=True)
    assert replayed.assessment == found.assessment


def test_ctrl_c_keeps_what_was_read(whole):
    def interrupt(size, queries):
        if size == 5:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as raised:
        whole(listed(30), progress=interrupt)
    found = raised.value.community
    assert paths(found.members) == ["/", "/p0", "/p1", "/p2", "/p3"]
    assert (found.stop_reason, found.complete) == ("interrupted", False)
    assert "5 of at least 31 pages" in found.explanation


@pytest.mark.parametrize("budget", [None, 4])
def test_a_recording_replays_it(crawler, tmp_path, budget):
    routes = listed(4) | {"/lone": page("Lone"), "/sitemap.xml": urlset("/lone", "/gone")[:-3]}
    with Recorder(crawler(routes), tmp_path / "r.jsonl") as recorder:
        live = find(recorder, ORIGIN, whole=True, budget=budget)
    replayed = find(open_graph(tmp_path / "r.jsonl"), ORIGIN, whole=True)
    for field in "members", "lists", "explanation", "assessment", "skipped", "trace":
        assert getattr(replayed, field) == getattr(live, field)
    assert "is broken" in replayed.notes[0]
    assert "The replay matches" in replayed.notes[-1]


@pytest.mark.parametrize(
    "option",
    [
        {"method": "lwp"},
        {"stop": "strong"},
        {"wider": 1},
        {"size": 5},
        {"group": "Docs"},
        {"basis": "links"},
    ],
    ids=str,
)
def test_options_that_choose_a_community_are_refused_before_any_request(whole, option):
    web = Web(DOCS)
    with pytest.raises(UsageError, match=f"cannot go with {next(iter(option))}"):
        whole(web, **option)
    assert web.asked == []


def test_sources_that_are_no_site_are_refused(crawler):
    sites = crawler(DOCS, unit="site", scope="web")
    for oracle, start in (networkx.path_graph(3), 0), (sites, ORIGIN):
        with pytest.raises(UsageError, match="whole needs the pages of a site"):
            find(oracle, start, whole=True)
    run = crawlcomm("find", "1", "--graph", FIXTURES / "ad-hoc.txt", "--whole")
    assert (run.returncode, "Traceback" in run.stderr) == (2, False)


def test_the_command_writes_a_whole_manual_in_order(tmp_path):
    (site := tmp_path / "site").mkdir()
    sidebar = items("index.html", "zebra.html", "apple.html")
    for name in "index", "zebra", "apple":
        (site / f"{name}.html").write_text(page(f"On {name}", menu=sidebar))
    outputs = "-o", tmp_path / "manual.md", "-o", tmp_path / "report.html"
    run = crawlcomm("find", "index.html", "--archive", site, "--whole", "--json", *outputs)
    names = [url.rpartition("/")[2] for url in json.loads(run.stdout)["members"]]
    assert names == ["index.html", "zebra.html", "apple.html"]
    manual = (tmp_path / "manual.md").read_text()
    assert manual.index("# On zebra") < manual.index("# On apple")
