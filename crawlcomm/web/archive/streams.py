"""Seekable views of a file's bytes: a part of it, and what a compressed part unpacks to."""

import bisect
import io
import re
import zlib
from abc import abstractmethod
from pathlib import Path
from typing import Any, NamedTuple

GZIP = 16 + zlib.MAX_WBITS
DEFLATE = -zlib.MAX_WBITS

_CHUNK = 16 * 1024
_BETWEEN_SNAPSHOTS = 2 * 2**20  # A snapshot takes 40 kB.
_MEMBER = re.compile(rb"\x1f\x8b\x08")
_GAP = 2**40


class View(io.RawIOBase):
    position = size = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self.position = max(0, offset + (0, self.position, self.size)[whence])
        return self.position

    def close(self) -> None:
        """A view holds nothing open, and outlives the buffers that are put around it."""

    def readinto(self, buffer: Any) -> int:
        data = self.take(len(buffer))
        buffer[: len(data)] = data
        self.position += len(data)
        return len(data)

    def find(self, pattern: re.Pattern[bytes], start: int) -> int | None:
        """Where a short pattern first occurs from `start` on."""
        self.seek(start)
        seen = b""
        while data := self.read(_CHUNK):
            if found := pattern.search(seen := seen[-16:] + data):
                return self.position - len(seen) + found.start()
        return None

    @abstractmethod
    def take(self, most: int) -> bytes:
        """Some bytes from `position` on, or none at the end."""


class Window(View):
    """Opens the file for each read, so that a thousand archives hold no descriptors."""

    def __init__(self, whole: Path | View, start: int, size: int) -> None:
        self._whole = whole
        self._start = start
        self.size = size

    def take(self, most: int) -> bytes:
        if (most := min(most, self.size - self.position)) <= 0:
            return b""
        whole = self._whole
        with whole.open("rb", buffering=0) if isinstance(whole, Path) else whole as file:
            file.seek(self._start + self.position)
            return file.read(most) or b""


class Mark(NamedTuple):
    """A place where unpacking can begin: the start of a gzip member, or a snapshot within one."""

    position: int
    offset: int
    """In the packed bytes."""
    snapshot: Any = None


class Inflated(View):
    """Raises `EOFError` where the packed bytes are cut off, and `zlib.error` where damaged.

    A WARC is meant to have one gzip member a record. Snapshots are for one that was packed whole.
    """

    def __init__(self, packed: View, bits: int, size: int = 0) -> None:
        self._packed = packed
        self._bits = bits
        self.size = size
        self._marks = [Mark(0, 0)]
        self._reached = -1

    def add(self, mark: Mark) -> None:
        at = self._index(mark.position)
        if self._marks[at].position != mark.position:
            self._marks.insert(at + 1, mark)

    def member(self, position: int) -> Mark:
        """The start of the member that holds a position which has been read."""
        at = self._index(position)
        while self._marks[at].snapshot:
            at -= 1
        return self._marks[at]

    def skip_damage(self) -> int | None:
        """Go on with the member after the last one found, at a position beyond all of that one."""
        last = self.member(self._marks[-1].position)
        if (offset := self._packed.find(_MEMBER, last.offset + 1)) is None:
            return None
        self.add(Mark(self._marks[-1].position + _GAP, offset))
        return self._marks[-1].position

    def take(self, most: int) -> bytes:
        mark = self._marks[self._index(self.position)]
        if not mark.position <= self._reached <= self.position:
            self._reached = mark.position
            self._offset = mark.offset
            self._input = b""
            self._inflater = mark.snapshot and mark.snapshot.copy()
            self._marked = mark.position
        try:
            while (gap := self.position - self._reached) > 0:
                if not self._inflate(min(gap, 2**20)):
                    return b""
            return self._inflate(most)
        except (EOFError, zlib.error):
            self._reached = -1
            raise

    def _inflate(self, most: int) -> bytes:
        while True:
            if not self._input:
                self._packed.seek(self._offset)
                self._input = self._packed.read(_CHUNK) or b""
            if not self._inflater:
                if not self._input.strip(b"\0"):  # Tape tools pad a file with zeros.
                    return b""
                self._inflater = zlib.decompressobj(self._bits)
                self._marked = self._reached
                self.add(Mark(self._reached, self._offset))
            elif self._reached - self._marked >= _BETWEEN_SNAPSHOTS:
                self._marked = self._reached
                self.add(Mark(self._reached, self._offset, self._inflater.copy()))
            given = self._input
            inflater = self._inflater
            data: bytes = inflater.decompress(given, most)
            self._input = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
            self._offset += len(given) - len(self._input)
            self._reached += len(data)
            if inflater.eof:
                self._inflater = None
            elif not (data or given):
                raise EOFError
            if data:
                return data

    def _index(self, position: int) -> int:
        return bisect.bisect_right(self._marks, position, key=lambda mark: mark.position) - 1
