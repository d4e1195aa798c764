"""A page as a reader gets it: without hidden text and controls, and with formulas as TeX."""

import math
import re

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.pages.elements import ancestors, length, value

_NO_TEXT = (
    "script, style, template, svg, iframe, object, canvas, audio, video, select, "
    "textarea, rp, rt, button:not(:is(h1, h2, h3, h4, h5, h6, dt) > *)"
)
_HIDDEN = (
    'dialog, noscript, [hidden]:not([hidden="until-found"]), [aria-hidden="true"], '
    ".sr-only, .visually-hidden, .screen-reader-text"
)
_NAVIGATION = (
    "nav, [role=navigation], [role=banner], [role=contentinfo], [role=search], [role=menu], "
    "[role=menubar], [role=dialog], [role=tooltip]"
)
_HIDES = re.compile(r"(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*hidden)", re.I)
_PLAIN_SELECTOR = re.compile(r"(?:[a-z]+\d?)?([.#][a-z_][\w-]*)", re.I | re.A)


def visible(html: str) -> LexborHTMLParser:
    document = LexborHTMLParser(html)
    _write_formulas(document)
    hidden = document.css(", ".join((_HIDDEN, _NAVIGATION, *_hidden_by(document))))
    styled = document.css("[style]:not(pre[style*=visibility])")  # Such code waits for a script.
    hidden += [node for node in styled if _HIDES.search(value(node, "style"))]
    folds = {value(node, "aria-controls") for node in document.css("[aria-controls]")}
    _remove(document.css(_NO_TEXT))
    # What holds the whole page is shown by a script, or was left open by mistake.
    mains = [node for node in document.css("main, [role=main]") if length(node)]
    whole = {up.mem_id for node in mains[:1] or document.css("body") for up in ancestors(node)}
    most = math.inf if mains else max(500, 0.8 * length(document.body))
    for node in hidden:
        is_tab = value(node, "role") == "tabpanel" or (  # Its code is one click away.
            (node.id or " ") in folds and node.css_first("pre, table")
        )
        if not (is_tab or node.tag == "body" or node.mem_id in whole or length(node) > most):
            _remove([node])
    _remove([node for node in document.css('a[href*="#"]') if _is_sign(node.text(strip=True))])
    return document


def _remove(nodes: list[LexborNode]) -> None:
    for node in nodes:
        node.decompose(recursive=False)


def _is_sign(text: str) -> bool:
    """Such as the ¶ by which a heading links to itself."""
    return len(text) == 1 and not text.isalnum()


def _hidden_by(document: LexborHTMLParser) -> list[str]:
    """The classes and ids that the page's own styles hide, and that no other rule may show."""
    sheet = " ".join(node.text() for node in document.css("style:not(noscript *, [media=print])"))
    hiding: dict[str, str] = {}
    rules: set[str] = set()
    depth = 0
    before = ""
    for text, brace in re.findall(r"([^{}]*)([{}]|\Z)", re.sub(r"(?s)/\*.*?(\*/|\Z)", "", sheet)):
        if brace == "}" and ("display" in text or "visibility" in text):
            if not _HIDES.search(text):
                rules.update(re.findall(r"[.#][\w-]+", before))
            elif depth == 1:
                plain = map(_PLAIN_SELECTOR.fullmatch, map(str.strip, before.split(",")))
                hiding |= {match[0]: match[1] for match in plain if match}
        depth = depth + (1 if brace == "{" else -1)
        before = text
    return [selector for selector, name in hiding.items() if name not in rules]


def _write_formulas(document: LexborHTMLParser) -> None:
    """Put a formula's source in the place of all its renderings."""
    for node in document.css('script[type^="math/tex"]'):
        node.replace_with(_delimited(node.text(), "display" in value(node, "type")))
    _remove(document.css(".MathJax_Preview, span.MathJax, .MathJax_Display"))
    for node in document.css("math:not(math *)"):
        tex = node.css_first('annotation[encoding*="tex" i]:not([encoding^="text" i])')
        source = tex.text() if tex else value(node, "alttext")
        is_block = value(node, "display") == "block"
        _remove(node.css("annotation, annotation-xml"))
        text = _delimited(source, is_block) if source else node.text()
        while (up := node.parent) and _only_renders(up, node):
            node = up
        node.replace_with(text)
    for node in document.css("img:is(.math, .latex, .tex, [class^=formula], .math > p > *)[alt]"):
        source = value(node, "alt")
        node.replace_with(source if source[:2] in (r"\[", r"\(") else _delimited(source.strip("$")))


def _only_renders(wrapper: LexborNode, formula: LexborNode) -> bool:
    return (wrapper.tag == "span" or "-" in (wrapper.tag or "")) and all(
        node.mem_id == formula.mem_id
        or (
            value(node, "aria-hidden") == "true" or node.tag == "img"
            if node.is_element_node
            else not length(node)
        )
        for node in wrapper.iter(include_text=True)
    )


def _delimited(source: str, is_block: bool = False) -> str:
    source = " ".join(re.sub(r"(?<!\\)%.*\n", "", source).split())
    return source and (rf"\[{source}\]" if is_block else rf"\({source}\)")
