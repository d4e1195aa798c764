"""All that a crawl has read, taken again from its cache or archive with no request."""

import time
from collections.abc import Iterator

from crawlcomm.core.errors import CrawlcommError
from crawlcomm.web.archive.export import Reading
from crawlcomm.web.archive.index import NO_RESPONSE
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.reply import ASSET, PAGE, RENDERED, ROBOTS, Reply
from crawlcomm.web.oracle import WebOracle


class Readings:
    def __init__(self, oracle: WebOracle) -> None:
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

    def addresses(self) -> list[str]:
        return sorted(self._read)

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
