"""WARC files made by hand, so that a test can say exactly what is in one."""

import gzip
import zipfile
from itertools import count

from tests.web.server import sections

SITE = "https://site.test"
START = SITE + "/s0/p3"
SECTION = {f"{SITE}/s0/p{p}" for p in range(8)}

_serial = count()


def record(kind, url, block=b"", date="2024-05-01T10:00:00Z", **more):
    fields = {
        "WARC-Type": kind,
        "WARC-Record-ID": f"<urn:test:{next(_serial)}>",
        "WARC-Date": date,
        "WARC-Target-URI": SITE + url if url.startswith("/") else url,
        "Content-Length": len(block),
    } | {name.replace("_", "-"): value for name, value in more.items()}
    head = "".join(f"{name}: {value}\r\n" for name, value in fields.items())
    return f"WARC/1.1\r\n{head}\r\n".encode() + block + b"\r\n\r\n"


def http(body="", status=200, **headers):
    body = body.encode() if isinstance(body, str) else body
    fields = {"Content_Type": "text/html"} | headers
    head = "".join(f"{name.replace('_', '-')}: {value}\r\n" for name, value in fields.items())
    return f"HTTP/1.1 {status} X\r\n{head}\r\n".encode("latin-1") + body


def response(url, body="", status=200, date="2024-05-01T10:00:00Z", **headers):
    return record("response", url, http(body, status, **headers), date)


def site(count=3):
    return [response(path, html) for path, html in sections(count).items()]


def packed(records):
    return b"".join(gzip.compress(each, 1, mtime=0) for each in records)


def write(path, records):
    path.write_bytes(packed(records) if path.suffix == ".gz" else b"".join(records))
    return path


def wacz(path, records, compression=zipfile.ZIP_STORED):
    with zipfile.ZipFile(path, "w", compression) as package:
        package.writestr("datapackage.json", '{"profile": "data-package"}')
        package.writestr("archive/a.warc.gz", packed(records[::2]))
        package.writestr("archive/b.warc", b"".join(records[1::2]))
    return path
