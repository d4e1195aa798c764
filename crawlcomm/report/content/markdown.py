"""Blocks as CommonMark with tables, in which no text of the page is taken for markup.

markdownify does the writing. It is given only HTML that Markdown can express: no block inside a
link or a cell, no empty or touching spans, and tables as full grids.
"""

import re
from collections.abc import Iterator
from html import escape
from urllib.parse import quote

from bs4 import BeautifulSoup, Tag
from markdownify import MarkdownConverter

from crawlcomm.report.content.blocks import BREAK, HEADINGS, Block, Piece
from crawlcomm.web.network import urls

_SPECIAL = re.compile(
    r"""\\\( (?P<inline>(?:(?!\\\().)+?) \\\)
      | (?: \\\[ (?P<block>(?:(?!(?<!\\)\\\[).)+?) \\\] | \$\$ (?P<dollars>[^$]+) \$\$ )
      | (?P<environment> \\begin\{(?P<name>[a-z*]+)\} .{0,5000}? \\end\{(?P=name)\} )
      | (?<![\w$]) \$ (?P<dollar>[^\s$][^$]*) (?<!\s) \$ (?!\w)
      | [\\`*\[\]~] | (?<![^\W_])_ | _(?![^\W_]) | <(?![\s=]) | &(?=\#?\w+;)""",
    re.VERBOSE,
)
_STARTS_BLOCK = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[-+=#>|:]))", re.MULTILINE)
_RUN = 200  # Of list items. markdownify numbers each by counting those before it.
_SPAN = 50  # A cell spans no more rows than this, and no column past it.


def as_markdown(content: Block, base: str, top: int = 1) -> str:
    """With links made absolute by `base`, and the highest heading at level `top`."""
    levels = sorted({block.tag for block in content.walk() if block.tag in HEADINGS})
    names = {tag: f"h{min(6, top + rank)}" for rank, tag in enumerate(levels)}
    html = _Plain(base, names).html(content)
    soup = BeautifulSoup(html, "lxml", element_classes={Tag: _Tag})
    markdown = _Converter(heading_style="atx", bullets="-").convert_soup(soup).strip()
    soup.clear(decompose=True)  # Or its cycles would wait for the collector.
    return markdown


def escaped(text: str) -> str:
    """One line of text, to stand within a line of Markdown. Formulas stay as their source."""
    return _SPECIAL.sub(_escape, text)


def address(url: str) -> str:
    return quote(url, safe="%/:?#@!$&'*+,;=~[]")


def _escape(match: re.Match[str]) -> str:
    if not match.lastgroup:
        return {"<": "&lt;", "&": "&amp;"}.get(match[0], "\\" + match[0])
    # TeX ignores these spaces, and without them a formula could hold a tag or a link.
    source = re.sub(r"<(?=\S)|\](?=\()", r"\g<0> ", match[match.lastgroup]).replace("`", "'")
    fence = "$" if match.lastgroup in ("inline", "dollar") else "$$"
    return fence + source.strip() + fence


class _Tag(Tag):
    def find_parent(self, *args: object, **options: object) -> None:
        """markdownify spends half its time looking for a `pre` above each tag, and none is."""


class _Converter(MarkdownConverter):
    def escape(self, text: str, parent_tags: set[str]) -> str:
        return escaped(text)

    def convert_a(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        after_mark = isinstance(el.previous_sibling, str) and el.previous_sibling.endswith("!")
        return f"{' ' * after_mark}[{text}]({el['href']})"

    def convert_img(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        return f"![{escaped(str(el['alt']))}]({el['src']})"

    def convert_p(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        after = el.next_sibling
        is_tight = "li" in parent_tags and isinstance(after, Tag) and after.name == "ul"
        return "\n\n" + _STARTS_BLOCK.sub(r"\1\\", text) + ("\n" if is_tight else "\n\n")

    def convert_pre(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        fence = "`" + max(["``", *re.findall("`+", text)], key=len)
        return f"\n\n{fence}{el['lang']}\n{text}\n{fence}\n\n"

    def convert_td(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        return " " + text.replace("|", r"\|") + " |"

    def convert_tr(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        rule = "" if el.previous_sibling else "|" + " --- |" * len(el.contents) + "\n"
        return f"|{text}\n{rule}"


class _Plain:
    """Writes the HTML that markdownify is given."""

    def __init__(self, base: str, headings: dict[str, str]) -> None:
        self._base = base
        self._headings = headings
        self._listings = 0

    def html(self, block: Block) -> str:
        if block.tag == "pre":
            return f'<pre lang="{block.attributes["language"]}">{escape(block.text)}</pre>'
        if not block.tag:
            return _element("p", self._inline(block.pieces))
        if block.tag in HEADINGS:
            return _element(self._headings[block.tag], self._line(block))
        if block.tag == "table":
            return self._table(block)
        if block.tag in ("ul", "ol"):
            return self._list(block)
        inner = "".join(map(self.html, block.children))
        return _element(block.tag, inner) if block.tag == "blockquote" else inner

    def _list(self, block: Block) -> str:
        items: list[str] = []
        for child in block.children:
            if child.tag != "li" and items:
                items[-1] += self.html(child)
            elif inner := self.html(child):
                items.append(inner)
        start = _number(block, "start", 10**6)
        runs = []
        for n in range(0, len(items), _RUN):
            run = "".join(_element("li", item) for item in items[n : n + _RUN])
            runs.append(_element(block.tag, run, f' start="{start + n}"'))
        return "".join(runs)

    def _table(self, table: Block) -> str:
        """Code of several lines cannot stand in a cell, so it is numbered and follows the table."""
        rows = [row for row in table.children if row.tag == "tr"]
        above = [child for child in table.children if child.tag != "tr"]
        if rows and len(rows[0].children) == 1 < max(len(row.children) for row in rows):
            above.append(rows.pop(0))  # A title across all the columns.
        listings: list[str] = []
        grid: list[list[str]] = []
        covered: dict[int, int] = {}  # For a column, the first row that no cell above reaches.
        for number, row in enumerate(rows):
            cells: list[str] = []
            grid.append(cells)
            for cell in row.children:
                while covered.get(len(cells), 0) > number:
                    cells.append("")
                for extra in range(max(1, _number(cell, "colspan", _SPAN - len(cells)))):
                    if len(cells) < _SPAN:
                        covered[len(cells)] = number + _number(cell, "rowspan", _SPAN)
                    cells.append("" if extra else self._line(cell, listings))
        width = max((n for cells in grid for n, cell in enumerate(cells, 1) if cell), default=0)
        grid[1:] = filter(any, grid[1:])
        if rows and not all(cell.tag == "th" or not cell.size for cell in rows[0].children):
            grid.insert(0, [])
        grid[:1] = [cells + [""] * width for cells in grid[:1]]
        lines = ("".join(f"<td>{cell}</td>" for cell in cells[:width]) for cells in grid)
        body = "".join(_element("tr", line) for line in lines)
        return "".join((*map(self.html, above), _element("table", body), *listings))

    def _line(self, block: Block, listings: list[str] | None = None) -> str:
        pieces: list[Piece] = []
        for part in block.walk():
            if part.tag == "pre" and "\n" in part.text and listings is not None:
                self._listings += 1
                pieces.append(Piece(f"(code {self._listings})"))
                listings.append(f"<p>Code {self._listings}:</p>{self.html(part)}")
            elif part.tag == "pre":
                pieces.append(Piece(part.text, styles=frozenset({"code"})))
            pieces += [Piece(" ") if piece is BREAK else piece for piece in (*part.pieces, BREAK)]
        return self._inline(pieces)

    def _inline(self, pieces: list[Piece]) -> str:
        """Spans open and close only at a word, so none is empty or ends in a space."""
        out: list[str] = []
        opened: list[tuple[str, str]] = []
        gap = ""
        for piece in pieces:
            words = escape(" ".join(piece.text.split()))
            if piece is BREAK:
                gap = "<br>"
                continue
            if piece.image:
                source = self._url(piece.image)
                words = f'<img alt="{words}" src="{source}">' if source else ""
            elif piece.text[:1].isspace():
                gap = gap or " "
            if not words:
                continue
            wanted = list(self._spans(piece))
            while opened and (gap == "<br>" or opened != wanted[: len(opened)]):
                out.append(f"</{opened.pop()[0]}>")
            out += [
                gap * bool(out),
                *(f"<{tag}{rest}>" for tag, rest in wanted[len(opened) :]),
                words,
            ]
            opened = wanted
            gap = " " * piece.text[-1:].isspace()
        return "".join(out + [f"</{tag}>" for tag, _ in reversed(opened)])

    def _spans(self, piece: Piece) -> Iterator[tuple[str, str]]:
        for style in "del", "strong", "em":  # One at most: Markdown nests them badly.
            if style in piece.styles:
                yield style, ""
                break
        if piece.link and (url := self._url(piece.link)):
            yield "a", f' href="{url}"'
        if "code" in piece.styles:
            yield "code", ""

    def _url(self, reference: str) -> str:
        url = urls.absolute(reference, self._base) or ""
        return escape(address(url)) if url.startswith(("http:", "https:", "mailto:")) else ""


def _element(tag: str, inner: str, attributes: str = "") -> str:
    return inner and f"<{tag}{attributes}>{inner}</{tag}>"


def _number(block: Block, attribute: str, most: int) -> int:
    digits = re.fullmatch(r"\s*([0-9]{1,9})\s*", block.attributes.get(attribute) or "")
    return min(int(digits[1]), most) if digits else 1
