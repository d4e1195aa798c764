"""What a site's template has put inside the element that holds a page's content.

Each rule needs evidence from the page itself, so a page's text is the same in every export. All
but one apply only at the two ends of the content, since no template writes into its middle.
"""

import re
from itertools import pairwise

from crawlcomm.report.content.boxes import MENU, is_sidebar, leaves_page
from crawlcomm.report.content.steps import BAR, is_bar, is_marked_bar, is_step_bar
from crawlcomm.report.content.tree import Block

_START = 150  # Characters. A block with more than this before it, but for the title, is within.
_END = 400  # A block with more than this after it is within too.
_CALLED_NAVIGATION = re.compile(
    r"(?<![a-z])(?:nav(?:igation|bar|header|footer|path|links)?|breadcrumbs?|pagination|pager"
    r"|skip)(?![a-z])",
    re.I,
)
_CALLED_COMMENTS = frozenset(("comments", "commentlist", "comment-list", "comments-area"))
_TRAIL = re.compile(r"[»›>/|→]")  # noqa: RUF001
_COPYRIGHT = re.compile(r"©|\bcopyright\s+(?:\(c\)\s*)?\d{4}|all rights reserved", re.I)


def strip_template(content: Block, title: Block | None, is_marked: bool) -> None:
    """`is_marked` says that the page itself calls this its content."""
    titled = content.path_to(title) if title else []
    if any(piece.relation for piece in content.links()):
        _strip_marked_bars(content, titled)
    _strip_above(titled)
    _strip_start(content, titled, before=0)
    _strip_end(content, titled, is_marked, after=0)


def _strip_marked_bars(box: Block, titled: list[Block]) -> None:
    """A manual on one page has such a bar at every section."""
    box.children = [child for child in box.children if child in titled or not is_marked_bar(child)]
    for child in box.children:
        _strip_marked_bars(child, titled)


def _strip_above(titled: list[Block]) -> None:
    """Links above the title are a breadcrumb, a menu or a row of tools."""
    above = 0
    for box, holder in pairwise(titled):
        at = box.children.index(holder)
        above += sum(child.size - child.linked for child in box.children[:at])
        if above > _END:
            return
        box.children[:at] = [child for child in box.children[:at] if not _is_menu(child)]


def _strip_start(box: Block, titled: list[Block], before: int) -> int:
    """`before` is the number of characters that precede the box. Returns that with its own."""
    for child in list(box.children):
        if before > _START or [child] == titled[-1:]:
            continue
        if not _is_bulk(child, box, titled) and _is_navigation(child):
            box.children.remove(child)
        elif child.is_written:
            before += child.size
        else:
            before = _strip_start(child, titled, before)
    return before


def _strip_end(box: Block, titled: list[Block], is_marked: bool, after: int) -> int:
    """`after` is the number of characters that follow the box. Returns that with its own."""
    for child in box.children[::-1]:
        if after > _END or [child] == titled[-1:]:
            return _END + 1
        is_footer = not after and _is_footer(child, is_marked)
        is_template = is_footer or _is_navigation(child) or _is_comments(child)
        if is_template and not _is_bulk(child, box, titled):
            box.children.remove(child)
        elif child.is_written:
            after += child.size
        else:
            after = _strip_end(child, titled, is_marked, after)
    return after


def _is_bulk(child: Block, box: Block, titled: list[Block]) -> bool:
    """Whether it holds the title, or on a page without one is all that its box has."""
    return child in titled if titled else len(box.children) == 1


def _is_menu(block: Block) -> bool:
    """For a block above the title."""
    links = {piece.link for piece in block.links()}
    if block.holds("pre") or (block.tag == "p" and not block.size):  # Such as a row of badges.
        return False
    if (block.size < BAR and _is_called_navigation(block)) or _is_navigation(block):
        return True
    if block.is_written and block.holds("li") and all("#" in link for link in links):
        return False  # The page's own table of contents.
    pieces = (piece for leaf in block.walk() for piece in leaf.pieces)
    between = "".join(piece.text for piece in pieces if piece.is_text and not piece.link)
    if not any(map(str.isalpha, between)):
        return bool(links)
    is_trail = bool(links) and is_bar(block) and _TRAIL.search(between) is not None
    return is_trail or (len(links) > 1 and block.is_mostly_links)


def _is_navigation(block: Block) -> bool:
    """Whether it is links with no writing, and says that it is there to get around by."""
    if not (block.is_mostly_links or is_bar(block)) or not block.links():
        return False
    if _is_called_navigation(block):
        return not block.holds("pre")
    if is_sidebar(block) and ("sidebar" in block.names or len(block.lines()) >= MENU):
        return len({piece.link for piece in block.links() if "#" not in piece.link}) >= MENU
    return is_step_bar(block)


def _is_called_navigation(block: Block) -> bool:
    return _CALLED_NAVIGATION.search(block.names) is not None


def _is_comments(block: Block) -> bool:
    return not _CALLED_COMMENTS.isdisjoint(block.names.split())


def _is_footer(block: Block, is_marked: bool) -> bool:
    if block.size > BAR or block.holds("pre", "ol", "table"):
        return False
    if block.tag in ("footer", "form") or _is_contents(block):
        return True
    if is_marked:
        return False
    is_notice = _COPYRIGHT.search(block.line()) is not None and len(block.lines()) <= 2
    return block.tag == "address" or is_notice or "footer" in block.names.lower().split()


def _is_contents(block: Block) -> bool:
    """Whether it is a box of links to the page's own sections, which is no use at its end."""
    is_links = block.tag == "div" and block.is_mostly_links and not leaves_page(block)
    return is_links and len({piece.link for piece in block.links()}) > 1
