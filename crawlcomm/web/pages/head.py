"""What a page says of itself, in its title, its `<meta>` and its `<link>` elements."""

import re
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.network import limits
from crawlcomm.web.network.robots import PRODUCT, says_nofollow, says_noindex
from crawlcomm.web.pages.elements import is_inside, value, words

_REFRESH = re.compile(r"\s*(\d[\d.]*|\.[\d.]*)[\s;,]+(?:url\s*=\s*)?(.+)", re.I | re.S)
_PROMPT_SECONDS = 10  # A later refresh is a page that is meant to be read, or a session timeout.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class Head(NamedTuple):
    """Addresses are as they were written."""

    title: str | None
    language: str
    canonical: str
    redirect: str
    """The target of a prompt refresh."""
    refresh: str
    """The target of any refresh."""
    is_nofollow: bool
    is_noindex: bool
    relations: list[LexborNode]
    """The `<link>` elements that lead up, or on to the next page."""
    is_in_sequence: bool


def read_head(document: LexborHTMLParser, refresh_header: str) -> Head:
    metas = document.css("meta[content]")
    robots = [value(m, "content") for m in metas if value(m, "name").lower() in ("robots", PRODUCT)]
    refreshes = [meta for meta in metas if value(meta, "http-equiv").lower() == "refresh"]
    active = [value(meta, "content") for meta in refreshes if not is_inside(meta, "noscript")]
    seconds, target = _refresh([refresh_header, *active])
    related: dict[str, LexborNode] = {}
    for node in document.css("link[rel][href]"):
        for relation in words(node, "rel"):
            related.setdefault(relation, node)
    return Head(
        title=_title(document),
        language=value(document.root, "lang")[:2].lower() if document.root else "",
        canonical=value(related["canonical"], "href") if "canonical" in related else "",
        redirect=target if seconds <= _PROMPT_SECONDS else "",
        refresh=target or _refresh([value(meta, "content") for meta in refreshes])[1],
        is_nofollow=any(map(says_nofollow, robots)),
        is_noindex=any(map(says_noindex, robots)),
        relations=[node for relation, node in related.items() if relation in ("up", "next")],
        is_in_sequence=not related.keys().isdisjoint(("up", "next", "prev")),
    )


def _refresh(refreshes: list[str]) -> tuple[float, str]:
    """The wait and the target of the first refresh that has a target."""
    for refresh in refreshes:
        if parts := _REFRESH.match(refresh):
            reference = parts[2]
            if reference[0] in "'\"":
                reference = reference[1:].partition(reference[0])[0]
            return float(parts[1].partition(".")[0] or 0), reference
    return 0, ""


def _title(document: LexborHTMLParser) -> str | None:
    text = next((node.text() for node in document.tags("title") if not is_inside(node, "svg")), "")
    return " ".join(_CONTROLS.sub(" ", text).split())[: limits.TITLE_LENGTH] or None
