"""Indexing and searching a million nodes, beside NetworKit: pytest -s THIS_FILE."""

import json

import pytest

from tests.benchmarks.index_support import measure, write_planted

pytest.importorskip("networkit")

NODES = 1_000_000
START = 12345

# NetworKit is timed from within, so that it is not charged for starting Python or for its imports.
PEER = """
import json, sys, time
import networkit
began = time.perf_counter()
graph = networkit.graphio.EdgeListReader("\\t", 0).read(sys.argv[1])
read = time.perf_counter() - began
networkit.scd.GCE(graph, "M").expandOneCommunity(int(sys.argv[2]))
print(json.dumps([read, time.perf_counter() - began, graph.numberOfEdges()]))
"""


def index(text):
    return measure("-m", "crawlcomm", "index", text, "-o", text.with_suffix(".idx"), times=2)


def find(text):
    graph = text.with_suffix(".idx")
    return measure("-m", "crawlcomm", "find", START, "--graph", graph, "--json", times=5)


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    return write_planted(tmp_path_factory.mktemp("large") / "edges.tsv", NODES)


@pytest.fixture(scope="module")
def indexing(large):
    return index(large)


@pytest.fixture(scope="module")
def peer(large):
    run = measure("-c", PEER, large, START, times=2)
    read, searched, edges = json.loads(run.output)
    assert edges == 10 * NODES
    return read, searched, run.megabytes


def test_indexing_takes_at_most_twice_the_peers_read_in_under_a_gigabyte(large, indexing, peer):
    read, _, megabytes = peer
    sizes = [path.stat().st_size / 1e6 for path in (large, large.with_suffix(".idx"))]
    print(
        f"\nindex: {indexing.seconds:.2f} s, {indexing.megabytes:.0f} MB; NetworKit's read: "
        f"{read:.2f} s, {megabytes:.0f} MB; ratio {indexing.seconds / read:.2f}; "
        f"{sizes[0]:.0f} MB of text became {sizes[1]:.0f} MB"
    )
    assert indexing.seconds <= 2 * read
    assert indexing.megabytes < 1000


@pytest.mark.usefixtures("indexing")
def test_a_whole_search_is_ten_times_the_peers_speed_whatever_the_size(large, peer, tmp_path):
    small = write_planted(tmp_path / "edges.tsv", NODES // 10)
    index(small)
    on_large, on_small = find(large), find(small)
    result = json.loads(on_large.output)
    _, searched, _ = peer
    print(
        f"\nfind: {on_large.seconds:.3f} s, {on_large.megabytes:.0f} MB, "
        f"{len(result['members'])} members, {result['cost']['nodes_queried']} queries; "
        f"NetworKit's read and GCE: {searched:.2f} s, {searched / on_large.seconds:.1f} times as "
        f"long; a tenth the size: {on_small.seconds:.3f} s, {on_small.megabytes:.0f} MB, "
        f"ratio {on_large.seconds / on_small.seconds:.2f}"
    )
    assert len(result["members"]) > 1
    assert searched >= 10 * on_large.seconds
    assert on_large.megabytes < 150
    assert on_large.seconds <= 1.5 * on_small.seconds
