"""What a fetch and a parse leave behind. The cache stores both, field by field."""

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Reply:
    """The parts of one HTTP response that matter here. No other header is kept."""

    status: int
    fetched: float
    """Seconds since the epoch."""
    content_type: str = ""
    location: str = ""
    """Where a redirect leads, normalised."""
    canonical: str = ""
    """From the `Link` header."""
    nofollow: bool = False
    """From `X-Robots-Tag`."""
    etag: str = ""
    last_modified: str = ""
    private: bool = False
    """Whether it came from an address that is not public."""
    problem: str = ""
    """Why there is no page here, for a reason that lasts."""
    size: int = 0
    digest: str = ""
    """SHA-256 of the body."""
    packed_body: bytes = field(default=b"", repr=False)
    """The body, compressed with zlib."""


@dataclass(frozen=True, slots=True)
class Markup:
    """What one page says, under one selector. All addresses are normalised."""

    title: str | None = None
    links: tuple[str, ...] = ()
    nofollow_links: tuple[str, ...] = ()
    skipped: dict[str, int] = field(default_factory=dict)
    """How many links are in neither list, by reason."""
    canonical: str = ""
    redirect: str = ""
    """The target of a prompt meta refresh."""
    scripted: bool = False
    problem: str = ""
    """The limit that the page is over."""


@dataclass(frozen=True, slots=True)
class Page:
    """An HTML page that was fetched, without its body."""

    url: str
    digest: str
    markup: Markup
