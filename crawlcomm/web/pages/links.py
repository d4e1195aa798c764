"""Read a page's links, title and other names from its HTML."""

import re
from collections import Counter
from functools import lru_cache

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.network.robots import PRODUCT, says_nofollow, says_noindex
from crawlcomm.web.pages import actions, content, conventions, layout, nesting, places
from crawlcomm.web.pages.elements import is_in_formula, is_inside, value, words
from crawlcomm.web.pages.markup import Markup
from crawlcomm.web.pages.selection import selected

VERSION = 19
"""Raise it when the same bytes would give another `Markup`, so that cached pages are read again."""

UNSELECTED = "outside --select"
NOT_HTTP = "not http(s)"
MALFORMED = "malformed"
BUTTONS = "that submit a form"
TOO_LONG = f"over {limits.URL_LENGTH:,} characters"

_UNENDORSED = {"nofollow", "ugc", "sponsored"}
_FILING = {"tag", "category", "author"}
_REFRESH = re.compile(r"\s*(\d[\d.]*|\.[\d.]*)[\s;,]+(?:url\s*=\s*)?(.+)", re.I | re.S)
_PLAIN_PATH = re.compile(r"[\w./-]{1,200}")
_FRAGMENT = re.compile(r"#[^/!]|#.*[?#]")
_CURRENT = re.compile(r"(?<![a-z])(?<!not-)(?:active|current|selected)(?![a-z])")
_NAVIGATION = "nav, [role=navigation]"
_PROMPT_SECONDS = 10  # A later refresh is a page that is meant to be read, or a session timeout.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_UNSEEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)


class _Addresses:
    """Turns the references of one page into node names."""

    def __init__(self, document: LexborHTMLParser, url: str, codec: str, routes: bool) -> None:
        declared = document.css_first("base[href]")
        page = url.partition("#")[0]
        base = (urls.absolute(value(declared, "href"), page, codec) if declared else None) or page
        self.base = page if base.startswith(("data:", "javascript:")) else base
        self._folder = self.base.partition("#")[0].partition("?")[0].rpartition("/")[0] + "/"
        self._codec = codec
        self.routes = routes

    def reference(self, written: str) -> str:
        """Without a fragment that only names a spot on the page."""
        path, _, fragment = written.partition("#")
        return written if self.routes and urls.is_route(fragment) else path

    def link(self, reference: str) -> str:
        """The normalised address, or the reason why there is none."""
        # A plain path means the same on every page of a folder, and menus repeat their paths.
        if self.base.startswith("http") and _PLAIN_PATH.fullmatch(reference):
            folder = urls.origin(self.base) if reference[0] == "/" else self._folder
            return _known_link(reference, folder, self._codec, False)
        return _link(reference, self.base, self._codec, self.routes)

    def address(self, reference: str) -> str:
        whole = urls.absolute(reference, self.base, self._codec) if reference else None
        return (whole and urls.tidy(whole, self.routes)) or ""


def parse(
    body: bytes,
    url: str,
    content_type: str = "",
    select: str | None = None,
    routes: bool = False,
    refresh: str = "",
) -> Markup:
    """What the page at `url` says. With `select`, only links in or at matching elements count.

    With `routes`, a fragment such as `#/guide` names a page of its own. `refresh` is the header.
    """
    text, codec = decode(body, content_type)
    if problem := nesting.excess(text):
        return Markup(problem=problem)
    document = LexborHTMLParser(text.encode("utf-8", "replace"))
    elements = document.css("a[href], area[href], frame[src], iframe[src]")
    if len(elements) > limits.LINKS:
        return Markup(problem=f"over {limits.LINKS:,} links")
    if document.tags("math"):
        formulas = {node.mem_id for node in document.css("math [href]") if is_in_formula(node)}
        elements = [node for node in elements if node.mem_id not in formulas]
    names = _Addresses(document, url, codec, routes)
    if len(names.base) > limits.URL_LENGTH:
        return Markup(problem=f"a <base> {TOO_LONG}")

    metas = document.css("meta[content]")
    robots = [value(m, "content") for m in metas if value(m, "name").lower() in ("robots", PRODUCT)]
    closed = any(map(says_nofollow, robots))
    chosen = selected(document, select) if select else None
    anchors, skipped = _anchors(elements, names, chosen)
    everything = anchors if chosen is None else _anchors(elements, names, None)[0]
    language = value(document.root, "lang")[:2].lower() if document.root else ""
    entries = [each for each in anchors if _is_an_entry(url, language, *each)]
    arranged, signs = layout.arrange(entries)
    in_sequence = document.css_first("link[rel=up], link[rel=next], link[rel=prev]") is not None
    placed = places.place_links(url, entries, signs, arranged, in_sequence)
    anchors = [each for each in anchors if each[0]]
    links: dict[str, bool] = {}  # Each with whether some link to it is endorsed.
    acting: dict[str, int] = {}
    filed_under = []
    random_links = []
    for link, node in anchors:
        attributes = node.attributes
        label = node.text().strip()
        relations = words(node, "rel") if "rel" in attributes else ()
        if not links.get(link):
            links[link] = not closed and _UNENDORSED.isdisjoint(relations)
        if not _FILING.isdisjoint(relations):
            filed_under.append(link)
        sureness = actions.by_element(link, node, attributes, label)
        # A button that a script works often stands on a link to its own page, or the home page.
        if sureness and link != url and urls.target(link) != "/":
            acting[link] = max(sureness, acting.get(link, 0))
        if len(label) < 30 and not link.endswith(".html") and conventions.is_random_label(label):
            random_links.append(link)

    refreshes = [meta for meta in metas if value(meta, "http-equiv").lower() == "refresh"]
    active = (value(meta, "content") for meta in refreshes if not is_inside(meta, "noscript"))
    seconds, moved = _refresh([refresh, *active])
    redirect = names.address(moved) if seconds <= _PROMPT_SECONDS else ""
    if not (redirect or routes) and len(elements) <= 1:
        redirect = names.address(content.scripted_move(document))
    later = names.address(moved or _refresh([value(meta, "content") for meta in refreshes])[1])
    if later and chosen is None and len(later) <= limits.URL_LENGTH:
        links.setdefault(later, not closed)  # It leads somewhere, though it is no mere redirect.

    own = (value(n, "href") for n in document.css("link[rel]") if "canonical" in words(n, "rel"))
    title = _title(document)
    followed = tuple(link for link, endorsed in links.items() if endorsed)
    unfollowed = tuple(link for link, endorsed in links.items() if not endorsed)
    numbers = {link: number for number, link in enumerate(followed + unfollowed)} | {"": -1}
    return Markup(
        title=title,
        links=followed,
        nofollow_links=unfollowed,
        skipped=dict(skipped),
        canonical=names.address(next(own, "")),
        redirect="" if redirect == url else redirect,
        scripted=(scripted := document.css_first("script") is not None),
        awaits_script=scripted and not routes and any(map(_is_empty, document.css(_NAVIGATION))),
        places=tuple(map(placed.get, followed + unfollowed)),
        order=tuple(map(numbers.__getitem__, arranged.targets)),
        slots=tuple(arranged.slots),
        runs=tuple(arranged.runs),
        noindex=any(map(says_noindex, robots)),
        actions=acting,
        filed_under=tuple(dict.fromkeys(filed_under)),
        random_links=tuple(dict.fromkeys(random_links)),
        # Last, since it takes the document apart.
        content=content.read(
            document, url, title or "", {n.mem_id: to for to, n in everything if to}
        ),
    )


def _anchors(
    elements: list[LexborNode], names: _Addresses, chosen: set[int] | None
) -> tuple[list[tuple[str, LexborNode]], Counter[str]]:
    """The link elements that count with their addresses, and how many references do not.

    An outline's entry for the page itself may have no address.
    """
    anchors = []
    unselected = set()
    buttons = set()
    links: dict[str, str] = {}
    for node in elements:
        attributes = node.attributes
        written = (
            (attributes.get("href") or "")
            if node.tag in ("a", "area")
            else _framed(node, names.routes)
        )
        reference = names.reference(written.strip(" \t\n\r\f"))
        if not reference:
            if written in ("", "#") and node.tag == "a" and _is_marked_current(node):
                anchors.append(("", node))
            continue
        if chosen is not None and node.mem_id not in chosen:
            unselected.add(reference)
            continue
        if len(attributes) > 1 and actions.is_button(attributes):
            buttons.add(reference)
            continue
        if reference not in links:
            links[reference] = names.link(reference)
        if links[reference].startswith("http"):
            anchors.append((links[reference], node))
    skipped = Counter({UNSELECTED: len(unselected - links.keys()), BUTTONS: len(buttons)})
    skipped.update(link for link in links.values() if not link.startswith("http"))
    return anchors, +skipped


def _is_an_entry(url: str, language: str, link: str, node: LexborNode) -> bool:
    """A translation is none, nor is a spot on the page itself. A route such as `#/a` is a page."""
    if language and (node.attrs.get("hreflang") or language)[:2].lower() != language:
        return False
    return link != url or not _FRAGMENT.search(value(node, "href"))


def _is_marked_current(anchor: LexborNode) -> bool:
    classes = " ".join(value(node, "class") for node in (anchor, anchor.parent) if node is not None)
    return "aria-current" in anchor.attrs or _CURRENT.search(classes) is not None


def _is_empty(node: LexborNode) -> bool:
    return node.css_first("a[href]") is None and not node.text().strip()


def _framed(node: LexborNode, is_rendered: bool) -> str:
    """What a frame shows, as written. One that nobody sees leads nowhere."""
    unseen = node.tag == "iframe" and (
        "hidden" in node.attrs
        or "srcdoc" in node.attrs
        or {value(node, "width"), value(node, "height")} & {"0", "1"}
        or _UNSEEN.search(value(node, "style"))
        or (is_rendered and is_inside(node, "noscript"))
    )
    return "" if unseen else value(node, "src")


def _link(reference: str, base: str, codec: str, routes: bool) -> str:
    whole = urls.absolute(reference, base, codec)
    link = urls.tidy(whole, routes) if whole else None
    if link is None:
        return NOT_HTTP if whole else MALFORMED
    if "?" in link and "http" in link[4:]:
        link = conventions.unwrapped(link)
    return link if len(link) <= limits.URL_LENGTH else TOO_LONG


_known_link = lru_cache(maxsize=2048)(_link)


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
