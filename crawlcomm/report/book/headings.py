"""A heading for each page that tells it from the others."""

import re
from collections import Counter
from collections.abc import Mapping
from urllib.parse import unquote

from crawlcomm.drawing.labels import labels, shortened
from crawlcomm.report.book.anchors import slug
from crawlcomm.report.content.reader import PageText
from crawlcomm.report.content.tree import HEADINGS, Block
from crawlcomm.support.text import printable

_FORMULA = re.compile(r"\\\((.+?)\\\)")


def own_heading(page: PageText) -> str:
    """What a page calls itself, if it does. A formula in it is its bare source."""
    line = _own_line(page)
    return _FORMULA.sub(r"\1", line.line()) if line else ""


def _own_line(page: PageText) -> Block | None:
    """Its title, less any subtitle in a box within its heading."""
    if page.title is None:
        return None
    lines = [child for child in page.title.children if child.text]
    return lines[0] if lines and len(page.title.children) > 1 else page.title


def drop_own_heading(page: PageText, heading: str) -> None:
    """Where the book's heading already says the same. Any image in it stays."""
    own = _own_line(page)
    if own is None or page.title is None or not heading.startswith(_tidy(own_heading(page))):
        return
    if page.title.tag in HEADINGS:
        page.title.tag = "div"
    for leaf in own.walk():
        leaf.pieces = [piece for piece in leaf.pieces if not piece.is_text]
        leaf.text = ""


def choose_headings(own: Mapping[str, str], titles: Mapping[str, str]) -> dict[str, str]:
    """For each page its own heading, or else its title, whichever fewer of the others share.

    `own` has an entry for every page, which is empty if the page has no heading. Where two pages
    are still called the same, the ends of their addresses tell them apart.
    """
    short = labels(list(titles), titles)
    options = {url: [_tidy(own[url]), _tidy(_title(url, short, titles))] for url in own}
    uses = Counter(text for texts in options.values() for text in set(texts))
    chosen = {}
    for url, (heading, title) in options.items():
        is_better = bool(slug(heading)) and (uses[heading] <= uses[title] or not title)
        chosen[url] = heading if is_better else title or _tidy(labels([url], {})[url])
    namesakes: dict[str, list[str]] = {}
    for url, heading in chosen.items():
        namesakes.setdefault(heading, []).append(url)
    for heading, urls in namesakes.items():
        if len(urls) > 1 or not slug(heading):
            chosen.update({url: f"{heading} ({end})" for url, end in _endings(urls).items()})
    return chosen


def _title(url: str, short: Mapping[str, str], titles: Mapping[str, str]) -> str:
    """Without the site's name. A label that was made from the address is no title."""
    label = short.get(url, "")
    return label if label.rstrip("…") in printable(titles.get(url, "")) else ""


def _endings(urls: list[str]) -> dict[str, str]:
    """What is left of each address without the start and the end that all of them share."""
    parts = [url.rstrip("/").split("/") for url in urls]
    while all(len(each) > 1 for each in parts) and len({each[0] for each in parts}) == 1:
        parts = [each[1:] for each in parts]
    while all(len(each) > 1 for each in parts) and len({each[-1] for each in parts}) == 1:
        parts = [each[:-1] for each in parts]
    endings = [_tidy(unquote("/".join(each))) for each in parts]
    return dict(zip(urls, endings if len(set(endings)) == len(urls) else urls, strict=True))


def _tidy(text: str) -> str:
    return shortened(" ".join(printable(text).split()))
