"""How a graph file or a database gets to the workers."""

import hashlib
import os
import pickle
import threading
from functools import cached_property, lru_cache
from typing import Any, cast

from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.formats.graph import GraphOracle
from crawlcomm.parallel import Workers
from crawlcomm.sql import SqlOracle, open_file_or_table

_BLOCK = 1 << 16
_MOST_HASHED = 1 << 27  # Bytes of one array. Of a larger one, evenly spaced blocks are hashed.
_opening = threading.Lock()  # The threads of a Dask worker share one copy of the graph.


class GraphFile:
    """An open graph, database, index or recording. `options` are those of `open_graph`."""

    def __init__(self, path: str | os.PathLike[str], **options: Any) -> None:
        self.path = os.fspath(path)
        self._options = options
        self.oracle = open_file_or_table(self.path, **options)
        if isinstance(self.oracle, SqlOracle):
            self.path = self.oracle.name  # Plots show it, so it must hold no password.
        self.summary: str = getattr(self.oracle, "summary", f"Read {self.path}")

    @cached_property
    def fingerprint(self) -> str:
        """Tells one graph from another, wherever it is kept. An index has that of its source.

        A table may be too large to read and may never rest, so it is known by its address.
        """
        digest = hashlib.sha256(b"directed" if self.oracle.directed else b"undirected")
        if isinstance(self.oracle, GraphOracle):
            for array in self.oracle.arrays.values():
                data = array.cast("B")
                digest.update(b"%d:" % len(data))
                for first in range(0, len(data), _BLOCK * (1 + len(data) // _MOST_HASHED)):
                    digest.update(data[first : first + _BLOCK])
        elif isinstance(self.oracle, SqlOracle):
            digest.update(self.oracle.identity.encode())
        elif self._is_on_disk():
            with open(self.path, "rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        else:
            digest.update(pickle.dumps(self.oracle))
        return digest.hexdigest()[:16]

    def oracle_for(self, workers: Workers) -> NeighborOracle:
        """What to put in a function for `workers.map`. It unpickles as the oracle.

        Local processes map an index, and are sent any other graph ready parsed. The workers of a
        cluster open the file by its absolute path. Any worker connects to a database by itself.
        """
        if workers.scheduler is None or isinstance(self.oracle, SqlOracle):
            return self.oracle
        if not self._is_on_disk():
            raise UsageError("a cluster's workers open the graph by its path, so it must be a file")
        options = tuple(self._options.items())
        return cast(NeighborOracle, _ByPath(os.path.abspath(self.path), options, self.fingerprint))

    def _is_on_disk(self) -> bool:
        return self.path != "-" and os.path.isfile(self.path)


class _ByPath:
    def __init__(self, *arguments: object) -> None:
        self._arguments = arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return _open_on_worker, self._arguments


def _open_on_worker(*arguments: Any) -> NeighborOracle:
    with _opening:
        return _open_once(*arguments)


@lru_cache(maxsize=2)
def _open_once(path: str, options: tuple[tuple[str, Any], ...], fingerprint: str) -> NeighborOracle:
    try:
        graph = GraphFile(path, **dict(options))
    except CrawlcommError as error:
        raise CrawlcommError(f"on a worker, {error}; each needs the graph at that path") from None
    if graph.fingerprint != fingerprint:
        raise CrawlcommError(f"a worker has another graph at {path} than this machine has")
    return graph.oracle
