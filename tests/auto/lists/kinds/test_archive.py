import pytest

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.kinds.archive import Archive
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
    series,
    tagged,
    whole,
)
from tests.auto.lists.parsed import Moved
from tests.auto.lists.sites import a, cards, page, ul
from tests.web.pages.sites import PROSE

TAG = "/tag/tea"
UNMARKED = "/t/tea"


def over_pages(entries, each, label=TAG):
    """Each page links only to the next."""
    names = [label, *(f"{label}/page/{n}" for n in range(2, len(entries) // each + 1))]
    routes = tagged(label) | {to: post(label) for to in entries}
    for n, name in enumerate(names):
        pager = dict.fromkeys(names[n + 1 : n + 2], n + 2)
        routes[name] = listing(entries[each * n : each * n + each], pager)
    return routes


def test_a_listing_that_the_start_does_not_link_to_is_no_archive():
    assert not proposed(Archive, tagged() | {TEA[0]: post()}, TEA[0], TAG)


def test_a_page_of_content_is_no_archive():
    routes = tagged("/guide") | {"/guide": page("Guide", PROSE + ul(TEA))}
    assert not proposed(Archive, routes, TEA[0], "/guide")


def test_the_home_page_is_no_label():
    routes = {to: f"<p>{a('/')}</p>{PROSE}" for to in TEA} | {"/": cards(TEA)}
    assert archive(routes, holder="/").evidence == Evidence.NONE


def test_a_listing_in_the_menu_of_all_pages_is_no_label():
    routes = tagged() | {to: post(more=f"<nav>{a(TAG)}</nav>") for to in TEA + MILK}
    group = archive(routes)
    assert group.evidence == Evidence.LABEL
    enter(group, *MILK)
    assert group.evidence == Evidence.NONE


def test_a_listing_that_lacks_the_start_is_a_label_while_the_start_may_be_on_a_later_page():
    routes = tagged(UNMARKED) | {UNMARKED: listing(TEA[1:], {f"{UNMARKED}/page/2": 2})}
    group = archive(routes, holder=UNMARKED)
    assert group.evidence == Evidence.LABEL
    group.find_more()  # The page is dead.
    assert group.evidence == Evidence.LABEL


def test_a_marked_tag_is_a_label_though_its_list_lacks_the_start():
    group = archive(tagged(listed=TEA[1:]))
    group.read_on()
    assert group.evidence == Evidence.LABEL
    assert group.shortfall().reason == "the list lacks even the start"


def test_a_start_that_may_be_on_an_unread_page_is_no_shortfall():
    assert archive(over_pages(TEA, 4), TEA[-1]).shortfall() is None


def test_a_tag_on_the_starts_related_cards_is_not_its_label():
    routes = tagged(listed=TEA[1:]) | {TEA[0]: post(TAG, "/tag/milk", TAG)}
    assert archive(routes).evidence == Evidence.NONE


def test_a_listing_in_the_starts_menu_that_lacks_the_start_is_not_its_label():
    routes = tagged(listed=TEA[1:]) | {TEA[0]: post(more=f"<nav>{a(TAG)}</nav>")}
    group = archive(routes | {MILK[0]: post()})
    enter(group, MILK[0])
    assert group.evidence == Evidence.NONE


def test_an_unmarked_link_to_a_list_that_lacks_the_start_counts_only_if_other_pages_differ():
    group = archive(tagged(UNMARKED, listed=TEA[1:]), holder=UNMARKED)
    assert group.evidence == Evidence.NONE
    enter(group, MILK[0])
    assert group.evidence == Evidence.MENTION


def test_a_link_that_may_be_no_label_is_not_searched_for():
    group = archive(tagged(UNMARKED, listed=TEA[1:6], links=TEA[6:]), holder=UNMARKED)
    group.read_on()
    assert set(TEA[6:]).isdisjoint(asked(group))


def with_a_link(link, target, label=TAG, listed=TEA[:4]):
    """The listing has one link more, in a shape of its own."""
    routes = tagged(label) | {label: listing(listed, more=f"<section>{a(link)}</section>")}
    return routes | {link: target}


def test_an_unexplained_link_keeps_a_list_a_label_until_it_proves_to_be_no_later_page():
    routes = with_a_link("/faq", post(), UNMARKED, listed=TEA[1:])
    group = archive(routes, holder=UNMARKED)
    assert group.evidence == Evidence.LABEL
    group.read_on()
    assert group.evidence < Evidence.LABEL
    assert paths(group.members) == TEA[:1]


def test_a_list_is_open_while_an_unexplained_link_looks_like_an_entry():
    assert archive(with_a_link(TEA[5], post(TAG))).is_open
    assert not archive(with_a_link("/help/faq", post())).is_open


def test_a_tag_and_a_category_are_described_as_such():
    assert "with that tag" in archive(tagged()).describe("The 12 pages")
    assert "filed there" in archive(tagged(UNMARKED), holder=UNMARKED).describe("The 12 pages")


def test_a_short_list_has_all_its_pages_read_to_be_compared_and_none_of_its_entries():
    group = archive(over_pages(TEA, 4))
    group.settle_size()
    assert (group.size, len(group.members)) == (12, 1)


def test_settling_the_size_follows_no_link_that_is_unlike_an_entry():
    group = archive(with_a_link("/help/faq", post()))
    group.settle_size()
    assert "/help/faq" not in asked(group)


def test_pages_are_turned_until_the_start_is_listed_and_no_further():
    group = archive(over_pages(TEA, 3), TEA[4])
    group.read_on(members=1)
    assert len(group.listings) == 2


def test_only_so_many_pages_are_turned_in_search_of_the_start():
    posts = series("/leaf", 60)
    group = archive(over_pages(posts, 3), posts[-1])
    group.read_on(members=1)
    assert len(group.listings) == limits.PAGES_TO_FIND_START


def test_no_pages_are_turned_beyond_a_limit_on_queries():
    group = archive(over_pages(TEA, 3), TEA[-1])
    group.read_on(queries=2)
    assert len(group.listings) == 1


def test_a_printed_count_is_what_is_expected_of_a_list_with_dead_pages():
    routes = tagged() | {TAG: listing(TEA[:4], {f"{TAG}/page/2": 2})}
    group = archive(routes | {TEA[0]: post(more=f"<p>{a(TAG, 'Tea (7)')}</p>")})
    group.read_on()
    assert group.shortfall() == ("later pages of the list could not be read", 7, False)


def test_a_printed_count_above_what_is_found_is_a_shortfall():
    group = archive(tagged() | {TEA[0]: post(more=f"<p>{a(TAG, 'Tea (60)')}</p>")})
    group.read_on()
    assert group.shortfall().expected == 60


def hiding_a_member():
    """The last post is unlisted, and members link to five other pages before it."""
    return tagged(listed=TEA[:-1], links=[*MILK[:5], TEA[-1]])


def test_a_list_that_looks_whole_gets_only_a_spot_check():
    group = archive(hiding_a_member())
    assert whole(group) == TEA[:-1]
    assert len(set(MILK) & set(asked(group))) == limits.SPOT_CHECKS


def test_quick_makes_no_spot_check():
    group = archive(hiding_a_member(), quick=True)
    group.read_on()
    assert set(MILK).isdisjoint(asked(group))


@pytest.mark.parametrize(
    "sign",
    [
        {TAG: listing(TEA[:-1], {f"{TAG}/page/2": 2})},
        {TAG: listing(TEA[:6], {f"{TAG}/page/2": 2}), f"{TAG}/page/2": listing(TEA[5:-1])},
        {TAG: listing(TEA[1:-1])},
        {TEA[0]: post(more=f"<p>{a(TAG, 'Tea (12)')}</p>")},
    ],
    ids=["a dead page", "pages overlap", "the start is unlisted", "a printed count"],
)
def test_a_list_that_is_known_to_lack_members_is_searched_further(sign):
    assert set(whole(archive(hiding_a_member() | sign))) == set(TEA)


def test_a_tag_of_a_cloud_is_not_searched_for():
    routes = {to: post(TAG, *series("/tag/other", 5), links=MILK) for to in TEA + MILK}
    assert set(whole(archive(routes | {TAG: listing(TEA[1:])}))) == set(TEA)


def test_members_that_a_spot_check_finds_are_taken_in_and_reported():
    group = archive(tagged(listed=TEA[:6], links=[TEA[6], MILK[0], *TEA[7:]]))
    assert set(whole(group)) == set(TEA)
    assert group.shortfall().reason.startswith("the list lacks 6 of these")


def test_a_link_that_no_page_is_known_to_lack_makes_no_unlisted_page_a_member():
    assert whole(archive(tagged(listed=TEA[:6], links=TEA[6:]))) == TEA[:6]


def test_there_is_one_spot_check_however_many_members_it_finds():
    group = archive(tagged(listed=TEA[:-1], links=[TEA[-1], *MILK]))
    assert set(whole(group)) == set(TEA)
    assert len(set(MILK) & set(asked(group))) == limits.SPOT_CHECKS - 1 + limits.GUESSES


def test_later_pages_are_known_by_the_new_members_that_they_list():
    second = listing(TEA[4:8], more=f"<section>{a('/oldest')}</section>")
    group = archive(with_a_link("/older", second) | {"/oldest": listing([MILK[0], *TEA[8:]])})
    assert whole(group) == TEA
    assert paths(group.listings) == [TAG, "/older", "/oldest"]


@pytest.mark.parametrize(
    "entries", [MILK, [TEA[4], *MILK], TEA[:4]], ids=["others", "mixed", "nothing new"]
)
def test_a_listing_of_other_pages_is_no_later_page(entries):
    group = archive(with_a_link("/older", listing(entries)))
    assert set(MILK).isdisjoint(whole(group))
    assert paths(group.listings) == [TAG]


def test_a_listing_that_members_link_to_is_another_label_and_no_later_page():
    routes = with_a_link("/t/green", listing(TEA[4:])) | {TEA[1]: post(TAG, "/t/green")}
    group = archive(routes)
    group.read_on()
    assert paths(group.listings) == [TAG]


def test_cards_of_another_shape_are_taken_in_at_their_place_if_one_carries_the_label():
    routes = tagged() | {TAG: page("Tea", cards(TEA[:6]) + ul(TEA[6:9]) + cards(TEA[9:]))}
    assert whole(archive(routes)) == TEA


def test_one_link_is_tried_of_a_shape_that_holds_no_cards_on_any_page():
    routes = tagged() | {
        TAG: listing(TEA[:6], {f"{TAG}/page/2": 2}, ul(MILK[:4])),
        f"{TAG}/page/2": listing(TEA[6:], more=ul(MILK[4:])),
    }
    group = archive(routes)
    assert whole(group) == TEA
    assert len(set(MILK) & set(asked(group))) == 1


def test_a_shape_that_was_explained_is_not_tried_again_on_a_page_found_later():
    routes = with_a_link("/old/posts", listing(TEA[4:], more=ul(MILK[4:])))
    routes[TAG] = listing(TEA[:4], more=f"<section>{a('/old/posts')}</section>{ul(MILK[:4])}")
    group = archive(routes)
    assert whole(group) == TEA
    assert len(set(MILK) & set(asked(group))) == 1


def test_other_tags_on_a_listing_are_not_tried():
    group = archive(with_a_link("/tag/milk", listing(MILK)))
    group.read_on()
    assert "/tag/milk" not in asked(group)


def test_a_dead_link_does_not_stand_for_its_shape():
    group = archive(
        over_pages(TEA[:8], 4) | {f"{TAG}/page/2": listing(TEA[4:8], more=ul(["/gone", *TEA[8:]]))}
    )
    enter(group, "/gone")
    assert whole(group) == TEA


def test_a_later_page_that_was_read_before_is_known_as_one():
    second = listing(TEA[4:8], more=f"<section>{a('/oldest')}</section>")
    group = archive(with_a_link("/older", second) | {"/oldest": listing(TEA[8:])})
    enter(group, "/oldest")
    assert whole(group) == TEA


def test_neither_pagination_nor_a_link_back_to_the_first_page_keeps_a_list_open():
    routes = tagged("/teas") | {"/teas": listing(TEA[:6], {"/teas?page=2": 2})}
    routes["/teas?page=2"] = listing(TEA[6:])
    group = archive(routes, holder="/teas")
    group.find_more()
    assert not group.is_open
    second = listing(TEA[4:], more=f"<blockquote>{a('/teas')}</blockquote>")
    group = archive(with_a_link("/older", second, "/teas"), holder="/teas")
    group.find_more()
    assert (group.size, group.is_open) == (12, False)


def test_a_member_with_cards_of_further_members_is_no_later_page():
    routes = with_a_link("/old", Moved(TEA[0])) | {TEA[0]: post(TAG, more=cards(TEA[4:]))}
    group = archive(routes)
    group.read_on()
    assert paths(group.listings) == [TAG]
