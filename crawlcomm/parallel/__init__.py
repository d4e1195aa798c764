"""One ordered map, run in this process, on local processes or on a Dask cluster."""

import os
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from crawlcomm.core.errors import UsageError
from crawlcomm.parallel.cluster import Cluster
from crawlcomm.parallel.processes import Processes

Item = TypeVar("Item")
Result = TypeVar("Result")

# A chunk should take long enough to hide the cost of sending it, and no longer.
_CHUNK_SECONDS = 0.15
_LARGEST_CHUNK = 200
_CHUNKS_AHEAD = 4  # For each worker. It bounds memory, yet lets the others pass a slow chunk.


@dataclass(frozen=True)
class Workers:
    """Where work runs: on `jobs` local processes, one a core by default, or on a Dask cluster.

    `warn` is told when a cluster has no workers and the map has to wait for one.
    """

    jobs: int | None = None
    scheduler: str | None = None
    warn: Callable[[str], object] = lambda message: None

    def __post_init__(self) -> None:
        if self.jobs is not None and self.scheduler is not None:
            raise UsageError("give --jobs for local processes or --scheduler, not both")
        if self.jobs is not None and self.jobs < 1:
            raise UsageError(f"jobs must be 1 or more, not {self.jobs}")

    def map(
        self, function: Callable[[Item], Result], items: Iterable[Item]
    ) -> Generator[Result, None, None]:
        """Like the built-in `map`: lazy and in order. Close it to stop the workers early.

        The function, the items and the results must pickle. The function may be called twice for
        an item, if a cluster loses a worker.
        """
        pool: Cluster | Processes
        if self.scheduler is not None:
            pool = Cluster(pickle.dumps(function), self.scheduler, self.warn)
        elif (jobs := self.jobs or _cores()) > 1:
            pool = Processes(pickle.dumps(function), jobs)
        else:
            yield from map(function, items)
            return
        with closing(pool):
            remaining = iter(items)
            size = 1
            pending: deque[Any] = deque()
            while True:
                while len(pending) < _CHUNKS_AHEAD * pool.size() and (
                    chunk := list(islice(remaining, size))
                ):
                    pending.append(pool.submit(chunk))
                if not pending:
                    return
                results, seconds = pool.result(pending.popleft())
                fitting = int(_CHUNK_SECONDS * len(results) / max(seconds, 1e-6))
                size = max(1, min(fitting, 2 * size, _LARGEST_CHUNK))
                yield from results


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
