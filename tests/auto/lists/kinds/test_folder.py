import pytest

from crawlcomm.auto.lists.kinds.folder import Folder
from tests.auto.lists.kinds.building import paths, series, whole
from tests.auto.lists.parsed import read
from tests.auto.lists.sites import a, ul

ELSEWHERE = series("/other/page", 30)
DOCS = series("/docs/page", 9)


def citing(links, menu=ELSEWHERE):
    return f"<nav>{ul(menu)}</nav><p>See {' and '.join(map(a, links))}.</p>"


def folders(routes, start):
    return [group for (group,) in Folder.unlisted(*read(routes, start))]


def folders_among(links):
    return paths(group.path for group in folders({links[0]: citing(links)}, links[0]))


def test_folders_come_from_the_tightest_outwards_short_of_the_whole_site():
    assert folders_among([*series("/docs/web/api/page", 2), *series("/docs/web/page", 3)]) == [
        "/docs/web",
        "/docs",
    ]


def test_a_folder_that_holds_all_known_pages_is_no_group():
    assert not folders({DOCS[0]: citing(DOCS, menu=[])}, DOCS[0])


def test_what_is_filed_by_date_is_in_no_folder():
    assert folders_among(series("/blog/2024/post", 9)) == []


def test_a_page_that_is_named_by_a_number_is_in_its_folder():
    assert folders_among(["/docs/1", *DOCS]) == ["/docs"]


def test_a_namespace_is_a_folder():
    assert folders_among(series("/api/scipy.sparse.f", 4)) == [
        "/api/scipy.sparse",
        "/api/scipy",
        "/api",
    ]


def test_the_dot_of_a_version_divides_no_namespace():
    assert folders_among(series("/docs/v1.2/page", 4)) == ["/docs/v1.2", "/docs"]


def test_a_folder_has_its_own_page_and_what_its_members_lead_to():
    routes = {to: citing(["/docs", *DOCS[:3]]) for to in DOCS} | {"/docs": citing(DOCS)}
    (group,) = folders(routes, DOCS[0])
    assert set(whole(group)) == {"/docs", *DOCS}


def weakness(routes):
    (group,) = folders(routes, DOCS[0])
    group.read_on()
    return group.weakness()


def test_a_folder_is_clear_if_its_pages_cite_each_other_whatever_other_sites_they_cite():
    outside = series("https://elsewhere.test/", 9)
    assert not weakness({to: citing([*DOCS, *outside]) for to in DOCS})


@pytest.mark.parametrize(
    "text",
    [citing([*DOCS, *ELSEWHERE], menu=[]), citing(DOCS, menu=ELSEWHERE[:3])],
    ids=["its links leave", "it is most of the site"],
)
def test_a_folder_that_links_do_not_bear_out_rests_on_addresses(text):
    assert "rests on addresses" in weakness(dict.fromkeys(DOCS, text))


def test_a_page_that_links_only_to_itself_does_not_agree():
    routes = {to: citing([to]) for to in DOCS} | {DOCS[0]: citing(DOCS)}
    assert not folders(routes, DOCS[0])[0].check()


def test_a_site_of_two_pages_has_no_folder():
    assert not folders({DOCS[0]: citing(DOCS[:2], menu=[])}, DOCS[0])
