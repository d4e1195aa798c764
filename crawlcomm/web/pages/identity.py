"""One page, one node: which of a page's addresses names it.

Everything here is decided in the order of asking, so response times cannot change a name.
"""

from collections.abc import Callable, Hashable, Iterator

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import limits, urls
from crawlcomm.web.pages.markup import Page

Admits = Callable[[str], bool]


class Identities:
    def __init__(self, load: Callable[[str], Page], admits: Admits) -> None:
        self._load, self._admits = load, admits
        self._by_url: dict[str, Page] = {}
        self._by_mark: dict[Hashable, Page] = {}
        self.doubted: set[str] = set()
        """Pages whose rel=canonical was not believed."""

    def original(self, page: Page) -> Page:
        """The page that stands for `page` in the graph."""
        chain = {page.url: page}
        while page.url not in self._by_url and len(chain) <= limits.REDIRECTS:
            named = self._named_by(page)
            if named is None or named.url in chain:
                break
            page = chain[named.url] = named
        own = self._by_url.get(page.url)
        if own is None:
            marks = list(_marks(page))
            own = next((self._by_mark[mark] for mark in marks if mark in self._by_mark), page)
            for mark in marks:
                self._by_mark.setdefault(mark, own)
        self._by_url.update(dict.fromkeys(chain, own))
        return own

    def _named_by(self, page: Page) -> Page | None:
        url = canonical(page, self._admits)
        try:
            named = self._load(url) if url else None
        except NodeUnavailable:
            return None
        if named and not _may_be_copy(page, named):
            self.doubted.add(page.url)
            return None
        return named


def canonical(page: Page, admits: Admits) -> str | None:
    """The other path that a page gives as its own, if on the same site and in scope."""
    url = page.markup.canonical
    if urls.route(page.url) and not urls.route(url):  # All routes share one <head>.
        return None
    if url and urls.site(url) == urls.site(page.url) and urls.target(url) != urls.target(page.url):
        return url if len(url) <= limits.URL_LENGTH and admits(url) else None
    return None


def _marks(page: Page) -> Iterator[Hashable]:
    """Two pages that share any of these are one."""
    site, path = urls.site(page.url), urls.path(page.url)
    yield site, urls.target(page.url)
    # The same bytes in another folder are another page if their relative links lead elsewhere.
    yield site, page.digest, page.markup.links
    yield site, page.digest, path[: path.rindex("/") + 1]
    yield site, page.digest, path.rstrip("/") + "/"


def _may_be_copy(page: Page, named: Page) -> bool:
    """A template often names the home page on every page, so that claim needs support."""
    home, path = urls.without_index(named.url), urls.without_index(page.url)
    if "?" in named.url or not (home.endswith("/") and path.startswith(home)):
        return True
    both = {page.url, named.url}
    same_links = set(page.markup.links) - both == set(named.markup.links) - both
    same_title = page.markup.title == named.markup.title
    if home == "/":
        return same_title and (same_links or path == home)
    return same_title or same_links or path == home
