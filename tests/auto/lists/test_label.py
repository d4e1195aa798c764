import pytest

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.label import Label
from tests.auto.lists.kinds.building import (
    MILK,
    TEA,
    archive,
    enter,
    listing,
    paths,
    post,
    series,
    tagged,
)
from tests.auto.lists.sites import a, page, ul
from tests.web.pages.sites import PROSE

CLOUD = ["/tag/tea", *series("/tag/other", 5)]


def labelled(routes, *others):
    """An archive whose sample was read, and its label."""
    group = archive(routes)
    group.check()
    enter(group, *others)
    return group, Label(group, group.holder.keys)


def test_another_tags_page_does_not_carry_the_labels_that_it_shows():
    routes = tagged() | {"/tag/milk": listing(MILK, {"/tag/tea": "Tea"})}
    group, label = labelled(routes)
    member, other_tag = enter(group, TEA[1], "/tag/milk")
    assert label.is_on(member)
    assert not label.is_on(other_tag)


def test_many_labels_that_all_members_show_are_a_tag_cloud():
    _, label = labelled(tagged() | {to: post(*CLOUD) for to in TEA})
    assert label.is_template()


def test_many_labels_on_one_member_are_no_tag_cloud():
    _, label = labelled(tagged() | {TEA[0]: post(*CLOUD)})
    assert not label.is_template()


def test_a_few_labels_that_all_members_share_are_no_tag_cloud():
    _, label = labelled(tagged() | {to: post(*CLOUD[:2]) for to in TEA})
    assert not label.is_template()


def test_where_only_the_start_cites_the_list_is_no_label():
    citation = f"<blockquote>{a('/tag/tea')}</blockquote>"
    routes = tagged() | {TEA[0]: post("/tag/tea", more=citation), "/essay": post(more=citation)}
    group, label = labelled(routes)
    label.narrow()
    essay, member = enter(group, "/essay", TEA[1])
    assert (label.is_on(essay), label.is_on(member)) == (False, True)


def test_a_link_that_other_topics_have_too_is_no_label():
    popular = f"<blockquote>{a('/tag/tea')}</blockquote>"
    routes = tagged(more=popular) | {MILK[0]: post("/tag/milk", more=popular)}
    group, label = labelled(routes, MILK[0])
    assert label.narrow()
    assert list(map(label.is_on, enter(group, MILK[0], TEA[1]))) == [False, True]


@pytest.mark.parametrize("other", [post("/tag/milk"), post()], ids=["another", "none"])
def test_a_like_page_without_the_label_shows_that_it_is_one(other):
    _, label = labelled(tagged() | {"/other": other}, "/other")
    assert label.is_telling()


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("/other", "<p>A page of another template.</p>"),
        ("/other", listing(MILK, {"/tag/milk": "Milk"})),
        ("/other", post("/tag/tea")),
        (TEA[1], post("/tag/milk")),
    ],
    ids=["unlike", "listing", "carrier", "entry"],
)
def test_other_pages_say_nothing_of_a_label(path, text):
    _, label = labelled(tagged() | {path: text}, path)
    assert not label.is_telling()


def with_menu(other_menus):
    routes = tagged() | {to: post(more=f"<nav>{a('/tag/tea')}</nav>") for to in TEA}
    others = dict(zip(MILK, other_menus, strict=False))
    routes |= {to: post(more=f"<nav>{a(link)}</nav>") for to, link in others.items()}
    return labelled(routes, *others)[1]


def test_a_link_in_the_menu_of_pages_outside_is_a_menu_entry():
    assert with_menu(["/tag/tea"] * 3).is_a_menu_entry()


def test_a_link_in_the_menu_of_members_alone_is_no_menu_entry():
    assert not with_menu([]).is_a_menu_entry()


def test_a_link_in_a_menu_that_differs_by_topic_is_no_menu_entry():
    assert not with_menu([*["/tag/tea"] * 3, "/tag/milk"]).is_a_menu_entry()


def test_a_label_in_the_content_is_no_menu_entry_though_unlisted_pages_carry_it():
    _, label = labelled(tagged(listed=TEA[:6]), *TEA[6:])
    assert not label.is_a_menu_entry()


def test_unlisted_pages_that_were_read_and_carry_the_label_come_first():
    _, label = labelled(tagged(listed=TEA[:6], links=[MILK[1]]), TEA[7], MILK[0])
    assert paths(label.unlisted_pages(patience=5)) == [TEA[7]]


def test_only_unread_and_unlisted_content_links_like_a_members_are_guessed():
    links = [*TEA, MILK[0], MILK[1], "/shop/pot", "https://elsewhere.test/"]
    routes = tagged(links=links, more=f"<nav>{a(MILK[2])}</nav>")
    _, label = labelled(routes, MILK[0], "/about")
    assert paths(label.unlisted_pages(patience=5)) == [MILK[1]]


def test_links_of_members_are_guessed_before_those_of_other_pages():
    routes = tagged(links=[MILK[1]]) | {"/about": page("About", ul(MILK[2:4]))}
    group, label = labelled(routes, "/about")
    assert paths(label.unlisted_pages(patience=5)) == [MILK[1]]
    enter(group, MILK[1])
    assert paths(label.unlisted_pages(patience=5)) == MILK[2:4]


def test_guessing_ends_once_more_have_failed_than_patience_allows():
    group, label = labelled(tagged(links=MILK), "/about")
    group.guess(label.unlisted_pages(patience=5))
    assert len(group.guessed) == limits.GUESSES
    assert label.unlisted_pages(patience=1) == []


def test_a_survey_guesses_nothing():
    group, label = labelled(tagged(links=MILK))
    with group.site.surveying():
        assert label.unlisted_pages(patience=5) == []


def test_the_lists_own_page_says_nothing_of_its_label():
    holder = page("Tea", f"{PROSE}{ul(TEA)}<p>{a('/teas/page/2', '2')}</p>")
    group = archive(tagged("/teas") | {"/teas": holder}, holder="/teas")
    assert not Label(group, group.holder.keys).is_telling()
