"""Get a request to its server: directly, to an address that was checked, or through a proxy."""

import os
import ssl
import urllib.request
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import httpx

from crawlcomm.core.errors import CrawlcommError, NodeUnavailable
from crawlcomm.web.network import addresses, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.background import in_thread

PRIVATE = "not a public address (see --allow-private)"

_IDLE_CONNECTIONS = 64
_CONNECT_SECONDS = 10.0
_CA_FILE_VARIABLES = ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")


class _Route(NamedTuple):
    addresses: list[str]
    """To try in turn. Empty where something else makes the connection."""
    proxy: str | None
    private: bool


class Connections:
    """Each connection has a transport to itself, since httpx's pool slows down past eight.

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
        self._proxies = {} if transport else urllib.request.getproxies()
        self._addresses: dict[str, list[str]] = {}
        self._idle: list[tuple[str, httpx.AsyncBaseTransport]] = []

    @asynccontextmanager
    async def get(
        self, url: str, headers: dict[str, str], on_sent: Callable[[], None]
    ) -> AsyncIterator[tuple[httpx.Response, bool]]:
        """The response with its body unread, and whether the server's address is private."""
        route = await self._route(url)
        if self._transport:
            on_sent()
        transport = self._transport or self._take(urls.origin(url), route.proxy)
        try:
            response = await self._send(transport, route, url, headers, _tracer(on_sent))
            try:
                yield response, route.private
            finally:
                await response.aclose()
        finally:
            if not self._transport:
                self._idle.append((urls.origin(url), transport))
                if len(self._idle) > _IDLE_CONNECTIONS:
                    await self._idle.pop(0)[1].aclose()

    async def close(self) -> None:
        while self._idle:
            await self._idle.pop()[1].aclose()

    async def _route(self, url: str) -> _Route:
        host, allowed = urls.hostname(url), self._access.may_be_private(url)
        proxy = self._proxy(url)
        if proxy or self._transport:
            # The other end looks the name up again, and may know names that this machine does not.
            private = addresses.looks_private(host)
            if not private and not allowed:
                private = not all(map(addresses.is_public, await self._look_up(host)))
            route = _Route([], proxy, private)
        else:
            found = await self._look_up(host)
            if not found:
                raise NodeUnavailable(url, "host not found")
            route = _Route(found, None, not all(map(addresses.is_public, found)))
        if route.private and not allowed:
            raise NodeUnavailable(url, PRIVATE, lasting=True)
        return route

    async def _look_up(self, host: str) -> list[str]:
        if addresses.literal(host):
            return [host]
        if (resolver := self._resolver) and host not in self._addresses:
            try:
                self._addresses[host] = await in_thread(lambda: list(resolver(host)))
            except OSError:
                return []
        return self._addresses.get(host, [])

    def _proxy(self, url: str) -> str | None:
        proxy = self._proxies.get(url.partition(":")[0]) or self._proxies.get("all")
        if not proxy or addresses.is_loopback(urls.hostname(url)):
            return None
        if urllib.request.proxy_bypass(urls.authority(url)):
            return None
        return proxy if "://" in proxy else f"http://{proxy}"

    def _take(self, origin: str, proxy: str | None) -> httpx.AsyncBaseTransport:
        for index in reversed(range(len(self._idle))):
            if self._idle[index][0] == origin:
                return self._idle.pop(index)[1]
        tls = self._tls if origin.startswith("https:") else self._unused_tls
        try:
            via = None
            if proxy:
                secure = proxy.startswith("https:")
                via = httpx.Proxy(proxy, ssl_context=self._tls if secure else None)
            return httpx.AsyncHTTPTransport(verify=tls, proxy=via)
        except ImportError:
            raise CrawlcommError("a SOCKS proxy needs a package: pip install socksio") from None
        except (ValueError, httpx.InvalidURL):  # Its text may hold the proxy's password.
            raise CrawlcommError(
                "HTTP_PROXY, HTTPS_PROXY or ALL_PROXY is not an http, https or socks5 address"
            ) from None

    async def _send(
        self,
        transport: httpx.AsyncBaseTransport,
        route: _Route,
        url: str,
        headers: dict[str, str],
        trace: Callable[[str, Any], Awaitable[None]],
    ) -> httpx.Response:
        fields = [
            (name.encode(), value.encode("utf-8", "surrogateescape"))
            for name, value in ({"host": urls.authority(url)} | headers).items()
        ]
        extensions: dict[str, Any] = {"trace": trace, "timeout": {"connect": _CONNECT_SECONDS}}
        if not route.addresses:
            request = httpx.Request("GET", url, headers=fields, extensions=extensions)
            try:
                return await transport.handle_async_request(request)
            except (httpx.ConnectError, httpx.ConnectTimeout) as error:
                if route.proxy:
                    raise httpx.ProxyError("no connection") from error
                raise

        extensions |= {"sni_hostname": urls.hostname(url), "target": urls.target(url).encode()}
        untried = list(route.addresses)
        while True:
            address = untried.pop(0)
            pinned = _pinned(urls.origin(url), address)
            request = httpx.Request("GET", pinned, headers=fields, extensions=extensions)
            try:
                return await transport.handle_async_request(request)
            except (httpx.ConnectError, httpx.ConnectTimeout):
                route.addresses.sort(key=address.__eq__)  # Later requests try it last.
                if not untried:
                    raise

    @cached_property
    def _tls(self) -> ssl.SSLContext:
        name = next((name for name in _CA_FILE_VARIABLES if os.environ.get(name)), None)
        if name is None:
            return httpx.create_ssl_context()
        try:
            return ssl.create_default_context(cafile=os.environ[name])
        except OSError as error:
            cause = "it holds no certificate" if isinstance(error, ssl.SSLError) else error.strerror
            raise CrawlcommError(f"cannot use {name}={os.environ[name]}: {cause}") from None

    @cached_property
    def _unused_tls(self) -> ssl.SSLContext:
        """Spares a crawl over plain http from loading certificates. It would trust nobody."""
        return ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


@lru_cache(maxsize=_IDLE_CONNECTIONS)
def _pinned(origin: str, address: str) -> httpx.URL:
    """`origin` with an IP address in place of its host."""
    scheme, _, authority = origin.partition("://")
    port = authority.rpartition("]")[2].partition(":")[2]
    return httpx.URL(scheme=scheme, host=address, port=int(port) if port else None)


def _tracer(on_sent: Callable[[], None]) -> Callable[[str, Any], Awaitable[None]]:
    async def trace(event: str, details: Any) -> None:
        if event == "http11.send_request_headers.started" and details["request"].method == b"GET":
            details["request"].extensions.pop("trace", None)  # Later events are of no interest.
            on_sent()

    return trace
