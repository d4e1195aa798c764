"""Find a site's outlines, such as sidebars, by asking each page where it stands in one.

An outline may be folded or whole. Either way it shows the page itself, under the captions of its
branches and after the entries that come before it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from crawlcomm.core.crawl import Place, Run
from crawlcomm.core.folders import plain_spelling
from crawlcomm.search.whole.site import Site

_WITNESSES = 3  # How many neighbours in a list are asked whether they show it too.
_FEWEST = 3  # Two pages that list each other are no outline.


class OwnEntry(NamedTuple):
    """A page's link to itself in an outline."""

    position: int
    runs: list[Run]
    """Those around it. The first is the whole outline."""
    kind: int
    """The shape of the outline, which is the same on all pages of one template."""


def outlines(site: Site) -> list[dict[str, OwnEntry]]:
    """Each outline, as the own entries of its pages. No page is in two.

    A page may be in the site's menu and in a sidebar. The kind that holds more pages counts.
    """
    candidates = {page: list(_own_entries(site, page)) for page in site.pages}
    usage = Counter(kind for each in candidates.values() for kind in {e.kind for e in each})
    chosen = {
        page: max(entries, key=lambda entry: (usage[entry.kind], len(entry.runs)))
        for page, entries in candidates.items()
        if entries
    }
    found = ({page: chosen[page] for page in pages} for pages in _joined(site, chosen))
    return [outline for outline in found if len(outline) >= _FEWEST]


def _own_entries(site: Site, page: str) -> Iterator[OwnEntry]:
    """A heading's permalink leads to its own page too, but no other page has a link there."""
    tried = set()
    for position in site.positions(page, page):
        runs = site.runs_around(page, position)
        # A long page has hundreds of permalinks in one list, and one answer holds for them all.
        setting = site.shape(page, position), *runs[-1:]
        if setting in tried:
            continue
        tried.add(setting)
        neighbours = _neighbours(site, page, position, runs)
        if _is_a_switch(site, page, neighbours):
            continue
        for witness in neighbours:
            if shared := _runs_shown_by(site, witness, page, position, runs):
                yield OwnEntry(position, shared, site.shape(page, shared[0].first))
                break


def _neighbours(site: Site, page: str, position: int, runs: list[Run]) -> list[str]:
    """The nearest other pages in the tightest of these runs that has any."""
    targets = site.layouts[page].targets
    for run in reversed(runs):
        if others := [i for i in range(run.first, run.end) if targets[i] not in ("", page)]:
            others.sort(key=lambda other: abs(other - position))
            return list(dict.fromkeys(targets[other] for other in others))[:_WITNESSES]
    return []


def _is_a_switch(site: Site, page: str, neighbours: list[str]) -> bool:
    """Whether they are the page itself in other languages or versions."""

    def last_name(address: str) -> str:
        return plain_spelling(address).rpartition("/")[2]

    return all(last_name(other) == last_name(page) for other in neighbours)


def _runs_shown_by(
    site: Site, witness: str, page: str, position: int, runs: list[Run]
) -> list[Run]:
    """The `runs` around a page's own entry, from the outermost that the witness has around it."""
    if site.place(witness, page) in ("", Place.TEXT, Place.BREADCRUMB):
        return []
    for at in site.positions(witness, page):
        if site.shape(witness, at) != site.shape(page, position):
            continue
        theirs = site.runs_around(witness, at)
        shown = {(run.caption, site.shape(witness, run.first)) for run in theirs}
        for depth, run in enumerate(runs):
            if (run.caption, site.shape(page, run.first)) in shown:
                return runs[depth:]
    return []


def _joined(site: Site, entries: dict[str, OwnEntry]) -> Iterator[list[str]]:
    """The sets of pages that show each other's entries. A site may have several sidebars."""
    mates: dict[str, set[str]] = defaultdict(set)
    for page, own in entries.items():
        targets = site.layouts[page].targets
        # A folded branch is a link like the head of an open one, and a switch of languages is not.
        shapes = {site.shape(page, run.first) for run in own.runs[1:]}
        shapes.add(site.shape(page, own.position))
        if not own.runs[0].is_headed:
            shapes.add(own.kind)
        for position in range(own.runs[0].first, own.runs[0].end):
            other = targets[position]
            is_entry = other in entries and site.shape(page, position) in shapes
            if is_entry and entries[other].kind == own.kind:
                mates[page].add(other)
                mates[other].add(page)
    rank = {page: index for index, page in enumerate(entries)}
    seen: set[str] = set()
    for page in entries:
        if page in seen:
            continue
        seen.add(page)
        joined = [page]
        for member in joined:
            joined += mates[member] - seen
            seen |= mates[member]
        yield sorted(joined, key=rank.__getitem__)
