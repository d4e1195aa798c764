from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.kinds.bare_label import BareLabel
from crawlcomm.auto.lists.request import Request, is_called
from tests.auto.lists.kinds.building import TEA, key, series
from tests.auto.lists.stated import Scene, row


def test_a_list_of_everything_will_do_only_where_a_wider_one_is_asked_for():
    scene = Scene()
    everything = scene.group(TEA, Evidence.NONE)
    assert not Request().is_met_by(everything)
    assert Request().wider_than(scene.group(TEA[:4])).is_met_by(everything)


def test_a_huge_list_will_do_only_by_name():
    huge = Scene().group(series("/post", 301), name="News")
    assert not Request().is_met_by(huge)
    assert Request(group="news").is_met_by(huge)


def test_a_name_is_sought_around_a_chapter_of_another_name_but_not_around_a_tag():
    scene = Scene()
    request = Request(group="Bread")
    assert request.wants_more_than(scene.group(TEA, name="Rye", nests=True))
    assert not request.wants_more_than(scene.group(TEA, name="Bread", nests=True))
    assert not request.wants_more_than(scene.group(TEA, name="Rye"))


def test_a_list_is_called_by_any_address_that_leads_to_its_page():
    group = Scene().group(TEA, holder="/tag/tea")
    group.holder.keys.add(key("/topics/tea"))
    assert is_called(group, "topics/tea")


def test_a_tag_whose_page_is_dead_is_called_by_that_address_and_not_by_the_starts():
    scene = Scene({"/start": row(["/tag/tea"])})
    group = BareLabel(scene.site, scene.start, key("/tag/tea"))
    assert is_called(group, "/tag/tea")
    assert not is_called(group, "/start")
