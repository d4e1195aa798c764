from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.widening import propose_parent
from tests.auto.lists.kinds.building import TEA, key
from tests.auto.lists.sites import book
from tests.auto.lists.stated import Scene


def test_the_parent_list_replaces_an_earlier_reading_of_its_page():
    scene = Scene(book(), "/flat1")
    candidates = scene.candidates()
    chapter = candidates.try_link(key("/flat")).group
    candidates.groups.append(scene.group(TEA, Evidence.MENTION, "Earlier", holder="/bread"))
    assert propose_parent(candidates, chapter)
    assert [group.name for group in candidates.groups][-2:] == ["Flat", "Bread"]
