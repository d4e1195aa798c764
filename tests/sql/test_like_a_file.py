"""A table's columns and ids are judged as those of the same table in a CSV."""

import csv
import sqlite3

import pytest

from crawlcomm import CrawlcommError, SqlOracle, find, open_graph
from crawlcomm.core.errors import FormatError
from tests.sql.databases import EDGES

CELLS = {
    "id": lambda row, a, b: row + 1000,
    "a": lambda row, a, b: a,
    "b": lambda row, a, b: b,
    "word": lambda row, a, b: ["web", "mail"][row % 2],
    "email": lambda row, a, b: f"n{a}@a.test",
    "day": lambda row, a, b: f"2030-01-{row % 28 + 1:02}",
    "price": lambda row, a, b: row + 0.5,
}


def both(folder, names, rows):
    """Openers of the same table, in SQLite and in a CSV."""
    with sqlite3.connect(folder / "t.db") as database:
        database.execute(f"CREATE TABLE t ({', '.join(names)})")
        database.executemany(f"INSERT INTO t VALUES ({', '.join('?' * len(names))})", rows)
    database.close()
    with open(folder / "t.csv", "w", newline="") as file:
        csv.writer(file).writerows([names, *rows])
    return lambda: SqlOracle(folder / "t.db"), lambda: open_graph(folder / "t.csv")


@pytest.mark.parametrize(
    ("names", "kinds", "is_read"),
    [
        ("id source_id target_id source", "id a b word", True),
        ("id user_id friend_id created_at", "id a b day", True),
        ("from_type from_id to_type to_id", "word a word b", True),
        ("valid_from valid_to u v", "day day a b", True),
        ("driver rider day fare", "a b day price", True),
        ("id manager_id email", "a b email", False),
        ("id driver rider", "id a b", False),
    ],
)
def test_the_same_columns_are_chosen_or_asked_for(tmp_path, names, kinds, is_read):
    edges = [(int(a), int(b)) for a, b in EDGES[:60]]
    rows = [[CELLS[kind](n, *edge) for kind in kinds.split()] for n, edge in enumerate(edges)]
    for open_it in both(tmp_path, names.split(), rows):
        if is_read:
            assert sorted(map(int, open_it().neighbors("0"))) == [b for a, b in edges if a == 0]
        else:
            with pytest.raises(CrawlcommError, match="--columns"):
                open_it()


def test_rows_tell_the_nodes_from_a_pair_that_is_only_named_like_them(tmp_path):
    rows = [["web", "app", a, b] for a, b in EDGES[:300]]
    table, file = both(tmp_path, ["source", "target", "from_user", "to_user"], rows)
    assert sorted(table().neighbors("0")) == sorted(file().neighbors("0")) != []


@pytest.mark.parametrize("large", [float(1234567890123456789), "1.23457E+11"])
def test_ids_that_lost_digits_are_refused(tmp_path, large):
    for open_it in both(tmp_path, ["source", "target"], [(1, large), (2, large)]):
        with pytest.raises(FormatError, match="has lost its last digits"):
            find(open_it(), "1")


def test_a_column_of_rounded_floats_is_refused_before_a_start_is_looked_for(database):
    address = database.fill([(1, 2), (1234567890123456789, 1234567890123456790)], "float")
    with pytest.raises(FormatError, match="in edges was kept as a number"):
        SqlOracle(address)


@pytest.mark.parametrize("method", ["auto", "outwardness"])
def test_an_id_in_latin_1_is_a_node_like_any_other(sqlite, method):
    address = sqlite.fill([("ann", "bo"), ("bo", "zoë")], "text")
    jurgen = f"CAST(x'{'jürgen'.encode('latin-1').hex()}' AS text)"
    sqlite.run(f"INSERT INTO edges VALUES ('ann', {jurgen}), ({jurgen}, 'cy')")
    found = find(SqlOracle(address), "ann", method=method)
    assert set(found.links["jürgen"]) == {"ann", "cy"}
    assert found.notes == ["Read 1 id as Latin-1, not UTF-8, such as jürgen."]
    assert SqlOracle(address).locate("jürgen") == "jürgen"


def test_duckdb_is_named_and_no_file_is_made(tmp_path):
    with pytest.raises(CrawlcommError, match="DuckDB database, which is not read"):
        SqlOracle(f"duckdb:///{tmp_path}/mistyped.duckdb")
    assert list(tmp_path.iterdir()) == []
    (tmp_path / "a.db").write_bytes(b"12345678DUCK@" + bytes(4000))
    with pytest.raises(FormatError, match="DuckDB database, which is not read"):
        open_graph(tmp_path / "a.db")
