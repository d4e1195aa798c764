"""What a group is called, what it rests on, and whether that is clear."""

import re
from itertools import takewhile

from crawlcomm.auto.lists.archives import Archive, Index
from crawlcomm.auto.lists.chapters import Chapter
from crawlcomm.auto.lists.folders import Folder
from crawlcomm.auto.lists.group import Doubt, Group
from crawlcomm.auto.lists.site import Page
from crawlcomm.drawing.labels import labels, plain_title, shortened
from crawlcomm.support.text import counted, printable

_COUNT = re.compile(r"\s*\(\d+\)$")
_ARROWS = re.compile(r"^\[\w+\] |\s*[>»:\u2190-\u21ff\u25a0-\u27bf]+$")  # And a wiki's "[edit]".
_LONGEST = 60
_FEW = 5
_AGREED = 0.75


def label(group: Group) -> str:
    """Its caption, or else what its holder or its folder is called."""
    if group.caption and not isinstance(group, Folder):
        return shortened(printable(plain_title(_ARROWS.sub("", group.caption))), _LONGEST)
    if isinstance(group, Archive | Chapter):
        return page_label(group.holder, group)
    levels = zip(*(link.split("/") for link in group.entries), strict=False)
    shared = "/".join(parts[0] for parts in takewhile(lambda parts: len(set(parts)) == 1, levels))
    folder = group.path if isinstance(group, Folder) else shared
    page = group.site.get(folder)
    return page_label(page, group) if page else printable(folder.rpartition("/")[2]) or "Outline"


def page_label(page: Page, group: Group) -> str:
    """What links call a listing, or a page's title without the site's name."""
    other = next((each for each in group.members if each is not page), page)
    linking = (
        each
        for each in (other, *group.site.pages.values())
        if each is not page and each.shapes_to(page)
    )
    text = printable(_COUNT.sub("", next(linking, page).placed_to(page).text)).strip("#, ")
    titles = {each.url: each.title for each in (page, other) if each.title}
    title = plain_title(labels([page.url, other.url], titles)[page.url], page.url, page.is_archive)
    is_its_name = isinstance(group, Archive) and _letters(text) in _letters(
        f"{page.title} {page.name}"
    )
    is_better = is_its_name and not (len(title) < len(text) and _letters(title) in _letters(text))
    has_no_title = page.title == other.title and other is not page
    return text if _letters(text) and (is_better or has_no_title) else shortened(title, _LONGEST)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def grounds(group: Group) -> str:
    """What the answer rests on, to follow its name."""
    others = [page for page in group.members if page in group.asked]
    against = sum(not group.asked[page] for page in others)
    pages = counted(len(group.members), "page")
    most = f"all but {against:,}" if against else "all"
    if isinstance(group, Index):
        where = (
            f"under that caption on {page_label(group.holder, group)}"
            if group.caption
            else "on that page"
        )
        return f"The {pages} listed {where}."
    if isinstance(group, Archive):
        place = group.start.placed_to(group.holder).place
        how, holder = ("tagged so", "the tag") if place == "tag" else ("filed there", "its page")
        return f"The {pages} {how}; {most} link back to {holder}."
    if isinstance(group, Chapter):
        return f"The {pages} of that section; {most} link up to the page that lists them."
    if isinstance(group, Folder):
        return f"The {pages} that links lead to under that address."
    part = (
        "their own"
        if group.doubt == Doubt.LISTED
        else "that branch of the"
        if group.doubt == Doubt.SECTION
        else "the site's"
    )
    return f"The {pages} of {part} outline; {most} show it alike."


def weakness(group: Group) -> str:
    """Why it may not be what the user wants. Empty if it is clear."""
    if group.doubt == Doubt.EVERYTHING or group.doubt == Doubt.OUTLINE:
        return "It is all that the site lists, so it may be several topics. Try --basis links."
    if isinstance(group, Folder) and not group.is_borne_out:
        return "No list of the site holds the start, so this rests on addresses. Try --basis links."
    if group.doubt == Doubt.MENTIONED:
        return "One page lists them, but they do not name it as their place. Try --basis links."
    if group.asked and group.agreement < _AGREED and not isinstance(group, Chapter):
        return f"Only {group.agreement:.0%} of its pages agree that they belong. Try --basis links."
    if len(group.members) < _FEW:
        return "The site files the start with only a few pages. For more, try --size 20."
    return ""
