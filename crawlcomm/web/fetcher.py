"""Decide, for one URL, between the cache, the network and a refusal."""

import asyncio
import time
import zlib
from collections.abc import Callable
from dataclasses import replace

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.core.oracle import Traffic
from crawlcomm.support.text import counted
from crawlcomm.web.network import addresses, limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.connections import PRIVATE
from crawlcomm.web.network.reply import ASSET, PAGE, ROBOTS, Reply
from crawlcomm.web.network.requests import UNUSABLE, Requester
from crawlcomm.web.network.robots import Rules
from crawlcomm.web.storage.entries import Cache

FORBIDDEN = "forbidden by robots.txt"
NOT_CACHED = "not in the cache (--offline)"

_ROBOTS_LIFETIME = 24 * 3600  # RFC 9309, section 2.4
_SLOW_DELAY = 1.0


class Fetcher:
    def __init__(
        self,
        access: Access,
        client: Requester,
        cache: Cache,
        offline: bool,
        refresh: bool,
        warn: Callable[[str], None],
    ) -> None:
        self._access, self._client, self._cache = access, client, cache
        self._offline, self._warn = offline, warn
        self._since = time.time() if refresh else 0
        self._rules: dict[str, tuple[Rules, float]] = {}
        self._robots_failures: dict[str, NodeUnavailable] = {}
        self._robots_locks: dict[str, asyncio.Lock] = {}
        self.cached_times: list[float] = []
        """When each page that was taken from the cache unchecked had been fetched."""
        self.unchanged = 0
        """Pages taken from the cache after the server confirmed them."""

    def candidates(self, start: object) -> list[str]:
        return self._access.candidates(start)

    def key(self, url: str, kind: str = PAGE) -> str:
        return self._cache.key(kind, url, self._access.headers(url))

    async def held(self, url: str, kind: str = PAGE) -> Reply | None:
        return self._cache.reply(self.key(url, kind))

    def save(self, url: str, kind: str, reply: Reply) -> None:
        """Keep a reply that was made elsewhere, such as a rendered page, for `held`."""
        self._cache.save_reply(self.key(url, kind), reply)

    async def forbids(self, url: str) -> bool:
        key = self.key(f"{urls.origin(url)}/robots.txt", ROBOTS)
        if key not in self._rules and (saved := self._cache.reply(key)):
            return not _rules(saved).allows(url)
        return key in self._rules and not self._rules[key][0].allows(url)

    def traffic(self) -> Traffic:
        hits = len(self.cached_times) + self.unchanged
        return Traffic(hits, self._client.requests, self._client.bytes)

    def notes(self) -> list[str]:
        said = []
        if times := self.cached_times:
            newest, oldest = (_duration(time.time() - t) for t in (max(times), min(times)))
            age = oldest if newest == oldest else f"{newest} to {oldest}"
            pages = counted(len(times), "page")
            said.append(f"{pages} came from the cache, {age} old; --refresh checks for changes.")
        if self.unchanged:
            pages = counted(self.unchanged, "cached page")
            said.append(f"The server confirmed {pages} as unchanged.")
        if failure := self._cache.store.write_failure:
            said.append(f"Some pages were not saved: {failure}.")
        return said

    async def close(self) -> None:
        self._cache.store.close()
        await self._client.close()

    def forget_failures(self) -> None:
        self._robots_failures.clear()

    async def get(self, url: str, since: float = 0) -> Reply:
        """The reply for `url`. Unless offline, nothing fetched before `since` is relied on."""
        return await self._get(url, PAGE, since)

    async def asset(self, url: str, since: float = 0) -> Reply:
        """`get`, for a body of any type. `url` is absolute, and its query is sent as given."""
        name = urls.normalise(url)
        if name is None or len(url) > limits.URL_LENGTH:
            raise NodeUnavailable(url, UNUSABLE, lasting=True)
        exact = str(urls.absolute(url)).partition("#")[0]
        return await self._get(urls.origin(name) + urls.target(exact), ASSET, since)

    async def _get(self, url: str, kind: str, since: float) -> Reply:
        since = max(since, self._since)
        host, allowed = urls.hostname(url), self._access.may_be_private(url)
        if not allowed and addresses.literal(host) and not addresses.is_public(host):
            raise NodeUnavailable(url, PRIVATE, lasting=True)
        known = self._cache.reply(self.key(url, kind))
        if known and known.private and not allowed:  # Another crawl was allowed to fetch it.
            known = None
        if known and self._is_current(known, since):
            self.cached_times.append(known.fetched)
            return known
        await self._obey_robots(url, since)
        if self._offline:
            raise NodeUnavailable(url, NOT_CACHED)
        reply = await self._client.get(url, known, kind)
        if reply.status == 304 and known:
            self.unchanged += 1
            reply = replace(known, fetched=reply.fetched)
        self._cache.save_reply(self.key(url, kind), reply)
        return reply

    def _is_current(self, reply: Reply, since: float) -> bool:
        return self._offline or not since or since <= reply.fetched <= time.time()

    async def _obey_robots(self, url: str, since: float) -> None:
        """Old rules are enough to refuse a request, but only fresh ones to send one."""
        address = f"{urls.origin(url)}/robots.txt"
        key = self.key(address, ROBOTS)
        async with self._robots_locks.setdefault(key, asyncio.Lock()):
            if key not in self._rules:
                saved = self._cache.reply(key)
                if saved and self._is_current(saved, since):
                    self._rules[key] = _rules(saved), saved.fetched
            rules, fetched = self._rules.get(key, (Rules(), -1.0))
            is_old = rules.allows(url) and time.time() - fetched > _ROBOTS_LIFETIME
            if (is_old or fetched < since) and not self._offline:
                reply = await self._fetch_robots(address, key)
                rules, _ = self._rules[key] = _rules(reply), reply.fetched
        if not rules.allows(url):
            raise NodeUnavailable(url, FORBIDDEN, lasting=True)
        if not self._offline:
            self._slow_down(url, rules.delay)

    async def _fetch_robots(self, address: str, key: str) -> Reply:
        if key not in self._robots_failures:
            try:
                reply = await self._client.get(address, kind=ROBOTS)
                for _ in range(limits.REDIRECTS):
                    if reply.location:
                        reply = await self._client.get(reply.location, kind=ROBOTS)
                self._cache.save_reply(key, reply)
                return reply
            except NodeUnavailable as error:
                self._robots_failures[key] = error
        failure = self._robots_failures[key]
        reason = failure.reason
        if reason.startswith("HTTP"):
            reason = f"robots.txt answers {reason}, which forbids everything for now"
        elif failure.node != address:
            reason = f"robots.txt redirects to {urls.origin(str(failure.node))}: {reason}"
        raise NodeUnavailable(address, reason, failure.lasting)

    def _slow_down(self, url: str, delay: float) -> None:
        host = self._client.pacer.host(url)
        if delay <= host.delay:
            return
        if delay > limits.WAIT_SECONDS:
            raise NodeUnavailable(
                url, f"robots.txt has a Crawl-delay of {delay:g} s (--delay {delay:g} accepts it)"
            )
        host.delay = delay
        if delay >= _SLOW_DELAY:
            self._warn(
                f"{urls.site(url)} asks for {delay:g} s between requests (Crawl-delay in "
                f"robots.txt), so 100 pages take about {delay * 100 / 60:.0f} minutes"
            )


def _duration(seconds: float) -> str:
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return counted(int(seconds // length), unit)
    return "under a minute"


def _rules(reply: Reply) -> Rules:
    """A robots.txt that is missing, or lost in redirects, allows everything."""
    return Rules(zlib.decompress(reply.packed_body) if reply.packed_body else b"")
