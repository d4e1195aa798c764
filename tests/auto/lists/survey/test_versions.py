from crawlcomm.auto.lists.survey.versions import Versions
from tests.auto.lists.kinds.building import key, series
from tests.auto.lists.stated import Scene


def after(first, second):
    scene = Scene()
    versions = Versions()
    assert versions.admits(scene.group(series(f"{first}/guide/page", 5)))
    assert not versions.admits(scene.group(series(f"{second}/guide/page", 5)))
    return versions


def test_the_folder_of_a_second_version_is_left_out():
    versions = after("/v1", "/v2")
    assert versions.is_of_another(key("/v2/guide/extra"))
    assert not versions.is_of_another(key("/v1/guide/extra"))


def test_a_folder_that_holds_the_first_version_too_is_not_left_out():
    assert not after("/guide/old", "").is_of_another(key("/guide/old/guide/extra"))
