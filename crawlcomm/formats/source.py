"""The bytes of a file or pipe: opened, decompressed and read once from start to end."""

import io
import os
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, TypeAlias

from crawlcomm.core.errors import FormatError

Progress: TypeAlias = Callable[[int, int | None], object]
"""Called with the bytes read so far and the size of the file, which is None for a pipe."""

CHUNK = 1 << 20
HEAD = 1 << 16


class Source:
    """An open input. `head` holds its first bytes after decompression."""

    def __init__(self, file: IO[bytes], name: str, progress: Progress | None = None) -> None:
        self.name = name
        self.file = file
        self.size = _size(file)
        self.bytes_read = 0
        self._stream: IO[bytes] | io.BufferedIOBase = file
        self._damage: tuple[type[Exception], ...] = (OSError, EOFError, zlib.error)
        with self._explained():
            start = file.read(10)
        self._stream = self._unpacked(start, io.BufferedReader(_Raw(start, self, progress)))
        self.head = self._read(min(HEAD, CHUNK))

    def chunks(self) -> Iterator[bytes]:
        """All the content, `head` first. It can be gone through only once."""
        chunk = self.head
        while chunk:
            self.bytes_read += len(chunk)
            yield chunk
            chunk = self._read(CHUNK)

    def is_file(self, path: str | os.PathLike[str]) -> bool:
        """Whether this is the file at `path`, under whatever name it was opened."""
        try:
            return os.path.samestat(os.fstat(self.file.fileno()), os.stat(path))
        except OSError:
            return False

    def _unpacked(self, start: bytes, packed: IO[bytes]) -> IO[bytes] | io.BufferedIOBase:
        self.compressed = True
        if start.startswith(b"\x1f\x8b"):
            import gzip

            return gzip.GzipFile(fileobj=packed, mode="rb")
        if start.startswith(b"BZh") and start.endswith(b"1AY&SY"):
            import bz2

            return bz2.BZ2File(packed)
        if start.startswith(b"\xfd7zXZ\0"):
            import lzma

            self._damage += (lzma.LZMAError,)
            return lzma.LZMAFile(packed)
        self.compressed = False
        return packed

    def _read(self, size: int) -> bytes:
        with self._explained():
            return self._stream.read(size)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except self._damage as error:
            if isinstance(error, OSError) and error.strerror:
                raise FormatError(f"cannot read {self.name}: {error.strerror}") from error
            raise FormatError(f"{self.name} is cut off or damaged: {error}") from error


class _Raw(io.RawIOBase):
    """Puts back the bytes that were read to recognise a file, since a pipe cannot seek."""

    def __init__(self, start: bytes, source: Source, progress: Progress | None) -> None:
        self._start, self._file, self._size = io.BytesIO(start), source.file, source.size
        self._progress, self._done = progress, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or self._file.read(len(buffer))
        buffer[: len(data)] = data
        self._done += len(data)
        if self._progress:
            self._progress(self._done, self._size)
        return len(data)


def _size(file: IO[bytes]) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except OSError:
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


@contextmanager
def open_source(path: str | os.PathLike[str], progress: Progress | None = None) -> Iterator[Source]:
    """The file at `path`, or standard input for `-`."""
    name = os.fspath(path)
    if name == "-":
        if sys.stdin is None:
            raise FormatError("cannot read standard input: it is closed")
        yield Source(sys.stdin.buffer, "standard input", progress)
        return
    with ExitStack() as stack:
        try:
            file = stack.enter_context(open(name, "rb"))
        except (OSError, ValueError) as error:
            reason = "it is a folder" if os.path.isdir(name) else getattr(error, "strerror", error)
            raise FormatError(f"cannot read {name}: {reason}") from error
        yield Source(file, name, progress)
