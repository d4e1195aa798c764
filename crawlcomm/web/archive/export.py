"""Write replies as a WARC file from which `Archive` reads the same replies."""

import io
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from http.client import responses
from typing import BinaryIO, NamedTuple

from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from crawlcomm.support.version import __version__
from crawlcomm.web.archive.index import DERIVED, NO_RESPONSE, PROBLEM
from crawlcomm.web.network.reply import RENDERED, Reply

_CONTROLS = re.compile(r"[\x00-\x1f\x7f]")


class Reading(NamedTuple):
    url: str
    kind: str
    reply: Reply


class _Head(StatusAndHeaders):  # type: ignore[misc]
    def to_ascii_bytes(self, filter_func: None = None) -> bytes:
        """warcio would escape some values beyond ASCII, and fail on the others."""
        text: str = self.to_str(filter_func)
        return f"{text}\r\n".encode("utf-8", "replace")


def write_warc(readings: Iterable[Reading], file: BinaryIO, gzip: bool) -> None:
    """A `Reply` keeps no cookie and no part of the request, so no credential can get in."""
    writer = WARCWriter(file, gzip=gzip)
    about = {"software": f"crawlcomm/{__version__}", "format": "WARC File Format 1.0"}
    writer.write_record(writer.create_warcinfo_record(None, about))
    for url, kind, reply in readings:
        body = reply.body
        date = datetime.fromtimestamp(max(reply.fetched, 0), UTC)
        fields = {"WARC-Date": date.strftime("%Y-%m-%dT%H:%M:%SZ")}
        head = None
        if reply.problem:
            fields[PROBLEM.title()] = reply.problem
        if reply.status == NO_RESPONSE:
            record_type = "metadata"
            body = f"not-fetched: {reply.problem}\r\n".encode()
        elif kind == RENDERED:
            record_type = "conversion"
            fields |= {DERIVED.title(): RENDERED, "Content-Type": reply.content_type}
        else:
            record_type = "response"
            head = _head(reply, len(body))
            if reply.problem and not body:
                fields["WARC-Truncated"] = "unspecified"  # Its body was never kept.
        record = writer.create_warc_record(
            url, record_type, io.BytesIO(body), len(body), "", fields, http_headers=head
        )
        writer.write_record(record)


def _head(reply: Reply, length: int) -> StatusAndHeaders:
    robots = ["noindex"] * reply.noindex + ["nofollow"] * reply.nofollow
    headers = {
        "Content-Type": reply.content_type,
        "Content-Length": str(length),
        "Location": reply.location,
        "Link": reply.canonical and f'<{reply.canonical}>; rel="canonical"',
        "X-Robots-Tag": ", ".join(robots),
        "Refresh": reply.refresh,
        "ETag": reply.etag,
        "Last-Modified": reply.last_modified,
    }
    own = [field for field in headers.items() if field[0].lower() not in dict(reply.headers)]
    fields = [(name, _CONTROLS.sub(" ", value)) for name, value in (*own, *reply.headers) if value]
    status = f"{reply.status} {responses.get(reply.status, 'Unknown')}"
    return _Head(status, fields, protocol="HTTP/1.1")
