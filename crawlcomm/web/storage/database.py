"""Checksummed bytes under text keys, in one SQLite file that several processes can share."""

import errno
import hashlib
import os
import sqlite3
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import diskcache

from crawlcomm.core.errors import CrawlcommError, FormatError

T = TypeVar("T")

FORMAT = 1
SUBFOLDER = "pages.crawlcomm"
"""Everything is kept in here, so a cache can be put in a folder that holds other things."""

_FILES = ("cache.db", "cache.db-wal", "cache.db-shm")
_SET_ASIDE = "damaged.db"
_CHECKSUM_BYTES = 32
_FAILURES = (OSError, sqlite3.Error, diskcache.Timeout)


class Damaged(Exception):
    """An entry is not what was written."""


class _PlainDisk(diskcache.Disk):  # type: ignore[misc]
    """Keeps every value in the database, and never unpickles, opens or removes what a row names."""

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def store(self, value: bytes, read: bool, key: Any = None) -> tuple[int, int, None, bytes]:
        return 0, diskcache.core.MODE_RAW, None, value

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> bytes:
        return value if mode == diskcache.core.MODE_RAW and isinstance(value, bytes) else b""

    def remove(self, file_path: str) -> None:
        pass


class _Store(diskcache.Cache):  # type: ignore[misc]
    """Stays in the folder that it is given, where diskcache would expand `$NAME` and `%NAME%`."""

    def __init__(self, folder: Path) -> None:
        self._folder = str(folder)
        super().__init__(
            os.curdir,  # It would create the expanded folder. This one is there, and is not used.
            timeout=20,
            disk=_PlainDisk,
            eviction_policy="none",
            cull_limit=0,
            sqlite_mmap_size=0,
            sqlite_cache_size=256,
        )

    _directory = property(lambda self: self._folder, lambda self, expanded: None)


class _ReadOnlyStore:
    """Reads a `_Store` that cannot be written to, which diskcache cannot even open."""

    def __init__(self, folder: Path, has_room: bool = True) -> None:
        self._file = folder / _FILES[0]
        self._has_room = has_room
        self._connection: sqlite3.Connection | None = None

    def get(self, key: str) -> bytes | None:
        query = "SELECT mode, value FROM Cache WHERE key = ? AND raw = 1"
        for mode, value in self._connected().execute(query, (key,)).fetchall():
            return value if mode == diskcache.core.MODE_RAW and isinstance(value, bytes) else b""
        return None

    def __iter__(self) -> Iterator[Any]:
        return (key for (key,) in self._connected().execute("SELECT key FROM Cache").fetchall())

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None

    def _connected(self) -> sqlite3.Connection:
        if not self._connection and not (self._file.exists() and self._file.stat().st_size):
            self._connection = sqlite3.connect(":memory:", check_same_thread=False)
            self._connection.execute("CREATE TABLE Cache (key, raw, mode, value)")
        if not self._connection:
            log, index = (self._file.with_name(name) for name in _FILES[1:])
            logged = log.exists() and (self._has_room or log.stat().st_size > 0)
            indexed = self._has_room and index.exists()
            # SQLite would create the log and its index. A log that a killed crawl left has pages.
            unshared = "win32-none" if os.name == "nt" else "unix-none"
            how = "immutable=1" if not logged else "" if indexed else f"vfs={unshared}"
            address = f"{self._file.as_uri()}?mode=ro&{how}"
            self._connection = sqlite3.connect(address, 20, uri=True, check_same_thread=False)
            if logged and not indexed:
                self._connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        return self._connection


class Database:
    """A failed write is only a warning. With `mend`, so is a damaged file, which is replaced."""

    def __init__(
        self,
        folder: Path,
        warn: Callable[[str], None] = warnings.warn,
        mend: bool = False,
        may_be_read_only: bool = False,
    ) -> None:
        self.folder = folder
        self._warn = warn
        self._mend = mend
        self.write_failure = ""
        self._db: Any = None
        self._read_only = may_be_read_only and exists(folder) and not _is_writable(folder)
        self._only_reads = may_be_read_only
        self.is_full = False
        with self._explained():
            self._reading(self._open)

    def get(self, key: str) -> bytes | None:
        with self._explained():
            sealed: bytes | None = self._reading(lambda: self._db.get(key))
        if sealed is None:
            return None
        value = sealed[_CHECKSUM_BYTES:]
        if sealed != _seal(key, value):
            raise Damaged(key)
        return value

    def set(self, key: str, value: bytes, replace: bool = True) -> None:
        write = "set" if replace else "add"
        self._write(lambda: getattr(self._db, write)(key, _seal(key, value)))

    def set_together(self, values: Mapping[str, bytes]) -> None:
        def write() -> None:
            with self._db.transact():
                for key, value in values.items():
                    self._db.set(key, _seal(key, value))

        self._write(write)

    def _write(self, action: Callable[[], object]) -> None:
        if self.write_failure or self._read_only:
            return
        try:
            self._mending(action)
        except _FAILURES as error:
            self._stop_writing(error)

    def _stop_writing(self, error: Exception) -> None:
        if not self.write_failure:
            self.write_failure = f"cannot write to the cache in {self.folder}: {_cause(error)}"
            self._warn(f"{self.write_failure}; the crawl goes on without saving pages")

    def _reading(self, action: Callable[[], T]) -> T:
        """SQLite needs room even to read, unless it is told that it has the file to itself."""
        try:
            return self._mending(action)
        except _FAILURES as error:
            if self._read_only or not ((self._mend or self._only_reads) and _is_full(error)):
                raise
            if not self._only_reads:
                self._stop_writing(error)
        self.close()
        self.is_full = True
        self._read_only = True
        self._mend = False
        self._open()
        return action()

    def keys(self) -> Iterator[str]:
        with self._explained():
            yield from (key for key in self._db if isinstance(key, str))

    def clear(self) -> None:
        """Row by row and not by deleting the file, which another crawl may have open."""
        with self._explained():
            self._db.clear(retry=True)
            self._db.set("format", b"%d" % FORMAT, retry=True)

    def close(self) -> None:
        """Closes the calling thread's connection. Further use opens another."""
        if self._db is not None:
            self._db.close()

    def _open(self) -> None:
        folder = self.folder.absolute() / SUBFOLDER
        if self._read_only:
            self._db = _ReadOnlyStore(folder, has_room=not self.is_full)
        else:
            for own in (self.folder, folder):
                own.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._db = _Store(folder)
            self._db.add("format", b"%d" % FORMAT, retry=True)
        version = self._db.get("format")
        if version and version.isdigit() and int(version) > FORMAT:
            self.close()
            raise FormatError(
                f"the cache in {self.folder} has format {int(version)}, and this version reads "
                f"format {FORMAT}; upgrade crawlcomm or choose another folder with --cache"
            )

    def _mending(self, action: Callable[[], T]) -> T:
        try:
            return action()
        except sqlite3.DatabaseError as error:
            if not (self._mend and _is_corrupt(error)):
                raise
        self._warn(f"the cache in {self.folder} is damaged; starting a new one")
        self.close()
        with suppress(FileNotFoundError):
            (self.folder / SUBFOLDER / _FILES[0]).replace(self.folder / SUBFOLDER / _SET_ASIDE)
        remove_files(self.folder, _FILES)
        self._open()
        return action()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except _FAILURES as error:
            if _is_corrupt(error):
                raise DamagedDatabase(
                    f"the cache in {self.folder} is damaged; `crawlcomm cache clear` removes it"
                ) from error
            raise CrawlcommError(
                f"cannot use the cache in {self.folder}: {_cause(error)}; "
                "choose another folder with --cache"
            ) from error


class DamagedDatabase(FormatError):
    """The database itself cannot be read."""


def exists(folder: Path) -> bool:
    return any(_own_files(folder, _FILES[:1]))


def size(folder: Path) -> int:
    total = 0
    for file in _own_files(folder, (*_FILES, _SET_ASIDE)):
        with suppress(FileNotFoundError):
            total += file.stat().st_size
    return total


def remove_files(folder: Path, names: tuple[str, ...] = (_SET_ASIDE,)) -> None:
    for file in _own_files(folder, names):
        file.unlink(missing_ok=True)


def remove_database(folder: Path) -> None:
    remove_files(folder, _FILES)


def _is_writable(folder: Path) -> bool:
    effective = os.access in os.supports_effective_ids
    paths = (folder / SUBFOLDER, *_own_files(folder, _FILES))
    return all(os.access(path, os.W_OK, effective_ids=effective) for path in paths)


def _own_files(folder: Path, names: tuple[str, ...]) -> Iterator[Path]:
    return (file for name in names if os.path.isfile(file := folder / SUBFOLDER / name))


def _seal(key: str, value: bytes) -> bytes:
    return hashlib.sha256(key.encode() + b"\n" + value).digest() + value


def _is_corrupt(error: Exception) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))


def _is_full(error: Exception) -> bool:
    is_out_of_room = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    code = getattr(error, "sqlite_errorname", "")
    return is_out_of_room or code.startswith(("SQLITE_FULL", "SQLITE_IOERR"))


def _cause(error: Exception) -> str:
    if isinstance(error, diskcache.Timeout):
        return "another program keeps it locked"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "it is not a folder"
    code = getattr(error, "sqlite_errorname", "")
    if code.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
        return "it is read-only, which will do only with --offline"
    if code.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return "the disk is full" + ("" if code == "SQLITE_FULL" else " or failing")
    return getattr(error, "strerror", None) or str(error)
