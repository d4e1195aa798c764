"""What a node is: a page, or a whole site. Both run on the asking thread."""

import asyncio
import re
from dataclasses import replace

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.navigation import Navigator
from crawlcomm.web.network import urls
from crawlcomm.web.network.background import Background
from crawlcomm.web.pages.identity import Identities
from crawlcomm.web.pages.markup import Page
from crawlcomm.web.pages.traps import names_a_file
from crawlcomm.web.scope import Scope

SITE_SAMPLE = 4
"""How many pages of a site are read besides its first."""

_LINK_LIST = re.compile(r"blogroll|\b(?:links|friends|blogs)\b", re.IGNORECASE)


class Pages:
    """Each page is a node."""

    def __init__(self, navigator: Navigator, scope: Scope, background: Background) -> None:
        self._navigator, self._scope, self._background = navigator, scope, background
        self.identities = Identities(self._load, scope.admits)

    def name(self, url: str) -> str:
        """The node that a link to `url` points at."""
        return url

    def is_within(self, url: str, node: Page) -> bool:
        return url == node.url

    def prefetch(self, names: list[str]) -> None:
        self._background.start(lambda url: self._navigator.prepare(url, self._scope.admits), names)

    def node(self, url: str) -> Page:
        """The node at `url`, under its own name."""
        return self.identities.original(self._load(url))

    def start(self, page: Page) -> Page:
        return self.identities.original(page)

    def _load(self, url: str) -> Page:
        return self._background.wait(self._navigator.page(url, self._scope.admits))


class Sites(Pages):
    """Each site is a node, named by its root, with the outward links of a few of its pages."""

    def __init__(
        self, navigator: Navigator, scope: Scope, background: Background, follow: bool
    ) -> None:
        super().__init__(navigator, scope, background)
        self._follow_nofollow = follow
        self._sites: dict[str, Page] = {}

    def name(self, url: str) -> str:
        return f"{urls.origin(url)}/"

    def is_within(self, url: str, node: Page) -> bool:
        return urls.site(url) == urls.site(node.url)

    def prefetch(self, names: list[str]) -> None:
        first = {urls.site(url): url for url in reversed(names)}  # As `node` will choose.
        unknown = [url for site, url in first.items() if site not in self._sites]
        self._background.start(self._read, reversed(unknown))

    def node(self, url: str) -> Page:
        known = self._sites.get(urls.site(url))
        return known or self._join(self._background.wait(self._read(url)))

    def start(self, page: Page) -> Page:
        return self._join(self._background.wait(self._sample(page, self.name(page.url))))

    def _join(self, pages: list[Page]) -> Page:
        first = pages[0]
        home = next((page for page in pages if urls.target(page.url) == "/"), first)
        placed = [pair for page in pages for pair in page.markup.placements.items()]
        markup = replace(
            home.markup,
            placements={self.name(link): placement for link, placement in reversed(placed)},
            links=tuple(link for page in pages for link in page.markup.links),
            nofollow_links=tuple(link for page in pages for link in page.markup.nofollow_links),
        )
        return self._sites.setdefault(urls.site(first.url), Page(self.name(first.url), "", markup))

    async def _read(self, root: str) -> list[Page]:
        def admits(url: str) -> bool:
            return self._scope.admits(self.name(url)) and not self._scope.excludes(url)

        return await self._sample(await self._navigator.page(root, admits))

    async def _sample(self, first: Page, *also: str) -> list[Page]:
        """Lists of links come first, then the longest addresses, which tend to be posts."""

        def admits(url: str) -> bool:
            return urls.site(url) == urls.site(first.url) and not self._scope.excludes(url)

        async def read(url: str) -> Page | None:
            try:
                return await self._navigator.page(url, admits)
            except NodeUnavailable as error:
                if error.lasting:
                    return None
                raise  # Part of the site's links are unknown, so the site is.

        links = [*first.markup.links, *(first.markup.nofollow_links * self._follow_nofollow)]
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
