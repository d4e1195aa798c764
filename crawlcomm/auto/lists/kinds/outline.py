"""The runs of links on a page that may be branches of an outline, and how that outline folds."""

import re
from collections.abc import Iterator
from itertools import takewhile

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys, file_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Place, Run, shape_of

_BUTTON = re.compile(r"^(?:open|close|show|hide) (?:\w+ )?(?:menu|navigation|search)\b", re.I)
_CONTROL = re.compile(r"^(?:search|toggle|skip|expand|collapse)\b|^(?:menu|navigation)$", re.I)


class Folding:
    """Whether an outline unfolds only the branch of the page that shows it, and what that hides."""

    def __init__(self, page: SitePage, run: Run) -> None:
        self._first = page
        self._levels = {shape_of(slot) for slot in page.slots[run.first : run.end]}
        self._first_links = self._links_on(page)
        self._shape_of: dict[str, int] = {}
        self._heads: set[str] = set()
        self._is_folded = False
        self.compare(page)

    def compare(self, page: SitePage) -> None:
        """Learn from the copy of the outline on a page."""
        links = self._links_on(page)
        differing = (links.keys() ^ self._first_links.keys()) - page.keys - self._first.keys
        self._is_folded |= bool(differing)
        self._shape_of = links | self._shape_of
        self._heads.update(page.links[run.first] for run in page.runs if run.is_headed)

    def level_of(self, link: str) -> int | None:
        """The shape of an entry, which tells its depth in the outline."""
        return self._shape_of.get(link)

    def may_hide_others(self, link: str) -> bool:
        """Whether an entry stands where others head a branch, and its own has not been seen."""
        if not self._is_folded or link in self._heads:
            return False
        return self._shape_of.get(link) in {self._shape_of.get(head, 0) for head in self._heads}

    def _links_on(self, page: SitePage) -> dict[str, int]:
        """The entries of a page's copy, each with its level."""
        return {link: level for level in self._levels for link in page.by_shape.get(level, ())}


def nested_runs(start: SitePage, page: SitePage) -> Iterator[list[Run]]:
    """For each entry of the start on a page, the runs around it from the tightest outwards."""
    for position in page.positions(start.keys)[: limits.OUTLINE_MENTIONS]:
        if _is_in_a_breadcrumb(page, position) or _stands_apart(page, position):
            continue
        runs = _distinct_runs(page, position)
        if not runs or len(page.entries(runs[-1])) < limits.LEAST_OUTLINE:
            continue
        if not _is_a_switch(start, page.entries(runs[0])):
            yield runs


def _distinct_runs(page: SitePage, position: int) -> list[Run]:
    """The list under a heading and the branch with that heading are one run."""
    runs: list[Run] = []
    for run in takewhile(lambda run: _is_a_list(page, run), page.runs_around(position)):
        if _BUTTON.search(run.caption) or (_CONTROL.search(run.caption) and not run.is_headed):
            run = run._replace(caption="", is_headed=False)
        size = len(page.entries(run))
        if runs and size <= len(page.entries(runs[-1])) + 1 and _is_better_named(run, runs[-1]):
            runs.pop()
        if size > 1:
            runs.append(run)
    return runs


def _is_better_named(outer: Run, inner: Run) -> bool:
    return not inner.caption or (outer.is_headed and not inner.is_headed)


def _is_in_a_breadcrumb(page: SitePage, position: int) -> bool:
    places = set(map(page.place, page.by_slot.get(page.slots[position], ())))
    return bool(places) and places <= {Place.BREADCRUMB, Place.PARENT}


def _stands_apart(page: SitePage, position: int) -> bool:
    """A page's title may link to the page. An entry has others like it, or a link above it."""
    if page.by_shape.get(shape_of(page.slots[position])):
        return False
    return not any(run.caption for run in page.runs_around(position)[:1])


def _is_a_list(page: SitePage, run: Run) -> bool:
    """Unlike the links of running text."""
    places = [page.place(link) for link in page.entries(run).keys() - page.keys]
    return places.count(Place.TEXT) <= limits.PROSE_SHARE * len(places)


def _is_a_switch(start: SitePage, entries: Keys) -> bool:
    """A switch of versions or languages lists one page over again."""
    others = entries.keys() - start.keys
    copies = sum(file_name(link) == file_name(start.key) for link in others)
    return copies > limits.COPY_SHARE * len(entries)
