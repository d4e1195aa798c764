"""One page, one node."""

import pytest

from crawlcomm import NodeUnavailable, find
from tests.web.server import Response, page, redirect


def canonical(url):
    return f'<link rel="Canonical" href="{url}">'


@pytest.fixture
def resolved(serve, crawler):
    """The own names of some paths, asked for in this order."""

    def names(routes, *paths):
        server = serve({"/start": page()} | routes)
        web = crawler(server.url("/start"))
        own = [web.resolve(server.url(path)) for path in paths]
        assert [web.resolve(url) for url in own] == own
        assert len(server.paths) == len(set(server.paths))
        return [url.removeprefix(server.origin) for url in own]

    return names


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_redirect(resolved, status):
    assert resolved({"/a": redirect("/a/", status), "/a/": page()}, "/a", "/a/") == ["/a/"] * 2


def test_location_with_raw_bytes(resolved):
    routes = {"/a": redirect("/caf\xc3\xa9"), "/caf%C3%A9": page()}
    assert resolved(routes, "/a") == ["/caf%C3%A9"]


def test_redirect_that_only_adds_a_session(resolved):
    routes = {"/a": redirect("/a;jsessionid=7"), "/a;jsessionid=7": page()}
    assert resolved(routes, "/a") == ["/a"]


@pytest.mark.parametrize("content", ["0;url=b", "3; URL = 'b'", "0.5, b"])
def test_meta_refresh(resolved, content):
    routes = {"/a": page(head=f'<meta http-equiv="Refresh" content="{content}">'), "/b": page()}
    assert resolved(routes, "/a") == ["/b"]


def test_same_bytes_take_the_name_asked_first_though_it_answers_last(serve, crawler):
    body = page("x", "?page=2")
    server = serve({"/s": page(), "/": Response(body, wait=0.1), "/index.html": body})
    web, names = crawler(server.url("/s")), [server.url("/"), server.url("/index.html")]
    web.prefetch(names)
    assert [web.resolve(name) for name in names] == [names[0]] * 2


def test_same_bytes_with_other_links_are_another_page(resolved):
    relative, rooted = page("next"), page("/next")
    routes = {"/1/a": relative, "/2/a": relative, "/1/b": rooted, "/2/b": rooted}
    assert resolved(routes, *routes) == ["/1/a", "/2/a", "/1/b", "/1/b"]


def test_canonical(resolved):
    routes = {
        "/print": page("/x", head=canonical("/item")),
        "/red": Response(page(), headers={"Link": '</print>; rel="canonical"'}),
        "/item": page("/y", head=canonical("/item")),
    }
    assert resolved(routes, "/red", "/item", "/print") == ["/item"] * 3


def test_canonicals_in_a_ring(resolved):
    routes = {"/a": page(head=canonical("/b")), "/b": page(head=canonical("/a"))}
    assert resolved(routes, "/a", "/b") == ["/b", "/b"]


@pytest.mark.parametrize("home", ["/", "/docs/", "/docs/index.html"])
def test_a_home_page_named_by_every_page_does_not_swallow_them(resolved, home):
    head = canonical(home)
    routes = {path: page(f"/only{path}", head=head) for path in ("/docs/a", "/docs/b")}
    routes |= {path: page(path, title="Home", head=head) for path in (home, f"{home}?from=a")}
    assert resolved(routes, *routes) == ["/docs/a", "/docs/b", home, home]


def test_dead_and_foreign_canonicals_are_ignored(resolved, serve):
    other = serve({"/": page()})
    routes = {"/a": page(head=canonical("/gone")), "/b": page(head=canonical(other.url()))}
    assert resolved(routes, "/a", "/b") == ["/a", "/b"]
    assert other.paths == []


def test_an_excluded_canonical_is_not_requested(serve, crawler):
    server = serve({"/a": page(head=canonical("/secret")), "/secret": page()})
    assert crawler(exclude="secret").locate(server.url("/a")) == server.url("/a")
    assert "/secret" not in server.paths


@pytest.mark.parametrize(
    ("route", "reason"),
    [
        (redirect("data:,x", 302), "redirects to no web address"),
        (redirect("mailto:x", 302), "redirects to no web address"),
        (redirect("http://[bad", 302), "redirects to no web address"),
        (Response(status=302), "redirects to no web address"),
        (redirect("/a"), "redirect loop"),
        (redirect("/back"), "redirect loop"),
        (redirect("/0"), "over 10 redirects"),
        (redirect("/" + "x" * 5000), "redirects to an address over 4,096 characters"),
        (Response(status=410), "HTTP 410"),
        (Response(b"%PDF", headers={"Content-Type": "application/pdf"}), "not HTML"),
        (Response(b"\x89PNG", headers={"Content-Type": None}), "not HTML"),
    ],
    ids=range(11),
)
def test_dead_links(serve, crawler, route, reason):
    chain = {f"/{step}": redirect(f"/{step + 1}") for step in range(20)}
    server = serve({"/": page("/a"), "/a": route, "/back": redirect("/a")} | chain)
    with pytest.raises(NodeUnavailable) as raised:
        crawler(server.url()).neighbors(server.url("/a"))
    error = raised.value
    assert (error.node, error.reason, error.lasting) == (server.url("/a"), reason, True)


def test_a_community_has_each_page_once_and_no_dead_link(serve, crawler):
    links = ["/", "/index.html", "/a", "/a/", "/b?utm_source=x#y", "/gone"]
    home = page(*links)
    routes = {"/": home, "/index.html": home, "/a": redirect("/a/"), "/a/": page(*links)}
    server = serve(routes | {"/b": page(*links, "/late"), "/late": redirect("/")})
    community = find(crawler(), server.url(), method="outwardness", stop="none")
    assert sorted(community.members) == [server.url(path) for path in ("/", "/a/", "/b")]
