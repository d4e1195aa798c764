"""A folder of files, answering as a static web server would."""

import mimetypes
import os
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes

from crawlcomm.web.archive.captures import Capture
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.reply import RENDERED

HOME = "http://localhost/"
"""The folder's address, unless the start gives it another."""

_INDEX_FILES = "index.html", "index.htm"
# Python's own table, and not the machine's, so that every machine reads a folder alike.
_TYPES = mimetypes.MimeTypes().types_map[True] | {
    ".xhtml": "application/xhtml+xml",
    ".mjs": "text/javascript",
    ".md": "text/markdown",
}


class Folder:
    def __init__(self, path: Path) -> None:
        self.path, self._root = path, Path(os.path.realpath(path))
        self._bases: dict[str, None] = {}

    def address(self, start: str) -> str | None:
        """The URL of a start that is a path within the folder, or a path to a file in it."""
        name = start.partition("#")[0]
        spellings = [quote(os.fsencode(start)), name]
        for typed in start, name:
            if (real := self._inside(Path(typed))) and typed:
                spellings.append(quote(os.fsencode(real.relative_to(self._root).as_posix())))
        for spelling in spellings:
            is_above = os.path.normpath(spelling.lstrip("/") or ".").split(os.sep)[0] == ".."
            url = urls.normalise("./" + spelling.replace("\\", "/").lstrip("/"), HOME)
            if url and not is_above and self._find(url.removeprefix(HOME)):
                self._bases[HOME] = None
                return url
        return None

    @property
    def is_at_home(self) -> bool:
        return HOME in self._bases

    def mount(self, url: str) -> None:
        """Take the folder to be the site of `url`, at the highest level where it has that page."""
        parts = urls.target(url).split("/")[1:]
        for depth in range(len(parts)):
            rest = "/".join(parts[depth:])
            # Nearly every folder has an index page, so that alone says nothing of a deeper address.
            if (not depth or rest not in ("", *_INDEX_FILES)) and self._find(rest):
                self._bases[url.removesuffix(rest)] = None
                return

    def captures(self, url: str, kind: str) -> Iterator[Capture]:
        for base in self._bases if kind != RENDERED else ():
            if url.startswith(base) and (found := self._find(url.removeprefix(base))):
                name, file = found
                if file.is_dir():
                    path, mark, query = url.partition("?")
                    yield Capture(301, [(b"location", f"{path}/{mark}{query}".encode())])
                else:
                    yield _read(name, file)

    def _find(self, target: str) -> tuple[str, Path] | None:
        """The name and real path of the file for a path and query, or of a folder to go on to."""
        path, mark, query = (os.fsdecode(unquote_to_bytes(s)) for s in target.partition("?"))
        if not path or path.endswith("/"):
            names = [path + index for index in _INDEX_FILES]
        else:
            names = [path, f"{path}.html"]
        if mark:  # wget puts the query in the file's name.
            names = [f"{names[0]}?{query}", f"{names[0]}?{query}.html", *names]
        for name in names:
            real = self._inside(self._root / name.lstrip("/"))
            if real and os.path.isfile(real):
                return name, real
            if real and name == path and self._find(target.partition("?")[0] + "/"):
                return name, real
        return None

    def _inside(self, path: Path) -> Path | None:
        """Where a path leads, unless `..` or a symbolic link takes it out of the folder."""
        try:
            real = Path(os.path.realpath(path, strict=True))
        except (OSError, ValueError):
            return None
        return real if real.is_relative_to(self._root) else None


def _read(name: str, file: Path) -> Capture:
    media_type = _TYPES.get(os.path.splitext(name.partition("?")[0])[1].lower(), "")
    headers = [(b"content-type", media_type.encode())]
    try:
        with file.open("rb") as opened:
            status = os.fstat(opened.fileno())
            body = opened.read(min(status.st_size, limits.BODY_BYTES) + 1)
            return Capture(200, headers, body, status.st_mtime)
    except OSError as error:
        return Capture(200, headers, defect=f"cannot be read: {error.strerror}")
