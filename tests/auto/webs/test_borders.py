"""Where a site ends, what it is called, and which of its pages are read."""

import pytest

from crawlcomm import NodeUnavailable, find
from tests.auto.webs.webs import Web, html, site

HOST = "https://host.test/"
ANN, BOB, CAT = (f"{HOST}{name}/" for name in ("ann", "bob", "cat"))
POST = "2024/05/a-post.html"
FAR = "https://far.test/"


def sites_linked(web, start):
    return sorted({web.resolve(name) for name in web.neighbors(web.locate(start))})


def test_a_post_belongs_to_the_site_of_its_home_link(crawl):
    web = crawl(site(HOST, "Host") | site(ANN, "Ann"))
    assert [web.locate(HOST + POST), web.locate(ANN + POST)] == [HOST, ANN]


@pytest.mark.parametrize("root", [{}, site(HOST, "Host")], ids=["no root", "a root"])
@pytest.mark.parametrize("parent", ["", "people/"])
def test_folders_of_one_host_are_sites(crawl, root, parent):
    roots = [f"{HOST}{parent}{name}/" for name in ("ann", "bob", "cat", "dan")]
    pages = dict(root)
    for each in roots:
        pages |= site(each, each.split("/")[-2], *(other + POST for other in roots))
    community = find(crawl(pages), roots[0])
    assert sorted(community.members) == roots
    assert community.confidence == "clear"


def test_the_banner_of_a_host_is_no_home_link(crawl):
    lab = html("Lab", menu=[HOST, ANN, f"{ANN}papers.html", f"{ANN}people.html", f"{ANN}jobs.html"])
    web = crawl(site(HOST, "University") | {ANN: lab, f"{ANN}papers.html": lab})
    assert web.locate(f"{ANN}papers.html") == ANN


def test_a_section_with_the_menu_of_the_whole_is_no_site(crawl):
    menu = [f"{HOST}docs/", HOST, f"{HOST}about.html", f"{HOST}contact.html"]
    pages = {url: html(url, menu=menu) for url in (HOST, menu[0], f"{menu[0]}intro.html")}
    assert crawl(pages).locate(f"{menu[0]}intro.html") == HOST


def test_a_link_to_itself_does_not_make_a_page_a_site(crawl):
    menu = [f"{HOST}tax/", f"{HOST}travel/", f"{HOST}housing/"]
    assert crawl({url: html(url, menu=menu) for url in (HOST, *menu)}).locate(menu[0]) == HOST


def test_with_no_home_link_a_site_is_where_its_links_stay(crawl):
    pages = {f"{ANN}{name}": html(name, f"{ANN}a.html", f"{ANN}b.html") for name in ("", "c.html")}
    web = crawl(pages | {HOST: html("Host"), f"{BOB}alone.html": html("Alone")})
    assert [web.locate(f"{ANN}c.html"), web.locate(f"{BOB}alone.html")] == [ANN, HOST]


def test_the_editions_of_a_manual_are_one_site(crawl):
    stable, dev = f"{ANN}stable/", f"{ANN}v0.3/"
    web = crawl(site(stable, "Ann", dev, FAR) | site(dev, "Ann") | site(FAR, "Far", dev + POST))
    assert sites_linked(web, stable) == [FAR]
    assert sites_linked(web, FAR) == [stable]


@pytest.mark.parametrize("start", [HOST, ANN])
def test_a_site_at_the_root_links_to_the_sites_in_its_folders(crawl, start):
    pages = site(HOST, "Host", ANN, BOB, CAT)
    for each in ANN, BOB, CAT:
        pages |= site(each, each, footer=[HOST])
    assert sorted(find(crawl(pages), start).members) == [HOST, ANN, BOB, CAT]


def test_the_cited_page_is_the_way_in(crawl):
    journal = f"{HOST}journal/"
    pages = site(FAR, "Far", journal + POST) | site(journal, "Journal", FAR)
    assert find(crawl(pages), FAR).members == [FAR, journal]


def test_a_dead_link_still_leads_to_its_site(crawl):
    pages = site(FAR, "Far", f"{ANN}gone.html", "https://b.test/1999/gone.html")
    web = crawl(pages | site(ANN, "Ann") | site("https://b.test/", "B"))
    assert sites_linked(web, FAR) == ["https://b.test/", ANN]


def test_a_border_set_by_hand(crawl):
    pages = site(FAR, "Far", f"{ANN}a/", f"{ANN}b/", f"{HOST}blog/{POST}")
    pages |= site(f"{ANN}a/", "A") | site(f"{ANN}b/", "B") | site(HOST, "Host")
    pages[f"{HOST}blog/{POST}"] = pages[HOST + POST]
    assert sites_linked(crawl(pages), FAR) == [HOST, f"{ANN}a/", f"{ANN}b/"]
    web = crawl(pages, sites=["host.test/ann", f"{HOST}blog/"])
    assert sites_linked(web, FAR) == [ANN, f"{HOST}blog/"]


def test_a_host_as_the_unit(crawl):
    web = crawl(site(FAR, "Far", ANN, BOB) | site(ANN, "Ann") | site(BOB, "Bob"), unit="host")
    assert web.neighbors(web.locate(FAR + POST)) == [HOST]
    assert web.resolve(HOST) == HOST  # Though the root is a 404.


def test_an_excluded_page_is_no_way_in(crawl):
    transport = Web(site(FAR, "Far", ANN + POST, BOB) | site(ANN, "Ann") | site(BOB, "Bob"))
    assert sites_linked(crawl(transport, exclude=["/2024/", "bob"]), FAR + POST) == [ANN]
    assert not [url for url in transport.asked if "bob" in url or url == ANN + POST]


@pytest.mark.parametrize("status", [404, 503])
def test_a_site_stays_if_a_sampled_page_fails(crawl, status):
    web = crawl(site(ANN, "Ann", FAR) | {f"{ANN}about.html": status})
    assert web.neighbors(web.locate(ANN)) == [FAR]
    assert any("could not be read" in note for note in web.notes()) == (status == 503)


def test_a_site_that_cannot_be_entered_is_unknown(crawl):
    web = crawl(site(FAR, "Far", ANN) | {ANN: 503})
    with pytest.raises(NodeUnavailable, match="503") as raised:
        web.resolve(web.neighbors(web.locate(FAR))[0])
    assert not raised.value.lasting


def test_the_sample_takes_pages_of_links_and_every_section(crawl):
    posts = [f"{HOST}posts/a-post-with-a-long-name-{number}" for number in range(40)]
    named = {f"{HOST}links": "a", f"{HOST}about": "b", f"{HOST}talks/1": "c"}
    pages = {post: html(post, f"https://p{post[-1]}.test/") for post in posts}
    pages |= {url: html(url, f"https://{name}.test/") for url, name in named.items()}
    transport = Web(pages | {HOST: html("Host", *posts, *named), FAR: html("Far", HOST)})
    web = crawl(transport)
    web.locate(FAR)
    assert {f"https://{name}.test/" for name in "abc"} < set(web.neighbors(HOST))
    assert sum(url.startswith(HOST) for url in transport.asked) == 1 + 8  # With robots.txt.


def test_the_sample_ends_when_pages_bring_nothing_new(crawl):
    posts = [f"{HOST}posts/{number}" for number in range(40)]
    pages = {post: html(post, FAR) for post in posts}
    transport = Web(pages | {HOST: html("Host", *posts, FAR), FAR: html("Far", HOST)})
    web = crawl(transport)
    web.locate(FAR)
    web.neighbors(HOST)
    assert sum(url in posts for url in transport.asked) == 4


@pytest.mark.parametrize(
    ("home", "inner", "name"),
    [
        ("Tools for bread • rye", "About • rye", "rye"),
        ("Rye: Main Page", "Rye: About", "Rye"),
        ("Welcome — Rye 1.2 documentation", "About — Rye 1.2 documentation", "Rye"),
        ("ann - Rust", "ann - About - Rust", "ann"),
        ("Home | Ann's blog", "About", "Ann's blog"),
        ("Home", "About", None),
    ],
)
def test_a_site_has_its_own_name(crawl, home, inner, name):
    about = f"{ANN}about.html"
    web = crawl({ANN: html(home, menu=[ANN, about]), about: html(inner, menu=[ANN, about])})
    assert web.title(web.locate(about)) == name


def test_a_folder_that_several_members_cite_is_checked_for_a_site_of_its_own(crawl):
    blogs = [f"https://{name}.test/" for name in "abc"]
    pages = site(HOST, "Host") | site(ANN, "Ann", *blogs)
    for blog in blogs:
        pages |= site(blog, blog, *blogs, HOST, ANN)
    assert sorted(find(crawl(pages), blogs[0]).members) == [*blogs, ANN]
