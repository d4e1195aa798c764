"""Pages that are one though their bytes differ, pages that are not, and pages that are none."""

import httpx
import pytest

from crawlcomm import NodeUnavailable
from crawlcomm.web.pages.links import parse
from tests.web.pages.sites import ORIGIN, PROSE, html, links, paths


@pytest.mark.parametrize(
    ("first", "second", "is_one"),
    [
        ("<!-- 1 --><script>n = 1</script>", "<!-- 2 --><script>n = 2</script>", True),
        ("Made at 10:15:02 in 0.013 s", "Made at 10:15:07 in 0.2 s", True),
        ("<a href=/login?next=/a>In</a>", "<a href=/login?next=/b>In</a>", True),
        ("Request ab12cd34ef56ab78", "Request 99aa88bb77cc66dd", True),
        ("Part 1", "Part 2", False),
        ("<img src=1.jpg>", "<img src=2.jpg>", False),
        ("<a href=/x>On</a>", "<a href=/y>On</a>", False),
    ],
)
def test_near_copies(visit, first, second, is_one):
    routes = {"/a": html("Rye", PROSE + first), "/b": html("Rye", PROSE + second)}
    web, _ = visit(routes, "/a")
    assert web.resolve(ORIGIN + "/b") == ORIGIN + ("/a" if is_one else "/b")


def test_pages_named_by_a_query_under_one_title(visit):
    routes = {"/": html("Site", PROSE), "/?p=about": html("Site", PROSE + "We bake.")}
    assert visit(routes, "/")[0].resolve(ORIGIN + "/?p=about") == ORIGIN + "/?p=about"


@pytest.mark.parametrize("later", ["/blog/page/2/", "/blog/?page=2", "/blog/?von=10", "/blog/2"])
def test_a_later_page_that_names_the_first_keeps_its_links(visit, later):
    head = "<link rel=canonical href=/blog/>"
    routes = {"/blog/": html("Blog", links("/a", "/b", later), head)}
    web, _ = visit(routes | {later: html("Blog", links("/c", "/d"), head)}, "/blog/")
    assert paths(web.neighbors(ORIGIN + later)) == ["/c", "/d"]


@pytest.mark.parametrize(
    "body",
    [
        html("Page not found | Bakery", links("/start")),
        html("404", "Try the search."),
        html("Seite nicht gefunden"),
        "<title>Bakery</title><p>Sorry, that page does not exist.",
        "<title>Bakery</title><h1>Oops!</h1><p>We couldn't find the page you wanted.",
    ],
    ids=range(5),
)
def test_a_page_that_says_not_found_is_a_dead_link(visit, body):
    web, site = visit({"/start": html("Start", links("/a", "/b")), "/a": body, "/b": body})
    for path in "/a", "/b":
        with pytest.raises(NodeUnavailable, match="not found") as raised:
            web.neighbors(ORIGIN + path)
        assert raised.value.lasting
    assert site.paths == ["/start", "/a", "/b"]


@pytest.mark.parametrize(
    ("path", "body"), [("/status/404", html("404 Not Found")), ("/a", html("Not found", PROSE * 3))]
)
def test_a_page_about_that_error_is_a_page(visit, path, body):
    assert visit({"/start": html("Start"), path: body})[0].resolve(ORIGIN + path) == ORIGIN + path


@pytest.mark.parametrize(
    "answer",
    [
        "<script>window.location.replace('/b')</script>",
        '<body>One moment.<script>location.href = "\\/b";</script>',
        httpx.Response(200, headers={"Content-Type": "text/html", "Refresh": "0; url=/b"}),
    ],
    ids=range(3),
)
def test_other_redirects(visit, answer):
    web, _ = visit({"/start": html("Start"), "/a": answer, "/b": html("B")})
    assert web.resolve(ORIGIN + "/a") == ORIGIN + "/b"


def test_a_script_that_may_not_run_is_no_redirect():
    assert not parse(b"<script>if (old) location.href = '/b';</script>", ORIGIN + "/").redirect


def test_redirect_wrappers(visit):
    share = "http://social.test/share?url=http://site.test/"
    wrapped = links(
        "http://search.test/url?sa=t&q=http%3A%2F%2Fb.test%2Fp", "/out?to=http://c.test/"
    )
    routes = {"/": html("Home", wrapped + links(share))}
    web, _ = visit(routes, "/", scope="web")
    assert web.neighbors(ORIGIN + "/") == ["http://b.test/p", "http://c.test/", share]
    sites, _ = visit(routes, "/", scope="web", unit="host")
    assert sites.neighbors(ORIGIN + "/")[:2] == ["http://b.test/", "http://c.test/"]


def test_the_page_links_behind_a_link_between_sites(visit):
    routes = {"/": html("Home", links("/post", "http://b.test/1"))}
    routes["/post"] = html("Post", links("http://b.test/2", "http://c.test/"))
    web, _ = visit(routes, "/", scope="web", unit="host", exclude="c.test")
    behind = [(ORIGIN + "/", "http://b.test/1"), (ORIGIN + "/post", "http://b.test/2")]
    assert web.page_links(ORIGIN + "/") == {"http://b.test/": behind}


def test_routes_are_pages_only_when_rendering():
    body = links("#/a", "#/a?id=usage", "#!/b#top", "#/item?id=7", "#top", "#/").encode()
    here = ORIGIN + "/#/start"
    assert paths(parse(body, here, routes=True).links) == ["/#/a", "/#!/b", "/#/item?id=7", "/"]
    assert parse(body, ORIGIN + "/").links == ()
