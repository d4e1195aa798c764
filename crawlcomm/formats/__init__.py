"""Oracles over files."""

import gzip
import os
from typing import Any

from crawlcomm.errors import FormatError
from crawlcomm.memory import MemoryOracle
from crawlcomm.oracle import NeighborOracle

__all__ = ["open_graph"]


class _EdgeList(MemoryOracle):
    summary: str
    node_count: int

    def locate(self, name: Any) -> Any:
        return super().locate(str(name))


def open_graph(
    path: str | os.PathLike[str],
    *,
    directed: bool | None = None,
    format: str | None = None,
    columns: str | None = None,
    encoding: str | None = None,
) -> NeighborOracle:
    """An oracle for an edge list with two names a line."""
    opener = gzip.open if os.fspath(path).endswith(".gz") else open
    try:
        with opener(path, "rt", encoding=encoding or "utf-8-sig") as file:
            rows = (line.split() for line in file if not line.startswith(("#", "% ")))
            oracle = _EdgeList(filter(None, rows), directed=bool(directed))
    except (OSError, UnicodeError) as error:
        raise FormatError(f"cannot read {path}: {error}") from None
    oracle.node_count = len(oracle._links)
    oracle.summary = f"Read {path}: {oracle.node_count:,} nodes"
    return oracle
