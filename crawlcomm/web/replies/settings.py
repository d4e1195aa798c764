"""Put the network and its cache together."""

from collections.abc import Callable
from dataclasses import dataclass

import httpx

from crawlcomm.web.network import limits
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.addresses import Resolver
from crawlcomm.web.network.connections import Connections
from crawlcomm.web.network.pacing import Pacer
from crawlcomm.web.network.requests import Reader, Requester
from crawlcomm.web.network.responses import read_reply
from crawlcomm.web.replies.cached import Fetcher
from crawlcomm.web.storage.database import Database
from crawlcomm.web.storage.entries import Cache, Folder, cache_folder


@dataclass(frozen=True)
class Settings:
    """The arguments of `WebOracle` and `ApiOracle` that say how to fetch."""

    concurrency: int | None
    delay: float | None
    timeout: float | None
    cache: Folder
    offline: bool
    refresh: bool
    warn: Callable[[str], None]
    transport: httpx.AsyncBaseTransport | None
    resolver: Resolver | None
    render: bool
    archive: tuple[str, ...]
    many_hosts: bool = False
    """Whether the crawl reads a few pages of many hosts, and so may have more requests open."""


def open_cache(settings: Settings) -> Cache:
    folder = cache_folder(settings.cache)
    offline = settings.offline
    database = Database(folder, settings.warn, mend=not offline, may_be_read_only=offline)
    database.close()  # The background thread opens its own connection.
    return Cache(database, settings.warn)


def requester(
    access: Access, settings: Settings, read: Reader = read_reply, pacing: type[Pacer] = Pacer
) -> Requester:
    connections = Connections(access, settings.transport, settings.resolver)
    pacer = pacing(settings.concurrency, settings.delay, settings.many_hosts)
    timeout = settings.timeout or limits.REQUEST_SECONDS
    return Requester(access, connections, pacer, timeout, settings.warn, read)


def connect(access: Access, cache: Cache, settings: Settings, pacing: type[Pacer]) -> Fetcher:
    client = requester(access, settings, pacing=pacing)
    return Fetcher(access, client, cache, settings.offline, settings.refresh, settings.warn)
