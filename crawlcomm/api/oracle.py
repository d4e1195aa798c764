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
from crawlcomm.api.pages import NOT_FOUND, Entry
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
    hint = ""

    def __str__(self) -> str:
        message = super().__str__()
        if self.said != NOT_FOUND:
            message += f" ({self.said})"
        if self.hint:
            message += f"; {self.hint}"
        return message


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
        self._unfollowed: set[str] = set()
        self._starts: set[str] = set()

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
            start = self._read(self._name(found), is_start=True)
        except NodeUnavailable as error:
            if not error.lasting:
                raise NodeUnavailable(typed, error.reason) from None
            absent = _NoSuchStart(typed)
            absent.said = error.reason
            absent.hint = self._described.not_found
            raise absent from None
        self._starts.add(start)
        return start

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
        for key in sorted(self._unfollowed):
            said.append(
                f"Warning: replies have the key {printable(key)}, so lists may go on, but only "
                'their first page was read. Give next in the description ("`false`" for one page).'
            )
        for start, other in self._respelt_starts():
            said.append(
                f"Warning: links name {other!r}, which may be the start {start!r} in the "
                f"service's own spelling. If so, it is counted twice; start from {other!r}."
            )
        if self._lists and (times := self._lists[0].cached_times):
            nodes = counted(len(times), "node")
            age = duration(time.time() - min(times))
            said.append(f"{nodes} came from the cache, the oldest {age} old; --refresh asks again.")
        if failure := self._shelf.cache.store.write_failure:
            said.append(f"Some nodes were not saved: {failure}.")
        return said

    def _respelt_starts(self) -> list[tuple[str, str]]:
        """Each start with a name that differs from it only in case, and not in its known links.

        A reply that does not name its own node cannot show that the service ignores case.
        """
        if self._described.links.id or self._described.links.is_batched:
            return []
        starts = {start.casefold(): start for start in sorted(self._starts)}
        pairs = []
        for name in sorted({link for links in self._links.values() for link in links}):
            start = starts.get(name.casefold(), name)
            if start == name:
                continue
            if name not in self._links or {name, *self._links[name]} == {name, *self._links[start]}:
                pairs.append((start, name))
        return pairs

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
                return await self._ask_for_id(start, found)
        if described.start:
            forms = " or ".join(start.name or start.match for start in described.start)
            raise NodeUnavailable(typed, f"a start must be {forms}", lasting=True)
        return typed.removeprefix(described.prefix)

    async def _ask_for_id(self, start: description.Start, found: re.Match[str]) -> str:
        """The id that the service gives for text that matches one of the `[[start]]` tables."""
        part = found[found.lastindex or 0]
        url = self._described.base.rstrip("/") + description.fill(start.url, [part])
        name = f"{url} {start.id.text}"
        own, _ = self._shelf.get("start", name)
        if own is None:
            own = start.id.id(start.id.required((await self._service.json(url)).data))
            self._shelf.put("start", name, own)
        return str(own).removeprefix(self._described.prefix)

    async def _new_id(self, old: str) -> str | None:
        """For an id that has no record, the one that its node has now, if the service tells."""
        for start in self._described.start:
            found = re.fullmatch(start.match, old)
            if not (start.renames and found):
                continue
            gone = f"{self._described.base} {start.url} {old}"
            if self._shelf.get("gone", gone)[0]:
                return None
            try:
                return await self._ask_for_id(start, found)
            except NodeUnavailable as error:
                if error.lasting:
                    self._shelf.put("gone", gone, True)
                elif not self._offline:  # Offline, what the cache says of it has to do.
                    raise
        return None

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
                if query.missing:
                    query.missing = query.missing.filled("{namespaces}", unquote(wiki.namespaces))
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
            try:
                self._own[node] = self._keep(*self._entries(node, is_start))
            except NodeUnavailable as error:
                reason = NOT_FOUND if error.lasting and not is_start else error.reason
                raise NodeUnavailable(node, reason, error.lasting) from None
        return self._own[node]

    def _entries(self, node: str, is_start: bool) -> tuple[str, list[Entry]]:
        """A node's own id, with the entry of its links and any of its back links."""
        ids = [self._id(each) for each in (node, *self._announced)]
        self._announced = []
        self._wait(self._load(ids, distrust_missing=is_start and not self._offline))
        try:
            own, links = self._lists[0].get(ids[0])
        except NodeUnavailable as error:
            # A start has been looked up already.
            renamed = self._wait(self._new_id(ids[0])) if error.lasting and not is_start else None
            if not renamed:
                raise
            self._wait(self._load([renamed], distrust_missing=False))
            own, links = self._lists[0].get(renamed)
        return own, [links, *(lists.get(own)[1] for lists in self._lists[1:])]

    def _keep(self, own: str, entries: list[Entry]) -> str:
        """Remember what the service says of a node. Returns its name."""
        name = self._name(own)
        links = {self._name(link): title for e in entries for link, title in e.links.items()}
        self._own[name] = name
        self._links[name] = [link for link in links if link != name]
        for link, title in links.items():
            if title:
                self._titles.setdefault(link, title)
        if own_title := entries[0].title or entries[-1].title:
            self._titles[name] = own_title
        if any(entry.cut for entry in entries):
            self._hubs.add(name)
        self._unfollowed.update(entry.unfollowed for entry in entries if entry.unfollowed)
        return name

    async def _load(self, ids: list[str], distrust_missing: bool) -> None:
        for lists in self._lists:
            ids = await lists.load(ids, distrust_missing)

    def _wait(self, work: Coroutine[Any, Any, T]) -> T:
        try:
            return self._background.wait(work)
        except FormatError as error:
            raise FormatError(self._service.hide(str(error))) from None
