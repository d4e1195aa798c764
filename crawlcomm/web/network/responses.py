"""Reduce an HTTP response to a `Reply`, reading no more of it than is needed or allowed."""

import hashlib
import re
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from urllib.parse import quote_from_bytes

import httpx

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import bodies, lifetimes, limits, urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.network.failures import Refusal, Setback
from crawlcomm.web.network.reply import ASSET, PAGE, ROBOTS, SITEMAP, Reply, pack
from crawlcomm.web.network.robots import says_nofollow, says_noindex

REDIRECTS = (301, 302, 303, 307, 308)
NOT_HTML = "not HTML"
NOWHERE = "redirects to no web address"

_HTML_TYPES = ("text/html", "application/xhtml+xml")
_UNKNOWN_TYPES = ("unknown/unknown", "application/unknown", "*/*")
_HTML_START = re.compile(r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|!--|[a-z][a-z1-6]{0,7}[\s>])", re.I)
_PRINTABLE = bytes(range(0x20, 0x7F))
_SCRIPT = re.compile(rb"<script\b", re.IGNORECASE)
_UNKEPT = re.compile(
    r"""set-cookie.* | .*auth(?:enticat|orizat).* | access-control-allow-.* | location
      | content-(?:type|length|encoding) | transfer-encoding | connection | keep-alive""",
    re.VERBOSE,
)


class Failure(Refusal):
    """A refusal with its `reply`, which the script that asked may want to read."""

    reply: Reply


async def read_reply(
    response: httpx.Response,
    url: str,
    kind: str,
    secrets: list[str],
    on_bytes: Callable[[int], None],
) -> Reply:
    """The body of a `PAGE` is kept only if it is HTML: with a script, for a 404. No `secrets` are.

    Raises `Refusal` for an answer that may pass, and `NodeUnavailable` for one that is unreadable.
    """
    status = response.status_code
    headers = response.headers
    reply = Reply(status, time.time(), (headers.get_list("content-type") or [""])[-1])
    if kind == ASSET:
        shown = ((name, _without(secrets, value)) for name, value in headers.multi_items())
        reply = replace(reply, headers=tuple(f for f in shown if not _UNKEPT.fullmatch(f[0])))
    challenge = lifetimes.announces_challenge(headers)
    if challenge or lifetimes.is_passing(status, headers):
        rest = _rest(headers)
        body = b""
        if rest is None:  # Otherwise the host has to rest at once.
            body = await bodies.glance(response, on_bytes)
            challenge |= lifetimes.is_challenge(status, body)
        failure = Failure(url, status, challenge, rest)
        failure.reply = _holding(reply, body, secrets)
        raise failure

    if 200 <= status < 300 and status not in (204, 205):
        try:
            return await _with_body(reply, response, url, kind, secrets, on_bytes)
        except Setback as setback:
            raise NodeUnavailable(url, setback.reason) from None

    if kind == ASSET and status >= 400:
        with suppress(Setback, *bodies.BREAKS):
            body = await bodies.read(response, limits.BODY_BYTES, on_bytes)
            reply = _holding(reply, body[: limits.BODY_BYTES], secrets)
    else:
        body = await bodies.glance(response, on_bytes)
        is_whole = 0 < len(body) < limits.CHALLENGE_BYTES or headers.get("content-length") == "0"
        if kind == PAGE and status == 404 and is_whole:  # It may be an app. Else it has no digest.
            reply = _holding(reply, body if _SCRIPT.search(body) else b"", secrets)
    if (seconds := lifetimes.lifetime(headers)) is not None:
        reply = replace(reply, expires=reply.fetched + seconds)
    if status not in REDIRECTS:
        return replace(reply, problem=f"HTTP {status}")
    location = _address(raw_location(response), url, secrets)
    problem = "" if location else NOWHERE
    return replace(
        reply, location=location, problem=problem, cookieless="set-cookie" not in headers
    )


async def _with_body(
    reply: Reply,
    response: httpx.Response,
    url: str,
    kind: str,
    secrets: list[str],
    on_bytes: Callable[[int], None],
) -> Reply:
    headers = response.headers
    reply = replace(
        reply,
        etag=headers.get("etag", ""),
        last_modified=headers.get("last-modified", ""),
        expires=reply.fetched if reply.status == 202 else 0.0,
    )
    media_type = re.split(r"[;,\s]", reply.content_type.strip())[0].lower()
    unlabelled = "/" not in media_type or media_type in _UNKNOWN_TYPES
    if kind == PAGE and not unlabelled and media_type not in _HTML_TYPES and reply.status != 202:
        return replace(reply, problem=NOT_HTML)

    limit = {ROBOTS: limits.ROBOTS_BYTES, SITEMAP: limits.SITEMAP_BYTES}.get(
        kind, limits.BODY_BYTES
    )
    body = await bodies.read(response, limit, on_bytes)
    if len(body) > limit:
        if kind != ROBOTS:
            return replace(reply, problem=f"over {limit // 2**20} MiB")
        body = body[:limit]
        body = body[: max(body.rfind(b"\n"), body.rfind(b"\r"), 0)]  # Half a rule says another.
    if lifetimes.is_challenge(reply.status, body):
        raise Refusal(url, reply.status, challenge=True, rest=_rest(headers))
    if kind == PAGE and unlabelled and not _HTML_START.match(decode(body[:999])[0]):
        return replace(reply, problem=NOT_HTML)
    directives = headers.get_list("x-robots-tag")
    return replace(
        _holding(reply, body, secrets),
        canonical=_address(response.links.get("canonical", {}).get("url", ""), url, secrets),
        nofollow=any(map(says_nofollow, directives)),
        noindex=any(map(says_noindex, directives)),
        refresh=_without(secrets, headers.get("refresh", "")),
    )


def _holding(reply: Reply, body: bytes, secrets: list[str]) -> Reply:
    for secret in secrets:
        body = body.replace(secret.encode("utf-8", "surrogateescape"), b"")
    digest = hashlib.sha256(body).hexdigest()
    return replace(reply, size=len(body), digest=digest, packed_body=pack(body))


def raw_location(response: httpx.Response) -> str:
    """The `Location` header, with bytes beyond ASCII escaped as they are, like a browser."""
    values = (value for name, value in response.headers.raw if name.lower() == b"location")
    return quote_from_bytes(next(values, b""), safe=_PRINTABLE)


def _rest(headers: httpx.Headers) -> float | None:
    return lifetimes.retry_after(headers.get("retry-after", ""), headers.get("date", ""))


def _address(reference: str, url: str, secrets: list[str]) -> str:
    reference = _without(secrets, reference)
    return (reference and urls.normalise(reference, url)) or ""


def _without(secrets: list[str], text: str) -> str:
    for secret in secrets:
        text = text.replace(secret, "")
    return text
