"""Choosing the table and its columns, and the advice on indexes."""

import re

import pytest

from crawlcomm import SqlOracle
from crawlcomm.core.errors import UsageError


@pytest.mark.parametrize(
    ("columns", "chosen"),
    [
        ("id int, dst int, src int", "'src' and 'dst'"),
        ("follower_id int, followee_id int, at date", "'follower_id' and 'followee_id'"),
        ("to_type, to_id, from_type, from_id", "'from_id' and 'to_id'"),
        ("valid_from date, valid_to date, u int, v int", "'u' and 'v'"),
        ('"from" int, "to" int, "Weight" real', "'from' and 'to'.* without --weight Weight"),
    ],
)
def test_the_one_table_of_edges_is_found(sqlite, columns, chosen):
    sqlite.run(
        f"CREATE TABLE links ({columns})",
        *["INSERT INTO links VALUES ('2030-01-01', '2030-02-01', 1, 2)"] * ("valid" in columns),
        "CREATE TABLE people (id int, name text)",
        "CREATE VIEW stale AS SELECT * FROM gone",
    )
    assert re.match(f"Reading links of .*: columns {chosen}", SqlOracle(sqlite.address).summary)


def test_a_doubtful_choice_lists_what_there_is(database):
    database.run(
        "CREATE TABLE likes (source int, target int)",
        "CREATE VIEW follows AS SELECT * FROM likes",
        "CREATE TABLE trips (driver int, rider int, day date)",
        "INSERT INTO trips VALUES (1, 2, '2030-01-01')",
        "CREATE TABLE deals (buyer int, seller int, broker int)",
    )
    for options, message in [
        ({}, "with --table: 'follows', 'likes'$"),
        ({"table": "x; DROP TABLE likes"}, "has no table .* 'deals', 'follows', 'likes', 'trips'"),
        ({"table": "deals"}, "with --columns; its columns are 'buyer', 'seller', 'broker'"),
        ({"table": "deals", "columns": "buyer,agent"}, "no columns 'buyer', 'agent'"),
        ({"table": "deals", "columns": "1,4"}, "--columns"),
        ({"table": "likes", "weight": "target"}, "no weights 'target'"),
        ({"columns": "a,b"}, "no table of .* has 'a', 'b'"),
    ]:
        with pytest.raises(UsageError, match=message):
            SqlOracle(database.address, **options)
    assert "'driver' and 'rider'" in SqlOracle(database.address, "trips").summary
    assert "Reading deals" in SqlOracle(database.address, columns="Seller,buyer").summary


def test_odd_names_work_and_so_does_the_advised_index(database):
    table = '"Who.Follows 100%"' if database.is_sqlite else '"Old Data"."Who.Follows 100%"'
    database.run(
        *['CREATE SCHEMA "Old Data"'] * (not database.is_sqlite),
        f'CREATE TABLE {table} ("Fan ""Id""" int, "select" int)',
        f"INSERT INTO {table} VALUES (1, 2)",
    )
    for typed in None, table, table.replace('"', "").lower():
        oracle = SqlOracle(database.address, typed)
        assert oracle.neighbors("2") == ["1"]
    (warning,) = oracle.notes()
    database.run(*re.findall("CREATE INDEX[^;]*", warning))
    assert SqlOracle(database.address).warnings == []


@pytest.mark.parametrize("table", ["follows", "recent", "mutual"])
def test_only_a_column_that_leads_no_index_is_warned_of(database, table):
    database.run(
        "CREATE TABLE follows (src text, dst text, year int, UNIQUE (src, dst))",
        "INSERT INTO follows VALUES ('a', 'b', 2030), ('b', 'a', 2030), ('a', 'c', 1990)",
        "CREATE INDEX few ON follows (dst) WHERE year = 1990",
        "CREATE VIEW recent AS SELECT src AS source, dst AS target FROM follows WHERE year > 2000",
        "CREATE VIEW mutual AS SELECT src, dst FROM follows GROUP BY src, dst",
        *["ANALYZE follows"] * (not database.is_sqlite),
    )
    assert SqlOracle(database.address, table, directed=True).warnings == []
    (warning,) = SqlOracle(database.address, table).warnings
    assert re.findall(r"CREATE INDEX \w+ ON \w+ \((\w+)", warning) in (["dst"], ["target"])
    database.run("CREATE INDEX back ON follows (dst)")
    oracle = SqlOracle(database.address, table)
    assert (oracle.warnings, oracle.neighbors("b")) == ([], ["a"])


def test_a_materialised_view_in_a_named_schema(postgres):
    postgres.fill([(1, 2)])
    postgres.run("CREATE MATERIALIZED VIEW kept AS SELECT * FROM edges")
    oracle = SqlOracle(postgres.address, "public.kept")
    assert oracle.neighbors("1") == ["2"]
    assert "ON kept (source, target)" in oracle.warnings[0]
