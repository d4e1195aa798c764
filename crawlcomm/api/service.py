"""Ask a service through the crawler's network layer: with its key, pace and quota."""

import json
import math
import os
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from email.utils import format_datetime
from typing import Any
from urllib.parse import quote, quote_plus, unquote_plus

import httpx

from crawlcomm.api.description import Description
from crawlcomm.api.paths import excerpt
from crawlcomm.core.errors import NodeUnavailable, QuotaSpent, UsageError
from crawlcomm.web.network import bodies, lifetimes, limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.failures import MOMENTARY, Refusal
from crawlcomm.web.network.reply import DATA, Reply
from crawlcomm.web.network.requests import UNUSABLE
from crawlcomm.web.network.responses import REDIRECTS, raw_location
from crawlcomm.web.replies.cached import NOT_CACHED, duration
from crawlcomm.web.replies.settings import Settings, requester

_LEAST_REST = 60.0
_LIMIT = f"{limits.BODY_BYTES >> 20} MiB"
_UNIX_TIME = 1e9  # No service asks for a wait of so many seconds, so such a number is a moment.
_KEY_LENGTH = 8  # A shorter key could be part of an id by chance, and is cut from messages only.


@dataclass(frozen=True, slots=True)
class Answer(Reply):
    url: str = ""
    text: str = ""
    data: Any = None
    is_too_large: bool = False
    moved: str = ""
    next: str = ""
    """From the `Link` header."""


class Rejected(NodeUnavailable):
    """The service objects to what was asked, which may be the fault of one id among many."""


class Service:
    def __init__(
        self, described: Description, access: Access, key: str, settings: Settings
    ) -> None:
        self._described = described
        self._access = access
        self._key = key
        self._offline = settings.offline
        self._origins: set[str] = set()
        self._spent = ""
        self._spent_until = -math.inf
        self.requester = requester(access, settings, self._read)

    def grant(self, address: str) -> str:
        """Let the key go to an address that the user named. Gives it without any login."""
        url = self._access.grant(self._access.candidates(address)[0])
        self._origins.add(urls.origin(url))
        return url

    def hide(self, text: str) -> str:
        key = self._key
        for form in (quote(key, safe=""), quote_plus(key), key.replace("/", r"\/"), key):
            text = text.replace(form, "KEY") if key else text
        return text

    async def json(self, url: str) -> Answer:
        """A reply that holds data. Raises `QuotaSpent`, or `NodeUnavailable`: lasting for a 404."""
        answer = await self.get(url)
        status = answer.status
        data = answer.data
        if answer.is_too_large:
            raise Rejected(url, f"the reply is over crawlcomm's limit of {_LIMIT}")
        if status >= 300:
            said = f"HTTP {status}" + (f": {excerpt(data)}" if data else "")
            if status in (401, 403) and (key := self._described.key):
                said += f"; check the key in {key.variable('$')}"
            kind = NodeUnavailable if status in (401, 403) else Rejected
            raise kind(url, self.hide(said), lasting=status in (404, 410))
        if data is None:
            raise Rejected(url, self.hide(f"the reply is not JSON: {excerpt(answer.text)}"))
        if error := self._described.error(data):
            said = excerpt(data if error is True else error)
            raise Rejected(url, self.hide(f"the service reports an error: {said}"))
        return answer

    async def get(self, url: str) -> Answer:
        """The reply at the end of any redirects, whatever it holds."""
        if self._offline:
            raise NodeUnavailable(url, NOT_CACHED)
        if (key := self._described.key) and not (self._key or key.optional):
            raise UsageError(f"this service needs a key; put it in {key.variable('the variable ')}")
        base = None
        for _ in range(limits.REDIRECTS + 1):
            exact = urls.absolute(url, base) or ""
            if not (name := urls.tidy(exact)):
                raise NodeUnavailable(url, UNUSABLE)
            base = urls.origin(name) + urls.target(exact).partition("#")[0]
            if not (answer := await self._send(base)).moved:
                return replace(answer, url=base)
            url = answer.moved
        raise NodeUnavailable(url, "too many redirects")

    def check_quota(self) -> None:
        if time.monotonic() < self._spent_until:
            raise QuotaSpent(self._spent)

    async def _send(self, url: str) -> Answer:
        self.check_quota()
        sent = url
        key = self._described.key
        if key and key.query:  # A link to the next page may hold it, and lead elsewhere.
            is_due = self._key and urls.origin(url) in self._origins
            sent = with_query(url, {key.query: key.prefix + self._key if is_due else None})
        try:
            answer = await self.requester.get(sent, kind=DATA)
        except NodeUnavailable as error:
            if isinstance(error, Refusal) and (error.status == 429 or error.rest is not None):
                raise self._quota(url, error.rest) from None
            raise NodeUnavailable(url, f"{urls.authority(url)}: {error.reason}") from None
        assert isinstance(answer, Answer)
        return answer

    async def _read(
        self,
        response: httpx.Response,
        url: str,
        kind: str,
        secrets: list[str],
        on_bytes: Callable[[int], None],
    ) -> Answer:
        """Raises `Refusal` where the requester should wait and ask again."""
        status = response.status_code
        described = self._described
        body = await bodies.read(response, limits.BODY_BYTES, on_bytes)
        text = body.decode("utf-8-sig", "replace")
        data = None
        text = self.hide(text) if len(self._key) >= _KEY_LENGTH else text
        for secret in secrets:
            text = text.replace(secret, "")
        if len(body) > limits.BODY_BYTES:
            return Answer(status, time.time(), text=text, is_too_large=True)
        with suppress(ValueError, RecursionError):
            data = json.loads(text)
        rest = _rest(response)
        if status == 402 or (data and described.quota and described.quota(data)):
            raise self._quota(url, rest)
        if data and described.busy and described.busy(data):
            status = 429
        if status >= 500 or status in MOMENTARY or (status >= 400 and rest is not None):
            if rest and rest > limits.WAIT_SECONDS:
                raise self._quota(url, rest)
            raise Refusal(url, status, rest=rest)
        moved = raw_location(response) if status in REDIRECTS else ""
        link = response.links.get("next", {}).get("url", "")
        return Answer(status, time.time(), text=text, data=data, moved=moved, next=link)

    def _quota(self, url: str, rest: float | None) -> QuotaSpent:
        when = f"in {duration(rest)}" if rest and rest > limits.WAIT_SECONDS else "later"
        advice = self._described.advice.rstrip(".")
        self._spent_until = time.monotonic() + max(rest or 0, _LEAST_REST)
        self._spent = (
            f"The quota at {urls.authority(url)} is spent. The same command goes on from the cache "
            f"if you run it {when}" + (f" ({advice})" if advice else "")
        )
        return QuotaSpent(self._spent)


def key_of(described: Description) -> str:
    return os.environ.get(described.key.env, "").strip() if described.key else ""


def with_query(url: str, values: dict[str, Any]) -> str:
    """`url` with these parameters set, or removed where None. The others stay as spelt."""
    address, _, query = url.partition("?")
    pairs = [p for p in query.split("&") if p and unquote_plus(p.partition("=")[0]) not in values]
    for name, value in values.items():
        if value is not None:
            text = value if isinstance(value, str) else json.dumps(value)
            pairs.append(f"{quote(name, safe='')}={quote(text, safe='', errors='replace')}")
    return f"{address}?{'&'.join(pairs)}" if pairs else address


def _rest(response: httpx.Response) -> float | None:
    """The seconds that `Retry-After` asks for, or else those until a spent rate limit is reset."""
    get = response.headers.get
    rest = lifetimes.retry_after(get("retry-after", ""), get("date", ""))
    if rest is not None or response.status_code not in (403, 429):
        return rest
    for name in "x-ratelimit", "ratelimit":
        if get(f"{name}-remaining") == "0":
            rest = _until_reset(get(f"{name}-reset", ""), get("date", ""))
            if rest is not None:
                return rest
    return None


def _until_reset(reset: str, date: str) -> float | None:
    """Services give a number of seconds, a Unix time, an HTTP date or a time in ISO 8601."""
    rest = lifetimes.retry_after(reset, date)
    if rest is not None:
        return max(0.0, rest - time.time()) if rest > _UNIX_TIME else rest
    try:
        moment = datetime.fromisoformat(reset.strip())
    except ValueError:
        return None
    moment = moment.replace(tzinfo=moment.tzinfo or UTC)
    whole_seconds = lifetimes.retry_after(format_datetime(moment), date)
    return None if whole_seconds is None else whole_seconds + moment.microsecond / 1e6
