"""Read one site: from a page that was cited to its home page, and on to a sample of the rest.

This runs on the background loop, for many sites at once. What it gives depends on the addresses and
the pages alone, and so not on the order in which replies arrive.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from crawlcomm.core.borders import bare, is_within
from crawlcomm.core.crawl import NOT_ARCHIVED
from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.crawl.forbidden_links import Guard
from crawlcomm.web.crawl.redirects import Navigator
from crawlcomm.web.crawl.scope import Scope
from crawlcomm.web.crawl.sites.homes import Home, find_home, stands_apart
from crawlcomm.web.crawl.sites.sample import Effort, Sample
from crawlcomm.web.network import urls
from crawlcomm.web.network.requests import TIMED_OUT
from crawlcomm.web.pages.markup import Page
from crawlcomm.web.replies.cached import NOT_CACHED

_NEVER_ASKED = NOT_ARCHIVED, NOT_CACHED
_MOST_LOOKED_UP = 200  # An archive may lack most of a site, and looking there costs no request.
_MOST_FAILURES = 2  # After that the server is in trouble, and each page takes several attempts.


class Entrance(NamedTuple):
    """The page by which a site was entered, and where that site ends."""

    page: Page
    home: Home
    border: str


class Reading(NamedTuple):
    pages: list[Page]
    """The home page first."""
    inner_sites: list[Entrance]
    """Sites of their own that turned up in its folders."""
    failed: list[str]
    """Pages that could not be read, for a reason that may pass."""


class SiteReader:
    """`fixed` gives the folder that the user has made the site of an address, if there is one."""

    def __init__(
        self,
        navigator: Navigator,
        scope: Scope,
        guard: Guard,
        follow_nofollow: bool,
        fixed: Callable[[str], str | None],
    ) -> None:
        self._navigator = navigator
        self._scope = scope
        self._guard = guard
        self._follow_nofollow = follow_nofollow
        self._fixed = fixed

    async def enter(self, ways_in: Sequence[str]) -> Entrance:
        """By the first of these addresses that has a page. Failing that, unknown wins over dead."""
        failures = []
        for url in ways_in:
            try:
                page = await self._navigator.page(url, self._may_enter)
            except NodeUnavailable as error:
                failures.append(error)
                if error.reason == TIMED_OUT:
                    break
            else:
                return await self.entrance(page)
        raise next((error for error in failures if not error.lasting), failures[0])

    async def entrance(self, page: Page) -> Entrance:
        if folder := self._fixed(page.url):
            first = await self._page_or_none(folder)
            if first is None or not is_within(first.url, bare(folder)):
                first = page
            return Entrance(page, Home(folder, first), bare(folder))
        home = await find_home(page, self._page_or_none)
        return Entrance(page, home, home.border)

    async def read(self, entrance: Entrance, effort: Effort) -> Reading:
        """One page at a time, so that a slow site holds one connection and no more."""
        border = entrance.border
        await self._page_or_none(entrance.home.folder)  # Exports ask for it under the site's name.
        sample = Sample(border, effort, self.requestable)
        sample.add(entrance.home.page)
        sample.add(entrance.page)
        inner_sites = []
        failed: list[str] = []
        for _ in range(_MOST_LOOKED_UP):
            url = sample.next_address()
            if url is None:
                break
            try:
                page = await self._navigator.page(url, lambda to: self._may_sample(to, border))
            except NodeUnavailable as error:
                if error.reason.startswith(_NEVER_ASKED):
                    continue
                sample.miss(url)
                if not error.lasting:
                    failed.append(url)
                if error.reason == TIMED_OUT or len(failed) == _MOST_FAILURES:
                    break
                continue
            if inner := await self._inner_site(page, entrance):
                inner_sites.append(inner)
                sample.miss(url)
            else:
                sample.add(page)
        return Reading(sample.pages, inner_sites, failed)

    async def _inner_site(self, page: Page, outer: Entrance) -> Entrance | None:
        """The site of a sampled page, if that is a folder with a home link and menu of its own."""
        is_fixed = self._fixed(page.url) is not None
        if not is_fixed and not stands_apart(page, outer.home):
            return None
        inner = await self.entrance(page)
        return inner if len(inner.border) > len(outer.border) else None

    def followed(self, page: Page) -> tuple[str, ...]:
        if self._follow_nofollow:
            return page.markup.links + page.markup.nofollow_links
        return page.markup.links

    def requestable(self, page: Page) -> Iterator[str]:
        for link in self.followed(page):
            if not self._scope.excludes(link) and not self._guard.refuses(link, page.markup):
                yield link

    def _may_enter(self, url: str) -> bool:
        """`--include` may name the root of a site, whose pages are then in scope too."""
        is_in_scope = self._scope.admits(url) or self._scope.admits(f"{urls.origin(url)}/")
        return is_in_scope and not self._scope.excludes(url)

    def _may_sample(self, url: str, border: str) -> bool:
        return is_within(url, border) and not self._scope.excludes(url)

    async def _page_or_none(self, url: str) -> Page | None:
        def admits(target: str) -> bool:
            return urls.site(target) == urls.site(url) and not self._scope.excludes(target)

        try:
            return await self._navigator.page(url, admits) if admits(url) else None
        except NodeUnavailable:
            return None
