import io
import sys

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from crawlcomm.core.errors import CrawlcommError, FormatError
from tests.formats.support import expected, links, strengths

EDGES = [["Source", "Target", "Weight"], [1, 2.0, 0.5], [2, "#tag", 3], ["#tag", 'a "b", c', 1]]
STRENGTHS = {("1", "2"): 0.5, ("#tag", "2"): 3, ("#tag", 'a "b", c'): 1}


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def parquet(**columns):
    file = io.BytesIO()
    pq.write_table(pa.table(columns), file)
    return file.getvalue()


def test_the_sheet_with_the_edges_is_found_and_named(read):
    content = workbook(People=[["Id", "Label"], [1, "x"]], Data=[[], ["Our club"], *EDGES])
    graph = read(content, weight="Weight")
    assert strengths(graph) == STRENGTHS
    assert "sheet 'Data' of 'People', 'Data'" in graph.summary


def test_a_sheet_may_hold_any_shape(read):
    rows = [[None, "a", "b", "c"], ["a", None, 1], ["b", 1, None, 1], ["c", None, 1]]
    assert links(read(workbook(One=rows))) == expected(["ab", "bc"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: workbook(A=[[1, 2, 3]], B=[[3, 4, 5]]), "sheets 'A', 'B'"),
        (workbook, "no nodes or edges"),
        (lambda: workbook(A=[[], [], *EDGES, [5, 6, -1]]), "row 7: the weight '-1' is negative"),
        (lambda: workbook(A=[*EDGES, *[[]] * 3000, {"XFD": 1}]), "limit of 30,000,000 cells"),
        (lambda: workbook(A=EDGES)[:-50], "cut off or damaged"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be read as a workbook"),
        (lambda: parquet(a=[1, 2], b=[2, 3], weight=[1, -1]), "row 2: the weight '-1'"),
        (lambda: parquet(a=[1], b=[2])[:-9], "cannot be read as Parquet"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content(), weight="weight")


def test_parquet_has_a_header_whatever_its_words(read):
    graph = read(parquet(x=["x", "y", "z"], y=["y", "z", None], __index_level_0__=[7, 8, 9]))
    assert links(graph) == expected(["xy", "yz"])
    assert links(read(parquet(a=[1, 2], b=[2.0, float("nan")]))) == expected(["12"])
    assert links(read(parquet(node=[1, 2], out=[[2, 3], [3]]))) == expected(["12", "13", "23"])


def test_parquet_without_its_extra(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(CrawlcommError, match=r"\[parquet\]"):
        read(parquet(a=[1], b=[2]))
