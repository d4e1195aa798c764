"""Choose where the pages of a crawl come from, and keep track of what was read from there."""

import os
from collections.abc import Iterable

from crawlcomm.core.errors import NodeUnavailable, UsageError
from crawlcomm.core.oracle import Traffic
from crawlcomm.web.archive.supplier import Supplier
from crawlcomm.web.network import urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.pacing import Pacer
from crawlcomm.web.network.reply import PAGE, RENDERED, SITEMAP, Reply
from crawlcomm.web.render.browser import Browser
from crawlcomm.web.render.source import Renderer
from crawlcomm.web.render.waiting import TimingPacer
from crawlcomm.web.replies.settings import Settings, connect, open_cache
from crawlcomm.web.storage.entries import Cache

Archives = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


class Source:
    """A `ReplySource`: the network or an archive, with or without a browser in front."""

    def __init__(self, supplier: Supplier, renderer: Renderer | None, is_folder: bool) -> None:
        self.supplier = supplier
        self.renderer = renderer
        self.is_folder = is_folder
        """Whether the pages are files on disk, so that no server is asked for them."""
        self.read: set[str] = set()
        """The addresses that gave a reply."""
        self.refused: dict[str, str] = {}
        """Those that gave none, for a reason that lasts."""
        self.origins: set[str] = set()
        """Whose robots.txt had a say."""
        self.sitemaps: set[str] = set()
        """The addresses that were asked for a sitemap."""

    def candidates(self, start: object) -> list[str]:
        return self.supplier.candidates(start)

    def key(self, url: str) -> str:
        return self.supplier.key(url, RENDERED if self.renderer else PAGE)

    async def get(self, url: str, since: float = 0) -> Reply:
        self.origins.add(urls.origin(url))
        try:
            reply = await (self.renderer or self.supplier).get(url, since)
        except NodeUnavailable as error:
            if error.lasting:
                self.refused[urls.without_route(url)] = error.reason
            raise
        self.refused.pop(urls.without_route(url), None)
        self.read.add(url)
        return reply

    async def sitemap(self, url: str) -> Reply:
        self.origins.add(urls.origin(url))
        self.sitemaps.add(url)
        return await self.supplier.asset(url, kind=SITEMAP)

    async def held(self, url: str) -> Reply | None:
        return await self.supplier.held(urls.without_route(url))

    async def forbids(self, url: str) -> bool:
        if forbidden := await self.supplier.forbids(urls.without_route(url)):
            self.origins.add(urls.origin(url))
        return forbidden

    def forget_failures(self) -> None:
        self.supplier.forget_failures()
        if self.renderer:
            self.renderer.forget_failures()

    def traffic(self) -> Traffic:
        return self.supplier.traffic()

    def notes(self) -> list[str]:
        return self.supplier.notes() + (self.renderer.notes() if self.renderer else [])

    async def close(self) -> None:
        await self.supplier.close()
        if self.renderer:
            await self.renderer.close()


def archive_paths(archive: Archives) -> tuple[str, ...]:
    several = [archive] if isinstance(archive, str | os.PathLike) else archive or ()
    try:
        return tuple(map(os.fsdecode, several))
    except TypeError:
        raise UsageError(f"archive must be a path or a list of paths, not {archive!r}") from None


def open_source(access: Access, settings: Settings) -> tuple[Source, Cache]:
    if settings.archive and settings.refresh:
        raise UsageError("--archive sends no request, so it cannot go with --refresh")
    cache = open_cache(settings)
    was_rendered = False
    is_folder = False
    supplier: Supplier
    if settings.archive:
        from crawlcomm.web.archive.source import Archive

        supplier = archive = Archive(settings.archive, access, cache, settings.warn)
        was_rendered = archive.is_rendered
        is_folder = archive.is_folder
    else:
        supplier = connect(access, cache, settings, TimingPacer if settings.render else Pacer)
    browser = Browser(settings.timeout, settings.warn) if settings.render else None
    renderer = Renderer(supplier, access, browser) if browser or was_rendered else None
    return Source(supplier, renderer, is_folder), cache
