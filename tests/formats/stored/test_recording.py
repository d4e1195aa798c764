import gzip

import pytest

from crawlcomm import CrawlcommError, Recorder, find, open_graph
from crawlcomm.core.crawl import CrawlOracle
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
        (lambda text: text.replace('"version":1', '"version":99'), "upgrade crawlcomm"),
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


def test_a_replay_says_whether_it_matches(tmp_path):
    path = tmp_path / "r.jsonl"
    with Recorder(messy(), path) as recorder:
        found = find(recorder, 0, budget=2000)
    matches = f"The replay matches the recorded search: {len(found.members)} members."
    assert matches in find(open_graph(path), "0").notes
    assert not any("recorded search" in note for note in find(open_graph(path), "0", seed=5).notes)
    path.write_text(path.read_text().replace('"members":["0",', '"members":["x",'))
    assert "differs from the recorded search" in find(open_graph(path), "0").notes[-1]


def test_a_gap_in_an_earlier_recording_is_put_down_to_its_version(tmp_path):
    lines = [
        '{"crawlcomm": "recording", "version": 1, "directed": true}',
        '{"node": "a", "links": ["b", "c"]}',
        '{"node": "b", "links": ["a"]}',
        '{"end": 2, "budget": null}',
    ]
    (tmp_path / "r.jsonl").write_text("\n".join(lines))
    found = find(open_graph(tmp_path / "r.jsonl"), "a")
    assert (found.members, found.complete, found.confidence) == (["a", "b"], False, "weak")
    assert "recorded by an earlier version" in " ".join(found.notes)


def test_a_name_that_cost_no_query_costs_none_in_a_replay(tmp_path):
    class Knowing(Spy, CrawlOracle):
        def ruled_out(self, node):
            return "a tool" if node % 5 == 4 else None

    oracle = Knowing(random_links(4, False, size=90))
    with Recorder(oracle, tmp_path / "r.jsonl", budget=30) as recorder:
        found = find(recorder, 0)
    replayed = find(open_graph(tmp_path / "r.jsonl"), "0")
    assert len(oracle.asked) == replayed.cost.nodes_queried == 30
    assert replayed.members == [str(node) for node in found.members]
    assert set(replayed.skipped.values()) == {"a tool"}


def test_version_2_opens_whole():
    oracle = open_graph(FIXTURES / "blog-v2.jsonl")
    post, category = "http://site.test/bread-3", "http://site.test/c/bread"
    assert oracle.placements(post)[category] == ("category", "bread", 30)
    assert (oracle.is_listing(category), oracle.is_listing(post)) == (True, False)
    found = find(oracle, post)
    assert (len(found.members), found.listings) == (14, [category])


@pytest.mark.parametrize("name", ["tags-v3.jsonl", "tags-v4.jsonl"])
def test_versions_3_and_4_replay_a_sites_list(name):
    found = find(open_graph(FIXTURES / name), "http://site.test/post-0")
    assert (found.name, found.basis, len(found.members)) == ("Pancakes", "list", 12)
    assert found.notes == ["The replay matches the recorded search: 12 members."]


@pytest.mark.parametrize("damage", ['"order":[999,', '"slots":["zz",', '"runs":[[0,999,"",false],'])
def test_a_damaged_layout_is_refused(tmp_path, damage):
    text = (FIXTURES / "tags-v3.jsonl").read_text()
    (tmp_path / "r.jsonl").write_text(text.replace(damage.partition("[")[0] + "[", damage, 1))
    with pytest.raises(CrawlcommError, match="line 2: the recording is damaged"):
        open_graph(tmp_path / "r.jsonl")
