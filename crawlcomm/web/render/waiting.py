"""How long a server has kept a request open, apart from its wait for a turn to be sent."""

import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from contextvars import ContextVar

from crawlcomm.web.network.pacing import Pacer


class Stopwatch:
    def __init__(self) -> None:
        self._counted = 0.0
        self._since: float | None = None

    @property
    def seconds(self) -> float:
        return self._counted + (0 if self._since is None else time.monotonic() - self._since)

    def start(self) -> None:
        self._since = time.monotonic()

    def stop(self) -> None:
        self._counted = self.seconds
        self._since = None


stopwatch: ContextVar[Stopwatch] = ContextVar("stopwatch")
"""Set it in the task that makes the request."""


class TimingPacer(Pacer):
    @asynccontextmanager
    async def turn(self, url: str) -> AsyncIterator[None]:
        watch = stopwatch.get(None) or Stopwatch()
        async with super().turn(url):
            watch.start()
            try:
                yield
            finally:
                watch.stop()
