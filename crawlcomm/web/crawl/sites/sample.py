"""Choose the few pages of a site from which its links to other sites are taken."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from crawlcomm.core.borders import bare, host_of, is_within
from crawlcomm.web.network import urls
from crawlcomm.web.pages.markup import Page
from crawlcomm.web.pages.traps import names_a_file


class Effort(NamedTuple):
    """How much of one site is read."""

    most_pages: int
    """With the cited page and the home page, whether or not they could be read."""
    patience: int
    """Pages in a row that name no further site, after which the site is taken to be known."""


USUAL = Effort(most_pages=8, patience=4)
FOR_A_START = Effort(most_pages=24, patience=10)
"""A link that is missed at the start may be the only way into its community."""

_HOPE = 2  # A section is taken to have given this many sites before any of its pages is read.
_LABEL_WORDS = 3  # A longer link text is the title of an article, and not the name of a page.
_FILE_NAME = re.compile(r"\.(?:[sx]?html?|php|aspx?|jsp)$", re.IGNORECASE)
_LINK_PAGE = re.compile(r"blogroll|\b(?:links|friends|blogs|partners|ecosystem)\b", re.IGNORECASE)
_ABOUT_PAGE = re.compile(r"\b(?:about|news|change[-_ ]?log|changes)\b", re.IGNORECASE)


class Sample:
    """Pages of links come first, then "about" and the changelog, then each section in its turn.

    A section that has named new sites is read further. Within one, the longest address comes first,
    which tends to be an article's.
    """

    def __init__(
        self, border: str, effort: Effort, follows: Callable[[Page], Iterable[str]]
    ) -> None:
        """`follows` gives the links of a page that may be requested."""
        self.pages: list[Page] = []
        self._border = border
        self._effort = effort
        self._follows = follows
        self._waiting: dict[str, int] = {}  # Each address with its `_rank_by_name`.
        self._seen: set[str] = set()
        self._cited: set[str] = set()
        self._tries: Counter[str] = Counter()
        self._gains: Counter[str] = Counter()
        self._barren = 0

    def next_address(self) -> str | None:
        """The page to read next, or None when the sample is complete."""
        most_pages, patience = self._effort
        if not self._waiting or self._tries.total() >= most_pages or self._barren >= patience:
            return None
        url = max(self._waiting, key=self._promise)
        del self._waiting[url]
        return url

    def add(self, page: Page) -> None:
        """Take the links of a page of the site."""
        if any(_spelling(page.url) == _spelling(other.url) for other in self.pages):
            return
        links = list(self._follows(page))
        cited = {self._site_of(link) for link in links if not is_within(link, self._border)}
        section = self._section(page.url)
        # The first page also shows the links of the template, which all others have.
        if self.pages:
            self._gains[section] += len(cited - self._cited)
            self._barren = 0 if cited - self._cited else self._barren + 1
        self._tries[section] += 1
        self._cited |= cited
        self.pages.append(page)
        self._queue(page, links)

    def miss(self, url: str) -> None:
        """Count a request that brought no page of the site."""
        self._tries[self._section(url)] += 1

    def _queue(self, page: Page, links: list[str]) -> None:
        own = _spelling(page.url)
        self._seen.add(own)
        self._waiting = {url: rank for url, rank in self._waiting.items() if _spelling(url) != own}
        placements = page.markup.placements
        for link in links:
            is_new = _spelling(link) not in self._seen
            if is_new and is_within(link, self._border) and not names_a_file(link):
                self._seen.add(_spelling(link))
                text = placements[link].text if link in placements else ""
                self._waiting[link] = _rank_by_name(link, text)

    def _promise(self, url: str) -> tuple[int, float, bool, int]:
        section = self._section(url)
        expected_gain = (self._gains[section] + _HOPE) / (self._tries[section] + 1)
        return self._waiting[url], expected_gain, "?" not in url, len(urls.path(url))

    def _section(self, url: str) -> str:
        """The first folder below the border. Pages and articles beside those are one section."""
        first, _, rest = bare(_spelling(url)).removeprefix(self._border).partition("/")
        is_folder = not _FILE_NAME.search(first) and len(first.split("-")) < _LABEL_WORDS
        return first if rest or is_folder else ""

    def _site_of(self, link: str) -> str:
        """Near enough to count them: a host, or on the site's own host a folder."""
        if not self._border.startswith(host_of(link)):
            return host_of(link)
        return "/".join(bare(link).split("/")[: self._border.count("/")])


def _rank_by_name(url: str, text: str) -> int:
    """2 for a page of links, 1 for one that tells of the site, and 0 for any other."""
    last = urls.without_index(url).rstrip("/").rpartition("/")[2].partition(".")[0]
    names = [name for name in (last, text) if len(re.split(r"[-_ ]", name)) <= _LABEL_WORDS]
    if any(map(_LINK_PAGE.search, names)):
        return 2
    if any(map(_ABOUT_PAGE.search, names)):
        return 1
    return 0


def _spelling(url: str) -> str:
    """One for all the usual ways to write a page's address."""
    query = url.partition("?")[2]
    return f"http://{urls.site(url)}{urls.without_index(url).removesuffix('/')}/?{query}"
