import pytest

from crawlcomm.auto.lists.mentions import entry_slot, mentions
from tests.auto.lists.kinds.building import MILK, TEA, listing, paths
from tests.auto.lists.sites import a, ul
from tests.auto.lists.stated import Scene, cited, row, up
from tests.web.pages.sites import PROSE

LISTED = ["/start", *TEA]


def mentioned(start, holder, path="/holder"):
    scene = Scene({"/start": start, path: holder})
    return list(mentions(scene.site, scene.start, *scene.enter(path)))


def test_a_page_with_far_more_links_of_the_same_shape_is_a_list_and_no_peer():
    (mention,) = mentioned(row(["/holder"]), row(LISTED))
    assert mention.label_shapes
    assert mentioned(row(["/holder", *MILK]), row(LISTED)) == []


def test_a_page_that_the_start_only_cites_is_a_peer_however_many_it_cites():
    assert mentioned(cited("/holder"), row(LISTED, "p")) == []


def test_an_archive_lists_the_start_though_the_start_shows_the_same_posts_as_related():
    (mention,) = mentioned(ul(TEA), ul(LISTED), "/tag/tea")
    assert paths(mention.entries) == LISTED


def test_a_post_with_the_same_related_posts_does_not_list_the_start():
    assert mentioned(ul(TEA), ul(LISTED)) == []


def test_the_recent_posts_that_an_archive_shares_with_the_start_are_not_its_list():
    assert mentioned(ul(LISTED), ul(LISTED), "/tag/tea") == []


def test_a_list_of_the_start_alone_is_too_short_to_be_taken_for_the_template():
    (mention,) = mentioned(ul(MILK[:1]), ul(["/start"]))
    assert paths(mention.entries) == ["/start"]


def test_an_archive_may_have_the_start_on_a_later_page_only_if_the_start_links_to_it():
    (mention,) = mentioned(row(["/tag/tea"]), ul(TEA), "/tag/tea")
    assert (paths(mention.entries), mention.position) == (TEA, None)
    assert mentioned(PROSE, ul(TEA), "/tag/tea") == []


def test_a_paginated_list_is_proposed_though_the_start_is_also_featured_beside_it():
    holder = listing(TEA, {"/tag/tea/page/2": 2}, row(["/start"], "aside"))
    found = mentioned(row(["/tag/tea"]), holder, "/tag/tea")
    assert [paths(each.entries) for each in found] == [TEA, ["/start"]]


def test_a_page_that_lacks_the_start_is_proposed_only_if_it_is_marked_as_the_parent():
    (mention,) = mentioned(up("/holder"), ul(TEA))
    assert paths(mention.entries) == TEA
    assert mentioned(row(["/holder"]), ul(TEA)) == []


def test_a_parent_that_lists_the_start_has_no_other_list_proposed():
    (mention,) = mentioned(up("/holder"), row(LISTED[:4]) + ul(MILK))
    assert paths(mention.entries) == LISTED[:4]


@pytest.mark.parametrize("path", ["/holder", "/tag/tea"])
def test_an_empty_parent_or_archive_proposes_nothing(path):
    assert mentioned(up(path) + row(["/"]), "<h1>Tea</h1>" + row(["/"]), path) == []


@pytest.mark.parametrize(
    ("ours", "theirs", "is_label"),
    [
        (["/a", "/holder", "/b"], ["/a", "/b"], True),
        (["/a", "/b", "/c", "/d", "/holder"], ["/a", "/b", "/c", "/d"], True),
        (["/a", "/b", "/c", "/holder", "/start"], ["/a", "/b", "/c", "/holder"], True),
        (["/a", "/holder", "/b", "/c", "/d"], ["/a", "/b", "/c", "/d"], False),
        (["/a", "/holder"], ["/a", "/holder", "/b", "/c"], False),
    ],
    ids=["short trail", "trail to the parent", "trail to the page", "menu", "unfolded menu"],
)
def test_a_link_back_counts_in_a_breadcrumb_but_not_in_a_menu(ours, theirs, is_label):
    (mention,) = mentioned(row(ours), row(theirs) + ul(LISTED))
    assert bool(mention.label_shapes) == is_label


@pytest.mark.parametrize(
    ("entries", "others"),
    [
        (["/shop/a", "/shop/b"], ["/news/a", "/news/b"]),
        (["/goods/a", "/goods/b"], ["/news/local/a", "/news/local/b"]),
    ],
)
def test_the_entries_of_a_listing_are_the_links_with_addresses_most_like_the_starts(
    entries, others
):
    wordy = "".join(a(to, "A headline that runs to some length") for to in others)
    scene = Scene({"/list": f"<div>{wordy}</div>{ul(entries)}"}, "/shop/start")
    (page,) = scene.enter("/list")
    assert paths(page.by_slot[entry_slot(scene.start, page)]) == entries
