"""Which pages lie under an address."""

import re
from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

_ADDRESS = re.compile(r"(?:https?://)?(?:www\.)?([^/?#]*)(.*)", re.IGNORECASE | re.DOTALL)
_INDEX_FILE = re.compile(r"/(?:index|default)\.(?:s?html?|php|aspx?|jsp)$", re.IGNORECASE)
_PAGE_ENDING = re.compile(r"\.(?:[sx]?html?|php|aspx?|jsp)$", re.IGNORECASE)


class Folder(NamedTuple):
    """A host without its `www.`, and a path that ends with a slash. The scheme plays no part.

    >>> docs = Folder.named_by("https://a.test/docs/index.html")
    >>> [f"http://www.a.test/{end}" in docs for end in ("docs", "docs/b?c", "docs-2/")]
    [True, True, False]
    """

    host: str
    path: str

    @classmethod
    def named_by(cls, url: str) -> "Folder":
        """The folder whose first page this would be: `/a/` for `/a`, `/a.html` or `/a/?b`."""
        host, target = _split(url)
        path = _INDEX_FILE.sub("/", target.partition("?")[0])
        return cls(host, _PAGE_ENDING.sub("", path).rstrip("/") + "/")

    @classmethod
    def around(cls, url: str) -> "Folder":
        """The folder that a page is in, which is where its relative links begin."""
        host, target = _split(url)
        return cls(host, target.partition("?")[0].rpartition("/")[0] + "/")

    @property
    def parent(self) -> "Folder":
        """The folder of a whole host is its own parent."""
        return Folder(self.host, self.path[:-1].rpartition("/")[0] + "/")

    def __contains__(self, url: object) -> bool:
        host, target = _split(str(url))
        if host != self.host:
            return False
        return target.startswith(self.path) or Folder.named_by(str(url)) == self

    def __str__(self) -> str:
        return self.host + self.path


def plain_spelling(url: str) -> str:
    """What the addresses share that nearly always are one page: `/a`, `/a/` and `/a/index.html`."""
    host, target = _split(url)
    path, mark, query = target.partition("?")
    return host + _INDEX_FILE.sub("", path).rstrip("/") + mark + query


def shared_folder(paths: Iterable[str]) -> str:
    """The deepest folder that holds all of these paths."""
    levels = zip(*(path.split("/") for path in paths), strict=False)
    return "/".join(parts[0] for parts in takewhile(lambda parts: len(set(parts)) == 1, levels))


def _split(url: str) -> tuple[str, str]:
    parts = _ADDRESS.fullmatch(url)
    assert parts  # The pattern matches any text.
    return parts[1].lower(), parts[2]
