"""What `auto` promises, on graphs and sites made for each promise."""

from itertools import combinations
from random import Random
from statistics import mean

import networkx as nx
import pytest

from crawlcomm import MemoryOracle, find
from crawlcomm.bench.graphs import ad_hoc
from crawlcomm.support.scores import f1, nmi
from tests.benchmarks.planted import planted, shop
from tests.support import Spy


def site(sections=20, size=30, inside=5, returned=0.6, menu=10):
    """Sections of numbered pages, each with one stray link, under a menu of section fronts."""
    rng, pages = Random(1), range(sections * size)
    links = {page: {rng.choice(pages), *pages[: menu * size : size]} for page in pages}
    for page in pages:
        first = page - page % size
        for other in rng.sample(range(first, first + size), inside):
            links[page].add(other)
            if rng.random() < returned:
                links[other].add(page)
    return links


def nested():
    """Four wholes of four cliques of ten nodes."""
    rng, graph = Random(2), nx.Graph()
    for a, b in combinations(range(160), 2):
        if rng.random() < (1 if a // 10 == b // 10 else 0.08 if a // 40 == b // 40 else 0.002):
            graph.add_edge(a, b)
    return graph


@pytest.mark.parametrize(("z_out", "least"), [(4, 0.97), (5, 0.90), (6, 0.65)])
def test_the_ad_hoc_graphs(z_out, least):
    found = [find(ad_hoc(z_out=z_out, seed=seed).oracle(), 0) for seed in range(30)]
    assert mean(nmi(set(c.members), set(range(32)), 128) for c in found) >= least


@pytest.mark.parametrize("shape", [{}, {"returned": 0, "inside": 8, "menu": 0}], ids=str)
def test_sections_under_a_menu_or_without_returned_links(shape):
    links, starts = site(**shape), range(7, 600, 45)
    found = [find(Spy(links, directed=True), start) for start in starts]
    truths = [set(range(start - start % 30, start - start % 30 + 30)) for start in starts]
    assert mean(f1(set(c.members), truth) for c, truth in zip(found, truths, strict=True)) > 0.9
    assert mean(c.cost.nodes_queried for c in found) < 130


def test_a_sidebar_is_the_only_record_of_a_section():
    fronts = range(0, 1200, 40)
    links = {
        page: {*fronts, *range(page - page % 40, page - page % 40 + 40)} for page in range(1200)
    }
    found = find(Spy(links, directed=True), 45)
    assert set(range(41, 80)) <= set(found.members) <= set(range(40, 80))
    assert found.cost.nodes_queried < 100


def test_it_reads_in_batches_and_less_than_the_boundary():
    oracle = Spy(nx.to_dict_of_lists(nx.planted_partition_graph(40, 50, 0.3, 0.003, seed=1)))
    found = find(oracle, 0)
    assert sorted(found.members) == list(range(50))
    assert found.cost.nodes_queried < 50 + len(found.boundary) / 3
    assert sum(map(len, oracle.batches)) == found.cost.nodes_queried - 1
    assert min(map(len, oracle.batches)) >= 8


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("start", [0, 1])
def test_a_page_with_a_thousand_links_does_not_cost_a_thousand_fetches(directed, start):
    clique = [(a, b) for a in range(12) for b in range(12)]
    oracle = MemoryOracle([*clique, *((0, leaf) for leaf in range(100, 1100))], directed)
    found = find(oracle, start)
    assert found.cost.nodes_queried < 400
    assert start == 0 or set(range(1, 12)) <= set(found.members) <= set(range(12))


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(128, 1024, seed=1),
        nx.gnm_random_graph(3000, 6000, seed=1),
        nx.gnm_random_graph(3000, 30000, seed=1),
        nx.gnm_random_graph(3000, 24000, seed=1, directed=True),
        nx.grid_2d_graph(60, 60, periodic=True),
        nx.triangular_lattice_graph(40, 80),
        nx.grid_graph([14, 14, 14], periodic=True),
        nx.cycle_graph(2000),
    ],
    ids=["small", "sparse", "dense", "directed", "square", "triangular", "cubic", "ring"],
)
def test_no_community_is_said_after_bounded_queries(graph):
    start = list(graph)[100]
    found = find(graph, start)
    assert (found.members, found.stop_reason, found.cuts) == ([start], "no-community", [])
    assert found.cost.nodes_queried < 400


def test_a_small_site_without_sections_is_one_community():
    book = nx.wheel_graph(150).to_directed()  # Each page links to the next, the last and home.
    found = find(book, 70)
    assert (len(found.members), found.stop_reason) == (150, "exhausted")


@pytest.mark.parametrize("size", [4, 5, 20])
def test_a_ring_of_cliques(size):
    assert sorted(find(nx.ring_of_cliques(30, size), 2).members) == list(range(size))


def test_a_community_larger_than_the_horizon():
    graph = nx.planted_partition_graph(4, 500, 0.08, 0.001, seed=1)
    assert f1(set(find(graph, 0).members), set(range(500))) > 0.99


def test_wider_goes_from_cut_to_cut():
    graph = nested()
    results = [find(graph, 0, wider=wider) for wider in range(4)]
    assert sorted(results[0].members) == list(range(10))
    sizes = [len(found.members) for found in results]
    assert sizes[0] < sizes[1] <= sizes[2] <= sizes[3]
    whole = next(found for found in results if sorted(found.members) == list(range(40)))
    assert [cut.size for cut in whole.cuts if cut.chosen] == [40]
    assert sorted(whole.members_at(whole.cuts[0].step)) == list(range(10))
    assert whole.cuts[0].conductance > whole.conductance


def test_wider_than_the_widest_says_so():
    graph = nx.compose(nx.complete_graph(10), nx.grid_2d_graph(60, 60, periodic=True))
    graph.add_edge(0, (0, 0))
    found = find(graph, 2, wider=1)
    assert "no wider community" in found.explanation
    assert sorted(found.members) == list(range(10))


def test_a_spent_budget_still_uses_every_page_read():
    found = find(nx.planted_partition_graph(10, 100, 0.3, 0.002, seed=1), 0, budget=60)
    assert found.stop_reason == "budget"
    assert 50 <= len(found.members) <= 60
    assert max(found.members) < 100


def test_groups_of_500_are_found_whole_and_a_dense_random_graph_has_none():
    found = find(nx.planted_partition_graph(4, 500, 0.2, 0.005, seed=1), 700)
    assert (sorted(found.members), found.confidence) == (list(range(500, 1000)), "clear")
    none = find(nx.gnp_random_graph(900, 0.12, seed=1), 0)
    assert (none.members, none.stop_reason, none.confidence) == ([0], "no-community", "weak")
    assert "Try --size 890." in none.assessment
    assert none.cost.nodes_queried < 400


def test_a_larger_budget_looks_further():
    graph = nx.gnm_random_graph(3000, 15000, seed=1)
    near, far = (find(graph, 0, budget=budget).cost.nodes_queried for budget in (None, 8000))
    assert far > 2 * near


@pytest.mark.parametrize(
    "graph",
    [
        nx.watts_strogatz_graph(1500, 10, 0.02, seed=1),
        nx.barabasi_albert_graph(1500, 4, seed=1),
        nx.gnm_random_graph(70, 280, seed=1),
        nx.balanced_tree(3, 7),
    ],
    ids=["small world", "hubs", "small and random", "tree"],
)
def test_no_answer_is_clear_where_there_are_no_groups(graph):
    found = [find(graph, start) for start in (0, 1, 2)]
    assert [each.confidence for each in found] == ["weak"] * 3
    assert all("Try " in each.assessment or "--budget" in each.assessment for each in found)


@pytest.mark.parametrize("limit", [{"budget": 30}, {"max_size": 30}], ids=str)
def test_a_search_cut_short_advises_a_limit_that_lets_it_finish(limit):
    graph = planted(100, 16, 0.1)
    (advice,) = find(graph, 0, **limit).advice
    assert {advice.option.replace("-", "_")} == limit.keys()
    assert find(graph, 0, **dict.fromkeys(limit, advice.value)).stop_reason == "border"


def test_unknown_neighbours_make_an_answer_weak():
    links = nx.to_dict_of_lists(nx.ring_of_cliques(8, 12))
    assert find(Spy(links), 5).confidence == "clear"
    found = find(Spy(links, unknown=[8, 9, 10]), 5)
    assert (found.confidence, "unknown" in found.assessment) == ("weak", True)


def test_each_node_read_has_its_share_and_strongest_ties():
    found = find(nx.barbell_graph(6, 0), 0)
    assert found.fits[1].share == 1
    assert found.fits[6].share < 0.2
    assert [{tie.source, tie.target} for tie in found.fits[6].ties] == [{5, 6}]


def test_a_start_that_barely_belongs_makes_an_answer_weak():
    graph = nx.ring_of_cliques(8, 12)
    graph.add_edge("visitor", 5)
    found = find(graph, "visitor")
    assert (len(found.members), found.confidence) == (13, "weak")
    assert "The start is tied" in found.assessment


@pytest.mark.parametrize("seed", [62, 85, 88])
def test_growth_that_strays_next_door_is_not_clear(seed):
    """In these graphs, the start's first few ties lead into another group."""
    found = find(ad_hoc(z_out=6, seed=seed).oracle(), 0)
    assert found.confidence == "weak" or f1(set(found.members), set(range(32))) > 0.9


def test_a_budget_that_only_covers_the_starts_keeps_them_all():
    found = find(nx.star_graph(150), 137, 116, 60, budget=3)
    assert (found.members, found.stop_step) == ([137, 116, 60], 0)


@pytest.mark.parametrize("start", [3, 1234, 1999])
def test_any_start_gets_its_500(start):
    graph, first = planted(500, 100, 0.07, groups=4), start - start % 500
    assert sorted(find(graph, start).members) == list(range(first, first + 500))


@pytest.mark.parametrize(("power", "start"), [(1, 5), (1, 18_000), (1, 18_900), (0, 5), (0.5, 7)])
def test_a_shop_with_no_groups_is_not_read_whole(power, start):
    found = find(shop(power), start)
    assert found.stop_reason == "no-community"
    assert found.cost.nodes_queried <= 2000


def test_a_group_is_followed_past_where_reading_ends_around_hubs():
    assert f1(set(find(planted(3000, 24, 0.1), 0).members), set(range(3000))) > 0.99


@pytest.mark.parametrize("other", [150, 420, 777])
def test_a_start_from_another_group_is_named(other):
    starts, found = (7, other), find(planted(100, 16, 0.1), 7, other)
    groups = [set(range(n - n % 100, n - n % 100 + 100)) for n in starts]
    if f1(set(found.members), groups[0] | groups[1]) < 0.95:
        (apart,) = [n for n in starts if f1(set(found.members), groups[starts.index(n)]) < 0.5]
        assert (found.confidence, f"start {apart} is apart" in found.assessment) == ("weak", True)


def test_starts_that_belong_together_are_clear_and_unconnected_ones_are_not():
    assert find(planted(100, 16, 0.1), 7, 8, 9).confidence == "clear"
    two = nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(3))
    assert find(two, 0, 5).confidence == "weak"


def test_a_piece_of_a_larger_community_says_so_and_its_size_gives_the_whole():
    rng, graph = Random(3), nx.gnm_random_graph(4000, 3000, seed=1)
    for a, b in combinations(range(100), 2):
        for first in range(0, 4000, 100):
            if rng.random() < (0.7 if a // 25 == b // 25 else 0.03):
                graph.add_edge(first + a, first + b)
    piece = find(graph, 0)
    assert (sorted(piece.members), piece.confidence) == (list(range(25)), "clear")
    assert "part of a larger community" in piece.assessment
    option, size = piece.advice[0].option, piece.advice[0].value
    assert (option, piece.assessment.endswith(f"Try --size {size}.")) == ("size", True)
    assert sorted(find(graph, 0, size=size).members) == list(range(100))
    assert "larger" not in find(planted(100, 16, 0.1), 0).assessment


def test_references_alone_get_the_advice_to_follow_links_back():
    papers = [(new, old) for new, old in nx.gnm_random_graph(300, 1500, seed=1).to_directed().edges]
    references = [(new, old) for new, old in papers if new > old]
    for start in 0, 150, 299:
        found = find(MemoryOracle(references, directed=True), start)
        assert (found.confidence, found.advice[0].words) == ("weak", ["--undirected"])
        assert found.assessment.endswith("Try --undirected.")
    assert "undirected" not in find(MemoryOracle(papers, directed=True), 299).assessment
    no_way_back = Spy(nx.to_dict_of_lists(nx.DiGraph(references)), directed=True)
    assert "undirected" not in find(no_way_back, 299).assessment
