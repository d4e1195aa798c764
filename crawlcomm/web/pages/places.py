"""Where on its page each link sits, and so how much it says about what belongs with the page.

The signs are HTML's own elements, roles and link relations, and the words that authors commonly
use in class names. What repeats from page to page is left to the method, which sees many.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.core.oracle import Placement
from crawlcomm.web.pages.outline import Outline, is_marked_current, outline_around

VERSION = 3

EACH = {"continuation": 200, "list": 1, "text": 1, "sequence": 1, "menu": 0.3, "byline": 0.1}
"""The strength of one link in each place."""

SHARED = {
    "parent": 30.0,
    "section": 30.0,
    "category": 30.0,
    "outline": 30.0,
    "tag": 5.0,
    "breadcrumb": 0.3,
}
"""Places that say where the page is filed. Their links share this strength."""

_PROSE = 4  # However many links a page has in running text, together they count as this many.
_FEW = 10  # A branch of an outline with fewer pages than this is hardly closer than the next.
_TEXT_LENGTH = 60

_MENU, _CONTENT, _TRAIL, _CATEGORY, _TAG, _BYLINE, _STEP, _PAGER, _ITEM = (1 << n for n in range(9))
_NEAR = _CATEGORY | _TAG | _BYLINE | _STEP  # These hold only for the few elements inside.
_REACH = 3
_ELEMENTS = {
    **dict.fromkeys(("nav", "aside", "navigation", "complementary", "banner"), _MENU),
    **dict.fromkeys(("contentinfo", "menu", "menubar"), _MENU),
    **dict.fromkeys(("main", "article"), _CONTENT),
    **dict.fromkeys(("li", "dt", "td", "h1", "h2", "h3", "h4", "h5", "h6"), _ITEM),
    "address": _BYLINE,
}
_WORDS = [
    (_MENU, r"sidebar|menu|nav|navbar|navigation|footer|masthead"),
    (_TRAIL, r"bread ?crumbs?|breadcrumblist|crumbs|navpath|you ?are ?here"),
    # A post's own element is often classed `category-news` or `tag-x`, which is no such block.
    (_CATEGORY, r"categories|cat ?links|category(?= links?|$|,)|posted in|filed under"),
    (_TAG, r"tags|tag(?= links?| list|$|,)|taxonomy|terms|keywords"),
    (_BYLINE, r"author(?= name| links?|$|,)|byline|vcard|posted on|date"),
    (_STEP, r"prev|previous|next|older|newer"),
    (_PAGER, r"pagination|paginator|pager|page numbers"),
]
_PATTERNS = [(sign, re.compile(rf"\b(?:{words})\b")) for sign, words in _WORDS]
_FILED = re.compile(r"[/?&=](?:(categor(?:y|ies|ie|ia)|kategori\w*|cat)|tags?|label)[/:=].", re.I)
_PAGE_NUMBER = re.compile(r"/page[/:]?\d+/?$|[?&]paged?=\d+", re.I)
_FRAGMENT = re.compile(r"#[^/!]|#.*[?#]")
_ENDS_IN_NUMBER = re.compile(r"\d(?:/|\.html)?$")

_Context = tuple[int, int, int]
"""An element's signs, how many levels further the near ones reach, and its level in the outline."""


def place_links(
    document: LexborHTMLParser, url: str, anchors: Sequence[tuple[str, LexborNode]]
) -> dict[str, Placement]:
    """Each link's most telling place. `anchors` has every link element, with its address."""
    here = {url, (folder := url.removesuffix("index.html")), f"{folder}index.html"}
    own = [node for link, node in anchors if link in here and not _has_fragment(node)]
    marked = document.css('a[href="#"], a[href=""], [aria-current=page]')
    own += [node for node in marked[:20] if is_marked_current(node) and node.tag == "a"]
    page = _Page(document, url, outline_around(own[:20]))

    found: list[tuple[str, str, LexborNode, int]] = []
    for link, node in anchors:
        if link not in here:
            found.append((link, *page.place(link, node)))
    if any(place == "continuation" for _, place, _, _ in found) and "?" not in url:
        # The page is one of a list, so the arrows to its other numbers are no chapters.
        for index, (link, _, node, level) in enumerate(found):
            if _stem(link) == _stem(url) and "?" not in link:
                found[index] = link, "continuation", node, level
    levels: dict[str, int] = {}
    for link, place, _, level in found:
        if place == "outline":
            levels[link] = min(level, levels.get(link, level))
    sizes = _branch_sizes(levels)
    origin = url[: url.find("/", len("https://")) + 1]
    trail = [link for link, place, _, _ in found if place == "breadcrumb" and origin in link]
    parents = {link for link, place, _, _ in found if place == "parent"}
    parents = parents or set(trail[-1:])

    shares: dict[str, dict[str, float]] = {place: {} for place in SHARED}
    rows = []
    for link, place, node, _ in found:
        if place == "outline" and len(sizes) < 2:
            place = "menu"  # One flat list may be the site's menu as well as a section's.
        elif place == "breadcrumb" and link in parents:
            place = "parent"
        if place in shares:
            shares[place][link] = (sizes[levels[link]] + _FEW) ** -3 if place == "outline" else 1
        rows.append((link, place, node))
    if not (parents or shares["outline"] or shares["category"]) and page.highlighted:
        link, node = page.highlighted
        shares["section"][link] = 1
        rows.append((link, "section", node))

    totals = {place: sum(links.values()) for place, links in shares.items()}
    in_text = len({link for link, place, _ in rows if place == "text"})
    each = EACH | {"text": _PROSE / max(_PROSE, in_text)}
    best: dict[str, tuple[float, str, LexborNode]] = {}
    for link, place, node in rows:
        strength = each.get(place) or SHARED[place] * shares[place][link] / totals[place]
        if link not in best or strength > best[link][0]:
            best[link] = strength, place, node
    return {
        link: Placement(place, _text(node), _rounded(strength))
        for link, (strength, place, node) in best.items()
    }


class _Page:
    """Reads the signs around each link, looking at each element once."""

    def __init__(self, document: LexborHTMLParser, url: str, outline: Outline) -> None:
        self._url, self._levels = url, outline.levels
        self._contexts: dict[int, _Context] = {}
        self._relations = {
            node.attributes.get("href"): (node.attributes.get("rel") or "").lower()
            for node in document.css("link[rel=up], link[rel=next], link[rel=prev]")
        }
        self.highlighted: tuple[str, LexborNode] | None = None
        """The last link of a menu that is marked as current, though it leads to another page."""

    def place(self, link: str, node: LexborNode) -> tuple[str, LexborNode, int]:
        attributes = node.attributes
        signs, _, level = self._context(node)
        rel = f"{attributes.get('rel') or ''} {self._relations.get(attributes.get('href'), '')}"
        relations = rel.lower().split()
        is_step = signs & _STEP or "next" in relations or "prev" in relations
        # Elsewhere than in a sequence of pages, this key may be anything, such as "upload".
        has_up_key = self._relations and (attributes.get("accesskey") or "").lower() == "u"
        if "up" in relations or has_up_key:
            place = "parent"
        elif signs & _TRAIL and "nofollow" not in relations:
            place = "breadcrumb"
        elif _continues(self._url, link, node, bool(signs & _PAGER)):
            place = "continuation"
        elif level >= 0:
            place = "outline"
        elif is_step:
            place = "sequence"
        elif signs & _MENU:
            place = "menu"
            if is_marked_current(node):
                self.highlighted = link, node
        elif signs & _BYLINE or "author" in relations:
            place = "byline"
        else:
            place = _filing(link, signs, relations) or (
                "list" if signs & _ITEM and _stands_first(node) else "text"
            )
        return place, node, level

    def _context(self, node: LexborNode) -> _Context:
        pending = []
        at: LexborNode | None = node
        while at is not None and at.mem_id not in self._contexts and at.tag != "body":
            pending.append(at)
            at = at.parent
        signs, reach, level = (
            (0, 0, -1) if at is None else self._contexts.get(at.mem_id, (0, 0, -1))
        )
        for element in reversed(pending):
            get = element.attributes.get
            labels = get("class"), get("aria-label"), get("itemtype")
            own = _signs(element.tag, get("role"), *labels)
            if element.tag in ("div", "nav", "ul", "ol") and (name := get("id")):
                own |= _signs(None, None, name) & (_MENU | _TRAIL)  # Others come from headings.
            if element.tag in ("header", "footer") and not signs & _CONTENT:
                own |= _MENU
            elif signs & _CONTENT and element.tag not in ("nav", "aside"):
                own &= ~_MENU  # Within the content, `entry-footer` and the like are part of it.
            if own & _CONTENT:
                signs, own = signs & ~_MENU, own & ~(_MENU | _NEAR)
            reach = _REACH if own & _NEAR else reach - 1
            signs = (signs if reach >= 0 else signs & ~_NEAR) | own
            level = self._levels.get(element.mem_id, level)
            self._contexts[element.mem_id] = signs, reach, level
        return signs, reach, level


@lru_cache(maxsize=4096)
def _signs(tag: str | None, role: str | None, *labels: str | None) -> int:
    signs = _ELEMENTS.get(tag or "", 0) | _ELEMENTS.get(role or "", 0)
    # A wrapper such as `has-sidebar` says what the page has, and not what the element is.
    names = re.sub(r"\b(?:has|with|no|for)[-_]\S+", "", " ".join(filter(None, labels)))
    words = ",".join(re.sub(r"[\W_]+", " ", name) for name in names.lower().split())
    return signs | sum(sign for sign, pattern in _PATTERNS if pattern.search(words))


def _filing(link: str, signs: int, relations: list[str]) -> str | None:
    named = _FILED.search(link)
    if signs & _CATEGORY or "category" in relations or (named and named[1]):
        return "category"
    return "tag" if signs & _TAG or "tag" in relations or named else None


def _continues(url: str, link: str, node: LexborNode, in_pager: bool) -> bool:
    """Whether two addresses are pages of one list."""
    if _stem(url) != _stem(link):
        return False
    is_numbered = _is_numbered(url) or _is_numbered(link)
    if not is_numbered and "?" in url + link:
        return False  # Pages that are named by a query all have one stem.
    if in_pager or is_numbered:
        return True
    # From `news.html` to `news2.html` by an arrow or a number, but not from chapter 1 to 2.
    text = node.text().strip()
    if not text or any(map(str.isalpha, text)):
        return False
    return text.isdigit() or not (_ENDS_IN_NUMBER.search(url) and _ENDS_IN_NUMBER.search(link))


def _is_numbered(url: str) -> bool:
    return "page" in url.lower() and _PAGE_NUMBER.search(url) is not None


@lru_cache(maxsize=4096)
def _stem(url: str) -> str:
    """An address without its query and any number at its end."""
    path = _PAGE_NUMBER.sub("", url).partition("?")[0].removesuffix(".html").rstrip("/")
    return path.rstrip("0123456789").rstrip("-_/")


def _branch_sizes(levels: dict[str, int]) -> dict[int, int]:
    """For each level of the outline that adds links, how many pages its branch holds."""
    sizes, total = {}, 1
    for level, count in sorted(Counter(levels.values()).items()):
        total = sizes[level] = total + count
    return sizes


def _stands_first(node: LexborNode) -> bool:
    before = node.prev
    return before is None or not before.text().strip()


@lru_cache(maxsize=256)
def _rounded(strength: float) -> float:
    return float(f"{strength:.3g}")


def _has_fragment(node: LexborNode) -> bool:
    """Whether a link leads to a part of a page. A route such as `#/guide` leads to a whole one."""
    return _FRAGMENT.search(node.attributes.get("href") or "") is not None


def _text(node: LexborNode) -> str:
    return " ".join(node.text(separator=" ")[: 4 * _TEXT_LENGTH].split())[:_TEXT_LENGTH]
