"""Read a page's HTML into a tree of blocks."""

import re
from itertools import groupby

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.report.content.code import CODE, read_code
from crawlcomm.report.content.formulas import FORMULA, has_maths, split_formulas
from crawlcomm.report.content.scripts import script_marks
from crawlcomm.report.content.tables import settle_table
from crawlcomm.report.content.tree import BREAK, HEADINGS, UNPRINTED, Block, Piece, paragraph
from crawlcomm.report.content.visible import make_visible
from crawlcomm.web.pages.elements import value, words

_BLOCKS = frozenset(
    "address article aside blockquote body caption center dd details dir div dl dt fieldset "  # noqa: SIM905
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol "
    "p section summary table td th tr ul".split()
)
_STYLES = {
    **dict.fromkeys(("b", "strong", "dt", "summary"), "strong"),
    **dict.fromkeys(("i", "em", "var"), "em"),
    **dict.fromkeys(("del", "s", "strike"), "del"),
    **dict.fromkeys(("code", "kbd", "samp", "tt"), "code"),
    FORMULA: "formula",
}
_EMBEDS = "iframe", "video", "audio", "embed", "object"
_PICTURE = re.compile(r"\.(?:svg|png|jpe?g|gif|webp)(?:[?#]|$)", re.I)
_RELATIONS = {"next": "next", "prev": "prev", "previous": "prev", "up": "up"}
_KEYS = {"n": "next", "p": "prev", "u": "up"}
_DEPTH = 80  # Deeper blocks are only paragraphs, so that the tree can be walked by recursion.


def read_blocks(document: LexborHTMLParser) -> Block:
    """What a reader sees of a page. All else is removed from `document`."""
    maths = has_maths(document)
    make_visible(document)
    return _Builder(document, maths).build()


class _Builder:
    def __init__(self, document: LexborHTMLParser, maths: bool) -> None:
        self._maths = maths
        self._code = {node.mem_id for node in document.css(CODE)}
        self._path = [Block("html")]
        self._pieces: list[Piece] = []
        self._ids: list[str] = []
        # Each entry is a node to enter with the style around it, a piece, or a block to leave.
        self._waiting: list[tuple[LexborNode | Block | None, Piece]] = [
            (node, Piece("")) for node in document.css("body")
        ]

    def build(self) -> Block:
        while self._waiting:
            node, style = self._waiting.pop()
            if node is None:
                self._pieces.append(style)
            elif isinstance(node, Block):
                self._leave(node)
            elif (tag := node.tag or "-") == "-text":
                text = UNPRINTED.sub("", node.text_content or "")
                self._pieces.append(Piece(text, style.link, style.styles, "", "", style.relation))
            elif not tag.startswith("-"):
                self._enter(node, tag, style)
        return _measured(self._path[0])

    def _enter(self, node: LexborNode, tag: str, style: Piece) -> None:
        is_code = node.mem_id in self._code
        if is_code or tag in _BLOCKS:
            self._end_paragraph()
        if name := node.id or (tag == "a" and value(node, "name")):
            self._ids.append(name)
        if is_code:
            self._add_code(node, style)
        elif tag == "br":
            self._pieces.append(BREAK)
        elif tag == "img":
            self._add_image(node, style)
        elif tag in _EMBEDS:
            self._add_embed(node, style)
        else:
            self._open(node, tag, style)

    def _open(self, node: LexborNode, tag: str, style: Piece) -> None:
        """Queue an element's children, with the block or the style that it puts around them."""
        if tag in _BLOCKS:
            block = Block(tag, node.attributes)
            self._waiting.append((block, style))
            if len(self._path) < _DEPTH:
                self._path.append(block)
        if tag == "a":
            style = self._linked(node, style)
        elif tag in ("sup", "sub"):
            before = self._pieces[-1].text if self._pieces else ""
            self._surround(*script_marks(node, before), style)
        elif tag == "q":
            self._surround("“", "”", style)
        elif tag in _STYLES:
            style = style._replace(styles=style.styles | {_STYLES[tag]})
        self._waiting += [(child, style) for child in node.iter(include_text=True)][::-1]

    def _leave(self, block: Block) -> None:
        self._end_paragraph()
        if block is not self._path[-1]:
            return
        _measured(self._path.pop())
        parent = self._path[-1]
        keeps_its_place = block.tag in ("td", "th") or (block.tag, parent.tag) == ("li", "ol")
        if block.tag == "table":
            settle_table(block)
        if block.children or keeps_its_place:
            parent.children.append(block)

    def _end_paragraph(self) -> None:
        pieces = self._pieces
        self._pieces = []
        if any(piece.text.strip() or not piece.is_text for piece in pieces):
            self._add_leaf(paragraph(_with_formulas(pieces) if self._maths else pieces))

    def _add_leaf(self, leaf: Block) -> None:
        leaf.ids = tuple(self._ids)
        self._ids.clear()
        self._path[-1].children.append(leaf)

    def _add_code(self, node: LexborNode, style: Piece) -> None:
        if (block := read_code(node)).text:
            self._add_leaf(block)
        for image in node.css("img"):
            self._add_image(image, style)
        self._end_paragraph()

    def _add_image(self, node: LexborNode, style: Piece) -> None:
        """A page that loads images lazily has a placeholder as the `src`."""
        first_of_set = "".join(value(node, "srcset").split()[:1]).rstrip(",")
        sources = [value(node, name) for name in ("data-src", "data-lazy-src", "src")]
        description = UNPRINTED.sub("", value(node, "alt"))
        if source := next(filter(None, [*sources, first_of_set]), ""):
            self._pieces.append(style._replace(text=description, image=source))

    def _add_embed(self, node: LexborNode, style: Piece) -> None:
        holder = node.css_first("source[src]") or node
        source = value(holder, "src") or value(node, "data") or value(node, "data-src")
        description = UNPRINTED.sub("", value(node, "title") or value(node, "aria-label"))
        if _PICTURE.search(source):
            self._pieces.append(style._replace(text=description, image=source))
        elif source:
            self._pieces.append(Piece(description, embed=source))

    def _linked(self, node: LexborNode, style: Piece) -> Piece:
        link = value(node, "href")
        if link.startswith("#") and self._path[-1].tag in HEADINGS:  # A link to itself.
            return style
        relation = next(filter(None, map(_RELATIONS.get, words(node, "rel"))), "")
        key = value(node, "accesskey").lower()
        return style._replace(link=link, relation=relation or _KEYS.get(key, ""))

    def _surround(self, opening: str, closing: str, style: Piece) -> None:
        if opening:
            self._pieces.append(style._replace(text=opening))
        if closing:
            self._waiting.append((None, style._replace(text=closing)))


def _measured(block: Block) -> Block:
    block.size = sum(child.size for child in block.children)
    block.linked = sum(child.linked for child in block.children)
    return block


def _with_formulas(pieces: list[Piece]) -> list[Piece]:
    """With the TeX between delimiters as pieces of its own."""
    if not any("\\" in piece.text or "$" in piece.text for piece in pieces):
        return pieces
    found: list[Piece] = []
    for style, run in groupby(pieces, key=lambda piece: piece._replace(text="")):
        if not style.is_text or style.styles & {"code", "formula", "break"}:
            found += run
            continue
        formula = style._replace(styles=style.styles | {"formula"})
        for number, part in enumerate(split_formulas("".join(piece.text for piece in run))):
            found.append((formula if number % 2 else style)._replace(text=part))
    return found
