"""What runs inside a worker."""

import os
import pickle
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeAlias

from crawlcomm.core.errors import CrawlcommError
from crawlcomm.support.version import __version__

Outcome: TypeAlias = tuple[list[Any], float]
"""The results for one chunk of items, and the seconds that they took."""


def run_on_cluster(version: str, function: bytes, chunk: bytes) -> Outcome:
    """The arguments come as bytes, so that the scheduler neither unpickles nor looks into them."""
    if version != __version__:
        raise CrawlcommError(f"a worker has crawlcomm {__version__}, but this is {version}")
    return _run(pickle.loads(function), pickle.loads(chunk))


def serve() -> None:
    """Read a function from standard input, then answer each chunk until the parent is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests = sys.stdin.buffer
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A stray print must not end up among the answers.
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        packed = pickle.load(requests)
        function = None
        while True:
            chunk = pickle.load(requests)
            answer: Outcome | Exception
            try:
                if function is None:
                    function = pickle.loads(packed)
                    packed = None
                answer = _run(function, chunk)
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                answer = error
            answers.write(pickle.dumps(answer))
            answers.flush()
    os._exit(0)  # A normal exit would try again to flush a broken pipe, and complain.


def _run(function: Callable[[Any], Any], chunk: list[Any]) -> Outcome:
    began = time.perf_counter()
    return [function(item) for item in chunk], time.perf_counter() - began
