"""The private-address guard, credentials and proxies."""

import base64
import zlib

import pytest

from crawlcomm import CrawlcommError, NodeUnavailable
from crawlcomm.web.network.addresses import is_public
from crawlcomm.web.storage.database import Database
from tests.web.network.test_politeness import on_loopback
from tests.web.server import Response, page, redirect
from tests.web.test_scope import Web

TOKEN = "t0ken-0123456789abcdef"


def test_which_addresses_are_public():
    public = ["93.184.216.34", "2606:2800::1", "::ffff:93.184.216.34", "64:ff9b::93.184.216.34"]
    others = "0.0.0.0 127.0.0.2 10.1.2.3 172.16.0.1 192.168.0.1 169.254.1.1 100.64.0.1 192.0.0.99 "
    others += "224.0.0.1 255.255.255.255 :: ::1 fe80::1 fd00::1 fec0::1 ff0e::1 ::127.0.0.1 "
    others += "::ffff:127.0.0.1 64:ff9b::10.0.0.1 2002:7f00:1::"
    assert [address for address in public + others.split() if is_public(address)] == public


@pytest.mark.parametrize("host", ["127.0.0.1", "2130706433", "localhost", "inner.test"])
def test_links_and_redirects_never_reach_another_private_origin(serve, crawler, host):
    inner = serve({"/": page()})
    url = f"http://{host}:{inner.port}/"
    refresh = page(head=f'<meta http-equiv=refresh content="0;{url}">')
    server = serve({"/": page(url), "/a": redirect(url), "/b": refresh})
    web = crawler(server.url(), scope="web", resolver=on_loopback, delay=0)
    for node in (url, server.url("/a"), server.url("/b")):
        with pytest.raises(NodeUnavailable, match="not a public address") as raised:
            web.resolve(node)
        assert raised.value.lasting
    assert inner.requests == []


@pytest.mark.parametrize("path", ["/", "/robots.txt"])
def test_nor_does_a_redirect_of_the_start_or_of_robots_txt(serve, crawler, path):
    inner = serve({"/": page()})
    server = serve({"/": page()} | {path: redirect(inner.url())})
    with pytest.raises(NodeUnavailable, match=f"redirects to {inner.origin}.*--allow-private"):
        crawler().locate(server.url())
    assert inner.requests == []


def test_an_allowed_origin_is_fetched_but_not_handed_to_other_crawls(serve, crawler):
    url = f"http://inner.test:{serve({'/': page()}).port}/"
    start, options = serve({"/": page(url)}).url(), {"scope": "web", "resolver": on_loopback}
    assert crawler(start, allow_private=[url[7:-1]], delay=0, **options).resolve(url) == url
    with pytest.raises(NodeUnavailable, match="not a public address"):
        crawler(start, **options).resolve(url)


def test_requests_go_to_the_address_that_was_looked_up(serve, crawler):
    server, asked = serve({"/": page(), "/a": page()}), []
    web = crawler(resolver=lambda host: asked.append(host) or ["127.0.0.1"], delay=0)
    for path in ("/", "/a"):
        web.resolve(f"http://a.test:{server.port}{path}")
    assert asked == ["a.test"]
    assert {request.headers["Host"] for request in server.requests} == {f"a.test:{server.port}"}


def test_a_name_with_any_private_address_is_refused(crawler):
    mock = Web({f"https://{name}.test/": page() for name in ("start", "open", "mixed")})
    answers = {"open.test": ["93.184.216.34"], "mixed.test": ["93.184.216.34", "127.0.0.1"]}
    web = crawler("start.test", scope="web", transport=mock, resolver=answers.get, delay=0)
    assert web.resolve("https://open.test/") == "https://open.test/"
    with pytest.raises(NodeUnavailable, match="not a public address"):
        web.resolve("https://mixed.test/")
    assert not any("mixed" in url for url in mock.asked)


def test_a_proxy_is_used_and_the_guard_holds_behind_it(serve, crawler, monkeypatch):
    proxy = serve({"http://a.test/": page(), "http://far.test/": page()})
    direct = serve({"/": page()})
    monkeypatch.setenv("HTTP_PROXY", proxy.origin)
    monkeypatch.setenv("NO_PROXY", "near.test")
    near = f"http://near.test:{direct.port}/"
    answers = {"near.test": ["127.0.0.1"], "inner.test": ["127.0.0.1"]}
    web = crawler(
        "http://a.test/", near, scope="web", delay=0, resolver=lambda host: answers.get(host, [])
    )
    assert web.resolve("http://far.test/") == "http://far.test/"
    for url in ("http://inner.test/", "http://printer/", "http://db.internal/"):
        with pytest.raises(NodeUnavailable, match="not a public address"):
            web.resolve(url)
    assert {path.split("/")[2] for path in proxy.paths} == {"a.test", "far.test"}
    assert direct.paths == ["/robots.txt", "/"]


def test_a_proxy_that_refuses_a_tunnel_is_named(serve, crawler, monkeypatch):
    monkeypatch.setenv("HTTPS_PROXY", serve({}).origin)
    web = crawler(delay=0)
    with pytest.raises(NodeUnavailable, match="cannot connect through the proxy"):
        web.locate("https://a.test/")
    assert web.traffic().http_requests == 0


def test_a_bad_proxy_setting_is_named_without_its_password(crawler, monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", "gopher://me:secret@proxy.test")
    with pytest.raises(CrawlcommError, match="HTTP_PROXY") as raised:
        crawler().locate("http://a.test/")
    assert "secret" not in str(raised.value)


def test_headers_and_logins_go_to_the_starts_origin_only(serve, crawler):
    other = serve({"/": page()})
    home = Response(page(), headers={"Set-Cookie": "a=b"})
    server = serve({"/": home, "/out": redirect(other.url())})
    web = crawler(scope="web", allow_private=other.origin, headers={"X-Key": "k"})
    assert web.locate(server.url().replace("//", "//me:p%40ss@")) == server.url()
    assert web.resolve(server.url("/out")) == other.url()

    def sent(to):
        names = ("X-Key", "Authorization", "Cookie")
        return {tuple(request.headers[name] for name in names) for request in to.requests}

    assert sent(server) == {("k", "Basic " + base64.b64encode(b"me:p@ss").decode(), None)}
    assert sent(other) == {(None, None, None)}


def test_a_start_without_a_scheme_does_not_send_secrets_in_the_clear(serve, crawler):
    server = serve({"/": page()})
    with pytest.raises(NodeUnavailable, match="https://"):
        crawler(resolver=on_loopback, delay=0).locate(f"me:secret@a.test:{server.port}")
    assert server.requests == []


def test_logins_do_not_share_cached_pages(serve, crawler):
    server = serve({"/": lambda request: page(f"/{request.headers['X-User']}")})
    for user in ("ann", None, "bob") * 2:
        web = crawler(headers={"X-User": user} if user else None)
        assert web.neighbors(server.url()) == [server.url(f"/{user}")]
    assert server.paths.count("/") == 3


@pytest.mark.parametrize(
    "headers", [{"Authorization": f"Bearer {TOKEN}"}, {"Cookie": f"a=b; session={TOKEN}"}]
)
def test_a_token_that_a_site_repeats_is_removed(serve, crawler, tmp_path, headers):
    body = page(f"/a?t={TOKEN}", title=f"Hello {TOKEN}")
    server = serve({"/": redirect(f"/in?t={TOKEN}"), "/in?t=": body})
    web = crawler(headers=headers)
    start = web.locate(server.url())
    assert (web.title(start), web.neighbors(start)) == ("Hello", [server.url("/a?t=")])
    store = Database(tmp_path / "cache")
    stored = store.get(next(key for key in store.keys() if key[:4] == "page" and "/in" in key))  # noqa: SIM118
    store.close()
    assert zlib.decompress(stored.partition(b"\n")[2]).decode() == body.replace(TOKEN, "")
