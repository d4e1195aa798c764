"""The exports that hold pages: all that was read as a WARC, and the members' content."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.core.oracle import NeighborOracle, OracleWrapper
from crawlcomm.report.result import Result, communities_of, page_links_from
from crawlcomm.search.covering import Cover
from crawlcomm.web.archive.export import write_warc
from crawlcomm.web.oracle import WebOracle
from crawlcomm.web.pages_read import Readings

if TYPE_CHECKING:
    from crawlcomm.report.content.reader import Reader


def write_pages(
    result: Result, file: BinaryIO, extension: str, source: NeighborOracle | None
) -> str:
    """Returns how much text was written, in a few words, or nothing for a WARC."""
    readings = _readings(result, source, f"a {extension} file")
    if extension.startswith(".warc"):
        write_warc(readings, file, gzip=extension.endswith(".gz"))
        return ""
    from crawlcomm.report.book.book import Book
    from crawlcomm.report.book.document import write_document
    from crawlcomm.report.content.reader import Reader

    reader = Reader(readings)
    if extension == ".md":
        with Book(result, reader) as book:
            write_document(book, file)
    else:
        _write_lines(result, file, reader)
    return reader.summary()


def write_files(result: Result, folder: Path, source: NeighborOracle | None) -> str:
    """A Markdown file for each member. Returns how much text was written, and any warning."""
    from crawlcomm.report.book.book import Book
    from crawlcomm.report.book.folder import write_folder
    from crawlcomm.report.content.reader import Reader

    reader = Reader(_readings(result, source, "a folder of pages"))
    try:
        with Book(result, reader) as book:
            warning = write_folder(book, folder)
    except OSError as error:
        place = error.filename or folder
        raise CrawlcommError(f"cannot write {place}: {error.strerror or error}") from error
    return f"{reader.summary()}. {warning}" if warning else reader.summary()


def _readings(result: Result, source: NeighborOracle | None, what: str) -> Readings:
    while isinstance(source, OracleWrapper):
        source = source.inner
    if not isinstance(source, WebOracle):
        raise UsageError(f"{what} needs source=, the open WebOracle that was searched")
    communities = communities_of(result)
    unread = (url for each in communities for url in each.ordered if url not in each.links)
    return Readings(source, list(dict.fromkeys(unread)))


def _write_lines(result: Result, file: BinaryIO, reader: "Reader") -> None:
    for number, community in enumerate(communities_of(result), 1):
        behind = page_links_from(community)
        for url in community.members:
            line: dict[str, Any] = {"url": url, "title": community.titles.get(url)}
            page = reader.read(url)
            line["text"] = page.text if page else None
            line["markdown"] = page.markdown() if page else None
            if isinstance(result, Cover):
                line["community"] = number
            if behind:
                line["page_links"] = behind.get(url, [])
            text = json.dumps(line, ensure_ascii=False)
            for separator in "\x85\u2028\u2029":  # Some readers would break the line there.
                text = text.replace(separator, f"\\u{ord(separator):04x}")
            file.write(text.encode("utf-8", "replace") + b"\n")
