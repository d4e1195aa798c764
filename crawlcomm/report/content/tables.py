"""Tell the tables that hold data from those that only place things."""

from crawlcomm.report.content.tree import HEADINGS, Block, Piece, paragraph


def settle_table(table: Block) -> None:
    """Make plain boxes of a table that only places things."""
    rows = [row for row in table.children if row.tag == "tr"]
    cells = [cell for row in rows for cell in row.children]
    if _is_signature(cells):
        table.tag = "div"
        table.children = [_joined(rows)]
    elif _is_layout(table, rows, cells):
        table.tag = "div"
        for row in rows:
            if _has_line_numbers(row):
                del row.children[0]
            for part in row, *row.children:
                part.tag = "div"


def _is_signature(cells: list[Block]) -> bool:
    """Whether it lines up a function's parameters, with each bracket in a cell of its own."""
    if any(cell.tag == "th" or len(cell.children) > 1 for cell in cells):
        return False
    texts = [cell.line() for cell in cells]
    return texts[1:2] == ["("] and any(text.endswith(")") for text in texts)


def _joined(rows: list[Block]) -> Block:
    code = frozenset({"code"})
    text = " ".join(filter(None, (cell.line() for row in rows for cell in row.children)))
    leaf = paragraph([Piece(text.replace(" ( ", "(").replace(" )", ")"), styles=code)])
    leaf.ids = tuple(name for row in rows for block in row.walk() for name in block.ids)
    return leaf


def _is_layout(table: Block, rows: list[Block], cells: list[Block]) -> bool:
    """Whether it is one cell, or one row with blocks in it, or one cell holds a document."""
    if len(cells) < 2 or not table.size or table.attributes.get("role") in ("presentation", "none"):
        return True
    if any(cell.tag == "th" for cell in cells):
        return False
    if len(rows) == 1 and (table.holds("pre", "ul", "ol", "dl") or _has_a_sentence_alone(cells)):
        return True
    largest = max(cells, key=lambda cell: cell.size)
    if 2 * largest.size <= table.size:
        return False
    lines = sum(line.count("\n") + 1 for line in largest.lines())
    return largest.holds(*HEADINGS, "table") or lines > len(cells)


def _has_a_sentence_alone(cells: list[Block]) -> bool:
    """As in a note that has an icon beside it."""
    return sum(cell.size > 0 for cell in cells) == 1


def _has_line_numbers(row: Block) -> bool:
    if not any(cell.holds("pre") for cell in row.children[1:]):
        return False
    return row.children[0].line().replace(" ", "").isdigit()
