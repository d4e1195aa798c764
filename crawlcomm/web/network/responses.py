"""Reduce an HTTP response to a `Reply`, reading no more of it than is needed or allowed."""

import hashlib
import re
import time
import zlib
from collections.abc import AsyncIterable, AsyncIterator, Callable
from dataclasses import replace
from typing import cast
from urllib.parse import quote_from_bytes

import httpx

from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.network.reply import PAGE, ROBOTS, Reply
from crawlcomm.web.network.robots import says_nofollow, says_noindex

REDIRECTS = (301, 302, 303, 307, 308)
NOT_HTML = "not HTML"
NOWHERE = "redirects to no web address"

_HTML_TYPES = ("text/html", "application/xhtml+xml")
_UNKNOWN_TYPES = ("", "unknown/unknown", "application/unknown", "*/*")
_HTML_START = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|!--|[a-z][a-z1-6]{0,7}[\s>])", re.I)
_PRINTABLE = bytes(range(0x20, 0x7F))
_WORTH_DRAINING = 16 * 1024  # Cheaper than the new connection that an unread body costs.
_GZIP_MEMBERS = 100


async def read_reply(
    response: httpx.Response,
    url: str,
    kind: str,
    secrets: list[str],
    on_bytes: Callable[[int], None],
) -> Reply:
    """The body of a `PAGE` is kept only if it is HTML. `secrets` never are."""
    status, headers = response.status_code, response.headers
    content_type = (headers.get_list("content-type") or [""])[-1]
    reply = Reply(status, time.time(), content_type)
    media_type = re.split("[;,]", content_type)[0].strip().lower()
    chunks = _chunks(response, on_bytes)

    if status in REDIRECTS:
        location = _address(raw_location(response), url, secrets)
        reply = replace(reply, location=location, problem="" if location else NOWHERE)
    elif not 200 <= status < 300 or status in (204, 205):
        reply = replace(reply, problem=f"HTTP {status}")
    elif kind == PAGE and media_type not in _HTML_TYPES + _UNKNOWN_TYPES:
        reply = replace(reply, problem=NOT_HTML)
    if reply.problem != NOT_HTML and (reply.problem or reply.location):
        length = headers.get("content-length", "")
        if status == 304 or (re.fullmatch(r"[0-9]{1,9}", length) and int(length) < _WORTH_DRAINING):
            async for _ in chunks:
                pass
        return reply

    reply = replace(
        reply, etag=headers.get("etag", ""), last_modified=headers.get("last-modified", "")
    )
    if reply.problem:
        return reply
    coding = headers.get("content-encoding", "").strip().lower()
    limit = limits.ROBOTS_BYTES if kind == ROBOTS else limits.BODY_BYTES
    body = await _body(chunks, coding, limit)
    if len(body) > limit:
        if kind != ROBOTS:
            return replace(reply, problem=f"over {limit // 2**20} MiB")
        body = body[: max(body.rfind(b"\n"), body.rfind(b"\r"), 0)]  # Half a rule says another.
    unlabelled = kind == PAGE and media_type in _UNKNOWN_TYPES
    if unlabelled and not _HTML_START.match(decode(body[:999])[0]):
        return replace(reply, problem=NOT_HTML)
    for secret in secrets:
        body = body.replace(secret.encode("utf-8", "surrogateescape"), b"")
    return replace(
        reply,
        canonical=_address(response.links.get("canonical", {}).get("url", ""), url, secrets),
        nofollow=any(map(says_nofollow, headers.get_list("x-robots-tag"))),
        noindex=any(map(says_noindex, headers.get_list("x-robots-tag"))),
        refresh=_without(secrets, headers.get("refresh", "")),
        size=len(body),
        digest=hashlib.sha256(body).hexdigest(),
        packed_body=zlib.compress(body, 1),
    )


def raw_location(response: httpx.Response) -> str:
    """The `Location` header, with bytes beyond ASCII escaped as they are, like a browser."""
    values = (value for name, value in response.headers.raw if name.lower() == b"location")
    return quote_from_bytes(next(values, b""), safe=_PRINTABLE)


def _address(reference: str, url: str, secrets: list[str]) -> str:
    reference = _without(secrets, reference)
    return (reference and urls.normalise(reference, url)) or ""


def _without(secrets: list[str], text: str) -> str:
    for secret in secrets:
        text = text.replace(secret, "")
    return text


async def _chunks(
    response: httpx.Response, on_bytes: Callable[[int], None]
) -> AsyncIterator[bytes]:
    """The body as sent. httpx would decompress it without bound."""
    async for chunk in cast(AsyncIterable[bytes], response.stream):
        on_bytes(len(chunk))
        yield chunk


async def _body(chunks: AsyncIterator[bytes], coding: str, limit: int) -> bytes:
    """The decoded body, or `limit` + 1 bytes of it."""
    if coding in ("br", "zstd", "compress") or "," in coding:
        raise httpx.DecodingError("not a coding that was asked for")
    raw = bytearray()
    async for chunk in chunks:
        raw += chunk
        if len(raw) > limit:
            break
    if coding not in ("gzip", "x-gzip", "deflate") or not raw:
        return bytes(raw[: limit + 1])

    body, rest = b"", bytes(raw)
    # "deflate" comes with a zlib header or bare, and gzip may come in several members.
    framed = rest[:2] == b"\x1f\x8b" or (rest[0] & 15 == 8 and int.from_bytes(rest[:2]) % 31 == 0)
    for _ in range(_GZIP_MEMBERS):
        inflater = zlib.decompressobj(32 + zlib.MAX_WBITS if framed else -zlib.MAX_WBITS)
        try:
            body += inflater.decompress(rest, limit + 1 - len(body))
        except zlib.error:
            break
        if len(body) > limit or len(raw) > limit:
            return body.ljust(limit + 1)
        if not inflater.eof:
            break
        rest = inflater.unused_data
        if not rest.startswith(b"\x1f\x8b"):
            return body
    raise httpx.DecodingError("damaged or cut short")
