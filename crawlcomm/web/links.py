"""Read a page's links, title and other names from its HTML."""

import re
from collections import Counter, defaultdict
from typing import Any

import soupsieve
from bs4 import BeautifulSoup, ParserRejectedMarkup, Tag
from bs4.builder._lxml import LXMLTreeBuilder

from crawlcomm.errors import UsageError
from crawlcomm.web import limits, urls
from crawlcomm.web.encoding import decode
from crawlcomm.web.records import Markup
from crawlcomm.web.robots import PRODUCT, says_nofollow

VERSION = 1
"""Raise it when the same bytes would give another `Markup`, so that cached pages are read again."""

UNSELECTED = "outside --select"
NOT_HTTP = "not http(s)"
MALFORMED = "malformed"
TOO_LONG = f"over {limits.URL_LENGTH:,} characters"

_ANCHORS = ("a", "area")
_READ = (*_ANCHORS, "base", "link", "meta", "title")
_UNENDORSED = {"nofollow", "ugc", "sponsored"}
_REFRESH = re.compile(r"\s*(\d[\d.]*|\.[\d.]*)[\s;,]+(?:url\s*=\s*)?(.+)", re.I | re.S)
_PROMPT_SECONDS = 10  # A later refresh is a page that is meant to be read, or a session timeout.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class _OverLimit(Exception):
    pass


class _Reader(LXMLTreeBuilder):
    """Builds a soup within the limits, and lists the elements that are read.

    Unless it is `whole`, the soup has only those. A `SoupStrainer` does that at thrice the cost.
    """

    def __init__(self, whole: bool) -> None:
        super().__init__(multi_valued_attributes={"*": {"class"}})
        self.found: dict[str, list[Tag]] = {name: [] for name in _READ}
        self.found["area"] = self.found["a"]
        self.found["fallback"] = []  # <meta> inside <noscript>
        self.scripted = False
        self._whole = whole
        self._inside: defaultdict[str, int] = defaultdict(int)
        self._depth = self._elements = 0

    def start(self, tag: Any, attrib: Any, nsmap: Any = None) -> None:
        self._depth += 1
        self._elements += 1
        self._inside[tag] += 1
        if self._depth > limits.NESTING:
            raise _OverLimit(f"nested over {limits.NESTING:,} deep")
        if self._elements > limits.ELEMENTS:
            raise _OverLimit(f"over {limits.ELEMENTS:,} elements")
        if tag == "script":
            self.scripted = True
        if self._whole or tag in _READ:
            super().start(tag, attrib)
        if tag in _READ and not self._inside["template"] and self.soup and self.soup.currentTag:
            self._keep(tag, self.soup.currentTag)

    def end(self, tag: Any) -> None:
        self._depth -= 1
        self._inside[tag] -= 1
        if self._whole or tag in _READ:
            super().end(tag)

    def data(self, data: str | bytes) -> None:
        if self._whole or self._inside["title"]:
            super().data(data)

    def comment(self, *ignored: Any) -> None:
        pass

    doctype = pi = comment

    def _keep(self, name: str, tag: Tag) -> None:
        if name == "meta" and self._inside["noscript"]:
            name = "fallback"
        if name != "title" or not self._inside["svg"]:
            self.found[name].append(tag)
        if len(self.found["a"]) > limits.LINKS:
            raise _OverLimit(f"over {limits.LINKS:,} links")


def check_selector(select: str) -> None:
    try:
        soupsieve.compile(select)
    except (soupsieve.SelectorSyntaxError, NotImplementedError, ValueError) as error:
        cause = str(error).splitlines()[0]
        raise UsageError(f"--select {select!r} is not a CSS selector: {cause}") from None


def parse(body: bytes, url: str, content_type: str = "", select: str | None = None) -> Markup:
    """What the page at `url` says. With `select`, only links in or at matching elements count."""
    text, codec = decode(body, content_type)
    reader = _Reader(whole=select is not None)
    try:
        # The doctype stops the soup from warning about XHTML, or a body that looks like a URL.
        document = BeautifulSoup("<!doctype html>" + text.replace("\0", "\ufffd"), builder=reader)
    except ParserRejectedMarkup:
        return Markup(problem="unreadable HTML")
    except _OverLimit as limit:
        return Markup(problem=str(limit))
    markup = _read(reader, url, codec, _selected(document, select) if select else None)
    document.clear(decompose=True)  # A tree is all cycles, which would wait for the collector.
    return markup


def _read(reader: _Reader, url: str, codec: str, chosen: set[int] | None) -> Markup:
    found = reader.found
    declared = next((_value(tag, "href") for tag in found["base"] if tag.has_attr("href")), "")
    base = urls.absolute(declared, url, codec) or url
    if base.startswith(("data:", "javascript:")):
        base = url
    if len(base) > limits.URL_LENGTH:
        return Markup(problem=f"a <base> {TOO_LONG}")

    def address(reference: str) -> str:
        whole = urls.absolute(reference, base, codec) if reference else None
        return (whole and urls.tidy(whole)) or ""

    closed = any(
        _value(tag, "name").lower() in ("robots", PRODUCT) and says_nofollow(_value(tag, "content"))
        for tag in found["meta"] + found["fallback"]
    )
    references: dict[str, bool] = {}  # Each with whether some link to it is endorsed.
    unselected = set()
    for tag in found["a"]:
        reference = _value(tag, "href").partition("#")[0]
        if not reference:
            continue
        if chosen is not None and id(tag) not in chosen:
            unselected.add(reference)
        elif not references.get(reference):
            references[reference] = not closed and _UNENDORSED.isdisjoint(_words(tag, "rel"))

    seconds, moved = _refresh(found["meta"])
    redirect = address(moved) if seconds <= _PROMPT_SECONDS else ""
    later = moved or _refresh(found["fallback"])[1]
    if later and chosen is None:  # It leads somewhere, though this page is more than a redirect.
        references.setdefault(later, not closed)

    skipped = Counter({UNSELECTED: len(unselected - references.keys())})
    links: dict[str, bool] = {}
    for reference, endorsed in references.items():
        whole = urls.absolute(reference, base, codec)
        link = urls.tidy(whole) if whole else None
        if link is None:
            skipped[NOT_HTTP if whole else MALFORMED] += 1
        elif len(link) > limits.URL_LENGTH:
            skipped[TOO_LONG] += 1
        else:
            links[link] = endorsed or links.get(link, False)

    names = (_value(tag, "href") for tag in found["link"] if "canonical" in _words(tag, "rel"))
    return Markup(
        title=_title(found["title"]),
        links=tuple(link for link, endorsed in links.items() if endorsed),
        nofollow_links=tuple(link for link, endorsed in links.items() if not endorsed),
        skipped=dict(+skipped),
        canonical=address(next(names, "")),
        redirect="" if redirect == url else redirect,
        scripted=reader.scripted,
    )


def _selected(document: BeautifulSoup, select: str) -> set[int]:
    """The identities of the matching elements and of all within them."""
    chosen: set[int] = set()
    for match in document.select(select):
        if id(match) not in chosen:
            chosen.add(id(match))
            chosen.update(map(id, match.descendants))
    return chosen


def _refresh(metas: list[Tag]) -> tuple[float, str]:
    """The wait and the target of the first meta refresh that has a target."""
    for tag in metas:
        is_refresh = _value(tag, "http-equiv").lower() == "refresh"
        if is_refresh and (parts := _REFRESH.match(_value(tag, "content"))):
            reference = parts[2]
            if reference[0] in "'\"":
                reference = reference[1:].partition(reference[0])[0]
            return float(parts[1].partition(".")[0] or 0), reference
    return 0, ""


def _title(titles: list[Tag]) -> str | None:
    text = _CONTROLS.sub(" ", titles[0].get_text()) if titles else ""
    return " ".join(text.split())[: limits.TITLE_LENGTH] or None


def _value(tag: Tag, attribute: str) -> str:
    return str(tag.attrs.get(attribute, "")).strip(" \t\n\r\f")


def _words(tag: Tag, attribute: str) -> list[str]:
    return _value(tag, attribute).lower().replace(",", " ").split()
