import pytest

from crawlcomm.core.errors import FormatError
from tests.formats.support import expected, links, strengths

MATRIX = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    "body", ["coordinate real symmetric\n2 2 1\n2 1 5", "array real symmetric\n2 2\n0\n5\n0"]
)
def test_a_symmetric_matrix_stands_for_both_directions(read, body):
    assert links(read(MATRIX + body, directed=True)) == expected(["12"])


def test_zeros_are_dropped_from_any_block_of_a_matrix(read, monkeypatch):
    monkeypatch.setattr("crawlcomm.formats.source.CHUNK", 128)
    values = {50: "0", 100: "-0.0e+00", 150: ".0", 170: "0.01"}
    rows = "".join(f"{n} {n + 1} {values.get(n, 2)}\n" for n in range(1, 200))
    graph = read(f"{MATRIX}coordinate real general\n200 200 199\n{rows}")
    assert [n for n in range(1, 200) if not graph.degree(str(n))] == [50, 100, 150]
    assert "3 explicit zeros" in graph.summary


def test_fortran_exponents(read):
    content = MATRIX + "coordinate real symmetric\n3 3 2\n2 1 1.5D+01\n3 1 0.0d+00\n"
    assert strengths(read(content, weight="weight")) == {("1", "2"): 15}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (MATRIX + "coordinate pattern general\n2 3 1\n1 2\n", "line 2: .*not square"),
        (MATRIX + "coordinate pattern general\n2 2 2\n1 2\n", "cut off: it has 1 of 2"),
        (MATRIX + "coordinate pattern general\n2 2 1\n1 2\n2 1\n", "line 4: more entries"),
        (MATRIX + "coordinate pattern general\n2 2 1\n0 1\n", "line 3: '0' is not a row"),
        (MATRIX + "coordinate real general\n2 2 1\n1 2 x\n", "line 3: 'x' is not a number"),
    ],
    ids=lambda value: value[:40],
)
def test_broken_files_are_refused_with_the_cause(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)
