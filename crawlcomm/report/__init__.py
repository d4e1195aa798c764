"""Write a result to a file: the HTML report, or an export chosen by the file's extension."""

import os
import secrets
from pathlib import Path

from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.report import graphs, page, tables
from crawlcomm.report.result import Result
from crawlcomm.search.comparison import Comparison
from crawlcomm.support.atomic import atomic_write, check_writable

__all__ = ["check_output", "write"]

_FOLDER = "/"  # In the place of an extension.
_OF_PAGES = ".md", ".jsonl", ".warc", ".warc.gz", _FOLDER
_EXTENSIONS = ".html", ".csv", ".json", ".txt", ".gexf", ".graphml", *_OF_PAGES
_FOR_COMPARISON = _EXTENSIONS[:3]


def check_output(path: str | os.PathLike[str], kind: type) -> None:
    """Refuse, before a search, a path that `write` would refuse for a result of this class."""
    if _extension(path, kind) == _FOLDER:
        _check_folder(Path(path))
    else:
        check_writable(path)


def holds_pages(path: str | os.PathLike[str]) -> bool:
    """Whether the file is an export that only a crawl can fill."""
    return _suffix(path) in _OF_PAGES


def write(
    result: Result,
    path: str | os.PathLike[str],
    *,
    command: str | None = None,
    source: NeighborOracle | None = None,
) -> None:
    """Write a result in the format that the extension names. The file is whole or untouched.

    Args:
        result: What `find`, `cover` or `compare` returned.
        path: Ends in .html, .csv or .json, or else, unless for a comparison, in .txt, .gexf,
            .graphml, .md, .jsonl, .warc or .warc.gz. A folder, or a string that ends in a
            slash, gets a Markdown file for each member.
        command: The line that reproduces the result, for the HTML report to show.
        source: For Markdown, .jsonl and WARC, the `WebOracle` that was searched, still open.
    """
    export(result, path, command, source)


def export(
    result: Result, path: str | os.PathLike[str], command: str | None, source: NeighborOracle | None
) -> str:
    """Internal: `write`, which also tells in a few words how much text the file holds, if any."""
    extension = _extension(path, type(result))
    if extension == _FOLDER:
        from crawlcomm.report.pages import write_files

        _check_folder(Path(path))
        return write_files(result, Path(path), source)
    with atomic_write(path) as file:
        if extension in _OF_PAGES:
            from crawlcomm.report.pages import write_pages

            return write_pages(result, file, extension, source)
        if extension == ".html":
            file.write(page.render(result, command).encode())
        elif extension == ".json":
            file.write(tables.as_json(result).encode())
        elif extension == ".csv":
            file.write(tables.as_csv(result).encode("utf-8-sig"))  # Excel needs the mark.
        elif extension == ".txt":
            file.write(tables.as_text(result).encode())
        elif extension == ".gexf":
            graphs.write_gexf(result, file)
        else:
            graphs.write_graphml(result, file)
    return ""


def _extension(path: str | os.PathLike[str], kind: type) -> str:
    if not issubclass(kind, Result):
        raise UsageError(f"expected the result of find, cover or compare, not {kind.__name__}")
    extension = _suffix(path)
    allowed = _FOR_COMPARISON if issubclass(kind, Comparison) else _EXTENSIONS
    if extension in allowed:
        return extension
    if extension in _EXTENSIONS:
        why = f"a comparison has no {'folder' if extension == _FOLDER else extension} form"
    else:
        why = f"unknown extension {extension}" if extension else "it has no extension"
    choices = ", ".join("or a final / for a folder" if e == _FOLDER else e for e in allowed)
    raise UsageError(f"cannot write {path}: {why}; choose from {choices}")


def _suffix(path: str | os.PathLike[str]) -> str:
    name = os.fspath(path).lower()
    suffix = ".warc.gz" if name.endswith(".warc.gz") else Path(name).suffix
    is_folder = bool(name) and suffix not in _EXTENSIONS and os.path.isdir(path)
    return _FOLDER if is_folder or name.endswith(("/", os.sep)) else suffix


def _check_folder(folder: Path) -> None:
    if folder.is_dir():
        check_writable(folder / secrets.token_hex())
    elif folder.exists() or folder.is_symlink():
        raise CrawlcommError(f"cannot write {folder}: it is not a folder")
    else:
        check_writable(folder)
