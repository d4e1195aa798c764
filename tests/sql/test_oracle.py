"""Answers from a table equal those from the same edges in a file."""

import csv
from random import Random
from uuid import UUID

import pytest

from crawlcomm import NodeNotFound, SqlOracle, compare, cover, find, open_graph
from crawlcomm.core.errors import FormatError
from tests.sql.databases import EDGES
from tests.support import METHODS

NAMES = {
    "bigint": lambda n: n - 3 + (n % 2 << 40),
    "numeric": lambda n: n,
    "text": lambda n: ["", "O'Hara; --", "a %s :a ?", "é", "0"][n % 5] + str(n // 5),
    "char(9)": "n{}".format,
    "uuid": lambda n: str(UUID(int=n << 90 | 0xABC)),
}


def as_file(folder, rows, **options):
    with open(folder / "edges.csv", "w", encoding="utf-8", newline="") as file:
        heading = ["source", "target", "weight"][: len(rows[0])]
        csv.writer(file).writerows([heading, *(row for row in rows if None not in row)])
    return open_graph(folder / "edges.csv", **options)


def plain(result):
    return result.to_dict() | {"cost": vars(result.cost) | {"seconds": 0}}


def assert_same(table, file):
    for node in file.ids():
        assert table.locate(node) == node
    table.prefetch(file.ids())
    assert [table.degree(node) for node in file.ids()] == [file.degree(n) for n in file.ids()]
    table.prefetch(file.ids())
    for node in file.ids():
        assert sorted(table.neighbors(node)) == sorted(file.neighbors(node))
        assert table.weights(node) == file.weights(node)


@pytest.mark.parametrize(
    ("database", "types"),
    [("sqlite", "bigint"), ("sqlite", "text"), *(("postgres", types) for types in NAMES)],
    indirect=["database"],
)
def test_repeats_loops_nulls_and_zero_weights_are_read_as_in_a_file(database, types, tmp_path):
    rng, ids = Random(1), [*map(NAMES[types], range(14)), None]
    rows = [(rng.choice(ids[3:]), rng.choice(ids), rng.randrange(5) / 4) for _ in range(90)]
    address = database.fill(rows, types)
    for options in {}, {"directed": True}, {"weight": "Weight"}, {"weight": "3", "directed": True}:
        with SqlOracle(address, **options) as table:
            assert_same(table, as_file(tmp_path, rows, **options))
            for absent in "nobody", "9" * 30, "1.5", "", "a\0b", "\udc80":
                with pytest.raises(NodeNotFound):
                    table.locate(absent)


def test_every_method_gives_the_files_result_and_cost(database, tmp_path):
    directed = database.is_sqlite
    table = SqlOracle(database.fill(EDGES), directed=directed)
    file = as_file(tmp_path, EDGES, directed=directed)
    for method in METHODS:
        assert plain(find(table, 5, method=method, max_size=40)) == plain(
            find(file, 5, method=method, max_size=40)
        )
    found = [
        [c.members for c in cover(graph, 5, max_communities=2).communities]
        for graph in (table, file)
    ]
    assert found[0] == found[1]


def test_ids_that_differ_in_case_are_two_nodes_under_any_collation(database, tmp_path):
    if not database.is_sqlite:
        database.run("CREATE EXTENSION citext")
    rows = [("ann", "Bo"), ("ann", "bo"), ("Ann", "cy"), ("ann", "Ann"), ("cy", "bo")]
    table = SqlOracle(
        database.fill(rows, "text COLLATE NOCASE" if database.is_sqlite else "citext")
    )
    assert_same(table, as_file(tmp_path, rows))
    assert (table.locate("CY"), table.warnings) == ("cy", [])
    with pytest.raises(NodeNotFound, match="did you mean 'Ann', 'ann'"):
        table.locate("ANN")


def test_a_start_may_be_typed_in_another_form(postgres):
    ann, bo = (str(UUID(int=n)) for n in (0xABC, 0xDEF))
    assert SqlOracle(postgres.fill([(ann, bo)], "uuid")).locate(bo.upper()) == bo
    names = SqlOracle(postgres.fill([("Zoë", "bo")], "text", "names"), "names")
    assert names.locate("Zoe\u0308") == "Zoë"
    with pytest.raises(NodeNotFound, match="did you mean 'bo'"):
        names.locate("Bo")


def test_columns_of_two_types_or_of_none_name_the_same_nodes(database, tmp_path):
    types = ("", "") if database.is_sqlite else ("text", "float")
    database.run(
        "CREATE TABLE edges (source {}, target {})".format(*types),
        "INSERT INTO edges VALUES ('1', 2.0), ('2', 1), ('2', 3), ('01', 3), ('', 3)",
    )
    file = as_file(tmp_path, [(1, 2), (2, 1), (2, 3), ("01", 3)])
    assert_same(SqlOracle(database.address), file)


def test_binary_ids_are_named_in_hex(database):
    kind, one, two = ("blob", "x'0a'", "x'ff'")
    if not database.is_sqlite:
        kind, one, two = "bytea", r"'\x0a'", r"'\xff'"
    database.run(f"CREATE TABLE e (u {kind}, v {kind})", f"INSERT INTO e VALUES ({one}, {two})")
    assert find(SqlOracle(database.address), "ff", method="lwp").members == ["ff", "0a"]


@pytest.mark.parametrize(("weight", "shown"), [(-1, "-1.0"), (None, "NULL")])
def test_a_bad_weight_is_an_error_that_names_its_edge(sqlite, weight, shown):
    with pytest.raises(FormatError, match=f"from 1 to 2 has the weight {shown},"):
        find(SqlOracle(sqlite.fill([(1, 2, weight)]), weight="weight"), 1)


def test_one_statement_serves_a_batch_and_holds_no_id(database, statements):
    leaves = [f"leaf{n}" for n in range(1200)]
    table = SqlOracle(database.fill([("hub", leaf) for leaf in leaves], "text"))
    statements.clear()
    for ask, answer in (table.degree, 1), (table.neighbors, ["hub"]):
        table.prefetch(leaves)
        assert all(ask(leaf) == answer for leaf in leaves)
    assert len(statements) == 2
    assert all(text.startswith("SELECT") and "leaf" not in text for text in statements)


def test_a_comparison_asks_for_no_degree_that_it_has_read(sqlite, statements):
    compare(SqlOracle(sqlite.fill(EDGES)), 5, methods=["auto", "outwardness"], max_size=10)
    assert sum("count(" in text for text in statements) <= 10


def test_the_rows_of_a_hub_on_the_boundary_stay_in_the_database(sqlite):
    # Its last row is not UTF-8, so to fetch it would give a note.
    address = sqlite.fill([("a", "b"), ("b", "c"), ("c", "a"), ("a", "hub"), ("hub", "x")], "text")
    sqlite.run("INSERT INTO edges VALUES ('hub', CAST(x'ff' AS text))")
    found = find(SqlOracle(address), "a", method="outwardness", max_size=3)
    assert (sorted(found.members), found.degrees["hub"]) == (["a", "b", "c"], 3)
    assert found.notes == []
    assert "Latin-1" in find(SqlOracle(address), "hub").notes[0]


def test_a_search_sees_rows_that_were_added_since_the_last(database):
    table = SqlOracle(database.fill([(1, 2)]), directed=True)
    assert find(table, 2, method="outwardness").members == ["2"]
    database.run("INSERT INTO edges VALUES (2, 1)")
    assert find(table, 2, method="outwardness").members == ["2", "1"]
