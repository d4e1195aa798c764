"""Choose where the pages of a crawl come from."""

import os
from collections.abc import Iterable

from crawlcomm.web.live import Settings, connect, open_cache
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.source import ReplySource
from crawlcomm.web.storage.entries import Cache

Archives = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


def archive_paths(archive: Archives) -> tuple[str, ...]:
    several = [archive] if isinstance(archive, str | os.PathLike) else archive or ()
    return tuple(map(os.fspath, several))


def open_source(access: Access, settings: Settings) -> tuple[ReplySource, Cache]:
    cache = open_cache(settings)
    return connect(access, cache, settings), cache
