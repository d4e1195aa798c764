"""Each origin's robots.txt: from the cache or the network, and obeyed."""

import asyncio
import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.failures import Refusal
from crawlcomm.web.network.reply import ROBOTS, Reply
from crawlcomm.web.network.requests import Requester
from crawlcomm.web.network.robots import FORBIDDEN, Rules
from crawlcomm.web.storage import validity
from crawlcomm.web.storage.entries import Cache

_SLOW_DELAY = 1.0


@dataclass
class _Copy:
    rules: Rules
    fetched: float

    def is_fresh(self, since: float) -> bool:
        return self.fetched >= since and 0 <= time.time() - self.fetched < limits.ROBOTS_SECONDS


class Permissions:
    def __init__(
        self,
        access: Access,
        client: Requester,
        cache: Cache,
        offline: bool,
        warn: Callable[[str], None],
    ) -> None:
        self._access = access
        self._client = client
        self._cache = cache
        self._offline = offline
        self._warn = warn
        self._copies: dict[str, _Copy] = {}
        self._failures: dict[str, NodeUnavailable] = {}
        self._locks: dict[str, asyncio.Lock] = {}

    def forget_failures(self) -> None:
        self._failures.clear()

    async def rules(self, url: str) -> Rules:
        """The rules at hand, however old. They are fetched only if there are none."""
        if not self._held(self._key(url)) and not self._offline:
            with suppress(NodeUnavailable):
                return await self.obey(f"{urls.origin(url)}/robots.txt", 0)
        return (self._held(self._key(url)) or _Copy(Rules(), 0)).rules

    async def obey(self, url: str, since: float) -> Rules:
        """Old rules are enough to refuse a request, but only fresh ones to send one."""
        key = self._key(url)
        async with self._locks.setdefault(key, asyncio.Lock()):
            copy = self._held(key) or _Copy(Rules(), -math.inf)
            outdated = copy.fetched < since or (not copy.is_fresh(since) and copy.rules.allows(url))
            if outdated and not self._offline:
                copy = self._copies[key] = await self._fetch(url, key, copy.rules)
        if not copy.rules.allows(url):
            raise NodeUnavailable(url, FORBIDDEN, lasting=True)
        if not self._offline:
            self._slow_down(url, copy.rules.delay)
        return copy.rules

    def _key(self, url: str) -> str:
        return self._cache.key(ROBOTS, f"{urls.origin(url)}/robots.txt", self._access.headers(url))

    def _held(self, key: str) -> _Copy | None:
        saved = None if key in self._copies else self._cache.reply(key)
        if saved and not validity.is_refusal(saved):
            fetched = 0 if validity.has_expired(saved) else saved.fetched
            self._copies[key] = _Copy(_rules(saved), fetched)
        return self._copies.get(key)

    async def _fetch(self, url: str, key: str, earlier: Rules) -> _Copy:
        address = f"{urls.origin(url)}/robots.txt"
        if key not in self._failures:
            try:
                reply = await self._client.get(address, kind=ROBOTS)
                for _ in range(limits.REDIRECTS):
                    if reply.location:
                        reply = await self._client.get(reply.location, kind=ROBOTS)
                self._cache.save_reply(key, reply)
                return _Copy(_rules(reply), reply.fetched)
            except NodeUnavailable as error:
                if isinstance(error, Refusal) and error.is_denial:
                    # RFC 9309 reads a 403 as "no rules". It is not saved, and unsays no old ones.
                    return _Copy(earlier, time.time())
                self._failures[key] = error
        failure = self._failures[key]
        reason = failure.reason
        if isinstance(failure, Refusal):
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


def _rules(reply: Reply) -> Rules:
    """A robots.txt that is missing, or lost in redirects, allows everything."""
    return Rules(reply.body)
