"""Run a page's clock, draw its frames and scroll it, in steps that no machine's speed changes."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any, NamedTuple

from crawlcomm.web.network import limits
from crawlcomm.web.render.window import Window

PAGE_SECONDS = 5
"""How far a page's own clock is run, before scrolling and after."""
EMPTY_SECONDS = 30
"""The same, while the page has no link."""
SCROLLS = 50
"""How many times scrolling may bring new links."""
STILL_SCROLLING = f"had more links after {SCROLLS} rounds of scrolling"

_FIRST_STEP, _SCROLL_STEP, _REQUEST_STEP = 100, 400, 20  # Milliseconds on the page's clock.
_BARREN_STEPS, _CAREFUL_STEPS = 80, 3  # In a row with no new link.
_TICK = 0.02
_WORKER_SECONDS = 10
_WORKER_TICKS = 4
_THREAD_TICKS = 150


class Lost(Exception):
    """The window holds no document that can be read."""


class State(NamedTuple):
    """See `step` in frames.js."""

    stirred: bool = True
    moved: bool = False
    pending: int = 0
    workers: int = 0
    links: int = 0


class Settler:
    def __init__(self, window: Window, quiet: Callable[[], Awaitable[None]]) -> None:
        """`quiet` returns once the page has no request open."""
        self._window = window
        self._quiet = quiet
        self.steps = self._milliseconds = self._owed = 0
        self._is_scrolling = False
        self._is_patient = True
        self.remarks: list[str] = []

    @property
    def may_leave(self) -> bool:
        """Later than this, going elsewhere is no redirect but a timeout, or a list's next page."""
        return self._milliseconds <= PAGE_SECONDS * 1000 and not self._is_scrolling

    def allow_for_request(self) -> None:
        """Chromium puts the clock on for each, so a long chain of them would run out of time."""
        self._owed += _REQUEST_STEP

    async def finish(self) -> tuple[str, str, Counter[str]]:
        """The page's address, its HTML, and what it was refused."""
        if not (await self._settle(PAGE_SECONDS)).links:
            await self._settle(EMPTY_SECONDS - PAGE_SECONDS, first=PAGE_SECONDS * 1000)
        # Scrolling moves the address and the mark in a menu, so they are read before it.
        address, html, links, refused = await self._read(keeps_links=False)
        if await self._scroll(links) > links:
            _, html, _, refused = await self._read(keeps_links=True)
        return address, html, Counter(map(str, refused))

    async def _read(self, keeps_links: bool) -> tuple[str, str, int, list[object]]:
        match await self._call(f"read({limits.BODY_BYTES}, {int(keeps_links)})"):
            case {
                "address": str(url),
                "html": str(html),
                "links": int(n),
                "refused": list(refused),
            }:
                return url, html, n, refused
        raise Lost

    async def _settle(self, seconds: int, first: int = _FIRST_STEP) -> State:
        """Steps lengthen while nothing waits for a frame. One that did is counted as short."""
        left = seconds * 1000
        length = first
        while True:
            state = await self._step(length)
            left += self._owed - (_FIRST_STEP if state.stirred else length)
            self._owed = 0
            if left <= 0:
                return state
            length = _FIRST_STEP if state.stirred else min(8 * length, left)

    async def _scroll(self, links: int) -> int:
        """To the end, for as long as that brings new links. Returns how many there are then."""
        self._is_scrolling = True
        is_settled = True
        rounds = barren = 0
        while barren < _BARREN_STEPS:
            state = await self._draw(0, "careful" if barren < _CAREFUL_STEPS else "fast")
            if state.moved:
                state = await self._step(_SCROLL_STEP)
                is_settled = False
            elif is_settled and not state.stirred:
                break
            else:
                state = await self._settle(PAGE_SECONDS, 2 * _SCROLL_STEP)
                is_settled = True
                barren += _BARREN_STEPS // 8
            is_more = state.links > links
            links = max(links, state.links)
            if is_more:
                rounds += 1
            barren = 0 if is_more else barren + 1
            if rounds > SCROLLS:
                self.remarks.append(STILL_SCROLLING)
                break
        return links

    async def _step(self, milliseconds: int) -> State:
        await self._window.run_clock(milliseconds)
        self._milliseconds += milliseconds
        await self._wake_workers()
        state = await self._draw(milliseconds)
        for tick in range(_THREAD_TICKS):  # Other threads take real time.
            is_starting = state.workers > len(self._window.page.workers)
            is_busy = self._is_patient and (state.pending or is_starting)
            if not (is_busy or (state.workers and tick < _WORKER_TICKS)):
                break
            await asyncio.sleep(_TICK)
            await self._wake_workers()
            await self._window.run_clock(1)
            state = (await self._draw(0))._replace(stirred=True)
        else:
            self._is_patient = False
        if state.workers:
            await self._call("forgive()")
        return state

    async def _wake_workers(self) -> None:
        """Their timers follow the page's clock, but they have to be made to look at it."""
        if self._window.page.workers:
            await self._window.idle_workers(_WORKER_SECONDS)
            await self._quiet()
            await self._window.run_clock(1)

    async def _draw(self, milliseconds: int, pace: str = "") -> State:
        state = await self._call(f"step({milliseconds}, '{pace}')")
        self.steps += 1
        with suppress(TypeError):  # One document may be giving way to another.
            return State(**state)
        return State()

    async def _call(self, code: str) -> Any:
        return await self._window.evaluate(f"__crawlcomm.{code}")
