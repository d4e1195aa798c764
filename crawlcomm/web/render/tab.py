"""One page in a browser: answer or refuse its requests, and end it if it never settles."""

import asyncio
import base64
from collections import Counter
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any, NamedTuple

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.network.reply import Reply
from crawlcomm.web.pages.traps import names_a_file
from crawlcomm.web.render.settling import Lost, Settler
from crawlcomm.web.render.window import Answer, Request, Window

Fetch = Callable[[str, str], Coroutine[Any, Any, Reply | None]]
"""From an address and what the page wants it as, to its reply, to `OPEN`, or to None."""

OPEN = Reply(504, 0)
"""Stands for the reply to a request that is left open."""
REQUESTS = 1000

_WANTED = ("Script", "Stylesheet", "XHR", "Fetch", "Other")
_REFUSED = {"EventSource": "event stream", "Ping": "beacon", "Frame": "frame"}
_LEFT_OPEN = "Left open by crawlcomm"  # prepare.js knows it too.
_PIXEL = base64.b64decode("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==")
_LOADS = 3  # A page may reload to see what it has stored. Some would go on for ever.
_TICK = 0.1
_IN_ALL = 20  # Times as long as it may go without a step or a request.


class Crash(Exception):
    """The page or the whole browser is gone."""


class Finished(NamedTuple):
    address: str
    html: str | None
    """None where the page has left for `address`."""
    refused: Counter[str]
    remarks: list[str]


class Tab:
    def __init__(self, url: str, document: Reply, fetch: Fetch) -> None:
        self.url = url
        self._document = document
        self._fetch = fetch
        self._refused: Counter[str] = Counter()
        self._asked: Counter[str] = Counter()
        self._requests = self._waiting = self._loads = 0
        self._left_for = ""
        self._failure: Exception | None = None
        self._ended = asyncio.Event()

    async def run(self, window: Window, seconds: float) -> Finished:
        """`seconds` is for one stretch of the page's own work. Waiting for a reply is none."""

        def on_crash(_: object) -> None:
            self._end(Crash())

        self._settler = Settler(window, self._quiet)
        page = window.page
        page.on("crash", on_crash)
        page.on("close", on_crash)
        window.answer = self._answer
        work = asyncio.create_task(self._load(window))
        work.add_done_callback(lambda _: self._ended.set())
        try:
            await self._watch(seconds)
            if self._left_for:
                return Finished(self._left_for, None, self._refused, [])
            if self._failure:
                raise self._failure
            return work.result()
        finally:
            window.answer = None
            page.remove_listener("crash", on_crash)
            page.remove_listener("close", on_crash)
            work.cancel()
            await asyncio.gather(work, return_exceptions=True)

    async def _watch(self, seconds: float) -> None:
        busy = 0.0
        since = 0.0
        progress = 0
        while not self._ended.is_set():
            if progress != (progress := self._requests + self._settler.steps):
                since = busy
            if busy - since > seconds or busy > _IN_ALL * seconds:
                raise NodeUnavailable(self.url, "never settled in the browser")
            with suppress(TimeoutError):
                await asyncio.wait_for(self._ended.wait(), _TICK)
            if not self._waiting:
                busy += _TICK

    def _end(self, failure: Exception | None = None) -> None:
        self._failure = self._failure or failure
        self._ended.set()

    async def _quiet(self) -> None:
        while self._waiting:
            await asyncio.sleep(_TICK / 10)

    async def _load(self, window: Window) -> Finished:
        await window.show(self.url)
        try:
            address, html, refused = await self._settler.finish()
        except Lost:
            raise NodeUnavailable(self.url, "left no document in the browser") from None
        return Finished(address, html, self._refused + refused, self._settler.remarks)

    async def _answer(self, request: Request) -> Answer | None:
        try:
            return await self._answer_to(request)
        except Exception as error:
            self._end(error)
            return None

    async def _answer_to(self, request: Request) -> Answer | None:
        kind = request.kind
        sent = request.headers
        if sent.get("accept") == "text/event-stream":
            kind = "EventSource"
        if request.method == "OPTIONS" and "access-control-request-method" in sent:
            return Answer(204, _permission(sent))
        if request.method != "GET":
            self._refused["beacon" if kind == "Ping" else f"{request.method} request"] += 1
            return None
        if kind == "Document":
            return await self._navigate(request.url)
        if kind == "Other" and sent.get("accept", "").startswith("image/"):  # The page's icon.
            return None
        if kind == "Image":  # A page may wait for its images before it goes on.
            return Answer(200, [("content-type", "image/gif"), *_permission(sent)], _PIXEL)
        if kind not in _WANTED:
            self._refused.update([_REFUSED[kind]] if kind in _REFUSED else [])
            is_own = request.url.startswith(f"{urls.origin(self.url)}/")
            return Answer(200, [_html()]) if kind == "Frame" and is_own else None
        reply = await self._ask(request.url, kind)
        if reply is None:
            return None
        # A copy in the browser's memory would hide from the next page's list of what it used.
        headers = {} if kind in ("XHR", "Fetch") else {"cache-control": "no-store"}
        headers |= {"content-type": reply.content_type, "location": reply.location}
        fields = [(name, value) for name, value in headers.items() if value]
        fields += (field for field in reply.headers if field[0] not in headers)
        phrase = _LEFT_OPEN if reply is OPEN else ""
        return Answer(reply.status, fields + _permission(sent), reply.body, phrase)

    async def _ask(self, url: str, kind: str) -> Reply | None:
        self._requests += 1
        self._asked[url] += 1
        if self._requests > REQUESTS:
            if self._asked[url] > REQUESTS / 10:  # The same answer again would tell it nothing.
                return OPEN
            raise NodeUnavailable(self.url, f"never settled: over {REQUESTS:,} requests")
        self._settler.allow_for_request()
        self._waiting += 1
        try:
            return await self._fetch(url, kind)
        finally:
            self._waiting -= 1

    async def _navigate(self, url: str) -> Answer | None:
        document: Reply | None = self._document
        self._loads += 1
        if not self._settler.may_leave:
            return None
        if urls.normalise(url) != urls.without_route(self.url):
            if names_a_file(url):
                self._refused["download"] += 1
                return None
            # A host's 404 page may hand the address on to the app, which then restores it.
            is_own = url.startswith(f"{urls.origin(self.url)}/")
            document = (
                await self._ask(url, "Document") if is_own and self._document.problem else None
            )
            if not document or document.problem or document.location:
                self._left_for = url
                self._end()
                return None
        if not document or self._loads > _LOADS:
            return None
        body = decode(document.body, document.content_type)[0].encode()  # As without a browser.
        return Answer(200, [_html(document.content_type)], body)


def _html(served: str = "") -> tuple[str, str]:
    is_xml = served.lower().startswith("application/xhtml")
    return "content-type", f"{'application/xhtml+xml' if is_xml else 'text/html'};charset=utf-8"


def _permission(sent: dict[str, str]) -> list[tuple[str, str]]:
    """The crawler sends no `Origin`, so a server's own word on who may read is not to be had."""
    allowed = {
        "origin": sent.get("origin"),
        "credentials": "origin" in sent and "true",
        "methods": sent.get("access-control-request-method"),
        "headers": sent.get("access-control-request-headers"),
    }
    return [(f"access-control-allow-{name}", value) for name, value in allowed.items() if value]
