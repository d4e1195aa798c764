"""What a site's template has put inside the element that holds a page's content.

Each rule needs evidence from the page itself, so a page's text is the same in every export. All
but one apply only at the two ends of the content, since no template writes into its middle.
"""

import re
from itertools import pairwise

from crawlcomm.report.content.boxes import is_sidebar, leaves_page
from crawlcomm.report.content.tree import HEADINGS, Block, Piece

_END = 400  # Characters. A block with more than this beyond it is not at an end.
_BAR = 500  # The most characters in a bar of links, or in a footer.
_LABELS = 60  # The most characters of labels, such as "Next:", in one line of a bar.
_MENU = 3  # The fewest links of a menu.
_CALLED_NAVIGATION = re.compile(
    r"(?<![a-z])(?:nav(?:igation|bar|header|footer|path|links)?|breadcrumbs?|pagination|pager"
    r"|skip)(?![a-z])",
    re.I,
)
_CALLED_COMMENTS = frozenset(("comments", "commentlist", "comment-list", "comments-area"))
_STEP = re.compile(r"\W*(Next|Prev(?:ious)?|Up)(?: (?i:page|topic|chapter|section|post))?\W*")
_COPYRIGHT = re.compile(r"©|\bcopyright\s+(?:\(c\)\s*)?\d{4}|all rights reserved", re.I)


def strip_template(content: Block, title: Block | None, is_marked: bool) -> None:
    """`is_marked` says that the page itself calls this its content."""
    titled = content.path_to(title) if title else []
    if any(piece.relation for piece in content.links()):
        _strip_step_bars(content, titled)
    _strip_above(titled)
    _strip_start(content, titled)
    _strip_end(content, titled, is_marked, after=0)


def _strip_step_bars(box: Block, titled: list[Block]) -> None:
    """Links marked as next, previous and up. A manual on one page has them at every section."""

    def is_step_bar(block: Block) -> bool:
        if block in titled or not _is_bar(block) or block.holds(*HEADINGS):
            return False
        lines = [leaf for leaf in block.walk() if leaf.text]
        is_whole = block.holds("table") or all(leaf.linked for leaf in lines)
        return is_whole and len({piece.relation for piece in block.links()} - {""}) > 1

    box.children = [child for child in box.children if not is_step_bar(child)]
    for child in box.children:
        _strip_step_bars(child, titled)


def _strip_above(titled: list[Block]) -> None:
    """Links above the title are a breadcrumb, a menu or a row of tools."""
    above = 0
    for box, holder in pairwise(titled):
        at = box.children.index(holder)
        above += sum(child.size - child.linked for child in box.children[:at])
        if above > _END:
            return
        box.children[:at] = [child for child in box.children[:at] if not _is_menu(child)]


def _strip_start(box: Block, titled: list[Block]) -> None:
    """Navigation with nothing but the title above it."""
    for child in list(box.children):
        if child in titled and child.size <= titled[-1].size:
            continue
        if child not in titled and len(box.children) > 1 and _is_navigation(child):
            box.children.remove(child)
            continue
        if not child.is_written:
            _strip_start(child, titled)
        return


def _strip_end(box: Block, titled: list[Block], is_marked: bool, after: int) -> int:
    """`after` is the number of characters that follow the box. Returns that with its own."""
    for child in box.children[::-1]:
        if after > _END or [child] == titled[-1:]:
            return _END + 1
        is_content = child in titled or (not titled and 2 * child.size > box.size)
        is_footer = not after and _is_footer(child, is_marked)
        if not is_content and (is_footer or _is_navigation(child) or _is_comments(child)):
            box.children.remove(child)
        elif child.is_written:
            after += child.size
        else:
            after = _strip_end(child, titled, is_marked, after)
    return after


def _is_menu(block: Block) -> bool:
    if block.holds("pre") or (block.tag == "p" and not block.size):  # Such as a row of badges.
        return False
    if block.is_written and block.holds("li") and all("#" in p.link for p in block.links()):
        return False  # The page's own table of contents.
    is_trail = len(block.links()) > 1 and block.size - block.linked < _LABELS
    return block.is_mostly_links or is_trail or _is_navigation(block)


def _is_navigation(block: Block) -> bool:
    """Whether it is links with no writing, and says that it is there to get around by."""
    if not (_is_bar(block) or block.is_mostly_links) or not block.links():
        return False
    if _CALLED_NAVIGATION.search(block.names):
        return not block.holds("pre")
    if is_sidebar(block) and ("sidebar" in block.names or block.holds("ul")):
        return len({piece.link for piece in block.links() if "#" not in piece.link}) >= _MENU
    return _is_bar(block) and not block.holds(*HEADINGS) and _is_steps(block)


def _is_bar(block: Block) -> bool:
    """Whether it is a few links with no more than labels between them."""
    if block.size > _BAR or block.tag in ("li", "tr", "td", "th", "dt", "dd") or block.holds("pre"):
        return False
    if block.holds("table"):  # Its cells may give the titles that its links lead to.
        return True
    return all(leaf.size - leaf.linked < _LABELS for leaf in block.walk() if leaf.pieces)


def _is_steps(block: Block) -> bool:
    """Whether it leads to the next or the previous page, and has no line of anything else."""
    leaves = [leaf for leaf in block.walk() if leaf.pieces]
    if not block.holds("table") and not all(leaf.links() for leaf in leaves):
        return False
    pieces = [piece for leaf in leaves for piece in leaf.pieces]
    if any("code" in piece.styles and not piece.link for piece in pieces):
        return False
    return leaves_page(block) and any(map(_is_step, pieces))


def _is_step(piece: Piece) -> bool:
    text = " ".join(piece.text.split())
    if piece.image:  # An arrow, described in any case.
        text = text.capitalize()
    is_label = bool(piece.link) or text.endswith(":")
    is_named = is_label and "code" not in piece.styles and _STEP.fullmatch(text) is not None
    return is_named or bool(piece.relation)


def _is_comments(block: Block) -> bool:
    return not _CALLED_COMMENTS.isdisjoint(block.names.split())


def _is_footer(block: Block, is_marked: bool) -> bool:
    if block.size > _BAR or block.holds("pre", "ol", "table"):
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
