"""Whether a link leads to another page of the list that its own page shows."""

import re
from functools import lru_cache

from selectolax.lexbor import LexborNode

from crawlcomm.web.pages import conventions

_MIRRORED = re.compile(r"/index[\da-f]{4}$")  # As HTTrack names a page with a query.
_WORDS = "/index", "page", "seite", "pagina"
_WORD = 2
_CURSOR = re.compile(r"from|until|after|before|cursor|-max$|^skip$", re.I)


def is_other_page(url: str, link: str, node: LexborNode, is_step: bool) -> bool:
    """`is_step` is whether the link is marked as leading to the next or the previous page."""
    (own, is_numbered) = _parts(url)
    (other, has_number) = _parts(link)
    if own != other:
        return _has_cursor(link) and _words(url) <= _words(link)
    has_query = "=" in url or "=" in link  # Pages that are named by a query all have one stem.
    if (has_query or _WORD in (is_numbered, has_number)) and any(
        map(conventions.is_paged, (url, link))
    ):
        return conventions.same_list(url, link) or "?" not in url + link
    if _has_cursor(link):
        return _words(url) <= _words(link)
    if has_query:
        return len(conventions.pairs(link)) > bool(conventions.pairs(url)) and _is_bare(node.text())
    # From `news.html` to `news2.html`, but from chapter 1 to chapter 2 only by a number.
    text = node.text().strip()
    return text.isdigit() if is_numbered and has_number else is_step or _is_bare(text)


def _is_bare(text: str) -> bool:
    """A number or an arrow."""
    return bool(text.strip()) and not any(map(str.isalpha, text))


def stem(url: str) -> str:
    """An address without its query and any number at its end."""
    return _parts(url)[0]


@lru_cache(maxsize=4096)
def _parts(url: str) -> tuple[str, int]:
    """Its stem, and whether a number followed that: `_WORD` if it came after a word for a page."""
    path = conventions.before_query(url) if "=" in url else url
    path = path.removesuffix(".html").removesuffix(".htm").removesuffix("/index").rstrip("/")
    head = (_MIRRORED.sub("", path) if "/index" in path else path).rstrip("0123456789")
    if head == path or path.count("/") < 3:
        return path, 0
    head = head.rstrip("/_:-")
    word = next((word for word in _WORDS if head.endswith(word)), "")
    return head.removesuffix(word).rstrip("/_-"), _WORD if word else 1


def _has_cursor(url: str) -> bool:
    return "=" in url and any(_CURSOR.search(key) for key, _ in conventions.pairs(url))


def _words(url: str) -> set[str]:
    """What names a list, be it in the path or in the query."""
    named = [value for key, value in conventions.pairs(url) if not _CURSOR.search(key)]
    return {*named, *conventions.segments(url)[-1:]} - {"index"}
