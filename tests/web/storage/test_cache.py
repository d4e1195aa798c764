import os
import pickle
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from crawlcomm import CrawlcommError, NodeUnavailable, find
from crawlcomm.core.errors import FormatError
from crawlcomm.web import cache_info, clear_cache
from crawlcomm.web.pages import links
from tests.web.server import Response, page, redirect, text

FIXTURE = Path(__file__).parents[3] / "fixtures" / "cache-v1"


@pytest.fixture
def database(tmp_path):
    return tmp_path / "cache" / "pages.crawlcomm" / "cache.db"


@pytest.fixture
def site(serve):
    return serve(
        {
            "/robots.txt": text("User-agent: *\nDisallow: /secret"),
            "/": page("/a", "/old", "/gone", "/secret", "/notes") + "<nav><a href=/b>",
            "/a": page("/"),
            "/b": page("/a"),
            "/old": redirect("/a", 302),
            "/notes": text("plain"),
        }
    )


@pytest.fixture
def crawl(site, crawler):
    def run(**options):
        with crawler(**options) as web:
            return find(web, site.url(), method="outwardness", stop="none")

    return run


def execute(database, statement, *values):
    with closing(sqlite3.connect(database)) as connection, connection:
        assert connection.execute(statement, values).rowcount > 0


@pytest.mark.parametrize("offline", [False, True])
def test_a_second_run_sends_and_parses_nothing(site, crawl, monkeypatch, offline):
    cold = crawl()
    monkeypatch.delattr(links, "parse")
    warm = crawl(offline=offline)
    assert (warm.members, warm.skipped) == (cold.members, cold.skipped)
    assert len(site.requests) == cold.cost.http_requests == 7
    assert "6 pages came from the cache, under a minute old" in warm.notes[0]


def test_another_selector_reuses_the_pages(site, crawl):
    crawl()
    narrow = crawl(select="nav")
    assert (narrow.members, narrow.cost.http_requests) == ([site.url(), site.url("/b")], 0)


def test_offline_a_missing_page_is_unknown(site, crawl, crawler):
    with pytest.raises(NodeUnavailable, match="not in the cache"):
        crawl(offline=True)
    crawler().locate(site.url())
    community = crawl(offline=True)
    assert community.skipped[site.url("/a")] == "not in the cache (--offline)"
    assert not community.complete
    assert site.paths == ["/robots.txt", "/"]


@pytest.mark.parametrize(
    ("validator", "condition", "value"),
    [
        ("ETag", "If-None-Match", '"v1"'),
        ("Last-Modified", "If-Modified-Since", "Mon, 01 Jan 2024 00:00:00 GMT"),
    ],
)
def test_refresh_revalidates(site, crawl, validator, condition, value):
    whole = Response(site.routes["/"], headers={validator: value})
    site.routes["/"] = lambda r: Response(status=304) if r.headers[condition] == value else whole
    crawl()
    site.routes["/gone"] = page("/")
    fresh = crawl(refresh=True)
    assert site.url("/gone") in fresh.members
    assert (fresh.cost.http_requests, fresh.cost.cache_hits) == (7, 1)
    assert "The server confirmed 1 cached page as unchanged." in fresh.notes
    assert crawl(offline=True).members == fresh.members


def test_a_failed_refresh_keeps_the_cached_page(site, crawl):
    before = crawl()
    site.routes["/a"] = Response(status=503)
    assert not crawl(refresh=True).complete
    assert crawl().members == before.members


@pytest.mark.parametrize("path", ["/gone", "/secret"])
def test_a_start_that_was_mended_works_at_once(site, crawl, crawler, path):
    crawl()
    site.routes |= {path: page(), "/robots.txt": text("")}
    assert crawler().locate(site.url(path)) == site.url(path)


def test_entries_cut_short_are_fetched_again(site, crawl, database, warned):
    before = crawl()
    cut = "UPDATE Cache SET value = substr(value, 1, length(value) - 5) WHERE key LIKE '%/a'"
    execute(database, cut)
    after = crawl()
    assert (after.members, after.cost.http_requests) == (before.members, 1)
    assert warned == [f"ignoring a damaged cache entry for {site.url('/a')}"]
    assert crawl().cost.http_requests == 0


@pytest.mark.parametrize("kept", [100, 9000])
def test_a_database_cut_short_is_replaced(crawl, database, warned, kept):
    before = crawl()
    os.truncate(database, kept)
    with pytest.raises(FormatError, match="damaged"):
        crawl(offline=True)
    assert crawl().members == before.members
    assert "is damaged; starting a new one" in warned[0]
    assert crawl().cost.http_requests == 0


class MakesFolder:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (str(self.path),)


def test_rows_are_never_unpickled_and_name_no_file(crawl, database, tmp_path):
    before, marker, bystander = crawl(), tmp_path / "unpickled", tmp_path / "mine.txt"
    bystander.write_text("mine")
    pickled = pickle.dumps(MakesFolder(marker))
    execute(database, "UPDATE Cache SET mode = 4, value = ?, filename = ?", pickled, str(bystander))
    execute(database, "INSERT INTO Cache (key, raw) VALUES (?, 0)", pickled)
    assert cache_info().pages == 0
    assert crawl().members == before.members
    assert clear_cache() == 6
    assert bystander.exists()
    assert not marker.exists()


def test_info_and_clear(crawl, tmp_path):
    folder = tmp_path / "cache"
    assert (cache_info().pages, clear_cache(), folder.exists()) == (0, 0, False)
    crawl()
    (folder / "cache.db").write_text("mine")
    info = cache_info(folder)
    assert (info.folder, info.pages) == (folder, 6)
    assert info.bytes > 0
    assert info.oldest < info.newest
    assert clear_cache(folder) == 6
    assert (cache_info().pages, cache_info().oldest) == (0, None)
    assert (folder / "cache.db").read_text() == "mine"


def test_clear_removes_a_damaged_database(crawl, database):
    crawl()
    database.write_text("not a database " * 100)
    clear_cache()
    assert cache_info().bytes == 0


def test_the_default_folder(monkeypatch, tmp_path):
    monkeypatch.delenv("CRAWLCOMM_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache_info().folder == tmp_path / "crawlcomm"


def test_a_file_is_no_cache_folder(crawler, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(CrawlcommError, match="not a folder; choose another folder with --cache"):
        crawler(cache=tmp_path / "file")


def test_format_1_opens(crawler, tmp_path):
    shutil.copytree(FIXTURE, tmp_path / "cache")
    web = crawler(offline=True)
    start = web.locate("https://docs.example.org/guide")
    assert (start, web.title(start)) == ("https://docs.example.org/guide/", "Guide")
    assert len(find(web, start, method="outwardness", stop="none").members) == 5
    assert crawler(offline=True, select="nav").neighbors(start) == ["https://docs.example.org/"]


def test_a_newer_format_is_refused_and_left_alone(crawler, database, tmp_path):
    shutil.copytree(FIXTURE, tmp_path / "cache")
    execute(database, "UPDATE Cache SET value = ? WHERE key = 'format'", b"2")
    for use in (crawler, cache_info, clear_cache):
        with pytest.raises(FormatError, match=r"has format 2.*upgrade"):
            use()
