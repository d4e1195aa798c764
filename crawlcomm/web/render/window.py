"""A browser window that shows page after page, and forgets each before the next.

A new context for each page would forget as well, at three times the cost.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Self

from crawlcomm.web.network import urls

if TYPE_CHECKING:
    from playwright.async_api import Browser, CDPSession, Page, Route

_PAGES = 100  # Then it is replaced, before what pages leak adds up.
_TIDYING_SECONDS = 5


class Window:
    def __init__(self, page: "Page", session: "CDPSession") -> None:
        self.page, self.session = page, session
        self.answer: Callable[[Route], Awaitable[None]] | None = None
        """Takes the requests of the page that is being shown."""
        self._pages = 0
        self._blank = ""

    @classmethod
    async def open(cls, browser: "Browser") -> Self:
        context = await browser.new_context(accept_downloads=False, locale="en-US")
        await context.add_init_script(_preparation())
        page = await context.new_page()
        window = cls(page, await context.new_cdp_session(page))
        await context.route("**/*", window._route)
        return window

    async def show(self, url: str) -> None:
        self._pages += 1
        self._blank = f"{urls.origin(url)}/crawlcomm-blank"
        await self.page.goto(url, wait_until="commit", timeout=0)

    async def forget(self) -> bool:
        """Leave the page and remove what it stored. False if the window is of no more use."""
        from playwright.async_api import Error

        stored = {"origin": urls.origin(self._blank), "storageTypes": "all"}
        with suppress(Error, TimeoutError):
            async with asyncio.timeout(_TIDYING_SECONDS):
                await self.page.goto(self._blank, wait_until="commit", timeout=0)
                call = {"expression": "sessionStorage.clear(); localStorage.clear(); name = ''"}
                await self.session.send("Runtime.evaluate", call)
                await self.session.send("Storage.clearDataForOrigin", stored)
                return self._pages < _PAGES
        return False

    async def close(self) -> None:
        from playwright.async_api import Error

        with suppress(Error, TimeoutError):
            await asyncio.wait_for(self.page.context.close(), _TIDYING_SECONDS)

    async def _route(self, route: "Route") -> None:
        from playwright.async_api import Error

        with suppress(Error):  # The page may have gone in the meantime.
            if self.answer:
                await self.answer(route)
            elif route.request.url == self._blank:
                await route.fulfill(content_type="text/html", body="")
            else:
                await route.abort("aborted")


@cache
def _preparation() -> str:
    return (files("crawlcomm.web.render") / "prepare.js").read_text(encoding="utf-8")
