import pytest

from crawlcomm import NodeUnavailable
from tests.web.server import Response, page, redirect

PASS = "session=0123456789abcdef"


def sets(location, cookie=PASS):
    return Response(status=302, headers={"Location": location, "Set-Cookie": f"{cookie}; Path=/"})


def gated(body, otherwise):
    return lambda request: body if PASS in (request.headers["Cookie"] or "") else otherwise


RELOAD = Response("<meta http-equiv=refresh content=0>", headers={"Set-Cookie": PASS})
GATES = {
    "to itself": (sets("/a"), {}),
    "by a reload": (RELOAD, {}),
    "by another page": (redirect("/set?back=/a", 302), {"/set?back=/a": sets("/a")}),
    "by a check": (sets("/a?set=1"), {"/a?set=1": gated(redirect("/a", 302), redirect("/sorry"))}),
}


@pytest.mark.parametrize("as_start", [True, False])
@pytest.mark.parametrize("name", GATES)
def test_a_gate_is_passed_once(serve, crawler, tmp_path, name, as_start):
    gate, helpers = GATES[name]
    pages = {"/": page(), "/a": gated(page("/b", title=PASS), gate), "/b": gated(page(), gate)}
    server = serve(pages | helpers)
    for _ in range(2):
        web = crawler(server.url("/a" if as_start else "/"), headers={"Cookie": "mine=1"})
        assert web.neighbors(server.url("/a")) == [server.url("/b")]
        assert web.resolve(server.url("/b")) == server.url("/b")
        assert web.title(server.url("/a")) == "session="
    assert server.paths.count("/b") == 1
    assert server.requests[-1].headers["Cookie"] == f"mine=1; {PASS}"
    stored = b"".join(file.read_bytes() for file in tmp_path.rglob("cache.db*"))
    assert PASS.encode() not in stored


def test_a_cookie_stays_with_its_origin(serve, crawler):
    other = serve({"/?a": page(), "/": page()})
    server = serve({"/": gated(page(), sets("/")), "/out": sets(other.url("/?a"))})
    web = crawler(server.url(), scope="web", allow_private=other.origin)
    web.resolve(server.url("/out"))
    web.resolve(other.url())
    assert [request.headers["Cookie"] for request in other.requests] == [None] * 3


def test_a_cookie_that_opens_no_gate_is_not_sent(serve, crawler):
    server = serve({"/": page(), "/de": sets("/a", "lang=de"), "/a": page(), "/b": page()})
    web = crawler(server.url())
    for path in ("/de", "/b"):
        web.resolve(server.url(path))
    assert {request.headers["Cookie"] for request in server.requests} == {None}


def test_a_gate_that_never_opens_is_a_loop(serve, crawler):
    server = serve({"/": page(), "/a": lambda request: sets("/a", f"n={len(server.requests)}")})
    with pytest.raises(NodeUnavailable, match="redirect loop"):
        crawler(server.url()).resolve(server.url("/a"))
    assert server.paths.count("/a") <= 8
