"""Superscripts and subscripts in plain text, as in `10^0.5`, `2^(1/2)` and `x_i`."""

import re

from selectolax.lexbor import LexborNode

_ONE_TERM = re.compile(r"[-+−]?(?:\d+(?:\.\d+)?|[^\W\d_]+)")
_ORDINAL = re.compile(r"st|nd|rd|th|e|er|re|ère|ème|nde?|o|a|º|ª|TM|SM")
_NO_MARKS = "", ""


def script_marks(node: LexborNode, before: str) -> tuple[str, str]:
    """What to write on each side of a `sup` or a `sub`, given the text `before` it."""
    text = node.text().strip()
    last = before[-1:].strip()
    following = node.next.text()[:1] if node.next else ""
    if node.css_first("a[href]"):  # A footnote, whose number must not run into the text.
        return ("[", "]") if last.isalnum() and text[:1].isalnum() else _NO_MARKS
    if not any(map(str.isalnum, text)) or _reads_as_it_is(node.tag, text, last, following):
        return _NO_MARKS
    sign = "^" if node.tag == "sup" else "_"
    is_bracketed = re.fullmatch(r"\([^()]*\)", text)
    if is_bracketed or (_ONE_TERM.fullmatch(text) and not following.isalnum()):
        return sign, ""
    return f"{sign}(", ")"


def _reads_as_it_is(tag: str | None, text: str, last: str, following: str) -> bool:
    """Such as H2O, 1st, [3], and small print that follows no word."""
    if tag == "sub":
        return not last or (text.isdigit() and last.isalpha() and not following.isdigit())
    if text.startswith("[") or not (last or len(text) <= 2 or text.lstrip("-+−").isdigit()):
        return True
    return bool(_ORDINAL.fullmatch(text)) and (last.isdigit() or len(text) > 1)
