"""The sockets under httpcore. They mend each response before its parser sees it."""

import asyncio
import ssl
from typing import Any, cast

import httpcore

from crawlcomm.web.network.transport.wire import Mender

IDLE_SECONDS = 5.0

_BUFFERED = 256 * 1024


class Line:
    """One direct connection, renewed when it is spoilt. A pool of one costs far more a request."""

    def __init__(self, tls: ssl.SSLContext | None) -> None:
        self._tls = tls
        self._open: httpcore.AsyncHTTPConnection | None = None

    async def handle_async_request(self, request: httpcore.Request) -> httpcore.Response:
        origin = request.url.origin
        held = self._open
        usable = held and held.is_available() and held.can_handle_request(origin)
        if not held or not usable or held.has_expired():
            await self.aclose()
            held = self._open = httpcore.AsyncHTTPConnection(
                origin, self._tls, IDLE_SECONDS, network_backend=Sockets()
            )
        return await held.handle_async_request(request)

    async def aclose(self) -> None:
        if self._open:
            await self._open.aclose()


class Sockets(httpcore.AsyncNetworkBackend):
    async def connect_tcp(
        self,
        host: str,
        port: int,
        timeout: float | None = None,
        local_address: str | None = None,
        socket_options: Any = None,
    ) -> httpcore.AsyncNetworkStream:
        async with asyncio.timeout(timeout):
            return (await asyncio.get_running_loop().create_connection(_Socket, host, port))[1]


class _Socket(asyncio.Protocol, httpcore.AsyncNetworkStream):
    """Raises `OSError` as it comes. Reads and writes have no time limit but the request's."""

    _transport: asyncio.Transport

    def __init__(self) -> None:
        self._received = bytearray()
        self._news = asyncio.Event()
        self._ended = False
        self._error: Exception | None = None
        self._mender: Mender | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        self._received += data
        self._news.set()
        if len(self._received) > _BUFFERED:
            self._transport.pause_reading()

    def connection_lost(self, exc: Exception | None) -> None:
        self._ended = True
        self._error = exc
        self._news.set()

    async def read(self, max_bytes: int, timeout: float | None = None) -> bytes:
        while True:
            if self._mender and self._mender.fault:
                raise self._mender.fault
            if self._received:
                data = bytes(self._received)
                self._received = bytearray()
                if len(data) > _BUFFERED and not self._ended:
                    self._transport.resume_reading()
                if data := self._mender.feed(data) if self._mender else data:
                    return data
            elif self._error:
                raise self._error
            elif self._ended:
                return b""
            else:
                self._news.clear()
                await self._news.wait()

    async def write(self, buffer: bytes, timeout: float | None = None) -> None:
        if buffer.startswith((b"GET ", b"CONNECT ")):  # A SOCKS greeting is neither.
            self._mender = Mender(reused=self._mender is not None)
        if buffer and not self._transport.is_closing():
            self._transport.write(buffer)

    async def aclose(self) -> None:
        self._transport.abort()

    async def start_tls(
        self,
        ssl_context: ssl.SSLContext,
        server_hostname: str | None = None,
        timeout: float | None = None,
    ) -> httpcore.AsyncNetworkStream:
        loop = asyncio.get_running_loop()
        plain = self._transport
        self._mender = None
        try:
            async with asyncio.timeout(timeout):
                if plain.is_closing():
                    raise ConnectionResetError
                secure = await loop.start_tls(
                    plain, self, ssl_context, server_hostname=server_hostname
                )
            if secure is None:
                raise ConnectionResetError
        except BaseException as error:
            plain.abort()
            if isinstance(error, ConnectionError):
                raise ssl.SSLEOFError from error
            raise
        self._transport = secure
        return self

    def get_extra_info(self, info: str) -> Any:
        if info != "is_readable":  # Asked of an idle connection, to learn whether it is spoilt.
            return None
        return self._ended or bool(self._received or (self._mender and self._mender.has_surplus))
