"""A browser that starts when first needed, and again after a crash."""

import asyncio
import os
import threading
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from crawlcomm.core.errors import CrawlcommError, NodeUnavailable
from crawlcomm.support.extras import require
from crawlcomm.web.network import urls
from crawlcomm.web.network.reply import Reply
from crawlcomm.web.render.launch import launch, memory_cap, start_playwright
from crawlcomm.web.render.tab import Crash, Fetch, Finished, Tab
from crawlcomm.web.render.window import Window

if TYPE_CHECKING:
    from playwright import async_api

T = TypeVar("T")

SECONDS = 15.0
CRASHED = "crashed the browser"

_MOST_TABS = 8
_SPARE_WINDOWS = 2
_OPENING_SECONDS = 60
_CLOSING_SECONDS = 5


class Browser:
    """Playwright has a loop to itself: it cannot shut down once its tasks are cancelled."""

    def __init__(self, seconds: float | None, warn: Callable[[str], None]) -> None:
        self._seconds = seconds or SECONDS
        self._warn = warn
        self._tabs = asyncio.Semaphore(min(_MOST_TABS, (os.cpu_count() or 1) + 1))
        self._starting = asyncio.Lock()
        self._second_try = asyncio.Lock()
        self._loop: asyncio.AbstractEventLoop | None = None
        self._playwright: async_api.Playwright | None = None
        self._browser: async_api.Browser | None = None
        self._idle: list[Window] = []
        self._cannot_start: CrawlcommError | None = None

    async def render(self, url: str, document: Reply, fetch: Fetch) -> Finished:
        """Raises `NodeUnavailable` for a page that never settles or that crashes twice."""
        require("playwright.async_api", "render")
        home = asyncio.get_running_loop()
        if self._loop is None:
            self._loop = asyncio.new_event_loop()
            threading.Thread(target=_run, args=(self._loop,), daemon=True).start()

        async def fetch_at_home(address: str, kind: str) -> Reply | None:
            return await _on(home, fetch(address, kind))

        async with self._tabs:
            with suppress(Crash):
                return await _on(self._loop, self._attempt(Tab(url, document, fetch_at_home)))
            async with self._second_try:  # One at a time, since another page may be to blame.
                with suppress(Crash):
                    return await _on(self._loop, self._attempt(Tab(url, document, fetch_at_home)))
        raise NodeUnavailable(url, f"{CRASHED} {memory_cap()}".strip())

    async def close(self) -> None:
        if loop := self._loop:
            self._loop = None
            self._cannot_start = CrawlcommError("the browser is closed")
            await _on(loop, self._stop(None))
            loop.call_soon_threadsafe(loop.stop)

    async def _attempt(self, tab: Tab) -> Finished:
        from playwright.async_api import Error

        window = None
        try:
            window = await self._window(urls.origin(tab.url))
            finished = await tab.run(window, self._seconds)
            if finished.html is not None:  # Else it was stopped in the middle of its work.
                self._idle.append(window)
                window = None
            return finished
        except Error:
            raise Crash from None
        finally:
            if window:
                await window.close()

    async def _window(self, origin: str) -> Window:
        own = [window for window in self._idle if window.origin == origin]
        if own or len(self._idle) > _SPARE_WINDOWS:
            self._idle.remove(window := (own or self._idle)[0])
            if own and await window.forget():
                return window
            await window.close()
        browser = await self._running()
        try:
            return await asyncio.wait_for(Window.open(browser, origin), _OPENING_SECONDS)
        except Exception:  # Also where playwright's own process has died.
            await self._stop(browser)
            raise Crash from None

    async def _running(self) -> "async_api.Browser":
        async with self._starting:
            if self._cannot_start:
                raise self._cannot_start
            if not (self._browser and self._browser.is_connected()):
                try:
                    self._playwright = self._playwright or await start_playwright()
                    self._browser = await launch(self._playwright, self._warn)
                except CrawlcommError as error:
                    self._cannot_start = error
                    raise
            return self._browser

    async def _stop(self, broken: "async_api.Browser | None") -> None:
        """Stopping playwright ends its browser. A `broken` one may have been replaced already."""
        async with self._starting:
            if self._playwright and broken in (None, self._browser):
                playwright = self._playwright
                self._playwright = None
                self._browser = None
                with suppress(Exception):
                    await asyncio.wait_for(playwright.stop(), _CLOSING_SECONDS)


async def _on(loop: asyncio.AbstractEventLoop, work: Coroutine[Any, Any, T]) -> T:
    return await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(work, loop))


def _run(loop: asyncio.AbstractEventLoop) -> None:
    loop.set_exception_handler(lambda *_: None)  # Calls that a closed page left unanswered.
    with asyncio.Runner(loop_factory=lambda: loop) as runner:
        runner.get_loop().run_forever()
