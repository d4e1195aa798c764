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


def write_warc(readings: Iterable[Reading], file: BinaryIO, gzip: bool) -> None:
    """A `Reply` keeps no cookie and no part of the request, so no credential can get in."""
    writer = WARCWriter(file, gzip=gzip)
    about = {"software": f"crawlcomm/{__version__}", "format": "WARC File Format 1.0"}
    writer.write_record(writer.create_warcinfo_record(None, about))
    for url, kind, reply in readings:
        body = reply.body
        date = datetime.fromtimestamp(max(reply.fetched, 0), UTC)
        fields, head = {"WARC-Date": date.strftime("%Y-%m-%dT%H:%M:%SZ")}, None
        if reply.problem:
            fields[PROBLEM.title()] = reply.problem
        if reply.status == NO_RESPONSE:
            record_type, body = "metadata", f"not-fetched: {reply.problem}\r\n".encode()
        elif kind == RENDERED:
            record_type = "conversion"
            fields |= {DERIVED.title(): RENDERED, "Content-Type": reply.content_type}
        else:
            record_type, head = "response", _head(reply, len(body))
            if reply.problem:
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
    fields = [(name, _CONTROLS.sub(" ", value)) for name, value in headers.items() if value]
    status = f"{reply.status} {responses.get(reply.status, 'Unknown')}"
    return StatusAndHeaders(status, fields, protocol="HTTP/1.1")
