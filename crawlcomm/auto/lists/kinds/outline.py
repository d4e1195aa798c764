"""Find the runs of links on a page that may be the branches of an outline around the start."""

import re
from collections.abc import Iterator
from itertools import takewhile

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys, file_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Place, Run

_CONTROL = re.compile(r"^(?:search|toggle|skip|expand|collapse)\b|^(?:menu|navigation)$", re.I)


def nested_runs(start: SitePage, page: SitePage) -> Iterator[list[Run]]:
    """For each entry of the start on a page, the runs around it from the tightest outwards."""
    for position in page.positions(start.keys)[: limits.OUTLINE_MENTIONS]:
        if _is_in_a_breadcrumb(page, position):
            continue
        runs = _distinct_runs(page, position)
        is_long_enough = runs and len(page.entries(runs[-1])) >= limits.LEAST_OUTLINE
        if is_long_enough and not _is_a_switch(start, page.entries(runs[0])):
            yield runs


def _distinct_runs(page: SitePage, position: int) -> list[Run]:
    """The list under a heading and the branch with that heading are one run."""
    runs: list[Run] = []
    for run in takewhile(lambda run: _is_a_list(page, run), page.runs_around(position)):
        if _CONTROL.search(run.caption) and not run.is_headed:
            run = run._replace(caption="")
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


def _is_a_list(page: SitePage, run: Run) -> bool:
    """Unlike the links of running text."""
    places = [page.place(link) for link in page.entries(run).keys() - page.keys]
    return places.count(Place.TEXT) <= limits.PROSE_SHARE * len(places)


def _is_a_switch(start: SitePage, entries: Keys) -> bool:
    """A switch of versions or languages lists one page over again."""
    others = entries.keys() - start.keys
    copies = sum(file_name(link) == file_name(start.key) for link in others)
    return copies > limits.COPY_SHARE * len(entries)
