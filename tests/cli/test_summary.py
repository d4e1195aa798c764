"""What `find`, `cover` and `compare` print."""

import re
from dataclasses import replace

import networkx
import pytest
from rich.cells import cell_len

import crawlcomm
from crawlcomm.cli.summary import show_community, show_comparison, show_cover
from crawlcomm.search.community import Cut
from tests.report import results


@pytest.fixture
def shown(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")

    def shown(result, show=show_community):
        show(result)
        return capsys.readouterr().out

    return shown


def rows(text):
    return re.findall(r"^ ?\d+  .*", text, re.MULTILINE)


def test_it_leads_with_the_name_and_the_figures_that_the_method_used(shown):
    found = results.topic()
    (chosen,) = [cut for cut in found.cuts if cut.chosen]
    text = shown(found)
    assert chosen.score < 0.1 < 0.5 < found.conductance
    assert text.splitlines()[1:3] == [
        f"Bread: 12 members, weighted conductance {chosen.score:.2f}",
        f"Confidence: clear. {found.assessment}",
    ]
    assert "URLs are under https://site.test\n" in text
    firmness = f"{found.fits[results.POST].share:.0%}"
    assert rows(text)[0].split() == ["1", "No.", "2", "/2", firmness, "category"]


def test_it_gives_reasons_listings_and_what_was_set_aside(shown):
    text = shown(results.topic())
    assert '  12 members: category link "Filed here" to Category: Bread\n' in text
    assert "Listings that tie them together: Category: Bread.\n" in text
    assert re.search(r'\n  No\. \d+ \(\d+%\): in-text link "see also" (to|from) No\. \d+\n', text)
    assert "Set aside 3 tool pages.\n" in text


@pytest.mark.parametrize("word", ["long ", "長い"])
def test_long_titles_and_addresses_fit_eighty_columns(shown, word):
    graph = networkx.complete_graph(f"https://a.test/{n}/{'path/' * 20}end{n}" for n in range(9))
    found = crawlcomm.find(graph, next(iter(graph)))
    found = replace(found, titles={node: f"{n} {word * 30}" for n, node in enumerate(graph)})
    table = rows(shown(found))
    assert len(table) == 9
    assert max(map(cell_len, table)) <= 80
    assert all(word in row and "/end" in row for row in table)


def test_other_methods_show_plain_counts_and_no_confidence(shown):
    found = results.section()
    text = shown(found)
    assert f"6 members, 2 on the boundary, conductance {found.conductance:.2f}\n" in text
    assert rows(text)[0].split() == ["1", "Page", "2", "/2", "5", "0"]
    assert "Confidence" not in text


def test_other_cuts_are_named(shown):
    found = results.topic()
    steps = 4, len(found.trace) - 1
    sizes = [len(found.members_at(step)) for step in steps]
    cuts = [Cut(step, size, 0.9, 0.25, False) for step, size in zip(steps, sizes, strict=True)]
    text = shown(replace(found, cuts=cuts))
    for heading, cut in zip(["Tighter cuts", "Wider cuts (--wider)"], cuts, strict=True):
        line = f"{found.name_at(cut.step)}: {cut.size} members, weighted conductance 0.25"
        assert f"{heading}:\n  {line}\n" in text


def test_a_weak_answer_and_no_community_say_what_to_try(shown):
    assert re.search(r"Confidence: weak\. .*--budget", shown(results.topic(budget=4)))
    text = shown(crawlcomm.find(networkx.gnm_random_graph(2000, 10_000, seed=1), 0))
    assert text.startswith("No community around 0\n")
    assert "--budget" in text
    assert not rows(text)


def test_a_cover_names_each_community(shown):
    text = shown(results.topics(), show_cover)
    headlines = re.findall(r"^\d\. (\w+): 12 members, weighted conductance", text, re.MULTILINE)
    assert (headlines[0], sorted(headlines)) == ("Bread", sorted(results.TOPICS))


def test_a_comparison_says_which_conductance_the_default_went_by(shown):
    comparison = crawlcomm.compare(results.Blog(), results.POST, methods=["auto", "clauset"])
    assert "auto went by a weighted conductance of 0.0" in shown(comparison, show_comparison)
