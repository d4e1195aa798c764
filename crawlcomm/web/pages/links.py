"""Read a page's links, title and other names from its HTML."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import soupsieve
from bs4 import BeautifulSoup, ParserRejectedMarkup
from bs4.builder._lxml import LXMLTreeBuilder

from crawlcomm.core.errors import UsageError
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.network.robots import PRODUCT, says_nofollow
from crawlcomm.web.pages.markup import Markup

VERSION = 1
"""Raise it when the same bytes would give another `Markup`, so that cached pages are read again."""

UNSELECTED = "outside --select"
NOT_HTTP = "not http(s)"
MALFORMED = "malformed"
TOO_LONG = f"over {limits.URL_LENGTH:,} characters"

_Attributes = Mapping[str, Any]

_READ = {"a", "area", "base", "link", "meta", "script", "title"}
_UNENDORSED = {"nofollow", "ugc", "sponsored"}
_REFRESH = re.compile(r"\s*(\d[\d.]*|\.[\d.]*)[\s;,]+(?:url\s*=\s*)?(.+)", re.I | re.S)
_PLAIN_PATH = re.compile(r"[\w./-]{1,200}")
_PROMPT_SECONDS = 10  # A later refresh is a page that is meant to be read, or a session timeout.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class _OverLimit(Exception):
    pass


class _Reader(LXMLTreeBuilder):
    """Notes the elements that are read, within the limits, as a soup is being made.

    Only a selector needs the `tree`. Even behind a `SoupStrainer` it is most of a crawl's work.
    """

    def __init__(self, tree: bool) -> None:
        super().__init__(multi_valued_attributes={"*": {"class"}})
        self.found: dict[str, list[_Attributes]] = {name: [] for name in _READ}
        self.found["area"] = self.found["a"]
        self.found["fallback"] = []  # <meta> inside <noscript>
        self.scripted = False
        self.title: list[str] = []
        self._tree, self._in_title = tree, False
        self._inside = dict.fromkeys(("noscript", "svg", "template"), 0)
        self._depth = self._elements = 0

    def start(self, tag: Any, attrib: Any, nsmap: Any = None) -> None:
        self._depth += 1
        self._elements += 1
        if self._depth > limits.NESTING:
            raise _OverLimit(f"nested over {limits.NESTING:,} deep")
        if self._elements > limits.ELEMENTS:
            raise _OverLimit(f"over {limits.ELEMENTS:,} elements")
        if self._tree and self.soup is not None:
            super().start(tag, attrib)
            attrib = self.soup.tagStack[-1].attrs  # The very object, which identifies its element.
        if tag in self._inside:
            self._inside[tag] += 1
        elif tag in _READ and not self._inside["template"]:
            self._keep(tag, attrib)

    def end(self, tag: Any) -> None:
        self._depth -= 1
        self._in_title = False
        if tag in self._inside:
            self._inside[tag] -= 1
        if self._tree:
            super().end(tag)

    def data(self, data: Any) -> None:
        if self._in_title:
            self.title.append(data)
        if self._tree:
            super().data(data)

    def comment(self, *ignored: Any, **named: Any) -> None:
        pass

    doctype = pi = comment

    def _keep(self, name: str, attributes: _Attributes) -> None:
        if name == "script":
            self.scripted = True
        elif name == "title":
            self._in_title = not (self.title or self._inside["svg"])
        elif name == "meta" and self._inside["noscript"]:
            self.found["fallback"].append(attributes)
        else:
            self.found[name].append(attributes)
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
    reader = _Reader(tree=select is not None)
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
    declared = next((_value(tag, "href") for tag in found["base"] if "href" in tag), "")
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
            references[reference] = not closed and (
                "rel" not in tag or _UNENDORSED.isdisjoint(_words(tag, "rel"))
            )

    seconds, moved = _refresh(found["meta"])
    redirect = address(moved) if seconds <= _PROMPT_SECONDS else ""
    later = moved or _refresh(found["fallback"])[1]
    if later and chosen is None:  # It leads somewhere, though this page is more than a redirect.
        references.setdefault(later, not closed)

    skipped = Counter({UNSELECTED: len(unselected - references.keys())})
    links: dict[str, bool] = {}
    folder = urls.absolute(".", base) or base
    for reference, endorsed in references.items():
        # A plain path means the same on every page of a folder, and menus repeat their paths.
        plain = _PLAIN_PATH.fullmatch(reference)
        link = _known_link(reference, folder, codec) if plain else _link(reference, base, codec)
        if link in (NOT_HTTP, MALFORMED, TOO_LONG):
            skipped[link] += 1
        else:
            links[link] = endorsed or links.get(link, False)

    names = (_value(tag, "href") for tag in found["link"] if "canonical" in _words(tag, "rel"))
    return Markup(
        title=_title("".join(reader.title)),
        links=tuple(link for link, endorsed in links.items() if endorsed),
        nofollow_links=tuple(link for link, endorsed in links.items() if not endorsed),
        skipped=dict(+skipped),
        canonical=address(next(names, "")),
        redirect="" if redirect == url else redirect,
        scripted=reader.scripted,
    )


def _link(reference: str, base: str, codec: str) -> str:
    """The normalised address, or the reason why there is none."""
    whole = urls.absolute(reference, base, codec)
    link = urls.tidy(whole) if whole else None
    if link is None:
        return NOT_HTTP if whole else MALFORMED
    return link if len(link) <= limits.URL_LENGTH else TOO_LONG


_known_link = lru_cache(maxsize=4096)(_link)


def _selected(document: BeautifulSoup, select: str) -> set[int]:
    """The `id` of the attributes of each matching element, and of all within them."""
    chosen: set[int] = set()
    for match in document.select(select):
        if id(match.attrs) not in chosen:
            chosen.update(id(tag.attrs) for tag in (match, *match.find_all(True)))
    return chosen


def _refresh(metas: list[_Attributes]) -> tuple[float, str]:
    """The wait and the target of the first meta refresh that has a target."""
    for tag in metas:
        is_refresh = _value(tag, "http-equiv").lower() == "refresh"
        if is_refresh and (parts := _REFRESH.match(_value(tag, "content"))):
            reference = parts[2]
            if reference[0] in "'\"":
                reference = reference[1:].partition(reference[0])[0]
            return float(parts[1].partition(".")[0] or 0), reference
    return 0, ""


def _title(text: str) -> str | None:
    return " ".join(_CONTROLS.sub(" ", text).split())[: limits.TITLE_LENGTH] or None


def _value(tag: _Attributes, attribute: str) -> str:
    return str(tag.get(attribute, "")).strip(" \t\n\r\f")


def _words(tag: _Attributes, attribute: str) -> list[str]:
    return _value(tag, attribute).lower().replace(",", " ").split()
