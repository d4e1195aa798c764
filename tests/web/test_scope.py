"""Which links count. Sites on other hosts are played by a mock transport."""

import httpx
import pytest

from crawlcomm import NodeUnavailable, find
from tests.web.server import page, redirect, text

LINKS = [
    "https://shop.example.co.uk/a",
    "http://www.shop.example.co.uk/K%C3%B6ln",
    "https://blog.example.co.uk/",
    "https://other.co.uk/",
]
START = "https://shop.example.co.uk/"


class Web(httpx.MockTransport):
    """Serves HTML by URL. A number is a status, and a value that starts with http a redirect."""

    def __init__(self, pages):
        super().__init__(self.answer)
        self.pages, self.asked = pages, []

    def answer(self, request):
        self.asked.append(str(request.url))
        found = self.pages.get(str(request.url), 404)
        if isinstance(found, int):
            return httpx.Response(found)
        if found.startswith("http"):
            return httpx.Response(301, headers={"Location": found})
        return httpx.Response(200, html=found)


@pytest.fixture
def mocked(crawler):
    return lambda web, **options: crawler(transport=web, delay=0, **options)


@pytest.mark.parametrize(
    ("options", "kept", "note"),
    [
        ({}, LINKS[:2], "Skipped 2 links: 2 outside --scope."),
        ({"scope": "domain"}, LINKS[:3], "Skipped 1 link: 1 outside --scope."),
        ({"scope": "web", "exclude": ["Köln", "/a$"]}, LINKS[2:], "2 matching --exclude."),
        ({"scope": "web", "include": "//blog"}, LINKS[2:3], "3 not matching --include."),
    ],
)
def test_scope_and_patterns(mocked, options, kept, note):
    web = mocked(Web({START: page(*LINKS)}), **options)
    assert web.neighbors(START) == kept
    assert web.notes()[0].endswith(note)


def test_blogs_on_one_platform_are_different_domains(mocked):
    pages = {"https://a.github.io/": page("https://b.github.io/", "https://x.a.github.io/")}
    assert mocked(Web(pages), scope="domain").neighbors("a.github.io") == ["https://x.a.github.io/"]


def test_the_host_is_the_one_that_the_start_leads_to(mocked):
    pages = {"https://short.test/x": START, START: page("/a", "https://short.test/y")}
    web = mocked(Web(pages))
    assert web.neighbors(web.locate("short.test/x")) == [LINKS[0]]


def test_www_and_the_scheme_do_not_make_a_second_node(mocked):
    twin = "http://www.shop.example.co.uk/"
    web = mocked(Web({START: page(twin), twin: page()}))
    assert [web.resolve(START), web.resolve(twin)] == [START, START]


def test_each_start_brings_its_host(serve, crawler):
    second = serve({"/": page()})
    first = serve({"/": page(second.url("/a"))})
    assert crawler(first.url(), second.url()).neighbors(first.url()) == [second.url("/a")]


def test_a_redirect_out_of_scope_is_not_requested(serve, crawler):
    other = serve({"/": page()})
    server = serve({"/": page(), "/a": redirect(other.url(), 302), "/b": redirect("/skip")})
    web = crawler(server.url(), allow_private=[other.origin], exclude=["skip"])
    for url in (server.url("/a"), server.url("/b"), other.url()):
        with pytest.raises(NodeUnavailable, match="scope"):
            web.resolve(url)
    assert other.paths == []
    assert "/skip" not in server.paths


@pytest.mark.parametrize(
    ("body", "options", "cause"),
    [
        (page("https://other.test/"), {}, "other hosts"),
        (page("/a"), {"select": ".none"}, "--select"),
        (page("/a"), {"include": ["docs"]}, "--include"),
        (page("/a"), {"exclude": ["/a"]}, "--exclude"),
        ("<a href=/a rel=nofollow>", {}, "--follow-nofollow"),
        (page("/secret"), {}, "1 forbidden by robots.txt"),
        ("<div id=app></div><script src=app.js></script>", {}, "JavaScript"),
        (page(), {}, "it has none"),
    ],
)
def test_a_start_without_usable_links_gets_its_cause(serve, crawler, body, options, cause):
    server = serve({"/": body, "/robots.txt": text("User-agent: *\nDisallow: /secret")})
    note = find(crawler(**options), server.url()).notes[0]
    assert note.startswith(f"{server.url()} has no usable links")
    assert cause in note


def test_hosts_as_nodes(mocked):
    posts = [f"/2024/a-post-with-a-long-name-{number}" for number in range(9)]
    web = Web(
        {
            "https://a.test/": page("/about", *posts, "/blogroll", title="Blog A"),
            "https://a.test/blogroll": page("https://b.test/post", "https://old.test/"),
            f"https://a.test{posts[0]}": page("https://www.b.test/", "https://www.a.test/"),
            "https://b.test/": page("https://a.test/x", "https://c.test/y"),
            "https://old.test/": "https://c.test/",
            "https://c.test/": page("https://a.test/", "https://b.test/"),
        }
    )
    oracle = mocked(web, unit="host", scope="web")
    community = find(oracle, "https://a.test/", method="outwardness", stop="none")
    assert sorted(community.members) == ["https://a.test/", "https://b.test/", "https://c.test/"]
    assert oracle.title("https://a.test/") == "Blog A"
    assert sum("//a.test/" in url for url in web.asked) == 13  # With robots.txt.


def test_a_host_is_named_by_its_root_and_stays_if_a_page_fails(mocked):
    pages = {
        "https://a.test/post": page("https://b.test/x"),
        "https://a.test/": page("https://c.test/"),
        "https://b.test/": page("/more", "https://c.test/"),
        "https://b.test/more": 503,
    }
    web = mocked(Web(pages), unit="host", scope="web")
    assert web.locate("https://a.test/post") == "https://a.test/"
    assert web.neighbors("https://a.test/") == ["https://c.test/", "https://b.test/"]
    assert web.neighbors("https://b.test/") == ["https://c.test/"]
    assert "1 page could not be read, such as https://b.test/more" in web.notes()[0]
