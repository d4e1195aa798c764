"""The records of a WARC file, or of those in a WACZ: one after another, or one by its place.

warcio's iterator takes a cut-off record for a whole one and refuses a file that was gzipped whole,
so the framing is read here.
"""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from crawlcomm.core.errors import FormatError
from crawlcomm.web.archive.streams import DEFLATE, GZIP, Inflated, Mark, View, Window
from crawlcomm.web.network import urls

UNREADABLE = (EOFError, zlib.error, ValueError)
HEAD_BYTES = 256 * 1024

_ZIP_HEADER = struct.Struct("<26xHH")  # Ends with the lengths of what precedes a member's bytes.
_WARC_NAME = re.compile(r"\.warc(\.gz)?$", re.IGNORECASE)
_RECORD = re.compile(rb"WARC/[01]\.\d+\r?\n")
_DEPTH = 2  # Browsertrix downloads a collection as a WACZ of WACZ files.


class NoWarc(ValueError):
    """No record starts here."""


class Place(NamedTuple):
    """Where a record starts in the unpacked bytes, and where its gzip member starts in both."""

    position: int
    member_position: int = 0
    member_offset: int = 0


@dataclass(frozen=True)
class Record:
    fields: dict[str, str]
    """By lower-case name, less any `warc-`."""
    block: bytes
    """Or the start of it."""

    def __getitem__(self, name: str) -> str:
        return self.fields.get(name, "").strip("<>")

    @property
    def address(self) -> str:
        return urls.absolute(self["target-uri"]) or ""


class Warc:
    def __init__(self, view: View, name: str = "") -> None:
        self.name = name
        is_packed = _start(view)[:2] == b"\x1f\x8b"
        self._packed = Inflated(view, GZIP) if is_packed else None
        self._view = self._packed or view

    def scan(self, most: int) -> Iterator[tuple[Place, Record] | Exception]:
        """Each whole record with up to `most` bytes of its block, or an error in place of one."""
        start: int | None = 0
        while start is not None:
            self._view.seek(start)
            stream = io.BufferedReader(self._view, 64 * 1024)
            try:
                while found := _next_record(stream, most):
                    position, record = found
                    member = self._packed.member(position) if self._packed else Mark(0, 0)
                    yield Place(position, member.position, member.offset), record
                    start = stream.tell()
                return
            except UNREADABLE as error:
                yield error
                start = None if isinstance(error, NoWarc) and not start else self._resume(start)

    def _resume(self, position: int) -> int | None:
        """The start of the next record after a bad one."""
        position += len(b"\r\n\r\n")
        while True:
            try:
                return self._view.find(_RECORD, position)
            except EOFError:
                return None
            except zlib.error:
                if not self._packed or (after := self._packed.skip_damage()) is None:
                    return None
                position = after

    def read(self, place: Place, most: int) -> Record:
        if self._packed:
            self._packed.add(Mark(place.member_position, place.member_offset))
        self._view.seek(place.position)
        if found := _next_record(io.BufferedReader(self._view, 64 * 1024), most):
            return found[1]
        raise EOFError


def is_warc_name(name: str) -> bool:
    return _WARC_NAME.search(name) is not None


def is_litter(name: str) -> bool:
    """macOS puts a `._NAME` beside each file that it copies or zips."""
    return name.rpartition("/")[2].startswith("._")


def warcs_in(path: Path) -> list[Warc]:
    whole = Window(path, 0, path.stat().st_size)
    if not _start(whole).startswith(b"PK"):
        return [Warc(whole)]
    try:
        found = list(_zipped(path, whole, _DEPTH))
    except FormatError:
        raise
    except (zipfile.BadZipFile, struct.error, NotImplementedError, *UNREADABLE):
        raise FormatError(f"{path} is a WACZ or zip file that is cut off or damaged") from None
    if not found:
        raise FormatError(f"{path} holds no WARC file; unpack a zipped site and give its folder")
    return found


def header_fields(lines: list[bytes]) -> list[tuple[bytes, bytes]]:
    """The `Name: value` lines of a WARC or HTTP head, with names in lower case."""
    fields: list[tuple[bytes, bytes]] = []
    for line in lines:
        name, colon, value = line.partition(b":")
        if line[:1] in b" \t" and fields:
            fields[-1] = fields[-1][0], b" ".join([fields[-1][1], line.strip()]).strip()
        elif colon:
            fields.append((name.strip().lower(), value.strip()))
    return fields


def _next_record(stream: "io.BufferedReader[View]", most: int) -> tuple[int, Record] | None:
    for _ in range(1000):
        if (first := stream.readline(100)).strip(b"\r\n\0") or not first:
            break
    if not first:
        return None
    position = stream.tell() - len(first)
    room = HEAD_BYTES
    lines = []
    if not b"WARC/".startswith(first[:5]):
        raise NoWarc
    while (line := stream.readline(room)) not in (b"\r\n", b"\n"):
        room -= len(line)
        if not line:
            raise EOFError if room else ValueError("an endless head")
        lines.append(line)
    fields = {
        name.decode("latin-1").removeprefix("warc-"): value.decode("utf-8", "replace")
        for name, value in header_fields(lines)
    }
    length = int(fields.get("content-length", ""))
    if not 0 <= length < 2**60:
        raise ValueError("an impossible length")
    block = stream.read(min(length, most))
    if len(block) < length:
        stream.seek(length - len(block) - 1, io.SEEK_CUR)
        if not stream.read(1):
            raise EOFError
    # Some tools count the blank lines after a record as a part of it.
    if not b"WARC/".startswith(after := stream.peek(5)[:5]) and after[:1] not in b"\r\n":
        raise ValueError("a record runs past its length")
    return position, Record(fields, block)


def _start(view: View) -> bytes:
    view.seek(0)
    try:
        return view.read(4) or b""
    except EOFError:
        return b""


def _zipped(path: Path, package: View, depth: int) -> Iterator[Warc]:
    with zipfile.ZipFile(io.BufferedReader(package)) as opened:
        members = opened.infolist()
    for member in members:
        if is_warc_name(member.filename):
            yield Warc(_unzipped(path, package, member), member.filename)
    for member in members if depth else ():
        if member.filename.lower().endswith(".wacz") and not is_litter(member.filename):
            yield from _zipped(path, _unzipped(path, package, member), depth - 1)


def _unzipped(path: Path, package: View, member: zipfile.ZipInfo) -> View:
    """`ZipFile.open` seeks by reading all that lies before."""
    if member.flag_bits & 1 or member.compress_type not in (
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    ):
        raise FormatError(f"{path} is encrypted or unusually packed; unzip it and give its WARCs")
    header = Window(package, member.header_offset, _ZIP_HEADER.size).readall()
    start = member.header_offset + _ZIP_HEADER.size + sum(_ZIP_HEADER.unpack(header))
    view = Window(package, start, member.compress_size)
    return (
        view
        if member.compress_type == zipfile.ZIP_STORED
        else Inflated(view, DEFLATE, member.file_size)
    )
