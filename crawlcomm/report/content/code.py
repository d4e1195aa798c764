"""Blocks of code, as their plain text with the language's name."""

import re
from functools import cache
from itertools import islice

from pygments.lexers import get_all_lexers  # type: ignore[import-untyped]
from selectolax.lexbor import LexborNode

from crawlcomm.report.content.tree import UNPRINTED, Block
from crawlcomm.web.pages.elements import ancestors, value

CODE = (
    "pre, textarea, xmp, div.fragment:has(> div.line), code:has(> div), "
    'div[style*="white-space:pre;"]'
)
_LINE_NUMBERS = ":is(.lineno, .linenos, .line-number, .ln, .lnt, .ttc, [data-nosnippet])"
_LANGUAGE = re.compile(r"(?:^|\s)(?:lang(?:uage)?-|highlight-(?:source-)?|brush: ?)([\w+#.-]+)")
_WRAPPERS = 7  # With line numbers in a table, the class that names the language is this far up.


def read_code(node: LexborNode) -> Block:
    language = _language(node)
    for number in node.css(_LINE_NUMBERS):
        if number.mem_id != node.mem_id:
            number.decompose(recursive=False)
    text = node.text()
    if node.css_first("* > :is(br, div, p, li)"):  # Lines are elements.
        parts: list[str] = []
        for part in node.traverse(include_text=True):
            before = part.prev
            ends = before is not None and before.tag in ("div", "p", "li")
            if part.tag == "br" or (ends and not "".join(parts[-1:]).endswith("\n")):
                parts.append("\n")
            if part.is_text_node and not (ends and not part.text().strip()):
                parts.append(part.text())
        text = "".join(parts)
    text = re.sub(r"\A\s*\n", "", UNPRINTED.sub("", text).replace("\xa0", " ")).rstrip()
    return Block("pre", {"language": language}, text=text, size=len(text))


def _language(node: LexborNode) -> str:
    """As named on the block, on its `code`, or on a wrapper that holds nothing else."""
    own = [*node.css("code")[:1], node]
    for each in *own, *islice(ancestors(node), _WRAPPERS):
        if each.tag in ("body", "main", "article", "section", "li", "dd"):
            break
        names = value(each, "class").lower()
        named = [value(each, key).lower() for key in ("data-lang", "data-language")]
        named += _LANGUAGE.findall(names)
        if each in own:
            named += [name for name in names.split() if name in _languages()]
        for name in named:
            if re.fullmatch(r"[\w+#.-]+", name):
                return "" if name in ("default", "none") else name
    return ""


@cache
def _languages() -> frozenset[str]:
    return frozenset(name for _, names, _, _ in get_all_lexers(plugins=False) for name in names)
