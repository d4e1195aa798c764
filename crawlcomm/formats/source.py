"""The bytes of a file or pipe: opened, decompressed and read once from start to end."""

import io
import os
import re
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any, TypeAlias

from crawlcomm.core.errors import FormatError
from crawlcomm.support.text import printable

Progress: TypeAlias = Callable[[int, int | None], object]
"""Called with the bytes read so far and the size of the file, which is None for a pipe."""

CHUNK = 1 << 20
HEAD = 1 << 16

EXPANSION = 200
ALLOWANCE = 128_000_000
"""A compressed file may expand to `EXPANSION` times its size, and this many bytes more."""

_BESIDE_A_GRAPH = re.compile(
    r"(^|/)(__MACOSX/|\.|(readme|licen[cs]e|copying|citation|meta\.|thumbs\.db)[^/]*$)"
    r"|(/|\.(md|rst|html?|pdf|docx?|png|jpe?g|svg|bib))$",
    re.I,
)
_WORKBOOK = {"xl/workbook.xml", "xl/workbook.bin", "content.xml", "encrypted-package"}
_GRAPH = re.compile(r"\.(gml|graphml|gexf|net|paj|mtx|edges|edgelist)(\.\w+)?$", re.I)


class Source:
    """An open input. `head` holds its first bytes after decompression."""

    def __init__(self, file: IO[bytes], name: str, progress: Progress | None = None) -> None:
        self.name = name
        self.file = file
        self.size = _size(file)
        self.bytes_read = 0
        self._damage: tuple[type[Exception], ...] = (OSError, EOFError, zlib.error)
        self._packed = 0  # The bytes taken from the file so far.
        self._progress = progress
        with self._explained():
            start = file.read(10)
            stream = io.BufferedReader(_Raw(start, file, self._took))
            self.compressed = False
            if start.startswith(b"PK\x03\x04"):
                stream = self._unzipped(stream.read())
                start = stream.peek(10)[:10]
            self._stream = self._unpacked(start, stream)
        self.head = self._read(min(HEAD, CHUNK))
        self.is_workbook = self.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))

    def chunks(self) -> Iterator[bytes]:
        """All the content, `head` first. It can be gone through only once."""
        chunk = self.head
        held = []
        while chunk:
            self.bytes_read += len(chunk)
            self.check_expansion(self.bytes_read)
            held.append(chunk)
            # What may yet be refused is held back, since unpacking is far quicker than parsing.
            if self.bytes_read <= EXPANSION * self._packed:
                yield from held
                held.clear()
            chunk = self._read(CHUNK)
        yield from held

    def check_expansion(self, size: int) -> None:
        """Refuse the file if what was read of it stands for `size` bytes, and that is too many."""
        if size > ALLOWANCE + EXPANSION * self._packed:
            raise FormatError(
                f"{self.name} expands past the limit of {EXPANSION} times its size plus "
                f"{ALLOWANCE // 10**6} MB; if it really is a graph, unpack it first"
            )

    def is_file(self, path: str | os.PathLike[str]) -> bool:
        """Whether this is the file at `path`, under whatever name it was opened."""
        try:
            return os.path.samestat(os.fstat(self.file.fileno()), os.stat(path))
        except OSError:
            return False

    def _took(self, size: int) -> None:
        self._packed += size
        if self._progress:
            self._progress(self._packed, self.size)

    def _unzipped(self, data: bytes) -> "io.BufferedReader[Any]":
        """The one graph in a zip archive, or the archive itself if it is a workbook."""
        import lzma
        import zipfile

        self._damage += (zipfile.BadZipFile, lzma.LZMAError, NotImplementedError, ValueError)
        archive = zipfile.ZipFile(io.BytesIO(data))
        member: IO[bytes] = io.BytesIO(data)
        if not _WORKBOOK.isdisjoint(archive.namelist()):
            self.check_expansion(sum(entry.file_size for entry in archive.infolist()))
        else:
            names = [name for name in archive.namelist() if not _BESIDE_A_GRAPH.search(name)]
            graphs = list(filter(_GRAPH.search, names)) or names
            if len(graphs) != 1:
                some = ", ".join(map(repr, graphs[:5])) + (", ..." if len(graphs) > 5 else "")
                holds = f"several files ({some}); unpack the graph" if graphs else "no graph"
                raise FormatError(f"{self.name} is a zip archive with {holds}")
            if graphs[0].lower().endswith(".zip"):
                raise FormatError(f"{self.name} is an archive within an archive; unpack it first")
            entry = archive.getinfo(graphs[0])
            if entry.flag_bits & 1:
                raise FormatError(f"{self.name} is locked with a password; unpack it first")
            self.check_expansion(entry.file_size)
            self.name = f"{self.name}/{printable(graphs[0])}"
            self.compressed = True
            member = archive.open(entry)
        return io.BufferedReader(_Raw(b"", member, lambda _: None))

    def _unpacked(self, start: bytes, packed: IO[bytes]) -> IO[bytes] | io.BufferedIOBase:
        stream: IO[bytes] | io.BufferedIOBase = packed
        if start.startswith(b"\x1f\x8b"):
            import gzip

            stream = gzip.GzipFile(fileobj=packed, mode="rb")
        elif start.startswith(b"BZh") and start.endswith(b"1AY&SY"):
            import bz2

            stream = bz2.BZ2File(packed)
        elif start.startswith(b"\xfd7zXZ\0"):
            import lzma

            self._damage += (lzma.LZMAError,)
            stream = lzma.LZMAFile(packed)  # noqa: SIM115
        self.compressed |= stream is not packed
        return stream

    def _read(self, size: int) -> bytes:
        with self._explained():
            return self._stream.read(size)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except FormatError:
            raise
        except self._damage as error:
            if isinstance(error, OSError) and error.strerror:
                raise FormatError(f"cannot read {self.name}: {error.strerror}") from error
            raise FormatError(f"{self.name} is cut off or damaged: {error}") from error


class _Raw(io.RawIOBase):
    """Puts back the bytes that were read to recognise a file, since a pipe cannot seek."""

    def __init__(self, start: bytes, file: IO[bytes], took: Callable[[int], None]) -> None:
        self._start = io.BytesIO(start)
        self._file = file
        self._took = took

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or self._file.read(len(buffer))
        buffer[: len(data)] = data
        self._took(len(data))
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
