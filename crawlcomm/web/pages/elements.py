"""Small questions about the elements of a parsed page."""

from collections.abc import Iterator

from selectolax.lexbor import LexborNode


def value(node: LexborNode, attribute: str) -> str:
    return (node.attrs.get(attribute) or "").strip(" \t\n\r\f")


def words(node: LexborNode, attribute: str) -> list[str]:
    return value(node, attribute).lower().replace(",", " ").split()


def ancestors(node: LexborNode) -> Iterator[LexborNode]:
    parent = node.parent
    while parent is not None and parent.is_element_node:
        yield parent
        parent = parent.parent


def is_inside(node: LexborNode, *tags: str) -> bool:
    return any(parent.tag in tags for parent in ancestors(node))


def is_in_formula(node: LexborNode) -> bool:
    """Whether it is MathML, whatever its name. HTML goes on inside a formula's text elements."""
    borders = ("math", "mi", "mo", "mn", "ms", "mtext", "annotation-xml")
    return next((up.tag for up in ancestors(node) if up.tag in borders), None) == "math"


def length(node: LexborNode | None) -> int:
    """How much text an element holds, whatever its indentation."""
    return len(node.text(strip=True)) if node is not None else 0
