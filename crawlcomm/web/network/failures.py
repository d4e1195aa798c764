"""The ways in which a request fails, as its layers tell each other."""

from crawlcomm.core.errors import NodeUnavailable

MOMENTARY = (407, 408, 421, 425, 429)
"""Statuses below 500 that speak of the moment or the route, whatever their headers say."""


class Setback(Exception):
    """One failed attempt. `final` means that another would end the same way."""

    def __init__(self, reason: str, final: bool = False) -> None:
        self.reason = reason
        self.final = final


class Refusal(NodeUnavailable):
    """An answer that tells nothing about the page, only about the server or its view of us."""

    def __init__(
        self, url: str, status: int, challenge: bool = False, rest: float | None = None
    ) -> None:
        self.status = status
        self.challenge = challenge
        self.rest = rest
        self.blocks = challenge or status == 429 or status >= 600
        """Whether it is plainly aimed at the crawl."""
        self.blocks |= rest is not None and status < 500
        self.is_denial = 400 <= status < 500 and not self.blocks and status not in MOMENTARY
        """Such as a bare 403, which may be a block or a page that is closed to everyone."""
        how = " with a challenge" if challenge else ""
        said = f": the site blocked the crawl{how}" if self.blocks else ""
        super().__init__(url, f"HTTP {status}{said}")
