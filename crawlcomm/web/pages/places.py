"""What a link's own markup says about it, and so how much it counts in growth along links.

The signs are HTML's elements, roles and link relations, and three kinds of word in class
names. For a site's lists they only say what to try first. docs/sites.md has what each is worth.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from selectolax.lexbor import LexborNode

from crawlcomm.core.crawl import Layout, Placement
from crawlcomm.web.pages.paging import is_other_page, stem

_EACH = {"continuation": 200, **dict.fromkeys(("menu", "breadcrumb", "byline"), 0.2)}
"""The strength of one link in each place, where it is not 1."""

_SHARED = {"parent": 30, "category": 30, "outline": 30, "tag": 5}
"""Places that say where the page is filed. Their links share this strength."""

_BRANCH = 8  # The fewest links of the page's own branch of an outline.
_TEXT_LENGTH = 60

_MENU, _CONTENT, _TRAIL, _STEP = (1 << n for n in range(4))
_ELEMENTS = {
    **dict.fromkeys(("nav", "aside", "navigation", "complementary", "banner"), _MENU),
    **dict.fromkeys(("main", "article"), _CONTENT),
}
_WORDS = {
    _MENU: r"sidebar|menu|nav|navbar|navigation|footer",
    _TRAIL: r"bread ?crumbs?|crumbs|navpath",
    _STEP: r"prev|previous|next|older|newer",
}
_FILED = re.compile(
    r"[/?&=](?:(categor(?:y|ies|ie|ia)|kategori\w*|cat)|tags?|label)(?:[/:=]|%3A).", re.I
)
_BY = re.compile(r"(?:\b(?:by|von|par|por|door)|作者)\W*$", re.I)
_INLINE = frozenset(("span", "code", "b", "strong", "em", "i", "tt"))


@lru_cache(maxsize=4096)
def signs(above: int, tag: str, role: str | None, *labels: str | None) -> int:
    """What is known of an element's place, given that of its parent."""
    own = _ELEMENTS.get(tag, 0) | _ELEMENTS.get(role or "", 0)
    # A wrapper such as `has-sidebar` says what the page has, and not what the element is.
    names = re.sub(r"\b(?:has|with|no|for)[-_]\S+", "", " ".join(filter(None, labels)).lower())
    words = re.sub(r"[\W_]+", " ", names) if tag not in ("html", "body") else ""
    own |= sum(sign for sign, word in _WORDS.items() if re.search(rf"\b(?:{word})\b", words))
    if own & _CONTENT:
        return _CONTENT
    if above & _CONTENT and tag not in ("nav", "aside"):
        return above | own & ~_MENU  # Within the content, a header or a footer is part of it.
    return above | own | _MENU * (tag in ("header", "footer"))


def place_links(
    url: str,
    anchors: Sequence[tuple[str, LexborNode]],
    around: Sequence[int],
    layout: Layout,
    has_keys: bool,
) -> dict[str, Placement]:
    """Each link's most telling place. `around` has the `signs` of each of the anchors.

    `has_keys` is for a page in a sequence, where the access keys mean up, next and previous.
    """
    here = {"", url, (folder := url.removesuffix("index.html")), f"{folder}index.html"}
    own = [index for index, (link, _) in enumerate(anchors) if link in here][:4]
    runs = [run for run in layout.runs for index in own if run.first <= index < run.end]
    sized = (run for run in runs if run.end - run.first >= _BRANCH)
    tightest = min(sized, key=lambda run: run.end - run.first - 2 * run.is_headed, default=(0, 0))
    branch = range(*tightest[:2])
    rows = []
    for index, ((link, node), found) in enumerate(zip(anchors, around, strict=True)):
        if link not in here:
            place = _place(url, link, node, found, has_keys)
            is_entry = index in branch and place == "menu"
            rows.append((link, "outline" if is_entry else place, node))
    if "=" not in url and any(place == "continuation" for _, place, _ in rows):
        # The page is one of a list, so the arrows to its other numbers lead to no chapters.
        rows = [
            (n, "continuation" if stem(n) == stem(url) and "=" not in n else p, a)
            for n, p, a in rows
        ]
    trail = [row for row in rows if row[1] == "breadcrumb" and row[0].split("/")[2] in url]
    if trail and all(place != "parent" for _, place, _ in rows):
        rows.append((trail[-1][0], "parent", trail[-1][2]))

    counts = Counter(place for _, place in {row[:2] for row in rows})
    each = {place: _EACH.get(place, 1) for place in counts}
    each |= {
        place: float(f"{_SHARED[place] / counts[place]:.3g}")
        for place in counts
        if place in _SHARED
    }
    rows.sort(key=lambda row: (-each[row[1]], row[1] in ("text", "menu")))
    best = {link: (place, node) for link, place, node in rows[::-1]}
    return {
        link: Placement(place, _text(node), each[place]) for link, (place, node) in best.items()
    }


def _place(url: str, link: str, node: LexborNode, found: int, has_keys: bool) -> str:
    attributes = node.attributes
    relations = (attributes.get("rel") or "").lower().split()
    key = has_keys and (attributes.get("accesskey") or "").lower()
    is_step = bool(found & _STEP) or "next" in relations or "prev" in relations or key in ("n", "p")
    if node.tag in ("frame", "iframe"):
        return "frame"
    if "up" in relations or key == "u":
        return "parent"
    if is_other_page(url, link, node, is_step):
        return "continuation"
    if is_step:
        return "sequence"
    if found & _TRAIL:
        return "breadcrumb"
    if found & _MENU:
        return "menu"
    named = _FILED.search(link, link.find("/", 8))
    if "category" in relations or (named and named[1]):
        return "category"
    if "tag" in relations or named:
        return "tag"
    before = _words_before(node)
    if "author" in relations or (before and _BY.search(before[-20:])):
        return "byline"
    return "text" if any(map(str.isalpha, before[-9:])) else "list"


def _words_before(node: LexborNode) -> str:
    """The text just before it in its block. An entry of a list has none."""
    before = node.prev
    parent = node.parent
    while before is not None and not (text := before.text().strip()):
        before = before.prev
    if before is not None:
        return text if before.tag == "-text" or before.tag in _INLINE else ""
    return _words_before(parent) if parent is not None and parent.tag in _INLINE else ""


def _text(node: LexborNode) -> str:
    return " ".join(node.text()[: 4 * _TEXT_LENGTH].split())[:_TEXT_LENGTH]
