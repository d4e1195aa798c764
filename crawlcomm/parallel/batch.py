"""Search from many starts on one graph, as JSON Lines that can be resumed.

Each line is what `find --json` prints, or an `error`, after these two keys:

    {"start":"7","batch":{"version":1,"graph":"FINGERPRINT","options":{"method":"auto", ...}},

So a file says by itself which run it belongs to and how far that run got.
"""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, cast

from crawlcomm.core.errors import (
    CrawlcommError,
    FormatError,
    NodeUnavailable,
    QuotaSpent,
    UsageError,
)
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.parallel import Workers
from crawlcomm.parallel.graph_file import GraphFile
from crawlcomm.search.plan import Plan
from crawlcomm.search.single import find
from crawlcomm.sql import SqlOracle

if TYPE_CHECKING:
    from crawlcomm.api import ApiOracle

VERSION = 1

# Later options are stamped only where given, so that a line torn by an older release is recognised.
_FIRST_OPTIONS = ("method", "stop", "budget", "max_size", "seed", "wider")
_OPENING = b'{"start":'
_ELSEWHERE = "name another file, or delete this one to start again"


@dataclass
class Tally:
    """The lines so far, how many of them are errors, and how many an earlier run wrote."""

    done: int = 0
    failed: int = 0
    resumed: int = 0


class Service:
    """An API as the graph of a batch. Its pace holds within one process, so it takes one job."""

    def __init__(self, oracle: "ApiOracle") -> None:
        self.oracle = oracle
        self.fingerprint = oracle.identity if oracle.directed else f"{oracle.identity}-undirected"

    def oracle_for(self, workers: Workers) -> NeighborOracle:
        if workers.jobs != 1:
            raise UsageError("--api keeps its pace in one process; drop --jobs and --scheduler")
        return self.oracle


class Batch:
    """One search from each start. A start that fails gets a line with its `error`."""

    def __init__(
        self, graph: "GraphFile | Service", starts: Sequence[str], plan: Plan, workers: Workers
    ) -> None:
        self.tally = Tally()
        self._starts = starts
        self._workers = workers
        method = plan.method if isinstance(plan.method, str) else repr(plan.method)
        options = {
            name: value
            for name, value in (vars(plan) | {"method": method}).items()
            if name in _FIRST_OPTIONS or value != getattr(Plan, name)
        }
        self._stamp = {"version": VERSION, "graph": graph.fingerprint, "options": options}
        self._search = partial(_search, graph.oracle_for(workers), plan, self._stamp)

    def stream(self, out: BinaryIO, progress: Callable[[Tally], object] = id) -> None:
        """Write the lines that are still to do, in the order of the starts."""
        remaining = islice(self._starts, self.tally.done, None)
        with closing(self._workers.map(self._search, remaining)) as lines:
            for line, failed in lines:
                out.write(line)
                out.flush()
                self.tally.done += 1
                self.tally.failed += failed
                progress(self.tally)

    def write(self, path: str | os.PathLike[str], progress: Callable[[Tally], object] = id) -> None:
        """Write to a file, after any lines that it holds from the same run.

        A torn last line is made again. A file that holds anything else is left untouched.
        """
        with _opened_alone(Path(path)) as file:
            file.truncate(self._sound_length(file, os.fspath(path), progress))
            file.seek(0, os.SEEK_END)
            self.stream(file, progress)
            os.fsync(file.fileno())

    def _sound_length(self, file: BinaryIO, name: str, progress: Callable[[Tally], object]) -> int:
        """Count the whole lines in the tally, and give the place where they end."""
        file.seek(0)
        if not _OPENING.startswith(file.read(len(_OPENING))):
            raise FormatError(f"{name} exists and is not the output of a batch; name another file")
        file.seek(0)
        length = 0
        self.tally.done = self.tally.failed = 0
        for number, line in enumerate(file, 1):
            record = _parsed(line)
            if record is None and not file.read(1) and self._is_torn(line):
                break
            if problem := self._misfit(record):
                raise FormatError(f"{name}, line {number}: {problem}; {_ELSEWHERE}")
            length += len(line)
            self.tally.done = self.tally.resumed = number
            if "error" in record:
                self.tally.failed += 1
            progress(self.tally)
        return length

    def _is_torn(self, line: bytes) -> bool:
        """Whether this is a beginning of the next line. A power cut may leave zeros after it."""
        if self.tally.done == len(self._starts):
            return False
        head = _line(self._starts[self.tally.done], self._stamp, {}).removesuffix(b"}\n")
        return head.startswith(line.rstrip(b"\0\r\n")[: len(head)])

    def _misfit(self, record: Any) -> str | None:
        """Why this record is not the next of this run."""
        match record:
            case {"batch": {"version": int(version)}} if version > VERSION:
                return f"written by a newer crawlcomm (batch version {version})"
            case {"start": start, "batch": {"graph": graph, "options": dict(theirs)}}:
                ours = vars(Plan()) | cast(dict[str, Any], self._stamp["options"])
                if graph != self._stamp["graph"]:
                    return "made from another graph"
                for key, value in (vars(Plan()) | theirs).items():
                    if value != ours.get(key):
                        return f"made with other options ({key} {value}, not {ours.get(key)})"
                if self.tally.done == len(self._starts):
                    return "made from a longer list of starts"
                if start != (expected := self._starts[self.tally.done]):
                    return f"made from other starts ({start!r}, not {expected!r})"
                return None
        return "damaged, or not a line of this batch"


def _search(
    oracle: NeighborOracle, plan: Plan, stamp: dict[str, Any], start: str
) -> tuple[bytes, bool]:
    """One start's line, and whether it is an error. Workers also do the costly encoding."""
    try:
        community = find(oracle, start, **vars(plan))
    except (FormatError, UsageError, QuotaSpent):  # Not the fault of the start.
        raise
    except CrawlcommError as error:
        if isinstance(error, NodeUnavailable):
            _end_if_lost(oracle, [error.reason])
        return _line(start, stamp, {"error": str(error)}), True
    _end_if_lost(oracle, community.skipped.values())
    if not community.complete and (check := getattr(oracle, "check_quota", None)):
        check()  # A line is for good, so none is written that a quota cut short.
    # An oracle's notes cover all that it was ever asked, which differs from worker to worker.
    return _line(start, stamp, replace(community, notes=[]).to_dict()), False


def _end_if_lost(oracle: NeighborOracle, reasons: Iterable[str]) -> None:
    """A line is for good, so none is written while a database does not answer."""
    for reason in reasons if isinstance(oracle, SqlOracle) else ():
        raise CrawlcommError(f"{reason}; a batch with -o resumes where it ended")


def _line(start: str, stamp: dict[str, Any], fields: dict[str, Any]) -> bytes:
    record = {"start": start, "batch": stamp, **fields}
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except (ValueError, RecursionError):
        return None


@contextmanager
def _opened_alone(path: Path) -> Iterator[BinaryIO]:
    """The file, made if need be, and locked against a second batch."""
    if path.exists() and not path.is_file():
        raise CrawlcommError(f"cannot write {path}: it is not a regular file")
    if path.suffix.lower() in (".gz", ".bz2", ".xz", ".zst", ".zip"):
        raise UsageError(f"a batch cannot resume a compressed file; pipe it, or drop {path.suffix}")
    try:
        with path.open("a+b") as file:
            if sys.platform != "win32":
                import fcntl

                try:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise CrawlcommError(f"another batch is writing {path}") from None
                except OSError:  # Some network file systems have no locks.
                    pass
            yield file
    except OSError as error:
        raise CrawlcommError(f"cannot write {path}: {error.strerror or error}") from error
