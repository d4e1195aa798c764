"""Which block of a page is its title."""

from collections.abc import Iterator
from typing import NamedTuple

from crawlcomm.drawing.labels import plain_title
from crawlcomm.report.content.boxes import is_sidebar
from crawlcomm.report.content.tree import HEADINGS, Block
from crawlcomm.support.text import letters

_PREAMBLE = 400  # Characters outside links. A heading with more before it heads only a section.
_PART = 1 / 3  # Of `<title>`. Less than this may be the site's name, or match by chance.


class _Candidate(NamedTuple):
    block: Block
    parent: Block
    before: int
    """The characters of paragraphs, code and tables before it, outside links."""


def title_of(root: Block, page_title: str, is_marked: bool) -> Block | None:
    """Its top heading, or else a line that `<title>` repeats or that calls itself the title.

    `is_marked` says that the page calls `root` its content, so that the site's name is not in it.
    """
    found = list(_candidates(root))
    headings = [each for each in found if each.block.tag in HEADINGS]
    early = [each for each in found if each.before < _PREAMBLE]
    repeated = [each.block for each in early if _is_repeated(each.block, page_title)]
    top = _top_heading([each for each in headings if each.block.tag == "h1"], page_title, is_marked)
    if top is not None:
        is_site_name = not is_marked and not _begins(page_title, top)
        others = (b for b in repeated if b.tag == "h2" and _is_repeated(top, page_title, part=0))
        return next(others, top) if is_site_name else top
    if is_marked and headings:
        highest = min(headings, key=lambda each: each.block.tag)
        if not highest.before:
            return highest.block
    if repeated:
        return max(repeated, key=lambda block: (block.tag in HEADINGS, block.size))
    return next(
        (e.block for e in early if "title" in e.parent.names.split() and not e.before), None
    )


def _top_heading(found: list[_Candidate], page_title: str, is_marked: bool) -> Block | None:
    """The first `h1` may be the site's name, if it is a link or the next stands in another box."""
    own = [each for each in found if each.block.linked < each.block.size]
    own = own or [each for each in found if is_marked or _is_repeated(each.block, page_title)]
    if not own:
        return None
    first = own[0]
    for other in own[1:]:
        if other.parent.kind == first.parent.kind or other.before - first.before >= _PREAMBLE:
            break
        if is_marked and not _is_repeated(other.block, page_title):
            break
        first = other
    return first.block


def _candidates(root: Block) -> Iterator[_Candidate]:
    """The headings and the lines without links, outside sidebars."""
    before = 0
    waiting = [(root, root, False)]
    while waiting:
        block, parent, is_written = waiting.pop()
        if block.tag in HEADINGS:
            if block.size:
                yield _Candidate(block, parent, before)
        elif block.children:
            if block is root or not is_sidebar(block):
                inside = is_written or block.tag in ("p", "table", "dl")
                waiting += [(child, block, inside) for child in reversed(block.children)]
        elif block.size:
            if not (block.tag or block.linked):
                yield _Candidate(block, parent, before)
            if is_written or block.tag == "pre":
                before += block.size - block.linked


def is_sure(title: Block | None, page_title: str) -> bool:
    """Whether `<title>` agrees, so that it is the whole page's and not a section's."""
    if title is None:
        return False
    return _is_repeated(title, page_title) or _begins(page_title, title)


def _begins(page_title: str, block: Block) -> bool:
    return letters(page_title).startswith(letters(block.line()))


def _is_repeated(block: Block, page_title: str, part: float = _PART) -> bool:
    """Whether `<title>` has its text, but for any number, as a fair part of the whole."""
    if block.size > 2 * len(page_title):
        return False
    text = letters(plain_title(block.line()))
    whole = letters(page_title)
    return bool(text) and text in whole and len(text) >= part * len(whole)
