"""Where a page is parsed. Parsing is half the work of a quick crawl, and Python uses one core."""

import asyncio
import os
import pickle
import sys
import time
from collections import deque
from contextlib import suppress
from typing import Any

from crawlcomm.web.network.background import in_thread
from crawlcomm.web.pages.markup import Markup
from crawlcomm.web.pages.worker import LENGTH_BYTES, Job, framed

_PARSED_IN_PLACE = 256 * 1024  # A larger page would keep the loop from its sockets for too long.
_LONG_QUEUE = 128  # So many waiting pages take longer to read than a process takes to start.
_LONG_CRAWL_SECONDS = 1.5  # A crawl that has parsed for this long is likely to go on as long.
_SAMPLE = 20  # How many pages are parsed before their cost is judged.
_BUSY_SHARE = 0.15  # Where parsing takes less of the time, the crawl waits for the network.
_JOBS_IN_HAND = 16  # While the worker has this many, the loop parses pages itself.
_SERVE = "import sys; sys.path[:] = sys.argv[1:]; from {} import serve; serve()"


class Parsers:
    """Parses on the loop, and in a long and quick crawl also in a second process.

    The result is the same either way, so a worker that fails is simply done without.
    """

    def __init__(self) -> None:
        self._large_parse = asyncio.Lock()
        self._durations: deque[tuple[float, float]] = deque(maxlen=_SAMPLE)
        self._seconds = 0.0
        self._worker: asyncio.Task[None] | None = None
        self._jobs: asyncio.StreamWriter | None = None
        self._answers: deque[asyncio.Future[Any]] = deque()

    async def parse(self, job: Job, waiting: int) -> Markup:
        """`waiting` is how many pages have been asked for and are not yet read."""
        if job.reply.size > _PARSED_IN_PLACE:
            async with self._large_parse:
                return await in_thread(job.run)
        is_long = waiting >= _LONG_QUEUE or self._seconds >= _LONG_CRAWL_SECONDS
        if self._worker is None and is_long and self._is_busy():
            self._worker = asyncio.create_task(self._run_worker())
        if self._jobs and len(self._answers) < _JOBS_IN_HAND:
            answer = asyncio.get_running_loop().create_future()
            self._answers.append(answer)
            self._jobs.write(framed(job))
            if fields := await answer:
                return Markup(**fields)
        began = time.perf_counter()
        markup = job.run()
        seconds = time.perf_counter() - began
        self._durations.append((began, seconds))
        self._seconds += seconds
        return markup

    def _is_busy(self) -> bool:
        if len(self._durations) < _SAMPLE or (os.cpu_count() or 1) < 2:
            return False
        elapsed = time.perf_counter() - self._durations[0][0]
        return sum(seconds for _, seconds in self._durations) >= _BUSY_SHARE * elapsed

    async def _run_worker(self) -> None:
        """Pass its answers on until it ends, or the crawl does and cancels this."""
        if getattr(sys, "frozen", False):  # A bundled program has no interpreter to start.
            return
        with suppress(OSError, NotImplementedError):
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-c", _SERVE.format(Job.__module__), *map(str, sys.path)),
                stdin=asyncio.subprocess.PIPE,
                stdout=asyncio.subprocess.PIPE,
                stderr=asyncio.subprocess.DEVNULL,
            )
            try:
                await self._relay(process)
            finally:
                self._jobs = None
                while self._answers:
                    self._answer(None)
                with suppress(ProcessLookupError):
                    process.kill()
                await process.communicate()

    async def _relay(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdout is not None
        with suppress(asyncio.IncompleteReadError, pickle.UnpicklingError):
            while True:
                length = int.from_bytes(await process.stdout.readexactly(LENGTH_BYTES))
                fields = pickle.loads(await process.stdout.readexactly(length))
                if self._jobs is None:  # Its first message says that it is ready.
                    self._jobs = process.stdin
                else:
                    self._answer(fields)

    def _answer(self, fields: dict[str, Any] | None) -> None:
        answer = self._answers.popleft()
        if not answer.done():
            answer.set_result(fields)
