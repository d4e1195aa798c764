"""One page in a browser: answer or refuse its requests, let it settle, and read its DOM."""

import asyncio
from collections import Counter
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.network.reply import Reply
from crawlcomm.web.pages.traps import names_a_file
from crawlcomm.web.render.window import Window

if TYPE_CHECKING:
    from playwright.async_api import CDPSession, Page, Request, Route

Fetch = Callable[[str, str], Coroutine[Any, Any, Reply | None]]
"""From an address and what the page wants it as, to its reply, or to None for a refusal."""

REQUESTS = 500
PAGE_SECONDS = 5
"""How far a page's own clock is run."""

_WANTED = ("script", "stylesheet", "xhr", "fetch", "other")
_REFUSED = {"eventsource": "event stream", "ping": "beacon", "document": "frame"}
_LOADS = 2  # A page may reload once to see what it has stored. Some would go on for ever.
_TICK = 0.1
_WORKER_TICKS, _BUSY_TICKS = 3, 30


class Crash(Exception):
    """The page or the whole browser is gone."""


class Finished(NamedTuple):
    address: str
    html: str | None
    """None where the page has left for `address`."""
    refused: Counter[str]


class Tab:
    def __init__(self, url: str, document: Reply, fetch: Fetch) -> None:
        self._url, self._document, self._fetch = url, document, fetch
        self._refused: Counter[str] = Counter()
        self._requests = self._waiting = self._loads = 0
        self._left_for = ""
        self._failure: Exception | None = None
        self._ended = asyncio.Event()

    async def run(self, window: Window, seconds: float) -> Finished:
        """`seconds` is for the page's own work. Waiting for a paced request does not count."""

        def on_crash(_: object) -> None:
            self._end(Crash())

        self._page: Page = window.page
        self._page.on("crash", on_crash)
        self._page.on("close", on_crash)
        window.answer = self._answer
        work = asyncio.create_task(self._load(window))
        work.add_done_callback(lambda _: self._ended.set())
        try:
            while not self._ended.is_set():
                if seconds < 0:
                    raise NodeUnavailable(self._url, "never settled in the browser")
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._ended.wait(), _TICK)
                seconds -= _TICK * (not self._waiting)
            if self._left_for:
                return Finished(self._left_for, None, self._refused)
            if self._failure:
                raise self._failure
            return work.result()
        finally:
            window.answer = None
            self._page.remove_listener("crash", on_crash)
            self._page.remove_listener("close", on_crash)
            work.cancel()
            await asyncio.gather(work, return_exceptions=True)

    def _end(self, failure: Exception | None = None) -> None:
        self._failure = self._failure or failure
        self._ended.set()

    async def _load(self, window: Window) -> Finished:
        session = window.session
        await window.show(self._url)
        await self._run_clock(session, PAGE_SECONDS)
        for tick in range(_BUSY_TICKS + 1):
            if tick >= _WORKER_TICKS or not self._page.workers:  # Nothing tells when one is done.
                code = f"__crawlcomm({limits.BODY_BYTES}, {_BUSY_TICKS - tick})"
                call = {"expression": code, "returnByValue": True}
                value = (await session.send("Runtime.evaluate", call))["result"].get("value")
                if value != "busy":
                    break
            await asyncio.sleep(_TICK)
            await self._run_clock(session, 1)
        match value:
            case {"address": str(address), "html": str(html), "refused": list(refused)}:
                return Finished(address, html, self._refused + Counter(map(str, refused)))
        raise NodeUnavailable(self._url, "left no document in the browser")

    async def _run_clock(self, session: "CDPSession", seconds: int) -> None:
        """Timers fire without the wait, and the clock stands still while a request is open.

        So what a page shows by then depends on neither the network's speed nor the machine's.
        """
        expired = asyncio.Event()
        session.once("Emulation.virtualTimeBudgetExpired", lambda _: expired.set())
        policy = {
            "policy": "pauseIfNetworkFetchesPending",
            "budget": seconds * 1000,
            "maxVirtualTimeTaskStarvationCount": 1000,
        }
        await session.send("Emulation.setVirtualTimePolicy", policy)
        await expired.wait()

    async def _answer(self, route: "Route") -> None:
        try:
            reply = await self._reply(route.request)
        except Exception as error:
            return self._end(error)
        if reply is None:
            return await route.abort("aborted")
        body = reply.body
        content_type = reply.content_type
        if reply is self._document:  # Decoded as it would be without a browser.
            body = decode(body, content_type)[0].encode()
            is_xml = content_type.lower().startswith("application/xhtml")
            content_type = f"{'application/xhtml+xml' if is_xml else 'text/html'};charset=utf-8"
        headers = {"content-type": content_type} if content_type else {}
        await route.fulfill(status=reply.status, headers=headers, body=body)

    async def _reply(self, request: "Request") -> Reply | None:
        kind = request.resource_type
        if request.method != "GET":
            self._refused["beacon" if kind == "ping" else f"{request.method} request"] += 1
            return None
        if kind == "document" and self._is_own(request):
            return self._navigate(request.url)
        if kind not in _WANTED:
            self._refused.update([_REFUSED[kind]] if kind in _REFUSED else [])
            return None
        self._requests += 1
        if self._requests > REQUESTS:
            raise NodeUnavailable(self._url, f"never settled: over {REQUESTS} requests")
        self._waiting += 1
        try:
            return await self._fetch(request.url, kind)
        finally:
            self._waiting -= 1

    def _is_own(self, request: "Request") -> bool:
        from playwright.async_api import Error

        try:
            return request.frame == self._page.main_frame
        except Error:  # A popup has no frame yet.
            return False

    def _navigate(self, url: str) -> Reply | None:
        if urls.normalise(url) == urls.without_route(self._url):
            self._loads += 1
            return self._document if self._loads <= _LOADS else None
        if names_a_file(url):
            self._refused["download"] += 1
        else:
            self._left_for = url
            self._end()
        return None
