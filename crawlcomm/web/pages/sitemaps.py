"""Read one sitemap, in any of the forms of sitemaps.org: XML, an index, a feed or plain text."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

import webencodings

from crawlcomm.web.network import codings, limits

NO_SITEMAP = "is no sitemap"

_GZIP = b"\x1f\x8b"
_SITEMAP_LINE = re.compile(r"(?:^|[\r\n])[ \t]*site-?map[ \t]*:[ \t]*([^\s#]+)", re.IGNORECASE)
_ADDRESS_LINE = re.compile(r"(?:^|[\r\n])[ \t]*(https?://\S[^\r\n]*)", re.IGNORECASE)
_ADDRESS_FIRST = re.compile(r"https?://", re.IGNORECASE)
_INDEX = "sitemapindex"
_ATOM = "feed"
_ADDRESS_PATHS = {
    "urlset": ["urlset", "url", "loc"],
    _INDEX: [_INDEX, "sitemap", "loc"],
    "rss": ["rss", "channel", "item", "link"],
    _ATOM: [_ATOM, "entry", "link"],
}
"""By the root element, where an address stands. An image's `loc` is one level deeper."""


@dataclass
class Entries:
    """The addresses in a sitemap as it spells them, up to its `flaw` if it has one."""

    addresses: list[str] = field(default_factory=list)
    is_index: bool = False
    """Whether the addresses are those of further sitemaps."""
    flaw: str = ""
    """What is wrong, as the end of a sentence about the sitemap."""

    def add(self, address: str) -> None:
        if len(self.addresses) == limits.SITEMAP_ADDRESSES:
            raise _Flaw(f"has over {limits.SITEMAP_ADDRESSES:,} addresses")
        self.addresses.append(address.strip())


class _Flaw(Exception):
    """Ends the reading of a sitemap."""


def named_in_robots(body: bytes) -> list[str]:
    """The addresses on the `Sitemap:` lines of a robots.txt, which hold for every crawler."""
    text, _ = webencodings.decode(body, "utf-8")
    return _SITEMAP_LINE.findall(text)


def parse(body: bytes) -> Entries:
    """The content tells the form, since servers label these files at random.

    >>> parse(b"<urlset><url><loc> https://a.test/?b&amp;c </loc></url></urlset>").addresses
    ['https://a.test/?b&c']
    """
    entries = Entries()
    try:
        text, _ = webencodings.decode(_unzipped(body), "utf-8")
        text = text.lstrip()  # Many generators print a blank line before the XML declaration.
        if text.startswith("<"):
            _XmlReader(entries).read(text)
        elif _ADDRESS_FIRST.match(text):
            for line in _ADDRESS_LINE.finditer(text):
                entries.add(line[1])
        else:
            raise _Flaw(NO_SITEMAP)
    except _Flaw as flaw:
        entries.flaw = str(flaw)
    return entries


def _unzipped(body: bytes) -> bytes:
    if not body.startswith(_GZIP):
        return body
    body, has_ended = codings.decode(body, ["gzip"], limits.SITEMAP_BYTES)
    if len(body) > limits.SITEMAP_BYTES:
        raise _Flaw(f"is over {limits.SITEMAP_BYTES // 2**20} MiB unzipped")
    if not has_ended:
        raise _Flaw("is a damaged gzip file")
    return body


class _XmlReader:
    """Builds no tree, so a large file takes little more memory than its addresses."""

    def __init__(self, entries: Entries) -> None:
        self._entries = entries
        self._path: list[str] = []
        self._wanted: list[str] = []
        self._text: list[str] = []

    def read(self, text: str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._open
        parser.EndElementHandler = self._close
        parser.CharacterDataHandler = self._add_text
        parser.EntityDeclHandler = self._refuse_entity
        try:
            parser.Parse(text, True)
        except expat.ExpatError as error:
            if not self._wanted:
                raise _Flaw(NO_SITEMAP) from None
            raise _Flaw(f"is broken ({expat.ErrorString(error.code)})") from None

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        prefix, _, local = name.rpartition(":")
        if not self._path:
            if local not in _ADDRESS_PATHS:
                raise _Flaw(NO_SITEMAP)
            self._entries.is_index = local == _INDEX
            self._wanted = [f"{prefix}:{step}".lstrip(":") for step in _ADDRESS_PATHS[local]]
        if len(self._path) == limits.NESTING:
            raise _Flaw("is broken (nested too deeply)")
        self._path.append(name)
        if self._path == self._wanted and attributes.get("rel", "alternate") == "alternate":
            self._text.append(attributes.get("href", ""))

    def _add_text(self, text: str) -> None:
        if self._path == self._wanted:
            self._text.append(text)

    def _close(self, name: str) -> None:
        if self._path == self._wanted:
            if address := "".join(self._text).strip():
                self._entries.add(address)
            self._text = []
        self._path.pop()

    def _refuse_entity(self, *declaration: object) -> None:
        """A few nested entities can stand for gigabytes, and no sitemap needs any."""
        raise _Flaw("declares XML entities")
