"""What the crawler needs from wherever its pages come from."""

from typing import Protocol

from crawlcomm.core.oracle import Traffic
from crawlcomm.web.network.reply import Reply


class ReplySource(Protocol):
    """The network behind its cache, an archive, or a browser in front of either."""

    def candidates(self, start: object) -> list[str]:
        """The URLs that a typed start may mean, likeliest first."""

    def key(self, url: str) -> str:
        """The name under which what is read from this page may be cached."""

    async def get(self, url: str, since: float = 0) -> Reply:
        """One reply, with no redirect followed. Raises `NodeUnavailable`."""

    async def held(self, url: str) -> Reply | None:
        """The reply that is at hand for `url`, with no request."""

    async def forbids(self, url: str) -> bool:
        """Whether the robots.txt of a start's origin forbids `url`. Quick, and sends nothing."""

    def forget_failures(self) -> None:
        """Give what failed for a passing reason another chance."""

    def traffic(self) -> Traffic: ...

    def notes(self) -> list[str]:
        """Sentences for under a result."""

    async def close(self) -> None: ...
