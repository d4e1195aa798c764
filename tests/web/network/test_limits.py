"""What one page, or an endless series of them, may cost."""

import gzip
import time
import zlib
from datetime import date, timedelta
from itertools import repeat

import pytest

from crawlcomm import NodeUnavailable, find
from crawlcomm.web.network import limits
from tests.web.server import Response, page

HTML = page("/found").encode()


def coded(body, coding="gzip"):
    return Response(body, headers={"Content-Encoding": coding})


@pytest.mark.parametrize(
    "response",
    [
        coded(gzip.compress(HTML)),
        coded(gzip.compress(HTML[:30]) + gzip.compress(HTML[30:])),
        coded(zlib.compress(HTML), "deflate"),
        coded(zlib.compress(HTML, wbits=-15), "deflate"),
        coded(HTML, "identity"),
        Response(b"<p>filler</p>" * 30_000 + HTML),
    ],
)
def test_bodies_that_are_read(serve, crawler, response):
    server = serve({"/": response})
    web = crawler()
    assert web.neighbors(server.url()) == [server.url("/found")]
    assert web.traffic().bytes == len(response.body) + len("Not found")


@pytest.mark.parametrize(
    ("make", "reason", "lasting"),
    [
        (lambda: Response(repeat(b" " * 2**20)), "over 20 MiB", True),
        (lambda: coded(gzip.compress(b" " * 2**24) * 64), "over 20 MiB", True),
        (lambda: Response(repeat(b"x" * 999), headers={"Content-Type": "a/b"}), "not HTML", True),
        (lambda: "<div>" * 100_000, "nested over 2,000 deep", True),
        (lambda: "<area href=a>" * 50_001, "over 50,000 links", True),
        (lambda: f"<base href=/{'x' * 5000}/>", "a <base> over 4,096 characters", True),
        (lambda: coded(gzip.compress(HTML)[:-20]), "unreadable compression", False),
        (lambda: coded(HTML, "br"), "unreadable compression", False),
    ],
)
def test_a_page_past_a_limit_is_skipped(serve, crawler, make, reason, lasting):
    server = serve({"/": page("/a", "/b"), "/a": make(), "/b": page("/")})
    community = find(crawler(), server.url(), method="outwardness", stop="none")
    assert community.members == [server.url(), server.url("/b")]
    assert community.skipped == {server.url("/a"): reason}
    assert community.complete is lasting


def test_too_many_elements(serve, crawler, monkeypatch):
    monkeypatch.setattr(limits, "ELEMENTS", 100)
    with pytest.raises(NodeUnavailable, match="over 100 elements"):
        crawler(select="p").locate(serve({"/": "<br>" * 101}).url())


def test_the_time_limit_covers_a_body_that_drips(serve, crawler):
    def drip():
        while True:
            time.sleep(0.02)
            yield b"."

    server = serve({"/": lambda request: Response(drip())})
    with pytest.raises(NodeUnavailable, match="timed out"):
        crawler(timeout=0.3).locate(server.url())


def test_a_long_link_is_skipped(serve, crawler):
    server, web = serve({"/": page("/a", "/" + "x" * 5000)}), crawler()
    assert web.neighbors(server.url()) == [server.url("/a")]
    assert web.notes() == ["Skipped 1 link: 1 over 4,096 characters."]


def next_day(path):
    return page(f"?on={date.fromisoformat(path[-10:]) + timedelta(1)}")


@pytest.mark.parametrize(
    ("start", "route", "size", "why"),
    [
        ("/d/", lambda path: '<a href="a/b/">', 4, "the same part"),
        ("/events?on=2024-12-20", next_day, 31, "a calendar"),
        ("/n/0", lambda path: page(int(path[3:]) + 1), 201, "only a number changed"),
    ],
)
def test_traps_end_and_say_why(serve, crawler, start, route, size, why):
    server = serve(lambda request: None if "robots" in request.path else route(request.path))
    community = find(crawler(), server.url(start), method="outwardness", stop="none")
    assert (community.stop_reason, len(community.members)) == ("exhausted", size)
    assert any("crawler trap" in note and why in note for note in community.notes)


def test_dated_pages_that_an_index_lists_are_no_trap(serve, crawler):
    days = [f"/comic/{date(2024, 1, 1) + timedelta(day)}" for day in range(60)]
    routes = {day: page(following) for day, following in zip(days, [*days[1:], "/"], strict=True)}
    server = serve(routes | {"/": page(*days)})
    assert len(find(crawler(), server.url(), method="outwardness", stop="none").members) == 61
