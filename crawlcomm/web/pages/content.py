"""What a page holds besides its links: text, a form in its place, or an apology."""

import re
import zlib

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.pages import listings, vocabulary
from crawlcomm.web.pages.elements import ancestors, is_inside, length, value
from crawlcomm.web.pages.markup import FORM, LOGIN, SKETCH_WORDS, Content

_UNSHOWN = ["script", "style", "svg", "noscript"]
_FOOTER = "body > footer, #footer"
_FURNITURE = "nav, aside, footer, dialog, body > header"
_ROLES = "navigation", "complementary", "contentinfo", "banner", "search", "dialog"
_FIELDS = "textarea, input:not([type]), input[type=text i], input[type=email i]"
_BESIDE_CONTENT = re.compile(r"comment|reply|newsletter|subscri|search|feedback|cart|basket", re.I)
_CLOCK = re.compile(rb"\d(?:\d?:\d\d:\d\d[\d.:+Z-]*|\d*(?:\.\d+ ?(?:m?s|sec|seconds)| ?ms)\b)")
_TOKEN = re.compile(rb"\W?(?:[\da-f-]{16,}|\d{10}[\d.]*)\W?")
_DIGIT = re.compile(rb"\d")
_EDGE = 600
_TITLE_PARTS = re.compile(r"\s[-|\u2013\u2014\u00b7\u00bb:]+\s")
_MOVE = re.compile(
    r"""\blocation(?:\.href)?\s*=\s*["']([^"']+)["']\s*(?:[;}]|$)"""
    r"""|\blocation\.(?:replace|assign)\(\s*["']([^"']+)["']\s*\)"""
)
_CONDITIONAL = re.compile(r"\bif\b|&&|\|\||click|function\s+\w")
_SOURCE = re.compile(r"[/_.-](?:src|source|modules|xref|code)\b|\.\w{1,4}\.html$", re.I)
_LINE_TEN = ", ".join(f"[id='{name}10']" for name in ("", "l000", "L", "line-", "line."))
_BRIEF = 400
"""Characters of text, below which a page says next to nothing of its own."""


def scripted_move(document: LexborHTMLParser) -> str:
    """Where a page leads that holds nothing but a script that leaves it."""
    for script in document.tags("script")[:5]:
        code = script.text().strip()
        move = _MOVE.search(code) if len(code) < 1000 and not _CONDITIONAL.search(code) else None
        if move and length(document.body) - len(code) < _BRIEF:
            return (move[1] or move[2]).replace("\\/", "/")
    return ""


def read(document: LexborHTMLParser, url: str, title: str, links: dict[int, str]) -> Content:
    """`links` has each link element's address by its `mem_id`. This takes the document apart."""
    body = document.body or document.root
    if body is None:
        return Content()
    onward = listings.onward_links(document, links)
    document.strip_tags(_UNSHOWN)
    _remove(body.css(_FOOTER), body)
    gist = _gist(body)
    main = body.css_first("main, [role=main]") or body
    _remove(main.css(_FURNITURE), main)
    _remove([node for node in main.css("[role]") if node.attrs.get("role") in _ROLES], main)
    first = main.css_first("h1") or main.css_first("h2")
    heading = " ".join(first.text().split())[:200] if first else ""
    anchors = [node for node in main.css("a") if node.mem_id in links]
    size = length(main)
    prose = size - sum(map(length, anchors))
    queried = url.partition("?")[0] + "?"
    has_variants = "?" in url or any(link.startswith(queried) for link in links.values())
    said = [heading, *_TITLE_PARTS.split(title)]
    if prose < _BRIEF // 2 and len(anchors) <= 3:
        said.append(" ".join(main.text(separator=" ").split()))
        if heading and "page" not in said[-1].lower():  # A function may say so of a file.
            said.pop()
    inputs = main.css_first("input, textarea") is not None
    fields = [n for n in main.css(_FIELDS)[:50] if not _is_beside_content(n)] if inputs else []
    return Content(
        heading=heading,
        gist=gist,
        sketch=_sketch(main) if has_variants else [],
        brief=prose < _BRIEF,
        is_code=_SOURCE.search(url) is not None and _is_code(main, size),
        missing=prose < 2 * _BRIEF and any(map(vocabulary.NOT_FOUND.search, said)),
        form=_form(main, fields, prose, len(anchors), f"{title} {heading} {url}") if inputs else "",
        fields=" ".join(value(field, "name")[:40] or "?" for field in fields),
        shape=listings.shape(
            main, url, [(links[a.mem_id], a) for a in anchors], size, prose, onward
        ),
    )


def _remove(nodes: list[LexborNode], root: LexborNode) -> None:
    for node in reversed(nodes):
        # A role may also be on what wraps the whole page.
        if node.mem_id != root.mem_id and (node.tag != "div" or not node.css_first("h1")):
            node.decompose()


def _is_code(main: LexborNode, size: int) -> bool:
    """One block of code, or numbered lines with no paragraph among them."""
    if main.css_first(_LINE_TEN) is not None and sum(map(length, main.css("p"))) < _BRIEF:
        return True
    return max(map(length, main.css("pre")), default=0) > 0.9 * size


def _gist(body: LexborNode) -> str:
    """A checksum of what is shown, less the clock times and tokens near its two ends."""
    text = body.text(separator=" ", strip=True).encode("utf-8", "replace")
    head = text[:_EDGE]
    middle = text[_EDGE:-_EDGE]
    tail = text[_EDGE:][-_EDGE:]
    shown = (_steady(head) + middle + _steady(tail)) if middle else _steady(text)
    shown = shown.translate(None, b" \t\r\n")
    media = body.css("[src]")
    sources = " ".join(value(node, "src") for node in media).encode("utf-8", "replace")
    return f"{len(shown)} {zlib.crc32(shown)} {zlib.crc32(sources)}" if shown else ""


def _steady(text: bytes) -> bytes:
    if not _DIGIT.search(text):
        return text
    words = _CLOCK.sub(b"", text).split()
    return b"".join([word for word in words if len(word) < 10 or not _TOKEN.fullmatch(word)])


def _sketch(main: LexborNode) -> list[int]:
    words = set(main.text(separator=" ").encode("utf-8", "replace").split())
    return sorted(map(zlib.crc32, words))[:SKETCH_WORDS]


def _form(main: LexborNode, fields: list[LexborNode], prose: int, links: int, names: str) -> str:
    """The kind of form that stands in place of content, if one does."""
    password = main.css_first("input[type=password i]")
    if not fields and password is None:
        return ""
    controls = main.css("label, button, select, textarea, legend")
    prose -= sum(length(node) for node in controls[:200] if not is_inside(node, "label"))
    if password is not None:
        if vocabulary.mentions(names, vocabulary.SIGN_IN):
            return LOGIN if prose < 2 * _BRIEF else ""
        return LOGIN if prose < _BRIEF // 2 and links <= 3 else ""
    filled_in = len(fields) > 1 or fields[0].tag == "textarea"
    return FORM if filled_in and prose < _BRIEF and links <= 12 else ""


def _is_beside_content(field: LexborNode) -> bool:
    """Outside a form, a field is part of a demonstration. An article may end in a form, too."""
    form = next((node for node in ancestors(field) if node.tag == "form"), None)
    if form is None:
        return True
    names = " ".join(value(form, attribute) for attribute in ("id", "class", "action"))
    return _BESIDE_CONTENT.search(names) is not None
