"""Ask a server for one URL: in its turn, within a time limit, and again if the failure may pass."""

import asyncio
import re
import ssl
import time
from collections.abc import Awaitable, Callable
from dataclasses import replace

import httpx

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import bodies, codings, cookies, limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.blocks import Blocks
from crawlcomm.web.network.connections import Connections
from crawlcomm.web.network.failures import Refusal, Setback
from crawlcomm.web.network.pacing import Host, Pacer
from crawlcomm.web.network.reply import ASSET, DATA, PAGE, ROBOTS, SITEMAP, Reply
from crawlcomm.web.network.responses import REDIRECTS, raw_location, read_reply
from crawlcomm.web.network.robots import FORBIDDEN
from crawlcomm.web.network.transport import certificates

REFUSED = "cannot connect"
BROKEN = "connection broken"
NO_TLS = "TLS handshake failed"
TIMED_OUT = "timed out"
UNUSABLE = "not a usable address"

_ACCEPT = {
    PAGE: "text/html,application/xhtml+xml,*/*;q=0.1",
    ROBOTS: "text/plain,*/*;q=0.1",
    ASSET: "*/*",
    SITEMAP: "application/xml,text/xml,*/*;q=0.1",
    DATA: "application/json,*/*;q=0.1",
}
_RETRIED = (408, 421, 425, 429, *range(500, 511), *range(512, 600))
_FIRST_BACKOFF = 0.1
_SILENCES = 3  # After this many URLs without a response, a host is taken to be down.
_NOTICEABLE_SECONDS = 2
_GATE_STEPS = 4
_GATE_BYTES = 2048
_RELOADS = re.compile(rb"""http-equiv\W{1,3}refresh|location\.reload""", re.IGNORECASE)

Reader = Callable[[httpx.Response, str, str, list[str], Callable[[int], None]], Awaitable[Reply]]
"""Takes the arguments of `read_reply`."""


class Requester:
    def __init__(
        self,
        access: Access,
        connections: Connections,
        pacer: Pacer,
        timeout: float,
        warn: Callable[[str], None],
        read: Reader = read_reply,
    ) -> None:
        self._access = access
        self._connections = connections
        self.pacer = pacer
        self._timeout = timeout
        self._warn = warn
        self._read = read
        self.gates = cookies.Gates()
        self.blocks = Blocks(warn)
        self.requests = self.bytes = 0

    async def close(self) -> None:
        await self._connections.close()

    async def get(
        self,
        url: str,
        known: Reply | None = None,
        kind: str = PAGE,
        allows: Callable[[str], bool] = lambda _: True,
    ) -> Reply:
        """A reply worth keeping, else `NodeUnavailable`. A 304 means that `known` still holds.

        A server may insist on a cookie, or on something that normalising removes, such as a
        session id. It gets both, unless `allows` rejects the address as the server spells it.
        """
        headers = {
            "user-agent": self._access.user_agent,
            "accept": _ACCEPT[kind],
            "accept-encoding": codings.ACCEPTED,
        } | self._access.headers(url)
        if known and known.etag:
            headers["if-none-match"] = known.etag
        if known and known.last_modified:
            headers["if-modified-since"] = known.last_modified
        spelt = url
        for step in range(_GATE_STEPS):
            reply, target = await self._persist(url, spelt, headers, kind)
            if not target or urls.tidy(target) != url:
                break
            if target != spelt and not allows(target):
                expires = reply.fetched + limits.ROBOTS_SECONDS
                return replace(reply, location="", problem=FORBIDDEN, expires=expires)
            if (target == spelt or step) and not self.gates.may_open(url):
                break
            spelt = target
        if reply.status == 304 and not known:
            raise Refusal(url, reply.status)
        return reply

    async def _persist(
        self, url: str, spelt: str, headers: dict[str, str], kind: str
    ) -> tuple[Reply, str]:
        host = self.pacer.host(url)
        attempts = timeouts = 0
        while True:
            backoff = max(_FIRST_BACKOFF, min(host.delay, 1)) * 2**attempts
            attempts += 1
            try:
                async with self.pacer.turn(url):
                    return await self._attempt(url, spelt, headers, kind, host)
            except Refusal as refusal:
                if refusal.rest is not None or refusal.status == 429:
                    self._rest(url, refusal.rest or 0.0, backoff)
                if attempts >= _attempts_at(refusal):
                    raise self._given_up(refusal, kind, host) from None
                host.refusals += refusal.blocks
            except Setback as setback:
                reason = setback.reason
                if reason == TIMED_OUT:
                    timeouts += 1
                reached = host.has_answered or reason in (BROKEN, TIMED_OUT)
                closed = not reached and attempts >= (2 if reason in (REFUSED, NO_TLS) else 3)
                silent = not host.has_served and host.timeouts >= limits.TIMEOUTS
                is_down = closed or silent or host.silences >= _SILENCES
                is_spent = attempts >= limits.ATTEMPTS or timeouts == limits.TIMEOUTS
                if setback.final or is_down or is_spent:
                    if not setback.final:
                        host.silences += 1
                    raise NodeUnavailable(url, reason) from None
                if reason == TIMED_OUT:
                    if host.has_served and self._timeout >= _NOTICEABLE_SECONDS:
                        seconds = f"{self._timeout:g} s"
                        self._warn(f"{urls.site(url)} left a request unfinished for {seconds}")
                    continue
            await asyncio.sleep(backoff)

    async def _attempt(
        self, url: str, spelt: str, headers: dict[str, str], kind: str, host: Host
    ) -> tuple[Reply, str]:
        """The reply, and where it sends a browser next, as the server spells it."""
        sent = False
        seconds = self._patience(host)
        shown = self.gates.cookies(url)
        if shown:
            headers = headers | {"cookie": cookies.header(headers.get("cookie", ""), shown)}

        def on_sent() -> None:
            nonlocal sent
            sent = True
            self.requests += 1
            host.last_request = time.monotonic()

        try:
            async with (
                asyncio.timeout(seconds),
                self._connections.get(spelt, headers, seconds, on_sent) as (response, private),
            ):
                host.has_answered = True
                host.silences = 0
                # A gate's own cookie may have to stay in the address that it redirects to.
                secrets = self._access.secrets(
                    url, {} if response.status_code in REDIRECTS else shown
                )
                reply = await self._read(response, url, kind, secrets, self._on_bytes)
        except (httpx.InvalidURL, UnicodeError):
            raise NodeUnavailable(url, UNUSABLE, lasting=True) from None
        except (httpx.HTTPError, *bodies.BREAKS) as error:
            if not sent and (fault := self._connections.fault(url)):
                raise Setback(fault, final=True) from None
            setback = _explain(error, sent)
            if setback.reason == TIMED_OUT:
                host.timeouts += 1
            raise setback from None

        host.timeouts = 0
        if kind != ROBOTS:
            host.has_served = True
            self.blocks.served(url, host)
        new = cookies.set_by(response.headers)
        target = ""
        if reply.location:
            target = (urls.absolute(raw_location(response), spelt) or "").partition("#")[0]
            target = urls.origin(reply.location) + urls.target(target or reply.location)
        elif new and kind == PAGE and _only_reloads(reply):
            target = spelt
        if target:
            self.gates.redirected(url, shown, reply.location or url, new)
        else:
            self.gates.arrived(url, shown, new)
        return replace(reply, private=private), target

    def _patience(self, host: Host) -> float:
        """A silent host that has never served a page gets two short chances after the first."""
        if host.has_served or not host.timeouts:
            return self._timeout
        return min(self._timeout, max(self._timeout / 8, 0.25))

    def _rest(self, url: str, asked: float, backoff: float) -> None:
        self.pacer.host(url).rest(max(asked, backoff))
        if asked >= _NOTICEABLE_SECONDS:
            outcome = "waiting" if asked <= limits.WAIT_SECONDS else "leaving its pages out"
            self._warn(f"{urls.site(url)} asks for a rest of {asked:,.0f} s; {outcome}")
        if asked > limits.WAIT_SECONDS:
            self.blocks.sent_away(url, asked)

    def _given_up(self, refusal: Refusal, kind: str, host: Host) -> NodeUnavailable:
        url = str(refusal.node)
        if refusal.status == 407:
            return NodeUnavailable(url, "the proxy answers HTTP 407: it wants a login")
        if kind == PAGE or (refusal.blocks and kind != DATA):
            self.blocks.refused(refusal, host)
        if self._connections.is_relayed(url):
            refusal.reason += ", from the site or the proxy"
        return refusal

    def _on_bytes(self, count: int) -> None:
        self.bytes += count


def _attempts_at(refusal: Refusal) -> int:
    """A server in trouble is asked again. One that says no is not, unless it says when."""
    if refusal.challenge:
        return 1
    if refusal.status in _RETRIED:
        return limits.ATTEMPTS
    return 1 if refusal.rest is None else 2


def _only_reloads(reply: Reply) -> bool:
    if not 0 < reply.size < _GATE_BYTES:
        return False
    body = reply.body
    return bool(reply.refresh or _RELOADS.search(body)) and not re.search(rb"(?i)<a\s", body)


def _explain(error: BaseException, sent: bool) -> Setback:
    """A short cause. The error's own text is not shown: it can quote a header."""
    if isinstance(error, TimeoutError | httpx.TimeoutException):
        return Setback(TIMED_OUT)
    if fault := certificates.fault(error):
        return Setback(fault, final=not sent or "certificate" in fault)
    if sent:
        return Setback(BROKEN)
    return Setback(NO_TLS if isinstance(error, ssl.SSLError) else REFUSED)
