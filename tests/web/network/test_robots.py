import time

import pytest

from crawlcomm import NodeUnavailable
from crawlcomm.web.network.robots import Rules
from tests.web.server import Response, in_turn, page, redirect, text

NOTHING = "User-agent: *\nDisallow: /"


@pytest.mark.parametrize(
    ("rules", "path", "allowed"),
    [
        (NOTHING + "\nAllow: /a", "/a/b", True),
        ("User-agent: *\rDisallow: /*.php$\r", "/a.php", False),
        ("User-agent: *\nDisallow: /%7Ea", "/~a", False),
        (NOTHING + "\nUser-agent: CrawlComm\nDisallow: /b", "/a", True),
        ("User-agent: crawlcomm/2.0\nDisallow: /", "/a", False),
        ("User-agent: crawl\nDisallow: /", "/a", True),
        ("User-agent: crawlcomm\nUser-agent: other\nDisallow: /a", "/a", False),
        ("User-agent: *#all\nDisallow: /", "/a", False),
    ],
)
def test_rules(rules, path, allowed):
    assert Rules(rules.encode()).allows(f"http://a.test{path}") is allowed


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_forbidden_start_is_not_fetched(serve, crawler, codec):
    server = serve({"/robots.txt": text(NOTHING.encode(codec)), "/": page()})
    with pytest.raises(NodeUnavailable, match=r"forbidden by robots\.txt"):
        crawler().locate(server.url())
    assert server.paths == ["/robots.txt"]


@pytest.mark.parametrize(
    "route", [text(NOTHING, 404), text(NOTHING, 403), redirect("/robots.txt"), Response(page())]
)
def test_no_usable_robots_txt_allows_everything(serve, crawler, route):
    server = serve({"/robots.txt": route, "/": page()})
    assert crawler().locate(server.url()) == server.url()


@pytest.mark.parametrize("status", [429, 503])
def test_a_failing_robots_txt_forbids_everything_for_now(serve, crawler, status):
    server = serve({"/robots.txt": text("", status), "/": page()})
    web = crawler()
    with pytest.raises(NodeUnavailable, match=f"robots.txt answers HTTP {status}") as raised:
        web.locate(server.url())
    assert not raised.value.lasting
    assert set(server.paths) == {"/robots.txt"}
    server.routes["/robots.txt"] = text("")
    assert web.locate(server.url()) == server.url()


def test_robots_txt_is_followed_through_redirects_and_read_to_its_limit(serve, crawler):
    rules = "User-agent: *\n" + "# filler\n" * 56_000 + "Disallow: /a\n" + "# filler\n" * 9000
    server = serve({"/robots.txt": redirect("/r"), "/r": text(rules + "Disallow: /"), "/": page()})
    with pytest.raises(NodeUnavailable, match="/a: forbidden"):
        crawler(server.url()).resolve(server.url("/a"))


def test_every_hop_is_checked(serve, crawler):
    rules = text("User-agent: *\nDisallow: /secret")
    server = serve({"/robots.txt": rules, "/": page("/a"), "/a": redirect("/secret", 302)})
    with pytest.raises(NodeUnavailable, match="forbidden"):
        crawler(server.url()).resolve(server.url("/a"))
    assert server.paths == ["/robots.txt", "/", "/a"]


def test_rules_over_a_day_old_are_renewed_only_before_a_request(serve, crawler, monkeypatch):
    rules = in_turn(text("User-agent: *\nDisallow: /old"), text("User-agent: *\nDisallow: /new"))
    server = serve({"/robots.txt": rules, "/": page()})
    crawler().locate(server.url())
    later = time.time() + 2 * 86400
    monkeypatch.setattr(time, "time", lambda: later)
    web = crawler(server.url())
    with pytest.raises(NodeUnavailable, match="forbidden"):
        web.resolve(server.url("/old"))
    assert server.paths == ["/robots.txt", "/"]
    with pytest.raises(NodeUnavailable, match="forbidden"):
        web.resolve(server.url("/new"))
    assert server.paths == ["/robots.txt", "/", "/robots.txt"]
    assert web.notes() == ["1 page came from the cache, 2 days old; --refresh checks for changes."]


def test_crawl_delay_outranks_the_users_and_is_announced(serve, crawler, warned):
    server = serve({"/robots.txt": text("User-agent: *\nCrawl-delay: 1"), "/": page()})
    began = time.monotonic()
    crawler(delay=0).locate(server.url())
    assert server.requests[1].time - began >= 1
    assert ["1 s between requests (Crawl-delay" in warning for warning in warned] == [True]


def test_an_endless_crawl_delay_is_neither_waited_for_nor_ignored(serve, crawler):
    server = serve({"/robots.txt": text("User-agent: *\nCrawl-delay: 86400"), "/": page()})
    with pytest.raises(NodeUnavailable, match="Crawl-delay of 86400 s"):
        crawler().locate(server.url())
    assert server.paths == ["/robots.txt"]


@pytest.mark.parametrize("between", ["Crawl-delay: 1", "Noindex: /x", "Clean-param: a", "Host: a"])
def test_only_a_rule_ends_a_run_of_user_agents(between):
    rules = Rules(f"User-agent: *\n{between}\n\nUser-agent: foo\nDisallow: /a".encode())
    assert not rules.allows("http://a.test/a")


def test_a_delay_is_for_the_agents_above_it():
    rules = b"User-agent: foo\nCrawl-delay: 900\nUser-agent: *\nDisallow: /a\nCrawl-delay: 2"
    assert Rules(rules).delay == 2
    assert Rules(rules.rpartition(b"\n")[0]).delay == 0


@pytest.mark.parametrize(
    ("rule", "target"),
    [("/*sid=", "/?sid=0123456789abcdef0123"), ("/*;jsessionid", "/;jsessionid=0123")],
)
def test_a_redirect_is_checked_as_the_server_spells_it(serve, crawler, rule, target):
    rules = text(f"User-agent: *\nDisallow: {rule}")
    server = serve({"/robots.txt": rules, "/": redirect(target, 302), target: page()})
    with pytest.raises(NodeUnavailable, match="forbidden"):
        crawler().locate(server.url())
    assert target not in server.paths


def test_what_is_known_to_be_forbidden_is_the_same_cold_and_warm(serve, crawler):
    rules = text("User-agent: *\nDisallow: /a")
    home, other = (serve({"/robots.txt": rules, "/": page()}) for _ in range(2))
    start = serve({"/": redirect(home.url())})
    for offline in (False, False, True):
        web = crawler(scope="web", allow_private=[home.origin, other.origin], offline=offline)
        web.locate(start.url())
        asked = (home.url("/a"), home.url("/b"), other.url("/a"))
        assert [web.wait(web.source.forbids(url)) for url in asked] == [True, False, False]
        web.resolve(other.url())
