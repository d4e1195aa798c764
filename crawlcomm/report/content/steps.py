"""Bars of links to the next page, the previous one and the one above."""

import re

from crawlcomm.report.content.boxes import leaves_page
from crawlcomm.report.content.tree import HEADINGS, Block, Piece

BAR = 500  # The most characters in a bar of links.
_LABELS = 60  # The most characters outside links in one line of a bar, such as "Next:".
_CELL = 150  # In a table, a cell may give the title that its link leads to.
_FEW = 3  # Among more links than this, one called "Next" is a name like any other.
_STEP = re.compile(
    r"[^\w(]*(Next|Prev|Up)(?:ious)?(?: (?i:page|topic|chapter|section|post))?[^\w(]*"
)
_PARTS = "li", "tr", "td", "th", "dt", "dd"


def is_bar(block: Block) -> bool:
    """Whether it is a few links with no more than labels between them."""
    if block.size > BAR or block.tag in _PARTS or block.holds("pre"):
        return False
    longest = _CELL if block.holds("table") else _LABELS
    return all(leaf.size - leaf.linked < longest for leaf in block.walk() if leaf.pieces)


def is_marked_bar(block: Block) -> bool:
    """Whether its links' own markup says that they are steps, in two directions at least."""
    return _is_all_links(block) and len({piece.relation for piece in block.links()} - {""}) > 1


def is_step_bar(block: Block) -> bool:
    """Whether it is such a bar, going by its words too."""
    if not (_is_all_links(block) and leaves_page(block)):
        return False
    pieces = [piece for leaf in block.walk() for piece in leaf.pieces]
    if any("code" in piece.styles and not piece.link for piece in pieces):
        return False
    directions = set(map(_direction, pieces)) - {""}
    is_few = len({piece.link for piece in block.links()}) <= _FEW
    return len(directions) > 1 or (bool(directions) and is_few)


def _is_all_links(block: Block) -> bool:
    """Whether every line has a link. In a table, every line has one or is no sentence."""
    if not is_bar(block) or block.holds(*HEADINGS):
        return False
    others = [leaf for leaf in block.walk() if leaf.text and not leaf.links()]
    return not others or (block.holds("table") and not any(o.text.endswith(".") for o in others))


def _direction(piece: Piece) -> str:
    text = " ".join(piece.text.split())
    if piece.image:  # An arrow, described in any case.
        text = text.capitalize()
    is_label = (piece.link or text.endswith(":")) and "code" not in piece.styles
    named = _STEP.fullmatch(text) if is_label else None
    return piece.relation or (named[1].lower() if named else "")
