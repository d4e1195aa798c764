"""The scripts, styles and data that pages ask for: fetched once, and given only where allowed."""

import asyncio
import re
from collections import Counter
from dataclasses import dataclass, field

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.archive.supplier import NOT_ARCHIVED, Supplier
from crawlcomm.web.network import urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.connections import PRIVATE
from crawlcomm.web.network.reply import ASSET, PAGE, Reply
from crawlcomm.web.network.responses import Failure
from crawlcomm.web.pages import actions
from crawlcomm.web.render.tab import OPEN
from crawlcomm.web.render.waiting import Stopwatch, stopwatch

SIGNED_IN = "from another site to the one that has your credentials"
WOULD_ACT = "that would act in your name"
HELD_OPEN = "held open by the server"
UNKNOWN = "unknown"
PATIENCE = 6.0
"""Seconds for which a server may keep a page waiting for data from one path, in all."""

_SLOW_SECONDS = 0.5  # A quicker reply was not held back.
_TICK = 0.1
_STATIC = re.compile(r"\.(?:m?js|css|md|wasm)$", re.IGNORECASE)
_MEMORY_BYTES = 32 * 2**20

Outcome = Reply | NodeUnavailable


@dataclass
class Load:
    task: "asyncio.Task[Outcome]"
    watch: Stopwatch
    users: set[object] = field(default_factory=set)


class Shared:
    """The routes of a site share one document and most assets, often at the same moment."""

    def __init__(self, supplier: Supplier) -> None:
        self._supplier = supplier
        self._loads: dict[str, Load] = {}
        self._sizes: dict[str, int] = {}
        self._bytes = 0
        self.answers: dict[str, bool] = {}
        """For the paths of data, whether one has ever answered in time."""

    def load(self, url: str, kind: str, user: object, since: float = 0) -> Load:
        key = self._supplier.key(url, kind)
        if key not in self._loads or (since and self._loads[key].task.done()):
            watch = Stopwatch()
            task = asyncio.create_task(self._load(key, url, kind, since, watch))
            self._loads[key] = Load(task, watch)
            self._bytes -= self._sizes.pop(key, 0)
        elif key in self._sizes:
            self._sizes[key] = self._sizes.pop(key)
        if not self._loads[key].task.done():
            self._loads[key].users.add(user)
        return self._loads[key]

    def release(self, user: object) -> None:
        """End what nobody else waits for, since each open request takes one of a host's places."""
        for key, load in list(self._loads.items()):
            if user in load.users:
                load.users.remove(user)
                if not load.users and load.task.cancel():
                    del self._loads[key]

    def forget_failures(self) -> None:
        loads = self._loads.items()
        self._loads = {key: it for key, it in loads if key in self._sizes or not it.task.done()}

    async def _load(self, key: str, url: str, kind: str, since: float, watch: Stopwatch) -> Outcome:
        stopwatch.set(watch)
        try:
            reply = await (self._supplier.get if kind == PAGE else self._supplier.asset)(url, since)
        except NodeUnavailable as error:
            return error
        self._sizes[key] = len(reply.packed_body)
        self._bytes += self._sizes[key]
        while self._bytes > _MEMORY_BYTES:
            oldest = next(iter(self._sizes))
            self._bytes -= self._sizes.pop(oldest)
            del self._loads[oldest]
        return reply


class Needs:
    """What one page asked for, and what came of it."""

    def __init__(self, url: str, document: Reply, shared: Shared, access: Access) -> None:
        self._url = url
        self._document = document
        self._shared = shared
        self._access = access
        self.marks: dict[str, str] = {}
        """For each address, a text that changes when its reply does."""
        self._refused: dict[str, str] = {}
        self._missing: dict[str, tuple[NodeUnavailable, str]] = {}
        self._waited: dict[str, float] = {}
        self._is_patient = False

    async def fetch(self, url: str, kind: str) -> Reply | None:
        if urls.normalise(url) is None:
            return None
        url = urls.without_route(url)
        is_own = urls.site(url) == urls.site(self._url)
        outcome = await self.outcome(url, is_own and kind in ("Script", "Document"))
        if isinstance(outcome, Reply):
            if not outcome.problem or outcome.problem == f"HTTP {outcome.status}":
                return outcome
            outcome = NodeUnavailable(url, outcome.problem, lasting=True)
        self._refused[url] = outcome.reason
        if not outcome.lasting and kind != "Stylesheet":
            self._missing[url] = outcome, kind
        if isinstance(outcome, Failure):
            return outcome.reply
        return OPEN if outcome.reason == HELD_OPEN else None

    async def outcome(self, url: str, is_vital: bool = False) -> Outcome:
        """The fetcher has credentials and private hosts, which are not for a stranger's page."""
        signed = self._access.headers(str(urls.normalise(url)))
        if signed and signed != self._access.headers(self._url):
            outcome: Outcome = NodeUnavailable(url, SIGNED_IN, lasting=True)
        elif signed and actions.by_address(url) and not _STATIC.search(urls.path(url)):
            outcome = NodeUnavailable(url, WOULD_ACT, lasting=True)
        else:
            load = self._shared.load(url, ASSET, self)
            if is_vital or self._is_patient or self._is_content(url) or await self._ends(url, load):
                outcome = await asyncio.shield(load.task)
            else:
                outcome = NodeUnavailable(url, HELD_OPEN)
        if isinstance(outcome, Reply) and outcome.private and not self._document.private:
            outcome = NodeUnavailable(url, PRIVATE, lasting=True)
        if isinstance(outcome, Reply):
            self.marks[url] = f"{outcome.status} {outcome.digest[:32]}{outcome.location}"
        else:
            self.marks[url] = "refused" if outcome.lasting else UNKNOWN
        return outcome

    def wait_longer(self) -> bool:
        """Start afresh and give up on nothing, if something was given up on."""
        if self._is_patient or HELD_OPEN not in self._refused.values():
            return False
        self._is_patient = True
        self.marks = {}
        self._refused = {}
        self._missing = {}
        return True

    def close(self) -> None:
        self._shared.release(self)

    def lack(self, has_links: bool, drew_links: bool) -> str | None:
        """Why the page's links cannot be trusted, if something that it asked for is unknown.

        Most such requests are for trackers, counters or who is signed in. They count if the page
        has no links, if they are for its content, or for its own script where none drew a link.
        """
        for url, (failure, kind) in sorted(self._missing.items()):
            is_usual = failure.reason.startswith(NOT_ARCHIVED) or (
                isinstance(failure, Failure) and failure.is_denial
            )
            is_own = urls.site(url) == urls.site(self._url) and not is_usual
            is_vital = self._is_content(url) or (kind == "Script" and not drew_links)
            if not has_links or (is_own and is_vital):
                return f"needs {url.partition('?')[0][:200]}: {failure.reason}"
        return None

    def refusals(self) -> Counter[str]:
        return Counter(self._refused.values())

    def _is_content(self, url: str) -> bool:
        """Whether it is named after the page, as `/data/intro.json` is after `#/guide/intro`."""
        own = urls.route(self._url).partition("?")[0] or urls.without_index(self._url)
        name = own.rstrip("/").rpartition("/")[2].partition(".")[0]
        names = (each.partition(".")[0] for each in urls.path(url).split("/"))
        return bool(name) and name in names and urls.site(url) == urls.site(self._url)

    async def _ends(self, url: str, load: Load) -> bool:
        """False for a long poll: one request that is held open, or one slow one after another."""
        path = url.partition("?")[0]
        answers = self._shared.answers
        patience = PATIENCE if answers.get(path, True) else PATIENCE / 6
        while self._waited.get(path, 0) + load.watch.seconds < patience:
            if load.task.done():
                if load.watch.seconds > _SLOW_SECONDS:
                    self._waited[path] = self._waited.get(path, 0) + load.watch.seconds
                answers[path] = True
                return True
            await asyncio.wait([load.task], timeout=_TICK)
        answers.setdefault(path, False)
        return False
