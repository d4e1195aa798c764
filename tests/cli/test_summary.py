"""What `find`, `cover` and `compare` print."""

import re
from dataclasses import replace

import networkx
import pytest
from rich.cells import cell_len

import crawlcomm
from crawlcomm.cli.advice import next_commands
from crawlcomm.cli.summary import show_community, show_comparison, show_cover
from crawlcomm.core.advice import Advice
from crawlcomm.search.community import Cut
from crawlcomm.support.text import Detail
from tests.report import results


@pytest.fixture
def shown(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")

    def shown(result, show=show_community, **options):
        show(result, **options)
        return capsys.readouterr().out

    return shown


def rows(text):
    return re.findall(r"^ ?\d+  .*", text, re.MULTILINE)


def test_it_leads_with_the_name_and_what_it_rests_on(shown):
    found = results.topic()
    lines = shown(found, command=["crawlcomm", "find", "x"]).splitlines()
    assert lines[:2] == [
        "Bread: 12 members, going by their links.",
        f"Confidence: clear. {found.assessment}",
    ]
    assert "URLs are under https://site.test" in lines
    assert rows("\n".join(lines))[0].split() == ["1", "No.", "2", "/2"]
    assert "Next: crawlcomm find x -o report.html" in lines
    assert lines[-1].startswith("Cost: ")


def test_counts_wait_for_explain_and_warnings_do_not(shown):
    found = replace(
        results.topic(),
        notes=[Detail("Skipped 9 links."), "A login wall hides 2 pages."],
        skipped={"/gone": "HTTP 404", "/slow": "timed out"},
        unknown=["/slow"],
    )
    plain, full = shown(found), shown(found, explain=True)
    for kept in "login wall", "timed out", "Cost: ":
        assert (kept in plain, kept in full) == (True, True)
    for detail in "Skipped 9", "HTTP 404", "Firmness", "Near misses", "Stopped (border)":
        assert (detail in plain, detail in full) == (False, True)


@pytest.mark.parametrize(
    ("advice", "typed", "expected"),
    [
        (Advice("size", 200), "find a --wider -o r.html", "find a --size 200"),
        (Advice("size", 200), "find a --size=9 --graph g", "find a --graph g --size 200"),
        (Advice("wider"), "find a --wider", "find a --wider --wider"),
        (Advice("budget", 1000), "find a --budget 9", "find a --budget 1000"),
        (Advice("cover", is_command=True), "find a --record r", "cover a"),
    ],
)
def test_the_next_command_follows_the_advice(advice, typed, expected):
    assert next_commands(replace(results.topic(), advice=(advice,)), typed.split()) == [expected]


def test_it_gives_reasons_listings_and_what_was_set_aside(shown):
    text = shown(results.topic(), explain=True)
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
    assert f"6 members by {found.method}, conductance {found.conductance:.2f}.\n" in text
    assert rows(text)[0].split() == ["1", "Page", "2", "/2", "5", "0", "5"]
    assert "Confidence" not in text


def test_other_cuts_are_named(shown):
    found = results.topic()
    steps = 4, len(found.trace) - 1
    sizes = [len(found.members_at(step)) for step in steps]
    cuts = [Cut(step, size, 0.9, 0.25, False) for step, size in zip(steps, sizes, strict=True)]
    text = shown(replace(found, cuts=cuts), explain=True)
    for heading, cut in zip(["Tighter cuts", "Wider cuts (--wider)"], cuts, strict=True):
        line = f"{found.name_at(cut.step)}: {cut.size} members, weighted conductance 0.25"
        assert f"{heading}:\n  {line}\n" in text


def test_a_weak_answer_and_no_community_say_what_to_try(shown):
    assert re.search(r"Confidence: weak\. .*--budget", shown(results.topic(budget=4)))
    found = crawlcomm.find(networkx.gnm_random_graph(2000, 10_000, seed=1), 0)
    text = shown(replace(found, related=[7, 5]))
    assert [row.split() for row in rows(text)] == [["1", "7"], ["2", "5"]]
    assert text.startswith("No community around 0.\n")
    assert "--" in text.splitlines()[2]


def test_a_cover_names_each_community(shown):
    text = shown(results.topics(), show_cover)
    headlines = re.findall(r"^\d\. (\w+): 12 members", text, re.MULTILINE)
    assert (headlines[0], sorted(headlines)) == ("Bread", sorted(results.TOPICS))


def test_a_comparison_says_which_conductance_the_default_went_by(shown):
    comparison = crawlcomm.compare(results.Blog(), results.POST, methods=["auto", "clauset"])
    assert "auto went by a weighted conductance of 0.0" in shown(
        comparison, show_comparison, explain=True
    )
