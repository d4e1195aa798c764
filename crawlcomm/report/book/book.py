"""All that the two forms of a book share: its pages, its outline, and where its links lead."""

from functools import lru_cache
from typing import NamedTuple, Self
from urllib.parse import unquote

from crawlcomm.report.book.anchors import Anchors
from crawlcomm.report.book.headings import choose_headings, drop_own_heading, own_heading
from crawlcomm.report.book.outline import Entry, outline
from crawlcomm.report.book.shelf import Shelf
from crawlcomm.report.content.inline import escaped
from crawlcomm.report.content.markdown import heading
from crawlcomm.report.content.reader import PageText, Reader
from crawlcomm.report.result import Result, communities_of
from crawlcomm.search.community import Community
from crawlcomm.search.covering import Cover
from crawlcomm.support.text import printable
from crawlcomm.web.network import urls

UNREADABLE = "*This page could not be read.*"
_NO_NAME = "No community"
_REMEMBERED = 64  # Pages whose anchors stay in memory. Links mostly lead to a few near ones.


class Target(NamedTuple):
    """A member, and the anchor of one of its sections, or an empty one for its top."""

    member: str
    anchor: str


class Book:
    """Every page is read once, when it is made. Use it as a context manager."""

    def __init__(self, result: Result, reader: Reader) -> None:
        self._readings = reader.readings
        self._pages: Shelf[PageText] = Shelf()
        self._sections: Shelf[dict[str, str]] = Shelf()
        self._sections_of = lru_cache(_REMEMBERED)(self._sections.get)
        communities = _sections(result)
        self._headings = self._read(communities, reader)
        self._members = self._by_address()
        self.name = _name(result, communities)
        self.entries = self._outline(communities, is_cover=isinstance(result, Cover))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._pages.close()
        self._sections.close()

    def page(self, url: str) -> PageText | None:
        """Without the heading that its entry repeats."""
        if page := self._pages.get(url):
            drop_own_heading(page, self._headings[url])
        return page

    def add_anchors(self, url: str, anchors: Anchors) -> None:
        """Number a page's headings as the next in a file, so that `target` can lead to them."""
        if page := self.page(url):
            self._sections.put(url, anchors.add_page(page.content))

    def target(self, link: str) -> Target | None:
        """Where in the book an absolute address leads, if it does."""
        url = urls.tidy(link, routes=True)
        if url is None:
            return None
        fragment = "" if url in self._headings and urls.route(url) else link.partition("#")[2]
        member = self._member_at(url) or self._member_at(urls.without_route(url))
        if member is None:
            return None
        sections = (fragment and self._sections_of(member)) or {}
        return Target(member, sections.get(fragment) or sections.get(unquote(fragment), ""))

    def _member_at(self, url: str) -> str | None:
        """An address that the crawl never asked about is compared loosely."""
        if url in self._headings:
            return url
        if name := self._readings.name_of(url):
            return self._members.get(name)
        return self._members.get(_loosely(url))

    def _read(self, communities: list[Community], reader: Reader) -> dict[str, str]:
        titles = {url: title for each in communities for url, title in each.titles.items()}
        own: dict[str, str] = {}
        for url in dict.fromkeys(url for each in communities for url in each.ordered):
            own[url] = ""
            if page := reader.read(url):
                self._pages.put(url, page)
                own[url] = own_heading(page)
        return choose_headings(own, titles)

    def _by_address(self) -> dict[str, str]:
        """Each member under its loose address, and under the name that it turned out to have."""
        members = {_loosely(url): url for url in reversed(self._headings)}
        members.update({self._readings.name_of(url) or url: url for url in self._headings})
        return members

    def _outline(self, communities: list[Community], is_cover: bool) -> list[Entry]:
        entries: list[Entry] = []
        left = dict(self._headings)  # A page of two communities stands in the first.
        for community in communities:
            if is_cover:
                entries.append(Entry(0, community.name or _NO_NAME, None))
            entries += outline(community, left, depth=1 if is_cover else 0)
            for url in community.members:
                left.pop(url, None)
        return entries


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def heading_line(level: int, text: str) -> str:
    return heading(level, escaped(one_line(text)))


def contents_line(entry: Entry, link: str | None) -> str:
    text = escaped(one_line(entry.heading))
    return f"{'  ' * entry.depth}- " + (f"[{text}]({link})" if link else f"**{text}**")


def _sections(result: Result) -> list[Community]:
    """A cover from a home page begins with an entry for that page, which is no section."""
    communities = communities_of(result)
    if isinstance(result, Cover):
        return [each for each in communities if each.stop_reason != "no-community"]
    return communities


def _name(result: Result, communities: list[Community]) -> str:
    if not communities:
        return _NO_NAME
    name = communities[0].name or _NO_NAME
    if communities[0] is not communities_of(result)[0]:
        return f"The sections of {urls.site(communities_of(result)[0].starts[0])}"
    return f"{name} and its neighbours" if len(communities) > 1 else name


def _loosely(url: str) -> str:
    """The same with or without a scheme, `www.`, `index.html`, `.html` or a final slash."""
    path = urls.without_index(url).removesuffix(".html").rstrip("/")
    query = urls.without_route(url).partition("?")[2]
    return f"{urls.site(url)}{path}?{query}{urls.route(url)}"
