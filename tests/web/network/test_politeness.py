import email.utils
import random
import time
from collections import Counter

import pytest

from crawlcomm import NodeUnavailable, __version__, find
from crawlcomm.web.network.lifetimes import retry_after
from tests.web.server import Response, in_turn, page, sections


def on_loopback(host):
    return ["127.0.0.1"]


def read_all(web, start):
    links = web.neighbors(web.locate(start))
    web.prefetch(links)
    return [web.resolve(link) for link in links]


def test_a_named_host_gets_four_requests_a_second(serve, crawler):
    server, began = serve(sections(1, 4)), time.monotonic()
    read_all(crawler(resolver=on_loopback), f"http://a.test:{server.port}/s0/p0")
    assert len(server.requests) == 5
    assert all(request.time - began >= n / 4 for n, request in enumerate(server.requests))


@pytest.mark.parametrize(
    ("host", "concurrency", "most"), [("a.test", None, 4), ("localhost", None, 5), ("a.test", 6, 6)]
)
def test_requests_at_once(serve, crawler, host, concurrency, most):
    routes = {path: Response(body, wait=0.3) for path, body in sections(1, 10).items()}
    server = serve(routes | {"/": page(*routes)})
    web = crawler(resolver=on_loopback, delay=0, concurrency=concurrency)
    read_all(web, f"http://{host}:{server.port}/")
    assert server.most_at_once == most
    assert set(Counter(server.paths).values()) == {1}


def test_user_agent(serve, crawler):
    server = serve({"/": page()})
    crawler(contact="me@example.org").locate(server.url())
    agents = {request.headers["User-Agent"] for request in server.requests}
    assert agents == {f"crawlcomm/{__version__} (+me@example.org)"}


def test_retry_after_rests_the_whole_host_and_is_not_cached(serve, crawler, warned):
    busy = Response(status=429, headers={"Retry-After": 2})
    server = serve({"/": page("/a", "/b"), "/a": in_turn(busy, page()), "/b": page()})
    for _ in range(2):
        assert read_all(crawler(concurrency=1), server.url()) == [*map(server.url, ["/a", "/b"])]
    refused, *later = server.requests[2:]
    assert sorted(request.path for request in later) == ["/a", "/b"]
    assert all(request.time - refused.time >= 2 for request in later)
    assert warned == [f"127.0.0.1:{server.port} asks for a rest of 2 s; waiting"]


def test_a_long_rest_ends_requests_to_the_host(serve, crawler):
    server = serve({"/": page(), "/a": Response(status=503, headers={"Retry-After": 3600})})
    web = crawler(server.url())
    for path in ("/a", "/b"):
        with pytest.raises(NodeUnavailable, match="long rest"):
            web.resolve(server.url(path))
    assert server.paths == ["/robots.txt", "/", "/a"]


def test_retry_after_values():
    assert retry_after(email.utils.formatdate(time.time() + 60, usegmt=True)) == pytest.approx(
        60, 0.2
    )
    assert [retry_after(value) for value in ("7", "", "-1", "soon", "nan")] == [7, *[None] * 4]


@pytest.mark.parametrize(
    ("failure", "reason", "attempts"),
    [
        (Response(status=500), "HTTP 500", 6),
        (Response(reset=True), "connection broken", 6),
        (Response([b"<a href="], headers={"Content-Length": 99}), "connection broken", 6),
        (Response(wait=60), "timed out", 3),
    ],
)
def test_retries_are_bounded_and_the_failure_is_not_kept(serve, crawler, failure, reason, attempts):
    server = serve({"/": page(), "/a": failure})
    web = crawler(server.url(), timeout=0.4)
    with pytest.raises(NodeUnavailable, match=reason) as raised:
        web.resolve(server.url("/a"))
    assert not raised.value.lasting
    assert server.paths.count("/a") == attempts
    assert web.traffic().http_requests == len(server.requests)
    server.routes["/a"] = page()
    assert crawler(server.url()).resolve(server.url("/a")) == server.url("/a")


def test_a_host_that_has_died_is_tried_once_a_page(serve, crawler):
    server = serve(lambda request: page() if len(server.requests) <= 2 else Response(reset=True))
    web = crawler(server.url())
    for number in range(6):
        with pytest.raises(NodeUnavailable):
            web.resolve(server.url(f"/{number}"))
    assert [server.paths.count(f"/{number}") for number in range(6)] == [6, 6, 6, 1, 1, 1]


def test_a_server_that_fails_a_fifth_of_requests_gives_the_clean_answer(serve, crawler, tmp_path):
    routes, asked, failed = sections(3, 20), Counter(), Counter()
    failures = [Response(reset=True), Response(status=503), Response(wait=60)]

    def flaky(request):
        asked[request.path] += 1
        dice = random.Random(f"{request.path} {asked[request.path]}")
        if dice.random() >= 0.2:
            return routes.get(request.path)
        failed[kind := dice.randrange(3)] += 1
        return failures[kind]

    server = serve(routes)
    clean = find(crawler(cache=tmp_path / "clean"), server.url("/s0/p3"))
    server.routes = flaky
    rough = find(crawler(timeout=0.7), server.url("/s0/p3"))
    assert (rough.members, rough.trace, rough.skipped) == (clean.members, clean.trace, {})
    assert len(failed) == 3
    assert rough.cost.http_requests == asked.total()
