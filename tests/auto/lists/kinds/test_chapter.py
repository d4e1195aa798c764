import pytest

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.kinds.chapter import Chapter
from crawlcomm.auto.lists.mentions import mentions
from tests.auto.lists.kinds.building import (
    MILK,
    TEA,
    asked,
    enter,
    key,
    paths,
    proposed,
    series,
    tagged,
    whole,
)
from tests.auto.lists.parsed import found, read
from tests.auto.lists.sites import a, book, members, page, pages_of, ul
from tests.web.pages.sites import PROSE

UP = "<p><a rel=up href={}>Top</a></p>"
PLAIN = "<p><a href={}>Top</a></p>"
CITED = "<p>See <a href={}>this</a></p>"
IN_MENU = "<nav><a href={}>Top</a></nav>"


def node(up, below=(), link=PLAIN, more=""):
    return page("Page", (link.format(up) if up else "") + PROSE + ul(below) + more)


def section(pages=TEA, head="/teas", up=None, link=PLAIN):
    return {to: node(head, link=link) for to in pages} | {head: node(up, pages, link)}


def chapter(routes, start=TEA[0], holder="/teas", quick=False):
    return proposed(Chapter, routes, start, holder, quick)[-1]


def test_a_tags_page_is_no_chapter():
    assert not proposed(Chapter, tagged(), TEA[0], "/tag/tea")


def test_a_page_that_the_start_does_not_link_to_is_neither_its_chapter_nor_above_it():
    site, start, holder = read(section() | {TEA[0]: node(None)}, TEA[0], "/teas")
    (mention,) = mentions(site, start, holder)
    assert not [*Chapter.mentioned(mention), *Chapter.above(mention)]


def test_a_page_that_lists_the_start_alone_is_its_chapter_only_if_marked_so():
    assert not proposed(Chapter, section(TEA[:1]), TEA[0], "/teas")
    assert proposed(Chapter, section(TEA[:1], link=UP), TEA[0], "/teas")


def captioned(link, count=12):
    text = f"<h2>Teas</h2>{ul(TEA)}<h2>Milks</h2>{ul(series('/milk', count))}"
    routes = section(link=link) | {"/teas": page("Drinks", text)}
    return [group.caption for group in proposed(Chapter, routes, TEA[0], "/teas")]


def test_captions_divide_an_index_that_its_pages_lead_back_to():
    assert captioned(PLAIN) == ["Teas", ""]


def test_captions_divide_a_marked_chapter_only_if_it_is_very_long():
    assert captioned(UP) == [""]
    assert captioned(UP, limits.MOST_PAGES) == ["Teas", ""]


def test_the_home_page_is_no_chapter():
    routes = {to: UP.format("/") + PROSE + UP.format("/") for to in TEA} | {"/": PROSE + ul(TEA)}
    assert chapter(routes, holder="/").evidence == Evidence.NONE


def test_a_page_in_the_menu_of_all_pages_is_no_chapter():
    group = chapter(section(link=IN_MENU) | {to: node("/teas", link=IN_MENU) for to in MILK})
    enter(group, *MILK)
    assert group.evidence == Evidence.NONE


@pytest.mark.parametrize(
    ("link", "evidence"),
    [(PLAIN, Evidence.LISTING), (CITED, Evidence.MENTION), (UP, Evidence.SECTION)],
)
def test_a_plain_link_up_is_better_evidence_once_other_pages_link_elsewhere(link, evidence):
    group = chapter(section(link=link) | section(MILK, "/milks", link=link))
    assert (group.evidence == Evidence.MENTION) == (link != UP)
    enter(group, MILK[0])
    assert group.evidence == evidence


def test_a_page_that_links_up_as_its_pages_do_is_good_evidence():
    assert chapter(section(up="/drinks")).evidence == Evidence.LISTING


ALL_OVER = "".join(f"<{tag}><a href={{0}}>Top</a></{tag}>" for tag in ("p", "h4", "h5", "h6"))


@pytest.mark.parametrize("link", [CITED, ALL_OVER], ids=["in a sentence", "all over"])
def test_a_page_that_is_only_cited_is_no_parent(link):
    assert chapter(section(up="/drinks", link=link)).evidence == Evidence.MENTION


def test_pages_below_the_address_of_the_page_that_lists_them_are_a_section():
    pages = series("/teas/green", 5)
    assert chapter(section(pages), pages[0]).evidence == Evidence.SECTION


@pytest.mark.parametrize(
    ("trail", "evidence"),
    [
        (["/drinks", "/teas"], Evidence.SECTION),
        (["/food", "/teas"], Evidence.LISTING),
        (["/drinks", "/faq", "/teas"], Evidence.LISTING),
    ],
)
def test_an_unmarked_breadcrumb_goes_on_from_that_of_the_parent(trail, evidence):
    routes = section(up="/drinks") | {TEA[0]: node(None, more=f"<p>{''.join(map(a, trail))}</p>")}
    assert chapter(routes).evidence == evidence


FILES = series("/tea/green", 9)


@pytest.mark.parametrize(
    ("listed", "others", "evidence"),
    [
        (FILES, [], Evidence.SECTION),
        ([*FILES, *MILK], [], Evidence.LISTING),
        (FILES, series("/tea/black", 9), Evidence.LISTING),
    ],
    ids=["the folder", "more than the folder", "part of the folder"],
)
def test_a_page_that_lists_just_its_folder_is_a_section(listed, others, evidence):
    routes = section(listed, "/tea/all", up="/drinks")
    routes[FILES[0]] = node("/tea/all", more=f"<nav>{ul(others)}</nav>")
    assert chapter(routes, FILES[0], "/tea/all").evidence == evidence


def test_a_page_that_lists_the_sites_only_folder_is_no_section():
    routes = {to: PLAIN.format("/tea/all") for to in FILES}
    routes["/tea/all"] = PLAIN.format("/tea/top") + ul(FILES)
    assert chapter(routes, FILES[0], "/tea/all").evidence == Evidence.LISTING


def test_a_chapter_fails_its_check_if_its_entries_do_not_link_up_unless_it_is_marked():
    for link in PLAIN, UP:
        routes = section(link=link) | {to: node(None) for to in TEA[1:]}
        assert chapter(routes).check() == (link == UP)
    assert chapter(section()).check()


def test_an_entry_that_does_not_link_up_is_a_member_only_below_the_chapters_address():
    others = ["/teas/notes", "/faq"]
    routes = section([*TEA, *others]) | {to: node(None) for to in others}
    assert whole(chapter(routes)) == ["/teas", *TEA, "/teas/notes"]


def two_levels(link=PLAIN):
    """The second tea has the milks below it."""
    return section(link=link) | section(MILK, TEA[1], up="/teas", link=link)


def test_the_pages_below_a_member_follow_it():
    group = chapter(two_levels())
    assert whole(group) == ["/teas", *TEA[:2], *MILK, *TEA[2:]]
    assert paths(map(group.parent_of, enter(group, TEA[1], MILK[0]))) == ["/teas", TEA[1]]


def test_a_page_whose_parent_is_outside_the_chapter_does_not_agree():
    group = chapter(section() | section(MILK, "/milks"))
    _, milk = enter(group, "/milks", MILK[0])
    assert not group.agrees(milk)


def test_a_page_that_links_up_to_a_member_that_does_not_list_it_does_not_agree():
    group = chapter(section() | {MILK[0]: node(TEA[0])})
    assert not group.agrees(*enter(group, MILK[0]))


def test_a_page_that_links_up_to_the_holder_agrees_though_that_does_not_list_it():
    group = chapter(section() | {MILK[0]: node("/teas")})
    assert group.agrees(*enter(group, MILK[0]))


def test_a_listing_within_a_chapter_may_be_a_parent():
    routes = section([*TEA, "/teas/archive"]) | {to: node("/teas/archive") for to in MILK}
    routes["/teas/archive"] = page("Archive", PLAIN.format("/teas") + ul(MILK))
    assert whole(chapter(routes)) == ["/teas", *TEA, *MILK]


@pytest.mark.parametrize("links_up", [True, False])
def test_a_page_whose_address_goes_on_from_a_members_is_below_it_if_it_links_to_it(links_up):
    below = f"{TEA[1]}.brew"
    routes = section()
    routes[TEA[1]] = node("/teas", more=f"<blockquote>See {a(below)}</blockquote>")
    routes[below] = node(None, more=f"<h4>{a(TEA[1])}</h4>" if links_up else "")
    assert (below in whole(chapter(routes))) == links_up


def test_a_members_own_navigation_may_list_the_pages_below_it():
    routes = two_levels() | {TEA[1]: node("/teas", more=f"<nav>{ul(MILK)}</nav>")}
    assert set(whole(chapter(routes))) == {"/teas", *TEA, *MILK}


def test_neither_the_sites_menu_nor_sentences_nor_links_up_are_tried_as_pages_below():
    menu = f"<nav>{ul(MILK[:4])}</nav>"
    routes = {to: text + menu for to, text in section(up="/drinks").items()}
    routes[TEA[1]] += f"<blockquote>See {a(MILK[5])}</blockquote>"
    group = chapter(routes)
    group.read_on()
    assert {"/drinks", *MILK}.isdisjoint(asked(group))


def test_one_entry_is_read_of_a_members_list_of_other_pages():
    group = chapter(section(MILK, "/milks") | section() | {TEA[1]: node("/teas", MILK)})
    assert whole(group) == ["/teas", *TEA]
    assert len(set(MILK) & set(asked(group))) == 1


def test_a_members_list_is_judged_by_the_entries_that_were_read_already():
    group = chapter(section(MILK, "/milks") | section() | {TEA[1]: node("/teas", MILK)})
    enter(group, MILK[0])
    group.read_on()
    assert set(MILK) & set(asked(group)) == {MILK[0]}


def test_lists_of_a_shape_that_never_holds_pages_below_are_soon_left_untried():
    routes = section(MILK, "/milks") | section()
    routes |= {tea: node("/teas", [milk]) for tea, milk in zip(TEA[1:], MILK, strict=False)}
    group = chapter(routes)
    group.read_on()
    assert len(set(MILK) & set(asked(group))) == limits.SUBLIST_CREDIT + 1


def wide(count=12, below=3, head="/teas", stem="/part"):
    """Each entry but the first has pages below it."""
    parts = series(stem, count)
    routes = section(parts, head)
    for part in parts[1:]:
        routes |= section(series(f"/leaves{part}-", below), part, up=head)
    return routes, parts


@pytest.mark.parametrize("quick", [False, True])
def test_lists_of_a_shape_that_pays_off_are_all_tried(quick):
    routes, parts = wide()
    group = chapter(routes, parts[0], quick=quick)
    group.read_on()
    assert set(paths(group.page_keys())) == set(routes)
    assert bool(group.unread) == quick


def test_quick_reads_few_entries_of_a_chapter_that_has_only_leaves():
    group = chapter(section(), quick=True)
    group.read_on()
    assert len(group.unread) >= len(TEA) - limits.QUICK_SAMPLE


def test_quick_samples_folders_and_files_apart():
    leaves = series("/docs/leaf", 9)
    routes = section([*leaves, "/docs/more/"]) | section(MILK, "/docs/more/", up="/teas")
    group = chapter(routes, leaves[0], quick=True)
    group.read_on()
    assert set(MILK) <= set(paths(group.page_keys()))


def test_the_size_is_projected_from_what_the_entries_that_were_read_have_added():
    routes, parts = wide(count=30, below=10)
    group = chapter(routes, parts[0], quick=True)
    group.read_on(queries=15)
    assert group.size < group.projected_size < len(routes)
    group.read_on()
    assert group.projected_size == len(routes)


def test_a_dead_link_in_a_members_list_is_not_missing_from_the_chapter():
    group = chapter(two_levels())
    group.read_on()
    assert (group.is_listed(key(TEA[1])), group.is_listed(key(MILK[0]))) == (True, False)


def test_a_members_list_of_pages_below_the_chapters_address_is_the_sites_word():
    below = series("/teas/green", 3)
    group = chapter(section() | section(below, TEA[1], up="/teas"))
    group.read_on()
    assert group.is_listed(key(below[0]))


def parts_of(group):
    group.read_on()
    return [(name, paths(keys)) for name, keys in group.parts()]


def test_each_member_with_pages_below_it_is_a_part_named_by_a_link_to_it():
    routes = two_levels() | section(["/deep", "/deeper"], MILK[0], up=TEA[1])
    assert parts_of(chapter(routes)) == [
        ("Tea1X", [TEA[1], MILK[0], "/deep", "/deeper", *MILK[1:]]),
        ("Top", [MILK[0], "/deep", "/deeper"]),
    ]


def test_pages_that_name_each_other_as_their_parent_end_the_search_for_parts():
    pair = "/teas/one", "/teas/other"
    routes = section([*TEA, *pair])
    routes[pair[0]] = node(pair[1], pair[1:])
    routes[pair[1]] = node(pair[0], more=f"<ol><li>{a(pair[0])}</ol>")
    assert [set(pages) for _, pages in parts_of(chapter(routes))] == [set(pair)] * 2


def test_a_short_chapter_is_widened_to_its_part_of_the_book():
    assert members(found(book(), "/flat1")) == set(pages_of("Bread"))


def test_quick_reads_all_entries_of_a_chapter_if_many_are_dead():
    routes = {to: text for to, text in section().items() if to not in TEA[1::2]}
    group = chapter(routes, quick=True)
    enter(group, *TEA[:6])
    group.read_on()
    assert (group.unread, group.found) == ([], 7)


def test_the_holders_own_navigation_may_list_further_pages():
    routes = section(TEA + MILK) | {"/teas": node(None, TEA, more=f"<nav>{ul(MILK)}</nav>")}
    assert set(whole(chapter(routes))) == {"/teas", *TEA, *MILK}


def test_a_top_page_that_lists_only_the_pages_between_is_not_divided_by_captions():
    routes = {TEA[0]: UP.format("/") * 2 + PROSE, "/": f"<h2>Milks</h2>{ul(MILK)}"}
    assert [group.caption for group in proposed(Chapter, routes, TEA[0], "/")] == [""]


def test_a_page_that_only_the_chapters_folder_suggests_is_not_listed():
    pages = series("/teas/green", 9)
    group = chapter(section(pages) | {pages[1]: node("/teas", ["/teas/gone"])}, pages[0])
    group.read_on()
    assert not group.is_listed(key("/teas/gone"))
