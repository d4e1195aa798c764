"""Text in SQLite that is not UTF-8. SQLite stores whatever bytes an import gives it."""

from typing import Any

import sqlalchemy as sa


class Latin1(str):
    """Text that was decoded as Latin-1, since it is not valid UTF-8."""


def tolerate(connection: Any, _record: object) -> None:
    """Make a new connection decode such text, where it would fail the whole statement."""
    connection.text_factory = _decode


def stored_forms(names: list[str]) -> list[Any]:
    """SQL for the text in Latin-1 that would be read as one of these names."""
    forms = []
    for name in names:
        if name.isascii():
            continue
        stored = name.encode("latin-1", "replace")
        decoded = _decode(stored)
        if isinstance(decoded, Latin1) and decoded == name:
            forms.append(sa.cast(sa.literal(stored, sa.LargeBinary), sa.Text))
    return forms


def _decode(stored: bytes) -> str:
    try:
        return stored.decode()
    except UnicodeDecodeError:
        return Latin1(stored.decode("latin-1"))
