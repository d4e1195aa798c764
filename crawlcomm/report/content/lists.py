"""The items of a list, with the numbers that a browser shows."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from crawlcomm.report.content.tree import Block

LISTS = "ul", "ol", "menu", "dir"
_MARKDOWN_NUMBERS = range(10**9)
_ROMAN = {
    **{"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40},
    **{"x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1},
}
_ROMAN_NUMBERS = range(1, 4000)


class Item(NamedTuple):
    """`label` stands for a number that Markdown lacks, such as `(b)`. A bullet has neither."""

    number: int | None
    label: str
    content: list[Block]


def numbered(block: Block) -> Iterator[Item]:
    items = _items(block)
    step = -1 if "reversed" in block.attributes else 1
    number = _integer(block, "start", len(items) if step < 0 else 1)
    for item, content in items:
        if block.tag != "ol" or item.tag != "li":
            yield Item(None, "", content)
            continue
        number = _integer(item, "value", number)
        label = _label(number, item.attributes.get("type") or block.attributes.get("type") or "1")
        yield Item(None if label else number, label and f"({label})", content)
        number += step


def _items(block: Block) -> list[tuple[Block, list[Block]]]:
    """What stands between items, such as a nested list, belongs to the item before it."""
    items: list[tuple[Block, list[Block]]] = []
    waiting = block.children[::-1]
    while waiting:
        child = waiting.pop()
        if child.tag == "li":
            items.append((child, list(child.children)))
        elif child.tag not in LISTS and any(part.tag == "li" for part in child.children):
            waiting += child.children[::-1]  # A wrapper around items.
        elif items:
            items[-1][1].append(child)
        else:
            items.append((child, [child]))
    return items


def _label(number: int, kind: str) -> str:
    label = ""
    if kind in ("a", "A") and number > 0:
        while number:
            number, letter = divmod(number - 1, 26)
            label = chr(ord("a") + letter) + label
    elif kind in ("i", "I") and number in _ROMAN_NUMBERS:
        for letters, worth in _ROMAN.items():
            count, number = divmod(number, worth)
            label += letters * count
    elif number not in _MARKDOWN_NUMBERS:
        label = str(number)
    return label.upper() if kind.isupper() else label


def _integer(block: Block, attribute: str, default: int) -> int:
    digits = re.match(r"\s*([-+]?[0-9]{1,10})", block.attributes.get(attribute) or "")
    return int(digits[1]) if digits else default
