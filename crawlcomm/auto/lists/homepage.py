"""Tell which page of a site is its home page, by the start's logo and by addresses."""

from collections.abc import Iterable
from typing import Protocol

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import is_below
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Place


class Pages(Protocol):
    """What is needed here of a `Site`."""

    urls: dict[str, str]

    @property
    def first_page(self) -> SitePage: ...

    def was_asked(self, link: str) -> bool: ...

    def get(self, link: str) -> SitePage | None: ...

    def read(self, links: Iterable[str]) -> list[SitePage]: ...


class HomePage:
    """A page's first link is taken for its logo."""

    def __init__(self, site: Pages) -> None:
        self._site = site
        self._confirmed: SitePage | None = None
        self._above_all: dict[SitePage, tuple[tuple[int, int], bool]] = {}

    def is_home(self, page: SitePage) -> bool:
        """Whether the start's logo leads up to a page, or else nearly all pages lie below it."""
        logo = self._logo_link()
        if logo in page.keys or page is self._confirmed:
            return True
        return not is_below(page.key, logo) and self._is_above_all(page)

    def is_start(self) -> bool:
        """Whether the start is the home page. Where its logo leaves a doubt, a read tells."""
        start = self._site.first_page
        if self._logo_link() and self._is_above_all(start):
            self._site.read([self._logo_link()])  # A manual's logo may lead to a missing site.
        elif _has_its_own_logo(start) and not self.is_home(start):
            other = self._another_page()  # A wiki's home page is an article like any other.
            if other and _first_link(other) in start.keys:
                self._confirmed = start
        return self.is_home(start)

    def _another_page(self) -> SitePage | None:
        """The first that can be read of a few that the start links to."""
        start = self._site.first_page
        links = [link for link in dict.fromkeys(start.links) if link and link not in start.keys]
        pages = (page for link in links[: limits.LOGO_READS] for page in self._site.read([link]))
        return next((page for page in pages if page is not start), None)

    def _logo_link(self) -> str:
        """The start's first link, if it leads up, and not merely to the start's parent."""
        site = self._site
        start = site.first_page
        link = _first_link(start)
        if start.place(link) == Place.PARENT:
            leads_higher = any(is_below(link, other) for other in start.links)
            if leads_higher or len(start.positions([link])) == 1:
                return ""
        is_dead = site.was_asked(link) and site.get(link) is None
        return link if is_below(start.key, link) and not is_dead else ""

    def _is_above_all(self, page: SitePage) -> bool:
        """Whether nearly all known pages lie below it. The answer stands until more are known.

        Any of its addresses will do, since a site's root may redirect to its home page.
        """
        urls = self._site.urls
        state = len(urls), len(page.keys)
        counted_in, answer = self._above_all.get(page, (None, False))
        if counted_in != state:
            top = min(page.keys, key=len)
            others = [key for key in urls if key not in page.keys and not is_below(top, key, "/")]
            below = sum(is_below(link, top, "/") for link in others)
            answer = below >= max(1, limits.NEARLY_ALL * len(others))
            self._above_all[page] = state, answer
        return answer


def _first_link(page: SitePage) -> str:
    return next(filter(None, page.links), "")


def _has_its_own_logo(page: SitePage) -> bool:
    """Whether its first link leads to itself and stands alone, as no entry of an outline does."""
    link = _first_link(page)
    return link in page.keys and not page.by_slot.get(page.slots[page.links.index(link)])
