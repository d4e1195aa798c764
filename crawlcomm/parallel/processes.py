"""Local worker processes, each on pipes of its own.

The workers of `ProcessPoolExecutor` share one queue, so they outlive a parent that is killed, and
a worker killed while it answers hangs the parent. With its own pipes, either side sees the other
end. Nor does a calling script need a `__main__` guard.
"""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from crawlcomm.core.errors import CrawlcommError
from crawlcomm.parallel.worker import Outcome

_SERVE = "from crawlcomm.parallel.worker import serve; serve()"


class Processes:
    """Runs a pickled function on chunks. Each thread starts one process, when it first has work."""

    def __init__(self, function: bytes, jobs: int) -> None:
        self._function = function
        self._jobs = jobs
        self._threads = ThreadPoolExecutor(jobs)
        self._children: dict[int, subprocess.Popen[bytes]] = {}
        self._starting = threading.Lock()
        self._closed = False

    def size(self) -> int:
        return self._jobs

    def submit(self, chunk: list[Any]) -> Future[Outcome]:
        return self._threads.submit(self._ask, chunk)

    def result(self, future: Future[Outcome]) -> Outcome:
        return future.result()

    def close(self) -> None:
        with self._starting:
            self._closed = True
        for child in self._children.values():
            child.kill()
        self._threads.shutdown(cancel_futures=True)
        for child in self._children.values():
            with suppress(OSError), child:  # Leaving the block closes its pipes and reaps it.
                pass

    def _ask(self, chunk: list[Any]) -> Outcome:
        messages: list[object] = [chunk]
        if threading.get_ident() not in self._children:
            self._start()
            messages.insert(0, self._function)
        child = self._children[threading.get_ident()]
        assert child.stdin
        assert child.stdout
        try:
            for message in messages:
                pickle.dump(message, child.stdin)
            child.stdin.flush()
            answer: Outcome | Exception = pickle.load(child.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise CrawlcommError(
                f"a worker process ended with status {child.wait()}; "
                "if memory ran out, try fewer --jobs or a --budget"
            ) from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _start(self) -> None:
        with self._starting:
            if self._closed:
                raise CrawlcommError("the workers were stopped")
            self._children[threading.get_ident()] = subprocess.Popen(
                [sys.executable, "-P", "-c", _SERVE],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                process_group=0,  # Ctrl-C goes to the parent alone, which then ends them.
            )
