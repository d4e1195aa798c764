"""What a fetch leaves behind. The cache stores it field by field."""

from dataclasses import dataclass, field

from isal import isal_zlib

PAGE = "page"
ROBOTS = "robots"
ASSET = "asset"
SITEMAP = "sitemap"
RENDERED = "rendered"
"""What a reply is wanted as. Each kind is cached apart."""
DATA = "data"
"""The reply of a JSON API, which is not cached as it comes."""


@dataclass(frozen=True, slots=True)
class Reply:
    """The parts of one HTTP response that matter here."""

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
    """The body, in zlib's format. See `pack`."""
    noindex: bool = False
    """From `X-Robots-Tag`."""
    refresh: str = ""
    """The `Refresh` header, as sent."""
    expires: float = 0.0
    """When a redirect or an error has to be asked for again, if its server set a time."""
    cookieless: bool = False
    """Whether it is a redirect that is known to have set no cookie."""
    headers: tuple[tuple[str, str], ...] = ()
    """Of an asset only: the others that a script may read, which no cookie is among."""

    @property
    def body(self) -> bytes:
        return isal_zlib.decompress(self.packed_body) if self.packed_body else b""


def pack(data: bytes) -> bytes:
    """ISA-L writes zlib's format six times as fast as zlib, which took a tenth of a crawl."""
    return isal_zlib.compress(data, 1)
