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


def length(node: LexborNode | None) -> int:
    """How much text an element holds, whatever its indentation."""
    return len(node.text(strip=True)) if node is not None else 0
