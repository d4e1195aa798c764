"""Which blocks of a page are its main content.

trafilatura is good at finding prose, but drops much else that an author wrote. So it only votes:
the blocks that it keeps, with the title, the code and the tables, show which element holds the
content. From an article, little else in that element is taken. From a page with code or formulas,
or one with hardly any prose, all of it is taken but the menus at its ends.
"""

import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Set
from html import escape

from selectolax.lexbor import LexborHTMLParser

from crawlcomm.report.content.blocks import HEADINGS, Block, read_blocks
from crawlcomm.report.content.visible import visible

with warnings.catch_warnings(action="ignore"):  # Of SOCKS, for a downloader that is not used.
    import trafilatura

_FLOW = "", "p", "pre", "table", "ul", "ol", "dl", "blockquote", *HEADINGS
"""What authors write, kept or dropped whole. Any other element is a box, and may be the theme's."""
_BESIDE = frozenset(("aside", "complementary", "footer", "form", "sidebar"))
_PHRASE = 30  # Characters. Less is a label, and may be found twice by chance.
_ARTICLE = 250  # The least prose that trafilatura itself takes for an article.
_NEARLY_ALL = 0.95


def template_of(pages: Iterable[str]) -> set[str]:
    """The texts that are on more than a third of these pages, and on two at least."""
    distinct = {frozenset(read_blocks(visible(html)).lines()) for html in pages}
    counts = Counter(text for texts in distinct for text in texts)
    return {text for text, count in counts.items() if count > max(1, len(distinct) / 3)}


def main_content(document: LexborHTMLParser, template: Callable[[], Set[str]] = frozenset) -> Block:
    """Of a `visible` page. `template` gives the texts that its site repeats, if they are needed."""
    page = read_blocks(document)
    for name in "colspan", "rowspan":  # trafilatura would fill in every cell, however many.
        for cell in document.css(f"[{name}]"):
            del cell.attrs[name]
    for code in document.css("pre:not(pre *)"):  # And is slow on highlighted code.
        code.inner_html = escape(code.text())
    prose = _prose(document.html or "", page)
    marked = _marked(page, prose)
    return _Choice(marked or page, prose, None if marked else template()).content()


def _prose(html: str, page: Block) -> set[Block]:
    """The leaves that trafilatura keeps."""
    found = trafilatura.extract(html, include_comments=False, fast=True) or ""
    whole = _squeezed(found)
    lines = {_squeezed(part) for row in found.splitlines() for part in row.lstrip("- ").split("|")}

    def is_kept(line: str) -> bool:
        key = _squeezed(line)
        ends = key[:_PHRASE], key[-_PHRASE:]
        return key in lines or (len(key) >= _PHRASE and any(end in whole for end in ends))

    return {block for block in page.walk() if any(map(is_kept, block.text.splitlines()))}


def _marked(page: Block, prose: set[Block]) -> Block | None:
    """The element that the page calls its content, unless the prose is elsewhere."""

    def votes(block: Block) -> int:
        return sum(leaf.size - leaf.linked for leaf in block.walk() if leaf in prose)

    blocks = [block for block in page.walk() if block.size][::-1]
    total = votes(page)
    mains = (block for block in blocks if "main" in (block.tag, block.attributes.get("role")))
    main = max(mains, key=votes, default=None)
    if main and (total < _ARTICLE or 5 * votes(main) >= total):
        return main
    articles = [block for block in blocks if block.tag == "article"]
    titled = (block for block in articles if any(part.tag == "h1" for part in block.walk()))
    article = max(titled, key=votes, default=None)
    return article if article and votes(article) > _NEARLY_ALL * total else None


class _Choice:
    def __init__(self, root: Block, prose: set[Block], template: Set[str] | None) -> None:
        self._root = root
        self._is_marked = template is None
        self._template = template or set()
        self._prose = {block for block in prose if block.text not in self._template}
        self._title = self._find_title()
        # For each block: the characters that are not the template's, those of them that are
        # prose, and how many code blocks, tables and titles it holds.
        self._own: Counter[Block] = Counter()
        self._votes: Counter[Block] = Counter()
        self._sure: Counter[Block] = Counter()
        self._before_title = bool(self._title.size)
        self._count(root)
        self._has_prose = self._votes[root] > self._votes[self._title]
        # Where the page says that far more is content, trafilatura has missed most of it.
        enough = max(_ARTICLE, root.size / 3 * self._is_marked)
        is_reference = (self._is_marked and _is_menu(root)) or any(map(_is_exact, root.walk()))
        self._is_article = self._votes[root] >= enough and not is_reference

    def content(self) -> Block:
        """The smallest box with all that is sure and nearly all the prose, pruned."""
        box = self._root
        sure = self._sure
        weight = self._votes if self._has_prose else self._own
        while weight[box]:
            best = max(box.children, key=lambda child: (sure[child], weight[child]))
            holds_all = sure[best] == sure[box] and weight[best] >= _NEARLY_ALL * weight[box]
            is_chapter = best.tag == "section" and not self._is_article
            if best.tag in _FLOW or is_chapter or not holds_all:
                self._prune(box)
                break
            box = best
        return box

    def _find_title(self) -> Block:
        """The highest heading of marked content, or else the last `h1` before the prose."""
        title = Block("h1")
        if self._is_marked:
            headings = (block for block in self._root.walk() if block.tag in HEADINGS)
            return min(headings, key=lambda block: block.tag, default=title)
        for block in self._root.walk():
            if block.tag == "h1" and not self._template >= set(block.lines()):
                title = block
            if title.size and block in self._prose and block.size > _ARTICLE / 2:
                break
        return title

    def _count(self, block: Block) -> None:
        for child in block.children:
            self._count(child)
            for count in self._own, self._votes, self._sure:
                count[block] += count[child]
        jumps = block.linked >= block.size and _stays_on_page(block)
        if block.text and block.text not in self._template and not jumps:
            self._own[block] = block.size
            self._votes[block] = max(0, block.size - block.linked) * (block in self._prose)
        if block.tag == "pre" or block is self._title or self._is_data(block):
            self._sure[block] = 1
        self._before_title &= block is not self._title
        if self._before_title and _is_menu(block):
            self._votes[block] = 0
        is_template = 4 * self._own[block] < block.size and self._own[block] < _PHRASE
        if (is_template and not self._sure[block] and self._title.size) or self._is_beside(block):
            self._own[block] = self._votes[block] = 0
            self._sure[block] = sum(part.tag == "pre" for part in block.walk())

    def _is_data(self, block: Block) -> bool:
        """A table of links may be a menu, unless it is in marked content or most of the page."""
        if block.tag != "table" or not self._own[block]:
            return False
        is_bulk = 2 * self._own[block] > self._root.size
        return bool(self._votes[block]) or self._is_marked or is_bulk or not _is_menu(block)

    def _is_beside(self, block: Block) -> bool:
        """Whether it calls itself a side of the page, and is not the bulk of it all the same."""
        names = (block.attributes.get(key) or "" for key in ("class", "id", "role"))
        return (
            not _BESIDE.isdisjoint((block.tag, *" ".join(names).lower().split()))
            and block.tag != "section"
            and 2 * (block.size - block.linked) < self._root.size - self._root.linked
            and self._title not in block.walk()
        )

    def _is_firm(self, block: Block) -> bool:
        is_stray = _is_menu(block) and (10 * self._votes[block] < block.size or _is_contents(block))
        return bool(self._sure[block] or (self._votes[block] and not is_stray))

    def _prune(self, box: Block, at_start: bool = True, at_end: bool = True) -> None:
        """`at_start` and `at_end` say which ends of the content are in this box."""
        firm = {n: c for n, c in enumerate(box.children) if self._is_firm(c)}
        first = min(firm, default=-1)
        last = max(firm, default=-1)
        flows = not (firm and self._has_prose) or any(child.tag in _FLOW for child in firm.values())
        series = {_kind(child) for child in firm.values()} - {("div", None), ("", None)}
        kept = []
        for n, child in enumerate(box.children):
            between = first < n < last
            follows = flows and n > first
            within = (n > first or not at_start) and (n < last or not at_end)
            if n in firm or (child.tag in HEADINGS and n + 1 in firm):
                keep = True
            elif not child.size:  # Images.
                keep = between or follows
            elif self._is_article:
                is_part = child.tag in _FLOW or (_kind(child) in series and not _is_menu(child))
                keep = is_part and (within or (follows and self._is_marked))
            elif child.tag == "form" or _is_contents(child):
                keep = False
            elif self._is_beside(child):  # Or a note, or footnotes.
                is_note = follows and child.tag == "aside" and not _is_menu(child)
                keep = is_note or (within and (flows or not (at_start and at_end)))
            elif not _is_menu(child) or _kind(child) in series:
                keep = within or bool(self._own[child])
            elif within:
                keep = flows or self._is_marked or not (at_start or at_end)
            else:
                is_own = bool(child.tag) and 2 * self._own[child] > child.size
                keep = follows and (self._is_marked or is_own)
            if keep:
                kept.append(child)
                if n in firm and child.tag not in _FLOW:
                    self._prune(child, at_start and n == first, at_end and n == last)
        if any(child.size for child in kept):  # Or else this is all that the page has.
            box.children = kept


def _squeezed(text: str) -> str:
    return unicodedata.normalize("NFC", "".join(text.split()))


def _is_menu(block: Block) -> bool:
    return 2 * block.linked > block.size


def _is_contents(block: Block) -> bool:
    """Whether it is a box of links to the page's own sections."""
    if block.tag in _FLOW or not _is_menu(block):
        return False
    leaves = [leaf for leaf in block.walk() if leaf.text]
    links = {piece.link for leaf in leaves for piece in leaf.pieces if piece.link}
    return (
        len(links) > 1
        and all(map(_stays_on_page, leaves))
        and all(leaf.size - leaf.linked < _PHRASE for leaf in leaves)
    )


def _stays_on_page(leaf: Block) -> bool:
    return all(p.link.startswith("#") and "/" not in p.link for p in leaf.pieces if p.link)


def _is_exact(block: Block) -> bool:
    """Whether it has code or a formula."""
    is_code = block.tag == "pre" or any("code" in piece.styles for piece in block.pieces)
    return is_code or r"\(" in block.text


def _kind(block: Block) -> tuple[str, str | None]:
    return block.tag, block.attributes.get("class")
