"""Zip archives, and the limit on how far a file may expand."""

import bz2
import gzip
import io
import lzma
import zipfile

import pytest

from crawlcomm.core.errors import CrawlcommError, FormatError
from tests.formats.support import expected, links


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    "files",
    [
        {"g.csv": "a,b"},
        {"d/": "", "d/g.txt.gz": gzip.compress(b"a b"), "__MACOSX/d/._g": "x", "d/README.txt": "x"},
        {"g.gml": 'graph [ edge [ source "a" target "b" ] ]', "g.txt": "About this graph"},
        {"g.sif": "a Binds b"},
    ],
)
def test_a_zip_with_one_graph(read, files):
    assert links(read(zipped(files))) == expected(["ab"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"a.csv": "a,b", "b.csv": "c,d"}), r"several files \('a.csv', 'b.csv'\)"),
        (zipped({"README": "a b"}), "no graph"),
        (zipped({"in.zip": zipped({"a.csv": "a,b"})}), "within an archive"),
        (zipped({"g": "a b\nc\nc d"}), "graph/g, line 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_zips_are_refused(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)


def test_a_damaged_zip_is_never_another_graph(read):
    content = zipped({"g.csv": "a,b\nb,c\n"})
    for place in range(4, len(content)):
        try:
            found = links(read(content[:place] + b"\xfe" + content[place + 1 :]))
        except FormatError:
            continue
        assert found == expected(["ab", "bc"])


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped({"g": data})]
)
@pytest.mark.parametrize("start", [b"", b"<graphml><graph><data>"])
def test_expansion_is_bounded(read, monkeypatch, pack, start):
    monkeypatch.setattr("crawlcomm.formats.source.ALLOWANCE", 100_000)
    assert links(read(pack(b"1 2\n" * 20_000))) == expected(["12"])
    with pytest.raises(FormatError, match="expands past the limit of 200 times"):
        read(pack(start + b"1 2\n" * 100_000))


def test_running_out_of_memory_names_the_file(read, monkeypatch):
    monkeypatch.setattr("crawlcomm.formats.builder.Builder.finish", lambda *_: bytes(1 << 60))
    with pytest.raises(CrawlcommError, match=r"out of memory .*graph$"):
        read("1 2\n")
