"""Get a request to its server: directly, to an address that was checked, or through a proxy."""

import asyncio
import socket
import ssl
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import cached_property
from typing import Any, NamedTuple

import httpcore
import httpx

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import addresses, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.background import in_thread
from crawlcomm.web.network.failures import Setback
from crawlcomm.web.network.transport import certificates, proxies
from crawlcomm.web.network.transport.sockets import IDLE_SECONDS, Line, Sockets

PRIVATE = "not a public address (see --allow-private)"

_IDLE_CONNECTIONS = 64
_CONNECT_SECONDS = 10.0
_CONNECT_SECONDS_WITH_A_CHOICE = 2.0
_NO_PROXY = "cannot connect through the proxy"

_Line = Line | httpcore.AsyncConnectionPool


class _Route(NamedTuple):
    addresses: list[str]
    """To try in turn. Empty where something else makes the connection."""
    proxy: str | None
    private: bool


class Connections:
    """Keeps the idle connections itself, since httpcore's pool slows down past eight.

    A host is looked up once, and requests go to the very address that was checked, so a name
    cannot pass the check with one answer and be connected to with another.
    """

    def __init__(
        self,
        access: Access,
        transport: httpx.AsyncBaseTransport | None,
        resolver: addresses.Resolver | None,
    ) -> None:
        self._access = access
        self._transport = transport
        self._resolver = resolver or (None if transport else addresses.system_resolver)
        self._proxies = proxies.Proxies(enabled=not transport)
        self._addresses: dict[str, list[str]] = {}
        self._routes: dict[tuple[str, bool], _Route] = {}
        self._faults: dict[str, str] = {}
        self._idle: list[tuple[str, _Line]] = []

    @asynccontextmanager
    async def get(
        self, url: str, headers: dict[str, str], seconds: float, on_sent: Callable[[], None]
    ) -> AsyncIterator[tuple[httpx.Response, bool]]:
        """The response with its body unread, and whether the server's address is private.

        The caller allows `seconds` in all, which the host's addresses have to share.
        """
        route = await self._route(url)
        origin = urls.origin(url)
        fields = [
            (name.title().encode(), value.encode("utf-8", "surrogateescape"))
            for name, value in ({"host": urls.authority(url)} | headers).items()
        ]
        if self._transport:
            on_sent()
            request = httpx.Request("GET", url, headers=fields)
            response = await self._transport.handle_async_request(request)
            try:
                yield response, route.private
            finally:
                await response.aclose()
            return

        line = self._take(origin, route.proxy)
        try:
            send = self._through_proxy if route.proxy else self._directly
            answer = await send(line, route, url, fields, seconds, on_sent)
            self._faults.pop(origin, None)
            try:
                body = _Body(answer)
                yield (
                    httpx.Response(answer.status, headers=answer.headers, stream=body),
                    route.private,
                )
            finally:
                await answer.aclose()
        finally:
            self._idle.append((origin, line))
            if len(self._idle) > _IDLE_CONNECTIONS:
                await self._idle.pop(0)[1].aclose()

    def fault(self, url: str) -> str | None:
        """What was wrong with the certificate at one of its addresses, unless another answered."""
        return self._faults.get(urls.origin(url))

    def is_relayed(self, url: str) -> bool:
        """Whether a proxy could have answered in the server's name."""
        route = self._routes.get((urls.origin(url), self._access.may_be_private(url)))
        return bool(route and route.proxy and url.startswith("http:"))

    async def close(self) -> None:
        while self._idle:
            await self._idle.pop()[1].aclose()

    async def _route(self, url: str) -> _Route:
        allowed = self._access.may_be_private(url)
        key = urls.origin(url), allowed
        if key not in self._routes:
            self._routes[key] = await self._find_route(url, allowed)
        if self._routes[key].private and not allowed:
            raise NodeUnavailable(url, PRIVATE, lasting=True)
        return self._routes[key]

    async def _find_route(self, url: str, allowed: bool) -> _Route:
        host = urls.hostname(url)
        proxy = self._proxies.named_for(url)
        if proxy and self._proxies.networks and self._proxies.exempts(await self._look_up(host)):
            proxy = None
        if proxy or self._transport:
            # The other end looks the name up again, and may know names that this machine does not.
            private = addresses.looks_private(host)
            if not private and not allowed:
                private = not all(map(addresses.is_public, await self._look_up(host)))
            return _Route([], proxy, private)
        found = await self._look_up(host, needed=True)
        if not found:
            raise NodeUnavailable(url, "host not found")
        return _Route(found, None, not all(map(addresses.is_public, found)))

    async def _look_up(self, host: str, needed: bool = False) -> list[str]:
        if addresses.literal(host):
            return [host]
        if (resolver := self._resolver) and host not in self._addresses:
            try:
                self._addresses[host] = await in_thread(lambda: list(resolver(host)))
            except OSError as error:
                if needed and error.errno == socket.EAI_AGAIN:
                    raise Setback("host not found: the name server gives no answer") from None
        return self._addresses.get(host, [])

    def _take(self, origin: str, proxy: str | None) -> _Line:
        for index in reversed(range(len(self._idle))):
            if self._idle[index][0] == origin:
                return self._idle.pop(index)[1]
        tls = self._tls if origin.startswith("https:") else None
        if not proxy:
            return Line(tls)
        return httpcore.AsyncConnectionPool(
            ssl_context=tls,
            proxy=proxies.describe(proxy, self._tls if proxy.startswith("https:") else None),
            keepalive_expiry=IDLE_SECONDS,
            network_backend=Sockets(),
        )

    async def _directly(
        self,
        line: _Line,
        route: _Route,
        url: str,
        fields: list[tuple[bytes, bytes]],
        seconds: float,
        on_sent: Callable[[], None],
    ) -> httpcore.Response:
        untried = list(route.addresses)
        share = min(_CONNECT_SECONDS_WITH_A_CHOICE, seconds / (2 * len(untried)))
        while True:
            address = untried.pop(0)
            trace = _Trace(on_sent)
            request = _request(url, address, fields, share if untried else _CONNECT_SECONDS, trace)
            request.extensions["sni_hostname"] = urls.hostname(url)
            try:
                return await line.handle_async_request(request)
            except (OSError, asyncio.CancelledError) as error:  # Cancelled: the time is up.
                if fault := certificates.fault(error):
                    self._faults[urls.origin(url)] = fault
                route.addresses.sort(key=address.__eq__)  # Later requests try it last.
                if trace.sent or not untried or not isinstance(error, OSError):
                    raise

    async def _through_proxy(
        self,
        line: _Line,
        route: _Route,
        url: str,
        fields: list[tuple[bytes, bytes]],
        seconds: float,
        on_sent: Callable[[], None],
    ) -> httpcore.Response:
        host = urls.hostname(url)
        trace = _Trace(on_sent)
        if ":" in host and url.startswith("http:"):
            host = f"[{host}]"
        try:
            return await line.handle_async_request(_request(url, host, fields, seconds, trace))
        except httpcore.ProxyError as error:
            status = str(error)[:3]
            if not status.isdigit():
                raise Setback(f"{_NO_PROXY}: it refuses") from None
            raise Setback(f"{_NO_PROXY}: it answers HTTP {status}", final=status < "500") from None
        except (OSError, httpcore.RemoteProtocolError) as error:
            if trace.sent or isinstance(error, ssl.SSLError):
                raise
            raise Setback(_NO_PROXY) from None

    @cached_property
    def _tls(self) -> ssl.SSLContext:
        """Made late, which spares a crawl over plain http from loading certificates."""
        return certificates.trusted()


class _Body(httpx.AsyncByteStream):
    def __init__(self, answer: httpcore.Response) -> None:
        self._answer = answer

    def __aiter__(self) -> AsyncIterator[bytes]:
        return self._answer.aiter_stream()


class _Trace:
    """Notices the moment at which the request itself, and not a proxy's CONNECT, goes out."""

    def __init__(self, on_sent: Callable[[], None]) -> None:
        self._on_sent = on_sent
        self.sent = False

    async def __call__(self, event: str, details: Any) -> None:
        if event == "http11.send_request_headers.started" and details["request"].method == b"GET":
            details["request"].extensions.pop("trace", None)  # Later events are of no interest.
            self.sent = True
            self._on_sent()


def _request(
    url: str,
    host: str,
    fields: list[tuple[bytes, bytes]],
    connect_seconds: float,
    trace: Callable[[str, Any], Awaitable[None]],
) -> httpcore.Request:
    scheme = url.partition(":")[0]
    port = proxies.port(url)
    where = httpcore.URL(
        scheme=scheme,
        host=host.encode("ascii"),
        port=None if (scheme, port) == ("http", 80) else port,
        target=urls.target(url).encode("ascii"),
    )
    extensions = {"trace": trace, "timeout": {"connect": connect_seconds}}
    return httpcore.Request(b"GET", where, headers=fields, extensions=extensions)
