"""The content of the pages that a crawl has read, one page at a time."""

import re
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser

from crawlcomm.report.content.blocks import read_blocks
from crawlcomm.report.content.choice import is_plain, main_content
from crawlcomm.report.content.inline import Links
from crawlcomm.report.content.markdown import as_markdown
from crawlcomm.report.content.posts import is_post
from crawlcomm.report.content.prose import prose_of
from crawlcomm.report.content.signatures import join_signatures
from crawlcomm.report.content.tree import Block
from crawlcomm.support.text import counted
from crawlcomm.web.network import urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.pages import nesting
from crawlcomm.web.pages.elements import value
from crawlcomm.web.pages_read import Readings

_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff]")  # Each counts as a word.


class PageText(NamedTuple):
    content: Block
    title: Block | None
    """Its own heading, within `content`."""
    page_title: str
    """The text of `<title>`."""
    links: Links

    @property
    def text(self) -> str:
        return "\n".join(self.content.lines())

    def markdown(self) -> str:
        return as_markdown(self.content, self.links)


def read_page(html: str, url: str) -> PageText:
    """The result depends on nothing but the arguments."""
    document = LexborHTMLParser(html)
    declared = document.css_first("base[href]")
    base = urls.absolute(value(declared, "href"), url) if declared else None
    named = document.css_first("title:not(svg *)")
    page_title = " ".join(named.text().split()) if named else ""
    presents_a_post = is_post(document, url)
    page = read_blocks(document)
    if is_plain(page, presents_a_post):  # trafilatura would take half the time and add nothing.
        prose = {block for block in page.walk() if block.text}
    else:
        prose = prose_of(page, document)
    content, title = main_content(page, prose, page_title, presents_a_post)
    join_signatures(content)
    return PageText(content, title, page_title, Links(url, base or url))


class Reader:
    """Counts what it has read, for `summary`."""

    def __init__(self, readings: Readings) -> None:
        self.readings = readings
        self._words = 0
        self._pages = 0
        self._empty = 0
        self._unreadable = 0

    def read(self, url: str) -> PageText | None:
        self._pages += 1
        found = self.readings.content(url)
        html = decode(found[1].body, found[1].content_type)[0] if found else ""
        if not found or nesting.excess(html):
            self._unreadable += 1
            return None
        page = read_page(html, found[0])
        words = len(_UNSPACED.sub(" x ", page.text).split())
        self._words += words
        if not words:
            self._empty += 1
        return page

    def summary(self) -> str:
        parts = [f"{counted(self._words, 'word')} from {counted(self._pages, 'page')}"]
        if self._empty:
            parts.append(f"{self._empty:,} with no text")
        if self._unreadable:
            parts.append(f"{self._unreadable:,} that could not be read")
        return ", ".join(parts)
