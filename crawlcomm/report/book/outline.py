"""The order of a book, and how its parts nest."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from crawlcomm.drawing.labels import plain_title
from crawlcomm.search.community import Community
from crawlcomm.web.network import urls


class Entry(NamedTuple):
    """A page, or with no `url` the caption of a part. The top level has depth 0."""

    depth: int
    heading: str
    url: str | None


@dataclass(eq=False)
class _Part:
    name: str
    pages: list[str]
    """All that are in it, at any depth, in the order that the list gave."""
    items: dict["_Part | str", None] = field(default_factory=dict)
    """The pages and the parts directly below it."""
    head: str | None = None
    """The page that stands for it, if one does."""


def outline(community: Community, headings: Mapping[str, str], depth: int) -> Iterator[Entry]:
    """The members that are in `headings`, in the site's order and nested as its outline is."""
    pages = [url for url in community.ordered if url in headings]
    parts = _parts(community, set(pages))
    around = _parts_around([frozenset(part.pages) for part in parts])
    root = _Part("", pages)
    for url in pages:
        path = [root, *(parts[number] for number in around.get(url, ()))]
        for outer, inner in pairwise(path):
            outer.items[inner] = None
        path[-1].items[url] = None
    for part in parts:
        part.head = _head(part, headings)
    places = {url: place for place, url in enumerate(pages)}
    return _entries(root, headings, places, depth)


def _parts(community: Community, pages: set[str]) -> list[_Part]:
    """Those that hold some pages but not all, the largest first."""
    found: dict[frozenset[str], _Part] = {}
    for site_list in community.lists:
        for name, members in site_list.parts if site_list.group.chosen else ():
            inside = [url for url in members if url in pages]
            if name.strip() and inside and len(set(inside)) < len(pages):
                found.setdefault(frozenset(inside), _Part(name, inside))
    # A part within its namesake, beginning at the same page, divides nothing.
    distinct: dict[tuple[str, str], _Part] = {}
    for part in sorted(found.values(), key=lambda part: -len(set(part.pages))):
        distinct.setdefault((part.name, part.pages[0]), part)
    larger = [part for part in distinct.values() if len(part.pages) > 1]
    # Where most parts are one page, they are those pages' own captions and no chapters.
    return larger if 2 * len(larger) < len(distinct) else list(distinct.values())


def _parts_around(parts: list[frozenset[str]]) -> dict[str, tuple[int, ...]]:
    """For each page the parts that hold it, outermost first.

    A page that two branches list stays in the larger.
    """
    around: dict[str, tuple[int, ...]] = {}
    for number, members in enumerate(parts):
        paths = {url: around.get(url, ()) for url in sorted(members)}
        holders = [path for path in paths.values() if not path or members <= parts[path[-1]]]
        parent = max(holders, key=len, default=None)
        around.update({url: (*path, number) for url, path in paths.items() if path == parent})
    return around


def _head(part: _Part, headings: Mapping[str, str]) -> str | None:
    """Its page of the same name, or its first page if the others are in that page's folder."""
    first = part.pages[0]
    folder = urls.without_index(first)
    below = (urls.path(url).startswith(folder) for url in part.pages[1:])
    if first in part.items and folder.endswith("/") and len(part.pages) > 1 and all(below):
        return first
    if first in part.items and _is_named(headings[first], part.name):
        return first
    own = (item for item in part.items if isinstance(item, str))
    return next((url for url in own if _letters(headings[url]) == _letters(part.name)), None)


def _entries(
    part: _Part, headings: Mapping[str, str], places: Mapping[str, int], depth: int
) -> Iterator[Entry]:
    """A part stands where its head does in the site's order, or else its earliest page."""

    def place(item: _Part | str) -> int:
        if isinstance(item, str):
            return places[item]
        return places[item.head] if item.head else min(map(place, item.items))

    for item in sorted(part.items, key=place):
        if isinstance(item, _Part):
            yield Entry(depth, headings[item.head] if item.head else item.name, item.head)
            yield from _entries(item, headings, places, depth + 1)
        elif item != part.head:
            yield Entry(depth, headings[item], item)


def _is_named(heading: str, name: str) -> bool:
    """Whether one has the other's words, as "Rye" and "Rye: an overview" do."""
    own = _letters(heading)
    part = _letters(name)
    return bool(own and part) and (f" {part} " in f" {own} " or f" {own} " in f" {part} ")


def _letters(text: str) -> str:
    return " ".join(re.findall(r"\w+", plain_title(text).casefold()))
