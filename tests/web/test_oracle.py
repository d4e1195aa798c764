"""Starts, options and the life of a `WebOracle`."""

import asyncio
import socket
import threading

import pytest

from crawlcomm import NodeUnavailable, WebOracle, find
from crawlcomm.core.errors import UsageError
from tests.web.network.test_politeness import on_loopback
from tests.web.server import Response, page, sections


def test_a_page_is_fetched_only_when_asked_about(serve, crawler):
    server = serve({"/": page("/a", "/b"), "/a": page(title="A")})
    web = crawler(server.url())
    assert server.paths == []
    assert web.degree(server.url()) == 2
    assert web.title(server.url("/a")) is None
    assert server.paths == ["/robots.txt", "/"]
    assert web.neighbors(server.url("/a#part")) == []
    assert web.title(server.url("/a")) == "A"


def test_concurrency_and_warmth_do_not_change_the_answer(serve, crawler, tmp_path):
    routes = sections()
    server = serve({p: Response(routes[p], wait=hash(p) % 7 / 300) for p in routes})
    cold, warm, serial = (
        find(crawler(**options), server.url("/s1/p2"))
        for options in ({}, {}, {"concurrency": 1, "cache": tmp_path / "other"})
    )
    assert len(cold.members) > 5
    assert cold.members == warm.members == serial.members
    assert cold.cost.http_requests + serial.cost.http_requests == len(server.requests)
    assert (warm.cost.http_requests, warm.cost.cache_hits) == (0, cold.cost.nodes_queried)


def test_inside_a_running_loop(serve):
    server = serve({"/": page("/a")})

    async def notebook():
        with WebOracle() as web:
            return web.neighbors(server.url())

    assert asyncio.run(notebook()) == [server.url("/a")]


def test_close_abandons_requests_and_ends_the_thread(serve):
    server, before = serve({"/": page(), "/slow": Response(wait=600)}), set(threading.enumerate())
    with WebOracle() as web:
        web.locate(server.url())
        web.prefetch([server.url("/slow")])
    assert "crawlcomm" not in [thread.name for thread in set(threading.enumerate()) - before]
    with pytest.raises(UsageError, match="closed"):
        web.resolve(server.url("/other"))


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "a.test"])
def test_a_start_without_a_scheme(serve, crawler, host):
    server = serve({"/a": page()})
    typed, meant = f" {host}:{server.port}/a", f"http://{host}:{server.port}/a"
    assert crawler(resolver=on_loopback, delay=0).locate(typed) == meant
    assert crawler(offline=True).locate(typed) == meant


def test_starts_that_cannot_be_had(serve, crawler):
    def unknown(host):
        raise socket.gaierror

    with socket.socket() as unlistening:
        unlistening.bind(("127.0.0.1", 0))
        dead = f"http://127.0.0.1:{unlistening.getsockname()[1]}/"
        missing = serve({}).url("/typo")
        causes = {dead: "cannot connect", missing: "HTTP 404", "https://a.test/": "host not found"}
        for start, cause in causes.items():
            with pytest.raises(NodeUnavailable) as raised:
                crawler(resolver=unknown).locate(start.replace("//", "//me:secret@"))
            assert str(raised.value) == f"{start}: {cause}"


@pytest.mark.parametrize(
    "start", ["", "ftp://me:secret@a.test/", "http://me:secret@[bad", "/a/b", "file:///a", "a b", 7]
)
def test_starts_that_are_no_address(crawler, start):
    with pytest.raises(UsageError, match="must be an http or https address") as raised:
        crawler().locate(start)
    assert "secret" not in str(raised.value)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"scope": "site"}, "--scope"),
        ({"unit": "folder"}, "--unit"),
        ({"unit": "host", "scope": "host"}, "--scope web"),
        ({"sites": "a.test/b"}, "--unit site"),
        ({"unit": "site", "sites": ["/blog/"]}, "--site"),
        ({"unit": "site", "sites": ["a.test/~*/"]}, "--site"),
        ({"include": ["("]}, "--include"),
        ({"select": "a["}, "--select"),
        ({"select": ""}, "--select"),
        ({"concurrency": 0}, "--concurrency"),
        ({"delay": float("nan")}, "--delay"),
        ({"timeout": 0}, "--timeout"),
        ({"offline": True, "refresh": True}, "--refresh"),
        ({"headers": {"Key": "secret\r\nHost: b"}}, "header Key"),
        ({"headers": {"Bearer secret": ""}}, "invalid name"),
        ({"contact": "a\nb"}, "--contact"),
        ({"allow_private": ["10.0.0.0:x"]}, "--allow-private"),
    ],
)
def test_bad_options(options, named):
    with pytest.raises(UsageError, match=named) as raised:
        WebOracle(**options)
    assert "\n" not in str(raised.value)
    assert "secret" not in str(raised.value)
