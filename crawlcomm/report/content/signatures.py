"""Signatures in one piece. An API reference links every type, which cuts them up in Markdown."""

import re
from itertools import groupby

from crawlcomm.report.content.tree import BREAK, HEADINGS, Block, Piece

_CODE = frozenset({"code"})
_IDENTIFIER = re.compile(r"[^\W\d][\w$]*(?:(?:\.|::|\\)[\w$]+)*|[^\w\s]{1,3}")
_CALLED_SIGNATURE = re.compile(r"(?:^|[\s_-])(?:sig|signature|proto|decl)(?:$|[\s_-])")
_SYNTAX = re.compile(r"::|->|=>|[<>{}=;&*|→]|(?<!\s)[(\[]|\(\)")
_SENTENCE = re.compile(r"\w[.!?](?:\s|$)")
_WORD = re.compile(r"\w+")
_WORDS_TO_A_MARK = 4  # Code has a bracket or an operator at least this often, and prose does not.


def join_signatures(block: Block, is_called_one: bool = False) -> None:
    """Write each signature as code without links, and leave no code with a link in its middle."""
    is_called_one = is_called_one or bool(_CALLED_SIGNATURE.search(block.names))
    for child in block.children:
        if child.children:
            # The name counts only near the text: a whole entry may be called a signature.
            join_signatures(child, is_called_one and len(block.children) == 1)
        elif child.linked and _is_signature(child, is_called_one, block.tag):
            _make_code(child, may_be_block=block.tag not in (*HEADINGS, "td", "th"))
        elif any(piece.link and "code" in piece.styles for piece in child.pieces):
            child.pieces = _without_links_in_code(child.pieces)


def _is_signature(leaf: Block, is_called_one: bool, tag: str) -> bool:
    """Whether its links are names, with the punctuation of code between them."""
    runs = [
        (link, "".join(piece.text for piece in run))
        for link, run in groupby(leaf.pieces, key=lambda piece: piece.link)
    ]
    rest = "".join("\0" if link else text for link, text in runs)
    if not rest.strip("\0 \n") or not all(piece.is_text for piece in leaf.pieces):
        return False
    if any("formula" in piece.styles for piece in leaf.pieces):
        return False
    if is_called_one:
        return True
    if not all(_IDENTIFIER.fullmatch(text.strip()) for link, text in runs if link):
        return False
    marks = len(_SYNTAX.findall(rest))
    if _SENTENCE.search(leaf.text) or not marks or not rest.strip("\0 \n\xa0|>"):
        return False
    return tag in HEADINGS or marks * _WORDS_TO_A_MARK >= len(_WORD.findall(rest))


def _make_code(leaf: Block, may_be_block: bool) -> None:
    lines = [""]
    for piece in leaf.pieces:
        if piece == BREAK:
            lines.append("")
        else:
            lines[-1] += re.sub(r"[ \t\r\n]+", " ", piece.text)
    lines = [line.strip(" ").replace("\xa0", " ").rstrip() for line in lines if line.strip()]
    if len(lines) > 1 and may_be_block:
        leaf.tag = "pre"
        leaf.text = "\n".join(lines)
        leaf.pieces = []
    else:
        leaf.pieces = [Piece(" ".join(lines), styles=_CODE)]


def _without_links_in_code(pieces: list[Piece]) -> list[Piece]:
    """A stretch of code keeps a link only if all of it is that link."""
    found: list[Piece] = []
    for is_code, group in groupby(pieces, key=lambda p: "code" in p.styles and p.is_text):
        run = list(group)
        if is_code and len({piece.link for piece in run if piece.text.strip()}) > 1:
            run = [Piece("".join(piece.text for piece in run), styles=_CODE)]
        found += run
    return found
