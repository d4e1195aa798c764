"""Read a page's links, title and other names from its HTML."""

import re
from collections import Counter
from functools import lru_cache

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.core.crawl import Place, Placement
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.pages import actions, content, conventions, layout, nesting, places
from crawlcomm.web.pages.elements import is_in_formula, is_inside, value, words
from crawlcomm.web.pages.head import read_head
from crawlcomm.web.pages.markup import Markup
from crawlcomm.web.pages.selection import selected

VERSION = 21
"""Raise it when the same bytes would give another `Markup`, so that cached pages are read again."""

UNSELECTED = "outside --select"
NOT_HTTP = "not http(s)"
MALFORMED = "malformed"
BUTTONS = "that submit a form"
TOO_LONG = f"over {limits.URL_LENGTH:,} characters"

_UNENDORSED = {"nofollow", "ugc", "sponsored"}
_LABEL_RELATIONS = {"tag", "category", "author"}
_PLAIN_PATH = re.compile(r"[\w./-]{1,200}")
_FRAGMENT = re.compile(r"#[^/!]|#.*[?#]")
_CURRENT = re.compile(r"(?<![a-z])(?<!not-)(?:active|current|selected)(?![a-z])")
_ESCAPED_QUOTES = "\\'", '\\"'  # Markup that was escaped for a script, and is shown as it is.
_WEB = "http://", "https://"
_NAVIGATION = "nav, [role=navigation]"
_UNSEEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)

Anchors = list[tuple[str, LexborNode]]
"""Link elements, each with its address."""


class _Addresses:
    """Turns the references of one page into node names."""

    def __init__(self, document: LexborHTMLParser, url: str, codec: str, routes: bool) -> None:
        declared = document.css_first("base[href]")
        page = url.partition("#")[0]
        base = (urls.absolute(value(declared, "href"), page, codec) if declared else None) or page
        self.base = page if base.startswith(("data:", "javascript:")) else base
        self._folder = self.base.partition("#")[0].partition("?")[0].rpartition("/")[0] + "/"
        self._origin = urls.origin(self.base) if self.base.startswith(_WEB) else ""
        self._codec = codec
        self.routes = routes

    def reference(self, written: str) -> str:
        """Without a fragment that only names a spot on the page."""
        path, _, fragment = written.partition("#")
        return written if self.routes and urls.is_route(fragment) else path

    def link(self, reference: str) -> str:
        """The normalised address, or the reason why there is none."""
        # A plain path means the same on every page of a folder, and menus repeat their paths.
        if self._origin and _PLAIN_PATH.fullmatch(reference):
            folder = self._origin if reference[0] == "/" else self._folder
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
    elements = _link_elements(document)
    if len(elements) > limits.LINKS:
        return Markup(problem=f"over {limits.LINKS:,} links")
    names = _Addresses(document, url, codec, routes)
    if len(names.base) > limits.URL_LENGTH:
        return Markup(problem=f"a <base> {TOO_LONG}")

    head = read_head(document, refresh)
    redirect = names.address(head.redirect)
    if not (redirect or routes) and len(elements) <= 1:
        redirect = names.address(content.scripted_move(document))
    is_scripted = document.css_first("script") is not None
    awaits_script = is_scripted and not routes and any(map(_is_empty, document.css(_NAVIGATION)))
    document.strip_tags(["script", "style"])  # Their text is in no link's text and no caption.

    chosen = selected(document, select) if select else None
    anchors, skipped = _anchors(elements, names, chosen)
    everything = anchors if chosen is None else _anchors(elements, names, None)[0]
    if chosen is None and head.relations:
        anchors = anchors + _anchors(head.relations, names, None)[0]
    if document.css_first("a[hreflang], a[lang]") is not None:
        entries = _without_translations(anchors, head.language)
    else:
        entries = anchors
    entries = [(link, node) for link, node in entries if link != url or not _is_a_spot(node)]
    arranged, signs = layout.arrange(entries)
    placed = places.place_links(url, entries, signs, arranged, head.is_in_sequence)
    marks = _Marks(url, anchors, placed)
    later = names.address(head.refresh)
    if later and chosen is None and len(later) <= limits.URL_LENGTH:
        marks.endorsed.setdefault(later, True)  # It leads somewhere, though it is no redirect.

    followed = tuple(link for link, is_endorsed in marks.endorsed.items() if is_endorsed)
    unfollowed = tuple(link for link, is_endorsed in marks.endorsed.items() if not is_endorsed)
    all_links = followed + unfollowed
    numbers = {link: number for number, link in enumerate(all_links)} | {"": -1}
    return Markup(
        title=head.title,
        language=head.language,
        links=() if head.is_nofollow else followed,
        nofollow_links=all_links if head.is_nofollow else unfollowed,
        closed=len(followed) if head.is_nofollow else 0,
        skipped=dict(skipped),
        canonical=names.address(head.canonical),
        redirect="" if redirect == url else redirect,
        scripted=is_scripted,
        awaits_script=awaits_script,
        places=tuple(map(placed.get, all_links)),
        order=tuple(map(numbers.__getitem__, arranged.targets)),
        slots=tuple(arranged.slots),
        runs=tuple(arranged.runs),
        noindex=head.is_noindex,
        actions=marks.acting,
        filed_under=tuple(marks.labels),
        random_links=tuple(marks.random_links),
        # Last, since it takes the document apart.
        content=content.read(
            document, url, head.title or "", {node.mem_id: to for to, node in everything if to}
        ),
    )


class _Marks:
    """What the links' own attributes and texts say of them.

    Attributes:
        endorsed: For each link, whether some element that leads there is not marked nofollow.
        acting: The links that seem to change something, and how surely.
        labels: Those marked as leading to a tag, a category or an author.
    """

    def __init__(self, url: str, anchors: Anchors, placed: dict[str, Placement]) -> None:
        self.endorsed: dict[str, bool] = {}
        self.acting: dict[str, int] = {}
        self.labels: dict[str, None] = {}
        self.random_links: dict[str, None] = {}
        for link, node in anchors:
            if link:
                self._read(url, link, node)
        for link, placement in placed.items():
            if placement.place == Place.CONTINUATION:
                self.endorsed[link] = True  # A later page is part of the list, and no citation.

    def _read(self, url: str, link: str, node: LexborNode) -> None:
        attributes = node.attributes
        text = node.text().strip()
        relations = words(node, "rel") if "rel" in attributes else ()
        if not self.endorsed.get(link):
            self.endorsed[link] = _UNENDORSED.isdisjoint(relations)
        if not _LABEL_RELATIONS.isdisjoint(relations):
            self.labels[link] = None
        sureness = actions.by_element(link, node, attributes, text)
        # A button that a script works often stands on a link to its own page, or the home page.
        if sureness and link != url and urls.target(link) != "/":
            self.acting[link] = max(sureness, self.acting.get(link, 0))
        if len(text) < 30 and not link.endswith(".html") and conventions.is_random_label(text):
            self.random_links[link] = None


def _link_elements(document: LexborHTMLParser) -> list[LexborNode]:
    elements = document.css("a[href], area[href], frame[src], iframe[src]")
    if not document.tags("math"):
        return elements
    formulas = {node.mem_id for node in document.css("math [href]") if is_in_formula(node)}
    return [node for node in elements if node.mem_id not in formulas]


def _anchors(
    elements: list[LexborNode], names: _Addresses, chosen: set[int] | None
) -> tuple[Anchors, Counter[str]]:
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
            if node.tag in ("a", "area", "link")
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


def _without_translations(anchors: Anchors, language: str) -> Anchors:
    """A translation is no entry of a list. An undeclared language is that of most links."""
    languages = [_language(node) for _, node in anchors]
    if not language:
        language = max(languages, key=Counter(languages).__getitem__, default="")
    pairs = zip(anchors, languages, strict=True)
    return [anchor for anchor, theirs in pairs if theirs in ("", language)]


def _is_a_spot(anchor: LexborNode) -> bool:
    """Whether a link to the page itself leads to a spot on it. A route such as `#/a` is a page."""
    return _FRAGMENT.search(value(anchor, "href")) is not None


def _language(anchor: LexborNode) -> str:
    attributes = anchor.attrs
    return (attributes.get("hreflang") or attributes.get("lang") or "")[:2].lower()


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
    if reference.startswith(_ESCAPED_QUOTES):
        return MALFORMED
    whole = urls.absolute(reference, base, codec)
    link = urls.tidy(whole, routes) if whole else None
    if link is None:
        return NOT_HTTP if whole else MALFORMED
    if "?" in link and "http" in link[4:]:
        link = conventions.unwrapped(link)
    return link if len(link) <= limits.URL_LENGTH else TOO_LONG


_known_link = lru_cache(maxsize=8192)(_link)
