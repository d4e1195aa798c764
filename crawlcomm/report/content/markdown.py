"""Blocks as CommonMark with GitHub's tables."""

import re
from collections.abc import Iterator
from itertools import groupby

from crawlcomm.report.content.inline import Links, inline
from crawlcomm.report.content.lists import LISTS, numbered
from crawlcomm.report.content.tree import BREAK, HEADINGS, Block, Piece

DEEPEST_HEADING = 6
_STARTS_BLOCK = re.compile(r"^(\d+(?=[.)](?:\s|$))|(?=[-+=#>|:]))")
_SPAN = 50  # A cell spans no more rows than this, and no column past it.
_OTHER_MARK = {"-": "+", ".": ")"}


def as_markdown(content: Block, links: Links, top: int = 1) -> str:
    """With the highest heading at level `top`."""
    levels = sorted({block.tag for block in headings_of(content)})
    ranks = {tag: min(DEEPEST_HEADING, top + rank) for rank, tag in enumerate(levels)}
    return _Writer(links, ranks).blocks([content])


def headings_of(block: Block) -> Iterator[Block]:
    """Those that are written as headings, in order. One in a table's cell is plain text."""
    if block.tag in HEADINGS:
        if block.size:
            yield block
    elif block.tag != "table":
        for child in block.children:
            yield from headings_of(child)


def heading(level: int, markdown: str) -> str:
    """A final `#` is escaped, or it would only close the heading."""
    return f"{'#' * min(level, DEEPEST_HEADING)} " + re.sub(r"(?:^|(?<= ))(?=#+$)", r"\\", markdown)


class _Part(str):
    """A block of Markdown. For a list, `mark` is the sign of its items."""

    mark = ""


class _Writer:
    def __init__(self, links: Links, ranks: dict[str, int]) -> None:
        self._links = links
        self._ranks = ranks
        self._listings = 0

    def blocks(self, blocks: list[Block], is_item: bool = False) -> str:
        parts: list[_Part] = []
        for block in blocks:
            self._write(block, parts)
        if is_item and len(parts) == 2 and parts[1].startswith("- ") and not parts[0].mark:
            return "\n".join(parts) if parts[0][0] not in "|>" else "\n\n".join(parts)
        return "\n\n".join(parts)

    def _write(self, block: Block, parts: list[_Part]) -> None:
        text = ""
        if block.tag == "pre":
            text = _fenced(block)
        elif not block.tag:
            text = self._paragraph(block.pieces)
        elif block.tag in HEADINGS:
            text = self._heading(block)
        elif block.tag == "blockquote":
            quoted = self.blocks(block.children)
            text = quoted and "\n".join(f"> {line}".rstrip(" ") for line in quoted.split("\n"))
        elif block.tag == "table":
            parts += map(_Part, filter(None, self._table(block)))
        elif block.tag in LISTS:
            self._list(block, parts)
        else:
            for child in block.children:
                self._write(child, parts)
        if text:
            parts.append(_Part(text))

    def _paragraph(self, pieces: list[Piece]) -> str:
        runs = (list(run) for is_break, run in groupby(pieces, BREAK.__eq__) if not is_break)
        lines = filter(None, (inline(run, self._links) for run in runs))
        return "  \n".join(_STARTS_BLOCK.sub(r"\1\\", line) for line in lines)

    def _heading(self, block: Block) -> str:
        """Its images follow it, since readers differ in what they make of one in an anchor."""
        pieces = [p._replace(styles=p.styles - {"strong"}) for p in self._pieces(block, None)]
        shown = [piece for piece in pieces if not piece.is_text]
        images = self._paragraph(shown)
        if not block.size:
            return images
        text = inline([piece for piece in pieces if piece.is_text], self._links)
        return f"{heading(self._ranks[block.tag], text)}\n\n{images}".rstrip("\n")

    def _list(self, block: Block, parts: list[_Part]) -> None:
        """Markdown counts on by one, so where the page does not, a new list begins."""
        runs: list[list[tuple[int | None, str]]] = []
        expected = None
        for number, label, content in numbered(block):
            text = self.blocks(content, is_item=True)
            if label:
                text = f"{label} {text}" if text[:1].isalnum() else f"{label}\n\n{text}".strip()
            if not text and number is None:
                continue
            if not runs or number != expected:
                runs.append([])
            runs[-1].append((number, text))
            expected = None if number is None else number + 1
        for run in runs:
            mark = "-" if run[0][0] is None else "."
            if parts and parts[-1].mark == mark:  # With the same mark, two lists would be one.
                mark = _OTHER_MARK[mark]
            items = (_item(f"{'' if n is None else n}{mark}", text) for n, text in run)
            parts.append(_Part("\n".join(items)))
            parts[-1].mark = mark

    def _table(self, table: Block) -> list[str]:
        """Code of several lines cannot stand in a cell, so it is numbered and follows the table."""
        rows = [row for row in table.children if row.tag == "tr"]
        captions = [child for child in table.children if child.tag != "tr"]
        if rows and len(rows[0].children) == 1 < max(len(row.children) for row in rows):
            captions.append(rows.pop(0))  # A title across all the columns.
        listings: list[str] = []
        above = [self._paragraph(self._pieces(caption, listings)) for caption in captions]
        grid = self._grid(rows, listings)
        width = max((n for cells in grid for n, cell in enumerate(cells, 1) if cell), default=0)
        if not width:
            return [*above, *listings]
        has_header = all(cell.tag == "th" or not cell.size for cell in rows[0].children)
        header = grid.pop(0) if has_header else []
        lines = [header + [""] * width, ["---"] * width, *filter(any, grid)]
        body = "\n".join(f"| {' | '.join(cells[:width])} |" for cells in lines)
        return [*above, body, *listings]

    def _grid(self, rows: list[Block], listings: list[str]) -> list[list[str]]:
        grid: list[list[str]] = []
        covered: dict[int, int] = {}  # For a column, the first row that no cell above reaches.
        for number, row in enumerate(rows):
            cells: list[str] = []
            grid.append(cells)
            for cell in row.children:
                while covered.get(len(cells), 0) > number:
                    cells.append("")
                text = inline(self._pieces(cell, listings), self._links).replace("|", r"\|")
                for extra in range(max(1, _span(cell, "colspan", _SPAN - len(cells)))):
                    if len(cells) < _SPAN:
                        covered[len(cells)] = number + _span(cell, "rowspan", _SPAN)
                    cells.append("" if extra else text)
        return grid

    def _pieces(self, block: Block, listings: list[str] | None) -> list[Piece]:
        """All of a block as one line, in which a list's items keep their signs."""
        space = Piece(" ")
        if block.tag == "pre" and "\n" in block.text and listings is not None:
            self._listings += 1
            listings += [f"Code {self._listings}:", _fenced(block)]
            return [Piece(f"(code {self._listings})"), space]
        if block.tag == "pre":
            return [Piece(block.text, styles=frozenset({"code"})), space]
        pieces = [space if piece == BREAK else piece for piece in block.pieces]
        if block.tag in LISTS and listings is not None:
            for number, label, content in numbered(block):
                sign = label or ("•" if number is None else f"{number}.")
                pieces += [
                    Piece(f"{sign} "),
                    *self._pieces(Block("li", children=content), listings),
                ]
        else:
            for child in block.children:
                pieces += self._pieces(child, listings)
        return [*pieces, space]


def _item(sign: str, text: str) -> str:
    indent = " " * (len(sign) + 1)
    first, *rest = text.split("\n")
    return "\n".join(
        [f"{sign} {first}" if first else sign, *(line and indent + line for line in rest)]
    )


def _fenced(code: Block) -> str:
    fence = "`" + max(["``", *re.findall("`+", code.text)], key=len)
    return f"{fence}{code.attributes.get('language', '')}\n{code.text}\n{fence}"


def _span(cell: Block, attribute: str, most: int) -> int:
    digits = re.fullmatch(r"\s*([0-9]{1,9})\s*", cell.attributes.get(attribute) or "")
    return min(int(digits[1]), most) if digits else 1
