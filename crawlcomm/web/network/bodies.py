"""Read the body of a response: all of it or nothing, within a limit."""

import asyncio
import re
from collections.abc import AsyncIterable, Callable
from contextlib import suppress
from typing import cast

import httpcore
import httpx

from crawlcomm.web.network import codings
from crawlcomm.web.network.failures import Setback

BREAKS = (OSError, httpcore.ProtocolError, httpx.TransportError)

_PAGE_END = re.compile(rb"</(?:html|body)\s*>\s*(?:<!--[^>]*-->\s*)*\Z", re.IGNORECASE)
_STALL_SECONDS = 1.0
_GLANCE_BYTES = 64 * 1024
_GLANCE_SECONDS = 0.5


async def read(response: httpx.Response, limit: int, on_bytes: Callable[[int], None]) -> bytes:
    """The decoded body, or over `limit` bytes of it.

    A stated length may be too long, and a last chunk may never come. So where the connection
    breaks or stalls, a body still counts if its compression or its markup has come to an end.
    """
    applied = codings.named(response.headers.get("content-encoding", ""))
    stated = response.headers.get("content-length")
    raw = bytearray()
    loop = asyncio.get_event_loop()
    watch: asyncio.TimerHandle | None = None

    def shows_its_end() -> bool:
        body, ended = codings.decode(bytes(raw), applied, limit)
        return bool(applied and body and ended) or _is_whole_page(body)

    def on_stall() -> None:
        if shows_its_end():
            patience.reschedule(0)

    try:
        async with asyncio.timeout(None) as patience:
            # httpx would decompress without bound.
            async for chunk in cast(AsyncIterable[bytes], response.stream):
                on_bytes(len(chunk))
                raw += chunk
                if len(raw) > limit:
                    break
                if watch:
                    watch.cancel()
                if str(len(raw)) != stated:
                    watch = loop.call_later(_STALL_SECONDS, on_stall)
    except (Setback, *BREAKS):
        if not shows_its_end():
            raise
    finally:
        if watch:
            watch.cancel()

    if len(raw) > limit:
        return codings.decode(bytes(raw[:limit]), applied, limit)[0].ljust(limit + 1)
    body, ended = codings.decode(bytes(raw), applied, limit)
    if ended or len(body) > limit or _is_whole_page(body):
        return body
    raise Setback(codings.UNREADABLE, final=True)


async def glance(response: httpx.Response, on_bytes: Callable[[int], None]) -> bytes:
    """A body that nothing depends on, if it is short and prompt. Reading saves the connection."""
    with suppress(Setback, *BREAKS):
        async with asyncio.timeout(_GLANCE_SECONDS):
            return await read(response, _GLANCE_BYTES, on_bytes)
    return b""


def _is_whole_page(body: bytes) -> bool:
    return bool(_PAGE_END.search(body[-1024:]))
