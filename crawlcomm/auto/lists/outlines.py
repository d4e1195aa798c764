"""Branches of an outline that the pages themselves show, as a manual's sidebar does."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from crawlcomm.auto.lists.group import Doubt, Group, merged
from crawlcomm.auto.lists.site import Names, Page, Site, shape
from crawlcomm.core.crawl import Run

_MENTIONS = 4  # How many of a page's links to the start may be its entry in an outline.
_CONTROL = re.compile(r"^(?:search|toggle|skip|expand|collapse)\b|^(?:menu|navigation)$", re.I)
_ALIKE = 0.8


class Branch(Group):
    """A page agrees if it shows the same branch. It may have other parts of it unfolded."""

    def __init__(self, site: Site, start: Page, shown: Page, run: Run, inner: Run | None) -> None:
        super().__init__(site, start, start, run.caption)
        self.entries = shown.entries(run)
        self.folder = shown.links[run.first] if run.is_headed else ""
        folded = range(inner.first + 1, inner.end) if inner else ()
        top = [at for at in range(run.first, run.end) if at not in folded and shown.links[at]]
        self._levels = {shape(shown.slots[at]) for at in top}
        self._top = {shown.links[at]: None for at in top}
        self._shown = shown
        self._first = dict(self.entries)
        self.outer: Branch | None = None
        self._views: dict[Page, Names] = {}
        alike = {link for level in self._levels for link in shown.by_shape.get(level, ())}
        self.stands_alone = len(alike - self.entries.keys()) < 3
        self.is_root = self.stands_alone and not run.is_headed
        if shown is not start and self.agrees(start):  # Each copy may lack its own page.
            self.entries = merged(self.entries, self._views[start])

    @property
    def doubt(self) -> Doubt:
        """A whole outline is a section if other pages have another in its place.

        If they show this one, it is a menu or a list of recent posts, unless it has branches.
        """
        if not self.is_root:
            return Doubt.SECTION
        others = [p for p in self.site.pages.values() if not self.holds(p) and self._fits(p)]
        showing = sum(map(self.agrees, others))
        if len(others) > 2 * showing:
            return Doubt.LISTED
        return Doubt.EVERYTHING if showing > 1 and len(self._levels) < 3 else Doubt.OUTLINE

    def agrees(self, page: Page) -> bool:
        if page not in self._views:
            self._views[page] = self._as_on(page)
        return bool(self._views[page])

    def keeps(self, page: Page) -> bool:
        """An entry that does not show the branch is none if one page alone has it there."""
        if not self.asked[page] and page.names.isdisjoint(self.guessed):
            copies = self._views | {self._shown: self._first}
            if sum(not page.names.isdisjoint(copy) for copy in copies.values()) < 2:
                del self.asked[page]
                self.entries = {link: None for link in self.entries if link not in page.names}
                return False
        return super().keeps(page)

    def fill_gaps(self) -> bool:
        """What its folder adds is in the branches around it too."""
        is_filled = super().fill_gaps()
        outer = self.outer
        while is_filled and outer:
            outer.entries = merged(outer.entries, self.entries)
            outer.is_complete = False
            outer.guessed |= self.guessed
            outer = outer.outer
        return is_filled

    def learn(self, member: Page) -> None:
        if not (shown := self._views.get(member, {})).keys() <= self.entries.keys():
            runs = (run for at in member.positions(member.names) for run in member.runs_around(at))
            parts = [member.entries(run) for run in runs if run.caption]
            for unfolded in (part for part in parts[::-1] if part.keys() < shown.keys()):
                self.entries = merged(self.entries, unfolded)

    def extend(self) -> bool:
        """A few pages beyond a whole outline show whether the site has others."""
        if self.doubt == Doubt.OUTLINE:
            beyond = (
                n for page in self.members for n in page.links if page.placed(n).place != "menu"
            )
            self.site.read([n for n in dict.fromkeys(beyond) if n and n not in self.site][:3])
        return False

    def above(self, page: Page) -> Page | None:
        return self.site.get(self.folder)

    def parts(self) -> list[tuple[str, list[Page]]]:
        found: dict[tuple[str, str], Names] = {}
        for page in self.members:
            for run in (run for at in page.positions(page.names) for run in page.runs_around(at)):
                if run.caption and (entries := page.entries(run)).keys() < self.entries.keys():
                    found.setdefault((run.caption, next(iter(entries))), {}).update(entries)
        read = ((name, map(self.site.get, links)) for (name, _), links in found.items())
        return [
            (name, [page for page in pages if page and page in self.members])
            for name, pages in read
        ]

    def _fits(self, page: Page) -> bool:
        return sum(len(page.by_shape.get(level, ())) for level in self._levels) > 2

    def _as_on(self, page: Page) -> Names:
        """The branch as another page shows it, if it does."""
        top = self._top.keys() - page.names
        wanted = top & self.start.names or [link for link in self._top if link in top][:2]
        positions = page.positions(wanted)[:_MENTIONS]
        best = (0.0, 0)
        found = {}
        for run in dict.fromkeys(run for at in positions for run in page.runs_around(at)):
            entries = page.entries(run)
            theirs = page.entries(run, *self._levels).keys()
            added = len(theirs - self.entries.keys() - page.names) / len(theirs | top)
            likeness = len(top & entries.keys()) / len(top) - added / 2
            rank = likeness + (run.caption == self.caption) / 2, -len(entries)
            if likeness >= _ALIKE and rank > best:
                best = rank
                found = entries
        return found


def outlines(site: Site, start: Page, shown: Page) -> Iterator[list[Branch]]:
    """For each entry of the start on a page, the agreed branches around it, tightest first.

    The start itself may have no link in its outline. A neighbour's copy then shows its place.
    """
    for index in shown.positions(start.names)[:_MENTIONS]:
        beside = [shown.placed(link).place for link in shown.by_slot.get(shown.slots[index], ())]
        if beside and {*beside} <= {"breadcrumb", "parent"}:
            continue
        runs: list[Run] = []
        for run in takewhile(lambda run: _is_a_list(shown, run), shown.runs_around(index)):
            run = (
                run._replace(caption="")
                if _CONTROL.search(run.caption) and not run.is_headed
                else run
            )
            # The list under a heading and the branch with that heading are one.
            is_same = runs and len(shown.entries(run)) <= len(shown.entries(runs[-1])) + 1
            if is_same and (not runs[-1].caption or (run.is_headed and not runs[-1].is_headed)):
                runs.pop()
            runs += [run] * (len(shown.entries(run)) > 1)
        if (
            not runs
            or len(shown.entries(runs[-1])) < 4
            or _is_one_page(start, shown.entries(runs[0]))
        ):
            continue
        chain: list[Branch] = []
        for run, inner in zip(runs, [None, *runs], strict=False):
            branch = Branch(site, start, shown, run, inner)
            if (shown is start or branch.agrees(start)) and branch.is_agreed():
                chain.append(branch)
            elif chain:
                break
        for inside, outer in pairwise(chain):
            inside.outer = outer
        if chain and chain[-1].size >= 4:
            root = next(each for each in chain if each.size >= 0.9 * chain[-1].size)
            root.is_root = not root.caption or root.stands_alone
            yield [*(each for each in chain[: chain.index(root)] if each.caption), root]


def _is_a_list(page: Page, run: Run) -> bool:
    """Unlike the links of running text."""
    places = [page.placed(link).place for link in page.entries(run).keys() - page.names]
    return 4 * places.count("text") <= len(places)


def _is_one_page(start: Page, entries: Names) -> bool:
    """A switch of versions or languages lists one page over again."""
    last = start.name.rpartition("/")[2]
    copies = sum(link.rpartition("/")[2] == last for link in entries if link not in start.names)
    return copies > 0.3 * len(entries)
