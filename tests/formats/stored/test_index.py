import gzip
import pickle
import random
import subprocess
import sys
from contextlib import suppress

import pytest

from crawlcomm.core.errors import CrawlcommError, FormatError, NodeNotFound, UsageError
from crawlcomm.formats import open_graph, write_index
from tests.formats.support import FIXTURES, SAMPLES, everything, strengths

VERSION_1 = FIXTURES / "index-v1.idx"
VERSION_2 = FIXTURES / "index-v2.idx"
TOWNS = FIXTURES / "formats/towns.gml"


@pytest.mark.parametrize("directed", [None, True, False])
@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_an_index_holds_the_graph_of_its_text(tmp_path, sample, directed):
    summary = write_index(sample, tmp_path / "index", directed=directed)
    text, index = open_graph(sample, directed=directed), open_graph(tmp_path / "index")
    assert everything(index) == everything(text)
    assert summary.endswith(text.contents)
    assert index.summary.endswith(text.contents)


def test_version_1_still_opens():
    graph = open_graph(VERSION_1)
    assert everything(graph) == everything(open_graph(TOWNS))
    assert graph.degree(graph.locate("Cañada")) == 3


def test_version_2_still_opens_with_its_weights():
    text = open_graph(FIXTURES / "formats/towns.csv", weight="Weight")
    for graph in open_graph(VERSION_2), open_graph(VERSION_2, weight="weight"):
        assert (everything(graph), strengths(graph)) == (everything(text), strengths(text))
    assert graph.weights("Dunmoor") == {"Cañada": 0.5, "Elmstead": 4, "Fernhöhe": 1}


def test_weights_are_chosen_when_the_index_is_made(tmp_path):
    said = write_index(FIXTURES / "formats/towns.csv", tmp_path / "index")
    graph = open_graph(tmp_path / "index")
    assert graph.weights("Dunmoor") is None
    assert "without --weight Weight" in said
    assert "indexed without --weight Weight" in graph.summary
    for path, weight in (tmp_path / "index", "Weight"), (VERSION_1, "w"), (VERSION_2, "km"):
        with pytest.raises(UsageError, match="takes effect in `crawlcomm index`"):
            open_graph(path, weight=weight)


def flipped(content, bit):
    damaged = bytearray(content)
    damaged[bit // 8] ^= 1 << bit % 8
    return damaged


@pytest.mark.parametrize("packed", [bytes, gzip.compress])
def test_no_flipped_bit_changes_an_answer(read, packed):
    content, sound = VERSION_2.read_bytes(), open_graph(VERSION_2)
    for place in range(len(content)):
        with suppress(FormatError):
            graph = read(packed(flipped(content, 8 * place + place % 8)), name=str(place))
            assert (everything(graph), strengths(graph)) == (everything(sound), strengths(sound))


def test_only_the_blocks_that_are_touched_are_verified(read, tmp_path):
    rows = "".join(f"{n} {(n * 7 + 1) % 9000} {n % 5 + 1}\n" for n in range(9000))
    (tmp_path / "edges").write_text("from to weight\n" + rows)
    write_index(tmp_path / "edges", tmp_path / "index", weight="weight")
    content, rng, refused = (tmp_path / "index").read_bytes(), random.Random(0), 0
    right = open_graph(tmp_path / "index").weights("4321")
    for trial in range(150):
        damaged = flipped(content, rng.randrange(8 * len(content)))
        try:
            assert read(damaged, name=str(trial)).weights("4321") == right
        except FormatError:
            refused += 1
    assert 5 < refused < 75


def test_a_newer_version_is_refused(read):
    content = bytearray(VERSION_1.read_bytes())
    content[16] = 3
    with pytest.raises(FormatError, match=r"version 3.*upgrade"):
        read(content)


def test_an_index_cut_off_anywhere_is_refused(read):
    content = VERSION_1.read_bytes()
    for size in range(1, len(content)):
        with pytest.raises(FormatError, match="cut off"):
            read(content[:size], name=str(size))


def test_damage_never_ends_in_a_traceback(read):
    content, refused = VERSION_1.read_bytes(), 0
    for place in range(len(content)):
        try:
            graph = read(content[:place] + b"\xff" + content[place + 1 :], name=str(place))
            for name in [*"123456", "Cañada", "nowhere"]:
                with suppress(NodeNotFound):
                    node = graph.locate(name)
                    graph.title(node), graph.degree(node), graph.neighbors(node)
        except CrawlcommError:
            refused += 1
    assert refused > len(content) / 2


@pytest.mark.parametrize("content", ["some other program's index", "", b"\x93NUMPY\x01\x00"])
def test_a_foreign_file_is_refused(read, content):
    with pytest.raises(FormatError, match="not a crawlcomm index"):
        read(content, name="graph.idx")


def test_a_gzipped_index_opens(read):
    assert read(gzip.compress(VERSION_1.read_bytes())).title("1") == "Alder Bay"


def test_options_cannot_change_an_index():
    assert not open_graph(VERSION_1, directed=False).directed
    with pytest.raises(UsageError, match="leave out --directed"):
        open_graph(VERSION_1, directed=True)
    with pytest.raises(UsageError, match="for text graphs"):
        open_graph(VERSION_1, columns="1,2")


def test_an_index_pickles_as_its_path_and_a_text_graph_whole(monkeypatch, tmp_path):
    monkeypatch.chdir(FIXTURES)
    index, text = (pickle.dumps(open_graph(path)) for path in (VERSION_1.name, TOWNS))
    monkeypatch.chdir(tmp_path)
    assert b"Alder" not in index
    assert everything(pickle.loads(index)) == everything(pickle.loads(text))


def test_a_failure_leaves_the_old_index_and_nothing_else(tmp_path):
    source, target = tmp_path / "edges", tmp_path / "index"
    source.write_text("1 2\n2 3\n3\n")
    target.write_bytes(b"old")
    with pytest.raises(FormatError, match="line 3"):
        write_index(source, target)
    assert target.read_bytes() == b"old"
    assert sorted(tmp_path.iterdir()) == [source, target]


def test_an_open_index_outlives_its_replacement(tmp_path):
    write_index(TOWNS, tmp_path / "index")
    graph = open_graph(tmp_path / "index")
    write_index(FIXTURES / "formats/outlinks.csv", tmp_path / "index")
    assert everything(graph) == everything(open_graph(TOWNS))


def test_the_source_is_never_overwritten(tmp_path):
    source = tmp_path / "edges"
    source.write_text("1 2\n")
    (tmp_path / "link").symlink_to(source)
    with pytest.raises(UsageError, match="its own source"):
        write_index(source, tmp_path / "link")
    assert source.read_text() == "1 2\n"


def test_a_bad_target_is_refused_before_reading(tmp_path):
    with pytest.raises(CrawlcommError, match="cannot write"):
        write_index(tmp_path / "absent", tmp_path / "no/folder")


def test_progress_rises_to_the_size_of_the_file(tmp_path):
    source, calls = tmp_path / "edges", []
    source.write_text("1 2\n" * 600_000)
    write_index(source, tmp_path / "index", progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert len(set(calls)) > 2
    assert calls[-1] == (2_400_000, 2_400_000)


@pytest.mark.parametrize("typed", ["page/31415.htm", "Page/31415.html", "apge/31415.html"])
def test_near_matches_in_a_graph_too_large_to_scan(read, typed):
    graph = read("".join(f"page/{n}.html home\n" for n in range(40_000)))
    with pytest.raises(NodeNotFound) as caught:
        graph.locate(typed)
    assert "page/31415.html" in caught.value.near


def test_the_command_writes_an_index_that_opens_without_numpy(tmp_path):
    target = tmp_path / "towns.idx"
    command = [sys.executable, "-m", "crawlcomm", "index", TOWNS, "-o", target, "--directed"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr.endswith(": 6 nodes, 7 edges, directed\n")
    script = (
        "import crawlcomm, sys; graph = crawlcomm.open_graph(sys.argv[1]);"
        "print(graph.neighbors('3'), 'numpy' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", script, target], text=True)
    assert output == "['4'] False\n"
