"""Ask a server for one URL: in its turn, within a time limit, and again if the failure may pass."""

import asyncio
import email.utils
import re
import ssl
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC

import httpx

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.connections import Connections
from crawlcomm.web.network.pacing import Host, Pacer
from crawlcomm.web.network.reply import ASSET, PAGE, ROBOTS, Reply
from crawlcomm.web.network.responses import raw_location, read_reply

REFUSED = "cannot connect"
BROKEN = "connection broken"
NO_TLS = "TLS handshake failed"
TIMED_OUT = "timed out"
UNUSABLE = "not a usable address"

_ACCEPT = {
    PAGE: "text/html,application/xhtml+xml,*/*;q=0.1",
    ROBOTS: "text/plain,*/*;q=0.1",
    ASSET: "*/*",
}
_MAY_PASS = (407, 408, 421, 425, 429)
_FIRST_BACKOFF = 0.1
_SILENCES = 3  # After this many URLs without a response, a host is taken to be down.
_NOTICEABLE_SECONDS = 2


class _Setback(Exception):
    """One failed attempt."""

    def __init__(self, reason: str, connected: bool = True, rest: float | None = None) -> None:
        self.reason, self.connected, self.rest = reason, connected, rest


class Requester:
    def __init__(
        self,
        access: Access,
        connections: Connections,
        pacer: Pacer,
        timeout: float,
        warn: Callable[[str], None],
    ) -> None:
        self._access, self._connections, self.pacer = access, connections, pacer
        self._timeout, self._warn = timeout, warn
        self.requests = self.bytes = 0

    async def close(self) -> None:
        await self._connections.close()

    async def get(self, url: str, known: Reply | None = None, kind: str = PAGE) -> Reply:
        """A reply worth keeping, else `NodeUnavailable`. A 304 means that `known` still holds."""
        headers = {
            "user-agent": self._access.user_agent,
            "accept": _ACCEPT[kind],
            "accept-encoding": "gzip, deflate",
        } | self._access.headers(url)
        if known and known.etag:
            headers["if-none-match"] = known.etag
        if known and known.last_modified:
            headers["if-modified-since"] = known.last_modified
        reply, spelling = await self._persist(url, headers, kind)
        if reply.location == url and spelling != url and urls.origin(url) == urls.origin(spelling):
            # The server insists on something that normalising removes, such as a session id.
            reply, _ = await self._persist(spelling, headers, kind)
        return reply

    async def _persist(self, url: str, headers: dict[str, str], kind: str) -> tuple[Reply, str]:
        host = self.pacer.host(url)
        attempts = timeouts = 0
        while True:
            try:
                async with self.pacer.turn(url):
                    return await self._attempt(url, headers, kind, host)
            except _Setback as setback:
                reason, connected, rest = setback.reason, setback.connected, setback.rest
            backoff = max(_FIRST_BACKOFF, min(host.delay, 1)) * 2**attempts
            attempts += 1
            timeouts += reason == TIMED_OUT
            never_reached = not (connected or host.has_answered) and attempts + timeouts > 1
            is_down = never_reached or host.silences >= _SILENCES
            if is_down or attempts == limits.ATTEMPTS or timeouts == limits.TIMEOUTS:
                host.silences += not reason.startswith("HTTP")
                raise NodeUnavailable(url, reason)
            if reason == TIMED_OUT and self._timeout >= _NOTICEABLE_SECONDS:
                self._warn(f"{urls.site(url)} left a request unfinished for {self._timeout:g} s")
            if rest is None:
                await asyncio.sleep(backoff)
            else:
                host.rest(max(rest, backoff))

    async def _attempt(
        self, url: str, headers: dict[str, str], kind: str, host: Host
    ) -> tuple[Reply, str]:
        """The reply, and a redirect's target as the server spelt it."""
        sent = False

        def on_sent() -> None:
            nonlocal sent
            sent = True
            self.requests += 1
            host.last_request = time.monotonic()

        try:
            async with (
                asyncio.timeout(self._timeout),
                self._connections.get(url, headers, on_sent) as (response, private),
            ):
                host.has_answered, host.silences = True, 0
                if response.status_code in _MAY_PASS or response.status_code >= 500:
                    raise _Setback(f"HTTP {response.status_code}", rest=self._rest(url, response))
                secrets = self._access.secrets(url)
                reply = await read_reply(response, url, kind, secrets, self._on_bytes)
        except (TimeoutError, httpx.TimeoutException):
            raise _Setback(TIMED_OUT, connected=sent) from None
        except (httpx.InvalidURL, UnicodeError):
            raise NodeUnavailable(url, UNUSABLE, lasting=True) from None
        except (httpx.HTTPError, OSError) as error:
            raise _Setback(_explain(error, sent), connected=sent) from None
        spelling = urls.absolute(raw_location(response), url) if reply.location else None
        return replace(reply, private=private), (spelling or url).partition("#")[0]

    def _rest(self, url: str, response: httpx.Response) -> float | None:
        """Rest the whole host if it asks for that, before any other request takes its turn."""
        seconds = retry_after(response.headers.get("retry-after", ""))
        if seconds is None:
            return 0.0 if response.status_code == 429 else None
        self.pacer.host(url).rest(seconds)
        if seconds >= _NOTICEABLE_SECONDS:
            outcome = "waiting" if seconds <= limits.WAIT_SECONDS else "leaving its pages out"
            self._warn(f"{urls.site(url)} asks for a rest of {seconds:,.0f} s; {outcome}")
        return seconds

    def _on_bytes(self, count: int) -> None:
        self.bytes += count


def retry_after(value: str) -> float | None:
    """The seconds that a `Retry-After` header asks for, as a number or as a date."""
    if re.fullmatch(r"[0-9]{1,12}(\.[0-9]*)?", value.strip()):
        return float(value)
    try:
        moment = email.utils.parsedate_to_datetime(value)
    except (ValueError, OverflowError):
        return None
    return max(0.0, moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - time.time())


def _explain(error: BaseException, sent: bool) -> str:
    """A short cause. The error's own text is not shown: it can quote a header."""
    if isinstance(error, httpx.DecodingError):
        return "unreadable compression"
    if sent:
        return BROKEN
    cause: BaseException | None = error
    while cause and not isinstance(cause, ssl.SSLError):
        cause = cause.__cause__ or cause.__context__
    if isinstance(cause, ssl.SSLCertVerificationError):
        return "certificate not trusted (see SSL_CERT_FILE)"
    if cause:
        return NO_TLS
    return "cannot connect through the proxy" if isinstance(error, httpx.ProxyError) else REFUSED
