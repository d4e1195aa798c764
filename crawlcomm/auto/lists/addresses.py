"""What the addresses of a site's pages say before the pages are read."""

import re
from functools import lru_cache
from urllib.parse import unquote

Keys = dict[str, None]
"""The keys of some pages, in a fixed order."""

_SPELLING = re.compile(r"^https?://(?:www\.)?|/(?=/)|(?:/index)?\.html?$|/+$")
_FOLDER_ENDING = re.compile(r"/(?:index\.html?)?$")
_FILE_ENDING = re.compile(r"(?<!/index)\.html?$")
_WORD = re.compile(r"[^\W_]+")


@lru_cache(maxsize=65536)
def address_key(url: str) -> str:
    """What the usual spellings of one address share, so that a link can be matched unread.

    >>> address_key("https://www.a.test/guide/index.html")
    'a.test/guide'
    """
    return _SPELLING.sub("", unquote(url)).rstrip("/")


def is_file_and_folder(url: str, other: str) -> bool:
    """Whether two spellings of one key are `intro.html` and `intro/`, which may be two pages."""
    both = url, other
    return any(map(_FOLDER_ENDING.search, both)) and any(map(_FILE_ENDING.search, both))


def is_folder_address(url: str) -> bool:
    return _FOLDER_ENDING.search(url) is not None


def folder_of(key: str) -> str:
    return key.rpartition("/")[0]


def file_name(key: str) -> str:
    return key.rpartition("/")[2]


def tail(key: str) -> str:
    """What the versions and the translations of a page have in common."""
    return "/".join(key.split("/")[-2:])


def is_below(key: str, above: str, separators: str = "/.") -> bool:
    """Whether an address goes on from another, as those of a folder or a namespace do."""
    return key.startswith(above) and key[len(above) : len(above) + 1] in tuple(separators)


@lru_cache(maxsize=65536)
def address_pattern(key: str) -> tuple[int, str]:
    """What the addresses of a site's posts, or of its products, share: depth and top folder."""
    _, *folders, _ = key.split("/") if "/" in key else ("", "")
    top_folder = folders[0].strip("0123456789") if folders else ""
    return key.count("/"), top_folder


def nearness(key: str, start: str) -> float:
    """How likely a page is to list the start, going by the words of their addresses."""
    ours = set(_WORD.findall(start))
    theirs = set(_WORD.findall(key))
    score = len(ours & theirs) - len(theirs - ours) / 2
    if is_below(start, key):
        score += 1
    return score
