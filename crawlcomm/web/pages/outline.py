"""The outline that a page carries, such as a sidebar, and the page's own branch in it."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from selectolax.lexbor import LexborNode

LISTS = frozenset(("ul", "ol"))
_CURRENT = re.compile(r"(?<![a-z])(?<!not-)(?:active|current|selected)(?![a-z])")


class Outline(NamedTuple):
    """The branches around one entry.

    Attributes:
        levels: For each element that holds the entry, by `mem_id`: 0 for the innermost, and so on.
        links: The number of links in the whole outline.
    """

    levels: dict[int, int]
    links: int


def is_marked_current(anchor: LexborNode) -> bool:
    """Whether a link or its list item is highlighted as being where the reader is."""
    item = anchor.parent
    for node in (anchor, item) if item is not None and item.tag == "li" else (anchor,):
        attributes = node.attributes
        if attributes.get("aria-current") not in (None, "false"):
            return True
        if _CURRENT.search(attributes.get("class") or ""):
            return True
    return False


def outline_around(entries: Iterable[LexborNode]) -> Outline:
    """The largest outline that holds one of these entries, which stand for the page itself."""
    return max(map(_around, entries), key=lambda found: found.links, default=Outline({}, 0))


def _around(entry: LexborNode) -> Outline:
    holders = []
    node = entry.parent
    while node is not None and node.tag not in ("body", "main", "article"):
        holders.append(node)
        node = node.parent
    tags = [holder.tag for holder in holders]
    lists = [index for index, tag in enumerate(tags) if tag in LISTS]
    # Lists under captions stand side by side in one element, and together are the outline.
    top = lists[-1] + 1 if lists else tags.index("nav") if "nav" in tags else -1
    if lists and not (top < len(holders) and _has_several_lists(holders[top])):
        top -= 1
    levels = {}
    for level, holder in enumerate(holders[: top + 1]):
        levels[holder.mem_id] = level
        # Some generators put a heading's list after its item, and not inside it.
        before, after = _sibling(holder, "prev"), _sibling(holder, "next")
        if before is not None and before.tag == "li" and _is_bare_list(holder):
            levels[before.mem_id] = level
        elif after is not None and holder.tag == "li" and _is_bare_list(after):
            levels[after.mem_id] = level
    return Outline(levels, len(holders[top].css("a[href]")) if levels else 0)


def _has_several_lists(node: LexborNode) -> bool:
    return sum(child.tag in LISTS for child in node.iter()) > 1 or node.tag == "nav"


def _is_bare_list(node: LexborNode) -> bool:
    """A list, or an item that has no label of its own before its list."""
    first = node.child if node.tag == "li" else node
    if first is not None and first.tag == "-text" and not first.text().strip():
        first = first.next
    return first is not None and first.tag in LISTS


def _sibling(node: LexborNode, side: str) -> LexborNode | None:
    other: LexborNode | None = getattr(node, side)
    while other is not None and other.tag in ("-text", "-comment"):
        other = getattr(other, side)
    return other
