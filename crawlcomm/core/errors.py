"""The one exception tree. Every message is a single line that names the cause."""

from collections.abc import Hashable, Iterable

from crawlcomm.support.failure import CrawlcommError as CrawlcommError


class UsageError(CrawlcommError, ValueError):
    """Options that are invalid or make no sense together. The command line exits with 2."""


class FormatError(CrawlcommError, ValueError):
    """A file that cannot be read as what it should be."""


class QuotaSpent(CrawlcommError):
    """A service will answer no more for now. A search ends as if its budget had run out."""


class NodeNotFound(CrawlcommError, LookupError):
    """A name that the graph does not hold. `near` lists similar names that it does hold."""

    def __init__(self, node: Hashable, near: Iterable[Hashable] = ()) -> None:
        self.node = node
        self.near = tuple(near)
        super().__init__(node, self.near)

    def __str__(self) -> str:
        hint = f"; did you mean {', '.join(map(repr, self.near))}?" if self.near else ""
        return f"{self.node!r} is not in the graph{hint}"


class NodeUnavailable(CrawlcommError):
    """An oracle cannot give this node's links, so a search leaves it out and reports it.

    `lasting` means that there is no such node to be had (404, an image, forbidden by robots.txt),
    and links to it stop counting. Otherwise the node is merely unknown (a timeout, absent from a
    recording): links to it still count as leaving the community, and the result is incomplete.
    """

    def __init__(self, node: Hashable, reason: str, lasting: bool = False) -> None:
        self.node = node
        self.reason = reason
        self.lasting = lasting
        super().__init__(node, reason, lasting)

    def __str__(self) -> str:
        return f"{self.node}: {self.reason}"
