"""A book as one Markdown document, with a table of contents."""

from typing import BinaryIO

from crawlcomm.report.book.anchors import Anchors
from crawlcomm.report.book.book import UNREADABLE, Book, contents_line, heading_line, one_line
from crawlcomm.report.content.inline import address
from crawlcomm.report.content.markdown import as_markdown

_TOP = 2  # The level of the highest entries, below the book's name.


def write_document(book: Book, file: BinaryIO) -> None:
    anchors = Anchors()
    anchors.add(one_line(book.name))
    tops: dict[str, str] = {}
    file.write(f"{heading_line(1, book.name)}\n\n".encode())
    for entry in book.entries:
        anchor = anchors.add(one_line(entry.heading))
        file.write(f"{contents_line(entry, f'#{anchor}')}\n".encode())
        if entry.url:
            tops[entry.url] = anchor
            book.add_anchors(entry.url, anchors)

    def local(link: str) -> str | None:
        target = book.target(link)
        return f"#{target.anchor or tops[target.member]}" if target else None

    for entry in book.entries:
        level = _TOP + entry.depth
        parts = [heading_line(level, entry.heading)]
        if entry.url:
            parts.append(f"<{address(entry.url)}>")
            page = book.page(entry.url)
            if page is None:
                parts.append(UNREADABLE)
            else:
                parts.append(as_markdown(page.content, page.links._replace(local=local), level + 1))
        file.write("".join(f"\n{part}\n" for part in parts if part).encode())
