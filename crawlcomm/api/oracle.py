"""`ApiOracle`: joins a description, its service and the cache behind the oracle interface."""

import logging
import os
import re
import time
import weakref
from collections.abc import Callable, Coroutine, Iterable, Mapping
from dataclasses import replace
from typing import Any, Self, TypeVar
from urllib.parse import unquote

import httpx

from crawlcomm.api import description, mediawiki
from crawlcomm.api.lists import Lists, Shelf
from crawlcomm.api.pages import NOT_FOUND
from crawlcomm.api.service import Service, key_of
from crawlcomm.core.errors import FormatError, NodeNotFound, NodeUnavailable, UsageError
from crawlcomm.core.oracle import NeighborOracle, Traffic
from crawlcomm.support.text import counted, printable, without_credentials
from crawlcomm.web.arguments import check_options, once_each, several
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.addresses import Resolver
from crawlcomm.web.network.background import Background
from crawlcomm.web.replies.cached import duration
from crawlcomm.web.replies.settings import Settings, open_cache
from crawlcomm.web.storage.entries import Folder

T = TypeVar("T")


class _NoSuchStart(NodeNotFound):
    """Also says why, since a wrong `url` gets a 404 too."""

    said = NOT_FOUND

    def __str__(self) -> str:
        return super().__str__() + ("" if self.said == NOT_FOUND else f" ({self.said})")


class ApiOracle(NeighborOracle):
    """The graph behind a JSON API, fetched in batches when asked for and kept in a cache on disk.

    Use it as a context manager, from one thread at a time. The arguments that are not listed here
    mean what they do for `WebOracle`.

    Args:
        api: `"mediawiki"`, `"openalex"`, or the path of a TOML description (see docs/apis.md).
        directed: False adds each node's back links to its links.
        concurrency: Requests at once. It cannot exceed the description's. By default that, or 1.
        delay: Seconds between requests. It cannot undercut the description's.
    """

    default_budget = 500

    def __init__(
        self,
        api: str | os.PathLike[str],
        *,
        directed: bool | None = None,
        concurrency: int | None = None,
        delay: float | None = None,
        timeout: float | None = None,
        cache: Folder = None,
        offline: bool = False,
        refresh: bool = False,
        headers: Mapping[str, str] | None = None,
        contact: str | None = None,
        allow_private: Iterable[str] = (),
        warn: Callable[[str], None] | None = None,
        transport: httpx.AsyncBaseTransport | None = None,
        resolver: Resolver | None = None,
    ) -> None:
        check_options("host", "page", concurrency, delay, timeout, offline and refresh)
        self._described = described = description.load(api)
        self.has_back_links = described.back_links is not None
        self.directed = described.directed and directed is not False
        self._adds_back_links = described.directed and not self.directed
        if self._adds_back_links and not self.has_back_links:
            raise UsageError(f"--undirected needs [back_links] in {api}")

        self.identity = described.links.fingerprint(described.base, described.prefix, described.cap)
        """Tells one description from another. Internal, for `batch`."""

        self._workers = min(filter(None, (concurrency, described.concurrency)), default=1)
        settings = Settings(
            concurrency=self._workers,
            delay=max((s for s in (delay, described.delay) if s is not None), default=None),
            timeout=timeout,
            cache=cache,
            offline=offline,
            refresh=refresh,
            warn=once_each(warn or logging.getLogger("crawlcomm").warning),
            transport=transport,
            resolver=resolver,
            render=False,
            archive=(),
        )
        key = key_of(described)
        sent = described.headers | dict(headers or {})
        if key and described.key and described.key.header:
            sent[described.key.header] = described.key.prefix + key
        access = Access(sent, contact, several(allow_private))
        self._service = service = Service(described, access, key, settings)
        self._shelf = shelf = Shelf(open_cache(settings), headers or {}, refresh)
        self._offline = offline
        self._wiki: mediawiki.Wiki | None = None
        self._lists: list[Lists] = []
        if not described.discover:
            service.grant(described.base)
            self._open(described)
        self._announced: list[str] = []
        self._links: dict[str, list[str]] = {}
        self._own: dict[str, str] = {}
        self._titles: dict[str, str] = {}
        self._hubs: set[str] = set()

        async def clean_up() -> None:
            shelf.cache.store.close()
            await service.requester.close()

        self._background = Background(clean_up)
        self._close = weakref.finalize(self, self._background.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop all requests at once. The nodes whose lists have arrived are in the cache."""
        self._close()

    def locate(self, name: Any) -> str:
        for lists in self._lists:
            lists.failures.clear()
        typed = without_credentials(str(name))
        try:
            found = self._wait(self._look_up(str(name).strip()))
            return self._read(self._name(found), is_start=True)
        except NodeUnavailable as error:
            if not error.lasting:
                raise NodeUnavailable(typed, error.reason) from None
            absent = _NoSuchStart(typed)
            absent.said = error.reason
            raise absent from None

    def resolve(self, node: Any) -> str:
        return self._read(str(node)) if self._lists else self.locate(node)

    def neighbors(self, node: Any) -> list[str]:
        return list(self._links[self.resolve(node)])

    def prefetch(self, nodes: Iterable[Any]) -> None:
        self._announced += map(str, nodes)

    def title(self, node: Any) -> str | None:
        return self._titles.get(node)

    def check_quota(self) -> None:
        """Raise `QuotaSpent` if the service will answer no more for now. Internal, for `batch`."""
        self._service.check_quota()

    def traffic(self) -> Traffic:
        hits = len(self._lists[0].cached_times) if self._lists else 0
        return Traffic(hits, self._service.requester.requests, self._service.requester.bytes)

    def notes(self) -> list[str]:
        said = []
        if hubs := sorted(self._hubs):
            said.append(
                f"Cut the lists of {counted(len(hubs), 'hub')} short at {self._described.cap:,} "
                f"links (cap in the description): {printable(', '.join(hubs[:3]))}"
                + (" and others." if hubs[3:] else ".")
            )
        if self._lists and (times := self._lists[0].cached_times):
            nodes = counted(len(times), "node")
            age = duration(time.time() - min(times))
            said.append(f"{nodes} came from the cache, the oldest {age} old; --refresh asks again.")
        if failure := self._shelf.cache.store.write_failure:
            said.append(f"Some nodes were not saved: {failure}.")
        return said

    def _open(self, described: description.Description) -> None:
        queries = [described.links, described.back_links if self._adds_back_links else None]
        parts = self._service, self._shelf, self._workers
        self._lists = [Lists(described, query, *parts) for query in queries if query]

    async def _look_up(self, typed: str) -> str:
        """The id of a start."""
        described = self._described
        if described.discover:
            return await self._look_up_article(typed)
        if not (typed := typed.encode(errors="replace").decode()):
            raise NodeNotFound(typed)
        for start in described.start:
            if found := re.fullmatch(start.match, unquote(typed) if "://" in typed else typed):
                part = found[found.lastindex or 0]
                url = described.base.rstrip("/") + description.fill(start.url, [part])
                name = f"{url} {start.id.text}"
                if (own := self._shelf.get("start", name)[0]) is None:
                    own = start.id.id(start.id.required((await self._service.json(url)).data))
                    self._shelf.put("start", name, own)
                return str(own).removeprefix(described.prefix)
        if described.start:
            forms = " or ".join(start.name or start.match for start in described.start)
            raise NodeUnavailable(typed, f"a start must be {forms}", lasting=True)
        return typed.removeprefix(described.prefix)

    async def _look_up_article(self, typed: str) -> str:
        if "/" not in typed:
            raise NodeUnavailable(typed, "a start must be an article's URL", lasting=True)
        url = self._service.grant(typed)
        wiki, title = await mediawiki.discover(url, self._service, self._shelf)
        if self._wiki is None:
            self._wiki = wiki
            described = replace(self._described, base=wiki.api)
            for query in filter(None, (described.links, described.back_links)):
                query.url = query.url.replace("{namespaces}", wiki.namespaces)
                query.targets = query.targets.replace("{namespaces}", wiki.namespaces)
            self._open(described)
        if wiki.api != self._wiki.api:
            raise UsageError(
                f"{url} is on another wiki than {self._wiki.api}; search one at a time"
            )
        return title

    def _name(self, id: str) -> str:
        return self._wiki.url(id) if self._wiki else self._described.prefix + id

    def _id(self, node: str) -> str:
        if self._wiki:
            return self._wiki.title(node) or node
        return node.removeprefix(self._described.prefix)

    def _read(self, node: str, is_start: bool = False) -> str:
        """A node's own name. All that was announced is fetched along with it."""
        if node not in self._own:
            nodes = [node, *self._announced]
            self._announced = []
            self._wait(self._load(list(map(self._id, nodes)), is_start and not self._offline))
            try:
                own, first = self._lists[0].get(self._id(node))
                entries = [first, *(lists.get(own)[1] for lists in self._lists[1:])]
            except NodeUnavailable as error:
                reason = NOT_FOUND if error.lasting and not is_start else error.reason
                raise NodeUnavailable(node, reason, error.lasting) from None
            name = self._own[node] = self._name(own)
            links = {self._name(link): title for e in entries for link, title in e.links.items()}
            self._own[name] = name
            self._links[name] = [link for link in links if link != name]
            for link, title in links.items():
                if title:
                    self._titles.setdefault(link, title)
            if own_title := first.title or entries[-1].title:
                self._titles[name] = own_title
            if any(entry.cut for entry in entries):
                self._hubs.add(name)
        return self._own[node]

    async def _load(self, ids: list[str], distrust_missing: bool) -> None:
        for lists in self._lists:
            ids = await lists.load(ids, distrust_missing)

    def _wait(self, work: Coroutine[Any, Any, T]) -> T:
        try:
            return self._background.wait(work)
        except FormatError as error:
            raise FormatError(self._service.hide(str(error))) from None
