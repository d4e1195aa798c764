import csv
import sys

import pytest
from PIL import Image

from crawlcomm.bench import accuracy, own_graph, paper
from crawlcomm.bench.accuracy import Trial
from crawlcomm.bench.figures import AD_HOC, REWIRED, Series
from crawlcomm.bench.measure import summarise
from crawlcomm.core.errors import CrawlcommError
from crawlcomm.parallel import Workers
from crawlcomm.parallel.graph_file import GraphFile
from tests.bench.support import GRAPH, TRUTH, run


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_every_figure_is_written_as_csv_and_plot(tmp_path):
    assert "clauset/best-p" in run("bench", "--runs", 1, cwd=tmp_path).stdout
    folder = tmp_path / "bench-results"
    tables = sorted(folder.glob("*.csv"))
    assert {path.name[:4] for path in tables} == {*(f"fig{n}" for n in range(2, 10)), "tabl"}
    for path in tables:
        with Image.open(path.with_suffix(".png")) as plot:
            assert len(plot.getcolors()) > 10
        methods = {row.get("method") for row in rows(path)}
        assert ("auto" in methods) == path.name.startswith("table")
    points = rows(folder / "fig6-trailing.csv")
    assert {row["start"] for row in points} == {"hub", "leaf", "random"}
    assert {int(row["rewirings"]) for row in points} == set(range(600, 1301, 100))
    assert all(0 <= float(row["nmi"]) <= 1 <= float(row["queries"]) <= 512 for row in points)


def test_results_depend_on_the_seed_and_not_on_the_workers(tmp_path):
    def table(jobs, seed):
        return paper.redraw(tmp_path, Workers(jobs), methods=["lwp"], runs=1, seed=seed)

    assert table(1, 0) == table(3, 0) != table(1, 1)


def test_a_series_does_not_depend_on_the_others():
    wanted, other = Series("outwardness", "leaf"), Series("lwp")
    alone = accuracy.score(Trial(AD_HOC, 5, 0, 0, (wanted,)))
    assert accuracy.score(Trial(AD_HOC, 5, 0, 0, (other, wanted)))[wanted] == alone[wanted]


def test_hubs_and_leaves_have_the_extreme_degrees():
    trial = Trial(REWIRED, 900, 0, 0)
    graph = trial.graph()
    assert graph.degrees()[trial.start(graph, "hub")] == graph.degrees().max()
    assert graph.degrees()[trial.start(graph, "leaf")] == graph.degrees().min()


@pytest.mark.parametrize(
    ("method", "z_out", "reference"),
    [("lwp", 3, 0.98), ("lwp", 7, 0.01), ("outwardness", 5, 0.65), ("clauset", 4, 0.80)],
)
def test_accuracy_agrees_with_a_brute_force_implementation(method, z_out, reference):
    series = Series(method)
    trials = [Trial(AD_HOC, z_out, 0, number, (series,)) for number in range(100)]
    point = summarise([accuracy.score(trial)[series] for trial in trials])
    assert point["nmi"] == pytest.approx(reference, abs=0.01 + 3 * point["nmi_se"])


def test_the_standard_error_is_that_of_the_mean():
    assert summarise([{"x": x} for x in (1, 2, 3, 6)]) == {"runs": 4, "x": 3, "x_se": 1.0801}


def test_a_users_graph_is_scored_and_drawn(tmp_path):
    truth = tmp_path / "truth.txt"
    truth.write_text(TRUTH.read_text().replace("\n", "\tstranger\n"))
    done = run("bench", "--graph", GRAPH, "--truth", truth, "--start", 5, "--quick", "-o", tmp_path)
    assert "left out 1 name of the truth that the graph lacks: 'stranger'" in done.stderr
    scores = {(row["method"], row["start"]): row for row in rows(tmp_path / "scores.csv")}
    assert {method for method, _ in scores} == {"auto", "outwardness", "clauset", "lwp", "cnm"}
    assert float(scores["lwp", "hub"]["nmi"]) == float(scores["cnm", "leaf"]["f1"]) == 1
    curve = {
        (row["curve"], row["size"]): int(row["m_out"]) for row in rows(tmp_path / "growth.csv")
    }
    assert curve["from 5", "32"] < curve["from 5", "20"]
    assert curve["from 5", "128"] == 0
    assert curve["500 × 500 lattice", "1"] == 4


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["--truth", TRUTH], 2, "--truth needs --graph"),
        (["--graph", GRAPH], 2, "needs --truth FILE"),
        (["--method", "lwp/strong"], 2, "takes no stopping rule"),
        (["--graph", GRAPH, "--start", "nowhere"], 1, "'nowhere' is not in the graph"),
        (["--quick", "-o", GRAPH], 1, "cannot make the folder"),
    ],
)
def test_bad_options_are_refused_before_any_work(tmp_path, arguments, code, message):
    assert message in run("bench", *arguments, code=code, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_a_truth_for_another_graph_is_refused(tmp_path):
    with pytest.raises(CrawlcommError, match="names no node of the graph"):
        own_graph.score_methods(tmp_path, GraphFile(GRAPH), [{"ann", "bo"}], Workers(1))


@pytest.mark.parametrize("module", ["igraph", "matplotlib"])
def test_a_missing_extra_says_how_to_install_it(tmp_path, monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(CrawlcommError, match=rf'{module}.*pip install "\.\[bench\]"'):
        paper.redraw(tmp_path, Workers(1))
