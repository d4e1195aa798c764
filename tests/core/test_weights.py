"""Weights, from each source through to each method."""

from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest

from crawlcomm import CrawlcommError, MemoryOracle, Recorder, compare, find, open_graph
from tests.support import METHODS, Spy, Watch, random_links

every_method = pytest.mark.parametrize("method", METHODS)


class Weighted(Spy):
    def __init__(self, links, weigh, **options):
        super().__init__(links, **options)
        self.weigh = weigh

    def weights(self, node):
        return {other: self.weigh(node, other) for other in self.links[node]}


def hidden_groups():
    """Everyone is linked to everyone, and only the weights tell the four groups of 12."""
    graph = nx.Graph()
    for a, b in combinations(range(48), 2):
        graph.add_edge(a, b, hours=30.5 if a // 12 == b // 12 else 0.7)
    return graph


@pytest.mark.parametrize(
    ("method", "stop"),
    [("auto", None), ("outwardness", "strong"), ("clauset", "best-p")],
)
@pytest.mark.parametrize("source", ["networkx", "scipy", "recording"])
def test_groups_that_only_weights_show(method, stop, source, tmp_path):
    graph = hidden_groups()
    oracle = MemoryOracle.from_networkx(graph, weight="hours")
    if source == "scipy":
        matrix = nx.to_scipy_sparse_array(graph, weight="hours")
        oracle = MemoryOracle.from_scipy(matrix, weight=True)
    elif source == "recording":
        with Recorder(oracle, tmp_path / "r.jsonl") as recorder:
            find(recorder, 0, method="outwardness", stop="none")
        oracle = open_graph(tmp_path / "r.jsonl")
    found = find(oracle, 0, method=method, stop=stop)
    assert sorted(map(int, found.members)) == list(range(12))
    assert found.conductance == pytest.approx(36 * 0.7 / (36 * 0.7 + 11 * 30.5))
    assert found.info(found.members[0])[2:4] == (11, 36)


def test_lwp_keeps_to_weights_once_it_has_a_first_link():
    """Its first pass takes any neighbour at all, so it gets two starts here."""
    found = find(MemoryOracle.from_networkx(hidden_groups(), weight="hours"), 0, 1, 2, method="lwp")
    assert sorted(found.members) == list(range(12))


def test_weights_are_ignored_unless_asked_for():
    assert len(find(hidden_groups(), 0).members) == 48


@every_method
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weight", [0.1, 7, 3e-12])
def test_equal_weights_change_nothing(method, directed, weight):
    for seed in range(4):
        links = random_links(seed, directed, size=60)
        plain = find(Spy(links, directed), 0, method=method)
        found = find(Weighted(links, lambda a, b: weight, directed=directed), 0, method=method)
        assert (found.members, found.stop_reason) == (plain.members, plain.stop_reason)
        assert found.cost.nodes_queried == plain.cost.nodes_queried


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_strengths_and_r_equal_a_recount(directed, seed):
    links = random_links(seed, directed, size=30)

    def weigh(a, b):
        return Random(str((a, b) if directed else sorted((a, b)))).randint(1, 40) / 8

    def recount(frontier):
        members = set(frontier.members)
        border = {node for node in members if links[node] - members}
        arcs = [(a, b, Fraction(weigh(a, b))) for a in members for b in links[a]]
        leaving = sum(w for _, b, w in arcs if b not in members)
        touching = sum(w for a, b, w in arcs if b in members and {a, b} & border)
        inside = touching / (1 if directed else 2)
        assert frontier.m_out == leaving
        if len(members) > 1:
            assert frontier.trace[-1].score == float(inside / (inside + leaving) if border else 1)

    find(Weighted(links, weigh, directed=directed), 0, method="clauset", stop=Watch(recount))


@pytest.mark.parametrize("weight", [-1, 0, float("nan"), float("inf"), "2", None])
def test_a_bad_weight_names_its_link(weight):
    with pytest.raises(CrawlcommError, match="from 'a' to 'b' has the weight"):
        find(Weighted({"a": ["b"], "b": ["a"]}, lambda a, b: weight), "a")


def test_a_missing_attribute_names_those_that_there_are():
    with pytest.raises(
        CrawlcommError, match="no edge has the attribute 'weight'; they have 'hours'"
    ):
        MemoryOracle.from_networkx(hidden_groups(), weight="weight")


def test_parallel_edges_add_up():
    graph = nx.MultiGraph([(0, 1, {"w": 2}), (0, 1, {"w": 0.5}), (0, 2), (0, 3, {"w": 0})])
    assert MemoryOracle.from_networkx(graph, weight="w").weights(0) == {1: 2.5, 2: 1}


def test_compare_uses_them_in_every_row():
    rows = compare(MemoryOracle.from_networkx(hidden_groups(), "hours"), 0).rows
    assert {round(row.community.trace[0].m_out, 3) for row in rows} == {360.7}
