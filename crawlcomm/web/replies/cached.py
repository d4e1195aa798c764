"""Decide, for one URL, between the cache, the network and a refusal."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.core.oracle import Traffic
from crawlcomm.support.text import counted
from crawlcomm.web.network import addresses, limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.connections import PRIVATE
from crawlcomm.web.network.failures import Refusal
from crawlcomm.web.network.reply import ASSET, PAGE, Reply
from crawlcomm.web.network.requests import UNUSABLE, Requester
from crawlcomm.web.replies.robots_rules import Permissions
from crawlcomm.web.storage import validity
from crawlcomm.web.storage.entries import Cache

NOT_CACHED = "not in the cache (--offline)"

_REMEMBERED_VERDICTS = 2**14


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
        self._access = access
        self._client = client
        self._cache = cache
        self._offline = offline
        self._warn = warn
        self._began = time.time()
        self._since = self._began if refresh else 0
        self._permissions = Permissions(access, client, cache, offline, warn)
        self._landings: set[str] = set()
        """Where the starts redirect to."""
        self._home_rules: dict[str, Callable[[str], bool]] = {}
        self._fallbacks: set[str] = set()
        self.cached_times: list[float] = []
        """When each page that was taken from the cache unchecked had been fetched."""
        self.unchanged = 0
        """Pages taken from the cache after the server confirmed them."""

    def candidates(self, start: object) -> list[str]:
        found = self._access.candidates(start)
        self._fallbacks.update(str(urls.tidy(url)) for url in found[1:] if url.startswith("http:"))
        return found

    def key(self, url: str, kind: str = PAGE) -> str:
        return self._cache.key(kind, url, self._access.headers(url))

    async def held(self, url: str, kind: str = PAGE) -> Reply | None:
        reply = self._cache.reply(self.key(url, kind))
        if reply and reply.location:
            return self._followed(url, kind, reply) or reply
        return reply

    def save(self, url: str, kind: str, reply: Reply) -> None:
        """Keep a reply that was made elsewhere, such as a rendered page, for `held`."""
        self._cache.save_reply(self.key(url, kind), reply)

    async def forbids(self, url: str) -> bool:
        """Only the starts' origins count, since which other rules are at hand is up to chance."""
        allows = self._home_rules.get(urls.origin(url))
        return allows is not None and not allows(url)

    def traffic(self) -> Traffic:
        hits = len(self.cached_times) + self.unchanged
        return Traffic(hits, self._client.requests, self._client.bytes)

    def notes(self) -> list[str]:
        said = self._client.blocks.notes()
        if times := self.cached_times:
            newest, oldest = (duration(time.time() - t) for t in (max(times), min(times)))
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
        self._permissions.forget_failures()
        self._client.pacer.forgive()

    async def get(self, url: str, since: float = 0) -> Reply:
        """The reply for `url`. Unless offline, nothing fetched before `since` is relied on."""
        reply = await self._get(url, PAGE, since)
        if url in self._access.starts or url in self._landings:
            rules = await self._permissions.rules(url)
            self._home_rules[urls.origin(url)] = lru_cache(_REMEMBERED_VERDICTS)(rules.allows)
            self._landings.add(reply.location)
            if url in self._fallbacks and not reply.location.startswith("https:"):
                self._warn(
                    f"{urls.authority(url)} is read over plain http: https could not be reached"
                )
        return reply

    async def asset(self, url: str, since: float = 0, kind: str = ASSET) -> Reply:
        """`get`, for a body of any type. `url` is absolute, and its query is sent as given."""
        name = urls.normalise(url)
        if name is None or len(url) > limits.URL_LENGTH:
            raise NodeUnavailable(url, UNUSABLE, lasting=True)
        exact = str(urls.absolute(url)).partition("#")[0]
        return await self._get(urls.origin(name) + urls.target(exact), kind, since)

    async def _get(self, url: str, kind: str, since: float) -> Reply:
        since = max(since, self._since)
        known = self._known(url, kind)
        if known and (self._offline or self._is_current(url, known, since)):
            self.cached_times.append(known.fetched)
            return known
        try:
            return await self._fetch(url, kind, known, since)
        except NodeUnavailable as error:
            unreachable = not (error.lasting or isinstance(error, Refusal))
            if not (unreachable and known and known.expires and known.fetched >= since):
                raise
        self.cached_times.append(known.fetched)  # Stale, as RFC 9111 allows when disconnected.
        return known

    def _known(self, url: str, kind: str) -> Reply | None:
        host = urls.hostname(url)
        allowed = self._access.may_be_private(url)
        if not allowed and addresses.literal(host) and not addresses.is_public(host):
            raise NodeUnavailable(url, PRIVATE, lasting=True)
        known = self._cache.reply(self.key(url, kind))
        if known and known.location:
            known = self._followed(url, kind, known) or (known if self._offline else None)
        if not known or (known.private and not allowed):  # Another crawl was allowed to fetch it.
            return None
        if not validity.is_refusal(known):
            return known
        if self._offline:
            raise NodeUnavailable(url, f"refused with HTTP {known.status} when it was cached")
        return None

    def _followed(self, url: str, kind: str, redirect: Reply) -> Reply | None:
        key = self.key(url, kind)
        return validity.follow(self._cache, key, redirect, lambda to: self.key(to, kind))

    def _is_current(self, url: str, reply: Reply, since: float) -> bool:
        if reply.location and self._client.gates.may_open(url):
            return False
        if validity.has_expired(reply) and not self._began <= reply.fetched <= time.time():
            return False
        return not since or since <= reply.fetched <= time.time()

    async def _fetch(self, url: str, kind: str, known: Reply | None, since: float) -> Reply:
        rules = await self._permissions.obey(url, since)
        if self._offline:
            raise NodeUnavailable(url, NOT_CACHED)
        try:
            reply = await self._client.get(url, known, kind, rules.allows)
        except NodeUnavailable as error:
            if not error.lasting:
                validity.save_refusal(self._cache, self.key(url, kind))
            raise
        if reply.status == 304 and known:
            self.unchanged += 1
            reply = replace(known, fetched=reply.fetched)
        validity.save(self._cache, self.key(url, kind), reply, known)
        return reply


def duration(seconds: float) -> str:
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return counted(int(seconds // length), unit)
    return "under a minute"
