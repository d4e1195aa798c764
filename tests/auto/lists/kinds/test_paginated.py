import pytest

from crawlcomm.auto.lists.kinds.index import Index
from tests.auto.lists.kinds.building import (
    MILK,
    TEA,
    archive,
    asked,
    enter,
    listing,
    paths,
    post,
    proposed,
    tagged,
    whole,
)
from tests.auto.lists.parsed import Moved, found
from tests.auto.lists.sites import cards, members, page, ul

FIRST, SECOND, THIRD = "/tag/tea", "/tag/tea/page/2", "/tag/tea/page/3"


def three_pages():
    numbers = {FIRST: 1, SECOND: 2, THIRD: 3}
    return tagged() | {to: listing(TEA[4 * n - 4 : 4 * n], numbers) for to, n in numbers.items()}


def one_page(pager):
    return tagged() | {FIRST: listing(TEA[:4], pager)}


def test_the_pages_of_a_list_are_each_taken_in_once():
    group = archive(three_pages())
    assert whole(group) == TEA
    assert paths(group.listings) == [FIRST, SECOND, THIRD]
    assert (group.estimate, group.shortfall()) == (None, None)


@pytest.mark.parametrize(
    ("pager", "size"),
    [({SECOND: 2, f"{FIRST}/page/9": 9}, 36), ({f"{FIRST}?start={n}": n for n in (10, 20)}, 30)],
    ids=["pages", "entries"],
)
def test_the_numbers_of_the_pagination_tell_the_size_whether_or_not_the_pages_live(pager, size):
    group = archive(one_page(pager))
    assert (group.likely_size, group.estimate) == (size, size)
    group.read_on()
    assert (group.likely_size, group.estimate, group.shortfall().expected) == (size, size, size)


def test_pagination_without_numbers_doubles_the_likely_size_and_gives_no_estimate():
    group = archive(one_page({SECOND: "Older"}))
    assert (group.likely_size, group.estimate) == (8, None)
    group.read_on()
    assert group.shortfall().reason == "later pages of the list could not be read"


def test_a_short_last_page_leaves_no_estimate():
    group = archive(three_pages() | {THIRD: listing(TEA[8:9])})
    group.read_on()
    assert (group.likely_size, group.estimate) == (9, None)


@pytest.mark.parametrize(
    "pager",
    [{f"{FIRST}/page/1": "First"}, {f"{FIRST}?page=1": 1}],
    ids=["by its address", "by its number"],
)
def test_a_dead_second_address_of_the_first_page_is_no_missing_page(pager):
    group = archive(one_page(pager))
    group.read_on()
    assert group.shortfall() is None


def test_a_dead_page_is_missing_though_its_offset_is_lower_than_the_count_of_pages():
    offsets = {f"{FIRST}?start={n}": n for n in (5, 10)}
    routes = one_page(offsets | {f"{FIRST}/page/1": "First"})
    group = archive(routes | dict(zip(offsets, map(listing, (TEA[4:8], TEA[8:])), strict=True)))
    assert (whole(group), group.shortfall()) == (TEA, None)


def test_an_entry_of_a_marked_later_page_is_a_member_on_the_sites_word():
    assert whole(archive(three_pages() | {TEA[9]: post()})) == TEA


def with_a_next_link_to(entries, pager=None):
    routes = one_page({}) | {"/onward": listing(entries, pager)}
    return routes | {FIRST: listing(TEA[:4], more="<p><a rel=next href=/onward>On</a></p>")}


@pytest.mark.parametrize("quick", [False, True])
def test_entries_behind_a_plain_next_link_must_carry_the_label(quick):
    group = archive(with_a_next_link_to([*TEA[4:6], *MILK]), quick=quick)
    group.read_on()
    assert paths(group.page_keys()) == TEA[:6]


def test_the_later_pages_of_a_page_that_is_not_trusted_are_not_trusted_either():
    routes = with_a_next_link_to(TEA[4:8], {"/onward/page/2": 2})
    assert whole(archive(routes | {"/onward/page/2": listing(MILK)})) == TEA[:8]


def test_a_later_page_without_entries_is_no_page_of_the_list():
    group = archive(one_page({SECOND: 2}) | {SECOND: page("Tea", "Nothing more.")})
    group.read_on()
    assert paths(group.listings) == [FIRST]


def test_a_later_page_that_redirects_to_the_first_is_not_taken_in_again():
    group = archive(one_page({SECOND: 2}) | {SECOND: Moved(FIRST)})
    group.read_on()
    assert paths(group.listings) == [FIRST]


def test_a_member_with_cards_is_no_later_page():
    routes = with_a_next_link_to([]) | {"/onward": Moved(TEA[0])}
    group = archive(routes | {TEA[0]: post(FIRST, more=cards(MILK))})
    group.read_on()
    assert paths(group.listings) == [FIRST]


def test_pagination_is_not_followed_beyond_a_page_that_adds_nothing():
    endless = {
        f"{FIRST}/page/{n}": listing(TEA[:4], {f"{FIRST}/page/{n + 1}": n + 1}) for n in range(2, 9)
    }
    group = archive(one_page({SECOND: 2}) | endless)
    group.read_on()
    assert THIRD not in asked(group)


def test_a_later_page_that_was_read_for_another_list_is_taken_in():
    group = archive(three_pages() | {FIRST: listing(TEA[:4], {SECOND: 2})})
    enter(group, THIRD)
    assert whole(group) == TEA


def test_a_list_is_closed_once_its_last_page_is_read_though_that_links_back():
    group = archive(three_pages())
    group.find_more()
    group.find_more()
    assert not group.is_open


def test_cards_of_another_class_are_entries_if_their_addresses_are_alike():
    others = [TEA[4], "/shop/pot", *TEA[5:]]
    featured = cards(others).replace("<div>", "<div class=wide>")
    routes = tagged() | {FIRST: page("Tea", cards(TEA[:4]) + featured)}
    assert paths(archive(routes).entries) == TEA


def test_an_entry_that_looks_like_a_listing_is_a_member_if_it_carries_the_label():
    assert whole(archive(tagged() | {TEA[5]: listing(MILK, {FIRST: "Tea"})})) == TEA


def test_an_entry_that_is_named_as_an_archive_stays_a_listing():
    routes = {to: post() for to in TEA} | {"/all": page("All", ul([*TEA, "/tag/milk"]))}
    routes["/tag/milk"] = listing(MILK)
    assert whole(proposed(Index, routes, TEA[0], "/all")[0]) == TEA


def test_a_later_page_among_the_entries_stays_a_listing():
    routes = tagged() | {"/old": Moved("/t/tea/page/2")} | {to: post("/t/tea") for to in TEA}
    routes["/t/tea"] = listing([*TEA[:4], "/old"], {"/t/tea/page/2": 2})
    routes["/t/tea/page/2"] = listing(TEA[4:], {"/t/tea": 1})
    group = archive(routes, holder="/t/tea")
    group.find_more()
    assert whole(group) == TEA
    assert all(each.is_listing for each in group.listings)


def test_a_tags_page_as_the_start_lacks_nothing_by_not_listing_itself():
    answer = found(tagged(), FIRST)
    assert (members(answer), answer.confidence) == ({FIRST, *TEA}, "clear")
