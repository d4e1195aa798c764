"""Find the element that holds a page's content, by going down from the top towards its title.

At each step, the boxes beside the title's own are kept unless something shows them to be the
layout's. The descent ends where the title stands among the author's blocks.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from crawlcomm.report.content.boxes import MENU, is_called_layout, is_note, is_sidebar, leaves_page
from crawlcomm.report.content.prose import LEAST_ARTICLE, prose_size
from crawlcomm.report.content.tree import HEADINGS, Block

_CAPTION = 200  # Characters. Less text than this, in no paragraph or list, is a label.
_CONTROL = 20  # Characters. Loose text of no more than this names a control, such as "Menu".
_SENTENCE = 40  # Characters outside links. A page with no such line is an index.
_WRITING = "p", "pre", "ul", "ol", "dl", "table", "blockquote", "figure", *HEADINGS


def narrow_to_element(
    root: Block, title: Block | None, prose: set[Block], is_marked: bool, is_title_sure: bool
) -> None:
    """Drop the layout's boxes from `root`.

    `is_marked` says that the page calls it the content. A title that is not sure may head only
    one of the page's sections.
    """
    anchor = title or _longest_leaf(root, prose)
    if anchor is None:
        _drop_layout(root)
        return
    judge = _Judge(prose, is_marked, title is not None, is_title_sure)
    for box, holder in pairwise(root.path_to(anchor)):
        if holder.is_written or (title and _is_header(holder, title)):
            _drop_sidebars(box, holder)
            return
        at = box.children.index(holder)
        before = _stretch(box.children[:at][::-1], partial(judge.leads, holder=holder))
        after = _stretch(box.children[at + 1 :], partial(judge.goes_on, holder=holder))
        box.children = [*before[::-1], holder, *after]


def _stretch(outwards: list[Block], is_content: Callable[[Block], bool]) -> list[Block]:
    """The boxes up to the last that is content or of the same kind, less any sidebar among them."""
    sure = set(filter(is_content, outwards))
    kinds = {block.kind for block in sure if block.holds(*HEADINGS)}
    sure.update(block for block in outwards if block.kind in kinds and block.holds(*HEADINGS))
    end = max((number for number, block in enumerate(outwards, 1) if block in sure), default=0)
    return [block for block in outwards[:end] if block in sure or not _is_furniture(block)]


def _is_furniture(block: Block) -> bool:
    return is_sidebar(block) or block.tag in ("footer", "form")


class _Judge:
    """Says whether a box is content too, given the `holder` of the title beside it."""

    def __init__(self, prose: set[Block], is_marked: bool, has_title: bool, is_sure: bool) -> None:
        self._prose = prose
        self._is_marked = is_marked
        self._has_title = has_title
        self._is_title_sure = is_sure

    def leads(self, block: Block, holder: Block) -> bool:
        """For a box before the holder."""
        if block.holds("pre") or _is_series(block, holder):
            return True
        if self._is_layout(block, holder):
            return False
        if _is_links(block):
            return self._is_marked and not self._has_title and block.holds(*HEADINGS, "p")
        if self._is_marked:
            is_line = not block.tag and block.size > _CONTROL
            return not self._has_title or is_line or _has_writing(block)
        if not self._has_title:
            return block.holds(*_WRITING) or block.size > _CAPTION
        if not self._is_title_sure and block.holds("p"):
            return True
        return prose_size(block, self._prose) >= LEAST_ARTICLE

    def goes_on(self, block: Block, holder: Block) -> bool:
        """For a box after the holder."""
        if _is_series(block, holder):
            return True
        if self._is_layout(block, holder):
            return False
        if block.holds("pre"):
            return True
        if _is_links(block):
            is_index = holder.size < min(_CAPTION, block.size)
            is_wanted = self._is_marked or block.is_written or is_index
            return holder.tag != "article" and is_wanted and leaves_page(block)
        return self._is_marked or _has_writing(block) or block.size > _CAPTION

    def _is_layout(self, block: Block, holder: Block) -> bool:
        """Whether it calls itself a side of the page, and is not the bulk of it all the same."""
        if block.tag != "header" and not is_called_layout(block):
            return False
        is_bulk = prose_size(block, self._prose) > max(LEAST_ARTICLE, 2 * _own_size(holder))
        return not is_bulk or "comment" in block.names


def _longest_leaf(root: Block, prose: set[Block]) -> Block | None:
    """Where there is no title, this is surest to be content."""
    minor = (b for b in root.walk() if is_called_layout(b) and 2 * b.size < root.size)
    aside = {inner for block in minor for inner in block.walk()}
    leaves = [leaf for leaf in root.walk() if leaf.text and leaf not in aside]
    sentences = [leaf for leaf in leaves if _own_size(leaf) >= _SENTENCE]
    if not sentences and root.is_mostly_links:
        return None
    return max(leaves, key=lambda b: _own_size(b) * (2 if b in prose else 1), default=None)


def _drop_layout(box: Block) -> None:
    """For a page of nothing but links, of which any that are not called a menu are content."""
    while box.children and not box.is_written:
        widest = max(box.children, key=lambda child: child.size)
        box.children = [c for c in box.children if c is widest or not is_called_layout(c)]
        if 2 * widest.size <= box.size:
            return
        box = widest


def _is_header(holder: Block, title: Block) -> bool:
    """Whether it is the title with no more than labels, so that the content is beside it."""
    if holder.tag in ("article", "body"):
        return False
    if holder.tag in ("header", "hgroup"):
        return True
    if holder.size - holder.linked - title.size >= _CAPTION:
        return False
    blocks = list(holder.walk())
    return not any(block.tag in _WRITING for block in blocks[blocks.index(title) + 1 :])


def _drop_sidebars(box: Block, header: Block) -> None:
    """For a title that stands above the columns of the layout, and not in one of them."""
    while columns := [child for child in box.children if child is not header]:
        widest = max(columns, key=_own_size)
        if widest.is_written or 2 * _own_size(widest) <= sum(map(_own_size, columns)):
            return
        box.children = [
            child
            for child in box.children
            if child in (header, widest) or not _is_side_column(child, widest)
        ]
        box = widest


def _is_side_column(block: Block, widest: Block) -> bool:
    if block.tag == "aside" and widest.tag == "article":
        return not (is_note(block) or block.holds("pre"))
    return is_sidebar(block) and len({piece.link for piece in block.links()}) >= MENU


def _is_series(block: Block, holder: Block) -> bool:
    """Whether both are sections of one document."""
    return block.kind == holder.kind and "section" in (block.tag, *block.names.split())


def _has_writing(block: Block) -> bool:
    pieces = (piece for leaf in block.walk() for piece in leaf.pieces)
    return block.holds(*_WRITING) or any(p.image or p.styles & {"code", "formula"} for p in pieces)


def _is_links(block: Block) -> bool:
    return 2 * _own_size(block) < block.size


def _own_size(block: Block) -> int:
    """The characters outside links. Code and addresses count all the same: no menu shows them."""
    exact = (p for p in block.links() if "code" in p.styles or p.text.startswith("http"))
    return block.size - block.linked + sum(len(piece.text) for piece in exact)
