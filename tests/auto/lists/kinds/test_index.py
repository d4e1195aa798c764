import pytest

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.kinds.index import Index
from tests.auto.lists.kinds.building import (
    MILK,
    TEA,
    listing,
    paths,
    post,
    proposed,
    series,
    tagged,
    whole,
)
from tests.auto.lists.parsed import found
from tests.auto.lists.sites import BASE, a, cards, members, page, ul
from tests.web.pages.sites import PROSE

OTHERS = f"<nav>{ul(series('/other', 9))}</nav>"
CAPTIONED = f"<h2>Teas</h2>{ul(TEA)}<h2>Milks</h2>{ul(MILK)}"


def indexes(text, holder="/all", start=TEA[0], menu=OTHERS, routes=None):
    """Those on one page. `menu` is on every page, and shows that the site has more."""
    plain = {to: page(to, PROSE, menu) for to in (start, *TEA, *MILK)}
    return proposed(
        Index, plain | (routes or {}) | {holder: page("All", text, menu)}, start, holder
    )


def test_two_links_are_no_index():
    assert not indexes(ul(TEA[:2]))


def test_a_listing_that_does_not_hold_the_start_is_not_its_index():
    assert not proposed(Index, tagged(listed=TEA[1:]), TEA[0], "/tag/tea")


def test_related_posts_are_no_index():
    assert not indexes(PROSE + ul(TEA), routes={TEA[0]: page("Tea", PROSE + ul(MILK), OTHERS)})


def test_a_listing_is_an_index_though_the_start_has_cards_too():
    assert indexes(cards(TEA), routes={TEA[0]: page("Tea", PROSE + cards(MILK), OTHERS)})


def test_a_listing_that_the_start_links_to_is_an_index_though_other_entries_do_not():
    (group,) = indexes(cards(TEA), routes={TEA[0]: page("Tea", PROSE + a("/all"), OTHERS)})
    assert group.check()


def test_a_page_of_content_that_the_start_links_to_is_left_to_be_a_chapter():
    assert not indexes(PROSE + ul(TEA), routes={TEA[0]: post("/all")})


def test_a_caption_divides_an_index_and_names_its_part():
    part, everything = indexes(CAPTIONED)
    assert (whole(part), part.name, everything.name) == (TEA, "Teas", "All")
    assert part.describe("12 pages") == "12 pages listed under that caption on All."
    assert everything.describe("24 pages") == "24 pages listed on that page."


@pytest.mark.parametrize(
    "text",
    [
        f"<h2>T</h2>{ul(TEA)}<h2>M</h2>{ul(MILK)}",
        f"{ul(TEA)}{ul(MILK)}",
        f"<h2>Teas</h2>{ul(TEA[:2])}<h2>Milks</h2>{ul(MILK)}",
        f"<h2>Teas</h2>{ul(TEA)}",
        f"{CAPTIONED}<p>{a('/all/page/2', '2')}</p>",
    ],
    ids=["letters", "no captions", "too short", "all of the list", "one page of several"],
)
def test_other_runs_are_no_parts_of_an_index(text):
    assert [group.caption for group in indexes(text)] == [""]


def test_a_heading_that_is_a_link_is_an_entry_with_the_lists_below_it():
    below = f"{ul(TEA[:3])}<p>See also {a('/faq')}</p><ol><li>{a(TEA[3])}</ol>"
    part = indexes(f"<h2>{a('/teas')}</h2>{below}<h2>{a('/milks')}</h2>{ul(MILK)}")[0]
    assert paths(part.entries) == ["/teas", *TEA[:4]]


def test_an_entry_in_a_sentence_is_one_under_a_heading_that_is_a_link():
    teas = ul(TEA).replace("<li>", "<li>The ")
    part = indexes(f"<h2>{a('/teas')}</h2>{teas}<h2>{a('/milks')}</h2>{ul(MILK)}")[0]
    assert paths(part.entries) == ["/teas", *TEA]


def test_on_the_home_page_only_a_captioned_part_is_evidence():
    part, everything = indexes(CAPTIONED, holder="/")
    assert (part.evidence, everything.evidence) == (Evidence.MENTION, Evidence.NONE)


def test_a_listing_as_the_start_is_evidence_though_it_lists_all_that_is_known():
    answer = found(BASE | {to: post() for to in TEA} | {"/all": listing(TEA)}, "/all")
    assert (members(answer), answer.confidence) == ({"/all", *TEA}, "clear")


BELOW = series("/all/tea", 9)


def test_a_page_of_content_is_the_first_of_the_pages_below_its_address():
    (group,) = indexes(PROSE + ul(BELOW), start=BELOW[0], routes={to: post() for to in BELOW})
    assert (whole(group), group.evidence) == (["/all", *BELOW], Evidence.MENTION)


@pytest.mark.parametrize(
    "text", [cards(BELOW), f"{PROSE}{ul(BELOW)}<p>{a('/all/page/2', '2')}</p>"]
)
def test_a_blogs_front_page_above_all_its_posts_is_no_evidence(text):
    (group,) = indexes(text, start=BELOW[0])
    assert (paths(group.members), group.evidence) == (BELOW[:1], Evidence.NONE)


def test_a_captioned_part_of_the_pages_below_an_address_is_good_evidence():
    part, _ = indexes(f"<h2>Teas</h2>{ul(BELOW)}<h2>Milks</h2>{ul(MILK)}", start=BELOW[0])
    assert part.evidence == Evidence.LISTING


def test_a_listing_is_better_evidence_than_a_list_in_an_article():
    assert indexes(cards(TEA))[0].evidence == Evidence.LISTING
    assert indexes(PROSE + ul(TEA))[0].evidence == Evidence.MENTION


def test_an_aside_on_a_listing_is_no_evidence():
    assert indexes(ul(TEA[:3]) + cards(MILK))[0].evidence == Evidence.NONE


def test_a_list_of_all_pages_of_its_kind_is_no_evidence():
    assert indexes(cards(TEA), menu="")[0].evidence == Evidence.NONE


def test_a_captioned_part_is_evidence_though_it_has_nearly_all_pages_of_its_kind():
    text = f"<h2>Teas</h2>{ul(TEA)}<h2>Shop</h2>{ul(series('/shop/pot', 3))}"
    assert indexes(text, menu=f"<nav>{a('/help/faq')}</nav>")[0].evidence == Evidence.MENTION


IN_MENU = f"<nav>{ul(['/all', *series('/other', 9)])}</nav>"


def test_an_index_in_the_menu_that_gives_each_page_one_place_is_good_evidence():
    assert indexes(CAPTIONED, menu=IN_MENU)[0].evidence == Evidence.LISTING


@pytest.mark.parametrize(
    ("text", "menu"),
    [
        (CAPTIONED, OTHERS),
        (f"{CAPTIONED}<h2>Both</h2>{ul(MILK)}", IN_MENU),
        (CAPTIONED.replace("<li>", "<li>We fixed ", 2), IN_MENU),
    ],
    ids=["not linked", "repeats", "sentences"],
)
def test_other_pages_with_captions_only_mention_their_entries(text, menu):
    assert indexes(text, menu=menu)[0].evidence == Evidence.MENTION


@pytest.mark.parametrize(
    "text", [page("Milk", cards(MILK), OTHERS), f"<p>{a('/')}</p>"], ids=["listings", "unlike"]
)
def test_entries_of_another_kind_than_the_start_do_not_agree(text):
    assert not indexes(ul(TEA), routes=dict.fromkeys(TEA[1:], text))[0].check()


def long_index(count):
    posts = series("/leaf", 3 * count)
    names = ["/all", *(f"/all/page/{n}" for n in range(2, count + 1))]
    routes = {to: post() for to in posts}
    for n, name in enumerate(names):
        routes[name] = listing(posts[3 * n : 3 * n + 3], dict.fromkeys(names[n + 1 : n + 2], n + 2))
    return proposed(Index, routes, posts[0], "/all")[0]


def test_the_pages_of_an_index_are_read_before_its_entries_up_to_a_limit():
    most = 2 * limits.PAGES_TO_FIND_START
    group = long_index(most + 3)
    for _ in range(2 * most):
        group.read_on(members=2)
        if len(group.members) > 1:
            break
    assert (len(group.listings), len(group.members)) == (most, 2)
