"""The members' content as one Markdown document, with a table of contents."""

import re
from collections import Counter
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import BinaryIO

from crawlcomm.drawing.labels import labels
from crawlcomm.report.content.blocks import HEADINGS, Block
from crawlcomm.report.content.markdown import address, escaped
from crawlcomm.report.content.reader import Page, Reader
from crawlcomm.report.result import Result, communities_of
from crawlcomm.search.covering import Cover
from crawlcomm.support.text import printable


def write_document(result: Result, file: BinaryIO, reader: Reader) -> None:
    communities = communities_of(result)
    names = [community.name or "No community" for community in communities]
    parts: list[tuple[int, str, str | None]] = []  # The level, the title and the page of each.
    for community, name in zip(communities, names, strict=True):
        if isinstance(result, Cover):
            parts.append((2, name, None))
        short = labels(list(community.titles), community.titles)  # Without the site's name.
        for url in community.ordered:
            title = community.titles.get(url) or url
            title = short[url] if url in short and short[url] in title else title
            parts.append((2 + isinstance(result, Cover), title, url))
    name = f"{names[0]} and its neighbours" if names[1:] else next(iter(names), "No community")

    # An anchor is numbered by the headings before it, so the contents are known only at the end.
    anchors = _Anchors([title for _, title, _ in parts])
    anchors.add(name)
    file.write(f"# {_line(name)}\n\n".encode())
    with TemporaryFile() as body:
        for level, title, url in parts:
            file.write(f"{'  ' * (level - 2)}- [{_line(title)}](#{anchors.add(title)})\n".encode())
            body.write(f"\n{'#' * level} {_line(title)}\n".encode())
            if url is None:
                continue
            body.write(f"\n<{address(url)}>\n".encode())
            if page := reader.read(url):
                _drop_title(page, title)
                for block in page.content.walk():
                    if block.tag in HEADINGS:
                        anchors.add(" ".join(block.lines()))
            if page and (markdown := page.markdown(level + 1)):
                body.write(f"\n{markdown}\n".encode())
        body.seek(0)
        copyfileobj(body, file)


class _Anchors:
    """As GitHub makes them. Only those that the contents will link to are remembered."""

    def __init__(self, titles: list[str]) -> None:
        self._uses = Counter(dict.fromkeys(map(self._slug, titles), 0))

    def add(self, heading: str) -> str:
        earlier = self._uses[slug := self._slug(heading)]
        if slug in self._uses:
            self._uses[slug] += 1
        return f"{slug}-{earlier}" if earlier else slug

    @staticmethod
    def _slug(heading: str) -> str:
        return re.sub(r"[^\w-]", "", "-".join(heading.lower().split()))


def _line(title: str) -> str:
    return re.sub("#$", r"\\#", escaped(" ".join(printable(title).split())))


def _drop_title(page: Page, title: str) -> None:
    """The page's first heading, where the title above it already says the same."""
    first = next((b for b in page.content.walk() if b.tag in HEADINGS), Block("h1"))
    words = " ".join(first.lines())
    if words.casefold() in title.casefold() and (first.tag == "h1" or page.text.startswith(words)):
        first.tag = "div"
        first.children = []
