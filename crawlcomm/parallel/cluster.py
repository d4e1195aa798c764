"""The workers of a Dask cluster that someone else has started."""

import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.parallel.worker import Outcome, run_on_cluster
from crawlcomm.support.extras import require
from crawlcomm.support.text import without_credentials
from crawlcomm.support.version import __version__

_CONNECT_SECONDS = 5
_RECOUNT_SECONDS = 2


class Cluster:
    """Runs a pickled function on chunks. Dask runs a lost worker's chunks again elsewhere."""

    def __init__(self, function: bytes, address: str, warn: Callable[[str], object]) -> None:
        self._dask = require("distributed", "cluster")
        self._function = function
        self._warn = warn
        self._name = f"the Dask scheduler at {without_credentials(address)}"
        self._threads = -1
        self._counted = -float("inf")
        if not address.strip():
            raise UsageError("--scheduler needs an address, such as tcp://HOST:8786")
        # Dask logs a traceback for each failure that is reported here in one line.
        loggers = map(logging.getLogger, ("distributed", "distributed.client"))
        self._levels = {logger: logger.level for logger in loggers}
        for logger in self._levels:
            logger.setLevel(logging.CRITICAL + 1)
        try:
            self._client = self._dask.Client(
                address, timeout=_CONNECT_SECONDS, direct_to_workers=False
            )
        except Exception as error:
            self._restore_logging()
            if isinstance(error, ValueError):
                raise UsageError(f"cannot use {self._name}: write it as tcp://HOST:PORT") from error
            raise CrawlcommError(f"cannot reach {self._name}: {_line(error)}") from error

    def size(self) -> int:
        """The threads that the cluster has now. Workers may come and go."""
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:
            with self._explained():
                threads = sum(self._client.nthreads().values())
            if self._threads and not threads:
                self._warn(f"Waiting for a worker to join {self._name}")
            self._threads = threads
            self._counted = time.monotonic()
        return max(1, self._threads)

    def submit(self, chunk: list[Any]) -> Any:
        with self._explained():
            arguments = __version__, self._function, pickle.dumps(chunk)
            return self._client.submit(run_on_cluster, *arguments, pure=False)

    def result(self, future: Any) -> Outcome:
        with self._explained():
            while True:
                try:
                    self._dask.wait(future, timeout=_RECOUNT_SECONDS)
                    break
                except TimeoutError:
                    self.size()
            outcome: Outcome = future.result()
            return outcome

    def close(self) -> None:
        try:
            self._client.close()
        finally:
            self._restore_logging()

    def _restore_logging(self) -> None:
        for logger, level in self._levels.items():
            logger.setLevel(level)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except CrawlcommError:
            raise
        except self._dask.KilledWorker as error:
            why = "if memory ran out, try a --budget"
            raise CrawlcommError(f"several workers died on the same task; {why}") from error
        except Exception as error:
            if isinstance(error, (OSError, CancelledError)) or self._client.status != "running":
                raise CrawlcommError(f"lost {self._name}") from error
            raise CrawlcommError(
                f"the cluster failed ({_line(error)}); "
                f"its scheduler and workers all need crawlcomm {__version__}"
            ) from error


def _line(error: Exception) -> str:
    """The first line of what lies behind an error."""
    cause = error.__cause__ or error
    if "ConnectionRefused" in str(cause):
        return "connection refused"
    return str(cause).partition("\n")[0][:150] or type(cause).__name__
