import pytest

from crawlcomm.auto.lists.names import folder_name, page_name, printed_count
from tests.auto.lists.kinds.building import key
from tests.auto.lists.sites import a
from tests.auto.lists.stated import Scene


def titled(title, content=""):
    return f"<title>{title} | Site</title>{content}"


def name(title, text, path="/list", prefers_label=True):
    """Of a page with that title, to which a member links with that text."""
    scene = Scene({"/start": titled("Post", a(path, text)), path: titled(title)})
    (page,) = scene.enter(path)
    return page_name(scene.site, page, [page, scene.start], prefers_label)


def test_a_year_in_brackets_is_no_count():
    assert printed_count("Tea (60)") == 60
    assert printed_count("Annual report (2019)") == 0


def test_a_label_is_named_by_its_link_and_a_chapter_by_its_title():
    assert name("All about Tea", "Tea") == "Tea"
    assert name("All about Tea", "Tea", prefers_label=False) == "All about Tea"


@pytest.mark.parametrize("text", ["More", "***"])
def test_a_link_text_that_is_not_in_the_title_or_the_address_is_no_name(text):
    assert name("Tea", text) == "Tea"


def test_a_link_text_that_only_wraps_the_title_is_no_name():
    assert name("Tea", "Tea posts", "/tea-posts") == "Tea"


def test_a_link_text_gives_the_spelling_of_a_label():
    assert name("green-tea", "Green Tea") == "Green Tea"


def test_a_link_text_that_the_address_bears_out_beats_a_general_title():
    assert name("Blog", "Green tea", "/green-tea") == "Green tea"


def test_a_page_with_no_other_member_keeps_its_title():
    scene = Scene({"/start": a("/list", "here"), "/list": "<title>Tea</title>"})
    assert page_name(scene.site, *scene.enter("/list"), []) == "Tea"


def test_where_all_titles_are_the_same_any_other_pages_link_names_a_page():
    routes = {"/start": titled("Manual", a("/start", "Top")), "/member": titled("Manual")}
    scene = Scene(routes | {"/index": a("/start", "Brewing")})
    member, _ = scene.enter("/member", "/index")
    assert page_name(scene.site, scene.start, [member]) == "Brewing"


def test_a_page_without_a_title_is_named_by_its_address():
    scene = Scene({"/start": titled("Post")})
    assert "brewing" in page_name(scene.site, *scene.enter("/brewing"), [scene.start])


def test_a_folder_is_named_by_its_page_once_that_is_read():
    scene = Scene({"/start": titled("Post"), "/ch3": titled("Brewing")})
    assert folder_name(scene.site, key("/ch3"), [scene.start]) == "ch3"
    scene.enter("/ch3")
    assert folder_name(scene.site, key("/ch3"), [scene.start]) == "Brewing"
