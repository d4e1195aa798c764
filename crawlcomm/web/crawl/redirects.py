"""From a URL to the page that it leads to, fetching and parsing each URL at most once."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import replace

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.crawl.forbidden_links import ACTS, Guard
from crawlcomm.web.crawl.parsing import Parsers
from crawlcomm.web.network import limits
from crawlcomm.web.network.connections import PRIVATE
from crawlcomm.web.network.reply import Reply
from crawlcomm.web.network.source import ReplySource
from crawlcomm.web.pages import links
from crawlcomm.web.pages.identity import Admits, canonical
from crawlcomm.web.pages.markup import Markup, Page
from crawlcomm.web.pages.worker import Job
from crawlcomm.web.storage.entries import Cache

_Step = Page | str | tuple[str, bool]
"""What is at one URL: a page, a redirect's target, or why neither and whether that lasts."""


class Navigator:
    """Runs on the background loop. Bodies go to the cache; only their links stay in memory."""

    def __init__(
        self, source: ReplySource, cache: Cache, guard: Guard, select: str | None, routes: bool
    ) -> None:
        self._guard = guard
        self._routes = routes
        self._source = source
        self._cache = cache
        self._select = select
        self._steps: dict[str, _Step] = {}
        self._pages: dict[str, Page] = {}
        self._forbidden: dict[str, bool] = {}
        self._loading: dict[str, asyncio.Task[_Step]] = {}
        self._parsers = Parsers()

    async def page(self, url: str, admits: Admits, since: float = 0) -> Page:
        """Follows redirects and meta refreshes, to the URLs that `admits` accepts."""
        if self._guard.refuses(url):
            raise NodeUnavailable(url, ACTS, lasting=True)
        visited = [url]
        while True:
            step = await self._step(visited[-1], since)
            if isinstance(step, Page):
                return step
            if isinstance(step, tuple):
                raise NodeUnavailable(visited[-1], *step)
            if step in visited and not since:
                # Perhaps a cookie gate. The source asks again only if it now has a cookie to show.
                return await self.page(url, admits, since=1)
            if step in visited:
                problem = "redirect loop"
            elif len(visited) > limits.REDIRECTS:
                problem = f"over {limits.REDIRECTS} redirects"
            elif len(step) > limits.URL_LENGTH:
                problem = f"redirects to an address {links.TOO_LONG}"
            elif not admits(step):
                problem = "redirects out of scope"
            elif objection := self._guard.objection(visited, step):
                problem = objection
            else:
                visited.append(step)
                continue
            raise NodeUnavailable(url, problem, lasting=True)

    async def start(self, url: str) -> Page:
        """A start may redirect anywhere, and is never refused on the cache's word alone."""
        began = time.time()
        self._guard.allow(url)
        self._source.forget_failures()  # A new search gives what failed another chance.
        self._steps = {key: step for key, step in self._steps.items() if not _may_change(step)}
        try:
            return await self.page(url, lambda _: True)
        except NodeUnavailable as error:
            if not error.lasting:
                raise
            return await self.page(url, lambda _: True, since=began)
        finally:  # A start brings its origin's credentials and robots.txt.
            self._pages = {}
            self._forbidden = {}

    async def is_cached(self, url: str) -> bool:
        return await self._source.held(url) is not None

    async def forbidden(self, links: Sequence[str]) -> set[str]:
        """Those that robots.txt forbids."""
        known = self._forbidden
        for link in links:
            if link not in known:
                known[link] = await self._source.forbids(link)
        return {link for link in links if known[link]}

    def forbidden_at_hand(self, links: Sequence[str]) -> set[str] | None:
        """The same, if it is known. This may be called from any thread, and saves a switch."""
        known = self._forbidden
        return {link for link in links if known[link]} if known.keys() >= set(links) else None

    def page_at_hand(self, url: str) -> Page | None:
        """Likewise for `page`."""
        return None if self._guard.refuses(url) else self._pages.get(url)

    async def prepare(self, url: str, admits: Admits) -> None:
        """Load all that resolving `url` needs. A failure is met again when it is resolved."""
        page = await self.page(url, admits)
        if (original := canonical(page, admits)) and not self._guard.refuses(original, page.markup):
            await self.page(original, admits)

    async def _step(self, url: str, since: float) -> _Step:
        key = self._source.key(url)
        if key in self._steps and not since:
            return self._steps[key]
        if key in self._loading:
            return await self._loading[key]
        self._loading[key] = asyncio.create_task(self._load(url, key, since))
        try:
            step = self._steps[key] = await self._loading[key]
        finally:
            del self._loading[key]
        return step

    async def _load(self, url: str, key: str, since: float) -> _Step:
        try:
            reply = await self._source.get(url, since)
        except NodeUnavailable as error:
            return error.reason, error.lasting
        if reply.problem or reply.location:
            return reply.location or (reply.problem, True)
        markup = await self._markup(url, key, reply)
        if markup.problem or markup.redirect:
            return markup.redirect or (markup.problem, True)
        if reply.nofollow:
            markup = replace(markup, links=(), nofollow_links=markup.links + markup.nofollow_links)
        if reply.noindex:
            markup = replace(markup, noindex=True)
        if reply.canonical and not markup.canonical:
            markup = replace(markup, canonical=reply.canonical)
        await self.forbidden(markup.links)
        page = self._pages[url] = Page(url, reply.digest, markup)
        return page

    async def _markup(self, url: str, key: str, reply: Reply) -> Markup:
        source = (
            f"{links.VERSION} {self._routes} {reply.digest} {reply.content_type} {reply.refresh}"
        )
        if markup := self._cache.markup(key, self._select, source):
            return markup
        job = Job(reply, url, self._select, self._routes)
        markup = await self._parsers.parse(job, waiting=len(self._loading))
        self._cache.save_markup(key, self._select, source, markup)
        return markup


def _may_change(step: _Step) -> bool:
    return isinstance(step, tuple) and (not step[1] or step[0] == PRIVATE)
