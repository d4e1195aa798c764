"""A refusal that may pass is never kept as a fact."""

import email.utils
import time

import pytest

from crawlcomm import NodeUnavailable, find
from crawlcomm.web.network import pacing
from crawlcomm.web.network.reply import PAGE, ROBOTS, Reply
from tests.web.server import Response, in_turn, page, redirect, sections, text

CHALLENGE = "<title>Just a moment...</title><script>solve()</script><a href=https://waf.test>?</a>"
BLOCKS = {
    "bare": Response(status=403),
    "no-store": Response(status=403, headers={"Cache-Control": "no-store"}),
    "brief": Response(status=403, headers={"Cache-Control": "max-age=15"}),
    "Retry-After": Response(status=403, headers={"Retry-After": 0}),
    "404 for now": Response(status=404, headers={"Retry-After": 0}),
    "header": Response(page(), headers={"cf-mitigated": "challenge"}),
    "202": Response("<script>solve()</script>", 202),
    "200": Response(CHALLENGE),
    "503": Response(CHALLENGE, 503),
    "429": Response(status=429),
    "999": Response(status=999),
    "detour": redirect("/wait", 302),
}
SECTION = [f"/s0/p{number}" for number in range(8)]


@pytest.fixture(autouse=True)
def _slow_down_little(monkeypatch):
    monkeypatch.setattr(pacing, "DELAY", 0.002)


@pytest.mark.parametrize("name", BLOCKS)
def test_a_block_is_unknown_and_reported_and_passes(serve, crawler, name):
    open_routes = sections(1) | {"/wait": Response(CHALLENGE)}
    blocked_routes = open_routes | dict.fromkeys(SECTION[4:], BLOCKS[name])
    server = serve({})

    def crawl(routes, **options):
        server.routes = routes
        return find(crawler(**options), server.url(SECTION[0]), method="outwardness", stop="none")

    for options in ({}, {"refresh": True}):
        blocked = crawl(blocked_routes, **options)
        assert (len(blocked.members), blocked.complete) == (4, False)
        assert any("blocked the crawl" in note for note in blocked.notes)
        after = crawl(open_routes)
        assert (len(after.members), after.complete) == (8, True)
        assert after.cost.http_requests == (0 if options else 4)


def test_a_block_slows_the_crawl_and_then_ends_it(serve, crawler, warned, monkeypatch):
    monkeypatch.setattr(pacing, "DELAY", 0.02)
    server = serve({"/": page()} | {f"/{number}": BLOCKS["header"] for number in range(30)})
    web = crawler(server.url())
    for number in range(30):
        with pytest.raises(NodeUnavailable, match="the site blocked the crawl"):
            web.resolve(server.url(f"/{number}"))
    assert server.paths[2:] == [f"/{number}" for number in range(10)]
    assert server.requests[-1].time - server.requests[1].time >= 0.35
    assert warned == [f"127.0.0.1:{server.port} is blocking the crawl; slowing down"]


@pytest.mark.parametrize(
    "response",
    [
        Response(page("/a", "/b", title="Are you a robot?", head="<script></script>")),
        Response(page(title="How a captcha works", head="<script></script>")),
        Response(page("/a", "/b"), 202),
    ],
)
def test_pages_that_only_resemble_a_challenge(serve, crawler, response):
    server = serve({"/": response})
    assert crawler().locate(server.url()) == server.url()


@pytest.mark.parametrize(
    ("status", "headers", "asked"),
    [
        (404, {}, 1),
        (410, {"Cache-Control": "max-age=600"}, 1),
        (403, {"Cache-Control": "max-age=86400"}, 1),
        (404, {"Cache-Control": "no-store"}, 2),
        (404, {"Expires": "0"}, 2),
        (302, {"Location": "/gone", "Cache-Control": "private, no-cache"}, 2),
    ],
)
def test_a_dead_link_lasts_as_long_as_its_server_says(serve, crawler, status, headers, asked):
    server = serve({"/": page(), "/a": Response(status=status, headers=headers)})
    for offline in (False, False, True):
        with pytest.raises(NodeUnavailable) as raised:
            crawler(server.url(), offline=offline).resolve(server.url("/a"))
        assert raised.value.lasting
    assert server.paths.count("/a") == asked


@pytest.mark.parametrize(
    "entries",
    [
        {"/a": {"status": 403, "problem": "HTTP 403"}},
        {"/a": {"status": 202}},
        {"/a": {"status": 302, "location": "/a"}},
        {"/a": {"status": 302, "location": "/b"}, "/b": {"status": 302, "location": "/a"}},
        {"/a": {"status": 302, "location": "/b"}, "/b": {"status": 401, "problem": "HTTP 401"}},
    ],
)
def test_refusals_in_an_older_cache_are_asked_for_again(serve, crawler, entries):
    server, old = serve({"/": page(), "/a": page()}), crawler()
    old.locate(server.url())
    for path, fields in entries.items():
        location = {"location": server.url(fields["location"])} if "location" in fields else {}
        old.source.supplier.save(
            server.url(path), PAGE, Reply(fetched=time.time(), **fields | location)
        )
    for _ in range(2):
        assert crawler(server.url()).resolve(server.url("/a")) == server.url("/a")
    assert server.paths.count("/a") == 1


def test_a_detour_to_a_maintenance_page_is_not_kept(serve, crawler):
    closed = Response(status=503, headers={"Retry-After": 3600})
    server = serve(
        {"/": page(), "/a": in_turn(redirect("/closed", 307), page()), "/closed": closed}
    )
    web = crawler(server.url())
    with pytest.raises(NodeUnavailable, match="long rest"):
        web.resolve(server.url("/a"))
    assert "blocked the crawl for 3,600 s" in web.notes()[0]
    assert crawler(server.url()).resolve(server.url("/a")) == server.url("/a")


def test_a_true_loop_is_cached(serve, crawler):
    server = serve({"/": page(), "/a": redirect("/b", 302), "/b": redirect("/a", 302)})
    for _ in range(2):
        with pytest.raises(NodeUnavailable, match="loop"):
            crawler(server.url()).resolve(server.url("/a"))
    assert server.paths == ["/robots.txt", "/", "/a", "/b"]


@pytest.mark.parametrize("older_cache", [False, True])
def test_a_403_for_robots_txt_is_not_kept(serve, crawler, older_cache):
    server, web = serve({"/robots.txt": text("", 403), "/": page(), "/a": page()}), crawler()
    web.locate(server.url())
    if older_cache:
        web.source.supplier.save(server.url("/robots.txt"), ROBOTS, Reply(403, time.time()))
    server.routes["/robots.txt"] = text("User-agent: *\nDisallow: /a")
    for refresh in (False, True):
        with pytest.raises(NodeUnavailable, match="forbidden"):
            crawler(server.url(), refresh=refresh).resolve(server.url("/a"))
        server.routes["/robots.txt"] = text("", 403)


def test_a_challenge_for_robots_txt_forbids_everything(serve, crawler):
    server = serve({"/robots.txt": Response(CHALLENGE, 403), "/": page()})
    with pytest.raises(NodeUnavailable, match=r"robots\.txt answers HTTP 403.*blocked"):
        crawler().locate(server.url())
    assert server.paths == ["/robots.txt"]


@pytest.mark.parametrize("skew", [-300, 300])
def test_a_date_to_retry_after_counts_from_the_servers_clock(serve, crawler, skew):
    now = int(time.time()) + skew
    date, later = (email.utils.formatdate(moment, usegmt=True) for moment in (now, now + 1))
    busy = Response(status=503, headers={"Date": date, "Retry-After": later})
    server = serve({"/": in_turn(busy, page())})
    crawler().locate(server.url())
    assert server.requests[2].time - server.requests[1].time >= 1
