"""How a page arranges its links: the slot of each, and the runs that they form.

What a slot is for is not guessed here. That shows when pages are compared.
"""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from selectolax.lexbor import LexborNode

from crawlcomm.core.crawl import SLOT_BITS, Layout, Run, shape_of
from crawlcomm.web.pages.places import is_breadcrumb, signs

_LISTS = frozenset(("ul", "ol", "dl", "dd"))
_ROWS = frozenset(("li", "tr", "td", "body", "html"))  # Their classes tell one from the next.
_INLINE = frozenset(("p", "span", "code", "pre", "em", "b", "strong", "td", "dt", "small"))
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_BRANCHES = "li", "details"
_UNREAD = frozenset(("script", "style", "svg", "head", "dd", "noscript", "select"))
_LONGEST = 80
_MOSTLY = 0.7
_MARKS = "rel", "accesskey", "role", "class", "aria-label"
_MARKS_AND_ID = *_MARKS, "id"
_NAMED = "div", "ul", "ol"  # The ids of other elements come from headings.
_PERMALINK = re.compile(r"^[ #¶§\u200b]+|(?:(?<!\b[A-Z])#|[ ¶§\u200b])+$")
_DIGITS = re.compile(r"\d+")


class _Heading(NamedTuple):
    first: int
    level: int
    text: str
    is_link: bool = False


class _Box:
    """An element that holds links, from `first` up to `end`."""

    __slots__ = "children", "end", "first", "node", "signs", "slot", "tag"
    slot: int
    signs: int

    def __init__(self, node: LexborNode, parent: "_Box | None", first: int) -> None:
        tag = node.tag or ""
        attributes = node.attributes
        self.node = node
        self.tag = tag
        self.first = first
        self.end = first + 1
        self.children: list[_Box] = []
        slot = parent.slot if parent else 0
        above = parent.signs if parent else 0
        if len(attributes) == (1 if tag == "a" else 0):  # Most are plain, and this is quicker.
            marks: Iterable[str | None] = ()
        else:
            marks = map(attributes.get, _MARKS_AND_ID if tag in _NAMED else _MARKS)
        self.slot, self.signs = _step(slot, above, tag, *marks)
        if parent:
            parent.children.append(self)


def arrange(anchors: Sequence[tuple[str, LexborNode]]) -> tuple[Layout, list[int]]:
    """From the link elements in document order, with their addresses. Gives their signs too."""
    boxes: dict[int, _Box] = {}
    for index, (_, anchor) in enumerate(anchors):
        path = []
        node: LexborNode | None = anchor
        while node is not None and node.mem_id not in boxes:
            path.append(node)
            node = node.parent
        box = None if node is None else boxes[node.mem_id]
        for element in reversed(path):
            box = boxes[element.mem_id] = _Box(element, box, index)
    targets = [link for link, _ in anchors]
    runs: dict[tuple[int, int], Run] = {}
    for box in reversed(boxes.values()):  # Children come before their parents.
        if box.children:
            box.end = box.children[-1].end
            for run in _runs(box, targets) if box.end - box.first > 1 else ():
                if run.end - run.first > 1 and not runs.get(run[:2], Run(0, 0)).caption:
                    runs[run.first, run.end] = run
    own = [boxes[anchor.mem_id] for _, anchor in anchors]
    ordered = sorted(runs.values(), key=lambda run: (run.first, -run.end))
    return Layout(targets, [box.slot for box in own], ordered), [box.signs for box in own]


@lru_cache(maxsize=8192)
def _step(slot: int, above: int, tag: str, *marks: str | None) -> tuple[int, int]:
    """An element's slot and signs, from its parent's and from its own attributes of `_MARKS`."""
    rel, key, role, *labels = marks or [None] * 4
    kind = f"{tag} {rel or ''}{key or ''}" if tag in ("a", "link") else f"{tag} "
    name = "" if tag in _ROWS else _DIGITS.sub("", "".join((labels[0] or "").split()[:1]))
    found = signs(above, tag, role, *labels)
    if is_breadcrumb(found):  # It may have the very tags of a table of contents beside it.
        kind += "breadcrumb"
    shape = zlib.crc32(kind.encode(errors="replace"), shape_of(slot))
    mask = (1 << SLOT_BITS) - 1
    own = shape << SLOT_BITS | zlib.crc32(name.encode(errors="replace"), slot & mask) & mask
    return own, found


def _runs(box: _Box, targets: list[str]) -> Iterator[Run]:
    """The runs among an element's children, and the element itself if they are alike."""
    children = box.children
    if box.tag in _INLINE and not any(child.children for child in children):
        return
    headings = []
    labels: dict[int, str] = {}
    for index, child in enumerate(children):
        above, label = _captions_before(child, children[index - 1] if index else None)
        headings += [_Heading(child.first, level, text) for level, text in above]
        if label:
            labels[index] = label
        is_one_link = len(set(targets[child.first : min(child.end, child.first + 3)])) == 1
        if not is_one_link or index + 1 == len(children):
            continue
        below = children[index + 1]
        if child.tag in _HEADINGS:
            headings.append(_Heading(child.first, _HEADINGS[child.tag], _text(child.node), True))
        elif below.children and below.children[0].tag != "a" and _is_bare_list(below.node):
            yield Run(child.first, below.end, _text(child.node), True)
        elif len(children) == 2 and box.tag in _BRANCHES:
            yield Run(box.first, box.end, _text(child.node), True)
    if headings:
        yield from _runs_under_headings(headings, box.end)
    if labels:
        yield from _runs_under_labels(labels, box)
    if len(children) > 1 and (box.tag in _LISTS or _repeats_one_child(box)):
        yield Run(box.first, box.end)


def _runs_under_headings(headings: list[_Heading], end: int) -> Iterator[Run]:
    """A heading stands over all that follows, up to the next of its level or a higher one."""
    ends = dict.fromkeys(_HEADINGS.values(), end)
    for first, level, text, is_link in reversed(headings):
        yield Run(first, ends[level], text, is_link)
        ends.update((lower, first) for lower in ends if lower >= level)


def _runs_under_labels(labels: dict[int, str], box: _Box) -> Iterator[Run]:
    """A label stands over the child after it, and over the like that follow up to the next."""
    children = box.children
    for index, label in labels.items():
        first = children[index]
        end = index + 1
        while end < len(children) and end not in labels and children[end].slot == first.slot:
            end += 1
        if end > index + 1 or _is_bare_list(first.node) or box.tag in _BRANCHES:
            yield Run(first.first, children[end - 1].end, label)


def _repeats_one_child(box: _Box) -> bool:
    """Whether most of its links are in children of one slot, as in a row of cards."""
    held: Counter[int] = Counter()
    for child in box.children:
        held[child.slot] += child.end - child.first
    slot, links = held.most_common(1)[0]
    is_repeated = sum(child.slot == slot for child in box.children) > 1
    return is_repeated and links >= _MOSTLY * (box.end - box.first)


def _captions_before(child: _Box, sibling: _Box | None) -> tuple[list[tuple[int, str]], str]:
    """The headings since the last sibling with a link, each with its level, or else a label."""
    headings = []
    label = ""
    node = child.node.prev
    stop = sibling and sibling.node.mem_id
    if node is None or node.mem_id == stop:
        return [], ""
    while node is not None and node.mem_id != stop:
        if node.is_element_node and node.tag not in _UNREAD:
            heading = node if node.tag in _HEADINGS else node.css_first("h1, h2, h3, h4, h5, h6")
            if heading is not None:
                headings.append((_HEADINGS[heading.tag or ""], _text(heading)))
            elif not label and (node.tag != child.tag or node.tag in ("li", "tr", "div")):
                label = _text(node)
        elif not label and node.is_text_node and child.tag in _LISTS:
            label = _text(node)
        node = node.prev
    is_label = len(label) < _LONGEST and any(map(str.isalnum, label)) and label[30:][-1:] != "."
    return headings[::-1], label if is_label and not headings else ""


def _is_bare_list(node: LexborNode) -> bool:
    """A list, or what wraps one with no label of its own before it."""
    at: LexborNode | None = node
    while at is not None and at.tag not in _LISTS:
        if at.tag == "a" or (at.is_text_node and at.text().strip()):
            return False
        at = at.child or at.next
    return at is not None


def _text(node: LexborNode) -> str:
    """Without the sign of a permalink at either end. That of "C#" is none."""
    text = " ".join(node.text()[: 8 * _LONGEST].split())[:_LONGEST]
    return _PERMALINK.sub("", text).strip()
