import pytest

from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.survey.probing import Prober, _Proposals
from crawlcomm.auto.lists.survey.seeds import Seed
from tests.auto.lists.kinds.building import MILK, TEA, key, listing, paths, series, tagged
from tests.auto.lists.sites import a, cards, manual, page
from tests.auto.lists.stated import Scene, cited, row, up
from tests.web.pages.sites import PROSE


def probe(routes, path, home=""):
    """The lists at a page that the home page links to."""
    scene = Scene(routes | {"/": home + row([path, "/elsewhere"], "nav")}, "/")
    return scene, Prober(scene.site).lists_at(Seed(key(path), scene.start))


def second_is_checked(first_size=12, **facts):
    """Whether a list that would fail its check does so, after another of the same shapes."""
    scene = Scene()
    proposals = _Proposals(scene.site, scene.start, set())
    first = scene.group(TEA[:first_size], **facts)
    first.members = dict.fromkeys(scene.enter(TEA[0]))
    proposals.passes(first)
    return not proposals.passes(scene.group(MILK, first.evidence, is_disputed=True))


def test_a_label_that_is_shown_as_a_proven_one_needs_no_check():
    assert not second_is_checked()


def test_neither_another_kind_nor_a_label_that_failed_or_is_short_proves_anything():
    assert second_is_checked(evidence=Evidence.LISTING)
    assert second_is_checked(is_disputed=True)
    assert second_is_checked(first_size=2)


def test_a_listing_gives_its_list_and_its_other_links_are_not_tried():
    scene, (group,) = probe(tagged(), "/tag/tea")
    assert paths(group.entries) == TEA
    assert "/about" not in scene.asked


def test_an_empty_listing_is_not_searched_from():
    scene, groups = probe({"/tag/tea": "<h1>Tea</h1>" + row(["/about"])}, "/tag/tea")
    assert (groups, scene.asked) == ([], ["/", "/tag/tea"])


def test_a_chapter_gives_its_list_and_its_other_links_are_not_tried():
    routes = dict.fromkeys(TEA, up("/tea") + PROSE) | {"/tea": PROSE + row(TEA) + cited("/about")}
    scene, groups = probe(routes, "/tea")
    assert [paths(group.entries) for group in groups] == [["/tea", *TEA]]
    assert "/about" not in scene.asked


def test_the_home_page_is_not_searched_from():
    scene = Scene({"/": row(TEA)}, "/")
    assert Prober(scene.site).lists_at(Seed(key("/"), scene.start)) == []
    assert scene.asked == ["/"]


@pytest.mark.parametrize(("language", "count"), [("en", 1), ("de", 0)])
def test_a_page_in_another_language_is_left_out(language, count):
    routes = tagged() | {"/tag/tea": f'<html lang="{language}">{listing(TEA)}'}
    assert len(probe(routes, "/tag/tea", home='<html lang="en">')[1]) == count


def test_a_post_gives_the_lists_around_it_unless_the_sites_labels_are_known():
    scene = Scene(tagged() | {"/": row(TEA[:2])}, "/")
    prober = Prober(scene.site)
    group = prober.lists_at(Seed(key(TEA[0]), scene.start))[0]
    assert paths(group.entries) == TEA
    prober.label_shapes |= group.label_shapes
    assert prober.lists_at(Seed(key(TEA[1]), scene.start)) == []


def test_a_page_with_an_outline_gives_its_branches_and_its_other_links_are_not_tried():
    routes = manual()
    routes["/rye1"] += row(["/tag/tea"])
    scene = Scene(routes, "/")
    groups = Prober(scene.site).lists_at(Seed(key("/rye1"), scene.start))
    assert "Rye" in [group.name for group in groups]
    assert "/tag/tea" not in scene.asked


def test_a_list_is_found_by_a_post_and_not_by_a_subcategory_at_its_end():
    routes = tagged(listed=[*TEA, "/green"]) | {"/green": page("Category: Green", cards(MILK))}
    _, (group,) = probe(routes, "/tag/tea")
    assert (group.evidence, paths([group.start])) == (Evidence.LABEL, TEA[-1:])


def main_list(content, others=()):
    """The entries by which the list of a page would be found."""
    scene = Scene({"/list": content} | dict(others))
    return set(paths(Prober(scene.site)._entries_of(*scene.enter("/list"))))


def test_the_main_list_is_not_the_template_however_long_that_is():
    menu = row(series("/menu", 20), "nav")
    assert main_list(menu + row(TEA), {"/start": menu}) == set(TEA[-3:])


def test_links_in_sentences_are_entries_only_of_a_paginated_page():
    sentences = "".join(map(cited, TEA))
    assert main_list(sentences) == set()
    assert main_list(f"{sentences}<div>{a('/list/page/2', '2')}</div>") == set(TEA[-3:])


def test_a_few_links_are_a_list_only_on_a_paginated_page():
    assert main_list(row(TEA[:3])) == set()
    assert main_list(f"{row(TEA[:3])}<div>{a('/list/page/2', '2')}</div>") == set(TEA[:3])
