"""A folder of files, answering as a static web server would."""

import mimetypes
import os
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes

from crawlcomm.web.archive.captures import Capture
from crawlcomm.web.network import limits, urls

INDEX_FILES = "index.html", "index.htm"

# Python's own table, and not the machine's, so that every machine reads a folder alike.
_TYPES = mimetypes.MimeTypes().types_map[True] | {
    ".xhtml": "application/xhtml+xml",
    ".mjs": "text/javascript",
    ".md": "text/markdown",
}
_QUERY_MARKS = "?", "@", "%3F"  # What mirroring tools put before a query in a file's name.
_QUERY = re.compile(r"(?:\?|%3F|@(?=[^/]*=))[^/]*$")
_UNFIT = re.compile(r'[\\|:?"*<>]')  # For a file's name on Windows, so wget escapes them there.
_SLASHES = re.compile(r"//+")


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._root = Path(os.path.realpath(path))
        self.bases: list[str] = []
        """The addresses at which it is published, each ending with a slash."""

    def target(self, start: str) -> str | None:
        """A start that is a path within the folder, or to a file in it, as the end of a URL."""
        name = start.partition("#")[0]
        spellings = [quote(os.fsencode(start)), name]
        for typed in start, name:
            if (real := self._inside(Path(typed))) and typed:
                spellings.append(quote(os.fsencode(real.relative_to(self._root).as_posix())))
        for spelling in spellings:
            is_above = os.path.normpath(spelling.lstrip("/") or ".").split(os.sep)[0] == ".."
            url = urls.normalise("./" + spelling.replace("\\", "/").lstrip("/"), "http://a/")
            if url and not is_above and self.find(target := urls.target(url)[1:]):
                return target
        return None

    def captures(self, url: str) -> Iterator[Capture]:
        return self.captures_under(self.bases, url)

    def captures_under(self, bases: list[str], url: str) -> Iterator[Capture]:
        """Other spellings of an address redirect to one, so that a page is one node."""
        for base in bases:
            target = below(base, url)
            if target is not None and (found := self.find(target)):
                name, file = found
                path, mark, query = target.partition("?")
                proper = f"{base}{path}{'/' * file.is_dir()}{mark}{query}"
                if proper == url:
                    yield _read(name, file)
                else:
                    yield Capture(301, [(b"location", proper.encode())])
                return

    def find(self, target: str) -> tuple[str, Path] | None:
        """The name and real path of the file for a path and query, or of a folder to go on to."""
        for name in _names(target):
            real = self._inside(self._root / name.lstrip("/"))
            if real and os.path.isfile(real):
                return name, real
        path = target.partition("?")[0]
        if path and not path.endswith("/") and (index := self.find(f"{path}/")):
            return path, index[1].parent
        return None

    def has_folder(self, name: str) -> bool:
        return bool(name) and os.path.isdir(self._root / _unescaped(name))

    def pages(self) -> Iterator[str]:
        """Its HTML files as ends of URLs, the shallowest first."""
        folders = [self._root]
        for folder in folders:
            for parent, inner, names in os.walk(folder):
                for name in sorted(names, key=lambda name: (name not in INDEX_FILES, name)):
                    if name.endswith((".html", ".htm")):
                        file = Path(parent, name).relative_to(self._root)
                        yield quote(os.fsencode(file.as_posix()))
                found = (Path(parent, name) for name in sorted(inner) if name[0] != ".")
                folders += (each for each in found if not each.is_symlink())
                break

    def _inside(self, path: Path) -> Path | None:
        """Where a path leads, unless `..` or a symbolic link takes it out of the folder."""
        try:
            real = Path(os.path.realpath(path, strict=True))
        except (OSError, ValueError):
            return None
        return real if real.is_relative_to(self._root) else None


def below(base: str, url: str) -> str | None:
    """What follows `base` in `url`, whatever its scheme, `www.`, or doubled slashes.

    >>> [below("https://a.test/b/", f"http://www.a.test{end}") for end in ("//b//c", "/b", "/bc")]
    ['c', '', None]
    """
    path, mark, query = urls.target(url).partition("?")
    path = _SLASHES.sub("/", path)
    prefix = urls.target(base)
    if urls.site(url) != urls.site(base) or not f"{path}/".startswith(prefix):
        return None
    return path[len(prefix) :] + mark + query


def _names(target: str) -> Iterator[str]:
    """What a site's generator or a mirroring tool may have called the file, likeliest first."""
    written, _, query = target.partition("?")
    path = _unescaped(written)
    is_folder = not path or path.endswith("/")
    stems = dict.fromkeys([path, _for_windows(path), written])
    if query:
        plain = _unescaped(query).replace("/", "%2F")
        for stem in [path + INDEX_FILES[0]] if is_folder else stems:
            for mark in _QUERY_MARKS:
                for spelt in dict.fromkeys([plain, _for_windows(plain), query]):
                    yield from (f"{stem}{mark}{spelt}{end}" for end in ("", ".html"))
    for stem in stems:
        yield from (stem + end for end in (INDEX_FILES if is_folder else ("", ".html")))


def _unescaped(text: str) -> str:
    return os.fsdecode(unquote_to_bytes(text))


def _for_windows(name: str) -> str:
    return _UNFIT.sub(lambda found: quote(found[0]), name)


def _read(name: str, file: Path) -> Capture:
    ending = os.path.splitext(_QUERY.sub("", name))[1]
    media_type = _TYPES.get(ending.lower(), "")
    headers = [(b"content-type", media_type.encode())]
    try:
        with file.open("rb") as opened:
            status = os.fstat(opened.fileno())
            body = opened.read(min(status.st_size, limits.SITEMAP_BYTES) + 1)
            return Capture(200, headers, body, status.st_mtime)
    except OSError as error:
        return Capture(200, headers, defect=f"cannot be read: {error.strerror}")
