"""The main content of the pages that a crawl has read, one page at a time."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from crawlcomm.report.content.blocks import Block
from crawlcomm.report.content.choice import main_content, template_of
from crawlcomm.report.content.markdown import as_markdown
from crawlcomm.report.content.visible import visible
from crawlcomm.support.text import counted
from crawlcomm.web.network import urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.pages import nesting
from crawlcomm.web.pages.elements import value
from crawlcomm.web.pages_read import Readings

_SAMPLE = 20  # Pages of a site that are compared to tell its template.
_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff]")  # Each counts as a word.


class Page(NamedTuple):
    content: Block
    base: str
    text: str

    def markdown(self, top: int = 1) -> str:
        return as_markdown(self.content, self.base, top)


class Reader:
    def __init__(self, readings: Readings) -> None:
        self._readings = readings
        self._by_site: dict[str, list[str]] = defaultdict(list)
        for url in readings.addresses():
            self._by_site[urls.site(url)].append(url)
        self._template = lru_cache(8)(self._find_template)
        self._words = self._pages = self._empty = 0

    def read(self, url: str) -> Page | None:
        """A site's content is that of its home page, or else of another page that was read."""
        site = urls.site(url)
        others = self._by_site[site] if urls.target(url) == "/" else []
        page = None
        if found := next(filter(None, map(self._html, [url, *others])), None):
            base = found[0]
            document = visible(found[1])
            if declared := document.css_first("base[href]"):
                base = urls.absolute(value(declared, "href"), base) or base
            content = main_content(document, lambda: self._template(site))
            page = Page(content, base, "\n".join(content.lines()))
            self._words += len(_UNSPACED.sub(" x ", page.text).split())
        self._pages += 1
        self._empty += not (page and page.text)
        return page

    def summary(self) -> str:
        amount = f"{counted(self._words, 'word')} from {counted(self._pages, 'page')}"
        return f"{amount}, {self._empty:,} with no text" if self._empty else amount

    def _find_template(self, site: str) -> set[str]:
        read = self._by_site[site]
        sample = filter(None, map(self._html, read[:: len(read) // _SAMPLE + 1]))
        return template_of(html for _, html in sample)

    def _html(self, url: str) -> tuple[str, str] | None:
        """A page's own address and its markup."""
        if not (found := self._readings.page(url)) or found[1].problem:
            return None
        html, _ = decode(found[1].body, found[1].content_type)
        return None if nesting.excess(html) else (found[0], html)
