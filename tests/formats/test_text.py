"""What all formats share: compression, pipes, encodings, line ends and limits."""

import bz2
import gzip
import lzma
import subprocess
import sys

import pytest

from crawlcomm import MemoryOracle, Recorder
from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats import open_graph, write_index
from tests.formats.support import FIXTURES, SAMPLES, everything, expected, links

SAVED_AS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in parts": lambda text: b"".join(gzip.compress(t.encode()) for t in (text[:9], text[9:])),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a BOM": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "empty rows": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no last line end": str.rstrip,
    "Ctrl-Z": lambda text: text + "\x1a",
}


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
@pytest.mark.parametrize("form", SAVED_AS)
def test_however_a_file_is_saved_or_named_the_graph_is_the_same(read, sample, form):
    content = SAVED_AS[form](sample.read_text("utf-8"))
    assert everything(read(content)) == everything(open_graph(sample))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_it_does_not_matter_where_chunks_end(read, monkeypatch, sample):
    whole = everything(open_graph(sample))
    content = sample.read_bytes().replace(b"\n", b"\r\n")
    for size in range(80, 120):
        monkeypatch.setattr("crawlcomm.formats.source.CHUNK", size)
        assert everything(read(content)) == whole


def test_a_code_page_is_read_only_where_the_latin_ones_agree(read):
    graph = read("a b\nKöln Orléans\n".encode("cp1252"))
    assert graph.neighbors("Köln") == ["Orléans"]
    assert "line 2 is not UTF-8" in graph.summary


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Cañada", "cp1252"), ("Łódź", "cp1250"), ("Вода", "cp1251"), ("東京", "cp932")],
)
def test_other_code_pages_must_be_named(read, name, encoding):
    content = f"a b\nb {name}\n".encode(encoding)
    with pytest.raises(FormatError, match=r"line 2: .*--encoding"):
        read(content)
    assert links(read(content, encoding=encoding)) == expected(["ab", ("b", name)])


def test_xml_names_its_own_encoding(read):
    content = '<?xml version="1.0" encoding="Shift_JIS"?><gexf><node id="東京"/></gexf>'
    assert links(read(content.encode("shift_jis"))) == {"東京": set()}


@pytest.mark.parametrize("encoding", ["klingon", "hex", "", "idna", "unicode_escape"])
def test_an_unknown_encoding(read, encoding):
    with pytest.raises(UsageError, match="unknown encoding"):
        read("a b", encoding=encoding)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"1 2\n" * 100)[:-9], "cut off or damaged"),
        (b"\x1f\x8b" + b"x" * 20, "cut off or damaged"),
        (lzma.compress(b"1 2\n" * 100)[:30] + b"x" * 50, "cut off or damaged"),
        (gzip.compress(b"1 2\n" + b"x" * 5_000_000), "line 2: longer than the limit"),
        (b"1 2\n" * 20_000 + b"\0\0", "line 20001: a NUL"),
        ("é b\n".encode() + "é c\n".encode("cp1252"), "line 2: .*--encoding"),
        (bytes(range(256)), "binary"),
        (b"PK\x03\x04....", "cut off or damaged"),
        (b"<!DOCTYPE html>\n<html lang=en>", "HTML"),
        (b'<?xml version="1.0"?><svg/>', "neither GraphML nor GEXF"),
        (b'{"title": "x"}', "JSON is no graph"),
        (b"c a graph\np edge 2 1\ne 1 2\n", "DIMACS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_graph_is_refused(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(FormatError, match=r"cannot read .*absent: No such file"):
        open_graph(tmp_path / "absent")
    with pytest.raises(FormatError, match="it is a folder"):
        open_graph(tmp_path)


@pytest.mark.parametrize(
    ("path", "sample"), [("-", "formats/towns.gml"), ("/dev/stdin", "index-v1.idx")]
)
def test_pipes(path, sample):
    done = subprocess.run(
        [sys.executable, "-m", "crawlcomm", "neighbors", "Alder Bay", "--graph", path],
        input=gzip.compress((FIXTURES / sample).read_bytes()),
        capture_output=True,
        check=True,
    )
    assert sorted(done.stdout.split()) == [b"2", b"3"]
    assert done.stderr.endswith(b": 6 nodes, 7 edges, undirected\n")


def test_a_large_text_file_suggests_the_index(read):
    assert "crawlcomm index" in read(f"{'a' * 999} b\n" * 11_000).summary


def test_a_recording_is_recognised_and_keeps_its_direction(tmp_path):
    path = tmp_path / "crawl.jsonl.gz"
    with Recorder(MemoryOracle([("a", "b")], directed=True), path) as recorder:
        recorder.neighbors("a")
    assert open_graph(path, directed=True).neighbors("a") == ["b"]
    with pytest.raises(UsageError, match="leave out --undirected"):
        open_graph(path, directed=False)
    with pytest.raises(FormatError, match="cannot be indexed"):
        write_index(path, tmp_path / "crawl.idx")
