"""Tool pages are not nodes: one test for each sign, and for what only looks like it."""

import pytest

from crawlcomm import NodeUnavailable, find
from crawlcomm.web.pages import tools
from tests.web.pages.sites import ORIGIN, PROSE, html, links, moved, paths

NOINDEX = "<meta name=robots content='noindex, follow'>"
FORM = "<form><label>Name <input name=n></label><textarea name=t></textarea></form>"
TEASERS = "".join(
    f"<article><h2><a href=/p{n}>Post {n}</a></h2><time>May</time></article>" for n in range(3)
)


def verdict(web, path):
    try:
        web.neighbors(ORIGIN + path)
    except NodeUnavailable as error:
        return error.reason if error.lasting else "unknown"
    return None


@pytest.mark.parametrize(
    ("path", "body", "reason"),
    [
        ("/x", html("X", PROSE, head=NOINDEX), tools.NOINDEX),
        ("/x", html("Write to us", FORM), tools.FORMS),
        ("/login", html("Welcome", "<form><input type=password></form>"), tools.LOGINS),
        ("/basket/", html("Basket", "It is empty."), tools.NAMED),
        ("/print/7", html("Start", PROSE), tools.NAMED),
        ("/wiki/Special:Random", moved("/other"), tools.RANDOM),
        ("/x", html("Archive", TEASERS, head=NOINDEX), None),
        ("/x", html("Post", PROSE + FORM), None),
        ("/x", html("Note", "Short." + FORM.replace("<form", "<form id=commentform")), None),
        ("/x", html("Mug", "<form><input type=number><select></select></form>"), None),
        ("/x", html("Note", "Short.", menu="<form><input><input type=password></form>"), None),
        ("/git/checkout", html("checkout", PROSE), None),
        ("/hello/print", html("Formatted print", PROSE), None),
        ("/library/random", html("random", PROSE), None),
    ],
    ids=range(14),
)
def test_what_a_page_turns_out_to_be(visit, path, body, reason):
    routes = {"/start": html("Start", PROSE + links(path)), path: body, "/other": html("Other")}
    assert verdict(visit(routes)[0], path) == reason
    assert verdict(visit(routes, keep_tool_pages=True)[0], path) is None


@pytest.mark.parametrize("parts", [{"head": NOINDEX}, {"content": FORM}])
def test_what_the_start_has_is_no_sign(visit, parts):
    web, _ = visit({"/start": html("Start", **parts), "/a": html("A", **parts)})
    assert verdict(web, "/a") is None


def test_a_form_that_the_start_has_below_its_text_is_no_sign(visit):
    web, _ = visit({"/start": html("Start", PROSE + FORM), "/a": html("A", "Short." + FORM)})
    assert verdict(web, "/a") is None


def test_addresses_that_need_no_request(visit):
    named = ["/?id=a&do=edit", "/a?printable=yes", "/login?next=/start", "/start?sort=price"]
    content = links("/?id=a", "/?p=7", "/?view=about", *named) + "<a href=/r>Random article</a>"
    web, _ = visit({"/start": html("Start", content)})
    assert paths(web.neighbors(ORIGIN + "/start")) == ["/?id=a", "/?p=7", "/?view=about"]
    assert web.notes()[0].startswith("Set aside 5 tool pages, which --keep-tool-pages keeps: 3 ")


@pytest.mark.parametrize(
    ("name", "tool", "head"),
    [
        ("/w?id={}", "/w?id={}&zeige=quelle", ""),
        ("/wiki/{}", "/run?on={}&what=talk", ""),
        ("/wiki/{}", "/wiki/Inbound/{}", NOINDEX),
        ("/item/{}-1/", "/item/{}-1/reviews/", ""),
    ],
)
def test_what_hangs_on_every_page_is_learnt(visit, name, tool, head):
    names = [name.format(letter * 3) for letter in "abcdefgh"]
    hung = [tool.format(letter * 3) for letter in "abcdefgh"]
    routes = {n: html(n, PROSE + links(*names, t)) for n, t in zip(names, hung, strict=True)}
    web, site = visit(routes | {t: html(t, PROSE, head=head) for t in hung}, names[0])
    for page in names:
        web.neighbors(ORIGIN + page)
    reasons = [verdict(web, path) for path in hung]
    assert all(reasons)
    assert len(set(hung) & set(site.paths)) <= 3
    assert web.ruled_out(ORIGIN + hung[-1]) in (tools.HUNG, tools.PATTERN)


def test_a_menu_of_tools_does_not_condemn_pages_named_alike(visit):
    menu = [f"/?page={name}" for name in ("join", "write", "lost", "mail")]
    routes = dict.fromkeys(menu, html("Form", FORM)) | {"/?page=bread": html("Bread", PROSE)}
    web, _ = visit(routes | {"/start": html("Start", links(*menu, "/?page=bread"))})
    assert [verdict(web, path) for path in routes] == [tools.FORMS] * 4 + [None]


def test_later_pages_are_not_hung_parameters(visit):
    names = [f"/thread/{letter}" for letter in "abcde"]
    web, _ = visit({name: html(name, PROSE + links(f"{name}?s=20")) for name in names}, names[0])
    assert [paths(web.neighbors(ORIGIN + n)) for n in names] == [[f"{n}?s=20"] for n in names]


def test_parameters_that_only_sound_like_an_arrangement(visit):
    pages = ["/?resort=alps", "/?resort=coast", "/?show=1", "/?show=2", "/?order=7", "/?order=8"]
    web, _ = visit({"/start": html("Start", links(*pages))})
    assert paths(web.neighbors(ORIGIN + "/start")) == pages


def test_a_link_to_a_sorted_list_leads_to_the_list(visit):
    content = links("/a?sort=new", "/a", "/b?order=asc", "/b?order=desc", "/a?page=2&view=grid")
    web, _ = visit({"/start": html("Start", content)})
    start = ORIGIN + "/start"
    assert paths(web.neighbors(start)) == ["/a", "/b?order=asc", "/a?page=2&view=grid"]
    assert list(web.placements(start)) == web.neighbors(start)


@pytest.mark.parametrize("keys", [("sort", "view", "size"), ("reihe", "art", "zahl")])
def test_a_list_in_every_combination(visit, keys):
    items = [f"/item{n}" for n in range(7)]
    ways = [
        (a, b, c) for a in ("up", "down", "new") for b in ("grid", "list") for c in (10, 20, 50)
    ]
    variants = ["/start?" + "&".join(map("{}={}".format, keys, way)) for way in ways]

    def route(path):
        if path in items:
            return html(path, PROSE + links("/start", *items))
        controls = "".join(f"<a href='{variant}'>view</a> " for variant in variants)
        return html("List", controls + links(*(items[::-1] if "down" in path else items)))

    web, site = visit(route)
    own = {web.resolve(n) for n in web.neighbors(ORIGIN + "/start") if not web.ruled_out(n)}
    assert sorted(paths(own - {ORIGIN + "/start"})) == items
    assert len(set(site.paths) & set(variants)) <= 3


def test_a_forbidden_link_costs_no_query(visit):
    routes = {"/robots.txt": "User-agent: *\nDisallow: /w/", "/a": html("A")}
    web, _ = visit(routes | {"/start": html("Start", links("/a", "/w/a", "/w/b"))})
    community = find(web, ORIGIN + "/start", method="outwardness", stop="none")
    assert (community.cost.nodes_queried, community.skipped) == (2, {})
    assert "Skipped 2 links: 2 forbidden by robots.txt." in community.notes
