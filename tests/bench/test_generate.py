import pytest

from crawlcomm import open_graph
from crawlcomm.formats.lists.truth import read_truth
from tests.bench.support import GRAPH, TRUTH, run


def test_the_truth_is_written_beside_the_edges(tmp_path):
    run("generate", "rewired", "--nodes", 64, "--rewirings", 20, "-o", tmp_path / "g.txt.gz")
    assert open_graph(tmp_path / "g.txt.gz").node_count == 64
    assert list(map(len, read_truth(tmp_path / "g.truth.txt"))) == [16] * 4


def test_edges_go_to_standard_output_by_default(tmp_path):
    assert len(run("generate", "lattice", "--side", 3, cwd=tmp_path).stdout.splitlines()) == 18
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["rewired", "--rewirings", 5000], "allows only"),
        (["lattice", "--z-out", 2], "--z-out does not apply to lattice"),
        (["ad-hoc", "--truth", "g.txt"], "cannot hold both"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, arguments, message):
    assert message in run("generate", *arguments, "-o", "g.txt", code=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_the_fixture_is_an_ad_hoc_graph():
    assert open_graph(GRAPH).node_count == 128
    assert read_truth(TRUTH) == [set(map(str, range(n, n + 32))) for n in range(0, 128, 32)]
