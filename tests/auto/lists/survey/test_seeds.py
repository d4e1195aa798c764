from crawlcomm.auto.lists.survey.seeds import Seeds
from crawlcomm.auto.lists.survey.versions import Versions
from tests.auto.lists.kinds.building import TEA, key, listing, paths, series
from tests.auto.lists.stated import Scene, row


def seeded(content, versions=None):
    scene = Scene({"/start": content})
    return scene, Seeds(scene.site, versions or Versions())


def order(seeds):
    return paths(seed.link for seed in iter(seeds.next, None))


def test_a_page_that_a_section_holds_is_no_seed():
    _, seeds = seeded(row(["/a", "/b"]))
    seeds.place([key("/a")])
    assert order(seeds) == ["/b"]


def test_a_page_of_another_version_is_no_seed():
    versions = Versions()
    scene, seeds = seeded(row(["/v2/guide/extra", "/b"]), versions)
    for version in "/v1", "/v2":
        versions.admits(scene.group(series(f"{version}/guide/page", 5)))
    assert order(seeds) == ["/b"]


def test_neither_a_later_page_nor_an_author_is_a_seed():
    byline = '<p><a rel="author" href="/ann">Ann</a></p>'
    _, seeds = seeded(listing(TEA, {"/start/page/2": 2}, byline))
    assert set(order(seeds)) == {"/", "/about", *TEA}


def test_the_pages_of_a_list_are_released_once():
    scene, seeds = seeded(row(TEA))
    group = scene.group(TEA)
    seeds.place(group.entries)
    assert seeds.release(group)
    assert not seeds.release(group)
    assert order(seeds) == TEA


def test_an_address_like_a_categorys_comes_first():
    assert order(seeded(row(["/about", "/category/tea"]))[1]) == ["/category/tea", "/about"]


def test_links_like_a_fruitful_one_come_first_and_those_like_a_fruitless_one_last():
    for is_fruitful, expected in (True, "/a/two"), (False, "/b/one"):
        _, seeds = seeded(row(["/a/one", "/a/two"]) + row(["/b/one"], "div"))
        seeds.report(seeds.next(), is_fruitful)
        assert order(seeds)[0] == expected


def test_links_like_the_one_to_a_sections_page_come_first():
    scene, seeds = seeded(row(["/a/one"]) + row(["/b/one", "/b/two"], "div"))
    seeds.favour_links_to(*scene.enter("/b/one"))
    assert order(seeds) == ["/b/two", "/a/one"]


def test_numbered_addresses_in_one_folder_differ_by_their_names():
    _, seeds = seeded(row(["/view?topic=1", "/view?topic=2", "/view?board=1"]))
    seeds.report(seeds.next(), is_fruitful=False)
    assert order(seeds) == ["/view?board=1", "/view?topic=2"]
