import pytest

from tests.auto.lists.kinds.building import key, paths
from tests.auto.lists.parsed import Moved
from tests.auto.lists.stated import Scene, row


def test_a_replay_probes_no_page_that_an_older_release_did_not_record():
    site = Scene({"/start": row(["/old", "/new"])}).site
    site.meter.oracle.predates = lambda url: url.endswith("/new")
    assert site.may_probe(key("/old"))
    assert not site.may_probe(key("/new"))


def test_a_link_that_redirects_is_one_more_key_of_its_page():
    scene = Scene({"/old": Moved("/new")})
    (page,) = scene.enter("/old")
    assert scene.site.own_key(key("/old")) == key("/new")
    assert page.keys == {key("/old"), key("/new")}


def test_a_source_without_layouts_still_gives_the_links_of_a_page():
    scene = Scene({"/hub": row(["/a", "/b"])})
    scene.site.meter.oracle.layout = lambda url: None
    assert paths(scene.enter("/hub")[0].links) == ["/a", "/b"]


@pytest.mark.parametrize(("other", "pages"), [("/intro", 1), ("/intro/", 1), ("/intro.html", 2)])
def test_two_spellings_are_two_pages_only_as_a_file_and_a_folder(other, pages):
    assert len(set(Scene({"/start": row(["/intro/", other])}).start.links)) == pages
