"""Pages that only list others: archives, a blog's front page, a shop's or a wiki's categories.

A manual's chapter lists its pages too. It differs in that its entries have no date or price, it
has no second page, and reading goes on from it to its first entry.
"""

import re
from collections.abc import Sequence
from itertools import islice

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.network import urls
from crawlcomm.web.pages import conventions, vocabulary
from crawlcomm.web.pages.elements import ancestors, length, value
from crawlcomm.web.pages.markup import ENTRIES, LINKS, PROSE, Page

Anchors = Sequence[tuple[str, LexborNode]]

_PRICE = re.compile(r"[$£€¥₹]\s?\d+[.,]\d\d|\d\s?[€₽]")
_STAMP = re.compile(
    r"""\b(?:19|20)\d\d[-/.年]\d\d?[-/.月]\d | \b\d\d?[./]\d\d?[./](?:19|20)\d\d
    | \b\d\d?\.?\ [^\W\d]{3,10}\.?,?\ (?:19|20)\d\d | \b[^\W\d]{3,10}\.?\ \d\d?,\ (?:19|20)\d\d
    |"""
    + _PRICE.pattern,
    re.X,
)
_HEADINGS = ("h1", "h2", "h3", "h4", "h5")
_ROWS = "article", "li", "tr"
_CONTROLS = "a", "option", "label", "button"
_FILED = re.compile(r"(?:posts?|articles?|entries|pages?)\b.{0,20}\b(?:tagged|filed|in category)")
_INTRODUCTION = 400
"""Characters of its own that a list may open with."""
_FEW = 3


def is_listing(page: Page, filed_under: bool) -> bool:
    """`filed_under` is whether a link to it was marked as one to a tag, category or author."""
    shape = page.markup.content.shape
    return shape == ENTRIES or (shape == LINKS and (filed_under or is_named_so(page)))


def is_named_so(page: Page) -> bool:
    """Whether its address or its heading is that of a tag, a category, an author or a date."""
    heading = page.markup.content.heading
    kind, colon, _ = heading.partition(":")
    return (
        conventions.names_an_archive(page.url)
        or (bool(colon) and vocabulary.folded(kind) in vocabulary.TAXONOMIES)
        or _FILED.search(heading.lower()) is not None
    )


def onward_links(document: LexborHTMLParser, links: dict[int, str]) -> tuple[set[str], list[str]]:
    """Those marked as the next page to read, and those to numbered pages of some list."""
    marked = document.css("a[rel~=next], a[class*=next], [class*=next] > a")
    following = {links[node.mem_id] for node in marked if node.mem_id in links}
    return following, list(filter(conventions.is_paged, dict.fromkeys(links.values())))


def shape(
    main: LexborNode,
    url: str,
    anchors: Anchors,
    size: int,
    prose: int,
    onward: tuple[set[str], list[str]],
) -> str:
    """`ENTRIES` if it is plainly a listing, and `LINKS` or `PROSE` if further signs may say so.

    `size` is how much text `main` holds, and `prose` how much of that is outside links.
    """
    following, numbered = onward
    home = urls.origin(url) + "/"
    own = conventions.unpaged(url)
    anchors = [(link, node) for link, node in anchors if link != url and link.startswith(home)]
    listed = {link for link, _ in anchors}.difference(numbered)
    if not listed:
        return ""
    has_headings = main.css_first(", ".join(_HEADINGS[1:])) is not None
    titles = {link for link, node in anchors * has_headings if link in listed and _is_a_title(node)}
    is_prose = prose > max(_INTRODUCTION, size // 2)
    if is_prose and not titles:
        return "" if following & listed else PROSE
    entries = len(titles) if len(titles) > max(1, len(listed) / 12) else len(listed)
    stamps = len(main.css("time, [itemprop=price]"))
    stamps = stamps or len((_STAMP if titles else _PRICE).findall(main.text(separator=" ")))
    paged = conventions.is_paged(url) or any(conventions.unpaged(to) == own for to in numbered)
    is_feed = stamps >= 2 and 2 * stamps > entries
    first = next(node for link, node in anchors if link in (titles or listed))
    some = sorted(listed)[:20] if prose < min(_INTRODUCTION, 0.7 * size) else []
    is_directory = sum(map(conventions.names_an_archive, some)) >= max(2 * _FEW, 0.8 * len(some))
    if is_directory or (is_feed and stamps >= _FEW and own == home):
        return ENTRIES
    if not _only_introduces(main, first):
        return "" if following & listed else PROSE
    if is_feed or (paged and (stamps or len(titles) > 1 or (entries >= _FEW and 2 * prose < size))):
        return ENTRIES
    return "" if following & listed else LINKS


def _is_a_title(anchor: LexborNode) -> bool:
    """A link in, around or over a heading. One to a spot on a page is a permalink of a thread."""
    parent = anchor.parent
    if parent is None or "#" in value(anchor, "href").replace("#/", "").replace("#!", ""):
        return False
    if parent.tag in _HEADINGS:
        return 2 * length(anchor) >= length(parent) and parent.tag != "h1"
    card = parent if parent.tag == "article" and not length(anchor) else anchor
    is_plain = (child := card.child) is None or (child.is_text_node and child.next is None)
    return not is_plain and card.css_first(", ".join(_HEADINGS)) is not None


def _only_introduces(main: LexborNode, first: LexborNode) -> bool:
    """Whether the entries are the page, and not "related" ones below a post or a product."""
    entry = next((up for up in islice(ancestors(first), 3) if up.tag in _ROWS), first)
    text = 0
    is_own = False
    for node in main.traverse(include_text=True):
        if node.mem_id == entry.mem_id:
            break
        if node.tag == "h1":
            text = -length(node)
            is_own = False
        elif node.is_text_node and (parent := node.parent) and parent.tag not in _CONTROLS:
            text += len(words := (node.text_content or "").strip())
            is_own |= _PRICE.search(words) is not None
        elif node.tag == "time" or (node.tag in _HEADINGS and text > _INTRODUCTION // 8):
            is_own |= node.css_first("a") is None
    return not is_own and text <= _INTRODUCTION
