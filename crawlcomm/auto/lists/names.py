"""What to call a group, in the site's own words."""

import re
from collections.abc import Iterable

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import file_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.drawing.labels import labels, plain_title, shortened
from crawlcomm.support.text import letters, printable

_COUNT = re.compile(r"\s*\((\d{1,7})\)$")
_YEAR = re.compile(r"(?:19|20)\d\d")
_WORD = re.compile(r"[\w+#]+")
_BACK = re.compile(
    r"^[\s<>«»\u2039\u203a\u2190-\u21ff]*"
    r"(?:(?:back|return|up) to |zurück zu[mr]? |retour à |volver a )?",
    re.I,
)
_DECORATION = re.compile(r"^\[\w+\] |\s*[>»:\u2190-\u21ff\u25a0-\u27bf]+$")  # "[edit]" and arrows.


def label_name(text: str) -> str:
    """The text of a link to a list, without a count, a hash before it or words that lead back."""
    return printable(_BACK.sub("", _COUNT.sub("", text))).lstrip("# ").rstrip(", ")


def printed_count(text: str) -> int:
    """The number in "Tea (60)", or 0. A year is no count."""
    found = _COUNT.search(text)
    return int(found[1]) if found and not _YEAR.fullmatch(found[1]) else 0


def is_named_in(name: str, title: str) -> bool:
    """Whether a title has the words of a name."""
    words = " ".join(_WORD.findall(name.casefold()))
    return f" {words} " in f" {' '.join(_WORD.findall(title.casefold()))} "


def caption_name(caption: str) -> str:
    """A caption without arrows, edit links or words that lead back."""
    bare = _DECORATION.sub("", _BACK.sub("", caption))
    return shortened(printable(plain_title(bare)), limits.LONGEST_NAME)


def page_name(
    site: Site, page: SitePage, members: Iterable[SitePage], prefers_label: bool = False
) -> str:
    """A page's title without the site's name, which a member's title shows.

    The text of a link to it stands in where all titles are the same. With `prefers_label` it also
    does where the title only wraps it, as "Posts tagged Tea" wraps "Tea".
    """
    other = next((member for member in members if member is not page), page)
    text = _link_text(page, [other, *site.pages.values()])
    titles = {each.url: each.title for each in (page, other) if each.title}
    title = plain_title(labels([page.url, other.url], titles)[page.url], page.url, page.is_archive)
    if letters(text):
        if page.title == other.title and other is not page:
            return text
        is_in_title = letters(text) in letters(f"{page.title} {page.key}")
        wraps_title = len(title) < len(text) and letters(title) in letters(text)
        if prefers_label and is_in_title and not wraps_title:
            return text
    return shortened(title, limits.LONGEST_NAME)


def folder_name(site: Site, folder: str, members: Iterable[SitePage]) -> str:
    """That of its page, if it has one that was read, and else the end of its path."""
    if page := site.get(folder):
        return page_name(site, page, members)
    return printable(file_name(folder)) if "/" in folder else "Outline"


def _link_text(page: SitePage, sources: Iterable[SitePage]) -> str:
    """What the first of the sources that links to a page calls it."""
    for source in sources:
        if source is not page and source.shapes_to(page):
            return label_name(source.placement_to(page).text)
    return ""
