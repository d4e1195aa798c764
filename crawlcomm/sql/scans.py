"""Warn of look-ups that would read a whole table."""

import re
from contextlib import suppress
from typing import Any

import sqlalchemy as sa

from crawlcomm.sql.edges import Edges

_HAVE_INDEXES = ("sqlite", "postgresql", "mysql", "mariadb", "mssql", "oracle")  # No warehouse.
_ANY_ID = "0" * 32  # It reads as a number, a UUID, bytes and text.
_FIRST_COLUMN = sa.text("SELECT pg_get_indexdef(oid, 1, true) FROM pg_class WHERE relname = :name")


def warnings(connection: sa.Connection, edges: Edges) -> list[str]:
    if connection.dialect.name not in _HAVE_INDEXES:
        return []
    inspector = sa.inspect(connection)
    schema, name = edges.table.place
    ends = [*edges.table.types]
    is_view = name in inspector.get_view_names(schema)
    keys: list[Any] = []
    if not is_view:
        keys += [inspector.get_pk_constraint(name, schema)["constrained_columns"]]
        keys += [
            index["column_names"]
            for index in inspector.get_indexes(name, schema)
            if not any(key.endswith("_where") for key in index.get("dialect_options", ()))
        ]
    slow = [
        (ends[side], ends[1 - side])
        for side in edges.sides
        if [ends[side]] not in [key[:1] for key in keys]
        and _scans(connection, edges, side, otherwise=not is_view)
    ]
    if not slow:
        return []
    preparer = connection.dialect.identifier_preparer
    quote = preparer.quote
    table = preparer.format_table(sa.table(name, schema=schema))
    commands = " ".join(
        f"CREATE INDEX {quote(f'{name}_{first}'.lower())} ON {'TABLE' if is_view else table} "
        f"({quote(first)}, {quote(second)});"
        for first, second in slow
    ).replace("%%", "%" if "format" in connection.dialect.paramstyle else "%%")
    how = "with the names of the TABLE behind it and its columns, run" if is_view else "run"
    return [f"Warning: each look-up scans {edges.table.label}; to avoid that, {how}: {commands}"]


def _scans(connection: sa.Connection, edges: Edges, side: int, otherwise: bool) -> bool:
    """What the planner says, which sees through views. `otherwise` is for where it says nothing."""
    ends = edges.columns()
    value = edges.values(side, [_ANY_ID])[0]
    compiled = sa.select(*ends).where(ends[side] == sa.bindparam("id")).compile(connection)
    values = (value,) if compiled.positional else {"id": value}
    with suppress(sa.exc.DBAPIError):
        if connection.dialect.name == "sqlite":
            plan = connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {compiled}", values).all()
            inner = {row[3].split()[-1] for row in plan if re.match("CO-ROUTINE|MATERIAL", row[3])}
            scanned = {row[3].split()[1] for row in plan if re.match("SCAN|.* AUTOMATIC", row[3])}
            return bool(scanned - inner)
        if connection.dialect.name == "postgresql":
            with connection.begin_nested():
                connection.exec_driver_sql("SET LOCAL enable_seqscan = off")  # As if it were large.
                plan = connection.exec_driver_sql(f"EXPLAIN (FORMAT JSON) {compiled}", values).one()
                return _has_scan(connection, plan[0][0]["Plan"])
    return otherwise


def _has_scan(connection: sa.Connection, step: dict[str, Any]) -> bool:
    if "Index Name" in step:  # An index is read whole unless its first column is looked up.
        first = connection.scalar(_FIRST_COLUMN, {"name": step["Index Name"]})
        return not re.search(rf"(?<!\w){re.escape(first or '')}(?!\w)", step.get("Index Cond", ""))
    parts = step.get("Plans", ())
    return step["Node Type"] == "Seq Scan" or any(_has_scan(connection, part) for part in parts)
