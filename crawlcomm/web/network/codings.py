"""Undo a `Content-Encoding`, without ever holding much more than a limit."""

import zlib
from collections.abc import Callable

from crawlcomm.web.network.failures import Setback

ACCEPTED = "gzip, deflate, br, zstd"
UNREADABLE = "unreadable compression"

_LAYERS = 4
_MEMBERS = 1000
_ZSTD_STEP = 256  # These can stand for 8 MiB at most.
_GZIP = b"\x1f\x8b"

_Decoded = tuple[bytes, bool]
"""What could be decoded, and whether the data came to its proper end."""


def named(header: str) -> list[str]:
    """The codings in the order applied. Like a browser, this ignores `utf-8`, `none` and such."""
    names = [name.strip() for name in header.lower().split(",")]
    codings = [name for name in names if name in _DECODERS]
    if len(codings) > _LAYERS or {"compress", "x-compress", "dcb", "dcz"} & set(names):
        raise Setback(UNREADABLE, final=True)
    return codings


def decode(data: bytes, codings: list[str], limit: int) -> _Decoded:
    """Stops soon after `limit` bytes."""
    ended = True
    for coding in reversed(codings):
        if not data or len(data) > limit:
            break
        data, layer_ended = _DECODERS[coding](data, limit)
        ended &= layer_ended
    return data, ended


def _inflate(data: bytes, limit: int) -> _Decoded:
    """Servers mix up gzip, zlib and bare deflate, and browsers forgive a wrong or missing sum."""
    body = bytearray()
    for _ in range(_MEMBERS):
        inflater = zlib.decompressobj(-zlib.MAX_WBITS)
        try:
            body += inflater.decompress(data[_header_length(data) :], limit + 1 - len(body))
        except (zlib.error, ValueError, IndexError):
            break
        if len(body) > limit or not inflater.eof:
            break
        data = inflater.unused_data[8:]
        if not data.startswith(_GZIP):
            return bytes(body), True
    return bytes(body), False


def _header_length(data: bytes) -> int:
    if not data.startswith(_GZIP):
        return 2 if data[0] & 15 == 8 and int.from_bytes(data[:2]) % 31 == 0 else 0
    flags, length = data[3], 10  # RFC 1952, section 2.3
    if flags & 4:
        length += 2 + int.from_bytes(data[10:12], "little")
    for name_or_comment in (8, 16):
        if flags & name_or_comment:
            length = data.index(0, length) + 1
    return length + (flags & 2)


def _brotli(data: bytes, limit: int) -> _Decoded:
    import brotli

    decoder = brotli.Decompressor()
    body = bytearray()
    try:
        part = decoder.process(data, output_buffer_limit=2**20)
        while part:
            body += part
            if len(body) > limit or decoder.is_finished():
                break
            part = decoder.process(b"", output_buffer_limit=2**20)
    except brotli.error:
        return bytes(body), False
    return bytes(body), decoder.is_finished()


def _zstd(data: bytes, limit: int) -> _Decoded:
    import zstandard

    frames = zstandard.ZstdDecompressor()
    body = bytearray()
    frame = frames.decompressobj()
    try:
        for start in range(0, len(data), _ZSTD_STEP):
            step = data[start : start + _ZSTD_STEP]
            while step:
                if frame.eof:
                    frame = frames.decompressobj()
                body += frame.decompress(step)
                step = frame.unused_data
            if len(body) > limit:
                break
    except zstandard.ZstdError:
        return bytes(body), False
    return bytes(body), frame.eof


_DECODERS: dict[str, Callable[[bytes, int], _Decoded]] = {
    "gzip": _inflate,
    "x-gzip": _inflate,
    "deflate": _inflate,
    "br": _brotli,
    "zstd": _zstd,
}
