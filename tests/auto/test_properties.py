"""What must hold of `auto` on any graph, tried on seeded random ones."""

from itertools import combinations, permutations
from random import Random
from statistics import mean

import networkx as nx
import pytest

from crawlcomm import MemoryOracle, find
from crawlcomm.bench.graphs import ad_hoc
from crawlcomm.support.scores import f1
from tests.benchmarks.planted import uneven
from tests.support import Spy

ELSEWHERE = range(1000, 1600)


def add_clique(graph, nodes, density, rng):
    pairs = permutations(nodes, 2) if graph.is_directed() else combinations(nodes, 2)
    graph.add_edges_from(pair for pair in pairs if rng.random() < density)


def alone(graph, size, density, rng):
    add_clique(graph, range(size), density, rng)


def in_a_ring(graph, size, density, rng):
    cliques = [range(first, first + size) for first in range(0, 3 * size, size)]
    for clique, following in zip(cliques, cliques[1:] + cliques[:1], strict=True):
        add_clique(graph, clique, density, rng)
        graph.add_edge(rng.choice(clique), rng.choice(following))


def in_a_wiki(graph, size, density, rng):
    """A navigation box. Its articles have links of their own, and all pages have the menu."""
    add_clique(graph, range(size), density, rng)
    for article in range(size):
        graph.add_edges_from((article, n) for n in rng.sample(ELSEWHERE, min(8, size // 4)))
    for article in ELSEWHERE:
        graph.add_edges_from((article, n) for n in rng.sample(ELSEWHERE, 4) if n != article)
    if graph.is_directed():
        graph.add_edges_from((n, entry) for n in list(graph) for entry in ELSEWHERE[:5])


@pytest.mark.parametrize("setting", [alone, in_a_ring, in_a_wiki])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("sizes", [(4, 9), (10, 24), (25, 50), (51, 100), (101, 200)], ids=str)
def test_a_clique_or_near_clique_is_found_whole(setting, kind, sizes):
    rng = Random(f"{setting.__name__} {kind.__name__} {sizes}")
    size = rng.randint(*sizes)
    for weight, density in (
        [(None, 1), ("weight", 0.85)] if size % 2 else [("weight", 1), (None, 0.85)]
    ):
        graph = kind()
        setting(graph, size, density if size >= 10 else 1, rng)
        nx.set_edge_attributes(graph, {edge: rng.uniform(1, 5) for edge in graph.edges}, "weight")
        found = find(MemoryOracle.from_networkx(graph, weight=weight), rng.randrange(size))
        assert set(found.members) >= set(range(size))
        assert len(found.members) <= size + max(2, size // 20)


@pytest.mark.parametrize("size", [25, 30, 50, 150])
def test_one_of_four_directed_cliques_is_found_exactly(size):
    links = {n: list(range(n - n % size, n - n % size + size)) for n in range(4 * size)}
    for first in range(0, 4 * size, size):
        links[first].append((first + size + 1) % (4 * size))
    found = find(Spy(links, directed=True), 5)
    assert (sorted(found.members), found.confidence) == (list(range(size)), "clear")


def with_twins(seed):
    """Planted groups, and three sets of twins that are tied to the first group and to others."""
    rng = Random(seed)
    size, directed = rng.choice([8, 15, 30]), rng.random() < 0.5
    graph = nx.planted_partition_graph(6, size, min(0.9, 7 / size), 0.2 / size, seed, directed)
    graph.add_edges_from([(b, a) for a, b in graph.edges if rng.random() < 0.5])
    sets = [range(first, first + rng.choice([2, 3, 8, 25, 60])) for first in (1000, 2000, 3000)]
    for twins in sets:
        near = rng.sample(range(size), rng.choice([1, 2, 4]))
        far = rng.sample(range(size, 6 * size), rng.choice([0, 1, 2]))
        links = [(other, twin) for other in near + far for twin in twins]
        graph.add_edges_from(links)
        if rng.random() < 0.7:
            graph.add_edges_from((twin, other) for other, twin in links)
        if rng.random() < 0.3:
            graph.add_edges_from(permutations(twins, 2))
    return graph, list(map(set, sets))


@pytest.mark.parametrize("seed", range(80))
def test_nodes_that_nothing_tells_apart_are_all_in_or_all_out(seed):
    graph, sets = with_twins(seed)
    members = set(find(graph, 0).members)
    assert [twins for twins in sets if twins & members and twins - members] == []


def test_a_neighbour_that_joined_early_by_chance_is_left_out():
    """The start's neighbours outside have few links, so they are the first to join."""
    graph = nx.disjoint_union(nx.complete_graph(60), nx.random_regular_graph(4, 600, seed=1))
    graph.add_edges_from((n, 60 + (14 * n + 101 * k) % 600) for n in range(60) for k in range(5))
    for start in range(3):
        assert sorted(find(graph, start).members) == list(range(60))


def test_growth_that_strays_next_door_comes_back():
    graphs = [ad_hoc(z_out=6, seed=seed).oracle() for seed in (62, 85, 88)]
    assert min(f1(set(find(graph, 0).members), set(range(32))) for graph in graphs) > 0.9


def test_members_with_few_links_are_read_where_much_of_the_weight_leaves():
    graph = uneven(size=140, degree=15, mixing=0.4)
    found = {first: find(graph, first).members for first in range(0, 8 * 140, 140)}
    assert mean(f1(set(c), set(range(n, n + 140))) for n, c in found.items()) > 0.96
