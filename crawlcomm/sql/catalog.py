"""Find the table of edges and its columns. Only names that the database lists reach a statement."""

import datetime
import re
import shlex
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import sqlalchemy as sa
from sqlalchemy.engine import ObjectKind

from crawlcomm.core.errors import FormatError, UsageError
from crawlcomm.formats.tables.ends import Pair, Rows, find_ends, named_ends, needs_rows
from crawlcomm.formats.tables.layout import column_place, parse_columns, positions
from crawlcomm.formats.tables.table import SAMPLE
from crawlcomm.formats.text import listed, shown
from crawlcomm.formats.weights import is_heading
from crawlcomm.support.columns import known_pair

Place: TypeAlias = tuple[str | None, str]
"""A schema, or None for the default one, and a name."""
Types: TypeAlias = dict[str, type]
"""Columns, each with the Python type of its values, or `object`."""

_NEVER_NODES = (bool, datetime.date, datetime.time, datetime.timedelta, dict, list)


@dataclass(frozen=True)
class Table:
    """`types` has the source, the target and any weight, in that order."""

    place: Place
    types: Types
    unused_weight: str | None

    @property
    def label(self) -> str:
        return _label(self.place)

    def described(self, directed: bool) -> str:
        source, target, *weight = map(shown, self.types)
        parts = [f"columns {source} and {target}, {'directed' if directed else 'undirected'}"]
        if self.unused_weight and not weight:
            parts.append(f"weights ignored without --weight {shlex.quote(self.unused_weight)}")
        return "; ".join(parts + [f"weights from {name}" for name in weight])


def choose(
    connection: sa.Connection, where: str, name: str | None, columns: str | None, weight: str | None
) -> Table:
    inspector = sa.inspect(connection)
    wanted = None if columns is None else parse_columns(columns)
    place = _only(inspector, where, wanted) if name is None else _named(inspector, where, name)
    types = _types(inspector.get_columns(place[1], place[0]))
    names = list(types)
    has = f"its columns are {listed(list(types), 20)}"
    if wanted and not (pair := positions(names, wanted)):
        raise UsageError(f"{_label(place)} has no columns {listed(wanted)} for --columns; {has}")
    weight_place = column_place(names, weight)
    if not wanted:
        # A view may take long to give even its first rows, so ask for them only if they matter.
        rows = _sample(connection, place, names) if needs_rows(names) else []
        pair = find_ends(names, rows, weight_place)
    if not pair or max(pair) >= len(names):
        raise UsageError(f"name the source and target of {_label(place)} with --columns; {has}")
    used = [names[number] for number in pair]
    if weight is not None:
        if weight_place is None or weight_place in pair or not 0 <= weight_place < len(names):
            raise UsageError(f"{_label(place)} has no weights {shown(weight)} for --weight; {has}")
        used.append(names[weight_place])
    unused = next((name for name in names if is_heading(name) and name not in used), None)
    return Table(place, {name: types[name] for name in used}, unused)


def quoting(dialect: sa.Dialect) -> bool | None:
    """Names are always quoted, unless SQLAlchemy changes their case, as it does for Oracle."""
    return None if getattr(dialect, "requires_name_normalize", False) else True


def columns_of(place: Place, names: Iterable[str], quote: bool | None) -> list[Any]:
    """They have no types, so the server reads each parameter as its column's own type."""
    schema, table = place
    quoted = partial(sa.quoted_name, quote=quote)
    columns: list[Any] = [sa.column(quoted(name)) for name in names]
    return list(sa.table(quoted(table), *columns, schema=schema and quoted(schema)).c)


def _named(inspector: sa.Inspector, where: str, name: str) -> Place:
    seen: list[Place] = []
    bare = re.sub(r'["`\[\]]', "", name)
    prefix = bare.partition(".")[0].casefold()
    for schema in sorted(_schemas(inspector), key=lambda s: (s or prefix).casefold() != prefix):
        seen += _places(inspector, schema)
        for fold, typed in (str, name), (str, bare), (str.casefold, bare.casefold()):
            for place in seen:
                whole = f"{place[0] or inspector.default_schema_name or 'main'}.{place[1]}"
                if typed in (fold(_label(place)), fold(whole)):
                    return place
    raise UsageError(f"{where} has no table {shown(name)}; it has {_listing(seen)}")


def _only(inspector: sa.Inspector, where: str, wanted: list[str] | None) -> Place:
    """Plain names such as source and target go before likely ones, as does the default schema."""
    tables: dict[Place, Types] = {}
    schemas = _schemas(inspector)
    for group in [next(schemas)], schemas:
        for schema in group:
            tables |= _columns(inspector, schema)
        for plain_names_only in True, False:
            fitting = [
                place
                for place, types in tables.items()
                if (positions([*types], wanted) if wanted else _named_ends(types, plain_names_only))
            ]
            if len(fitting) == 1:
                return fitting[0]
            if fitting:
                raise UsageError(f"choose a table of {where} with --table: {_listing(fitting)}")
    if len(tables) == 1:
        return next(iter(tables))
    if not tables:
        raise FormatError(f"{where} has no tables")
    raise UsageError(
        f"no table of {where} has {listed(wanted) if wanted else 'a source and a target column'}; "
        f"use --table and --columns with one of {_listing([*tables])}"
    )


def _schemas(inspector: sa.Inspector) -> Iterator[str | None]:
    yield None
    own = inspector.default_schema_name or "main"
    skipped = own.lower(), "information_schema", "mysql", "performance_schema", "sys"
    yield from (name for name in inspector.get_schema_names() if name.lower() not in skipped)


def _places(inspector: sa.Inspector, schema: str | None) -> list[Place]:
    names = []
    for kind in "table", "view", "materialized_view", "foreign_table":
        with suppress(NotImplementedError, AttributeError):
            names += getattr(inspector, f"get_{kind}_names")(schema)
    return [(schema, name) for name in names]


def _columns(inspector: sa.Inspector, schema: str | None) -> dict[Place, Types]:
    if inspector.dialect.name != "sqlite":
        found = inspector.get_multi_columns(schema, kind=ObjectKind.ANY)
        return {place: _types(columns) for place, columns in found.items()}
    tables = {}
    for place in _places(inspector, schema):
        with suppress(sa.exc.OperationalError):  # A stale view, or a table of a missing extension.
            tables[place] = _types(inspector.get_columns(place[1], schema))
    return tables


def _types(columns: list[Any]) -> Types:
    types: Types = dict.fromkeys((column["name"] for column in columns), object)
    for column in columns:
        with suppress(NotImplementedError):
            is_padded = isinstance(column["type"], sa.CHAR | sa.NCHAR)
            types[column["name"]] = Padded if is_padded else column["type"].python_type
    return types


class Padded(str):
    """The type of a CHAR(n), which a server fills up with spaces."""


def _named_ends(types: Types, plain_names_only: bool) -> Pair | None:
    """Whether a table looks like one of edges. That goes by names and types, and reads no row."""
    names = ["" if issubclass(kind, _NEVER_NODES) else name for name, kind in types.items()]
    if plain_names_only:
        return known_pair(names)
    return named_ends(names, [])


def _sample(connection: sa.Connection, place: Place, names: list[str]) -> Rows:
    """As many of the first rows as a file is judged by, and as a file would spell them."""
    select = sa.select(*columns_of(place, names, quoting(connection.dialect))).limit(SAMPLE)
    return [[_cell(value) for value in row] for row in connection.execute(select)]


def _cell(value: object) -> str:
    return "" if value is None else str(value)


def _label(place: Place) -> str:
    return ".".join(filter(None, place))


def _listing(places: list[Place]) -> str:
    return listed(sorted(map(_label, places)), 20) or "none"
