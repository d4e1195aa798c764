"""What a browser or an export needs of the network or an archive, beyond a crawl's needs."""

from typing import Protocol

from crawlcomm.core.crawl import NOT_ARCHIVED as NOT_ARCHIVED
from crawlcomm.web.network.reply import ASSET, PAGE, Reply
from crawlcomm.web.network.source import ReplySource


class Supplier(ReplySource, Protocol):
    def key(self, url: str, kind: str = PAGE) -> str: ...

    async def asset(self, url: str, since: float = 0, kind: str = ASSET) -> Reply:
        """`get`, for a body of any type."""

    async def held(self, url: str, kind: str = PAGE) -> Reply | None: ...

    def save(self, url: str, kind: str, reply: Reply) -> None:
        """Keep a reply that was made elsewhere, for `held`."""
