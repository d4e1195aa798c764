"""The pages of a site that have been read, and the links that are known to lead to others."""

from collections.abc import Iterable

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import address_key, is_below
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Layout, Place
from crawlcomm.core.meter import Meter


class Site:
    """Reads through the meter, and only what a page that was read links to.

    Attributes:
        pages: Each page that was read, by its own address.
        urls: The address of each link that was seen, by its key.
    """

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.pages: dict[str, SitePage] = {}
        self.urls: dict[str, str] = {}
        self._asked: dict[str, SitePage | None] = {}
        self._above_all: dict[SitePage, tuple[int, bool]] = {}

    def was_asked(self, link: str) -> bool:
        return link in self._asked

    def get(self, link: str) -> SitePage | None:
        """The page of a key, if it has been read."""
        return self._asked.get(link)

    def enter(self, url: str) -> SitePage | None:
        """Read a page by its address. None if there is no such page."""
        own_url = self.meter.ask(url)
        if own_url not in self.pages and own_url in self.meter.links:
            layout = self.meter.crawl.layout(own_url) or Layout()
            self.pages[own_url] = SitePage(own_url, layout, self.meter)
            self._asked[address_key(own_url)] = self.pages[own_url]
            for target in filter(None, layout.targets):
                self.urls.setdefault(address_key(target), target)
        page = self.pages.get(own_url)
        self._asked[address_key(url)] = page
        if page:
            page.keys.add(address_key(url))
        return page

    def read(self, links: Iterable[str]) -> list[SitePage]:
        """The pages of these keys, fetched as one batch, less those that cannot be had."""
        links = list(links)
        unread = [self.urls[link] for link in links if link not in self._asked]
        self.meter.prefetch(unread)
        for url in unread:
            self.enter(url)
        return list(dict.fromkeys(filter(None, map(self.get, links))))

    def is_home(self, page: SitePage) -> bool:
        """Whether nearly all known pages lie below a page, or the start's logo leads up to it."""
        return self._is_behind_logo(page) or self._is_above_all(page)

    def _is_behind_logo(self, page: SitePage) -> bool:
        """A page's first link is its logo, unless it is marked as the one link to the parent."""
        start = next(iter(self.pages.values()))
        first_link = next(filter(None, start.links), "")
        if first_link not in page.keys or not is_below(start.key, page.key):
            return False
        return start.placement_to(page).place != Place.PARENT or len(start.positions(page.keys)) > 1

    def _is_above_all(self, page: SitePage) -> bool:
        counted_at, answer = self._above_all.get(page, (None, False))
        if counted_at != len(self.urls):
            at_or_below = 1 + sum(is_below(link, page.key) for link in self.urls)
            answer = at_or_below >= limits.NEARLY_ALL * len(self.urls)
            self._above_all[page] = len(self.urls), answer
        return answer
