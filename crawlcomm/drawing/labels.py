"""Short names for nodes."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from urllib.parse import unquote

from crawlcomm.support.names import Node
from crawlcomm.support.text import printable

_SEPARATOR = re.compile(r"( [-–—|·•:»«/] | :: |: |\s?[|\uff5c]\s?| (?=\(.*\)$))")
_NUMBERING = re.compile(r"^(?:(?:\w+\s)?(?:\d+|[IVX]+|[A-Z](?=\.\d))(?:\.\d+)*\.|\d+(?:\.\d+)+)\s+")
_KIND = re.compile(r"^[^\W\d]+\s?[:\uff1a]\s*(?=\w)")
_LONGEST = 200
_LEAST_NAMED = 3  # Two titles may end alike by chance.


def labels(nodes: Sequence[Node], titles: Mapping[Node, str]) -> dict[Node, str]:
    """Each node's title without the site's name, or else the telling end of its address.

    >>> titles = {1: "Rye | Handbook", 2: "Oats | Handbook"}
    >>> labels([1, 2, "https://a.test/bread/k%C3%B6ln.html"], titles)
    {1: 'Rye', 2: 'Oats', 'https://a.test/bread/k%C3%B6ln.html': 'bread/köln.html'}
    """
    parts = {n: _SEPARATOR.split(printable(titles[n]).strip()[:999]) for n in nodes if n in titles}
    while name := _last_part(list(parts.values())):
        parts = {n: p[:-2] if len(p) > 1 and p[-1] == name else p for n, p in parts.items()}
    while name := _common([each[0] for each in parts.values() if len(each) > 1], len(parts)):
        parts = {n: p[2:] if len(p) > 1 and p[0] == name else p for n, p in parts.items()}
    short = {node: "".join(each) for node, each in parts.items()}
    useless = _common(list(short.values()), len(short))
    return {
        node: shortened(title if (title := short.get(node)) and title != useless else _tail(node))
        for node in nodes
    }


def plain_title(title: str, address: str = "", is_listing: bool = False) -> str:
    """A label without its kind ("Category:"), its number or its subtitle.

    >>> plain_title("4.2. Rye"), plain_title("Tag: rye", is_listing=True)
    ('Rye', 'rye')
    """
    title = _NUMBERING.sub("", _KIND.sub("", title) if is_listing else title)
    short = _SEPARATOR.split(title, maxsplit=1)[0]
    last = unquote(address).rstrip("/").split("/")[-1]
    return short if short.casefold() == last.removesuffix(".html").casefold() else title


def shortened(text: str, most: int = _LONGEST) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def _last_part(titles: list[list[str]]) -> str | None:
    """The site's name, if titles end in it. Each is given as its parts, with the separators.

    A page that was not read has a link's text for a title, with no such ending. So the name may
    also be what most of the titles that have a bar or a dash end in.
    """
    endings = [parts[-1] for parts in titles if len(parts) > 1]
    barred = [
        parts[-1] for parts in titles if len(parts) > 1 and parts[-2].strip() not in ("", ":")
    ]
    name = _common(barred, len(barred))
    is_sure = name is not None and barred.count(name) >= _LEAST_NAMED
    return _common(endings, len(titles)) or (name if is_sure else None)


def _common(texts: list[str], total: int) -> str | None:
    """The text that more than half of `total` titles share, if there is one."""
    shared = (text for text, count in Counter(texts).items() if count > max(1, total / 2))
    return next(shared, None)


def _tail(node: Node) -> str:
    name = str(node)
    if address := re.fullmatch(r"https?://([^/?]+)/?([^?]*)(\?.*)?", name):
        host, path, query = address.groups("")
        name = unquote(("/".join(path.rstrip("/").split("/")[-2:]) or host) + query)
    return printable(name)
