import gzip

import pytest

from crawlcomm import CrawlcommError, Recorder, find, open_graph
from tests.support import FIXTURES, METHODS, Spy, random_links


def messy():
    links = random_links(4, directed=True, size=90)
    named = {a: [b + 100 * (a % 4 == 0) for b in others] for a, others in links.items()}
    return Spy(named, True, {n + 100: n for n in links}, dead=[3, 6], unknown=[9])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("budget", [None, 25])
def test_a_replay_gives_the_same_members_in_the_same_order(tmp_path, method, budget):
    with Recorder(messy(), tmp_path / "r.jsonl.gz", budget=budget) as recorder:
        found = find(recorder, 0, method=method)
    replayed = find(open_graph(tmp_path / "r.jsonl.gz"), "0", method=method)
    assert replayed.members == [str(node) for node in found.members]
    assert replayed.skipped == {str(node): why for node, why in found.skipped.items()}
    assert replayed.stop_reason == found.stop_reason
    assert gzip.decompress((tmp_path / "r.jsonl.gz").read_bytes()).startswith(b'{"crawlcomm"')


def test_a_replay_past_the_recording_says_so(tmp_path):
    with Recorder(Spy(random_links(4, False, size=90)), tmp_path / "r.jsonl") as recorder:
        find(recorder, 0, method="outwardness", max_size=2)
    replayed = find(open_graph(tmp_path / "r.jsonl"), "0", method="outwardness", stop="none")
    assert not replayed.complete
    assert set(replayed.skipped.values()) == {"not in the recording"}
    assert not set(replayed.skipped) & set(replayed.members)
    assert "reached past the recording" in replayed.notes[0]


def test_version_1_opens_whole():
    oracle = open_graph(FIXTURES / "handbook-v1.jsonl")
    start = "http://handbook.example/bread/sourdough.html"
    assert oracle.title(start) == "Sourdough | Home Handbook"
    assert oracle.locate("handbook.example/bread/sourdough.html") == start
    everything = find(oracle, start, method="outwardness", stop="none")
    assert len(everything.members) == 116
    assert everything.skipped == {"http://handbook.example/bread/lost-recipe.html": "HTTP 404"}
    assert everything.complete


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], r"line \d+: the recording is damaged or cut off"),
        (lambda text: text[: text.rindex('{"end"')], "cut off before its end line"),
        (lambda text: text.replace(text.splitlines(True)[3], ""), "damaged"),
        (lambda text: text.replace('"links":[', '"links":[99999,', 1), "line 2"),
        (lambda text: text + text, "damaged"),
        (lambda text: text.replace('"version":1', '"version":3'), "upgrade crawlcomm"),
    ],
)
def test_a_damaged_recording_is_refused(tmp_path, damage, message):
    (tmp_path / "r.jsonl").write_text(damage((FIXTURES / "handbook-v1.jsonl").read_text()))
    with pytest.raises(CrawlcommError, match=message):
        open_graph(tmp_path / "r.jsonl")


def test_a_failed_search_does_not_replace_a_recording(tmp_path):
    (tmp_path / "r.jsonl").write_text("precious")
    with pytest.raises(CrawlcommError), Recorder(messy(), tmp_path / "r.jsonl") as recorder:
        find(recorder, 3)
    assert (tmp_path / "r.jsonl").read_text() == "precious"
