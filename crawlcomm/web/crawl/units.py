"""What a node is: a page, or a whole site. Both run on the asking thread."""

import asyncio
import re
from collections import defaultdict
from dataclasses import replace

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.crawl.forbidden_links import Guard
from crawlcomm.web.crawl.redirects import Navigator
from crawlcomm.web.crawl.scope import Scope
from crawlcomm.web.network import urls
from crawlcomm.web.network.background import Background
from crawlcomm.web.pages.identity import Identities
from crawlcomm.web.pages.markup import Content, Page
from crawlcomm.web.pages.traps import names_a_file

SITE_SAMPLE = 4
"""How many pages of a site are read besides its first."""

_LINK_LIST = re.compile(r"blogroll|\b(?:links|friends|blogs)\b", re.IGNORECASE)


class Pages:
    """Each page is a node."""

    def __init__(
        self, navigator: Navigator, scope: Scope, background: Background, variants: bool
    ) -> None:
        self._navigator = navigator
        self._scope = scope
        self._background = background
        self.identities = Identities(self._load, scope.admits, variants)

    def name(self, url: str) -> str:
        """The node that a link to `url` points at."""
        return url

    def is_within(self, url: str, node: Page) -> bool:
        return url == node.url

    def prefetch(self, names: list[str]) -> None:
        self._background.start(lambda url: self._navigator.prepare(url, self._scope.admits), names)

    def landing(self, url: str) -> Page:
        """What is at `url`, after its redirects."""
        return self._load(url)

    def node(self, landing: Page) -> Page:
        """The node that it is, under its own name."""
        return self.identities.original(landing)

    def page_links(self, node: Page) -> dict[str, list[tuple[str, str]]] | None:
        return None

    def start(self, page: Page) -> Page:
        return self.identities.original(page)

    def forbidden(self, names: list[str]) -> set[str]:
        """Those that robots.txt forbids."""
        known = self._navigator.forbidden_at_hand(names)
        return self._background.wait(self._navigator.forbidden(names)) if known is None else known

    def _load(self, url: str) -> Page:
        known = self._navigator.page_at_hand(url)
        return known or self._background.wait(self._navigator.page(url, self._scope.admits))


class Sites(Pages):
    """Each site is a node, named by its root, with the outward links of a few of its pages."""

    def __init__(
        self, navigator: Navigator, scope: Scope, background: Background, guard: Guard, follow: bool
    ) -> None:
        super().__init__(navigator, scope, background, variants=False)
        self._guard = guard
        self._follow_nofollow = follow
        self._samples: dict[str, list[Page]] = {}
        self._sites: dict[str, Page] = {}

    def name(self, url: str) -> str:
        return f"{urls.origin(url)}/"

    def is_within(self, url: str, node: Page) -> bool:
        return urls.site(url) == urls.site(node.url)

    def prefetch(self, names: list[str]) -> None:
        first = {urls.site(url): url for url in reversed(names)}  # As `node` will choose.
        unknown = [url for site, url in first.items() if site not in self._sites]
        self._background.start(self._read, reversed(unknown))

    def landing(self, url: str) -> Page:
        known = self._sites.get(urls.site(url))
        return known or self._join(self._background.wait(self._read(url)))

    def node(self, landing: Page) -> Page:
        return landing

    def page_links(self, node: Page) -> dict[str, list[tuple[str, str]]]:
        found = defaultdict(list)
        for page in self._samples[urls.site(node.url)]:
            for link in self._followed(page):
                found[self.name(link)].append((page.url, link))
        return found

    def _followed(self, page: Page) -> list[str]:
        return [*page.markup.links, *(page.markup.nofollow_links * self._follow_nofollow)]

    def start(self, page: Page) -> Page:
        return self._join(self._background.wait(self._sample(page, self.name(page.url))))

    def _join(self, pages: list[Page]) -> Page:
        first = pages[0]
        home = next((page for page in pages if urls.target(page.url) == "/"), first)
        placed = {link: at for page in pages[::-1] for link, at in page.markup.placements.items()}
        links = tuple(link for page in pages for link in page.markup.links)
        unfollowed = tuple(link for page in pages for link in page.markup.nofollow_links)
        markup = replace(
            home.markup,
            content=Content(),
            links=links,
            nofollow_links=unfollowed,
            places=tuple(map(placed.get, links + unfollowed)),
        )
        self._samples.setdefault(urls.site(first.url), list({p.url: p for p in pages}.values()))
        return self._sites.setdefault(urls.site(first.url), Page(self.name(first.url), "", markup))

    async def _read(self, root: str) -> list[Page]:
        def admits(url: str) -> bool:
            return self._scope.admits(self.name(url)) and not self._scope.excludes(url)

        return await self._sample(await self._navigator.page(root, admits))

    async def _sample(self, first: Page, *also: str) -> list[Page]:
        """Lists of links come first, then the longest addresses, which tend to be posts."""

        def admits(url: str) -> bool:
            is_own = urls.site(url) == urls.site(first.url)
            return is_own and not (
                self._scope.excludes(url) or self._guard.refuses(url, first.markup)
            )

        async def read(url: str) -> Page | None:
            try:
                return await self._navigator.page(url, admits)
            except NodeUnavailable as error:
                if error.lasting:
                    return None
                raise  # Part of the site's links are unknown, so the site is.

        links = self._followed(first)
        links.sort(key=lambda url: (not _LINK_LIST.search(urls.path(url)), -len(urls.path(url))))
        usable = (url for url in (*also, *links) if admits(url) and not names_a_file(url))
        chosen = [url for url in dict.fromkeys(usable) if url != first.url][:SITE_SAMPLE]
        pages = [first]
        for outcome in await asyncio.gather(*map(read, chosen), return_exceptions=True):
            if isinstance(outcome, BaseException):
                raise outcome
            if outcome:
                pages.append(outcome)
        return pages
