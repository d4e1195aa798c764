import pytest

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.kinds.branch import Branch
from tests.auto.lists.kinds.building import (
    MILK,
    TEA,
    asked,
    enter,
    listing,
    paths,
    series,
    whole,
)
from tests.auto.lists.parsed import found, read
from tests.auto.lists.sites import a, manual, members, page, pages_of, ul
from tests.web.pages.sites import PROSE


def item(head, pages=(), inner=""):
    """A branch, under a link if `head` is an address and else under a caption."""
    caption = a(head) if head.startswith("/") else f"<span>{head}</span>"
    return f"<li>{caption}<ul>{ul(pages)[4:-5]}{inner}</ul></li>"


def outline(*items):
    return f"<ul>{''.join(items)}</ul>"


def showing(menu, pages, content=""):
    return {to: page(to, PROSE + content, menu) for to in pages}


def chains(routes, start=TEA[0], shown_on=None, quick=False):
    site, first, other = read(routes, start, shown_on or start, quick=quick)
    return list(Branch.shown_on(site, first, other, []))


def branches(routes, start=TEA[0], **options):
    (chain,) = chains(routes, start, **options)
    return chain


DRINKS = outline(item("Teas", TEA), item("Milks", MILK))


def test_the_branches_around_the_start_come_from_the_tightest_to_the_whole_outline():
    chain = branches(manual(), "/rye3")
    assert [(each.name, each.evidence) for each in chain] == [
        ("Rye", Evidence.SECTION),
        ("Bread", Evidence.SECTION),
        ("Outline", Evidence.WHOLE_OUTLINE),
    ]


def test_no_other_pages_outline_is_looked_at_once_a_branch_is_known():
    site, start, other = read(showing(DRINKS, TEA + MILK), *TEA[:2])
    (known,) = Branch.shown_on(site, start, start, [])
    assert not list(Branch.shown_on(site, start, other, known))


def test_an_outline_that_a_page_shows_twice_is_proposed_once():
    assert len(chains(showing(f"{DRINKS}<div>{DRINKS}</div>", TEA + MILK))) == 1


def test_a_list_that_its_entries_do_not_show_is_no_outline():
    assert not chains(showing("", TEA) | showing(ul(TEA), TEA[:1]))


def test_a_short_branch_of_an_outline_that_others_do_not_show_is_no_outline():
    routes = showing("", MILK) | showing(outline(item("Teas", TEA[:3]), item("Milks", MILK)), TEA)
    site, start, *_ = read(routes, TEA[0], *MILK)
    assert not list(Branch.shown_on(site, start, start, []))


def test_branches_end_at_the_first_that_fails_its_check():
    rest = series("/rest", 40)
    drinks = item("Drinks", inner=item("Teas", TEA[:5]) + item("Milks", MILK))
    menu = outline(drinks, item("Rest", rest))
    site, start, *_ = read(showing(menu, TEA + rest) | showing("", MILK), TEA[0], *MILK[4:6], *rest)
    (chain,) = Branch.shown_on(site, start, start, [])
    assert [each.name for each in chain] == ["Teas"]


def test_a_neighbours_outline_shows_the_place_of_a_start_with_no_link_to_itself():
    chain = branches(manual(links_itself=False), "/rye3", shown_on="/rye4")
    assert set(paths(chain[0].entries)) == set(pages_of("Bread", "Rye"))


@pytest.mark.parametrize("is_surveying", [False, True])
def test_a_neighbours_outline_that_the_start_does_not_show_is_not_the_starts(is_surveying):
    site, start, other = read(showing(DRINKS, TEA + MILK) | showing("", TEA[:1]), *TEA[:2])
    site.is_surveying = is_surveying
    assert not list(Branch.shown_on(site, start, other, []))


def surveyed(routes, start):
    site, first = read(routes, start)
    with site.surveying():
        return list(Branch.shown_on(site, first, first, []))


def test_a_survey_checks_an_outline_once_for_all_its_branches():
    (chain,) = surveyed(manual(), "/rye3")
    assert [each.name for each in chain] == ["Rye", "Bread", "Outline"]
    assert len(asked(chain[0])) == 1 + limits.SAMPLES[0]


def test_a_survey_takes_no_list_for_an_outline_that_its_entries_do_not_show():
    assert not surveyed(showing("", TEA) | showing(ul(TEA), TEA[:1]), TEA[0])


def test_a_run_without_a_name_within_an_outline_is_no_branch():
    menu = f"<div>{ul(TEA)}{ul(MILK)}</div>"
    assert [each.size for each in branches(showing(menu, TEA + MILK))] == [24]


def test_a_named_branch_that_is_about_all_of_its_outline_is_the_outline():
    menu = outline(item("/teas", TEA), f"<li>{a('/faq')}</li>")
    (root,) = branches(showing(menu, [*TEA, "/teas", "/faq"]))
    assert (root.name, root.evidence) == ("Teas", Evidence.WHOLE_OUTLINE)


def despite_milk(menu):
    """The one branch that passes its check where the pages of `MILK` show no outline."""
    site, start, *_ = read(showing(menu, TEA) | showing("", MILK), TEA[0], *MILK)
    ((root,),) = Branch.shown_on(site, start, start, [])
    return root


def test_a_named_branch_beside_others_is_a_section_though_they_do_not_show_it():
    root = despite_milk(DRINKS)
    assert root.evidence == Evidence.SECTION


def test_a_list_without_a_name_is_no_section_though_there_are_others_like_it():
    menu = f"<div>{ul(TEA)}{ul(MILK)}</div>"
    root = despite_milk(menu)
    assert root.evidence == Evidence.WHOLE_OUTLINE


def test_the_only_branch_under_a_link_is_a_section_within_a_longer_list():
    menu = outline(item("/teas", TEA[:2]), f"<li>{a('/faq')}</li><li>{a('/help')}</li>")
    inner, _ = branches(showing(menu, [*TEA, "/teas", "/faq", "/help"]))
    assert inner.evidence == Evidence.SECTION


def root_among(menu, other_menu, count=3):
    root = branches(showing(menu, ["/a", "/b", *TEA]) | showing(other_menu, MILK))[-1]
    enter(root, *MILK[:count])
    return root


def test_an_outline_is_a_sections_own_if_other_pages_have_another():
    root = root_among(ul(TEA), ul(MILK))
    assert root.evidence == Evidence.LISTING
    assert "their own outline" in root.describe("The 12 pages")


def test_a_flat_list_that_pages_outside_it_show_is_a_menu():
    assert root_among(ul(TEA), ul(TEA)).evidence == Evidence.NONE


def test_one_page_outside_that_shows_a_list_does_not_make_it_a_menu():
    assert root_among(ul(TEA), ul(TEA), count=1).evidence == Evidence.WHOLE_OUTLINE


def test_a_deep_outline_is_no_menu_though_pages_outside_show_it():
    menu = outline(item("/a", inner=item("/b", TEA[1:])), f"<li>{a(TEA[0])}</li>")
    assert root_among(menu, menu).evidence == Evidence.WHOLE_OUTLINE


def test_a_branch_without_a_caption_is_named_by_its_folder_and_never_stands_in():
    docs = series("/docs/page", 5)
    (root,) = branches(showing(ul(docs), docs), docs[0])
    assert (root.name, root.may_stand_in) == ("docs", False)


def test_a_list_of_archives_is_a_menu():
    (root,) = branches(showing(ul(TEA), TEA))
    assert not root.is_menu
    root.site.meter.oracle.routes["/tag/milk"] = listing(MILK)
    root.site.meter.oracle.routes["/news"] = listing(MILK, {"/news/page/2": 2})
    root.site.meter.oracle.routes["/shop"] = listing(MILK)
    tag, news, shop = enter(root, "/tag/milk", "/news", "/shop")
    root.members = dict.fromkeys(list(root.members)[:2])
    root.add(shop)
    root.add(tag)
    assert not root.is_menu
    root.add(news)
    assert root.is_menu


def test_the_home_pages_whole_menu_is_a_menu_and_its_branches_are_not():
    site, _, start = read(showing(DRINKS, ["/", *TEA, *MILK]), "/", TEA[0])
    ((teas, root),) = Branch.shown_on(site, start, start, [])
    assert (teas.is_in_main_menu, teas.is_menu, root.is_menu) == (True, False, True)


def test_an_outline_that_the_home_page_lacks_is_no_menu():
    site, _, start = read(showing(DRINKS, TEA + MILK) | showing("", ["/"]), "/", TEA[0])
    ((_, root),) = Branch.shown_on(site, start, start, [])
    assert not root.is_menu


@pytest.mark.parametrize("start", TEA[:2])
def test_a_link_that_one_page_adds_to_the_outline_is_no_entry(start):
    routes = showing(ul(TEA), TEA) | showing(ul([*TEA, "/ad"]), TEA[:1]) | showing("", ["/ad"])
    (root,) = branches(routes, start)
    assert (whole(root), paths(root.entries)) == (TEA, TEA)


def test_an_entry_that_all_copies_have_is_a_member_though_it_shows_no_outline():
    (root,) = branches(showing(ul(TEA), TEA) | showing("", [TEA[5]]))
    assert whole(root) == TEA


def test_an_entry_that_one_copy_has_is_a_member_if_it_shows_the_outline():
    routes = showing(ul(TEA), TEA) | showing(ul([*TEA, "/new"]), TEA[:1])
    (root,) = branches(routes | showing(ul(TEA), ["/new"]))
    assert whole(root) == [*TEA, "/new"]


@pytest.mark.parametrize("quick", [False, True])
def test_the_branches_that_members_unfold_are_taken_in(quick):
    answer = found(manual(folds=True), "/flat1", quick=quick)
    assert members(answer) == set(pages_of("Bread"))


def test_quick_reads_the_head_of_a_branch_and_no_leaf_beyond_its_sample():
    group = branches(manual(folds=True), "/wheat3", quick=True)[0]
    assert paths(filter(group.must_read, group.entries)) == ["/wheat"]


def test_quick_stops_reading_entries_of_a_level_that_unfold_nothing():
    leaves = series("/leaf", 40)
    folded = ul(["/teas", *leaves])
    unfolded = outline(item("/teas", TEA), ul(leaves)[4:-5])
    routes = showing(folded, leaves) | showing(unfolded, ["/teas", *TEA])
    root = branches(routes, quick=True)[-1]
    enter(root, leaves[0])
    root.read_on()
    assert len(root.unread) > 30


def citing_others():
    content = f"<nav>{a('/faq')}</nav><p>See {a('https://elsewhere.test/')} {a(TEA[1])}"
    return showing(ul(TEA), TEA, f"{content} and {' and '.join(map(a, MILK))}</p>")


def test_a_few_pages_that_a_whole_outline_cites_show_whether_there_are_other_outlines():
    routes = citing_others() | showing(ul(MILK), MILK) | showing("", ["/", "/about"])
    (root,) = branches(routes)
    enter(root, "/", "/about")
    root.read_on()
    assert root.evidence == Evidence.LISTING
    assert asked(root)[-limits.BEYOND_OUTLINE_READS :] == MILK[: limits.BEYOND_OUTLINE_READS]


def test_what_the_folder_of_a_branch_adds_is_in_the_branches_around_it():
    guide = series("/guide/step", 6)
    menu = outline(item("/guide", guide), item("/teas", TEA))
    routes = showing(menu, ["/guide", "/teas", *guide, *TEA]) | showing("", ["/guide/extra"])
    routes |= showing(menu, guide[:1], f"<p>See {a('/guide/extra')}</p>")
    inner, root = branches(routes, guide[0])
    root.read_on()
    inner.read_on()
    assert "/guide/extra" in whole(root)


def parts(group):
    return {name: paths(keys) for name, keys in group.parts()}


@pytest.mark.parametrize("folds", [False, True])
def test_the_parts_of_a_branch_are_the_named_branches_within_it(folds):
    bread = branches(manual(folds=folds), "/rye3")[1]
    bread.read_on()
    assert parts(bread) == {name: pages_of("Bread", name) for name in ("Rye", "Wheat", "Flat")}


def test_a_part_has_no_dead_entry_and_no_link_to_another_site():
    outside = series("https://elsewhere.test/", 3)
    menu = outline(item("Teas", [*TEA, "/gone"]), item("Milks", MILK), item("Friends", outside))
    root = branches(showing(menu, TEA + MILK))[-1]
    root.read_on()
    assert parts(root) == {"Teas": TEA, "Milks": MILK}


def test_a_list_outside_the_branch_is_no_part_of_it():
    routes = showing(DRINKS, TEA + MILK, f"<div><h2>Popular</h2>{ul(MILK[:3])}</div>")
    site, start = read(routes, TEA[0])
    root = next(Branch.shown_on(site, start, start, []))[-1]
    root.members = {start: None}
    assert set(parts(root)) == {"Teas", "Milks"}


def test_a_page_with_only_some_of_a_branchs_entries_does_not_show_it():
    (root,) = branches(showing(ul(TEA), TEA) | showing(ul(TEA[:6]), MILK))
    assert not root.agrees(*enter(root, MILK[0]))


def test_of_two_copies_on_a_page_the_one_with_the_same_caption_counts():
    teas = item("/teas", TEA[:5])
    unfolded = item("/teas", TEA[:4], item(TEA[4], TEA[5:]))
    routes = showing(outline(teas, item("/milks", MILK)), ["/teas", "/milks", *TEA, *MILK])
    routes |= showing(outline(unfolded, item("/milks", MILK)), TEA[4:], ul(["/teas", *TEA[:5]]))
    assert whole(branches(routes)[0]) == ["/teas", *TEA]


def test_links_to_other_sites_are_no_entries_that_a_copy_could_lack():
    (root,) = branches(showing(ul([*TEA[:4], "https://elsewhere.test/"]), TEA))
    assert whole(root) == TEA[:4]


def test_a_branch_under_a_caption_beside_others_is_a_section():
    assert branches(showing(DRINKS, TEA + MILK))[0].evidence == Evidence.SECTION


def test_a_member_adds_only_named_branches_that_lie_within_the_branch():
    def menu(pages, inner=""):
        return "<h2>Contents</h2>" + outline(item("/teas", pages, inner), item("/milks", MILK))

    routes = showing(menu(TEA), ["/teas", "/milks", *TEA, *MILK])
    routes |= showing(menu([*TEA, "/ad"]), [TEA[5]])
    teas = branches(routes)[0]
    teas.read_on()
    assert paths(teas.entries) == ["/teas", *TEA]


def test_a_branch_has_no_part_that_is_the_branch_around_it():
    rye = branches(manual(), "/rye3")[0]
    rye.read_on()
    assert parts(rye) == {}


def test_a_copy_is_found_by_the_start_though_it_lacks_the_first_entries():
    routes = showing(ul(TEA), TEA) | showing(ul(TEA[2:]), MILK)
    (root,) = branches(routes, TEA[5])
    assert root.agrees(*enter(root, MILK[0]))


def test_a_branch_under_the_home_page_guesses_no_page_by_its_address():
    menu = outline(f"<li>{a('/', 'Teas')}{ul(TEA)}</li>", item("/milks", MILK))
    teas = branches(showing(menu, ["/", "/milks", *TEA, *MILK], f"<p>See {a('/faq')}</p>"))[0]
    teas.read_on()
    assert paths(teas.entries) == ["/", *TEA]


def test_quick_finds_out_that_an_outline_folds_though_its_sample_is_of_one_chapter():
    chapters = {f"/{name}": series(f"/{name}", 3) for name in ("oak", "ash", "elm", "fir", "yew")}
    routes = {}
    for head, pages in chapters.items():
        trees = "".join(item(to, pages if to == head else []) for to in chapters)
        routes |= showing(outline(item("Trees", inner=trees), item("Milks", MILK)), [head, *pages])
    assert members(found(routes, "/oak1x", quick=True)) == set(routes)
