"""The pages of a site that have been read, and the links that are known to lead to others."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from crawlcomm.auto.lists.addresses import address_key, is_file_and_folder
from crawlcomm.auto.lists.homepage import HomePage
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Layout
from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.core.meter import Meter


class Site:
    """Reads through the meter, and only what a page that was read links to.

    Attributes:
        pages: Each page that was read, by its own address.
        urls: The address of each link that was seen, by its key.
        is_quick: Whether a list's entries are taken as members without reading each.
        is_surveying: Whether a survey of its sections is under way.
        sublist_credit: For each shape, how many more lists in it may be tried as a chapter's.
    """

    def __init__(self, meter: Meter, is_quick: bool = False) -> None:
        self.meter = meter
        self.is_quick = is_quick
        self.is_surveying = False
        self.sublist_credit: Counter[int] = Counter()
        self._keys: dict[str, str] = {"": ""}
        self.pages: dict[str, SitePage] = {}
        self.urls: dict[str, str] = {}
        self._asked: dict[str, SitePage | None] = {}
        self._home = HomePage(self)

    @contextmanager
    def surveying(self) -> Iterator[None]:
        """For a survey of its sections: be quick whatever the user chose, and chase no doubt."""
        was_quick = self.is_quick
        self.is_quick = True
        self.is_surveying = True
        try:
            yield
        finally:
            self.is_quick = was_quick
            self.is_surveying = False

    @property
    def first_page(self) -> SitePage:
        """The one that the user gave."""
        return next(iter(self.pages.values()))

    def may_probe(self, link: str) -> bool:
        """Whether a link is worth a try that the answer can do without."""
        return not self.was_asked(link) and not self.meter.crawl.predates(self.urls[link])

    def was_asked(self, link: str) -> bool:
        return link in self._asked

    def get(self, link: str) -> SitePage | None:
        """The page of a key, if it has been read."""
        return self._asked.get(link)

    def url_of(self, link: str) -> str:
        """The page's own address if it has been read, and else the link's."""
        page = self.get(link)
        return page.url if page else self.urls[link]

    def own_key(self, link: str) -> str:
        """The key of the page's own address, as far as that is known."""
        page = self.get(link)
        return page.key if page else link

    def key_of(self, url: str) -> str:
        """A key lets links be matched unread. Which addresses are one page, the crawl decides."""
        return self._keys.get(url) or address_key(url)

    def enter(self, url: str) -> SitePage | None:
        """Read a page by its address. None if there is no such page."""
        own_url = self.meter.ask(url)
        if own_url not in self.pages and own_url in self.meter.links:
            layout = self.meter.crawl.layout(own_url) or _without_layout(self.meter.links[own_url])
            self._learn_addresses(layout.targets)
            self.pages[own_url] = SitePage(own_url, layout, self.meter, self.key_of)
            self._asked[self.key_of(own_url)] = self.pages[own_url]
        page = self.pages.get(own_url)
        self._asked[self.key_of(url)] = page
        if page:
            page.keys.add(self.key_of(url))
        return page

    def _learn_addresses(self, targets: Iterable[str]) -> None:
        """A page that links to both `intro.html` and `intro/` may mean two pages."""
        on_this_page: dict[str, str] = {}
        for url in filter(None, targets):
            first = on_this_page.setdefault(self.key_of(url), url)
            if is_file_and_folder(first, url):
                self._tell_apart(first, url)
            self.urls.setdefault(self.key_of(url), url)

    def _tell_apart(self, first: str, second: str) -> None:
        """Give two addresses of one key a key each. The one that was known first keeps the old."""
        key = self.key_of(first)
        page = self.get(key)
        known = page.url if page else self.urls[key]
        keeper = second if is_file_and_folder(known, first) else first
        other = first if keeper is second else second
        self._keys[other] = f"{key}~"
        self.urls[key] = keeper
        self.urls[f"{key}~"] = other

    def read(self, links: Iterable[str]) -> list[SitePage]:
        """The pages of these keys, fetched as one batch, less those that cannot be had."""
        links = list(links)
        unread = [self.urls[link] for link in links if link not in self._asked]
        self.meter.prefetch(unread)
        for url in unread:
            self.enter(url)
        return list(dict.fromkeys(filter(None, map(self.get, links))))

    def failure(self, link: str) -> NodeUnavailable | None:
        """Why a link that was asked for gave no page."""
        url = self.urls.get(link)
        return self.meter.skipped.get(self.meter.aliases.get(url, url))

    def is_home(self, page: SitePage) -> bool:
        return self._home.is_home(page)

    def starts_at_home(self) -> bool:
        """Whether the first page is the home page. That may take a few reads."""
        return self._home.is_start()


def _without_layout(links: Collection[str]) -> Layout:
    """An old recording or a graph file has a page's links, but not their order or slots."""
    return Layout(list(links), [0] * len(links))
