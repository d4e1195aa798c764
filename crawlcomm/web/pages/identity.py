"""One page, one node: which of a page's addresses names it.

Everything here is decided in the order of asking, so response times cannot change a name.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from urllib.parse import unquote

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import limits, urls
from crawlcomm.web.pages import conventions, paging
from crawlcomm.web.pages.markup import SKETCH_WORDS, Page

Admits = Callable[[str], bool]

_KIN = 20  # A list may have thousands of numbered pages, and its filters are of the first.
_NEW_WORDS = 3  # As in "Showing size M".


class Identities:
    def __init__(self, load: Callable[[str], Page], admits: Admits, variants: bool) -> None:
        self._load = load
        self._admits = admits
        self._merges_variants = variants
        self._alike: dict[Hashable, list[Page]] = defaultdict(list)
        self._by_url: dict[str, Page] = {}
        self._by_address: dict[str, Page] = {}  # Without the scheme and `www.`.
        self._by_digest: dict[str, list[Page]] = defaultdict(list)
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
            address = urls.site(page.url) + urls.target(page.url)
            same_bytes = self._by_digest[page.digest]
            copies = (self._by_url[other.url] for other in same_bytes if _is_copy(page, other))
            own = self._by_address.get(address) or next(copies, None) or self._near_copy(page)
            self._by_address.setdefault(address, own)
            same_bytes.append(page)
        self._by_url.update(dict.fromkeys(chain, own))
        return own

    def _near_copy(self, page: Page) -> Page:
        """An earlier page that differs in its bytes alone, or that `page` rearranges. Or itself."""
        title = page.markup.title
        content = page.markup.content
        twins = self._alike[urls.site(page.url), title, content.gist] if content.gist else []
        path = conventions.before_query(page.url)
        kin = self._alike[path, title, content.heading] if content.sketch else []
        for other in twins:
            if _others(page, other) == _others(other, page):
                return other
        for other in kin[:_KIN] if self._merges_variants and "?" in page.url else ():
            if _is_variant(page, other):
                return other
        twins.append(page)
        kin.append(page)
        return page

    def _named_by(self, page: Page) -> Page | None:
        url = canonical(page, self._admits)
        try:
            named = self._load(url) if url else None
        except NodeUnavailable:
            return None
        if named and _continues(page, named):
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
    if url and paging.is_later_page(page.url, url):
        return None  # A later page of a list has links of its own.
    if url and urls.site(url) == urls.site(page.url) and urls.target(url) != urls.target(page.url):
        return url if len(url) <= limits.URL_LENGTH and admits(url) else None
    return None


def _is_copy(page: Page, other: Page) -> bool:
    """The same bytes in another folder are another page if their relative links lead elsewhere."""

    def folders(url: str) -> set[str]:
        path = urls.path(url)
        return {path[: path.rindex("/") + 1], path.rstrip("/") + "/"}

    return urls.site(page.url) == urls.site(other.url) and (
        page.markup.links == other.markup.links or bool(folders(page.url) & folders(other.url))
    )


def _others(page: Page, twin: Page) -> set[str]:
    """Its links, less those that are made from its own address or lead to its `twin`."""
    own = (page.url, twin.url)
    target = urls.target(page.url)
    links = map(conventions.unarranged, page.markup.links)
    return {
        link
        for link in links
        if link not in own and not any(unquote(v) == target for _, v in conventions.pairs(link))
    }


def _is_variant(page: Page, plain: Page) -> bool:
    """Whether further parameters brought no link that `plain` lacks, and hardly a word."""
    if not set(conventions.pairs(conventions.unarranged(plain.url))) < set(
        conventions.pairs(page.url)
    ):
        return False
    words = page.markup.content.sketch
    known = plain.markup.content.sketch
    sampled = {word for word in words if len(known) < SKETCH_WORDS or word <= known[-1]}
    path = conventions.before_query(page.url)
    new = _others(page, plain) - _others(plain, page)
    return (
        bool(sampled)
        and len(sampled - set(known)) <= max(_NEW_WORDS, len(sampled) // 5)
        and all(conventions.before_query(link) == path for link in new)
    )


def _continues(page: Page, named: Page) -> bool:
    """Whether `page` is a later page of `named`: its address and a number, with other links."""
    if not paging.adds_a_number(page.url, named.url):
        return False
    new = _others(page, named) - _others(named, page)
    own = conventions.before_query(page.url)
    return sum(conventions.before_query(link) != own for link in new) >= 2


def _may_be_copy(page: Page, named: Page) -> bool:
    """A template often names the home page on every page, so that claim needs support."""
    home = urls.without_index(named.url)
    path = urls.without_index(page.url)
    if "?" in named.url or not (home.endswith("/") and path.startswith(home)):
        return True
    both = {page.url, named.url}
    same_links = set(page.markup.links) - both == set(named.markup.links) - both
    same_title = page.markup.title == named.markup.title
    if home == "/":
        return same_title and (same_links or path == home)
    return same_title or same_links or path == home
