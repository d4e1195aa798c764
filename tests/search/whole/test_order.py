"""The order of a whole site, and its parts."""

import pytest

from tests.search.whole.sites import items, link, page, urlset
from tests.web.pages.sites import paths

BOOK = {"/yeast": ["/wild", "/dry"], "/flour": ["/wheat", "/rye", "/oats"], "/ovens": ["/gas"]}
IN_ORDER = [path for head, pages in BOOK.items() for path in (head, *pages)]
PARTS = [(head[1:].title(), [head, *pages]) for head, pages in BOOK.items()]


def parts(found):
    return [(name, paths(pages)) for name, pages in found.lists[0].parts]


def sidebar(current, is_folded=False, prefix=""):
    branches = []
    for head, pages in BOOK.items():
        is_open = not is_folded or current in (head, *pages)
        below = items(*(prefix + path for path in pages)) if is_open else ""
        branches.append(f'<li><a href="{prefix}{head}">{head[1:].title()}</a>{below}</li>')
    return f"<ul>{''.join(branches)}</ul>"


@pytest.mark.parametrize("is_folded", [False, True])
def test_a_sidebar_sets_the_order_whatever_the_home_page_links_to(whole, is_folded):
    routes = {path: page(path, "/gas", menu=sidebar(path, is_folded)) for path in IN_ORDER}
    found = whole(routes | {"/": page("Home", "/oats", "/dry")})
    assert paths(found.members) == paths(found.ordered) == ["/", *IN_ORDER]
    assert parts(found) == PARTS


def test_a_start_in_the_middle_keeps_its_place(whole):
    routes = {path: page(path, menu=sidebar(path)) for path in IN_ORDER}
    assert paths(whole(routes, "/rye").members) == IN_ORDER


def test_two_versions_stay_apart_in_spite_of_the_switch_between_them(whole):
    routes = {"/": page("Home", "/v2/yeast", "/v1/yeast")}
    for version in "/v1", "/v2":
        for path in IN_ORDER:
            switch = f"<ol><li>{link('/v2' + path)}<li>{link('/v1' + path)}</ol><hr>"
            menu = f"{switch}<div>{sidebar(path, True, version)}</div>"
            routes[version + path] = page(version + path, menu=menu)
    found = whole(routes)
    assert paths(found.members[1:]) == [v + path for v in ("/v2", "/v1") for path in IN_ORDER]
    assert [name for name, _ in parts(found)][:5] == ["v2", "Yeast", "Flour", "Ovens", "v1"]


def test_pages_go_below_the_parent_that_they_name(whole):
    routes = {"/": page("Home", *BOOK, "/oats")}
    for head, pages in BOOK.items():
        routes[head] = page(head[1:].title(), *pages, menu=link("/", "rel=up"))
        routes |= {path: page(path, "/dry", menu=link(head, "rel=up")) for path in pages}
    found = whole(routes)
    assert (paths(found.members), parts(found)) == (["/", *IN_ORDER], PARTS)


def test_headings_over_a_list_are_parts(whole):
    reference = f"<h2>Grains</h2>{items('/rye', '/oats')}<h2>Fuels</h2>{items('/gas', '/coal')}"
    routes = {path: page(path) for path in ("/rye", "/oats", "/gas", "/coal")}
    found = whole(routes | {"/": page("Home", more=reference)})
    assert parts(found) == [("Grains", ["/rye", "/oats"]), ("Fuels", ["/gas", "/coal"])]


def test_a_see_also_list_takes_no_page_from_its_folder(whole):
    routes = {
        "/": page("Home", "/guide/a", "/guide/b"),
        "/guide/a": page("A", "/api/x", "/api/y"),
        "/guide/b": page("B"),
        "/api/x": page("X"),
        "/api/y": page("Y"),
    }
    found = whole(routes)
    assert paths(found.members) == list(routes)
    assert parts(found) == [("api", ["/api/x", "/api/y"])]


def test_a_module_holds_the_pages_that_extend_its_name(whole):
    routes = {
        "/": page("Home", "/io.html", "/os.html"),
        "/io.html": page("Module io", "/os.path.html", "/io.open.html"),
        "/io.open.html": page("open"),
        "/os.html": page("Module os", "/os.path.html"),
        "/os.path.html": page("path"),
    }
    assert paths(whole(routes).members) == list(routes)


def test_next_links_are_followed_in_order(whole):
    chain = ["/", "/m", "/z", "/a", "/k"]
    routes = {
        path: page(path, more=f"<p>See also {link('/k')}</p>", menu=link(following, "rel=next"))
        for path, following in zip(chain, [*chain[1:], "/"], strict=True)
    }
    found = whole(routes)
    assert (paths(found.members), parts(found)) == (chain, [])


def test_pages_that_only_a_sitemap_names_end_their_folder(whole):
    routes = {
        "/": page("Home", "/a/", "/b/"),
        "/a/": page("A", "/a/linked"),
        "/a/linked": page("Linked"),
        "/a/z": page("Z"),
        "/a/y": page("Y"),
        "/b/": page("B"),
    }
    assert paths(whole(routes | {"/sitemap.xml": urlset("/a/z", "/a/y")}).members) == list(routes)


def test_parents_in_a_circle_lose_no_page(whole):
    routes = {
        "/": page("Home", "/a"),
        "/a": page("A", menu=link("/b", "rel=up")),
        "/b": page("B", menu=link("/a", "rel=up")),
    }
    assert sorted(paths(whole(routes).members)) == ["/", "/a", "/b"]
