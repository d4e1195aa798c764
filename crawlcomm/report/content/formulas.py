"""Formulas as their TeX source, in the place of all their renderings."""

import re

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.web.pages.elements import length, value

FORMULA = "crawlcomm-formula"
r"""The element that stands for one. Its text is `\(source\)` or `\[source\]`."""

_DELIMITED = re.compile(
    r"""\\\( (?P<inline>(?:(?!\\\().)+?) \\\)
      | \\\[ (?P<block>(?:(?!(?<!\\)\\\[).)+?) \\\]
      | \$\$ (?P<dollars>[^$]+) \$\$
      | (?P<environment> \\begin\{(?P<name>[a-z*]+)\} .{0,5000}? \\end\{(?P=name)\} )
      | (?<![\w$]) \$ (?P<dollar>[^\s$][^$]*) (?<!\s) \$ (?!\w)""",
    re.VERBOSE | re.DOTALL,
)
_TYPESETTER = re.compile("mathjax|katex", re.I)
_CALLED_MATHS = "[class*=math], [class*=formula], [class*=equation]"
_IMAGES = "img:is(.math, .latex, .tex, [class^=formula], .math > p > *)[alt]"


def has_maths(document: LexborHTMLParser) -> bool:
    r"""Whether `\(` and `$` delimit TeX here. Elsewhere they are a shell's or a pattern's."""
    for node in document.css("script, link[href]"):
        if _TYPESETTER.search(value(node, "src") or value(node, "href") or node.text()):
            return True
    return any(_DELIMITED.fullmatch(node.text().strip()) for node in document.css(_CALLED_MATHS))


def split_formulas(text: str) -> list[str]:
    """Plain text and formulas in turn, beginning and ending with plain text."""
    parts = []
    end = 0
    for match in _DELIMITED.finditer(text):
        kind = match.lastgroup or ""
        parts += [
            text[end : match.start()],
            _delimited(match[kind], kind not in ("inline", "dollar")),
        ]
        end = match.end()
    return [*parts, text[end:]]


def mark_formulas(document: LexborHTMLParser) -> None:
    """Replace each formula that has markup of its own by a `FORMULA` element."""
    for node in document.css('script[type^="math/tex"]'):
        _replace(node, _delimited(node.text(), "display" in value(node, "type")))
    for node in document.css(".MathJax_Preview, span.MathJax, .MathJax_Display"):
        node.decompose(recursive=False)
    for node in document.css("math:not(math *)"):
        _mark_mathml(node)
    for node in document.css(_IMAGES):
        if source := value(node, "alt"):
            is_delimited = source.startswith((r"\[", r"\("))
            _replace(node, source if is_delimited else _delimited(source.strip("$")))
    for node in document.css("span:not([class], :has(*), pre *, code *)"):
        text = node.text()
        if text.startswith("$") and _DELIMITED.fullmatch(text):  # Set apart for a script to find.
            _replace(node, split_formulas(text)[1])


def _mark_mathml(node: LexborNode) -> None:
    tex = node.css_first('annotation[encoding*="tex" i]:not([encoding^="text" i])')
    source = tex.text() if tex else value(node, "alttext")
    is_block = value(node, "display") == "block"
    for annotation in node.css("annotation, annotation-xml"):
        annotation.decompose(recursive=False)
    text = node.text()
    while (up := node.parent) and _only_renders(up, node):
        node = up
    if source:
        _replace(node, _delimited(source, is_block))
    else:
        node.replace_with(text)


def _replace(node: LexborNode, text: str) -> None:
    formula = node.parser.create_node(FORMULA)
    formula.insert_child(text)
    node.replace_with(formula)


def _only_renders(wrapper: LexborNode, formula: LexborNode) -> bool:
    if wrapper.tag != "span" and "-" not in (wrapper.tag or ""):
        return False
    others = (node for node in wrapper.iter(include_text=True) if node.mem_id != formula.mem_id)
    return all(map(_is_rendering, others))


def _is_rendering(node: LexborNode) -> bool:
    if node.is_element_node:
        return value(node, "aria-hidden") == "true" or node.tag == "img"
    return not length(node)


def _delimited(source: str, is_block: bool = False) -> str:
    source = " ".join(re.sub(r"(?<!\\)%.*\n", "", source).split())
    return source and (rf"\[{source}\]" if is_block else rf"\({source}\)")
