from crawlcomm.auto.lists.evidence import Evidence
from tests.auto.lists.kinds.building import TEA, key, listing, post, tagged
from tests.auto.lists.parsed import Moved
from tests.auto.lists.sites import ul
from tests.auto.lists.stated import Scene, row
from tests.web.pages.sites import PROSE

ALIAS = f"/go{TEA[0]}"


def test_it_has_only_groups_that_would_do_with_that_evidence_and_within_that_size():
    scene = Scene()
    candidates = scene.candidates(scene.group(TEA, Evidence.SECTION), scene.group(TEA[:2]))
    assert candidates.has(Evidence.SECTION)
    assert not candidates.has(Evidence.SECTION, most_pages=11)
    assert not candidates.has(Evidence.LABEL)


def test_the_pages_of_a_list_that_was_found_are_its_holders():
    scene = Scene()
    first, later, other = scene.enter("/first", "/later", "/other")
    candidates = scene.candidates(scene.group(TEA, holder="/first", listings=[later]))
    assert list(map(candidates.is_holder, (first, later, other))) == [True, True, False]


def test_each_page_counts_once_towards_the_limit_and_is_then_free():
    candidates = Scene({"/start": row(["/a", "/b", "/c"])}).candidates()
    candidates.try_link(key("/a"))
    candidates.read_ahead([key("/a"), key("/b")])
    candidates.try_link(key("/b"))
    assert candidates.reads == 2
    assert candidates.may_read(key("/b"), limit=2)
    assert candidates.may_read(key("/c"), limit=3)
    assert not candidates.may_read(key("/c"), limit=2)


def test_a_page_that_was_tried_proposes_nothing_again():
    scene = Scene(tagged(), TEA[0])
    candidates = scene.candidates()
    candidates.tried.update(scene.enter("/tag/tea"))
    assert candidates.try_link(key("/tag/tea")).group is None


def test_a_later_page_of_a_list_is_not_proposed_as_a_second_list():
    routes = tagged() | {"/tag/tea": listing(TEA[:6], {"/tag/tea/page/2": 2})}
    scene = Scene(routes | {"/tag/tea/page/2": listing(TEA[6:])}, TEA[8])
    candidates = scene.candidates()
    tag = candidates.try_link(key("/tag/tea")).group
    tag.read_on()
    candidates.try_link(key("/tag/tea/page/2"))
    assert candidates.groups == [tag]


def test_a_list_of_two_passes_without_a_sample():
    scene = Scene()
    assert scene.candidates().passes(scene.group(TEA[:2], is_disputed=True))
    assert not scene.candidates().passes(scene.group(TEA[:3], is_disputed=True))


def tried(holder):
    routes = {to: post() for to in TEA} | {TEA[0]: post("/list"), ALIAS: Moved(TEA[0])}
    scene = Scene(routes | {"/list": holder}, TEA[0])
    return scene, scene.candidates().try_link(key("/list")).group


def test_a_listing_may_have_the_start_under_an_address_that_redirects():
    scene, group = tried(listing([*TEA[1:], ALIAS]))
    assert scene.asked[2] == ALIAS
    assert group.lists_start


def test_a_namesake_of_the_start_is_read_only_for_a_listing_that_lacks_the_start():
    for holder in PROSE + ul([ALIAS]), row([ALIAS], "nav") + listing(TEA):
        scene, _ = tried(holder)
        assert ALIAS not in scene.asked
