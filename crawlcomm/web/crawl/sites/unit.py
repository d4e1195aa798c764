"""`Sites`: the unit of a crawl whose nodes are whole sites. It runs on the asking thread.

Which site a link leads to is known only once the cited page has been read. Until then, the links
into one top folder of a host share a provisional name, and that becomes an alias of the site.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

from crawlcomm.core.borders import bare, enclosing, host_of
from crawlcomm.support.text import counted
from crawlcomm.web.crawl.forbidden_links import Guard
from crawlcomm.web.crawl.redirects import Navigator
from crawlcomm.web.crawl.scope import Scope
from crawlcomm.web.crawl.sites.names import site_name
from crawlcomm.web.crawl.sites.reading import Entrance, Reading, SiteReader
from crawlcomm.web.crawl.sites.sample import FOR_A_START, USUAL, Effort
from crawlcomm.web.crawl.units import Pages
from crawlcomm.web.network import urls
from crawlcomm.web.network.background import Background
from crawlcomm.web.pages.markup import Content, Page
from crawlcomm.web.pages.traps import names_a_file

_WAYS_IN = 2  # Cited pages that are tried before the folder and the host's root.


class Sites(Pages):
    """With `whole_hosts`, each host is one site. Either way, each of `prefixes` is one."""

    def __init__(
        self,
        navigator: Navigator,
        scope: Scope,
        background: Background,
        guard: Guard,
        follow_nofollow: bool,
        whole_hosts: bool,
        prefixes: Iterable[str],
    ) -> None:
        super().__init__(navigator, scope, background, variants=False)
        self._whole_hosts = whole_hosts
        self._prefixes = {bare(prefix): prefix for prefix in prefixes}
        self._reader = SiteReader(navigator, scope, guard, follow_nofollow, self._fixed)
        self._names: dict[str, str] = {}  # The provisional name of each folder, as first spelt.
        self._link_names: dict[str, str] = {}
        self._cited: dict[str, list[str]] = defaultdict(list)  # The links that have each name.
        self._shared: set[str] = set()  # Folders that are known to hold sites in their folders.
        self._sites: dict[str, Page] = {}  # By border, as are the readings.
        self._readings: dict[str, Reading] = {}
        self._borders: dict[str, str] = {}  # By the site's name.

    def name(self, url: str) -> str:
        return self._link_names.get(url) or self._provisional_name(url)

    def address(self, node: str) -> str:
        """A name that was given out stays as it is, whatever has been learnt since."""
        if node in self._borders or node in self._cited:
            return node
        self._cite(node, is_usable=not names_a_file(node))
        return self.name(node)

    def border(self, node: Page) -> str:
        return self._borders[node.url]

    def prefetch(self, names: list[str]) -> None:
        unknown = [self._ways_in(name) for name in names if name not in self._borders]
        self._background.start(self._prepare, unknown)

    def landing(self, url: str) -> Page:
        if url in self._borders:
            return self._sites[self._borders[url]]
        return self._site(self._background.wait(self._reader.enter(self._ways_in(url))), USUAL)

    def node(self, landing: Page) -> Page:
        return landing

    def start(self, page: Page) -> Page:
        return self._site(self._background.wait(self._reader.entrance(page)), FOR_A_START)

    def page_links(self, node: Page) -> dict[str, list[tuple[str, str]]]:
        found = defaultdict(list)
        for page in self._readings[self.border(node)].pages:
            for link in self._reader.followed(page):
                if link in self._link_names:
                    found[self.name(link)].append((page.url, link))
        return found

    def notes(self) -> list[str]:
        failed = [url for reading in self._readings.values() for url in reading.failed]
        if not failed:
            return []
        return [
            f"{counted(len(failed), 'page')} could not be read, such as {failed[0]}. "
            "Their sites have the links of their other pages."
        ]

    def _fixed(self, url: str) -> str | None:
        """The folder of a site whose border does not depend on its pages."""
        for border in enclosing(url):
            if border in self._prefixes:
                return urls.origin(url) + urls.path(self._prefixes[border])
        return f"{urls.origin(url)}/" if self._whole_hosts else None

    def _provisional_name(self, url: str) -> str:
        """The site that is known to hold the address, or else the top folder that it is in."""
        if fixed := self._fixed(url):
            return self._spelt(fixed)
        for border in enclosing(url)[:-1]:  # A site at a host's root may have others below it.
            if border in self._sites and border not in self._shared:
                return self._sites[border].url
        parent = next((each for each in enclosing(url)[1:] if each in self._shared), host_of(url))
        depth = parent.count("/")
        parts = urls.path(url).split("/")
        if len(parts) == depth + 3 and not parts[-1]:  # As a link to /people/ann/ is.
            return self._spelt(urls.origin(url) + urls.path(url))
        if len(parts) > depth + 1:
            return self._spelt(urls.origin(url) + "/".join(parts[: depth + 1]) + "/")
        if "." in parts[-1] or len(parts) <= depth:
            return self._spelt(urls.origin(url) + "/".join(parts[:depth]) + "/")
        return self._spelt(urls.origin(url) + urls.path(url))  # A folder, a page or a short link.

    def _spelt(self, folder: str) -> str:
        return self._names.setdefault(bare(folder), folder)

    def _ways_in(self, name: str) -> list[str]:
        """A whole host is entered by its root, and any other site by a page that was cited."""
        cited = self._cited.get(name, [])
        if self._fixed(name):
            return list(dict.fromkeys([name, *cited]))
        ways = dict.fromkeys([*cited, name, f"{urls.origin(name)}/"])
        return [url for url in ways if url == name or not self._scope.excludes(url)]

    async def _prepare(self, ways_in: list[str]) -> None:
        """Read ahead. A failure is met again when the name is resolved."""
        entrance = await self._reader.enter(ways_in)
        if entrance.border not in self._sites:
            await self._reader.read(entrance, USUAL)

    def _site(self, entrance: Entrance, effort: Effort) -> Page:
        """The site's node. The first entrance that is asked about decides its name and sample."""
        border = entrance.border
        if border not in self._sites:
            reading = self._background.wait(self._reader.read(entrance, effort))
            name = entrance.home.folder
            self._readings[border] = reading
            self._borders[name] = border
            self._names[border] = name
            for each in (entrance, *reading.inner_sites):
                self._shared.update(enclosing(f"http://{each.border}")[1:2])  # Its parent folder.
            self._sites[border] = self._joined(name, border, reading)
        return self._sites[border]

    def _joined(self, name: str, border: str, reading: Reading) -> Page:
        """One page that has all the links that lead out of the site."""
        leaves = self._leaving(border, reading)
        pages = reading.pages
        links = tuple(link for page in pages for link in page.markup.links if leaves(link))
        unfollowed = tuple(n for page in pages for n in page.markup.nofollow_links if leaves(n))
        for page in pages:
            requestable = set(self._reader.requestable(page))
            for link in filter(leaves, page.markup.links + page.markup.nofollow_links):
                self._cite(link, link in requestable and not names_a_file(link))
        placed = {link: at for page in pages[::-1] for link, at in page.markup.placements.items()}
        markup = replace(
            pages[0].markup,
            title=site_name(pages),
            content=Content(),
            links=links,
            nofollow_links=unfollowed,
            places=tuple(map(placed.get, links + unfollowed)),
            closed=0,
            order=(),
            slots=(),
            runs=(),
        )
        return Page(name, "", markup)

    def _leaving(self, border: str, reading: Reading) -> Callable[[str], bool]:
        """Tells whether a link may lead to another site, which can also lie in one of its folders.

        Once one folder is known to be another site, so may any be that the sample did not enter.
        """
        others = [*self._sites, *self._prefixes, *(each.border for each in reading.inner_sites)]
        inner = {other for other in others if other != border and other.startswith(border)}
        own = {folder for page in reading.pages for folder in enclosing(page.url)}
        has_inner_sites = border in self._shared and not self._fixed(f"http://{border}")

        def leaves(link: str) -> bool:
            folders = enclosing(link)
            if border not in folders or not inner.isdisjoint(folders):
                return True
            below = folders[: folders.index(border)]
            return has_inner_sites and bool(below) and below[-1] not in own

        return leaves

    def _cite(self, link: str, is_usable: bool) -> None:
        """Name the link's target for good, and keep the link as a way in if it may be requested."""
        cited = self._cited[self._link_names.setdefault(link, self._provisional_name(link))]
        if is_usable and link not in cited and len(cited) < _WAYS_IN:
            cited.append(link)
