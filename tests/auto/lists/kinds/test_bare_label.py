from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.kinds.bare_label import BareLabel
from tests.auto.lists.kinds.building import MILK, TEA, key, listing, post, series, whole
from tests.auto.lists.parsed import read
from tests.auto.lists.sites import a, cards, page


def behind(routes, link="/tag/tea", start=TEA[0]):
    site, first = read(routes, start)
    return [group for (group,) in BareLabel.behind_dead_link(site, first, key(link))]


def test_a_dead_label_groups_the_pages_that_carry_it():
    routes = {to: post("/tag/tea", links=[*TEA, MILK[0]]) for to in TEA}
    (group,) = behind(routes | {MILK[0]: post("/tag/milk")})
    assert set(whole(group)) == set(TEA)
    assert group.evidence == Evidence.LISTING


def test_a_dead_link_that_is_no_label_names_no_group():
    assert not behind({TEA[0]: post("/gone")}, "/gone")


def test_a_label_on_the_cards_of_an_archive_names_no_group_of_that_page():
    assert not behind({"/tag/milk": listing(MILK, {"/tag/tea": "Tea"})}, start="/tag/milk")


def test_a_dead_tag_of_a_cloud_is_no_evidence_once_a_few_pages_show_the_cloud():
    (group,) = behind({to: post("/tag/tea", *series("/tag/other", 5), links=TEA) for to in TEA})
    assert group.evidence == Evidence.LISTING
    group.read_on()
    assert group.evidence == Evidence.NONE


def test_it_is_named_by_the_text_of_the_label_or_else_by_its_address():
    for text, name in ("Green tea", "Green tea"), ("<img src=tea.png>", "tea"):
        assert behind({TEA[0]: post(more=a("/tag/tea", text))})[0].name == name


def test_a_page_that_looks_like_a_listing_is_a_member_if_it_carries_the_label():
    digest = page("Digest", f"{cards(TEA[:3])}<p>{a('/tag/tea')}</p>")
    (group,) = behind({TEA[0]: post("/tag/tea", links=["/digest"]), "/digest": digest})
    assert whole(group) == [TEA[0], "/digest"]
