"""A file for each page, at a path that follows its address and is safe on any file system."""

import re
import unicodedata
from collections.abc import Callable
from itertools import count
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from crawlcomm.report.book.stamps import is_unchanged_export
from crawlcomm.web.network import urls

_PAGE_SUFFIX = re.compile(r"\.(?:[sx]?html?|php|aspx?|jsp|md)$", re.I)
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?=$|\.)", re.I)  # Windows reserves these.
_LONGEST_NAME = 100  # Bytes. Most file systems allow 255, and a number or a suffix may follow.
_LONGEST_PATH = 400  # Bytes of folders. Some systems allow 1,024 for the whole path.


class Paths:
    """Hands out paths below `root`, never the same one twice, nor one of somebody else's file."""

    def __init__(self, root: Path, has_many_hosts: bool) -> None:
        self._root = root
        self._has_many_hosts = has_many_hosts
        self._on_disk: dict[PurePosixPath, dict[str, str]] = {}
        self._given: set[tuple[PurePosixPath, str]] = set()
        self._folders: dict[tuple[PurePosixPath, str], PurePosixPath] = {}
        self.avoided: list[PurePosixPath] = []
        """The files and folders that were in the way."""

    def index(self) -> PurePosixPath:
        return self._file(PurePosixPath(), "index", None)

    def page(self, url: str) -> PurePosixPath:
        *names, stem = _names(url, self._has_many_hosts)
        folder = PurePosixPath()
        for name in names:
            if len(str(folder / name).encode()) > _LONGEST_PATH:
                break
            key = folder, _folded(name)
            if key not in self._folders:
                self._folders[key] = self._take(folder, name, "", _is_real_folder)
            folder = self._folders[key]
        return self._file(folder, stem, url)

    def _file(self, folder: PurePosixPath, stem: str, url: str | None) -> PurePosixPath:
        return self._take(folder, stem, ".md", lambda path: is_unchanged_export(path, url))

    def _take(
        self, folder: PurePosixPath, stem: str, suffix: str, may_use: Callable[[Path], bool]
    ) -> PurePosixPath:
        """The first of `a`, `a-2`, `a-3` and so on that is free, or that we `may_use`."""
        for number in count(1):
            name = f"{stem}-{number}{suffix}" if number > 1 else stem + suffix
            key = _folded(name)
            if (folder, key) in self._given:
                continue
            existing = self._listing(folder).get(key)
            if existing and not may_use(self._root / folder / existing):
                self.avoided.append(folder / existing)
                continue
            self._given.add((folder, key))
            return folder / (existing or name)
        raise AssertionError("unreachable")

    def _listing(self, folder: PurePosixPath) -> dict[str, str]:
        if folder not in self._on_disk:
            place = self._root / folder
            names = sorted(path.name for path in place.iterdir()) if place.is_dir() else []
            self._on_disk[folder] = {_folded(name): name for name in names}
        return self._on_disk[folder]


def _is_real_folder(path: Path) -> bool:
    """A link could lead out of the export's folder."""
    return path.is_dir() and path.resolve() == path.parent.resolve() / path.name


def _names(url: str, with_host: bool) -> list[str]:
    """Those of the folders and then of the file, without its suffix."""
    route = urls.route(url).lstrip("#!")
    path = urls.without_index(url)
    *folders, last = (f"{path}/{route}" if route else path).split("/")
    folders = [name for name in folders if name]
    if with_host:
        folders.insert(0, urls.authority(url))
    last = _PAGE_SUFFIX.sub("", last) or ("index" if folders else "home")
    if query := urls.without_route(url).partition("?")[2]:
        last = f"{last}_{query}"
    return [_safe(unquote(name)) for name in (*folders, last)]


def _safe(name: str) -> str:
    """
    >>> _safe("../a b:c."), _safe("aux"), _safe("köln")
    ('___a_b_c_', '_aux', 'köln')
    """
    name = unicodedata.normalize("NFC", name)
    name = "".join(c if c in "-.+=,@" or unicodedata.category(c)[0] in "LMN" else "_" for c in name)
    name = name.encode()[:_LONGEST_NAME].decode(errors="ignore")
    name = re.sub(r"^[.-]+|\.+$", lambda dots: "_" * len(dots[0]), name)
    return f"_{name}" if _DEVICE.match(name) else name


def _folded(name: str) -> str:
    """The same for names that some file system takes for the same."""
    return unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", name).upper().casefold())
