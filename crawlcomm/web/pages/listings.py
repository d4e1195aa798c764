"""Pages that only list others: archives, a blog's front page, a shop's or a wiki's categories.

A manual's chapter lists its pages too. It differs in that its entries have no date or price, it
has no second page, and reading goes on from it to its first entry.
"""

import re
from collections.abc import Sequence
from itertools import islice
from urllib.parse import unquote

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.network import urls
from crawlcomm.web.pages import conventions, paging, vocabulary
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
_DATE_PATH = re.compile(r"/(?:19|20)\d\d(?:/[01]?\d(?:/[0-3]?\d)?)?/?$")
_HEADINGS = ("h1", "h2", "h3", "h4", "h5")
_ROWS = "article", "li", "tr"
_CONTROLS = "a", "option", "label", "button"
_FILED = re.compile(r"(?:posts?|articles?|entries|pages?)\b.{0,20}\b(?:tagged|filed|in category)")
_INTRODUCTION = 400
"""Characters of its own that a list may open with."""
_FEW = 3
_LINKS_A_CARD = 12
"""An entry has a title, and at most this many links to its tags, its author and the like."""


def is_listing(page: Page, filed_under: bool) -> bool:
    """`filed_under` is whether a link to it was marked as one to a tag, category or author."""
    shape = page.markup.content.shape
    return shape == ENTRIES or (shape == LINKS and (filed_under or is_named_so(page)))


def is_named_so(page: Page) -> bool:
    """Whether its address or its heading is that of a tag, a category, an author or a date."""
    heading = page.markup.content.heading
    kind, colon, _ = heading.partition(":")
    return (
        names_an_archive(page.url)
        or (bool(colon) and vocabulary.folded(kind) in vocabulary.TAXONOMIES)
        or _FILED.search(heading.lower()) is not None
    )


def names_an_archive(url: str) -> bool:
    """Whether it reads like that of a tag, a category, an author or a date."""
    first = paging.list_address(url)
    above, last = ["", "", *conventions.segments(first)][-2:]
    if vocabulary.folded(last) in vocabulary.INDEXES:
        return True
    names = [unquote(last).partition(":")[0]] if ":" in unquote(last) else []
    is_a_posts_number = last.isdigit() and vocabulary.folded(above).startswith("archiv")
    if not is_a_posts_number:
        names.append(above)
    query = conventions.pairs(first)
    if len(query) == 1 or any(conventions.COMMAND_KEY.fullmatch(key) for key, _ in query):
        names += [key for key, _ in query]
    names += [unquote(value).partition(":")[0] for _, value in query if ":" in unquote(value)]
    return bool(
        vocabulary.TAXONOMIES.intersection(map(vocabulary.folded, names))
        or (_DATE_PATH.search(urls.path(first)) and not query)
    )


def onward_links(document: LexborHTMLParser, links: dict[int, str]) -> tuple[set[str], list[str]]:
    """Those marked as the next page to read, and those to numbered pages of some list."""
    marked = document.css("a[rel~=next], a[class*=next], [class*=next] > a")
    following = {links[node.mem_id] for node in marked if node.mem_id in links}
    return following, list(filter(paging.has_page_number, dict.fromkeys(links.values())))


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
    root = urls.origin(url) + "/"
    anchors = [(link, node) for link, node in anchors if link != url and link.startswith(root)]
    listed = {link for link, _ in anchors}.difference(numbered)
    if not listed:
        return ""
    reads_on = not following.isdisjoint(listed)  # As a chapter does, to its first entry.
    titles = _linked_titles(main, anchors) & listed
    if prose > max(_INTRODUCTION, size // 2) and not titles:
        return "" if reads_on else PROSE
    has_titled_entries = len(titles) > max(1, len(listed) / _LINKS_A_CARD)
    entries = len(titles) if has_titled_entries else len(listed)
    stamps = _count_dates_and_prices(main, counts_dates=bool(titles))
    is_feed = stamps >= 2 and stamps > entries / 2
    is_front_page = is_feed and stamps >= _FEW and paging.list_address(url) == root
    if is_front_page or _is_a_directory(listed, size, prose):
        return ENTRIES
    first = next(node for link, node in anchors if link in (titles or listed))
    if not _only_introduces(main, first):
        return "" if reads_on else PROSE
    looks_like_entries = stamps or len(titles) > 1 or (entries >= _FEW and prose < size / 2)
    if is_feed or (looks_like_entries and _is_paginated(url, numbered)):
        return ENTRIES
    return "" if reads_on else LINKS


def _linked_titles(main: LexborNode, anchors: Anchors) -> set[str]:
    if main.css_first(", ".join(_HEADINGS[1:])) is None:
        return set()
    return {link for link, node in anchors if _is_a_title(node)}


def _count_dates_and_prices(main: LexborNode, counts_dates: bool) -> int:
    """Those that are marked up, or else those in the text."""
    if marked := main.css("time, [itemprop=price]"):
        return len(marked)
    pattern = _STAMP if counts_dates else _PRICE
    return len(pattern.findall(main.text(separator=" ")))


def _is_a_directory(listed: set[str], size: int, prose: int) -> bool:
    """Whether it is next to nothing but links to tags, categories, authors or dates."""
    if prose >= min(_INTRODUCTION, 0.7 * size):
        return False
    sample = sorted(listed)[:20]
    return sum(map(names_an_archive, sample)) >= max(2 * _FEW, 0.8 * len(sample))


def _is_paginated(url: str, numbered: list[str]) -> bool:
    return paging.has_page_number(url) or any(paging.is_same_list(url, to) for to in numbered)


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
