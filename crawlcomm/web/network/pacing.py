"""How often, and how many at once, each host is asked."""

import asyncio
import math
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.network import addresses, limits, urls

AT_ONCE = 16
# Silent hosts are common across sites, and each holds a place until it times out.
AT_ONCE_ACROSS_SITES = 64
AT_ONCE_PER_HOST = 4
AT_ONCE_ON_LOOPBACK = 5  # `python -m http.server` queues no more; a dropped connection costs 1 s.
DELAY = 0.25

_SLOWEST = 6  # Each refusal, up to so many, adds half the delay.
_BLOCKS = 10  # After so many in a row, the host is left alone.


@dataclass
class Host:
    slots: asyncio.Semaphore
    delay: float
    """The least time between the starts of two requests."""
    queue: asyncio.Lock = field(default_factory=asyncio.Lock)
    last_request: float = -math.inf
    rests_until: float = -math.inf
    has_answered: bool = False
    silences: int = 0
    """URLs given up on with no response, since the last response."""
    has_served: bool = False
    """Whether anything but robots.txt has come from it."""
    timeouts: int = 0
    """Attempts that ran out of time, since the last whole response."""
    refusals: int = 0
    """One more for each refusal, and halved by each page that it serves."""
    blocks: int = 0
    """Pages in a row that it has plainly refused to a crawler."""

    def rest(self, seconds: float) -> None:
        self.rests_until = max(self.rests_until, time.monotonic() + seconds)

    def wait(self) -> float:
        caution = max(self.delay, DELAY) * min(self.refusals, _SLOWEST) / 2 if self.refusals else 0
        return max(self.last_request + self.delay + caution, self.rests_until) - time.monotonic()


class Pacer:
    def __init__(
        self, concurrency: int | None, delay: float | None, many_hosts: bool = False
    ) -> None:
        self._concurrency = concurrency
        self._delay = delay
        in_all = AT_ONCE_ACROSS_SITES if many_hosts else AT_ONCE
        self._slots = asyncio.Semaphore(concurrency or in_all)
        self._hosts: dict[str, Host] = {}

    def host(self, url: str) -> Host:
        site = urls.site(url)
        if site not in self._hosts:
            local = addresses.is_loopback(urls.hostname(url))
            at_once, delay = (AT_ONCE_ON_LOOPBACK, 0.0) if local else (AT_ONCE_PER_HOST, DELAY)
            self._hosts[site] = Host(
                asyncio.Semaphore(self._concurrency or at_once),
                delay if self._delay is None else self._delay,
            )
        return self._hosts[site]

    def forgive(self) -> None:
        for host in self._hosts.values():
            host.blocks = 0

    @asynccontextmanager
    async def turn(self, url: str) -> AsyncIterator[None]:
        """Holds a place for one request. A host that must wait keeps no other host waiting."""
        host = self.host(url)
        async with host.slots:
            async with host.queue:
                while True:
                    if host.rests_until - time.monotonic() > limits.WAIT_SECONDS:
                        raise NodeUnavailable(url, "the server asks for a long rest (Retry-After)")
                    if host.blocks >= _BLOCKS:
                        raise NodeUnavailable(url, "not asked for: the site blocked the crawl")
                    if (wait := host.wait()) > 0:
                        await asyncio.sleep(wait)
                        continue
                    await self._slots.acquire()
                    if host.wait() <= 0:
                        break
                    self._slots.release()
                host.last_request = time.monotonic()
            try:
                yield
            finally:
                self._slots.release()
