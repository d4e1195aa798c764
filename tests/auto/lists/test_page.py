from tests.auto.lists.kinds.building import TEA, listing, paths, series
from tests.auto.lists.sites import ul
from tests.auto.lists.stated import Scene, row
from tests.web.pages.sites import PROSE

NEXT = '<p><a rel="next" href="/onward">Onward</a></p>'


def test_a_tag_with_a_long_introduction_is_an_archive_though_it_is_no_listing():
    page = Scene({"/tag/tea": PROSE + ul(TEA)}, "/tag/tea").start
    assert page.is_archive
    assert not page.is_listing


def test_a_next_link_is_pagination_on_an_archive_but_not_on_a_post():
    archive, post = Scene({"/tag/tea": listing(TEA, more=NEXT), "/post": NEXT}).enter(
        "/tag/tea", "/post"
    )
    assert paths(archive.pagination) == ["/onward"]
    assert post.pagination == []


def test_links_to_other_sites_are_left_out_of_a_row():
    page = Scene({"/start": row(["/a", "http://other.test/", "/b"])}).start
    (shape,) = page.by_shape
    assert paths(page.links_in(shape)) == ["/a", "/b"]


def test_the_template_is_what_most_other_pages_show():
    menu = row(TEA[:5], "nav")
    scene = Scene(
        {"/start": menu + row(TEA[5:]), "/a": menu + row(TEA[5:]), "/b": menu, "/c": menu}
    )
    (slot,) = scene.start.template_slots(scene.enter("/a", "/b", "/c"))
    assert paths(scene.start.by_slot[slot]) == TEA[:5]


def test_a_long_menu_is_template_even_where_another_page_moves_it():
    def is_own(links):
        scene = Scene({"/start": row(links, "nav"), "/other": row(links, "aside")})
        return bool(scene.start.own_slots(*scene.enter("/other")))

    assert not is_own(series("/entry", 30))
    assert is_own(series("/entry", 10))
