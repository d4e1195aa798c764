"""Tabs as a page without scripts would show them: every panel open, each under its own label."""

from collections.abc import Iterator
from itertools import islice

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.pages.elements import ancestors, length, value

_TABS = "[role=tab], [data-toggle=tab], [data-bs-toggle=tab]"
_LONGEST_LABEL = 100
_NEAR = 3  # How many wrappers a row of labels may have that its panels do not share.

_Pairs = Iterator[tuple[LexborNode, LexborNode]]


def open_tabs(document: LexborHTMLParser) -> None:
    pairs = [*_by_reference(document), *_by_order(document)]
    done: set[int] = set()
    for label, panel in pairs:
        around = {up.mem_id for up in ancestors(label)}
        if panel.mem_id in around or done & {label.mem_id, panel.mem_id}:
            continue
        done |= {label.mem_id, panel.mem_id}
        for name in "hidden", "aria-hidden", "style":
            if name in panel.attrs:
                del panel.attrs[name]
        panel.attrs["role"] = "tabpanel"
        if 0 < length(label) <= _LONGEST_LABEL and not label.css_first("h1, h2, h3, h4, h5, h6"):
            caption = document.create_node("summary")
            caption.insert_child(label.text())
            panel.insert_before(caption)
            label.decompose(recursive=False)


def _by_reference(document: LexborHTMLParser) -> _Pairs:
    """The tab names its panel's id, or the panel its tab's."""
    tabs = document.css(_TABS)
    panels = document.css("[aria-labelledby]:is([role=tabpanel], [class*=tab-pane], .tabpanel)")
    by_id = {node.id: node for node in document.css("[id]")} if tabs or panels else {}
    for tab in tabs:
        for name in "aria-controls", "href", "data-bs-target", "data-target":
            if panel := by_id.get(value(tab, name).removeprefix("#") or " "):
                yield tab, panel
                break
    for panel in panels:
        if label := by_id.get(value(panel, "aria-labelledby")):
            yield (label if length(label) else label.parent or label), panel  # An empty anchor.


def _by_order(document: LexborHTMLParser) -> _Pairs:
    """A row of labels, and after it as many panels."""
    rows = [(row, row.css("[role=tab]")) for row in document.css("[role=tablist]")]
    radios = {node.id for node in document.css("input[type=radio][id]:not(form *)")}
    for row in document.css(":has(> label[for])") if radios else ():
        labels = _children(row, "input")
        if all(label.tag == "label" and value(label, "for") in radios for label in labels):
            rows.append((row, labels))
    for row, labels in rows:
        if len(labels) > 1:
            yield from zip(labels, _panels_after(row, len(labels)), strict=False)


def _panels_after(row: LexborNode, count: int) -> list[LexborNode]:
    for wrapper in row, *islice(ancestors(row), _NEAR):
        following = list(islice(_following(wrapper), count + 1))
        if not following:
            continue
        marked = [node for node in following if value(node, "role") == "tabpanel"]
        if len(marked) >= count:
            return marked
        inside = _children(following[0])
        if len(following) == count:
            return following
        return inside if len(inside) == count else []
    return []


def _following(node: LexborNode) -> Iterator[LexborNode]:
    after = node.next
    while after is not None:
        if after.is_element_node and after.tag not in ("script", "style"):
            yield after
        after = after.next


def _children(node: LexborNode, *but: str) -> list[LexborNode]:
    return [child for child in node.iter() if child.is_element_node and child.tag not in but]
