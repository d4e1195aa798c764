"""Find the body of a news story or a blog post.

Such a page has bylines, teasers, buttons and comments in the very element that holds its title. So
its content is the title, the lead, and all that stands between its first prose and its last.
"""

import re
from collections import Counter

from selectolax.lexbor import LexborHTMLParser

from crawlcomm.report.content.boxes import is_note
from crawlcomm.report.content.prose import prose_size
from crawlcomm.report.content.tree import HEADINGS, Block
from crawlcomm.web.network import urls
from crawlcomm.web.pages.elements import value

# Each sign's weight. Manuals often have what is the same on a whole site, such as a feed.
_SIGNS = {
    'meta[property="og:type"][content*=article i]': 2,
    "meta[property*=published_time], [itemprop=datePublished], time, .hentry, .h-entry": 2,
    "form textarea, #comments:not(section, .section)": 2,
    'a[href*="share"][href*="http"][href*="?"], a[href*="intent/"]': 2,
    'a[href*="facebook.com"], a[href*="instagram.com"]': 2,
    'script[type*="ld+json"]': 1,
    'meta[property="og:image"]': 1,
    "link[type*=rss], link[type*=atom]": 1,
    "a[href*=privacy i], a[href*=imprint i], a[href*=impressum i]": 1,
    # A manual has headings that can be linked to.
    'h1 a[href^="#"], h2 a[href^="#"], h3 a[href^="#"]': -4,
    "h1[id], section[id] > h1": -3,
    "main h2[id], article h2[id]": -1,
}
_LEAST_WEIGHT = 2
_CURRENT = "li li a:is([aria-current], [class*=active], [class*=current])"
_IN_OUTLINE = f"nav {_CURRENT}, aside {_CURRENT}"  # lexbor misses ancestors named in `:is()`.
_CALLED_BESIDE = re.compile(
    r"(?<![a-z])(?:aside|complementary|footer|form|sidebar|comments?|commentlist|related|share"
    r"|sharing|social|newsletter|widgets?|author|meta|tags|teaser|nav|navigation|menu|modal"
    r"|cookies?|banner|copyright)(?![a-z])"
)
_HUMP = re.compile("(?<=[a-z])(?=[A-Z])")
_LEAD = 80  # Characters. Less, between the title and the body, is a byline or a date.
_MINOR = 0.1  # A box with less of the prose around it is an afterthought, such as a biography.
_BODY = 0.25  # A box whose own paragraphs have this much of its prose is the body.


def is_post(document: LexborHTMLParser, url: str) -> bool:
    """Whether the page presents itself as one. No post has a place of its own in an outline."""
    targets = (urls.normalise(value(link, "href"), url) for link in document.css(_IN_OUTLINE))
    if any(to and urls.without_index(to) == urls.without_index(url) for to in targets):
        return False
    shown = (weight for sign, weight in _SIGNS.items() if document.css_first(sign))
    return sum(shown) >= _LEAST_WEIGHT


def narrow_to_post(root: Block, title: Block | None, prose: set[Block]) -> None:
    """Drop from `root` the boxes before the post and after it."""
    _Post(root, title, prose).narrow(root)


def drop_appendages(box: Block, title: Block | None) -> None:
    """For a post with code, which is kept whole but for the boxes of teasers that follow it."""
    while len(box.children) > 1 and _is_appendage(box.children[-1], title):
        box.children.pop()
    if box.children and not box.children[-1].is_written:
        drop_appendages(box.children[-1], title)


def _is_appendage(block: Block, title: Block | None) -> bool:
    if block.is_written or block.holds("pre") or (title and block.path_to(title)):
        return False
    return bool(block.links()) and _is_called_beside(block) and not is_note(block)


def _structured(root: Block) -> set[Block]:
    """The leaves of steps, definitions, tables and notes, which trafilatura is apt to miss."""
    found: set[Block] = set()
    for block in root.walk():
        is_data = block.tag in ("ol", "dl", "table") and _is_authored(block)
        if (is_data or is_note(block)) and block not in found:
            found.update(block.walk())
    return {block for block in found if block.text}


def _is_authored(block: Block) -> bool:
    return not (block.is_mostly_links or _is_called_beside(block))


def _is_picture(block: Block) -> bool:
    """One that is a link may be a button."""
    return not (block.size or block.links())


def _is_called_beside(block: Block) -> bool:
    return bool(_CALLED_BESIDE.search(_HUMP.sub("-", f"{block.tag} {block.names}").lower()))


def _lead(root: Block, title: Block) -> Block:
    """The first text of a sentence's length after the title, or else the title."""
    blocks = list(root.walk())
    skipped = set(title.walk())
    for block in blocks[blocks.index(title) :]:
        if block in skipped:
            continue
        if block.tag in ("figcaption", "aside", "form"):
            skipped.update(block.walk())
        elif block.text and block.size - block.linked >= _LEAD and not block.is_mostly_links:
            return block
    return title


class _Post:
    def __init__(self, root: Block, title: Block | None, prose: set[Block]) -> None:
        self._title = title
        self._titled = set(root.path_to(title) if title else ())
        self._opening = self._titled.union(root.path_to(_lead(root, title)) if title else ())
        self._structured = _structured(root)
        prose = prose | self._structured
        self._total = prose_size(root, prose)
        self._votes: Counter[Block] = Counter()  # Prose, but for that in boxes beside the post.
        self._count(root, prose)

    def narrow(self, box: Block) -> None:
        if box.is_written or is_note(box) or not box.size:
            return
        votes = self._votes
        core = max(box.children, key=votes.__getitem__)
        own = (child for child in box.children if child.is_written and child is not self._title)
        if not votes[box]:
            box.children = [c for c in box.children if c in self._opening or _is_picture(c)]
        elif (
            sum(votes[child] for child in own) > _BODY * votes[box] or 2 * votes[core] < votes[box]
        ):
            self._trim_body(box, core)
            return
        else:
            self._drop_beside(box, core)
        for child in box.children:
            self.narrow(child)

    def _count(self, block: Block, prose: set[Block]) -> None:
        for child in block.children:
            self._count(child, prose)
            self._votes[block] += self._votes[child]
        if block in prose:
            self._votes[block] = block.size - block.linked
        may_be_beside = not (block.is_written or is_note(block) or block in self._titled)
        if may_be_beside and 0 < 2 * self._votes[block] < self._total and _is_called_beside(block):
            self._votes[block] = 0

    def _has_prose(self, block: Block) -> bool:
        votes = self._votes[block]
        is_own = votes > _MINOR * block.size or not block.is_mostly_links
        return (votes > 0 and is_own) or is_note(block)

    def _is_data(self, block: Block) -> bool:
        return is_note(block) or 2 * prose_size(block, self._structured) > block.size

    def _drop_beside(self, box: Block, core: Block) -> None:
        """For a box of the layout, whose `core` holds most of the post."""
        kept = []
        is_above_body = core not in self._titled
        for child in box.children:
            is_above_body = is_above_body and child is not core
            is_major = child.kind == core.kind or self._votes[child] >= _MINOR * self._votes[box]
            is_prose = self._has_prose(child) and (
                is_major or is_above_body or self._is_data(child)
            )
            is_picture = is_above_body and _is_picture(child)
            if child is core or child in self._opening or is_prose or is_picture:
                kept.append(child)
        box.children = kept

    def _trim_body(self, box: Block, core: Block) -> None:
        """Nothing goes from between the first prose and the last."""
        first, last = self._stretch(box, core)
        kept = []
        for number, child in enumerate(box.children):
            is_within = first <= number <= last
            is_end = number in (first, last)
            if child in self._titled or is_end or (child in self._opening and not is_within):
                self.narrow(child)
            elif not (is_within or _is_picture(child) or (child.is_written and not child.size)):
                heads_it = child.tag in HEADINGS and number + 1 == first
                if not (heads_it or (child.tag == "ul" and _is_authored(child))):
                    continue
            kept.append(child)
        box.children = kept

    def _stretch(self, box: Block, core: Block) -> tuple[int, int]:
        children = box.children
        places = [n for n, child in enumerate(children) if self._has_prose(child) or child is core]
        by_kind: Counter[object] = Counter()
        for number in places:
            by_kind[children[number].kind] += self._votes[children[number]]
        places = [number for number in places if children[number] not in self._titled] or places
        while len(places) > 1:
            end = children[places[-1]]
            if (
                end.is_written
                or self._is_data(end)
                or by_kind[end.kind] >= _MINOR * self._votes[box]
            ):
                break
            places.pop()
        return places[0], places[-1]
