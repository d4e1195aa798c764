"""A site's own name, from the titles of its pages."""

import re
from collections import Counter

from crawlcomm.web.pages.markup import Page

_SEPARATOR = re.compile(r" [-–—|·•»«/] | :: |: |\s?[|\uff5c]\s?")
_NAMELESS = re.compile(r"home(?: ?page)?|index|welcome|overview|documentation", re.IGNORECASE)
_EDITION = re.compile(r"(?<=\S) (?:v?\d+\.\S+ )?documentation$|(?<=\S) v?\d+\.\d\S*$")


def site_name(pages: list[Page]) -> str | None:
    """What most of the titles begin or end with, and else the title of the first, the home page."""
    titles = list(dict.fromkeys(page.markup.title for page in pages if page.markup.title))
    ends: Counter[str] = Counter()
    for title in titles:
        parts = _SEPARATOR.split(title)
        ends.update(dict.fromkeys([parts[-1], parts[0]], 1))
    shared = [part for part, count in ends.most_common() if count >= max(2, len(titles) / 2)]
    shared.sort(key=lambda part: not _is_in_address(part, pages[0].url))
    home_title = pages[0].markup.title or ""
    for name in *shared, *_without_nameless_parts(home_title):
        if name and not _NAMELESS.fullmatch(name):
            return _EDITION.sub("", name)
    return None


def _without_nameless_parts(title: str) -> list[str]:
    parts = _SEPARATOR.split(title)
    telling = [part for part in parts if not _NAMELESS.fullmatch(part)]
    return [title] if telling == parts else telling


def _is_in_address(name: str, url: str) -> bool:
    """This tells a project's name from that of its generator or its publisher."""
    return re.sub(r"[\W_]", "", name.lower()) in re.sub(r"[\W_]", "", url.lower())
