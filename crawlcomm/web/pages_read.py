"""All that a crawl has read, taken again from its cache or archive."""

import time
from collections.abc import Iterator, Sequence

from crawlcomm.core.errors import CrawlcommError, NodeUnavailable
from crawlcomm.web.archive.export import Reading
from crawlcomm.web.archive.index import NO_RESPONSE
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.reply import ASSET, PAGE, RENDERED, ROBOTS, SITEMAP, Reply
from crawlcomm.web.oracle import WebOracle

_BATCH = 64  # Pages that are asked for at once, which bounds the memory that their replies take.


class Readings:
    """The only requests are for the `unread` pages, which a search took without reading them."""

    def __init__(self, oracle: WebOracle, unread: Sequence[str] = ()) -> None:
        self._oracle = oracle
        self._fetched = _fetch(oracle, unread)
        self._source = oracle.source
        self._wait = oracle.wait
        snapshot = self._wait(self._snapshot())
        self._read, self._refused, self._origins, self._assets, self._revived = snapshot

    def __iter__(self) -> Iterator[Reading]:
        """Each address once, in an order that response times have no part in."""
        documents = sorted(set(map(urls.without_route, self._read)))
        for origin in sorted(self._origins):
            url = f"{origin}/robots.txt"
            if reply := self._held(url, ROBOTS):
                documents = [other for other in documents if other != url]
                yield Reading(url, ROBOTS, reply)
        for url in sorted(self._source.sitemaps):
            if reply := self._held(url, SITEMAP):
                documents = [other for other in documents if other != url]
                yield Reading(url, SITEMAP, reply)
        has_page = set()
        for url in documents:
            reply = self._needed(url, PAGE)
            if not (reply.problem or reply.location):
                has_page.add(url)
            yield Reading(url, PAGE, reply)
        for url in sorted(self._assets - has_page):
            if reply := self._held(url, ASSET):
                yield Reading(url, ASSET, reply)
        for url in sorted(self._read) if self._source.renderer else ():
            if urls.without_route(url) in has_page or url in self._revived:
                yield Reading(url, RENDERED, self._needed(url, RENDERED))
        for url, reason in sorted(self._refused.items()):
            yield Reading(url, PAGE, Reply(NO_RESPONSE, time.time(), problem=reason))

    def page(self, url: str) -> tuple[str, Reply] | None:
        """The page that the crawl found at `url`, past any redirects, with its own address."""
        for _ in range(limits.REDIRECTS + 1):
            if url not in self._read:
                break
            reply = self._needed(urls.without_route(url), PAGE)
            if reply.problem and url not in self._revived:
                break
            if not reply.location:
                return url, self._needed(url, RENDERED) if self._source.renderer else reply
            url = reply.location + urls.route(url)
        return None

    def content(self, member: str) -> tuple[str, Reply] | None:
        """As `page`. A site's content is that of its home page, or else of the nearest one read."""
        name = self._fetched.get(member, member)
        if name is None:
            return None
        found = self.page(name)
        if (
            found is None
            and member not in self._fetched
            and self._oracle.page_links(name) is not None
        ):
            within = (url for url in self._read if _is_under(url, name))
            nearest = sorted(within, key=lambda url: (len(url), url))
            found = next(filter(None, map(self.page, nearest)), None)
        return found if found and not found[1].problem else None

    def name_of(self, url: str) -> str | None:
        """The node that an address turned out to be, if the crawl has asked about it."""
        if url in self._fetched:
            return self._fetched[url]
        # A title is known only for a page that was read, whose name then takes no request.
        return self._oracle.resolve(url) if self._oracle.title(url) else None

    async def _snapshot(self) -> tuple[set[str], dict[str, str], set[str], set[str], set[str]]:
        """On the crawler's loop, where a prefetch may still be adding to them."""
        source = self._source
        renderer = source.renderer
        assets, revived = (
            (set(renderer.assets), set(renderer.revived)) if renderer else (set(), set())
        )
        return set(source.read), dict(source.refused), set(source.origins), assets, revived

    def _held(self, url: str, kind: str) -> Reply | None:
        return self._wait(self._source.supplier.held(url, kind))

    def _needed(self, url: str, kind: str) -> Reply:
        if reply := self._held(url, kind):
            return reply
        raise CrawlcommError(f"cannot export the pages: the cache has not kept {url}")


def _fetch(oracle: WebOracle, pages: Sequence[str]) -> dict[str, str | None]:
    """Each page's own name, or None where it could not be read."""
    names: dict[str, str | None] = {}
    for first in range(0, len(pages), _BATCH):
        batch = pages[first : first + _BATCH]
        oracle.prefetch(batch)
        for url in batch:
            try:
                names[url] = oracle.resolve(url)
            except NodeUnavailable:
                names[url] = None
    return names


def _is_under(url: str, site: str) -> bool:
    return urls.site(url) == urls.site(site) and urls.path(url).startswith(urls.path(site))
