"""Finding sitemaps, and keeping to the crawl's rules in all that they name."""

import gzip

import pytest

from crawlcomm import WebOracle, find
from crawlcomm.report import write
from crawlcomm.web.crawl import sitemaps
from crawlcomm.web.network import limits
from tests.search.whole.sites import Web, index, page, redirect, urlset
from tests.web.pages.sites import ORIGIN, paths
from tests.web.server import Server, text

PAGES = {"/": page("Home", "/linked"), **{f"/{n}": page(n) for n in ("linked", "a", "b", "c")}}
MAPPED = PAGES | {
    "/robots.txt": f"User-agent: other\nDisallow: /\nSitemap: {ORIGIN}/maps\nsitemap: /c.txt\n",
    "/maps": redirect("/index.xml"),
    "/index.xml": index("/a.xml", "/b.xml.gz", "/index.xml"),
    "/a.xml": urlset("https://www.site.test/a", "/linked"),
    "/b.xml.gz": gzip.compress(urlset("/b").encode()),
    "/c.txt": f"{ORIGIN}/c\r\n",
}


def test_robots_txt_names_indexes_gzip_and_text(whole):
    web = Web(MAPPED)
    assert sorted(paths(whole(web).members)) == sorted(PAGES)
    assert "/sitemap.xml" not in web.asked


def test_the_usual_address_is_tried_at_the_root_and_in_the_folder(whole):
    routes = {path: page(path) for path in ("/d/", "/d/a", "/d/b", "/other")}
    web = Web(routes | {"/sitemap.xml": urlset("/d/a", "/other"), "/d/sitemap.xml": urlset("/d/b")})
    assert paths(whole(web, "/d/").members) == ["/d/", "/d/a", "/d/b"]
    assert "/other" not in web.asked


@pytest.mark.parametrize("there", [{}, {"/sitemap.xml": page("Not found")}])
def test_having_no_sitemap_goes_unsaid(whole, there):
    assert whole(PAGES | there).notes == []


def test_they_are_read_from_the_cache_offline_and_from_an_export(crawler, tmp_path):
    live = crawler(MAPPED)
    found = find(live, ORIGIN, whole=True)
    write(found, tmp_path / "site.warc.gz", source=live)
    silent = Web({})
    with WebOracle(archive=tmp_path / "site.warc.gz", cache=tmp_path / "other") as archived:
        for again in crawler(silent), crawler(silent, offline=True), archived:
            assert find(again, ORIGIN, whole=True).members == found.members
    assert silent.asked == []


def test_a_folder_has_its_sitemap_read(tmp_path):
    (site := tmp_path / "site").mkdir()
    for name, content in {"index.html": page("Home"), "a.html": page("A")}.items():
        (site / name).write_text(content)
    padding = " " * limits.BODY_BYTES  # A sitemap may be larger than a page.
    (site / "sitemap.xml").write_text(padding + urlset("/a.html"))
    with WebOracle(archive=site) as web:
        assert paths(find(web, ORIGIN, whole=True).members) == ["/", "/a.html"]


def test_scope_and_robots_txt_hold_for_pages_and_for_sitemaps(crawler):
    barred = ["/secret", "/skip", "http://other.test/", "/logout", "/file.pdf"]
    barred_maps = ["/secret.xml", "/skip.xml", "http://other.test/map.xml"]
    routes = PAGES | {
        "/robots.txt": "User-agent: *\nDisallow: /secret",
        "/sitemap.xml": index(*barred_maps, "/moved.xml", "/pages.xml"),
        "/moved.xml": redirect("http://other.test/map.xml"),
        "/pages.xml": urlset("/a", "/b", *barred, "ftp://site.test/c"),
    }
    web = Web(routes)
    found = find(crawler(web, exclude="skip", include="/[^b.]*$"), ORIGIN, whole=True)
    assert paths(found.members) == ["/", "/linked", "/a"]
    assert not {"/b", *barred, *barred_maps} & set(web.asked)
    assert found.cost.nodes_queried == 3
    assert "secret.xml was not read: forbidden by robots.txt" in found.notes[0]


def test_a_sitemap_never_leads_to_another_private_origin():
    with Server({}) as inner, Server({"/": page("Home")}) as server:
        server.routes["/robots.txt"] = text(f"Sitemap: {inner.url('/map')}\nSitemap: /own")
        server.routes["/own"] = text(inner.url("/page"))
        with WebOracle(scope="web") as web:
            found = find(web, server.url(), whole=True)
    assert inner.requests == []
    assert "not a public address" in found.notes[0]


@pytest.mark.parametrize(
    ("body", "note", "taken"),
    [
        (urlset("/a", "/b")[:-20], "is broken", ["/a"]),
        (urlset("/a", "/b", "/c"), "has over 2 addresses", ["/a", "/b"]),
        (urlset("/a") + " " * 2**20, "over 1 MiB", []),
        (gzip.compress(b" " * 2**21), "over 1 MiB unzipped", []),
        ((500, {}), "HTTP 500", []),
    ],
    ids=["cut off", "too many", "too large", "a bomb", "failing"],
)
def test_a_bad_one_is_a_note_and_the_crawl_goes_on(whole, monkeypatch, body, note, taken):
    monkeypatch.setattr(limits, "SITEMAP_BYTES", 2**20)
    monkeypatch.setattr(limits, "SITEMAP_ADDRESSES", 2)
    found = whole(PAGES | {"/sitemap.xml": body})
    assert paths(found.members) == ["/", "/linked", *taken]
    assert note in found.notes[0]


def test_the_budget_bounds_how_many_are_fetched(whole, monkeypatch):
    monkeypatch.setattr(sitemaps, "_FILES", 3)
    maps = {f"/{number}.xml": urlset() for number in range(20)}
    web = Web(PAGES | maps | {"/sitemap.xml": index(*maps)})
    found = whole(web, budget=5)
    assert sum(path.endswith(".xml") for path in web.asked) == 5
    assert "Left 16 further sitemaps unread" in found.notes[0]
