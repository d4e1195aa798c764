import pytest

from crawlcomm.auto.lists import distant, limits
from crawlcomm.auto.lists.distant import propose_distant, propose_unlisted
from crawlcomm.auto.lists.evidence import Evidence
from tests.auto.lists.kinds.building import MILK, TEA, key, listing, paths, post, series
from tests.auto.lists.sites import ul
from tests.auto.lists.stated import DEAD, Scene, cited, row
from tests.web.pages.sites import PROSE

MENU = series("/menu", 20)
TAGS = series("/tag/drink", 4)
PAGES = ["/shelf", *(f"/shelf/page/{n}" for n in range(2, 5))]


def with_menu(routes=()):
    return Scene({"/start": row(MENU, "nav"), **dict(routes)})


def test_nothing_is_tried_once_the_reads_are_spent():
    scene = Scene({"/tag/tea": listing(["/start", *TEA])})
    scene.enter("/tag/tea")
    candidates = scene.candidates()
    candidates.reads = limits.DISTANT_READS
    propose_distant(candidates, 300)
    assert scene.has_read(TEA) == []


@pytest.mark.parametrize(
    ("size", "facts", "goes_on"),
    [
        (12, {}, False),
        (4, {}, True),
        (12, {"is_topic": False}, True),
        (12, {"evidence": Evidence.FOLDER}, True),
    ],
)
def test_the_search_ends_if_the_site_files_the_start_under_a_topic_too_large(size, facts, goes_on):
    scene = with_menu()
    candidates = scene.candidates(scene.group(TEA[:size], **facts))
    candidates.has = lambda evidence: False
    propose_distant(candidates, most_pages=10)
    assert bool(scene.has_read(MENU)) == goes_on


def test_the_menu_is_given_up_after_a_few_plain_pages():
    scene = with_menu()
    propose_distant(scene.candidates(), 300)
    assert scene.has_read(MENU) == MENU[: limits.MENU_MISSES]


def test_the_menu_is_not_tried_on_a_site_with_one_outline():
    scene = with_menu()
    propose_distant(scene.candidates(scene.group(TEA, Evidence.WHOLE_OUTLINE)), 300)
    assert len(scene.has_read(MENU)) == sum(limits.STEPS_TOWARDS_START)


def test_links_in_sentences_are_not_taken_for_the_menu():
    scene = Scene(
        {"/start": "".join(map(cited, TEA)) + row(["http://other.test/", "/shop"], "nav")}
    )
    distant._try_menu(scene.candidates(), {})
    assert scene.asked == ["/start", "/shop"]


def test_a_wider_folder_is_not_checked_once_a_folder_will_do():
    inner, outer = series("/docs/tea/page", 9), series("/docs/milk/page", 9)
    routes = {to: row([*inner, *outer, *MENU]) for to in (*inner, *outer)}
    candidates = Scene(routes, inner[0]).candidates()
    propose_unlisted(candidates)
    assert [group.name for group in candidates.groups] == ["tea"]


def test_of_the_pages_at_hand_only_listings_that_hold_the_start_are_tried_first():
    routes = {"/tag/tea": listing(["/start"]), "/tag/milk": listing(MILK), "/post": cited("/start")}
    scene = Scene(routes)
    tea, *_ = scene.enter(*routes)
    candidates = scene.candidates()
    distant._try_listings_at_hand(candidates)
    assert candidates.tried == {scene.start, tea}


def test_a_page_near_the_start_that_was_read_for_another_list_is_still_tried():
    scene = Scene({"/shop/tea": cited("/shop")}, "/shop/tea")
    (shop,) = scene.enter("/shop")
    candidates = scene.candidates()
    propose_distant(candidates, 300)
    assert shop in candidates.tried


def try_row(scene, candidates, links, misses=1):
    hubs = {}
    distant._try_row(candidates, map(key, links), misses, hubs)
    return paths(hubs)


def test_no_row_is_tried_once_a_listing_will_do():
    scene = with_menu()
    try_row(scene, scene.candidates(scene.group(TEA, Evidence.LISTING)), MENU)
    assert scene.has_read(MENU) == []


def test_a_row_of_listings_ends_with_the_reads():
    scene = Scene({"/start": row(TAGS)} | dict.fromkeys(TAGS, listing(TEA)))
    candidates = scene.candidates()
    candidates.reads = limits.DISTANT_READS - 2
    assert try_row(scene, candidates, TAGS) == TAGS[:2]


def test_neither_a_dead_link_nor_a_page_with_a_list_is_a_miss():
    scene = with_menu({MENU[0]: DEAD})
    candidates = scene.candidates(lists={MENU[1]: scene.group(TEA, Evidence.MENTION)})
    assert try_row(scene, candidates, MENU) == [MENU[1]]
    assert scene.has_read(MENU) == MENU[:3]


def test_once_a_listing_will_do_the_first_plain_page_ends_the_row():
    scene = with_menu()
    candidates = scene.candidates(lists={MENU[0]: scene.group(TEA, Evidence.LISTING)})
    try_row(scene, candidates, MENU, misses=5)
    assert candidates.tried == {scene.start, *scene.enter(*MENU[:2])}


def test_the_home_page_and_the_pages_above_the_start_may_lead_on_to_its_list():
    routes = {"/shop/tea": row(["/about", "/shop", "/welcome"])}
    scene = Scene(routes, "/shop/tea")
    (home,) = scene.enter("/welcome")
    home.keys.add(key("/"))  # The root redirects there.
    links = ["/about", "/shop", "/welcome"]
    assert try_row(scene, scene.candidates(), links, misses=3) == ["/shop", "/welcome"]


def hub_of_tags():
    menu = row(MENU[:3], "nav")
    scene = Scene({"/start": menu, "/hub": menu + ul(TAGS)} | dict.fromkeys(TAGS, listing(MILK)))
    return scene, *scene.enter("/hub")


def test_a_hubs_own_lists_are_tried_and_its_menu_is_not():
    scene, hub = hub_of_tags()
    distant._try_lists_of_lists(scene.candidates(), hub, {})
    assert scene.has_read([*MENU, *TAGS]) == TAGS


def test_a_hubs_list_of_the_entries_of_a_known_group_is_not_tried():
    scene, hub = hub_of_tags()
    distant._try_lists_of_lists(scene.candidates(scene.group(TAGS)), hub, {})
    assert scene.has_read(TAGS) == []


@pytest.mark.parametrize(
    ("evidence", "reads", "goes_on"),
    [(Evidence.MENTION, 40, False), (Evidence.MENTION, 10, True), (Evidence.FOLDER, 40, True)],
)
def test_with_a_mention_in_hand_only_half_of_the_reads_go_to_hubs(evidence, reads, goes_on):
    scene, hub = hub_of_tags()
    candidates = scene.candidates(scene.group(TEA, evidence))
    candidates.reads = reads
    distant._try_lists_of_lists(candidates, hub, {})
    assert bool(scene.has_read(TAGS)) == goes_on


def shelf(start_page=2):
    """Four pages of products. The start links to the first by its menu only."""
    menu = row(["/shelf", *MENU], "nav")
    routes = {"/start": menu + PROSE}
    for n, path in enumerate(PAGES):
        entries = series(f"/item{n}-", 3)
        routes |= dict.fromkeys(entries, menu + PROSE)
        if n == start_page:
            entries.append("/start")
        routes[path] = menu + listing(entries, dict.fromkeys(PAGES[n + 1 : n + 2], n + 2))
    return Scene(routes)


def page_through(scene, candidates):
    distant._page_through(candidates, *scene.enter("/shelf"))
    return scene.has_read(PAGES)


def test_a_listing_is_paged_through_as_far_as_the_start():
    scene = shelf()
    candidates = scene.candidates()
    assert page_through(scene, candidates) == PAGES[:3]
    assert paths(group.holder for group in candidates.groups) == ["/shelf"]


def test_a_listing_is_not_paged_through_once_another_will_do():
    scene = shelf()
    assert page_through(scene, scene.candidates(scene.group(TEA, Evidence.LISTING))) == PAGES[:1]


def test_a_list_of_everything_is_not_paged_through():
    scene = shelf()
    scene.enter("/shelf")[0].keys.add(key("/"))  # It is the front page.
    assert page_through(scene, scene.candidates()) == PAGES[:1]


def test_paging_ends_when_its_reads_are_spent():
    scene = shelf()
    candidates = scene.candidates()
    candidates.reads = limits.READS_WITH_PAGING - 1
    assert page_through(scene, candidates) == PAGES[:2]


def test_a_page_with_no_list_of_its_own_is_not_paged_through():
    scene = Scene({"/start": post(), "/shelf": post()})
    assert page_through(scene, scene.candidates()) == PAGES[:1]


def test_a_listing_that_is_already_a_group_is_not_proposed_twice():
    scene = shelf(start_page=0)
    group = scene.group(TEA, Evidence.MENTION, listings=scene.enter(*PAGES))
    candidates = scene.candidates(group)
    propose_distant(candidates, 300)
    assert len(candidates.groups) == 1
