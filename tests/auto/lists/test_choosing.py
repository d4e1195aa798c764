import pytest

from crawlcomm.auto.lists.choosing import choose
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.request import Request
from tests.auto.lists.kinds.building import MILK, TEA, listing, series
from tests.auto.lists.parsed import Moved
from tests.auto.lists.stated import Scene, row

TAGS = series("/tag/other", 5)


def test_a_size_picks_the_nearest_list_and_not_the_strongest_or_the_smallest():
    scene = Scene()
    near = scene.group(series("/post", 20), Evidence.LISTING)
    assert choose([scene.group(TEA), near], Request(size=20)) is near


def test_no_list_stands_in_for_a_size_that_none_has():
    assert choose([Scene().group(TEA)], Request(size=100, least=50)) is None


def test_of_the_lists_that_hold_a_second_start_the_tightest_is_chosen():
    scene = Scene()
    tight = scene.group(TEA[:9], Evidence.LISTING)
    assert choose([scene.group(TEA), tight], Request(scene.enter(TEA[0]))) is tight


def test_with_no_options_the_strongest_list_is_chosen_and_not_the_tightest():
    scene = Scene()
    strong = scene.group(TEA)
    assert choose([scene.group(TEA[:9], Evidence.LISTING), strong], Request()) is strong


@pytest.mark.parametrize(("size", "chosen"), [(60, "/category/drinks"), (61, "/tag/tea")])
def test_a_category_comes_before_a_tag_unless_it_is_a_catch_all(size, chosen):
    scene = Scene({"/start": row(["/tag/tea", "/category/drinks"])})
    sizes = {"/tag/tea": 10, "/category/drinks": size}
    groups = [scene.group(series("/post", n), name=to, holder=to) for to, n in sizes.items()]
    assert choose(groups, Request()).name == chosen


@pytest.mark.parametrize(
    ("title", "evidence", "chosen"),
    [
        ("<title>How to brew tea</title>", Evidence.LABEL, "Tea"),
        ("<title>How to brew tea</title>", Evidence.SECTION, "Milk"),
        ("<p>Untitled</p>", Evidence.LABEL, "Milk"),
    ],
)
def test_the_title_decides_between_labels_only(title, evidence, chosen):
    scene = Scene({"/start": title})
    groups = [scene.group(MILK[:9], evidence, "Milk"), scene.group(TEA, evidence, "Tea")]
    assert choose(groups, Request()).name == chosen


def test_a_short_list_stands_in_if_it_is_sure_and_holds_every_start():
    scene = Scene()
    short = scene.group(TEA[:2])
    assert choose([short], Request()) is short
    assert choose([short], Request(scene.enter(MILK[0]))) is None
    assert choose([scene.group(TEA[:1])], Request()) is None
    assert choose([scene.group(TEA[:4], may_stand_in=False)], Request()) is None


def chosen_by_links(links_of, evidence=Evidence.LABEL):
    """Half of the links of Milk stay inside it, and it is the smaller."""
    routes = {to: links_of(to, TEA[n - 1]) for n, to in enumerate(TEA)}
    routes |= {to: row([MILK[(n + 1) % 9], "/about"]) for n, to in enumerate(MILK[:9])}
    routes |= {tag: listing(MILK) for tag in TAGS}
    routes |= {f"/old{to}": Moved(to) for to in TEA}
    scene = Scene(routes)
    groups = [scene.group(MILK[:9], evidence, "Milk"), scene.group(TEA, evidence, "Tea")]
    scene.enter(*routes)
    for group in groups:
        group.read_on()
    return choose(groups, Request()).name


@pytest.mark.parametrize(
    "noise",
    ["", row(["http://other.test/"]) * 3, row(series("/menu", 5), "nav"), row(TAGS, "div")],
    ids=["alone", "other sites", "menus", "listings"],
)
def test_the_label_whose_links_stay_inside_is_chosen_and_only_links_to_content_count(noise):
    assert chosen_by_links(lambda _, peer: row([peer]) + noise) == "Tea"


def test_a_link_to_an_old_address_of_a_member_stays_inside():
    assert chosen_by_links(lambda _, peer: row([f"/old{peer}"])) == "Tea"


def test_a_link_to_the_page_itself_does_not_count():
    assert chosen_by_links(lambda itself, _: row([itself])) == "Milk"


def test_links_do_not_decide_between_sections():
    assert chosen_by_links(lambda _, peer: row([peer]), Evidence.SECTION) == "Milk"
