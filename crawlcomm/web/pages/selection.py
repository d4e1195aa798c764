"""`--select`: soupsieve's selectors, matched against the tree that a browser builds."""

from typing import Any

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.core.errors import UsageError


def check_selector(select: str) -> None:
    import soupsieve

    try:
        soupsieve.compile(select)
    except (soupsieve.SelectorSyntaxError, NotImplementedError, ValueError) as error:
        cause = str(error).splitlines()[0]
        raise UsageError(f"--select {select!r} is not a CSS selector: {cause}") from None


def selected(document: LexborHTMLParser, select: str) -> set[int]:
    """The `mem_id` of each matching element, and of all within them."""
    from bs4 import BeautifulSoup

    soup = BeautifulSoup("", "html.parser")
    sources: dict[int, int] = {}
    waiting: list[tuple[LexborNode | None, Any]] = [(document.root, soup)]
    while waiting:
        node, parent = waiting.pop()
        if node is None:
            continue
        waiting.append((node.next, parent))
        if node.is_element_node:
            attributes = {name: value or "" for name, value in node.attributes.items()}
            tag = soup.new_tag(node.tag or "", attrs=attributes)
            parent.append(tag)
            sources[id(tag)] = node.mem_id
            waiting.append((node.first_child, tag))
        elif node.is_text_node:
            parent.append(node.text_content or "")
    chosen: set[int] = set()
    for match in soup.select(select):
        if sources[id(match)] not in chosen:
            chosen.update(sources[id(tag)] for tag in (match, *match.find_all(True)))
    soup.clear(decompose=True)  # A tree is all cycles, which would wait for the collector.
    return chosen
