import pytest

from tests.auto.lists.kinds.building import series
from tests.auto.lists.parsed import Moved
from tests.auto.lists.stated import DEAD, Scene, row, up

DOCS = series("/docs/page", 4)
ELSEWHERE = row(series("/blog/post", 4))
MAIN = "/wiki/main"


def logo(link):
    return row([link], "header")


def is_docs_home(start):
    scene = Scene({"/docs/guide/start": start}, "/docs/guide/start")
    return scene.site.is_home(*scene.enter("/docs"))


def test_the_page_that_the_logo_leads_up_to_is_home_whatever_lies_beside_it():
    assert is_docs_home(logo("/docs") + ELSEWHERE)


def test_a_folder_that_holds_all_known_pages_is_not_home_if_the_logo_leads_higher():
    assert is_docs_home(row(DOCS))
    assert not is_docs_home(logo("/") + row(DOCS))


def test_a_first_link_that_only_leads_to_the_parent_is_no_logo():
    assert not is_docs_home(up("/docs") + ELSEWHERE)


def test_a_parent_that_is_linked_twice_is_the_logo_unless_a_link_leads_higher():
    twice = logo("/docs") + up("/docs") + ELSEWHERE
    assert is_docs_home(twice)
    assert not is_docs_home(twice + row(["/"], "footer"))


@pytest.mark.parametrize(("root", "is_home"), [(DEAD, True), ("<p>Welcome</p>", False)])
def test_the_top_of_a_manual_is_home_if_its_logo_leads_nowhere(root, is_home):
    scene = Scene({"/docs": logo("/") + row(DOCS), "/": root}, "/docs")
    assert scene.site.starts_at_home() == is_home


@pytest.mark.parametrize(
    ("start", "content", "is_home"),
    [
        ("/docs", row(DOCS), True),
        ("/docs", logo("/docs") + row(DOCS), True),
        ("/docs", logo("/") + ELSEWHERE, False),
        (MAIN, logo("/wiki/tea") + ELSEWHERE, False),
        (MAIN, row([MAIN, "/wiki/tea"]), False),
        (MAIN, "<p>No links</p>", False),
    ],
)
def test_no_page_is_read_where_the_start_shows_whether_it_is_home(start, content, is_home):
    scene = Scene({start: content}, start)
    assert scene.site.starts_at_home() == is_home
    assert scene.asked == [start]


@pytest.mark.parametrize(
    ("article", "is_home"), [(logo(MAIN), True), (logo("/wiki/tea"), False), (DEAD, False)]
)
def test_an_article_is_home_if_the_logo_of_another_leads_to_it(article, is_home):
    scene = Scene({MAIN: logo(MAIN) + row(["/wiki/tea"]), "/wiki/tea": article}, MAIN)
    assert scene.site.starts_at_home() == is_home


def test_that_other_article_is_sought_past_dead_and_outward_links():
    links = ["http://other.test/", "/wiki/a", "/wiki/b", "/wiki/tea"]
    routes = {MAIN: logo(MAIN) + row(links), "/wiki/a": DEAD, "/wiki/b": DEAD}
    assert Scene(routes | {"/wiki/tea": logo(MAIN)}, MAIN).site.starts_at_home()


def test_a_redirect_to_the_start_does_not_vouch_for_it():
    routes = {MAIN: logo(MAIN) + row(["/wiki/old", "/wiki/tea"]), "/wiki/old": Moved(MAIN)}
    assert not Scene(routes, MAIN).site.starts_at_home()
