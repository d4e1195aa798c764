import pytest

from crawlcomm.auto.lists import limits, nearby
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.nearby import (
    has_a_sure_answer,
    propose_nearby,
    slots_in_trying_order,
    try_slot,
)
from tests.auto.lists.kinds.building import MILK, TEA, listing, paths, post, series, tagged
from tests.auto.lists.sites import ul
from tests.auto.lists.stated import Scene, cited, row, up
from tests.web.pages.sites import PROSE

LINKS = series("/link", 6)
TAGS = series("/tag/drink", 6)


def proposed(scene, *groups, lists=()):
    candidates = scene.candidates(*groups, lists=lists)
    propose_nearby(candidates)
    return candidates.groups[len(groups) :]


def test_marked_links_come_first_then_addresses_above_then_content_and_last_menus():
    rows = [row(["/menu"], "nav"), row(["/other"]), row(["/shop"], "div"), row(["/tag/tea"], "p")]
    start = Scene({"/shop/tea": "".join(rows)}, "/shop/tea").start
    order = [links[0] for _, links in slots_in_trying_order(start)]
    assert paths(order) == ["/tag/tea", "/shop", "/other", "/menu"]


@pytest.mark.parametrize(
    ("evidence", "size", "is_sure"),
    [(Evidence.LABEL, 150, True), (Evidence.SECTION, 50, True), (Evidence.SECTION, 150, False)],
)
def test_a_label_settles_the_search_and_so_does_a_section_that_is_cheap(evidence, size, is_sure):
    scene = Scene()
    assert (
        has_a_sure_answer(scene.candidates(scene.group(series("/post", size), evidence))) == is_sure
    )


def test_every_slot_is_tried_until_there_is_a_sure_answer_and_then_only_labels():
    routes = {"/start": row(["/tag/tea"], "p") + row(["/other"])}
    scene = Scene(routes)
    proposed(scene)
    assert scene.asked == ["/start", "/tag/tea", "/other"]
    scene = Scene(routes)
    proposed(scene, scene.group(TEA))
    assert scene.asked == ["/start", "/tag/tea"]


def tries(links, target=PROSE, evidence=None, is_settled=False, reads=0):
    """How many links of a slot are tried. With `evidence`, each leads to a group."""
    scene = Scene({"/start": row(links)} | dict.fromkeys(links, target))
    lists = {to: scene.group(TEA, evidence) for to in links} if evidence else {}
    candidates = scene.candidates(lists=lists)
    candidates.reads = reads
    ((slot, ordered),) = slots_in_trying_order(scene.start)
    try_slot(candidates, slot, ordered, is_settled)
    assert len(scene.has_read(links)) == len(candidates.tried) - 1  # Nothing is fetched in vain.
    return len(candidates.tried) - 1


def test_a_long_slot_is_left_at_its_first_plain_page_and_a_short_one_is_not():
    assert tries(LINKS) == 1
    assert tries(LINKS[:3]) == 3


def test_with_a_sure_answer_even_a_short_slot_is_left_at_its_first_plain_page():
    assert tries(LINKS[:3], is_settled=True) == 1


def test_a_slot_is_left_once_another_page_shows_it_to_be_a_menu():
    assert tries(LINKS[:3], row(LINKS[:3])) == 1


def test_a_slot_is_tried_to_its_end_while_it_leads_to_listings_or_groups_or_is_marked():
    assert tries(LINKS, listing(MILK)) == 6
    assert tries(LINKS, evidence=Evidence.LABEL) == 6
    assert tries(TAGS) == 6


def test_a_breadcrumb_is_left_at_its_first_section():
    assert tries(LINKS[:3], evidence=Evidence.SECTION) == 1


def test_a_slot_is_left_when_the_reads_are_spent():
    assert tries(LINKS[:3], reads=limits.NEARBY_READS - 2) == 2


def is_tried_after_a_label(ours, theirs):
    """Whether the start's unmarked slot is tried, given what the members of its label show."""
    scene = Scene({"/start": ours} | dict(zip(TEA, theirs, strict=False)))
    group = scene.group(TEA, members=dict.fromkeys(scene.enter(*TEA[: len(theirs)])))
    (slot,) = scene.start.by_slot
    return nearby._may_hold_labels(scene.candidates(group), slot)


def test_an_unmarked_slot_may_hold_labels_if_most_peers_have_other_links_in_it():
    assert is_tried_after_a_label(row(["/a"]), [row(["/b"]), row(["/a"]), PROSE])
    assert not is_tried_after_a_label(row(["/a"]), [row(["/a"]), row(["/a"]), PROSE])
    assert not is_tried_after_a_label(row(["/a"]), [row(["/b"]), PROSE, PROSE])


def test_neither_a_menu_nor_a_long_list_holds_labels():
    assert not is_tried_after_a_label(row(["/a"], "nav"), [row(["/b"], "nav")])
    assert not is_tried_after_a_label(row(series("/tag/drink", 21)), [row(["/b"])])


def partly_shared(ours, theirs, read=()):
    scene = Scene({"/start": row(ours)} | dict(zip(TEA, theirs, strict=False)))
    scene.enter(*TEA[: len(theirs)], *read)
    return paths(nearby._partly_shared_links(scene.candidates()))


def test_a_link_that_some_pages_have_in_a_slot_and_some_lack_may_be_a_label():
    ours = ["/all", "/some", "/own"]
    theirs = [row(["/all", "/some"]), row(["/all"]), row(["/all"])]
    assert partly_shared(ours, theirs) == ["/some"]
    assert partly_shared(ours, theirs, read=["/some"]) == []
    assert partly_shared([*ours, *series("/more", 20)], theirs) == []
    assert partly_shared(ours, [*theirs, *[PROSE] * 4]) == []


@pytest.mark.parametrize(
    ("evidence", "is_tried"), [(Evidence.LISTING, True), (Evidence.SECTION, False)]
)
def test_such_a_link_is_tried_last_unless_a_section_will_do(evidence, is_tried):
    routes = {"/start": row(["/some", *LINKS], "nav"), TEA[0]: row(["/some", *LINKS], "nav")}
    scene = Scene(routes | dict.fromkeys(TEA[1:4], row(LINKS, "nav")))
    scene.enter(*TEA[:4])
    proposed(scene, scene.group(TEA, evidence))
    assert ("/some" in scene.asked) == is_tried


def test_a_listing_as_the_start_is_its_own_answer():
    scene = Scene(tagged(), "/tag/tea")
    (group,) = proposed(scene)
    assert (group.holder, paths(group.entries)) == (scene.start, TEA)
    assert "/about" not in scene.asked


def test_an_empty_listing_as_the_start_has_its_links_tried():
    scene = Scene({"/tag/tea": "<h1>Tea</h1>" + row(["/tag/drinks"])}, "/tag/tea")
    parent = scene.group(TEA)
    assert proposed(scene, lists={"/tag/drinks": parent}) == [parent]


def test_a_listings_own_list_is_not_its_list_of_other_listings():
    others = series("/shelf", 14)
    routes = tagged() | {"/tag/tea": listing(TEA, more=ul(others))}
    scene = Scene(routes | dict.fromkeys(others, listing(MILK, more=row(["/tag/tea"]))), "/tag/tea")
    (group,) = proposed(scene)
    assert paths(group.entries) == TEA
    assert scene.has_read(others) == others[:1]


def test_a_listings_own_list_is_the_first_whose_entries_agree():
    routes = tagged() | {"/tag/tea": listing(TEA[:6], more=ul(MILK))}
    scene = Scene(
        routes | dict.fromkeys(MILK[1:], row(LINKS)) | {MILK[0]: post("/tag/tea")}, "/tag/tea"
    )
    (group,) = proposed(scene)
    assert paths(group.entries) == TEA[:6]


@pytest.mark.parametrize(("start", "count"), [("/tag/tea", 4), ("/post", 0)])
def test_a_listings_entries_may_look_like_a_menu_or_text_or_stand_alone(start, count):
    rows = [row(TEA[:3], "nav"), cited(TEA[3]), row(TEA[4:5]), row(TEA[5:6], "div")]
    assert len(nearby._first_entries(Scene({start: "".join(rows)}, start).start)) == count


def chapter(link_back=up, more="", tag="section"):
    routes = {to: link_back("/start") + PROSE for to in TEA}
    return Scene(routes | {"/start": PROSE + row(TEA, tag) + more})


def test_a_chapter_as_the_start_gives_its_own_pages_and_its_labels_too():
    scene = chapter(more=row(["/tag/milk"], "p"))
    tag = scene.group(MILK)
    own, label = proposed(scene, lists={"/tag/milk": tag})
    assert (own.holder, label) == (scene.start, tag)


def test_the_starts_own_list_is_not_proposed_where_an_outline_has_placed_it():
    scene = chapter()
    assert proposed(scene, scene.group(MILK, Evidence.SECTION)) == []


@pytest.mark.parametrize("link_back", [cited, lambda _: row(["/about"], "nav")])
def test_the_pages_that_a_post_lists_are_not_its_own_unless_they_link_up(link_back):
    assert proposed(chapter(link_back)) == []


def test_a_post_is_no_listing_though_the_posts_that_it_lists_link_to_it_as_a_tag():
    assert proposed(chapter(lambda to: f'<p><a rel="tag" href="{to}">Start</a></p>')) == []


@pytest.mark.parametrize("nests", [True, False])
def test_a_chapter_within_another_may_list_its_pages_in_its_navigation(nests):
    scene = chapter(tag="nav")
    parent = scene.group(MILK, Evidence.SECTION, holder="/parent", nests=nests)
    assert [group.holder for group in proposed(scene, parent)] == ([scene.start] if nests else [])


def test_a_chapter_that_is_already_a_group_is_not_proposed_twice():
    scene = chapter(tag="nav")
    parent = scene.group(MILK, Evidence.SECTION, holder="/parent", nests=True)
    assert proposed(scene, parent, scene.group(TEA, Evidence.SECTION)) == []
