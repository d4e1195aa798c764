"""How fast a community grows, beside networkx and NetworKit: pytest -s THIS_FILE."""

import gc
import time
import timeit
from functools import partial

import networkx
import pytest

from crawlcomm import find
from crawlcomm.bench.graphs import ad_hoc

STARTS = (0, 150, 399)


def seconds(task, times):
    """The least processor time of several runs, with the garbage collector on as for a user."""
    return min(timeit.repeat(task, gc.enable, time.process_time, repeat=times, number=1))


def grow(graph, start, method, size):
    assert len(find(graph, start, method=method, stop="none", max_size=size).members) == size


@pytest.fixture(scope="module")
def planted():
    """Four groups of 100 nodes, with mean degree 15."""
    return networkx.Graph(ad_hoc(nodes=400, degree=15, z_out=3).edges.tolist())


@pytest.fixture(scope="module")
def peer(planted):
    """The size that networkx grows to from each start, and its mean time."""
    sizes = {}

    def expand(start):
        sizes[start] = len(networkx.community.greedy_source_expansion(planted, source=start))

    return sizes, sum(seconds(partial(expand, start), 2) for start in STARTS) / len(STARTS)


@pytest.mark.parametrize(("method", "least"), [("outwardness", 50), ("clauset", 10)])
def test_growth_beside_networkx(planted, peer, method, least):
    sizes, theirs = peer
    runs = [seconds(partial(grow, planted, start, method, sizes[start]), 9) for start in STARTS]
    ours = sum(runs) / len(runs)
    print(
        f"\n{method} to sizes {list(sizes.values())}: {ours * 1000:.1f} ms, networkx "
        f"{theirs * 1000:.0f} ms: {theirs / ours:.0f} times as fast (at least {least})"
    )
    assert theirs >= least * ours


def test_networkit_grows_a_community_of_like_size(planted, peer):
    networkit = pytest.importorskip("networkit")
    graph = networkit.Graph(len(planted))
    for edge in planted.edges:
        graph.addEdge(*edge)
    expand = networkit.scd.GCE(graph, "M").expandOneCommunity
    sizes = [len(expand(start)) for start in STARTS]
    spent = sum(seconds(partial(expand, start), 9) for start in STARTS) / len(STARTS)
    print(
        f"\nNetworKit's GCE to sizes {sizes}: {spent * 1000:.1f} ms, "
        f"{peer[1] / spent:.0f} times as fast as networkx"
    )
    assert sum(sizes) == pytest.approx(sum(peer[0].values()), rel=0.5)


@pytest.mark.parametrize("method", ["outwardness", "clauset"])
def test_ten_times_the_members_cost_at_most_16_times_as_much(method):
    # So large that 5,000 members and their boundary do not use the graph up.
    oracle = ad_hoc(nodes=100_000, groups=1000, degree=15, z_out=3).oracle()
    small, large = (seconds(partial(grow, oracle, 0, method, size), 5) for size in (500, 5000))
    print(
        f"\n{method}: 500 members in {small * 1000:.0f} ms, 5,000 in {large * 1000:.0f} ms: "
        f"{large / small:.1f} times as much (at most 16)"
    )
    assert large <= 16 * small
