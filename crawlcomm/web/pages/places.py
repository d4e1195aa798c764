"""What a link's own markup says about it, and so how much it counts in growth along links.

The signs are HTML's elements, roles and link relations, and three kinds of word in class
names. For a site's lists they only say what to try first. docs/sites.md has what each is worth.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from selectolax.lexbor import LexborNode

from crawlcomm.core.crawl import Layout, Place, Placement, label_place
from crawlcomm.web.pages import paging

_STRENGTHS = {
    Place.CONTINUATION: 200,
    Place.MENU: 0.2,
    Place.BREADCRUMB: 0.2,
    Place.BYLINE: 0.2,
}
"""The strength of one link in each place, where it is not 1."""

_SHARED_STRENGTHS = {Place.PARENT: 30, Place.CATEGORY: 30, Place.OUTLINE: 30, Place.TAG: 5}
"""The page's links in each of these places share this strength."""

_LEAST_BRANCH = 8  # The fewest links of the page's own branch of an outline.
_OWN_ENTRIES = 4  # How many of a page's links to itself may be its entry in an outline.
_LEAST_ENTRIES = 3  # A page with fewer links besides its numbered ones has no list to paginate.
_TEXT_LENGTH = 100
_LOOK_BACK = 20  # How many nodes before a link are searched for text. A gallery has none.

_MENU = 1
_CONTENT = 2
_BREADCRUMB = 4
_STEP = 8
_ELEMENTS = {
    **dict.fromkeys(("nav", "aside", "navigation", "complementary", "banner"), _MENU),
    **dict.fromkeys(("main", "article"), _CONTENT),
}
_CLASS_WORDS = {
    _MENU: re.compile(r"\b(?:sidebar|menu|nav|navbar|navigation|footer)\b"),
    _BREADCRUMB: re.compile(r"\b(?:bread ?crumbs?|crumbs|navpath)\b"),
    _STEP: re.compile(r"\b(?:prev|previous|next|older|newer)\b"),
}
_BY = re.compile(r"(?:\b(?:by|von|par|por|door)|作者)\W*$", re.I)
_HEADINGS = frozenset(("h2", "h3", "h4", "h5", "h6"))
_INLINE = frozenset(("span", "code", "b", "strong", "em", "i", "tt"))


class _Link(NamedTuple):
    target: str
    place: Place
    text: str
    is_title: bool = False


@lru_cache(maxsize=4096)
def signs(above: int, tag: str, role: str | None, *labels: str | None) -> int:
    """What is known of an element's place, as bits, given that of its parent."""
    own = _ELEMENTS.get(tag, 0) | _ELEMENTS.get(role or "", 0)
    if tag not in ("html", "body"):
        # A wrapper such as `has-sidebar` says what the page has, and not what the element is.
        names = re.sub(r"\b(?:has|with|no|for)[-_]\S+", "", " ".join(filter(None, labels)).lower())
        words = re.sub(r"[\W_]+", " ", names)
        own |= sum(sign for sign, pattern in _CLASS_WORDS.items() if pattern.search(words))
    if own & _CONTENT:
        return _CONTENT
    if above & _CONTENT and tag not in ("nav", "aside"):
        return above | (own & ~_MENU)  # Within the content, a header or a footer is part of it.
    if tag in ("header", "footer"):
        own |= _MENU
    return above | own


def is_breadcrumb(found: int) -> bool:
    return bool(found & _BREADCRUMB)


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
    folder = url.removesuffix("index.html")
    here = {"", url, folder, f"{folder}index.html"}
    branch = _own_branch(layout, here)
    links = []
    for position, ((target, node), found) in enumerate(zip(anchors, around, strict=True)):
        if target not in here:
            text = " ".join(node.text()[: 4 * _TEXT_LENGTH].split())[:_TEXT_LENGTH]
            place = _place(url, target, node, text, found, has_keys)
            if position in branch and place is Place.MENU:
                place = Place.OUTLINE
            links.append(_Link(target, place, text, _is_in_heading(node)))
    return _strongest(_with_parent(url, _with_pagination(url, links)))


def _is_in_heading(anchor: LexborNode) -> bool:
    parent = anchor.parent
    return parent is not None and parent.tag in _HEADINGS


def _own_branch(layout: Layout, here: set[str]) -> range:
    """The positions of the tightest long run around the page's link to itself."""
    own = [at for at, target in enumerate(layout.targets) if target in here][:_OWN_ENTRIES]
    runs = [run for run in layout.runs for at in own if run.first <= at < run.end]
    runs = [run for run in runs if run.end - run.first >= _LEAST_BRANCH]
    if not runs:
        return range(0)
    # A branch with its heading comes before the bare list in it, which is one link shorter.
    tightest = min(runs, key=lambda run: run.end - run.first - (2 if run.is_headed else 0))
    return range(tightest.first, tightest.end)


def _place(url: str, link: str, node: LexborNode, text: str, found: int, has_keys: bool) -> Place:
    attributes = node.attributes
    relations = (attributes.get("rel") or "").lower().split()
    key = (attributes.get("accesskey") or "").lower() if has_keys else ""
    is_step = bool(found & _STEP) or "next" in relations or "prev" in relations or key in ("n", "p")
    if node.tag in ("frame", "iframe"):
        return Place.FRAME
    if "up" in relations or key == "u" or text.lower() == "up":
        return Place.PARENT
    if paging.is_other_page(url, link, text, is_step):
        return Place.CONTINUATION
    if is_step:
        return Place.SEQUENCE
    if found & _BREADCRUMB:
        return Place.BREADCRUMB
    if found & _MENU:
        return Place.MENU
    named = label_place(link)
    if "category" in relations or named is Place.CATEGORY:
        return Place.CATEGORY
    if "tag" in relations or named:
        return Place.TAG
    before = _text_before(node)
    if "author" in relations or (before and _BY.search(before[-20:])):
        return Place.BYLINE
    return Place.TEXT if any(map(str.isalpha, before[-9:])) else Place.LIST


def _with_pagination(url: str, links: list[_Link]) -> list[_Link]:
    """If the page is one of a list, its links to other numbers all lead to pages of that list.

    But a numbered page with hardly another link has no list: it cites other pages by number.
    """
    texts = ((link.target, link.text) for link in links if link.text.isdecimal())
    steps = paging.counting_on(url, texts)
    if not steps and all(link.place is not Place.CONTINUATION for link in links):
        return links
    steps.update(link.target for link in links if _is_numbered_step(url, link))
    entries = {link.target for link in links if link.place is not Place.MENU} - steps
    is_bare_number = paging.ends_in_a_number(url) and not paging.has_page_number(url)
    cites = is_bare_number and len(entries) < _LEAST_ENTRIES
    place = Place.LIST if cites else Place.CONTINUATION
    return [link._replace(place=place) if link.target in steps else link for link in links]


def _is_numbered_step(url: str, link: _Link) -> bool:
    """An entry may have such an address too, but it has a title where a step has a sign."""
    is_step = link.place in (Place.CONTINUATION, Place.SEQUENCE) or paging.is_bare(link.text)
    return is_step and paging.differs_in_number(url, link.target)


def _with_parent(url: str, links: list[_Link]) -> list[_Link]:
    """Where no link is marked as leading up, the last step of a breadcrumb does."""
    steps = [link for link in links if link.place is Place.BREADCRUMB]
    steps = [link for link in steps if link.target.split("/")[2] in url]
    if not steps or any(link.place is Place.PARENT for link in links):
        return links
    return [*links, steps[-1]._replace(place=Place.PARENT)]


def _strongest(links: list[_Link]) -> dict[str, Placement]:
    """For each target, its strongest place. A card has its title's text, and not "More"."""
    counts = Counter(place for _, place in {link[:2] for link in links})
    strengths = {place: _STRENGTHS.get(place, 1) for place in counts}
    for place in counts.keys() & _SHARED_STRENGTHS:
        strengths[place] = float(f"{_SHARED_STRENGTHS[place] / counts[place]:.3g}")
    ranks = {place: (-strengths[place], place in (Place.TEXT, Place.MENU)) for place in counts}
    placed: dict[str, Placement] = {}
    for target, place, text, is_title in sorted(links, key=lambda link: ranks[link.place]):
        known = placed.get(target)
        if known is None:
            placed[target] = Placement(str(place), text, strengths[place])
        elif text and (not known.text or (is_title and known.place == Place.LIST)):
            placed[target] = known._replace(text=text)
    return placed


def _text_before(node: LexborNode) -> str:
    """The text just before it in its block. An entry of a list has none."""
    for _ in range(_LOOK_BACK):
        before = node.prev
        if before is None:
            parent = node.parent
            if parent is None or parent.tag not in _INLINE:
                return ""
            node = parent
        elif text := before.text().strip():
            return text if before.is_text_node or before.tag in _INLINE else ""
        else:
            node = before
    return ""
