"""The index: the arrays of a graph in one file, mapped into memory and never read whole."""

import json
import mmap
import os
import struct
import sys
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.graph import ARRAYS, GraphOracle
from crawlcomm.formats.source import Source, open_source
from crawlcomm.formats.stored.checksums import BLOCK, Blocks, Checked
from crawlcomm.support.atomic import atomic_write

MAGIC = b"\x89crawlcomm index"
VERSION = 2

_PREFIX = struct.Struct("<16sIII")  # Magic, version, then the header's length and CRC-32.
_ALIGNMENT = 8

# Linux caches a file in units as large as the writes that made it, and maps a whole unit when one
# byte is touched. After one large write, a search for 50 nodes maps 80 MB.
_PIECE = 1 << 15


class _Parts(NamedTuple):
    header: dict[str, Any]
    arrays: dict[str, memoryview]
    blocks: dict[str, Blocks]
    """Empty in version 1."""

    def arguments(self, name: str) -> tuple[Any, ...]:
        header = self.header
        return self.arrays, header["directed"], name, header["details"], header.get("weight")


class IndexOracle(GraphOracle):
    """An index file. It pickles as its path, so that another process maps the same pages."""

    def __init__(self, data: memoryview, name: str, path: str) -> None:
        parts = _unpack(data, name)
        self._blocks = parts.blocks
        self.path = path
        super().__init__(*parts.arguments(name))
        if self.left_out:
            self.summary = f"Read {name}, indexed{self.left_out}: {self.contents}"

    def _guarded(self, key: str) -> Any:
        array = self.arrays[key]
        return Checked(array, self._blocks[key]) if self._blocks else array

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, (self.path,)


def _reopened(path: str) -> GraphOracle:
    with open_source(path) as source:
        if not is_index(source.head):
            raise FormatError(f"{path} is no longer an index")
        return read_index(source)


def is_index(head: bytes) -> bool:
    """Whether a file starts as an index does, even if it is cut off within the magic bytes."""
    return bool(head) and MAGIC.startswith(head[: len(MAGIC)])


def read_index(source: Source) -> GraphOracle:
    """Map an index. One that is compressed or comes through a pipe has to be read whole."""
    if source.compressed or source.size is None or not os.path.isfile(source.name):
        parts = _unpack(memoryview(b"".join(source.chunks())), source.name)
        for blocks in parts.blocks.values():
            blocks.verify_all()
        return GraphOracle(*parts.arguments(source.name))
    try:
        mapped = mmap.mmap(source.file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise FormatError(f"cannot map {source.name} into memory: {error.strerror}") from error
    if hasattr(mmap, "MADV_RANDOM"):
        mapped.madvise(mmap.MADV_RANDOM)
    return IndexOracle(memoryview(mapped), source.name, os.path.realpath(source.name))


def save_index(graph: GraphOracle, path: str | os.PathLike[str]) -> None:
    _check_byte_order()
    arrays = {key: array.cast("B") for key, array in graph.arrays.items()}
    fields = {"directed": graph.directed, "details": graph.details, "weight": graph.weight}
    header = json.dumps(fields | {"bytes": {key: len(arrays[key]) for key in arrays}}).encode()
    sums = [zlib.crc32(block) for data in arrays.values() for block in _pieces(data, BLOCK)]
    with atomic_write(path) as file:
        file.write(_PREFIX.pack(MAGIC, VERSION, len(header), zlib.crc32(header)) + header)
        for data in *arrays.values(), memoryview(struct.pack(f"<{len(sums)}I", *sums)):
            file.write(bytes(-file.tell() % _ALIGNMENT))
            for piece in _pieces(data, _PIECE):
                file.write(piece)


def _pieces(data: memoryview, size: int) -> Iterator[memoryview]:
    return (data[start : start + size] for start in range(0, len(data), size))


def _unpack(data: memoryview, name: str) -> _Parts:
    def refusal(problem: str) -> FormatError:
        return FormatError(f"the index {name} is {problem}; build it again with `crawlcomm index`")

    _check_byte_order()
    if len(data) < _PREFIX.size:
        raise refusal("cut off")
    _, version, length, checksum = _PREFIX.unpack_from(data)
    if version > VERSION:
        raise FormatError(
            f"{name} is an index of version {version}, newer than this crawlcomm reads "
            f"({VERSION}); upgrade crawlcomm, or build the index again"
        )
    end = _PREFIX.size + length
    if len(data) < end:
        raise refusal("cut off")
    if version < 1 or zlib.crc32(data[_PREFIX.size : end]) != checksum:
        raise refusal("damaged")
    arrays = {}
    items = {}
    try:
        header = json.loads(bytes(data[_PREFIX.size : end]))
        for key, kind in ARRAYS.items():
            if key == "weights" and key not in header["bytes"]:
                continue
            start = end + -end % _ALIGNMENT
            end = start + header["bytes"][key]
            arrays[key] = data[start:end]
            items[key] = (end - start) / struct.calcsize(kind)
        sound = (
            isinstance(header["directed"], bool)
            and all(isinstance(detail, str) for detail in header["details"])
            and all(count >= 0 and count.is_integer() for count in items.values())
            and items["link_starts"] == items["id_starts"] == items["id_order"] + 1
            and items.get("weights", items["links"]) == items["links"]
            and isinstance(header.get("weight"), str | None)
        )
        sums = {}
        if version > 1:
            end += -end % _ALIGNMENT
            for key in arrays:
                start = end
                end += 4 * -(-header["bytes"][key] // BLOCK)
                sums[key] = data[start:end]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise refusal("damaged") from None
    if len(data) < end:
        raise refusal(f"cut off: it has {len(data):,} of {end:,} bytes")
    if not sound or len(data) > end:
        raise refusal("damaged")
    blocks = {key: Blocks(arrays[key], sums[key], str(refusal("damaged"))) for key in sums}
    return _Parts(header, arrays, blocks)


def _check_byte_order() -> None:
    if sys.byteorder != "little":
        raise FormatError("an index can be used only on a little-endian machine")
