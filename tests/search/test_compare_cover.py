from collections import Counter

import networkx as nx
import pytest

from crawlcomm import CrawlcommError, compare, cover, find
from crawlcomm.bench.graphs import ad_hoc
from crawlcomm.support.scores import nmi
from tests.support import METHODS, Spy

TRUTH = [set(range(first, first + 32)) for first in range(0, 128, 32)]


def links(z_out=2, seed=1):
    return nx.to_dict_of_lists(nx.Graph(list(map(tuple, ad_hoc(z_out=z_out, seed=seed).edges))))


def test_each_row_is_charged_as_if_alone_and_nothing_is_asked_twice():
    oracle = Spy(links())
    result = compare(oracle, 0, methods=[*METHODS, "clauset/best-p"], budget=100)
    assert set(oracle.calls.values()) == {1}
    assert result.cost.nodes_queried == result.cost.neighbor_queries == len(oracle.asked)
    for row in result.rows:
        method, _, stop = row.method.partition("/")
        alone = find(Spy(oracle.links), 0, method=method, stop=stop or None, budget=100)
        assert row.community.members == alone.members
        assert row.community.cost.nodes_queried == alone.cost.nodes_queried


def test_rows_are_scored_against_the_truth_and_each_other():
    auto, outwardness, *_ = compare(Spy(links()), 0, truth=TRUTH).rows
    assert (auto.f1, auto.nmi) == pytest.approx((1, 1))
    one, other = set(auto.community.members), set(outwardness.community.members)
    assert auto.overlap["outwardness"] == len(one & other) / len(one | other)
    with pytest.raises(CrawlcommError, match="no community of the truth holds the start 0"):
        compare(Spy(links()), 0, truth=TRUTH[1:])


def test_nmi_of_a_worked_example():
    # The table [[3, 1], [1, 3]] has mutual information 1 − H(1/4) bits, and both entropies are 1.
    assert nmi({0, 1, 2, 4}, {0, 1, 2, 3}, 8) == pytest.approx(0.188722, abs=1e-6)
    assert nmi(set(range(8)), {0, 1, 2, 3}, 8) == 0


@pytest.mark.parametrize("method", METHODS)
def test_cover_finds_every_group(method):
    oracle = Spy(links())
    result = cover(oracle, 0, method=method)
    members = [set(community.members) for community in result.communities]
    assert 0 in members[0]
    assert max(Counter(node for group in members for node in group).values()) == 1
    assert all(min(len(group - truth) for truth in TRUTH) <= 1 for group in members)
    assert all(len(truth - set().union(*members)) <= 1 for truth in TRUTH)
    assert len(members) == 4 or method == "outwardness"  # Its trailing fit may split a group.
    assert set(oracle.calls.values()) == {1}


def test_cover_moves_an_outward_node_to_where_it_is_least_outward():
    graph = nx.barbell_graph(6, 0)
    result = cover(graph, 0, method="outwardness", stop="none", max_size=7)
    assert [sorted(c.members) for c in result.communities] == [[*range(6)], [*range(6, 12)]]
    assert result.moved == {6: (0, 1)}


def test_cover_has_one_budget_and_a_limit():
    oracle = Spy(links())
    assert cover(oracle, 0, budget=70).stop_reason == "budget"
    assert len(oracle.asked) == 70
    result = cover(Spy(links()), 0, max_communities=2)
    assert (len(result.communities), result.stop_reason) == (2, "max-communities")
