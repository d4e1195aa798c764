"""Which paragraphs of a page trafilatura takes for its prose."""

import unicodedata
import warnings
from html import escape

from selectolax.lexbor import LexborHTMLParser

from crawlcomm.report.content.tree import Block

with warnings.catch_warnings(action="ignore"):  # Of SOCKS, for a downloader that is not used.
    import trafilatura

LEAST_ARTICLE = 250  # Characters: the least that trafilatura itself takes for an article.
_PHRASE = 30  # Characters. Less is a label, and may be found twice by chance.


def prose_of(page: Block, document: LexborHTMLParser) -> set[Block]:
    """The leaves of `page` that it keeps. This changes the `document` that they came from."""
    for name in "colspan", "rowspan":  # trafilatura would fill in every cell, however many.
        for cell in document.css(f"[{name}]"):
            del cell.attrs[name]
    for code in document.css("pre:not(pre *)"):  # And is slow on highlighted code.
        code.inner_html = escape(code.text())
    found = trafilatura.extract(document.html or "", include_comments=False, fast=True) or ""
    whole = _squeezed(found)
    lines = {_squeezed(part) for row in found.splitlines() for part in row.lstrip("- ").split("|")}

    def is_kept(line: str) -> bool:
        key = _squeezed(line)
        ends = key[:_PHRASE], key[-_PHRASE:]
        return key in lines or (len(key) >= _PHRASE and any(end in whole for end in ends))

    return {block for block in page.walk() if any(map(is_kept, block.text.splitlines()))}


def _squeezed(text: str) -> str:
    return unicodedata.normalize("NFC", "".join(text.split()))


def prose_size(block: Block, prose: set[Block]) -> int:
    """The characters of prose in it, outside links."""
    return sum(leaf.size - leaf.linked for leaf in block.walk() if leaf in prose)
