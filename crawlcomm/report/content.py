"""The main text of a page, without its menus and footers.

Markup says where most of those are. The rest give themselves away by standing before or after the
content, and by being links or words that the site's other pages have too.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.pages.elements import ancestors

_NO_TEXT = (
    "script, style, template, noscript, svg, iframe, object, canvas, button, select, textarea, "
    'dialog, [hidden]:not([hidden="until-found"]), [aria-hidden="true"]'
)
_AROUND = (
    "nav, [role=navigation], [role=banner], [role=contentinfo], [role=search], [role=menu], "
    "[role=menubar], [role=dialog], [role=complementary], footer, aside, header"
)
_NAMED_AROUND = re.compile(
    r"""(?: (?:^|\s) (?:(?:site|page|main|top|side|global|primary)[-_]?)? (?:nav|menu|sidebar)
          | nav(?:bar|igation|header) | footer | masthead | breadcrumbs? | pagination
          | prev(?:ious)?-next[\w-]* | (?:skip|jump)-(?:links?|to[\w-]*)
        ) (?:\s|$)""",
    re.IGNORECASE | re.VERBOSE,
)
_INLINE = frozenset(
    "a abbr b bdi bdo big cite code data del dfn em font i img ins kbd label mark nobr q rp rt "  # noqa: SIM905
    "ruby s samp slot small span strike strong sub sup time tt u var wbr".split()
)
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_TEMPLATE_SHARE = 0.7


class Block(NamedTuple):
    """A run of text between two line breaks of the layout."""

    text: str
    linked: int
    """How many of its characters are in links."""
    path: tuple[int, ...]
    """The elements around it, outermost first."""
    is_heading: bool


class Content(NamedTuple):
    blocks: list[Block]
    is_marked: bool
    """Whether the page itself says that this is its main content."""


def read_content(html: str) -> Content:
    document = LexborHTMLParser(html)
    if document.body is None:
        return Content([], False)
    left_out = {node.mem_id for node in document.css(_NO_TEXT)}
    marked = [
        node
        for selector in ("[role=main]", "main")
        for node in document.css(selector)
        if node.mem_id not in left_out and node.text(strip=True)
    ]
    articles = document.css("article")
    root = (marked or [document.body])[0]
    # What holds the main content or the title is no menu, whatever it is called.
    holders = {up.mem_id for n in (*marked, *articles[:1]) for up in (n, *ancestors(n))}
    titled = {up.mem_id for n in root.css("h1")[-1:] for up in ancestors(n)}
    for node in root.css(_AROUND):
        in_content = any(up.tag in ("article", "section") for up in ancestors(node))
        is_part = (node.tag == "header" and (in_content or node.mem_id in titled)) or (
            node.tag == "aside" and in_content
        )
        if not is_part and node.mem_id not in holders:
            left_out.add(node.mem_id)
    half, protected = len(root.text(strip=True)) / 2, holders | titled
    for node in root.css("a, div, ul, ol, table, td, p, form"):
        names = f"{node.attrs.get('class') or ''} {node.attrs.get('id') or ''}"
        if (node.tag == "form" or _NAMED_AROUND.search(names)) and node.mem_id not in protected:
            may_be_all = node.tag == "form" or not protected
            if not (may_be_all and _unlinked(node) > half):
                left_out.add(node.mem_id)
    left_out.discard(root.mem_id)
    return Content(_blocks(root, left_out), bool(marked))


def repeated(contents: Iterable[Content]) -> set[str]:
    """The texts that are on more than half of these pages, and on two at least."""
    counts: Counter[str] = Counter()
    pages = 0
    for content in contents:
        counts.update({block.text for block in content.blocks})
        pages += 1
    return {text for text, count in counts.items() if count > max(1, pages / 2)}


def main_text(content: Content, template: set[str]) -> str:
    blocks = content.blocks
    if not content.is_marked:
        blocks = _trimmed(_trimmed(blocks, template)[::-1], template)[::-1]
    return "\n".join(block.text for block in blocks)


def _unlinked(node: LexborNode) -> int:
    return len(node.text(strip=True)) - sum(len(a.text(strip=True)) for a in node.css("a"))


def _trimmed(blocks: list[Block], template: set[str]) -> list[Block]:
    """Without the elements at the front that are mostly template, from the outermost in."""
    start, end, depth = 0, len(blocks), 0
    while end - start > 1:
        numbered = groupby(range(start, end), lambda n: blocks[n].path[depth:][:1] or n)  # noqa: B023
        for _, numbers in numbered:
            part = [blocks[number] for number in numbers]
            if not _is_template(part, template):
                end, depth = start + len(part), depth + 1
                break
            if len(part) == len(blocks):  # A wrapper says nothing of what is in it.
                depth += 1
                break
            start += len(part)
        else:
            return blocks[start:] or blocks
    return blocks[start:]


def _is_template(blocks: list[Block], template: set[str]) -> bool:
    if any(block.is_heading and block.text not in template for block in blocks):
        return False
    common = sum(len(b.text) if b.text in template else b.linked for b in blocks)
    own = sum(len(block.text) for block in blocks) - common
    return common >= _TEMPLATE_SHARE * (common + own) and own < 200


def _blocks(root: LexborNode, left_out: set[int]) -> list[Block]:
    blocks: list[Block] = []
    run: list[tuple[str, bool]] = []
    path: list[int] = []
    inside: Counter[str] = Counter()

    def end_block() -> None:
        text = _CONTROLS.sub("", "".join(piece for piece, _ in run))
        text = text.strip("\n").rstrip() if inside["pre"] else " ".join(text.split())
        linked = sum(len(" ".join(piece.split())) for piece, is_link in run if is_link)
        if text:
            blocks.append(Block(text, linked, tuple(path), inside["h1"] > 0))
        run.clear()

    waiting = [(root, True)]
    while waiting:
        node, opens = waiting.pop()
        tag = node.tag or ""
        if tag == "-text":
            run.append((node.text_content or "", inside["a"] > 0))
        elif not (tag.startswith("-") or node.mem_id in left_out or _is_permalink(node)):
            if tag not in _INLINE:
                end_block()
                path[len(path) - (not opens) :] = [node.mem_id] * opens
            inside[tag] += 1 if opens else -1
            if opens:
                waiting.append((node, False))
                waiting += [(child, True) for child in node.iter(include_text=True)][::-1]
    end_block()
    return blocks


def _is_permalink(node: LexborNode) -> bool:
    """The lone sign, such as ¶, by which a heading links to itself."""
    if node.tag != "a" or "#" not in (node.attrs.get("href") or ""):
        return False
    text = node.text(strip=True)
    return len(text) == 1 and not text.isalnum()
