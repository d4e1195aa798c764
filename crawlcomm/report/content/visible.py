"""A page as a reader gets it: without hidden text, controls and what it calls navigation."""

import math
import re

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.report.content.formulas import mark_formulas
from crawlcomm.report.content.tabs import open_tabs
from crawlcomm.report.content.tree import HEADINGS
from crawlcomm.web.pages.elements import ancestors, is_inside, length, value

_NO_TEXT = "script, style, template, svg, canvas, select, rp, rt"
_HIDDEN = (
    'dialog, noscript, [hidden]:not([hidden="until-found"]), [aria-hidden="true"]:not(img), '
    ".sr-only, .visually-hidden, .screen-reader-text"
)
_NAVIGATION = (
    "nav, [role=navigation], [role=banner], [role=contentinfo], [role=search], [role=menu], "
    "[role=menubar], [role=dialog], [role=tooltip]"
)
_HIDES = re.compile(r"(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*hidden)", re.I)
_PLAIN_SELECTOR = re.compile(r"(?:[a-z]+\d?)?([.#][a-z_][\w-]*)", re.I | re.A)
_WHOLE_PAGE = 0.8  # A hidden element with this share of the text is shown by a script.
_SHORT_PAGE = 500  # Characters. Of fewer, a menu may well be that share.


def make_visible(document: LexborHTMLParser) -> None:
    mark_formulas(document)
    open_tabs(document)
    hidden = document.css(", ".join((_HIDDEN, _NAVIGATION, *_hidden_by(document))))
    # An invisible block keeps its room on the page, so it is only waiting for a script.
    styled = document.css("[style]:not(:is(pre, ul, ol, table)[style*=visibility])")
    hidden += [node for node in styled if _HIDES.search(value(node, "style"))]
    folds = _folds(document)
    _remove(document.css(_NO_TEXT))
    _remove([node for node in document.css("button") if _is_control(node, folds)])
    # What holds the whole page is shown by a script, or was left open by mistake.
    mains = [node for node in document.css("main, [role=main]") if length(node)]
    whole = {up.mem_id for node in mains[:1] or document.css("body") for up in ancestors(node)}
    most = math.inf if mains else max(_SHORT_PAGE, _WHOLE_PAGE * length(document.body))
    shown = whole | {node.mem_id for node in (*folds.values(), *_chapter_lists(document))}
    for node in hidden:
        if node.mem_id in shown or node.tag == "body" or value(node, "role") == "tabpanel":
            continue
        if length(node) <= most:
            _remove([node])
    _remove([node for node in document.css('a[href*="#"]') if _is_permalink(node)])


def _folds(document: LexborHTMLParser) -> dict[str, LexborNode]:
    """What a button unfolds, by id, where that is writing and no menu."""
    names = {value(node, "aria-controls") for node in document.css("[aria-controls]")}
    named = (node for node in document.css("[id]:not(nav, dialog)") if node.id in names)
    return {
        node.id or "": node
        for node in (named if names else ())
        if value(node, "role") in ("", "region") and node.css_first("pre, table, p")
    }


def _is_control(button: LexborNode, folds: dict[str, LexborNode]) -> bool:
    """A button may also be all of a heading, the label of a fold, or a picture that enlarges."""
    parent = button.parent
    if parent is not None and parent.tag in (*HEADINGS, "dt") and length(parent) == length(button):
        return False
    is_label = "aria-expanded" in button.attrs and value(button, "aria-controls") in folds
    is_picture = not length(button) and button.css_first("img[alt]:not([alt=''])") is not None
    return not (is_label or is_picture)


def _chapter_lists(document: LexborHTMLParser) -> list[LexborNode]:
    """A `nav` that follows an article's title, and is most of that article, is what it says."""
    found = []
    sizes: dict[int, int] = {}
    for node in document.css("article nav"):
        article = next(up for up in ancestors(node) if up.tag == "article")
        if article.mem_id not in sizes:
            sizes[article.mem_id] = length(article)
        if 2 * length(node) <= sizes[article.mem_id]:
            continue
        is_outline = node.css_first("[aria-current]")  # The site's, which lists this page too.
        if not is_outline and node.css_first("li a:not([href^='#'])") and _follows_title(node):
            found.append(node)
    return found


def _follows_title(node: LexborNode) -> bool:
    before = node.prev
    while before is not None and before.tag not in ("h1", "h2"):
        before = before.prev
    return before is not None


def _remove(nodes: list[LexborNode]) -> None:
    for node in nodes:
        node.decompose(recursive=False)


def _is_permalink(link: LexborNode) -> bool:
    """Such as the ¶ by which a heading links to itself. An operator's name is none."""
    text = link.text(strip=True)
    if len(text) != 1 or text.isalnum() or (text.isascii() and text not in "#^"):
        return False
    return text in "¶§" or not (link.css_first("code") or is_inside(link, "code", "pre"))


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
        depth += 1 if brace == "{" else -1
        before = text
    return [selector for selector, name in hiding.items() if name not in rules]
