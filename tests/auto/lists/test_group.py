import pytest

from crawlcomm.auto.lists.group import merged
from crawlcomm.auto.lists.kinds.chapter import Chapter
from crawlcomm.auto.lists.kinds.index import Index
from tests.auto.lists.kinds.building import (
    MILK,
    TEA,
    archive,
    asked,
    enter,
    key,
    listing,
    paths,
    post,
    proposed,
    series,
    tagged,
    whole,
)
from tests.auto.lists.parsed import Moved, found
from tests.auto.lists.sites import BASE, a, members, page, ul
from tests.web.pages.sites import PROSE


def unlabelled(posts):
    return {to: post() for to in posts}


def test_two_entries_that_agree_are_sample_enough():
    group = archive(tagged())
    assert group.check()
    assert len(group.agreed) == 2


def test_a_list_whose_entries_do_not_agree_fails_its_check():
    assert not archive(tagged() | unlabelled(TEA[1:])).check()


def test_a_sample_that_is_divided_grows():
    group = archive(tagged() | unlabelled([TEA[1]]))
    enter(group, TEA[1], TEA[2])
    assert group.check()


def test_dead_entries_are_no_sample():
    routes = {to: text for to, text in tagged().items() if to not in TEA[1:3]}
    group = archive(routes)
    enter(group, *TEA[1:3])
    assert group.check()


def test_a_list_of_the_start_alone_has_nothing_to_fail():
    assert archive(tagged(listed=TEA[:1])).check()


def test_a_list_is_weak_if_many_of_its_pages_disagree():
    group = archive(tagged() | unlabelled(TEA[8:]))
    assert not group.weakness()
    assert whole(group) == TEA
    assert group.weakness() == "Only 64% of its pages agree that they belong."
    assert group.all_or_most == "all but 4"


def test_guesses_that_fail_say_nothing_against_a_list():
    group = archive(tagged())
    enter(group, *MILK)
    group.guess(map(key, MILK))
    assert whole(group) == TEA
    assert (group.weakness(), group.all_or_most) == ("", "all")


def test_a_listing_among_the_entries_is_neither_a_member_nor_a_page_of_the_list():
    group = archive(tagged(listed=[*TEA, "/more"]) | {"/more": listing(MILK)})
    assert whole(group) == TEA
    assert paths(group.listings) == ["/tag/tea"]


def test_an_entry_that_redirects_to_its_index_does_not_make_that_a_member():
    routes = unlabelled(TEA) | {"/all": page("All", ul([*TEA, "/old"])), "/old": Moved("/all")}
    assert whole(proposed(Index, routes, TEA[0], "/all")[0]) == TEA


def test_quick_takes_entries_unread_and_says_how_many_it_checked():
    group = archive(tagged(), quick=True)
    group.check()
    group.read_on()
    assert (group.found, len(group.unread)) == (12, 9)
    assert group.all_or_most == "all of the 3 that were checked"


def test_without_quick_only_entries_that_were_read_count_as_found():
    group = archive(tagged())
    group.check()
    assert (group.found, group.size) == (3, 12)


def with_dead_entries():
    routes = {to: text for to, text in tagged().items() if to not in TEA[1:7]}
    group = archive(routes, quick=True)
    enter(group, *TEA[1:6])
    return group


def test_quick_reads_all_entries_if_many_are_dead():
    group = with_dead_entries()
    group.catch_up()
    assert group.unread == []
    assert whole(group) == [TEA[0], *TEA[7:]]


def test_a_survey_reads_no_further_for_dead_entries():
    group = with_dead_entries()
    with group.site.surveying():
        group.read_on()
    assert paths(group.unread) == TEA[6:]


def test_entries_that_a_survey_left_unread_count_until_they_are_read_out():
    group = with_dead_entries()
    with group.site.surveying():
        group.read_on()
    assert group.found == 7
    group.read_out()
    assert (group.found, group.unread) == (6, [])


def test_reading_out_ends_at_the_most_members():
    group = archive(tagged())
    group.read_out(members=5)
    assert len(group.members) == 5


def test_guesses_that_fail_do_not_make_quick_read_the_list():
    group = archive(tagged(), quick=True)
    enter(group, *MILK)
    group.guess(map(key, MILK))
    group.read_on()
    assert paths(group.unread) == TEA[1:]


def test_members_that_were_read_do_not_make_quick_read_the_list():
    group = archive(tagged(), quick=True)
    enter(group, *TEA[:6])
    group.read_on()
    assert paths(group.members) == TEA[:6]
    assert paths(group.unread) == TEA[6:]


def test_a_list_that_is_large_enough_is_read_no_further():
    group = archive(tagged())
    group.read_on(size=10)
    assert paths(group.members) == TEA[:1]


def test_catching_up_takes_in_what_was_read_and_reads_nothing():
    group = archive(tagged())
    enter(group, TEA[3])
    group.catch_up()
    assert paths(group.members) == [TEA[0], TEA[3]]


def test_a_sample_is_not_counted_twice():
    routes = {to: text for to, text in tagged().items() if to != TEA[1]}
    group = archive(routes, quick=True)
    enter(group, TEA[1])
    for _ in range(3):
        group.check()
    group.read_on()
    assert group.unread


def test_the_start_is_no_witness_of_its_own_list():
    group = archive(tagged(listed=TEA[:5]) | unlabelled(TEA[1:3]))
    group.read_on()
    assert group.agreement == 0.5


def test_a_group_holds_its_unread_entries_and_a_start_that_it_does_not_list():
    group = archive(tagged(listed=TEA[1:]))
    assert list(map(group.holds, enter(group, TEA[0], TEA[1], MILK[0]))) == [True, True, False]


def test_the_keys_are_in_the_sites_order_and_leave_out_what_proved_no_member():
    routes = tagged(listed=["/old", "/gone", "/more", *TEA[2:5], TEA[0]])
    group = archive(routes | {"/old": Moved(TEA[1]), "/more": listing(MILK)})
    enter(group, "/old", "/gone", "/more")
    group.catch_up()
    assert paths(group.page_keys()) == [*TEA[1:5], TEA[0]]


def test_a_copy_of_a_list_adds_each_new_entry_after_the_one_that_it_follows():
    assert list(merged(dict.fromkeys("abc"), "axby")) == list("axbyc")


GUIDE = ["/guide", *series("/guide/step", 9)]


def guide(more, listed=GUIDE):
    """A sidebar with two branches. One page of the first has a link of its own."""
    branches = (f"<li>{a(head)}{ul(rest)}</li>" for head, *rest in (listed, TEA))
    sidebar = f"<ul>{''.join(branches)}</ul>"
    routes = BASE | {to: page(to, PROSE, sidebar) for to in (*listed, *TEA)}
    return routes | {listed[4]: page("Step", PROSE + more, sidebar), "/guide/extra": post()}


@pytest.mark.parametrize("quick", [False, True])
def test_a_page_in_the_folder_of_a_branch_is_a_member_if_a_member_cites_it(quick):
    routes = guide(f"<p>See {a('/guide/extra')}, {a('/guide/gone')} and {a('/about')}.</p>")
    assert members(found(routes, GUIDE[4], quick=quick)) == {*GUIDE, "/guide/extra"}


def test_a_page_in_the_folder_is_no_member_if_only_a_menu_links_to_it():
    assert members(found(guide(f"<nav>{a('/guide/extra')}</nav>"), GUIDE[4])) == set(GUIDE)


def test_a_branch_whose_entries_lie_elsewhere_does_not_take_in_its_folder():
    listed = ["/guide", *MILK]
    routes = guide(f"<p>See {a('/guide/extra')}.</p>", listed)
    assert members(found(routes, listed[4])) == set(listed)


def test_a_branch_whose_first_page_is_dead_does_not_take_in_its_folder():
    routes = guide(f"<p>See {a('/guide/extra')}.</p>")
    del routes["/guide"]
    assert members(found(routes, GUIDE[4])) == set(GUIDE[1:])


def test_a_listing_within_a_chapter_is_one_of_its_listings_once():
    routes = {to: post("/guide") for to in GUIDE[1:]}
    routes |= {"/guide": page("Guide", PROSE + ul([*GUIDE[1:], "/guide/news", "/guide/old"]))}
    routes |= {"/guide/news": listing(MILK), "/guide/old": Moved("/guide/news")}
    group = proposed(Chapter, routes, GUIDE[1], "/guide")[-1]
    assert whole(group) == GUIDE
    assert paths(group.listings) == ["/guide/news"]
    assert asked(group).count("/guide/news") <= 1


def test_guesses_that_agree_speak_for_a_list():
    group = archive(tagged(listed=TEA[:2]) | unlabelled([TEA[1]]))
    enter(group, *TEA[1:5])
    group.guess(map(key, TEA[2:5]))
    group.catch_up()
    assert group.agreement == 0.75
