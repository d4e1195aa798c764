"""The links, or the back links, of nodes: fetched in batches, and cached one node at a time."""

import asyncio
import json
import time
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any
from urllib.parse import quote

from crawlcomm.api.description import Description, Query, fill
from crawlcomm.api.pages import Entry, Pages
from crawlcomm.api.service import Rejected, Service
from crawlcomm.core.errors import NodeUnavailable, QuotaSpent
from crawlcomm.web.network.reply import PAGE, Reply, pack
from crawlcomm.web.storage.entries import Cache

VERSION = 1
"""Of what is stored. It is part of every key."""

_ID_CHARACTERS = 3000  # Of one URL. Many servers take no more than 4,096 in all.


class Shelf:
    """JSON values in the crawler's cache, stored as pages so that `cache info` counts them."""

    def __init__(self, cache: Cache, headers: Mapping[str, str], refresh: bool) -> None:
        self.cache = cache
        self._headers = headers
        self._since = time.time() if refresh else 0

    def get(self, group: str, name: str) -> tuple[Any, float]:
        """The value and when it was fetched, or None."""
        reply = self.cache.reply(self._key(group, name))
        if reply is None or reply.fetched < self._since:
            return None, 0
        return json.loads(reply.body), reply.fetched

    def put(self, group: str, name: str, value: Any) -> None:
        reply = Reply(200, time.time(), packed_body=pack(json.dumps(value).encode()))
        self.cache.save_reply(self._key(group, name), reply)

    def _key(self, group: str, name: str) -> str:
        return self.cache.key(PAGE, f"api/{VERSION}/{group}/{quote(name)}", self._headers)


class Lists:
    def __init__(
        self, described: Description, query: Query, service: Service, shelf: Shelf, workers: int
    ) -> None:
        self._described = described
        self._query = query
        self._service = service
        self._shelf = shelf
        self._workers = workers
        context = described.base, described.prefix, described.cap, described.headers
        self._group = query.fingerprint(*context)
        self._is_back = query is described.back_links
        self._is_sparse = query.sparse or self._is_back or not (query.id or query.is_batched)
        self._targets: dict[str, str | None] = {}  # Each link's own id, or None if it has none.
        self._entries: dict[str, Entry] = {}
        self.failures: dict[str, NodeUnavailable | QuotaSpent] = {}
        self.cached_times: list[float] = []

    async def load(self, ids: list[str], distrust_missing: bool = False) -> list[str]:
        """Get ready for `get`. Gives the own ids of those that exist."""
        await self._load(ids, distrust_missing)
        own = [self._entries[each].alias_of or each for each in ids if each in self._entries]
        await self._load(own, distrust_missing)
        own = [each for each in own if each in self._entries and not self._entries[each].missing]
        await self._load([other for each in own for other in self._entries[each].also])
        return own

    def get(self, name: str) -> tuple[str, Entry]:
        """A node's own id and its entry, with the lists that `also` names joined to it."""
        own = self._entry(name).alias_of or name
        entry = self._entry(own)
        if entry.missing:
            raise NodeUnavailable(name, entry.missing, lasting=True)
        parts = [entry, *map(self._entry, entry.also)]
        cap = self._described.cap
        links = {link: title for part in parts for link, title in part.links.items()}
        cut = len(links) > cap or any(part.cut for part in parts)
        return own, replace(entry, links=dict(islice(links.items(), cap)), cut=cut)

    def _entry(self, name: str) -> Entry:
        if name in self.failures:
            raise self.failures[name].with_traceback(None)
        return self._entries[name]

    async def _load(self, ids: list[str], distrust_missing: bool = False) -> None:
        wanted = []
        for name in dict.fromkeys(ids):
            if name not in self._entries and name not in self.failures:
                saved, fetched = self._shelf.get(self._group, name)
                if saved is None or (distrust_missing and saved.get("missing")):
                    wanted.append(name)
                else:
                    self._entries[name] = Entry(**saved)
                    if "alias_of" not in saved:
                        self.cached_times.append(fetched)
        batches = deque(self._batches(wanted))

        async def work() -> None:
            try:
                while batches:
                    await self._fetch(batches.popleft())
            finally:
                batches.clear()  # A description that does not fit stops the other workers too.

        await asyncio.gather(*(work() for _ in range(min(self._workers, len(batches)))))

    def _batches(self, ids: Iterable[str]) -> Iterator[list[str]]:
        query = self._query
        length = 0
        batch: list[str] = []
        for name in ids:
            if query.join in name:  # It would spoil the answers for the others.
                yield [name]
                continue
            size = len(quote(name + query.join, safe=""))
            if batch and (len(batch) == query.batch or length + size > _ID_CHARACTERS):
                yield batch
                batch = []
                length = 0
            batch.append(name)
            length += size
        if batch:
            yield batch

    async def _fetch(self, batch: list[str]) -> None:
        try:
            while batch:
                found = await self._read(batch)
                self._keep(found)
                batch = [name for name in batch if name not in found]
        except (NodeUnavailable, QuotaSpent) as error:
            if isinstance(error, Rejected) and len(batch) > 1:
                await self._fetch(batch[: len(batch) // 2])
                await self._fetch(batch[len(batch) // 2 :])
            elif isinstance(error, Rejected):
                reason = f"{'back_links' if self._is_back else 'links'}.url: {error.reason}"
                if error.lasting and not self._is_back:
                    self._keep({batch[0]: Entry(missing=reason)})
                else:
                    self.failures[batch[0]] = NodeUnavailable(batch[0], reason)
            else:
                self.failures |= dict.fromkeys(batch, error)

    async def _read(self, batch: list[str]) -> dict[str, Entry]:
        """The entries of the whole batch, or only of the hubs that are holding it up."""
        query = self._query
        pages = await self._pages(query.url, batch, batch)
        found = pages.entries(self._is_sparse)
        if query.targets:
            await self._check_targets(found)
            for entry in found.values():
                own = ((self._targets[link], title) for link, title in entry.links.items())
                entry.links = {link: title for link, title in own if link is not None}
        return found

    async def _check_targets(self, found: dict[str, Entry]) -> None:
        """Learn which of these nodes' links are aliases, and which lead nowhere.

        Only nodes that add an unknown link are asked about: of the articles that share one
        navigation box, one or two are enough.
        """
        names = []
        unknown: set[str] = set()
        for name, entry in found.items():
            if new := entry.links.keys() - self._targets.keys() - unknown:
                names.append(name)
                unknown |= new
        if names:
            # The service lists a target once for each link to it, so many pages may add nothing.
            links = sum(len(found[name].links) for name in names)
            pages = await self._pages(self._query.targets, names, [], repeats=links)
            self._targets |= {link: pages.existing(link) for link in unknown}

    async def _pages(
        self, template: str, ids: list[str], asked: list[str], repeats: int = 0
    ) -> Pages:
        described = self._described
        query = self._query
        first = described.base.rstrip("/") + fill(template, ids, query.join)
        pages = Pages(query, asked, first, described.cap, described.prefix, repeats)
        answer = await self._service.json(first)
        while url := pages.take(answer):
            try:
                answer = await self._service.json(url)
            except Rejected as error:
                if error.lasting and query.page and not query.next:
                    break  # A 404 is how some services end numbered pages.
                raise Rejected(url, f"on a later page, {error.reason}") from None
        return pages

    def _keep(self, found: dict[str, Entry]) -> None:
        for name, entry in found.items():
            if self._entries.setdefault(name, entry) is entry:
                self._shelf.put(self._group, name, {k: v for k, v in vars(entry).items() if v})
