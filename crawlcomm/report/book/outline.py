"""The order of a book, and how its parts nest."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from crawlcomm.drawing.labels import plain_title
from crawlcomm.search.community import Community


class Entry(NamedTuple):
    """A page, or with no `url` the caption of a part. The top level has depth 0."""

    depth: int
    heading: str
    url: str | None


@dataclass(eq=False)
class _Part:
    name: str
    items: list["_Part | str"] = field(default_factory=list)


def outline(community: Community, headings: Mapping[str, str], depth: int) -> Iterator[Entry]:
    """The members that are in `headings`, in the site's order and nested as its outline is."""
    pages = [url for url in community.ordered if url in headings]
    root = _Part("")
    opened: dict[tuple[int, ...], _Part] = {(): root}
    parts = _parts(community, set(pages))
    around = _parts_around([members for _, members in parts])
    for url in pages:
        path = around.get(url, ())
        for length, number in enumerate(path, 1):
            if path[:length] not in opened:
                opened[path[:length]] = _Part(parts[number][0])
                opened[path[: length - 1]].items.append(opened[path[:length]])
        opened[path].items.append(url)
    return _entries(root.items, headings, depth)


def _parts(community: Community, pages: set[str]) -> list[tuple[str, frozenset[str]]]:
    """Those that hold some pages but not all, the largest first."""
    found: dict[frozenset[str], str] = {}
    for site_list in community.lists:
        for name, members in site_list.parts if site_list.group.chosen else ():
            inside = frozenset(pages.intersection(members))
            if name.strip() and 0 < len(inside) < len(pages):
                found.setdefault(inside, name)
    return sorted(((name, inside) for inside, name in found.items()), key=lambda p: -len(p[1]))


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


def _entries(items: list[_Part | str], headings: Mapping[str, str], depth: int) -> Iterator[Entry]:
    for item in items:
        if isinstance(item, str):
            yield Entry(depth, headings[item], item)
            continue
        first = item.items[0]
        if isinstance(first, str) and _is_named(headings[first], item.name):
            yield Entry(depth, headings[first], first)
            yield from _entries(item.items[1:], headings, depth + 1)
        else:
            yield Entry(depth, item.name, None)
            yield from _entries(item.items, headings, depth + 1)


def _is_named(heading: str, name: str) -> bool:
    """Whether a part's first page is its head: both are called the same, but for a number."""
    own = _letters(heading)
    part = _letters(name)
    return bool(own and part) and (own.endswith(part) or part.endswith(own))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, plain_title(text).casefold()))
