"""The statements that read a table of edges, and how its values become the names of nodes.

The database's idea of equal ids may be looser than a file's, as under a collation that ignores
case. So it only finds the rows, by its indexes, and their exact names decide whose they are.
"""

import math
import re
from contextlib import suppress
from decimal import Decimal
from typing import Any
from uuid import UUID

import sqlalchemy as sa

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.tables import floats
from crawlcomm.formats.weights import number
from crawlcomm.sql.catalog import Padded, Table, columns_of, quoting
from crawlcomm.sql.latin1 import Latin1, stored_forms

_EXACT = {"sqlite": "BINARY", "postgresql": "C"}  # Collations that compare bytes.


class Edges:
    """Each question takes the names of at most `batch_size` nodes, and is one statement."""

    def __init__(self, table: Table, dialect: sa.Dialect, directed: bool) -> None:
        self.table = table
        self.sides = (0,) if directed else (0, 1)
        self.weighted = len(table.types) > 2
        self._quote = quoting(dialect)
        self._dialect = dialect.name
        self._types = list(table.types.values())[:2]
        self.batch_size = 5000 if dialect.name in _EXACT else 500  # Within limits on parameters.
        kinds = set(self._types)
        self._is_text = kinds <= {str, Padded}
        is_exact = kinds in ({int}, {UUID}) or (self._is_text and dialect.name in _EXACT)
        self.can_count = is_exact and not self.weighted
        """Whether the database would count the same neighbours as `links` lists."""
        self.not_utf8: set[str] = set()
        """The ids so far that were read as Latin-1."""

    def columns(self) -> list[Any]:
        """The source, the target and any weight."""
        return columns_of(self.table.place, self.table.types, self._quote)

    def refuse_rounded_ids(self, connection: sa.Connection) -> None:
        """Look for a rounded id in columns of floats, where a start would only not be found."""
        for side, end in enumerate(self.columns()[:2]):
            if self._types[side] is float:
                is_large = sa.or_(end >= floats.FIRST_INEXACT, end <= -floats.FIRST_INEXACT)
                for value in connection.scalars(sa.select(end).where(is_large).limit(1)):
                    self._name(value, side)

    def values(self, side: int, names: list[str]) -> list[Any]:
        """What the source (0) or the target (1) may hold for these names."""
        kinds = [self._types[side]]
        if self._dialect == "sqlite":  # Any column may hold anything.
            kinds = [str, bytes] if kinds == [bytes] else [str, float]
        return [v for name in names for kind in kinds if (v := _value(name, kind)) is not None]

    def links(self, connection: sa.Connection, names: list[str]) -> dict[str, dict[str, float]]:
        ends = self.columns()
        parts = [self._select(side, names, ends, *ends) for side in self.sides]
        found: dict[str, dict[str, Any]] = {name: {} for name in names}
        for side, *row in connection.execute(sa.union_all(*parts)):
            own = self._name(row[side], side)
            other = self._name(row[1 - side], 1 - side)
            if other and other != own and own in found:
                if not self.weighted:
                    found[own][other] = 1
                elif weight := self._weight(*row):
                    found[own].setdefault(other, []).append(weight)
        for links in found.values() if self.weighted else ():
            # In rising order, so that both ends of an edge get the very same sum.
            links.update({other: sum(sorted(weights)) for other, weights in links.items()})
        return found

    def degrees(self, connection: sa.Connection, names: list[str]) -> dict[str, int]:
        ends = self.columns()
        exact = [self._exact(end) for end in ends]
        parts = [
            self._select(side, names, ends, exact[side].label("a"), exact[1 - side].label("b"))
            for side in self.sides
        ]
        _, own, other = sa.union_all(*parts).subquery().c
        counts = sa.select(own, sa.func.count(other.distinct())).where(own != other).group_by(own)
        if self._is_text or self._dialect == "sqlite":
            counts = counts.where(other != "")
        return {self._name(node, 0): count for node, count in connection.execute(counts)}

    def spellings(self, connection: sa.Connection, names: list[str]) -> dict[str, bool]:
        """The nodes at either end of a row that the database takes for any of these."""
        ends = self.columns()
        found = set[str]()
        for side in 0, 1:
            if missing := [name for name in names if name not in found]:
                select = self._select(side, missing, ends, self._exact(ends[side]))
                if self._dialect in _EXACT or self._types[side] in (int, UUID):
                    select = select.distinct()
                found |= {self._name(node, side) for _, node in connection.execute(select)}
        return {name: True for name in found if name}

    def _select(self, side: int, names: list[str], ends: list[Any], *what: Any) -> Any:
        values = self.values(side, names) or [None]
        wanted = sa.bindparam(None, values, _Untyped(), expanding=True)
        marker = sa.literal_column(str(side), sa.Integer).label("crawlcomm_side")
        is_wanted = ends[side].in_(wanted)
        if self._dialect == "sqlite" and (in_latin1 := stored_forms(names)):
            is_wanted |= ends[side].in_(in_latin1)
        return sa.select(marker, *what).where(is_wanted)

    def _exact(self, end: Any) -> Any:
        if self._dialect not in _EXACT or self.table.types[end.name] not in (str, Padded):
            return end
        return sa.cast(end, sa.Text).collate(_EXACT[self._dialect])

    def _name(self, value: Any, side: int) -> str:
        """A value as the name of a node. Refuses an id that a file would be refused for."""
        name = self._spelt(value, side)
        if "+" in name:  # Only an exponent can hide digits, and this test is quick.
            floats.refuse_rounded([name], self.table.label)
        return name

    def _spelt(self, value: Any, side: int) -> str:
        if isinstance(value, Latin1):
            self.not_utf8.add(str(value))
            return str(value)
        if isinstance(value, str):
            is_padded = self._types[side] is Padded and self._dialect != "sqlite"
            return value.rstrip(" ") if is_padded else value
        if isinstance(value, float):  # pandas stores integers as floats once one is missing.
            return floats.spelt(value)
        if isinstance(value, Decimal) and value.is_finite() and value == int(value):
            return str(int(value))
        if isinstance(value, bytes | memoryview):
            return value.hex()
        return "" if value is None else str(value)

    def _weight(self, source: Any, target: Any, value: Any) -> float:
        weight = number(value)
        if weight is None or not 0 <= weight < math.inf:
            raise FormatError(
                f"in {self.table.label}, the edge from {source} to {target} has the weight "
                f"{'NULL' if value is None else value}, not a number of 0 or more"
            )
        return weight


class _Untyped(sa.types.UserDefinedType[Any]):
    """Keeps SQLAlchemy from casting a parameter, which can put an index out of use."""

    cache_ok = True


def _value(name: str, kind: type) -> Any:
    """None where no value of this type has the name."""
    with suppress(ValueError):
        if kind is UUID:
            return str(UUID(name))
        if kind is bytes:
            return bytes.fromhex(name)
        if kind not in (int, float, Decimal):
            return None if b"\0" in name.encode() else name
        if re.fullmatch(r"-?[0-9]+", name) and -(1 << 63) <= int(name) < 1 << 63:
            return int(name)
        if kind is not int and math.isfinite(float(name)):
            return kind(name)
    return None
