import pytest

from crawlcomm.auto.lists.kinds.outline import Folding, nested_runs
from tests.auto.lists.kinds.building import MILK, TEA, key, paths, series
from tests.auto.lists.parsed import read
from tests.auto.lists.sites import a, manual, ul


def chains(text, start=TEA[0]):
    """For each entry of the start, the caption and the size of each run around it."""
    _, first = read({start: text}, start)
    found = nested_runs(first, first)
    return [[(run.caption, len(first.entries(run))) for run in runs] for runs in found]


def branch(head, pages):
    return f"<li>{head}{ul(pages)}</li>"


def test_a_heading_and_the_list_under_it_are_one_branch():
    text = f"<ul>{branch(a('/teas'), TEA)}{branch(a('/milks'), MILK)}</ul>"
    assert chains(text) == [[("Teas", 13), ("", 26)]]


def test_a_list_without_a_caption_takes_that_of_a_run_that_is_hardly_longer():
    assert chains(f"<h2>Teas</h2>{ul(TEA)}<p>{a('/faq')}</p>") == [[("Teas", 13)]]


def test_a_link_that_heads_a_branch_names_it_better_than_a_caption_within():
    inner = f"<ul><li>In this part</li>{ul(TEA)[4:]}"
    assert chains(f"<ul><li>{a('/teas')}{inner}</li></ul>") == [[("Teas", 13)]]


@pytest.mark.parametrize(
    ("text", "captions"),
    [
        (f"<h2>Drinks</h2><p>{a('/faq')}</p><div><h3>Teas</h3>{ul(TEA)}</div>", ["Teas", "Drinks"]),
        (f"<ul><li>{a('/drinks')}<ul>{branch(a('/teas'), TEA)}</ul></li></ul>", ["Teas", "Drinks"]),
    ],
    ids=["captions", "links"],
)
def test_a_named_branch_stays_within_another_that_is_named_no_better(text, captions):
    assert [caption for caption, _ in chains(text)[0]] == captions


@pytest.mark.parametrize("head", [a("/menu", "Close menu"), "<span>Toggle contents</span>"])
def test_a_button_or_a_control_is_no_caption(head):
    assert [caption for caption, _ in chains(f"<ul>{branch(head, TEA)}</ul>")[0]] == [""]


def test_a_page_may_be_named_as_a_control_is():
    assert chains(f"<ul>{branch(a('/search'), TEA)}</ul>") == [[("Search", 13)]]


def test_a_run_of_links_to_one_page_is_no_branch():
    sections = [f"{TEA[0]}#{name}" for name in "abc"]
    text = f"<ul>{branch(a(TEA[0]), sections)}{ul(TEA[1:])[4:]}"
    assert chains(text)[0] == [("", 12)]


@pytest.mark.parametrize(
    "text",
    [
        ul(TEA[:3]),
        f"<nav class=breadcrumb>{ul([*MILK[:4], TEA[0]])}</nav>",
        f"<h2>Teas</h2><p>See {' and '.join(map(a, TEA))}</p>",
        f"<div><b>{a(TEA[0])}</b><p>{a('/faq')}</p>{ul(MILK[:6])}{ul(MILK[6:])}</div>",
    ],
    ids=["a bar", "a breadcrumb", "running text", "a title"],
)
def test_other_links_to_the_start_are_in_no_outline(text):
    assert chains(text) == []


def test_the_only_entry_at_its_level_is_one_if_a_link_heads_it():
    text = f"<ul>{branch(a('/teas'), TEA[:1])}{ul(MILK)[4:]}"
    assert chains(text) == [[("Teas", 2), ("", 14)]]


def test_a_switch_of_versions_is_no_outline():
    versions = [f"{version}/intro" for version in series("/v", 6)]
    assert chains(ul(versions), versions[0]) == []


def hiding(folds):
    _, start, other = read(manual(folds=folds), "/rye1", "/wheat1")
    folding = Folding(start, next(nested_runs(start, start))[-1])
    folding.compare(other)
    return paths(filter(folding.may_hide_others, map(key, ["/rye", "/rye2", "/flat", "/garden"])))


def test_in_an_outline_that_folds_only_heads_that_were_not_seen_unfolded_may_hide_entries():
    assert hiding(folds=True) == ["/flat", "/garden"]


def test_an_outline_that_all_pages_show_alike_hides_nothing():
    text = f"<ul>{branch(a('/teas'), TEA)}<li>{a('/faq')}</li></ul>"
    _, start, other = read(dict.fromkeys(TEA, text), TEA[0], TEA[1])
    folding = Folding(start, next(nested_runs(start, start))[-1])
    folding.compare(other)
    assert not folding.may_hide_others(key("/faq"))
