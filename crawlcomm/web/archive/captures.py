"""What a set of WARC files holds for an address, as HTTP responses."""

import io
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from warcio.bufferedreaders import ChunkedDataException, ChunkedDataReader

from crawlcomm.web.archive.index import NO_RESPONSE, PROBLEM, IndexedFile, digest_name
from crawlcomm.web.archive.records import HEAD_BYTES, Record, header_fields
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.reply import ASSET, RENDERED

CUT_SHORT = "cut short in the archive"
NO_ORIGINAL = "a revisit record whose original is not in the archive"
NOT_HTTP = "archived as something other than an HTTP response"

# Enough to see that a chunked body is over its limit, be it a page or a sitemap.
_MOST = limits.SITEMAP_BYTES + limits.BODY_BYTES + HEAD_BYTES
_STATUS = re.compile(rb"HTTP/[\d.]+ +(\d{3})")
_END_OF_HEAD = re.compile(rb"\r?\n\r?\n|\Z")
_CHUNK_SIZE = re.compile(rb"[0-9a-fA-F]+(;[^\r\n]*)?\r\n")
_OF_THE_BODY = (b"content-encoding", b"content-length", b"transfer-encoding")


class Capture(NamedTuple):
    status: int
    headers: list[tuple[bytes, bytes]]
    body: bytes = b""
    time: float = 0
    defect: str = ""
    """Why the body is not to be had, though status and headers are."""
    problem: str = ""
    """Why there is no page, where an export says so."""


class Warcs:
    def __init__(self, files: list[IndexedFile]) -> None:
        self._files = files

    def captures(self, url: str, kind: str) -> Iterator[Capture]:
        """The newest first. Only an asset's query is taken exactly as it is."""
        if kind == RENDERED:
            yield from map(_capture, self._records(f"{RENDERED} {url}"))
            return
        for record in self._records(urls.tidy(url) or url):
            if kind == ASSET and record.address.partition("?")[2] != url.partition("?")[2]:
                continue
            yield self._revisited(record) if record["type"] == "revisit" else _capture(record)

    def _records(self, name: str) -> Iterator[Record]:
        found = [(entry, file) for file in self._files for entry in file.find(name)]
        found.sort(key=lambda each: _time(each[0].date))
        return (file.read(name, entry, _MOST) for entry, file in reversed(found))

    def _revisited(self, revisit: Record) -> Capture:
        own = _capture(revisit)
        record = next(self._originals(revisit), None)
        if record is None:
            return own._replace(status=200 if own.status == 304 else own.status, defect=NO_ORIGINAL)
        original = _capture(record)
        if own.defect == NOT_HTTP or own.status == 304:
            return original._replace(time=own.time)
        headers = [field for field in own.headers if field[0] not in _OF_THE_BODY]
        named = {name for name, _ in headers}
        kept = {*_OF_THE_BODY, b"content-type"} - named
        headers += [field for field in original.headers if field[0] in kept]
        return original._replace(status=own.status, headers=headers, time=own.time)

    def _originals(self, revisit: Record) -> Iterator[Record]:
        digest = digest_name(revisit)
        date = revisit["refers-to-date"]
        for name in filter(None, (revisit["refers-to"], digest)):
            yield from self._records(name)
        url = urls.normalise(revisit["refers-to-target-uri"] or revisit.address)
        by_address = not digest or "not-modified" in revisit["profile"]
        for record in self._records(url or ""):
            when = _time(record["date"])
            if record["type"] != "revisit" and (
                int(when) == int(_time(date))
                if date
                else by_address and when <= _time(revisit["date"])
            ):
                yield record


def _capture(record: Record) -> Capture:
    capture = Capture(200, [], record.block, _time(record["date"]), problem=record[PROBLEM])
    is_partial = bool(record["truncated"] or record["segment-number"])
    if record["type"] == "metadata":
        return capture._replace(status=NO_RESPONSE)
    if record["type"] not in ("response", "revisit"):
        headers = [(b"content-type", record["content-type"].encode())]
        return capture._replace(headers=headers, defect=CUT_SHORT if is_partial else "")
    body = record.block
    status = 100
    while status < 200:
        line = _STATUS.match(body)
        end = _END_OF_HEAD.search(body)
        if not (line and end):
            return capture._replace(body=b"", defect=NOT_HTTP)
        status = int(line[1])
        head = body[: end.start()]
        body = body[end.end() :]
    headers = header_fields(head.splitlines()[1:])
    named = dict(headers)
    length = named.get(b"content-length", b"")
    coding = named.get(b"content-encoding", b"").lower()
    # Some tools store a body as they decoded it, under the headers that it came with.
    if b"chunked" in named.get(b"transfer-encoding", b"").lower() and _CHUNK_SIZE.match(body):
        body, is_whole = _unchunked(body)
        is_partial |= not is_whole
    elif length.isdigit() and len(length) < 19:
        is_partial |= len(body) < int(length)
    if coding and _is_decoded(body, coding):
        headers = [field for field in headers if field[0] != b"content-encoding"]
    defect = CUT_SHORT if is_partial and len(body) <= limits.BODY_BYTES else ""
    return capture._replace(status=status, headers=headers, body=body, defect=defect)


def _is_decoded(body: bytes, coding: bytes) -> bool:
    if coding in (b"gzip", b"x-gzip"):
        return bool(body) and not body.startswith(b"\x1f\x8b")
    return re.match(rb"(\xef\xbb\xbf)?\s*<[!?a-zA-Z][ -~]{3}", body) is not None


def _unchunked(body: bytes) -> tuple[bytes, bool]:
    """The body, and whether it reached its last chunk, after which trailers may come."""
    last = body.rfind(b"\r\n0\r\n")
    reader = ChunkedDataReader(
        io.BytesIO(body[: last + 5] + b"\r\n" if last >= 0 else body), raise_exceptions=True
    )
    data = bytearray()
    try:
        while chunk := reader.read(64 * 1024):
            data += chunk
    except ChunkedDataException:
        return bytes(data), False
    return bytes(data), True


def _time(date: str) -> float:
    try:
        moment = datetime.fromisoformat(date)
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    except ValueError:
        return 0
