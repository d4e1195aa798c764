"""A book as a folder, with a Markdown file for each page and an index."""

import posixpath
from functools import partial
from pathlib import Path, PurePosixPath

from crawlcomm.report.book.anchors import Anchors
from crawlcomm.report.book.book import UNREADABLE, Book, contents_line, heading_line, one_line
from crawlcomm.report.book.paths import Paths
from crawlcomm.report.book.stamps import stamped
from crawlcomm.report.content.markdown import as_markdown
from crawlcomm.support.atomic import atomic_write
from crawlcomm.support.text import counted
from crawlcomm.web.network import urls


def write_folder(book: Book, root: Path) -> str:
    """Returns a sentence on any files that were in the way."""
    headings = {entry.url: entry.heading for entry in book.entries if entry.url}
    paths = Paths(root, has_many_hosts=len({urls.site(url) for url in headings}) > 1)
    index = paths.index()
    # In the order of their addresses, so that a page's file does not depend on the search's start.
    files = {url: paths.page(url) for url in sorted(headings)}
    for url, heading in headings.items():
        anchors = Anchors()
        anchors.add(heading)
        book.add_anchors(url, anchors)

    def local(file: PurePosixPath, link: str) -> str | None:
        target = book.target(link)
        if target is None:
            return None
        if target.anchor and files[target.member] == file:
            return f"#{target.anchor}"
        path = posixpath.relpath(f"/{files[target.member]}", f"/{file.parent}")
        return f"{path}#{target.anchor}" if target.anchor else path

    for url, heading in headings.items():
        body = UNREADABLE
        if page := book.page(url):
            links = page.links._replace(local=partial(local, files[url]))
            body = as_markdown(page.content, links, top=2)
        markdown = f"{heading_line(1, heading)}\n\n{body}".rstrip("\n")
        _save(root / files[url], stamped(heading, url, markdown))
    lines = [contents_line(e, str(files[e.url]) if e.url else None) for e in book.entries]
    contents = "\n".join([heading_line(1, book.name), "", *lines])
    _save(root / index, stamped(one_line(book.name), None, contents))
    return _in_the_way(list(dict.fromkeys(paths.avoided)), index)


def _save(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(path) as file:
        file.write(data)


def _in_the_way(avoided: list[PurePosixPath], index: PurePosixPath) -> str:
    if not avoided:
        return ""
    files = counted(len(avoided), "file")
    return (
        f"Left {files} in the way untouched, such as {avoided[0]}, and used numbered names. "
        f"The index is {index}."
    )
