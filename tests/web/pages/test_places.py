"""One small page for each sign of where a link sits, and what the default method makes of them."""

import pytest

from crawlcomm import Recorder, cover, find, open_graph
from crawlcomm.web.pages.links import parse
from tests.web.pages.sites import ORIGIN, PROSE, html, paths

TOPICS = {"bread": 14, "bikes": 11, "birds": 17, "books": 12}


def placed(markup, at="/here"):
    found = parse(markup.encode(), ORIGIN + at).placements
    return {link.removeprefix(ORIGIN): placement for link, placement in found.items()}


def items(*targets):
    return "".join(f'<li><a href="{target}">{target}</a></li>' for target in targets)


@pytest.mark.parametrize(
    ("markup", "place"),
    [
        ("<p>As told in <a href=/x>that page</a>.", "text"),
        ("<ul><li><a href=/x>X</a></ul>", "list"),
        ("<nav><a href=/x>X</a></nav>", "menu"),
        ("<div id=sidebar><p>See <a href=/x>X</a></div>", "menu"),
        ("<div class=has-sidebar><p>See <a href=/x>X</a></div>", "text"),
        ("<footer><a href=/x>X</a></footer>", "menu"),
        ("<article><footer>In <a rel='category tag' href=/x>X</a></footer></article>", "category"),
        ("<p>Posted by <a href=/x>X</a>", "byline"),
        ("<article class='category-news tag-a'><p>See <a href=/x>X</a></article>", "text"),
        ("<p>Tagged <a rel=tag href=/x>X</a>", "tag"),
        ("<p>By <a rel=author href=/x>X</a>", "byline"),
        ("<a rel=up href=/x>Up</a>", "parent"),
        ("<link rel=next href=/n><a accesskey=U href=/x>Up</a>", "parent"),
        ("<nav><a accesskey=u href=/x>Upload</a></nav>", "menu"),
        ("<nav aria-label=Breadcrumb><a href=/>Home</a> <a href=/x>X</a> Here</nav>", "parent"),
        ("<ol class=breadcrumbs><li><a href=/x>X</a><li><a href=/y>Y</a></ol>", "breadcrumb"),
        ("<a rel=prev href=/x>X</a>", "sequence"),
        (f"<nav><ul>{items('/here', '/x', '/y')}</ul></nav>", "menu"),
    ],
)
def test_a_sign(markup, place):
    assert placed(markup)["/x"].place == place


@pytest.mark.parametrize(
    ("here", "there", "text", "continues"),
    [
        ("/news/", "/news/page/2/", "Older", True),
        ("/news?page=2", "/news?page=3", "Next", True),
        ("/news.html", "/news2.html", "»", True),
        ("/chapter1.html", "/chapter2.html", "»", False),
        ("/?p=7", "/?p=8", "2", False),
    ],
)
def test_the_later_pages_of_a_list(here, there, text, continues):
    found = placed(f'<meta charset=utf-8><a href="{there}">{text}</a>', here)[there]
    assert (found.place == "continuation") == continues


OWN, OTHERS = (
    items("/here", *(f"/near{n}" for n in range(9))),
    items(*map("/far{}".format, range(40))),
)


@pytest.mark.parametrize(
    "outline",
    [
        f"<ul><li><a href=/part>P</a><ul>{OWN}</ul></li><li>Q<ul>{OTHERS}</ul></li></ul>",
        f"<ol>{items('/part')}<li><ol>{OWN}</ol></li>{items('/q')}<li><ol>{OTHERS}</ol></li></ol>",
        f"<div><p>P</p><ul>{items('/part')}{OWN}</ul><p>Q</p><ul>{OTHERS}</ul></div>",
    ],
    ids=["nested", "after its heading", "under captions"],
)
def test_the_own_branch_of_an_outline_outweighs_the_rest(outline):
    found = placed(f"<nav>{outline}</nav>")
    assert min(found["/near3"].strength, found["/part"].strength) > 10 * found["/far3"].strength


def test_a_link_keeps_its_text_and_its_most_telling_place():
    found = placed("<nav><a href=/x>Menu</a></nav><p>In <a rel=category href=/x> Rye\n bread</a>")
    assert found["/x"][:2] == ("category", "Rye bread")


def pages(topic):
    return [f"/{topic}-{n}" for n in range(TOPICS[topic])]


def manual():
    branches = (f"<li>{topic}<ul>{items(*pages(topic))}</ul></li>" for topic in TOPICS)
    menu = f"<ul>{''.join(branches)}</ul>"
    return {p: html(p, f"{PROSE}<p>{p}</p>", menu=menu) for topic in TOPICS for p in pages(topic)}


def blog():
    """The posts take turns, so that "previous" always leads into another topic."""
    posts = sorted((p for topic in TOPICS for p in pages(topic)), key=lambda p: p.split("-")[::-1])
    routes = {}
    for topic in TOPICS:
        for post in pages(topic):
            before = posts[posts.index(post) - 1]
            filed = f'<p>{post} in <a rel="category tag" href="/c/{topic}">{topic}</a></p>'
            routes[post] = html(post, f'{PROSE}{filed}<a rel=prev href="{before}">Earlier</a>')
        teasers = (
            f"<article><h2><a href={p}>{p}</a></h2><p>Soon.</p></article>" for p in pages(topic)
        )
        routes[f"/c/{topic}"] = html(f"Category: {topic}", "".join(teasers))
    return routes


def paged_blog(each=4):
    """Each category shows a few posts a page, and its pages differ only in a number."""
    routes = blog()
    for topic in TOPICS:
        posts = pages(topic)
        names = [f"/c/{topic}", *(f"/c/{topic}{n}" for n in range(2, (len(posts) - 1) // each + 2))]
        for number, name in enumerate(names):
            shown = posts[each * number : each * number + each]
            teasers = "".join(
                f"<article><h2><a href={p}>{p}</a></h2><time>2024-01-01</time></article>"
                for p in shown
            )
            near = [names[0], *names[number + 1 : number + 2]]
            arrows = "".join(f'<a href="{to}">&raquo;</a>' for to in near if to != name)
            routes[name] = html(f"Category: {topic}", teasers + arrows)
    return routes


@pytest.mark.parametrize("start", ["/birds-0", "/birds-16"])
def test_a_category_is_read_to_its_last_page(visit, start):
    web, _ = visit(paged_blog(), start)
    assert sorted(paths(find(web, ORIGIN + start).members)) == sorted(pages("birds"))


def test_a_category_longer_than_the_horizon_is_read_whole(visit, monkeypatch):
    for topic in TOPICS:
        monkeypatch.setitem(TOPICS, topic, 280)
    web, _ = visit(paged_blog(each=10), "/birds-0")
    assert sorted(paths(find(web, ORIGIN + "/birds-0").members)) == sorted(pages("birds"))


def test_cover_from_a_home_page_maps_every_topic(visit):
    web, _ = visit(blog() | {"/": html("Home", menu=items(*(f"/c/{t}" for t in TOPICS)))}, "/")
    home, *topics = cover(web, ORIGIN + "/").communities
    assert (paths(home.members), home.stop_reason) == (["/"], "no-community")
    found = sorted(sorted(paths(each.members)) for each in topics)
    assert found == sorted(sorted(pages(topic)) for topic in TOPICS)


@pytest.mark.parametrize(("site", "listings"), [(manual, []), (blog, ["/c/bread"])])
def test_a_section_is_found_with_no_options_and_replays(visit, tmp_path, site, listings):
    web, _ = visit(site(), "/bread-3")
    with Recorder(web, tmp_path / "r.jsonl") as recorder:
        found = find(recorder, ORIGIN + "/bread-3")
    assert sorted(paths(found.members)) == sorted(pages("bread"))
    assert (paths(found.listings), found.confidence) == (listings, "clear")
    assert not set(found.listings) & set(found.boundary)
    assert found.cost.nodes_queried < (len(site()) if listings else 45)
    assert found.fits[found.members[1]].ties[0].place == ("category" if listings else "outline")
    replayed = find(open_graph(tmp_path / "r.jsonl"), ORIGIN + "/bread-3")
    assert (replayed.members, replayed.listings) == (found.members, found.listings)
    assert replayed.fits == found.fits


def test_the_papers_methods_see_plain_links(visit):
    web, _ = visit(manual(), "/bread-3")
    found = find(web, ORIGIN + "/bread-3", method="outwardness", max_size=2)
    assert found.trace[0].m_out == sum(TOPICS.values()) - 1
    assert found.confidence is None


@pytest.mark.parametrize("site", [manual, blog])
def test_cover_maps_the_other_topics(visit, site):
    web, _ = visit(site(), "/bread-3")
    found = [sorted(paths(each.members)) for each in cover(web, ORIGIN + "/bread-3").communities]
    assert sorted(found) == sorted(sorted(pages(topic)) for topic in TOPICS)


@pytest.mark.parametrize(
    ("numbers", "folder", "place"),
    [
        ((2, 3, 9), "/news", "continuation"),
        ((1, 2, 3), "/news", "list"),
        ((3, 9), "/news", "list"),
        ((2, 3, 9), "/sport", "list"),
    ],
)
def test_links_that_count_on_from_two_are_pagination_in_any_language(numbers, folder, place):
    pager = "".join(f"<li><a href={folder}/strana-{n}>{n}</a>" for n in numbers)
    found = placed(f"<ul>{items('/a', '/b', '/c')}</ul><ul>{pager}</ul>", "/news/")
    assert found[f"{folder}/strana-3"].place == place


def test_a_later_page_may_end_in_a_slash_that_its_links_lack():
    markup = f"<ul>{items('/a', '/b', '/c')}</ul><a href=/news/strana-3>3</a>"
    assert placed(markup, "/news/strana-2/")["/news/strana-3"].place == "continuation"
