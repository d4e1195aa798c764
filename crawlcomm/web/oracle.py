"""`WebOracle`: joins the parts of the crawler behind the oracle interface."""

import logging
import weakref
from collections.abc import Callable, Coroutine, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, Self, TypeVar

import httpx

from crawlcomm.core import folders
from crawlcomm.core.crawl import CrawlOracle, Layout, Placement, Sitemap
from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.core.oracle import Traffic
from crawlcomm.support.text import Detail, counted, without_credentials
from crawlcomm.web.arguments import check_options, once_each, several, site_prefixes
from crawlcomm.web.crawl.forbidden_links import Guard
from crawlcomm.web.crawl.nodes import Sieve
from crawlcomm.web.crawl.redirects import Navigator
from crawlcomm.web.crawl.scope import Scope
from crawlcomm.web.crawl.sitemaps import SitemapSearch
from crawlcomm.web.crawl.sites.unit import Sites
from crawlcomm.web.crawl.units import Pages
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.addresses import Resolver
from crawlcomm.web.network.background import Background
from crawlcomm.web.network.requests import BROKEN, NO_TLS, REFUSED, TIMED_OUT, UNUSABLE
from crawlcomm.web.pages.markup import Page
from crawlcomm.web.pages.selection import check_selector
from crawlcomm.web.replies.settings import Settings
from crawlcomm.web.replies.supply import Archives, Source, archive_paths, open_source
from crawlcomm.web.storage.entries import Folder

T = TypeVar("T")


class WebOracle(CrawlOracle):
    """The links between web pages, fetched when asked for and kept in a cache on disk.

    Use it as a context manager, from one thread at a time. It works inside a running event loop.

    Args:
        starts: Where the crawl begins. Optional, since a search names its starts itself.
        scope: Keep to the starts' `"host"` or registered `"domain"`, or go anywhere on the `"web"`.
            By default the host, and the web where nodes are sites or hosts.
        include: Regular expressions. If there are any, a link counts only if its URL matches one.
        exclude: Regular expressions. A link whose URL matches one does not count.
        select: A CSS selector. Only links in or at matching elements count.
        unit: Whether a node is a `"page"`, a `"site"` as its pages show it, or a whole `"host"`.
        concurrency: Requests at once. By default 4 for each host (5 on loopback) and 16 in all,
            or 64 where nodes are sites.
        delay: Seconds between requests to one host. By default 0.25 (0 on loopback).
        cache: The cache's folder. By default the user's cache folder.
        offline: Send nothing, and treat pages that are not in the cache as unknown.
        refresh: Ask the server whether each cached page has changed.
        headers: Sent to the starts' origins and nowhere else.
        contact: A URL or e-mail address for the User-Agent, so that site owners can reach you.
        allow_private: Origins that may have a non-public address, besides those of the starts.
        follow_nofollow: Count links marked nofollow, ugc or sponsored too.
        timeout: Seconds for one whole request. By default 30.
        warn: Called with each warning, on any thread. By default the `crawlcomm` logger has them.
        transport: An httpx transport to use in place of the network, such as a `MockTransport`.
        resolver: A function from a host name to its IP addresses, in place of the system's.
        render: Run each page's scripts in a browser before reading its links.
        archive: A WARC or WACZ file or a folder, or several, to take pages from. Nothing is sent.
        keep_tool_pages: Set nothing aside as a tool page, a variant or a listing.
        sites: Addresses. All that lies under one of them is one site, whatever its pages say.
    """

    directed = True
    default_budget = 500

    def __init__(
        self,
        *starts: str,
        scope: str | None = None,
        include: Iterable[str] = (),
        exclude: Iterable[str] = (),
        select: str | None = None,
        unit: str = "page",
        concurrency: int | None = None,
        delay: float | None = None,
        cache: Folder = None,
        offline: bool = False,
        refresh: bool = False,
        headers: Mapping[str, str] | None = None,
        contact: str | None = None,
        allow_private: Iterable[str] = (),
        follow_nofollow: bool = False,
        timeout: float | None = None,
        warn: Callable[[str], None] | None = None,
        transport: httpx.AsyncBaseTransport | None = None,
        resolver: Resolver | None = None,
        render: bool = False,
        archive: Archives = None,
        keep_tool_pages: bool = False,
        sites: Iterable[str] = (),
    ) -> None:
        if scope is None:
            scope = "host" if unit == "page" else "web"
        check_options(scope, unit, concurrency, delay, timeout, offline and refresh)
        prefixes = site_prefixes(several(sites), unit)
        if select is not None:
            check_selector(select)
        self._scope = Scope(scope, several(include), several(exclude))
        self._access = access = Access(headers or {}, contact, several(allow_private))

        warn = once_each(warn or logging.getLogger("crawlcomm").warning)
        settings = Settings(
            concurrency,
            delay,
            timeout,
            cache,
            offline,
            refresh,
            warn,
            transport,
            resolver,
            render,
            archive_paths(archive),
            many_hosts=unit != "page",
        )
        self._source, pages = open_source(access, settings)
        self._render = render = self._source.renderer is not None  # An archive may be of DOMs.
        self._unlocated = [self._candidates(start) for start in starts]
        sets_aside = unit == "page" and not keep_tool_pages
        self._guard = guard = Guard(access, sets_aside)
        self._navigator = Navigator(self._source, pages, guard, select, render)
        self._background = Background(self._source.close)
        self._close = weakref.finalize(self, self._background.close)
        parts = self._navigator, self._scope, self._background
        self._unit: Pages
        if unit == "page":
            self._unit = Pages(*parts, sets_aside)
        else:
            self._unit = Sites(*parts, guard, follow_nofollow, unit == "host", prefixes)
        self._sieve = Sieve(
            self._unit, self._scope, guard, follow_nofollow, sets_aside, self._source.is_folder
        )

        self._starts: dict[str, Page] = {}
        self._nodes: dict[str, Page] = {}  # Under every name that was asked about.
        self._failures: dict[str, str] = {}
        self._links: dict[str, tuple[str, ...]] = {}
        self._written: dict[tuple[str, str], str] = {}  # Links that differ from their node's name.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop all requests at once. Pages that have arrived are in the cache."""
        self._close()

    def locate(self, name: Any) -> str:
        self._unlocated.append(self._candidates(name))
        return self._locate_starts()

    def resolve(self, node: str) -> str:
        return self._node(node).url

    def neighbors(self, node: str) -> list[str]:
        return list(self._neighbors(self._node(node)))

    def placements(self, node: str) -> dict[str, Placement]:
        page = self._node(node)
        placed = page.markup.placements
        links = ((n, self._written.get((page.url, n), n)) for n in self._neighbors(page))
        return {name: placed[link] for name, link in links if link in placed}

    def layout(self, node: str) -> Layout | None:
        if isinstance(self._unit, Sites):
            return None
        page = self._node(node)
        markup = page.markup
        named = {self._written.get((page.url, n), n): n for n in self._neighbors(page)}
        named[page.url] = page.url
        names = [*(named.get(link, "") for link in markup.links + markup.nofollow_links), page.url]
        targets = [names[index] for index in markup.order]
        heading = markup.content.heading
        return Layout(
            targets,
            markup.slots,
            markup.runs,
            markup.awaits_script,
            self._sieve.is_archive(page),
            markup.language,
            is_nofollow=bool(markup.nofollow_links) and not self._sieve.followed(page),
            heading="" if heading in (markup.title or "") else heading,
            ends_at_trap=self._sieve.skipped.has_trap(page.url),
        )

    def is_listing(self, node: str) -> bool:
        return self._sieve.is_listing(self._node(node))

    def page_links(self, node: str) -> dict[str, list[tuple[str, str]]] | None:
        page = self._node(node)
        behind = self._unit.page_links(page)
        return None if behind is None else {name: behind[name] for name in self._neighbors(page)}

    def border(self, node: str) -> str | None:
        return self._unit.border(self._node(node))

    def sitemap(self, start: str, folder: folders.Folder, budget: int) -> Sitemap:
        search = SitemapSearch(self._source, self._scope, self._guard, start, folder)
        return self._background.wait(search.run(budget))

    @contextmanager
    def keeping_views(self) -> Iterator[None]:
        kept = self._sieve.kept_views = set()
        try:
            yield
        finally:  # A later search is to judge them as if this one had not run.
            self._sieve.kept_views = None
            self._nodes = {url: page for url, page in self._nodes.items() if page.url not in kept}

    def ruled_out(self, node: str) -> str | None:
        is_new = (
            isinstance(node, str)
            and node not in self._nodes
            and urls.tidy(node, self._render) == node
        )
        return self._sieve.ruled_out(node) if is_new else None

    def prefetch(self, nodes: Iterable[str]) -> None:
        wanted = []
        for node in nodes:
            with suppress(NodeUnavailable):
                if node not in self._nodes and not self.ruled_out(node):
                    wanted.append(self._address(node))
        self._unit.prefetch(wanted)

    def title(self, node: str) -> str | None:
        page = self._nodes.get(node)
        return page.markup.title if page else None

    @property
    def source(self) -> Source:
        """Where the pages come from. Internal: the exports read it, through `wait`."""
        return self._source

    def wait(self, work: Coroutine[Any, Any, T]) -> T:
        """Run a call of `source` on the crawler's own loop. Internal."""
        return self._background.wait(work)

    def traffic(self) -> Traffic:
        return self._source.traffic()

    def notes(self) -> list[str]:
        said = [
            self._sieve.skipped.dead_end(page, (self._failures[link] for link in self._links[url]))
            for url, page in self._starts.items()
            if url in self._links and all(link in self._failures for link in self._links[url])
        ]
        said += self._source.notes()
        said += self._unit.notes()
        said += self._sieve.skipped.sentences()
        if doubted := self._unit.identities.doubted:
            pages = counted(len(doubted), "page")
            said.append(Detail(f"Ignored rel=canonical on {pages}, where it names a home page."))
        return said

    def _candidates(self, start: Any) -> list[tuple[str, str]]:
        """The URLs that a typed start may mean, each with its route."""
        typed = urls.normalise(f"#{str(start).partition('#')[2]}", "http://a/", self._render)
        route = urls.route(typed or "")
        return [(url, route) for url in self._source.candidates(start)]

    def _locate_starts(self) -> str:
        """Fetch the starts that are waiting, and return the name of the last."""
        while self._unlocated:
            url, landing = self._reach(self._unlocated.pop(0))
            self._scope.add_start(landing.url)
            page = self._sieve.start(url, landing)
            self._scope.add_start(page.url)
            self._starts[page.url] = self._nodes[page.url] = self._nodes[url] = page
        return page.url

    def _reach(self, candidates: list[tuple[str, str]]) -> tuple[str, Page]:
        """Try a start under each scheme that it may have. An earlier run's choice comes first."""
        wait = self._background.wait
        names = [urls.without_route(self._access.grant(url)) + route for url, route in candidates]
        if len(names) > 1:
            names.sort(key=lambda url: not wait(self._navigator.is_cached(url)))
        errors = []
        for url in names:
            try:
                return url, wait(self._navigator.start(url))
            except NodeUnavailable as error:
                moved = f"redirects to {error.node}: " if error.node != url else ""
                errors.append(NodeUnavailable(url, moved + error.reason, error.lasting))
                if moved or error.reason not in (REFUSED, NO_TLS, TIMED_OUT, BROKEN):
                    raise errors[-1] from None
        raise errors[0]

    def _address(self, node: Any) -> str:
        """The in-scope URL to load for `node`. With no start so far, it becomes the start."""
        if not self._starts and not self._unlocated:
            return self.locate(node)
        if self._unlocated:
            self._locate_starts()
        url = urls.normalise(node, routes=self._render) if isinstance(node, str) else None
        if url is None or len(url) > limits.URL_LENGTH:
            raise NodeUnavailable(without_credentials(str(node)), UNUSABLE, lasting=True)
        if url in self._nodes:
            return url
        address = self._unit.address(url)
        if objection := self._scope.objection(address):
            raise NodeUnavailable(url, objection, lasting=True)
        return address

    def _node(self, node: str) -> Page:
        url = node if node in self._nodes else self._address(node)
        if url not in self._nodes:
            try:
                page = self._sieve.node(url)
            except NodeUnavailable as error:
                self._failures[url] = error.reason
                raise NodeUnavailable(url, error.reason, error.lasting) from None
            self._failures.pop(url, None)
            self._nodes[url] = self._nodes[page.url] = page
        return self._nodes[url]

    def _neighbors(self, page: Page) -> tuple[str, ...]:
        if page.url not in self._links:
            found = self._sieve.links(page)
            names = tuple(found)  # Mostly they are the page's links, which need no second copy.
            self._links[page.url] = page.markup.links if names == page.markup.links else names
            self._written.update(((page.url, n), link) for n, link in found.items() if n != link)
        return self._links[page.url]
