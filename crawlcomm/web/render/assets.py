"""The scripts, styles and data that pages ask for: fetched once, and given only where allowed."""

import asyncio
import re
from collections import Counter
from collections.abc import Callable, Coroutine
from typing import Any, TypeGuard

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.archive.supplier import NOT_ARCHIVED, Supplier
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.connections import PRIVATE
from crawlcomm.web.network.failures import Refusal
from crawlcomm.web.network.reply import ASSET, PAGE, Reply
from crawlcomm.web.pages import actions

SIGNED_IN = "from another site to the one that has your credentials"
WOULD_ACT = "that would act in your name"

_STATIC = re.compile(r"\.(?:m?js|css|md|wasm)$", re.IGNORECASE)
_MEMORY_BYTES = 32 * 2**20

Outcome = Reply | NodeUnavailable


class Shared:
    """The routes of a site share one document and most assets, often at the same moment."""

    def __init__(self, supplier: Supplier) -> None:
        self._supplier = supplier
        self._tasks: dict[str, asyncio.Task[Outcome]] = {}
        self._sizes: dict[str, int] = {}
        self._bytes = 0

    async def get(self, url: str, kind: str, since: float = 0) -> Outcome:
        ask = self._supplier.get if kind == PAGE else self._supplier.asset
        key = self._supplier.key(url, kind)
        if key not in self._tasks or (since and self._tasks[key].done()):
            self._tasks[key] = asyncio.create_task(self._load(key, lambda: ask(url, since)))
            self._bytes -= self._sizes.pop(key, 0)
        elif key in self._sizes:
            self._sizes[key] = self._sizes.pop(key)
        return await asyncio.shield(self._tasks[key])

    def forget_failures(self) -> None:
        self._tasks = {k: t for k, t in self._tasks.items() if k in self._sizes or not t.done()}

    async def _load(self, key: str, ask: Callable[[], Coroutine[Any, Any, Reply]]) -> Outcome:
        try:
            reply = await ask()
        except NodeUnavailable as error:
            return error
        self._sizes[key] = len(reply.packed_body)
        self._bytes += self._sizes[key]
        while self._bytes > _MEMORY_BYTES:
            oldest = next(iter(self._sizes))
            self._bytes -= self._sizes.pop(oldest)
            del self._tasks[oldest]
        return reply


class Needs:
    """What one page asked for, and what came of it."""

    def __init__(self, url: str, document: Reply, shared: Shared, access: Access) -> None:
        self._url, self._document, self._shared, self._access = url, document, shared, access
        self.marks: dict[str, str] = {}
        """For each address, a text that changes when its reply does."""
        self._refused: dict[str, str] = {}
        self._missing: dict[str, NodeUnavailable] = {}

    async def fetch(self, url: str, kind: str) -> Reply | None:
        """Follows redirects, since the browser would do so on its own network."""
        for _ in range(limits.REDIRECTS + 1):
            if urls.normalise(url) is None:
                break
            url = urls.without_route(url)
            outcome = await self.outcome(url)
            if isinstance(outcome, NodeUnavailable):
                self._refused[url] = outcome.reason
                if not outcome.lasting and kind != "stylesheet":
                    self._missing[url] = outcome
                if _is_denial(outcome):
                    return Reply(outcome.status, 0)
                break
            if outcome.problem and outcome.problem != f"HTTP {outcome.status}":
                self._refused[url] = outcome.problem
                break
            if not outcome.location:
                return outcome
            url = outcome.location
        return None

    async def outcome(self, url: str) -> Outcome:
        """The fetcher has credentials and private hosts, which are not for a stranger's page."""
        signed = self._access.headers(str(urls.normalise(url)))
        if signed and signed != self._access.headers(self._url):
            outcome: Outcome = NodeUnavailable(url, SIGNED_IN, lasting=True)
        elif signed and actions.by_address(url) and not _STATIC.search(urls.path(url)):
            outcome = NodeUnavailable(url, WOULD_ACT, lasting=True)
        else:
            outcome = await self._shared.get(url, ASSET)
        if isinstance(outcome, Reply) and outcome.private and not self._document.private:
            outcome = NodeUnavailable(url, PRIVATE, lasting=True)
        if isinstance(outcome, Reply):
            self.marks[url] = f"{outcome.status} {outcome.digest[:32]}{outcome.location}"
        else:
            self.marks[url] = "refused" if outcome.lasting else "unknown"
        return outcome

    def lack(self, has_links: bool) -> str | None:
        """Why the page's links cannot be trusted, if a script or data of its own is unknown.

        Another host's failure, a gap in an archive or a bare 403 counts only if the page came out
        with no links: most are trackers, or ask who is signed in.
        """
        for url, failure in sorted(self._missing.items()):
            is_usual = _is_denial(failure) or failure.reason.startswith(NOT_ARCHIVED)
            if not has_links or (urls.site(url) == urls.site(self._url) and not is_usual):
                return f"needs {url.partition('?')[0][:200]}: {failure.reason}"
        return None

    def refusals(self) -> Counter[str]:
        return Counter(self._refused.values())


def _is_denial(failure: NodeUnavailable) -> TypeGuard[Refusal]:
    return isinstance(failure, Refusal) and failure.is_denial
