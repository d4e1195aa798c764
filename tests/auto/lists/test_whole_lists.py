"""An answer is the whole list, or says what is missing."""

import httpx
import pytest

from crawlcomm import WebOracle, cover, find
from crawlcomm.cli.advice import next_commands
from crawlcomm.search.covering import CoverInterrupted
from tests.auto.lists.sites import BASE, POSTS, a, blog, cards, manual, members, page, ul
from tests.web.pages.sites import ORIGIN, PROSE, Site, paths

TEA = POSTS[::2]
DRINKS = {"Tea": TEA, "Milk": POSTS[1::2]}


def changed(routes, old, new):
    return {to.replace(old, new): text.replace(old, new) for to, text in routes.items()}


def with_pager(pager, later="{}/page/{}/"):
    """A blog whose link to each later page is written by `pager`."""
    routes = blog(DRINKS, later)
    for number in 2, 3:
        target = later.format("/t/tea", number)
        routes = {
            to: text.replace(a(target, str(number)), pager.format(target))
            for to, text in routes.items()
        }
    return routes


def on_disk(folder, routes):
    for to, text in routes.items():
        file = folder / (to[1:] if to.endswith(".html") else f"{to[1:]}/index.html".lstrip("/"))
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
    return WebOracle(archive=folder, cache=folder.parent / "cache")


@pytest.mark.parametrize(
    "routes",
    [
        with_pager('<a rel=nofollow href="{}">2</a>'),
        with_pager('<link rel=next href="{}">'),
        with_pager('<link rel=next href="{}">', "{}-older-{}-x"),
        blog(DRINKS, "{}4658.html?page={}"),
        with_pager('<a href="{}">Ältere Beiträge</a>', "/list/{1}x{0}"),
    ],
    ids=["nofollow", "head", "head, any address", "httrack", "any text and address"],
)
@pytest.mark.parametrize("start", ["/post-2", "/post-58"])
def test_later_pages_are_known_by_what_they_lead_to(search, routes, start):
    found = search(routes, start)
    assert (members(found), found.confidence) == (set(TEA), "clear")


def test_robots_txt_still_holds_for_a_later_page(search):
    routes = with_pager('<a rel=nofollow href="{}">2</a>')
    routes["/robots.txt"] = "User-agent: *\nDisallow: /t/tea/page/"
    found = search(routes, "/post-2")
    assert not any("/page/" in url for url in found.links)


@pytest.mark.parametrize("start", ["/post-0", "/post-2"])
def test_cards_are_known_by_what_they_lead_to(search, start):
    routes = blog(DRINKS, each=99)
    wide = (cards([to]) if n % 3 == 0 else f"<div>{cards([to])}</div>" for n, to in enumerate(TEA))
    routes["/t/tea"] = page("Tea", "".join(wide))
    found = search(routes, start)
    assert (paths(found.ordered), found.confidence) == (TEA, "clear")


def test_a_later_page_of_the_tag_vote_does_not_act(search):
    routes = changed(blog({"Vote": TEA, "Milk": POSTS[1::2]}), "/t/", "/tag/")
    assert members(search(routes, "/post-2")) == set(TEA)


@pytest.mark.parametrize("tag", ["C++", "C#"])
def test_a_language_is_no_letter_of_an_index(search, tag):
    routes = changed(blog(DRINKS), "Tea", tag)
    found = search(routes, "/post-2")
    assert (found.name, members(found)) == (tag, set(TEA))


def test_a_tag_whose_page_is_dead_gives_what_links_reach(search):
    routes = changed(blog({"Tea": POSTS[10:38:2], "Milk": POSTS[40:]}), "/t/", "/tag/")
    found = search({to: text for to, text in routes.items() if "/tag/tea" not in to}, "/post-20")
    assert (found.name, members(found)) == ("Tea", set(POSTS[10:38:2]))
    assert (found.confidence, found.complete) == ("weak", False)
    assert found.assessment.startswith("There may be more")
    assert (found.groups[0].holder, found.groups[0].size) == (ORIGIN + "/tag/tea", None)


def test_dead_later_pages_are_counted_and_never_hidden(search):
    routes = blog({"Tea": POSTS[:10], "Milk": POSTS[10:]})
    pager = "".join(a(f"/t/tea/page/{n}/", str(n)) for n in (2, 3, 115))
    routes["/t/tea"] += f"<p>{pager}</p>"
    found = search(routes, "/post-2")
    assert found.explanation.startswith("10 of about 1,150 pages")
    assert found.assessment.startswith("10 of about 1,150 pages: later pages")
    assert (found.confidence, found.groups[0].size) == ("weak", None)


def test_a_count_that_the_site_prints_shows_a_shortfall(search):
    routes = blog({"Tea": POSTS[:10], "Milk": POSTS[10:]})
    found = search(changed(routes, ">Tea</a>", ">Tea (60)</a>"), "/post-2")
    assert (found.name, found.confidence) == ("Tea", "weak")
    assert found.assessment.startswith("10 of about 60 pages")


def test_members_lead_to_pages_that_the_list_lacks(search):
    routes = blog({"Tea": POSTS[:30], "Milk": POSTS[30:]})
    routes["/t/tea"] = page("Tea", cards(POSTS[:10]))
    found = search(routes, "/post-2")
    assert (members(found), found.confidence) == (set(POSTS[:30]), "weak")
    assert "the list lacks 20 of these" in found.assessment


def test_a_mirror_that_lacks_a_member_says_so_and_other_gaps_are_no_doubt(tmp_path):
    routes = blog(DRINKS, each=99)
    del routes["/post-4"], routes["/post-5"], routes["/about"]
    with on_disk(tmp_path / "site", routes) as web:
        found = find(web, "https://site.test/post-2/")
    assert (found.explanation[:18], found.confidence) == ("29 of the 30 pages", "clear")


def law():
    routes = BASE | {"/": page("Code", ul(f"/chapters/{c}" for c in range(3)))}

    def add(to, above, below=()):
        trail = f"<nav aria-label=breadcrumb>{ul(above)}</nav>"
        contents = f"<nav>{ul(below)}</nav>" if below else PROSE
        routes[to] = page(to, f"<main>{trail}{contents}</main>")

    for c in range(3):
        chapter = f"/chapters/{c}"
        add(chapter, ["/"], [f"{chapter}/parts/{p}" for p in "abc"])
        for p in "abc":
            part = f"{chapter}/parts/{p}"
            add(part, ["/", chapter], [f"/rules/{c}{p}-{r}" for r in "wxyz"])
            for r in "wxyz":
                add(f"/rules/{c}{p}-{r}", ["/", chapter, part])
    return routes


@pytest.mark.parametrize("start", ["/rules/1b-x", "/chapters/1/parts/b", "/chapters/1"])
def test_a_chapter_of_a_law_has_all_its_rules(search, start):
    chapter = {to for to in law() if to.startswith(("/chapters/1", "/rules/1"))}
    assert members(search(law(), start)) == chapter


def test_the_template_is_no_outline_where_there_is_a_breadcrumb(search):
    sections = {f"/{name}": [f"/{name}-{n}x" for n in range(10)] for name in ("tax", "law", "jobs")}
    info = [f"/info-{n}x" for n in range(30)]

    def laid_out(to, trail, content):
        crumbs = " > ".join(map(a, trail))
        blocks = ul(info[:10]), f"<p>{crumbs}</p><h1>{a(to)}</h1>{content}", ul(info[10:])
        return f"<title>{to}</title>" + "".join(f"<div>{block}</div>" for block in blocks)

    routes = {to: laid_out(to, ["/"], PROSE) for to in ("/", *info)}
    for section, pages in sections.items():
        routes[section] = laid_out(section, ["/"], f"<div>{ul(pages)}</div>")
        routes |= {to: laid_out(to, ["/", section], PROSE) for to in pages}
    assert members(search(routes, "/law-3x")) == {"/law", *sections["/law"]}


def test_a_link_up_in_the_head_beats_a_subject_index(search):
    chapters = {f"/node{c}0": [f"/node{c}{n}" for n in range(1, 10)] for c in range(1, 5)}
    every = [to for chapter, pages in chapters.items() for to in (chapter, *pages)]
    bar = f"<div class=navigation>{a('/toc', 'Contents')}{a('/subjects', 'Index')}</div>"

    def node(to, up, content):
        return f"<title>{to}</title><link rel=up href={up}>{bar}<h1>{to}</h1>{content}"

    routes = {"/": node("/", "/", ul(chapters)), "/toc": node("/toc", "/", ul(every))}
    routes["/subjects"] = node("/subjects", "/", f"<dl>{ul(every[::2])}</dl>")
    for chapter, pages in chapters.items():
        routes[chapter] = node(chapter, "/", ul(pages))
        routes |= {to: node(to, chapter, PROSE) for to in pages}
    assert members(search(routes, "/node24")) == {"/node20", *chapters["/node20"]}


def test_a_short_chapter_comes_before_the_whole_book(search):
    chapters = {c: [f"/{c}{n}x" for n in range(5 + ord(c) % 3)] for c in "abcdefghijklmnopq"}
    outline = "".join(f"<li>{a(head)}{ul(rest)}</li>" for head, *rest in chapters.values())
    every = ["/", *(to for pages in chapters.values() for to in pages)]
    routes = BASE | {to: page(to, PROSE, f"<ul>{outline}</ul>") for to in every}
    for chapter in "cde":
        found = search(routes, chapters[chapter][2])
        assert (members(found), found.confidence) == (set(chapters[chapter]), "clear")


@pytest.mark.parametrize("mark", ["lang", "hreflang"])
@pytest.mark.parametrize("declares", [True, False])
def test_a_translation_beside_the_link_up_is_no_member(search, mark, declares):
    routes = {}
    for own, other in ("en", "de"), ("de", "en"):
        for chapter in "ab":
            pages = [f"/{own}-{chapter}{n}x" for n in range(9)]
            head = f"/{own}-{chapter}"
            for to in head, *pages:
                up = "/" if to == head else head
                links = f'{a(up, "Back")}<a {mark}={other} href="/{other}{to[3:]}">Other</a>'
                content = ul(pages) if to == head else PROSE
                start = f"<html lang={own}>" if declares else ""
                routes[to] = f"{start}<title>{to}</title><p>{links}</p>{content}"
    routes["/"] = ul(["/en-a", "/en-b", "/de-a", "/de-b"])
    assert members(search(routes, "/en-a3x")) == {to for to in routes if to.startswith("/en-a")}


def mail():
    routes = {"/": ul(f"/{month}/date.html" for month in ("may", "june"))}
    for month in "may", "june":
        messages = [f"/{month}/{n:03}x.html" for n in range(12)]
        routes[f"/{month}/date.html"] = f"<title>{month}</title>{a('/')}{ul(messages)}"
        for to in messages:
            robots = "<meta name=robots content=index,nofollow>"
            routes[to] = f"<title>{to}</title>{robots}<p>{a(f'/{month}/date.html')}</p>{PROSE}"
    return routes


def test_nofollow_for_a_whole_page_holds_on_a_server_but_not_on_disk(search, tmp_path):
    with on_disk(tmp_path / "site", mail()) as web:
        found = find(web, "https://site.test/may/003x.html")
    assert sum("x.html" in url and "/may/" in url for url in found.members) == 12
    served = search(mail(), "/may/003x.html")
    assert members(served) == {"/may/003x.html"}
    assert next_commands(served, ["find", "x"]) == ["find x --follow-nofollow"]


@pytest.mark.parametrize("start", ["/intro.html", "/intro/", "/post-2"])
def test_a_file_and_a_folder_of_one_name_are_two_members(search, start):
    posts = ["/intro.html", "/intro/", *POSTS[2:]]
    found = search(blog({"Tea": posts[:10], "Milk": posts[10:]}, posts=posts), start)
    assert members(found) == set(posts[:10])


def test_pages_that_cite_each_other_by_number_are_no_pagination(search):
    routes = {}
    for n in range(300):
        cited = [n // 30 * 30 + (n + step) % 30 for step in (1, 2, 5, 7, 11, 13, 17, 19)]
        cited += [(n + 30) % 300] if n % 10 == 0 else []
        routes[f"/{n}"] = " ".join(a(f"/{other}", str(other)) for other in cited)
    assert members(search(routes, "/45")) == {f"/{n}" for n in range(30, 60)}


def test_an_address_in_escaped_quotes_is_no_member(search):
    routes = blog(DRINKS)
    widget = rf"<div><a href=\'{ORIGIN}/jam/3\'>Jam</a></div>"

    def answer(path):
        return routes.get(path, routes["/post-4"].replace("Post 4", path)) + widget

    found = search(answer, "/post-2")
    assert members(found) == set(TEA)
    assert not any("jam" in url for url in (*found.links, *found.boundary))


def test_a_second_start_that_lacks_the_named_tag_is_named(search):
    found = search(blog(), "/post-0", "/post-1", group="Pancakes")
    assert (found.confidence, ORIGIN + "/post-1" in found.assessment) == ("weak", True)


def test_an_inner_file_of_a_folder_is_no_home_page(tmp_path):
    files = [f"ch15-{n:02}.html" for n in range(12)]
    with on_disk(
        tmp_path / "book", {f"/{f}": f"<title>{f}</title>{ul(files)}" for f in files}
    ) as web:
        found = find(web, "ch15-01.html")
    assert (found.name, len(found.members)) == ("Outline", 12)
    assert "home page" not in found.assessment


@pytest.mark.parametrize(
    "caption",
    ["<span>Bees<script>var x = 1;</script></span>", "<span>&gt;&gt; Back to Bees</span>"],
)
def test_a_script_or_a_way_back_is_no_name(search, caption):
    bees = [f"/bee-{n}x" for n in range(9)]
    ants = [f"/ant-{n}x" for n in range(9)]
    outline = f"<ul><li>{caption}{ul(bees)}</li><li><span>Ants</span>{ul(ants)}</li></ul>"
    assert search({to: page(to, PROSE, outline) for to in bees + ants}, bees[2]).name == "Bees"


def test_a_button_is_no_name(search):
    bees = [f"/bee-{n}x" for n in range(9)]
    outline = f"<div><div>{a('/search', 'Close Search')}</div>{ul(bees)}</div>"
    found = search({to: page(to, PROSE, outline) for to in (*bees, "/search")}, bees[2])
    assert "Close" not in "".join(group.name for group in found.groups)


def test_a_deeply_nested_member_is_read(search):
    routes = blog(DRINKS)
    routes["/post-4"] += "<span>" * 1200 + a("/post-6")
    assert members(search(routes, "/post-2")) == set(TEA)


def test_among_equals_the_label_that_the_title_names_is_chosen(search):
    routes = blog()
    routes["/post-0"] = routes["/post-0"].replace("Post 0", "A quick supper")
    found = search(routes, "/post-0")
    assert [group.name for group in found.groups][:3] == ["Quick", "Pancakes", "Breakfast"]
    assert found.groups[-1].name == "Rare"
    assert next_commands(found, ["find", "x"]) == ["find x --group Pancakes"]


def test_related_pages_leave_out_the_template_and_empty_link_texts(search):
    routes = blog(DRINKS)
    cited = [a("/kettles", "here"), a("/teapots", "old teapots"), *map(a, POSTS[1:45:2])]
    routes["/post-2"] += f"<p>See {' and '.join(cited)}.</p>"
    found = search(routes, "/post-2", quick=True)
    assert {"/kettles", "/teapots"} <= set(paths(found.related))
    assert not {"/", "/about"} & set(paths(found.related))
    assert (found.titles.get(ORIGIN + "/kettles"), found.titles[ORIGIN + "/teapots"]) == (
        None,
        "old teapots",
    )


@pytest.mark.parametrize(("routes", "start"), [(manual(), "/"), (blog(DRINKS), "/post-2")])
def test_ctrl_c_at_any_query_of_a_cover_is_reported_as_such(tmp_path, routes, start):
    transport = httpx.MockTransport(Site(routes).answer)
    with WebOracle(transport=transport, delay=0, cache=tmp_path) as web:
        total = cover(web, ORIGIN + start).cost.nodes_queried
        for at in range(2, total, 3):

            def press(size, queries, at=at):
                if queries >= at:
                    raise KeyboardInterrupt

            with pytest.raises(CoverInterrupted) as caught:
                cover(web, ORIGIN + start, progress=press)
            result = caught.value.cover
            assert result.stop_reason == "interrupted"
            assert "budget" not in [each.stop_reason for each in result.communities]
