"""Where each record of an archive file is: found in one pass, then kept in the cache.

Version 1 is a set of JSON entries under `warc 1 FINGERPRINT`:

    head    {"buckets": 2, "flaw": "", "rendered": false}
    0, 1    {"https://example.org/": [["2024-05-01T10:00:00Z", 0, 1290, 1290, 611]], ...}

A name is in the bucket that its CRC-32 picks, so a look-up reads one small entry. It is a record's
normalised address, its id, its payload's digest, or `rendered ` and an address. It has, for each
record, the date, the number of the WARC within the file, and the `Place`. The fingerprint is of the
file's size, its time of change, and its first and last bytes, so a changed file gets a new index.
"""

import hashlib
import json
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from crawlcomm.core.errors import FormatError
from crawlcomm.support.text import counted
from crawlcomm.web.archive.records import UNREADABLE, Place, Record, is_litter, warcs_in
from crawlcomm.web.network import urls
from crawlcomm.web.network.reply import RENDERED
from crawlcomm.web.storage.database import Damaged, Database

VERSION = 1
PROBLEM = "crawlcomm-problem"
"""A field of an exported record: why there is no page at its address, for a reason that lasts."""
DERIVED = "crawlcomm-derived"
"""A field of an exported `conversion` record, which holds a page as a browser finished it."""
NO_RESPONSE = 0
"""The status of a reply that stands for a refusal to ask, and is exported as `metadata`."""

_NAMES_IN_A_BUCKET = 32
_SAMPLE = 64 * 1024
_SLOW_BYTES = 200 * 2**20


class NoPages(FormatError):
    """A sound WARC with nothing for a crawl, as the one that holds wget's log is."""


class Entry(NamedTuple):
    date: str
    part: int
    place: Place


class IndexedFile:
    def __init__(self, path: Path, store: Database, warn: Callable[[str], None]) -> None:
        self.path = path
        self._store = store
        self._warn = warn
        self._warcs = warcs_in(path)
        self._fingerprint = _fingerprint(path)
        self._unsaved: dict[str, bytes] = {}
        self._head = self._load("head")

    @property
    def flaw(self) -> str:
        """A sentence, if the file could not be read to its end."""
        return f"{self.path} {self._head['flaw']}" if self._head["flaw"] else ""

    @property
    def is_rendered(self) -> bool:
        return bool(self._head["rendered"])

    def find(self, name: str) -> list[Entry]:
        rows = self._load(str(_bucket(name, self._head["buckets"]))).get(name, ())
        return [Entry(date, part, Place(*place)) for date, part, *place in rows]

    def read(self, name: str, entry: Entry, most: int) -> Record:
        try:
            record = self._warcs[entry.part].read(entry.place, most)
            if name in _names(record):
                return record
        except (*UNREADABLE, IndexError):
            pass
        self._build()
        raise self._changed()

    def _load(self, key: str) -> Any:
        try:
            value = self._unsaved.get(key) or self._store.get(self._key(key))
        except Damaged:
            value = None
        return json.loads(value or self._build()[key])

    def _key(self, key: str) -> str:
        return f"warc {VERSION} {self._fingerprint} {key}"

    def _changed(self) -> FormatError:
        return FormatError(f"{self.path} has changed since it was indexed; run the search again")

    def _build(self) -> dict[str, bytes]:
        if _fingerprint(self.path) != self._fingerprint:
            raise self._changed()
        if (size := self.path.stat().st_size) > _SLOW_BYTES:
            self._warn(f"indexing {self.path} ({size / 1e6:,.0f} MB), which is done once")
        names, flaw = self._scan()
        count = len(names) // _NAMES_IN_A_BUCKET + 1
        buckets: list[dict[str, Any]] = [{} for _ in range(count)]
        for name, rows in names.items():
            buckets[_bucket(name, count)][name] = rows
        rendered = any(name.startswith(f"{RENDERED} ") for name in names)
        head = {"buckets": count, "flaw": flaw, "rendered": rendered}
        entries = {
            str(key): json.dumps(value, separators=(",", ":")).encode()
            for key, value in (*enumerate(buckets), ("head", head))
        }
        for key, value in entries.items():
            self._store.set(self._key(key), value)
        self._unsaved = entries if self._store.write_failure else {}
        return entries

    def _scan(self) -> tuple[dict[str, list[Any]], str]:
        found = []
        flaw = ""
        count = 0
        is_foreign = False
        not_for_get: set[str] = set()  # A request names its response, or the other way round.
        for part, warc in enumerate(self._warcs):
            for item in () if is_litter(warc.name) else warc.scan(len(b"GET ")):
                if isinstance(item, Exception):
                    state = "cut off" if isinstance(item, EOFError) else "damaged"
                    flaw = flaw or f"is {state} after {counted(count, 'record')}"
                    is_foreign |= isinstance(item, ValueError)
                    continue
                count += 1
                place, record = item
                ids = {record["record-id"], record["concurrent-to"]} - {""}
                if record["type"] == "request" and record.block not in (b"GET ", b""):
                    not_for_get |= ids
                elif own := list(_names(record)):
                    found.append((own, tuple(ids), (record["date"], part, *place)))
        if is_foreign and not count:
            raise FormatError(f"{self.path} is not a WARC or WACZ file")
        if not found and flaw:
            raise FormatError(f"{self.path} {flaw}")
        if not found:
            raise NoPages(f"{self.path} {'holds no web page' if count else 'is empty'}")
        names = defaultdict(list)
        for own, pair, row in found:
            for name in own if not_for_get.isdisjoint(pair) else ():
                names[name].append(row)
        return names, flaw


def digest_name(record: Record) -> str:
    return record["payload-digest"].lower()


def _names(record: Record) -> Iterator[str]:
    kind = record["type"]
    if kind == "conversion" and record[DERIVED] == RENDERED:
        yield f"{RENDERED} {urls.tidy(record.address, routes=True)}"
    elif kind in ("response", "resource", "revisit") or record[PROBLEM]:
        if url := urls.tidy(record.address):
            yield url
        if url and kind in ("response", "resource"):
            yield from filter(None, (record["record-id"], digest_name(record)))


def _bucket(name: str, count: int) -> int:
    return zlib.crc32(name.encode("utf-8", "replace")) % count


def _fingerprint(path: Path) -> str:
    status = path.stat()
    digest = hashlib.sha256(f"{status.st_size} {status.st_mtime_ns} ".encode())
    with path.open("rb") as file:
        digest.update(file.read(_SAMPLE))
        file.seek(max(0, status.st_size - _SAMPLE))
        digest.update(file.read(_SAMPLE))
    return digest.hexdigest()[:32]
