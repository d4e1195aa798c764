"""Arrays whose blocks are verified when first read, so that a search costs what it touches."""

import zlib
from typing import Any

from crawlcomm.core.errors import FormatError

BLOCK = 1 << 12


class Blocks:
    """The bytes of one array, and the CRC-32 of each of its blocks."""

    def __init__(self, data: memoryview, sums: memoryview, complaint: str) -> None:
        self._data = data
        self._sums = sums
        self._complaint = complaint
        self.verified: set[int] = set()

    def verify(self, first: int, last: int) -> None:
        for block in range(first, last + 1):
            if block not in self.verified:
                found = zlib.crc32(self._data[block * BLOCK : (block + 1) * BLOCK])
                if found.to_bytes(4, "little") != self._sums[4 * block : 4 * block + 4]:
                    raise FormatError(self._complaint)
                self.verified.add(block)

    def verify_all(self) -> None:
        self.verify(0, len(self._sums) // 4 - 1)


class Checked:
    """Reads like the array, by places and plain slices that count from its start."""

    def __init__(self, array: memoryview, blocks: Blocks) -> None:
        self._array = array
        self._blocks = blocks
        self._verified = blocks.verified
        self._items = BLOCK // array.itemsize

    def __len__(self) -> int:
        return len(self._array)

    def __getitem__(self, place: Any) -> Any:
        found = self._array[place]
        if type(place) is not slice:
            first = last = place // self._items
        elif found:
            start = place.start or 0
            first = start // self._items
            last = (start + len(found) - 1) // self._items
        else:
            return found
        if first != last or first not in self._verified:
            self._blocks.verify(first, last)
        return found
