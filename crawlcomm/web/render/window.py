"""A browser window that shows page after page of one origin, and forgets each before the next.

A new context for each page would forget as well, at three times the cost. Requests are taken
through the DevTools protocol, since playwright's routes never see the one after a redirect.
"""

import asyncio
import base64
import time
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from functools import cache
from http.client import responses
from importlib.resources import files
from typing import TYPE_CHECKING, Any, NamedTuple, Self

if TYPE_CHECKING:
    from playwright.async_api import Browser, CDPSession, Page

_PAGES = 100  # Then it is replaced, before what pages leak adds up.
_TIDYING_SECONDS = 5
_LEAD_SECONDS = 4 * 3600  # With its clock paused, Chromium draws frames only if that is ahead.


class Request(NamedTuple):
    url: str
    method: str
    kind: str
    """As the protocol names it, such as `Script` or `XHR`. A frame's document is a `Frame`."""
    headers: dict[str, str]


class Answer(NamedTuple):
    status: int
    headers: Iterable[tuple[str, str]] = ()
    body: bytes = b""
    phrase: str = ""


class Window:
    def __init__(self, page: "Page", session: "CDPSession", frame: str, origin: str) -> None:
        self.page = page
        self._session = session
        self._frame = frame
        self.origin = origin
        self.answer: Callable[[Request], Awaitable[Answer | None]] | None = None
        """Takes the requests of the page that is being shown. None is a refusal."""
        self._pages = 0
        self._opened = time.time()
        self._blank = f"{origin}/crawlcomm-blank"
        self._stuck: set[object] = set()

    @classmethod
    async def open(cls, browser: "Browser", origin: str) -> Self:
        context = await browser.new_context(accept_downloads=False, locale="en-US")
        await context.add_init_script(_preparation())
        page = await context.new_page()
        session = await context.new_cdp_session(page)
        tree = await session.send("Page.getFrameTree")
        window = cls(page, session, tree["frameTree"]["frame"]["id"], origin)
        session.on("Fetch.requestPaused", window._on_request)
        await session.send("Fetch.enable")
        await page.goto(window._blank, wait_until="commit", timeout=0)
        past = {"policy": "pause", "initialVirtualTime": time.time() - _LEAD_SECONDS}
        await session.send("Emulation.setVirtualTimePolicy", past)
        await window.run_clock(_LEAD_SECONDS * 1000)
        return window

    async def show(self, url: str) -> None:
        self._pages += 1
        await self.page.goto(url, wait_until="commit", timeout=0)
        await self._session.send("Animation.setPlaybackRate", {"playbackRate": 0})

    async def run_clock(self, milliseconds: int) -> None:
        """Timers fire without the wait, and the clock stands still while a request is open."""
        expired = asyncio.Event()
        self._session.once("Emulation.virtualTimeBudgetExpired", lambda _: expired.set())
        policy = {
            "policy": "pauseIfNetworkFetchesPending",
            "budget": milliseconds,
            "maxVirtualTimeTaskStarvationCount": 1000,
        }
        await self._session.send("Emulation.setVirtualTimePolicy", policy)
        await expired.wait()

    async def evaluate(self, code: str) -> Any:
        """None if it throws, or if its document goes away meanwhile."""
        from playwright.async_api import Error

        call = {"expression": code, "returnByValue": True, "awaitPromise": True}
        try:
            return (await self._session.send("Runtime.evaluate", call))["result"].get("value")
        except Error as error:
            if "navigated" in error.message or "context" in error.message.partition("):")[2]:
                return None
            raise

    async def idle_workers(self, seconds: float) -> None:
        """Wait until each has done what it is at. One that takes longer is not asked again."""
        from playwright.async_api import Error

        for worker in set(self.page.workers) - self._stuck:
            try:
                await asyncio.wait_for(worker.evaluate("new Promise(setTimeout)"), seconds)
            except (Error, TimeoutError):
                self._stuck.add(worker)

    async def forget(self) -> bool:
        """Leave the page and remove what it stored. False if the window is of no more use."""
        from playwright.async_api import Error

        stored = {"origin": self.origin, "storageTypes": "all"}
        with suppress(Error, TimeoutError):
            async with asyncio.timeout(_TIDYING_SECONDS):
                await self.page.goto(self._blank, wait_until="commit", timeout=0)
                await self.evaluate("sessionStorage.clear(); localStorage.clear(); name = ''")
                await self._session.send("Storage.clearDataForOrigin", stored)
                return self._pages < _PAGES and time.time() - self._opened < _LEAD_SECONDS / 4
        return False

    async def close(self) -> None:
        from playwright.async_api import Error

        with suppress(Error, TimeoutError):
            await asyncio.wait_for(self.page.context.close(), _TIDYING_SECONDS)

    async def _on_request(self, event: dict[str, Any]) -> None:
        from playwright.async_api import Error

        sent = event["request"]
        kind = event["resourceType"]
        if kind == "Document" and event["frameId"] != self._frame:
            kind = "Frame"
        headers = {name.lower(): value for name, value in sent["headers"].items()}
        request = Request(sent["url"] + sent.get("urlFragment", ""), sent["method"], kind, headers)
        if request.url == self._blank:
            answer: Answer | None = Answer(200, [("content-type", "text/html")])
        else:
            answer = await self.answer(request) if self.answer else None
        call: dict[str, Any] = {"requestId": event["requestId"]}
        with suppress(Error):  # The page may have gone in the meantime.
            if answer:
                with suppress(Error):  # Or the browser may object to a header.
                    await self._session.send("Fetch.fulfillRequest", call | _fulfilment(answer))
                    return
            await self._session.send("Fetch.failRequest", call | {"errorReason": "Aborted"})


def _fulfilment(answer: Answer) -> dict[str, Any]:
    return {
        "responseCode": answer.status,
        "responsePhrase": answer.phrase or responses.get(answer.status, "Unknown"),
        "responseHeaders": [{"name": name, "value": value} for name, value in answer.headers],
        "body": base64.b64encode(answer.body).decode(),
    }


@cache
def _preparation() -> str:
    folder = files("crawlcomm.web.render")
    return "".join((folder / name).read_text("utf-8") for name in ("frames.js", "prepare.js"))
