"""What a crawl, and a recording of one, knows besides a page's neighbours. It is internal."""

import re
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from enum import StrEnum
from functools import lru_cache
from typing import Any, NamedTuple

from crawlcomm.core.folders import Folder
from crawlcomm.core.oracle import NeighborOracle, Node, OracleWrapper

NOT_ARCHIVED = "not in the archive"

SLOT_BITS = 16
"""The low bits of a slot, which come from class names. The rest, its shape, is of tags alone."""


class Place(StrEnum):
    """Where a link sits on its page, going by its own markup. docs/sites.md explains each."""

    PARENT = "parent"
    CATEGORY = "category"
    TAG = "tag"
    BREADCRUMB = "breadcrumb"
    BYLINE = "byline"
    OUTLINE = "outline"
    MENU = "menu"
    CONTINUATION = "continuation"
    SEQUENCE = "sequence"
    FRAME = "frame"
    LIST = "list"
    TEXT = "text"


LABEL_PLACES = frozenset((Place.CATEGORY, Place.TAG))
"""A link here is marked as one of its page's labels."""

FILING_PLACES = LABEL_PLACES | {Place.PARENT}
"""A link here says where its page is filed."""

CONTENT_PLACES = frozenset((Place.TEXT, Place.LIST))
"""A link here is part of what its page has to say."""


_LABEL_ADDRESS = re.compile(
    r"[/?&=](?:(?P<category>categor(?:y|ies|ie|ia)|kategori\w*|cat)|tags?|label)(?:[/:=]|%3A).",
    re.I,
)


@lru_cache(maxsize=4096)
def label_place(url: str) -> Place | None:
    """Whether an address reads like that of a category or of a tag."""
    named = _LABEL_ADDRESS.search(url, url.find("/", len("https://")))
    if named is None:
        return None
    return Place.CATEGORY if named["category"] else Place.TAG


class Placement(NamedTuple):
    """A link's `Place` on its page, and what it says there. Every field is a JSON scalar.

    `strength` is how much a link in that place says, against 1 for one in running text.
    """

    place: str
    text: str = ""
    strength: float = 1.0


def shape_of(slot: int) -> int:
    """A slot without its class names, which may shift from page to page."""
    return slot >> SLOT_BITS


class Run(NamedTuple):
    """The links from `first` up to `end`, which stand together. Runs nest.

    In one that `is_headed`, the first link stands over the others and its text is the caption.
    """

    first: int
    end: int
    caption: str = ""
    is_headed: bool = False


class Layout(NamedTuple):
    """A page's links in document order, with repeats. A link to the page itself is its own entry.

    A link's slot is a checksum of the path of elements above it, so pages of one template share
    their slots. The target is empty where a link leads to no neighbour.
    """

    targets: Sequence[str] = ()
    slots: Sequence[int] = ()
    runs: Sequence[Run] = ()
    awaits_script: bool = False
    """Whether it has a place for navigation that is empty until a script runs."""
    is_archive: bool = False
    """Whether it is named as the page of a tag, a category, an author or a date would be."""
    language: str = ""
    """The first two letters of the language that it declares."""
    is_nofollow: bool = False
    """Whether it has no neighbours only because it asks that its links not be followed."""
    heading: str = ""
    """The page's own heading, where its title does not say the same."""
    ends_at_trap: bool = False
    """Whether a link of it was cut off as a likely crawler trap."""


class Sitemap(NamedTuple):
    """The pages that a site's sitemaps name, and notes on reading them."""

    pages: Sequence[str] = ()
    notes: Sequence[str] = ()


class CrawlOracle(NeighborOracle):
    """None of these costs a query of its own. As they stand, they are those of a plain graph."""

    def placements(self, node: Node) -> Mapping[Node, Placement] | None:
        """Where each link of a page that was read sits."""
        return None

    def layout(self, node: Node) -> Layout | None:
        """The lists on a page that was read."""
        return None

    def is_listing(self, node: Node) -> bool:
        """Whether a page that was read only lists others, as a tag's archive does."""
        return False

    def page_links(self, node: Node) -> Mapping[Node, list[tuple[str, str]]] | None:
        """Where a node is a site: the links between pages behind each of its links."""
        return None

    def border(self, node: Node) -> str | None:
        """Where a node is a site: what the addresses of its pages begin with. See `borders`."""
        return None

    def sitemap(self, start: Node, folder: Folder, budget: int) -> Sitemap:
        """The pages under a start's `folder`. The budget bounds how many files are fetched."""
        return Sitemap()

    def keeping_views(self) -> AbstractContextManager[None]:
        """Within it, a page that shows a file or source code is a node, and no tool page."""
        return nullcontext()

    def predates(self, node: Node) -> bool:
        """Whether it is a recording by an earlier release, which did not ask about this node."""
        return False

    def ruled_out(self, node: Node) -> str | None:
        """Why a name is known to be no node, if that takes no query and so no budget."""
        return None

    def concluded(self, options: dict[str, Any], members: list[Node]) -> list[str]:
        """Told of each finished `find`, for recordings. Gives any further notes."""
        return []


class _NoCrawl(CrawlOracle):
    def neighbors(self, node: Node) -> list[Node]:
        return []


def crawl_of(oracle: NeighborOracle) -> CrawlOracle:
    """The crawl that an oracle is or wraps, and else one that knows nothing further."""
    while isinstance(oracle, OracleWrapper) and not isinstance(oracle, CrawlOracle):
        oracle = oracle.inner
    return oracle if isinstance(oracle, CrawlOracle) else _NoCrawl()
