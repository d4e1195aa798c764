"""The table of members, on a terminal and in a pipe."""

import re
import sys
from dataclasses import replace

import networkx
import pytest

import crawlcomm
from crawlcomm.cli.members import MemberTable
from crawlcomm.search.community import Community, NodeInfo


@pytest.fixture
def table(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")

    def table(found, is_terminal=False):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: is_terminal)
        MemberTable(found).show_members(explain=False)
        return re.sub(r"\x1b\[[\d;]*m", "", capsys.readouterr().out)

    return table


def rows(text):
    return [line.split() for line in text.splitlines() if re.match(r" *\d+  ", line)]


def star(size):
    return crawlcomm.find(networkx.star_graph(size - 1), 0, size=size)


def test_a_terminal_gets_the_first_rows_and_a_pipe_gets_them_all(table):
    found = star(1200)
    piped, shown = table(found), table(found, is_terminal=True)
    assert [row[1] for row in rows(piped)] == list(map(str, found.members))
    assert "more" not in piped
    assert rows(shown) == rows(piped)[:36]
    assert "... and 1,164 more. To see them all, pipe the output" in shown


def test_a_few_rows_more_are_shown_and_laid_out_as_in_a_pipe(table):
    found = star(40)
    assert table(found, is_terminal=True) == table(found)


def test_a_member_that_is_only_linked_to_does_not_seem_to_have_no_links(table):
    graph = networkx.complete_graph(5, networkx.DiGraph)
    graph.add_edges_from((node, "sink") for node in range(5))
    text = table(crawlcomm.find(graph, 0, size=6))
    assert "Links to members  To others  From members" in text
    assert ["sink", "0", "0", "5"] in [row[1:] for row in rows(text)]


def test_counts_that_are_unknown_are_blank(table, monkeypatch):
    monkeypatch.setattr(Community, "info", lambda _, node: NodeInfo(node, None, None, None, 1))
    found = replace(star(3), members=[0, 1])
    assert rows(table(found)) == [["1", "0"], ["2", "1"]]
