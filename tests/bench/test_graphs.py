import gzip

import networkx
import numpy as np
import pytest

from crawlcomm import open_graph
from crawlcomm.bench.graphs import ad_hoc, lattice, rewired
from crawlcomm.core.errors import UsageError


def as_networkx(graph):
    result = networkx.empty_graph(len(graph.groups))
    result.add_edges_from(graph.edges.tolist())
    assert result.number_of_edges() == len(graph.edges), "an edge is repeated"
    assert networkx.number_of_selfloops(result) == 0
    return result


def modularity(graph):
    return networkx.community.modularity(as_networkx(graph), graph.communities())


@pytest.mark.parametrize("z_out", [0, 2.5, 7, 16])
def test_ad_hoc_graphs_have_the_mean_degrees_asked_for(z_out):
    graphs = [ad_hoc(z_out=z_out, seed=seed) for seed in range(100)]
    between = [np.count_nonzero(np.diff(graph.groups[graph.edges])) for graph in graphs]
    assert np.mean(between) / 64 == pytest.approx(z_out, abs=0.15)
    assert np.mean([graph.degrees() for graph in graphs]) == pytest.approx(16, abs=0.15)
    assert [len(nodes) for nodes in graphs[0].communities()] == [32] * 4
    assert len(as_networkx(graphs[0])) == 128


def test_ad_hoc_can_reach_every_pair():
    assert len(ad_hoc(nodes=12, groups=3, degree=11, z_out=8).edges) == 66


def test_a_large_sparse_graph_does_not_visit_every_pair():
    graph = ad_hoc(nodes=200_000, groups=4000, degree=4, z_out=1)
    assert len(graph.edges) == pytest.approx(400_000, rel=0.01)


@pytest.mark.parametrize("make", [ad_hoc, rewired])
def test_the_seed_decides_the_graph(make):
    assert np.array_equal(make(seed=-1).edges, make(seed=-1).edges)
    assert not np.array_equal(make(seed=1).edges, make(seed=2).edges)


def test_the_graph_before_rewiring_has_hubs_and_no_communities():
    graph = rewired(rewirings=0)
    assert 3700 < len(graph.edges) < 512 * 8
    assert graph.degrees().max() > 4 * graph.degrees().mean()
    assert [len(nodes) for nodes in graph.communities()] == [128] * 4
    assert abs(modularity(graph)) < 0.03


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("t", [1, 700, 1300])
def test_rewiring_keeps_degrees_and_adds_2t_over_m_to_modularity(t, seed):
    before, after = rewired(rewirings=0, seed=seed), rewired(rewirings=t, seed=seed)
    assert np.array_equal(before.degrees(), after.degrees())
    assert modularity(after) == pytest.approx(modularity(before) + 2 * t / len(before.edges))


@pytest.mark.parametrize("shape", [{}, {"nodes": 16, "m0": 15}, {"nodes": 4, "groups": 2, "m0": 1}])
def test_too_many_rewirings_are_an_error_that_gives_the_most(shape):
    with pytest.raises(UsageError, match="allows only") as error:
        rewired(rewirings=10**9, **shape)
    most = int(str(error.value).split()[4].replace(",", ""))
    assert len(rewired(rewirings=most, **shape).edges)


def test_the_lattice_is_a_torus():
    torus = networkx.grid_2d_graph(5, 5, periodic=True)
    assert networkx.is_isomorphic(as_networkx(lattice(side=5)), torus)


def test_a_node_without_edges_is_in_the_oracle():
    assert ad_hoc(degree=0, z_out=0).oracle().neighbors(127) == []


@pytest.mark.parametrize(
    ("make", "shape", "message"),
    [
        (ad_hoc, {"z_out": 17}, "between 0 and the degree"),
        (ad_hoc, {"z_out": float("nan")}, "between 0 and the degree"),
        (ad_hoc, {"nodes": 130}, "equal groups"),
        (ad_hoc, {"nodes": 16}, "too small"),
        (ad_hoc, {"nodes": 16, "z_out": 14}, "other groups hold 12"),
        (ad_hoc, {"groups": 0}, "2 groups or more"),
        (ad_hoc, {"nodes": 10**12}, "limit"),
        (rewired, {"m0": 0}, "m0"),
        (rewired, {"rewirings": -1}, "0 or more"),
        (lattice, {"side": 2}, "3 or more"),
    ],
)
def test_impossible_shapes_are_refused(make, shape, message):
    with pytest.raises(UsageError, match=message):
        make(**shape)


def test_written_files_hold_the_graph(tmp_path):
    graph = ad_hoc()
    graph.write_edges(tmp_path / "edges.txt.gz")
    graph.write_truth(tmp_path / "truth.gz")
    read = open_graph(tmp_path / "edges.txt.gz")
    assert sorted(map(int, read.neighbors("5"))) == sorted(graph.oracle().neighbors(5))
    lines = gzip.decompress((tmp_path / "truth.gz").read_bytes()).decode().splitlines()
    assert [list(map(int, line.split("\t"))) for line in lines] == graph.communities()
