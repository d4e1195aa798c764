"""Rewrite an HTTP/1 response that a browser would accept into one that a strict parser does."""

import re
from collections.abc import Generator

from crawlcomm.web.network import limits
from crawlcomm.web.network.failures import Setback

NOT_HTTP = "the answer is not HTTP"

_STATUS = re.compile(rb".{0,4}?\s*HTTP(?:/(\d)(?:\.(\d))?)?[ \t]*(\d{3})?", re.I | re.DOTALL)
_FIELD = re.compile(rb"\n([\w!#$%&'*+.^`|~-]+)[ \t]*:([^\n]*)")
_FOLD = re.compile(rb"\n[ \t]+")
_BLANK_LINE = re.compile(rb"\n\r?\n")
_CHUNK_SIZE = re.compile(rb"[ \t]*([0-9a-fA-F]{1,15})[ \t\r]*(?:;.*)?\n")
_SPACES = bytes.maketrans(b"\0\r\v\f", b"    ")
_SNIFFED = 16  # Bytes within which "HTTP" must have come.
_TLS_ALERT = b"\x15\x03"

_Reading = Generator[None, None, None]
"""Yields whenever it needs more bytes."""


class Mender:
    """For one response. Header lines that mean nothing are dropped, and the framing is restated."""

    def __init__(self, reused: bool) -> None:
        self._reused = reused
        self._in = bytearray()
        self._out = bytearray()
        self.fault: Setback | None = None
        self._reading = self._response()

    def feed(self, data: bytes) -> bytes:
        """What can be passed on. After a `fault`, nothing more will be."""
        self._in += data
        try:
            next(self._reading, None)
        except Setback as fault:
            self.fault = fault
        mended = bytes(self._out)
        self._out = bytearray()
        return mended

    @property
    def has_surplus(self) -> bool:
        """After the response's end: whether more came, which would spoil the next one."""
        return bool(self._in or self.fault)

    def _response(self) -> _Reading:
        code = 100
        while code < 200:  # Interim responses are of no use here.
            while not (begun := _STATUS.match(bytes(self._in[:64]))):
                if self._in.startswith(_TLS_ALERT):
                    raise ConnectionAbortedError
                if len(self._in) >= _SNIFFED:  # On a used connection, it may be the last one's.
                    raise Setback(NOT_HTTP, final=not self._reused)
                yield
            while not (end := _BLANK_LINE.search(self._in, begun.end(), limits.HEAD_BYTES)):
                if len(self._in) >= limits.HEAD_BYTES:
                    raise Setback(f"headers over {limits.HEAD_BYTES // 2**10} KiB", final=True)
                yield
            head = self._take(end.end())
            status = _STATUS.match(head) or begun
            code = int(status[3] or 200)

        version = b"1.1" if (status[1] or b"0", status[2] or b"0") >= (b"1", b"1") else b"1.0"
        self._out += b"HTTP/%b %d \r\n" % (version, code)
        chunked, lengths = self._fields(head[status.end() :])
        if code in (204, 304):
            self._out += b"\r\n"
        elif chunked:
            self._out += b"Transfer-Encoding: chunked\r\n\r\n"
            yield from self._chunks()
        elif len(lengths) > 1:
            raise Setback("Content-Length headers that disagree", final=True)
        elif lengths:
            self._out += b"Content-Length: %d\r\n\r\n" % min(lengths)
            yield from self._copy(min(lengths))
        else:
            self._out += b"\r\n"
            yield from self._copy(2**63)

    def _fields(self, head: bytes) -> tuple[bool, set[int]]:
        """Pass on all but the framing, and return that: whether chunked, and the lengths."""
        chunked = False
        lengths = set[int]()
        for name, value in _FIELD.findall(_FOLD.sub(b" ", head.translate(_SPACES))):
            if name.lower() == b"content-length":
                stated = (part.strip() for part in value.split(b","))
                lengths |= {int(part) for part in stated if part.isdigit() and len(part) < 19}
            elif name.lower() == b"transfer-encoding":
                chunked |= b"chunked" in value.lower()
                if b"gzip" in value.lower():
                    self._out += b"Content-Encoding: gzip\r\n"
            else:
                self._out += b"%b: %b\r\n" % (name, value.strip())
        return chunked, lengths

    def _chunks(self) -> _Reading:
        while True:
            line = yield from self._line()
            if not line.strip():
                continue
            if not (size := _CHUNK_SIZE.fullmatch(line)):
                raise Setback("invalid chunked encoding", final=True)
            if not (count := int(size[1], 16)):
                break
            self._out += b"%x\r\n" % count
            yield from self._copy(count)
            self._out += b"\r\n"
        self._out += b"0\r\n\r\n"
        while (yield from self._line()).strip():  # Trailers.
            pass

    def _line(self) -> Generator[None, None, bytes]:
        while (end := self._in.find(b"\n")) < 0:
            if len(self._in) > limits.HEAD_BYTES:
                break
            yield
        return self._take(end + 1 or len(self._in))

    def _copy(self, count: int) -> _Reading:
        while True:
            part = self._take(count)
            self._out += part
            count -= len(part)
            if not count:
                return
            yield

    def _take(self, count: int) -> bytes:
        part = bytes(self._in[:count])
        del self._in[: len(part)]
        return part
