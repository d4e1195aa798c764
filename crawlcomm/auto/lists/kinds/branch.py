"""A branch of an outline that the pages themselves show, as a manual's sidebar does."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain, Group, Part, merged
from crawlcomm.auto.lists.kinds.outline import Folding, nested_runs
from crawlcomm.auto.lists.names import caption_name, folder_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.yields import Yields
from crawlcomm.core.crawl import Place, Run, shape_of
from crawlcomm.core.folders import shared_folder

_LANDMARKS = 2  # A copy is sought around this many entries, since it may lack one of them.
_ADDED_PENALTY = 0.5  # A copy that adds entries is more alike than one that lacks as many.
_CAPTION_BONUS = 0.5  # Among copies that are alike enough, that with the same caption wins.


class Branch(Group):
    """A page agrees if it shows the same branch. It may have other parts of it unfolded.

    Attributes:
        outer: The branch around this one.
        stands_alone: Whether its page has no further branches like it.
        is_root: Whether it is a whole outline.
    """

    def __init__(
        self,
        site: Site,
        start: SitePage,
        page: SitePage,
        run: Run,
        inner: Run | None,
        folding: Folding,
    ) -> None:
        """`run` is on `page`, and `inner` is the branch within it that is unfolded there."""
        super().__init__(site, start, start, run.caption)
        self.entries = page.entries(run)
        self.head = page.links[run.first] if run.is_headed else ""
        self.outer: Branch | None = None
        self._page = page
        self._run = run
        self._folding = folding
        self._yields = Yields()
        unfolded = range(inner.first + 1, inner.end) if inner else ()
        top = [at for at in range(run.first, run.end) if at not in unfolded and page.links[at]]
        self._top_entries = {page.links[at]: None for at in top}
        self._levels = {shape_of(page.slots[at]) for at in top}
        self._copies: dict[SitePage, Keys] = {}
        self._probe = self.head  # An entry whose copy shows whether the outline folds.
        if inner and not self.head:
            outside = self._top_entries.keys() - page.entries(inner).keys()
            self._probe = next((link for link in self._top_entries if link in outside), "")
        alike = {link for level in self._levels for link in page.by_shape.get(level, ())}
        self.stands_alone = len(alike - self.entries.keys()) < limits.LEAST_ENTRIES
        self.is_root = self.stands_alone and not run.is_headed
        if page is not start and self.agrees(start):  # Each copy may lack its own page.
            self.entries = merged(self.entries, self._copies[start])

    @classmethod
    def shown_on(
        cls, site: Site, start: SitePage, page: SitePage, known: Sequence[Group]
    ) -> Iterator[Chain]:
        """Where the start has no link in its own outline, a neighbour's copy shows its place."""
        if any(type(group) is cls for group in known):
            return
        outlines: list[Branch] = []
        for runs in nested_runs(start, page):
            chain = cls._checked(site, start, page, runs)
            if not chain or chain[-1].size < limits.LEAST_OUTLINE:
                continue
            chain = _up_to_root(chain)
            if all(chain[-1].entries.keys() != other.entries.keys() for other in outlines):
                outlines += chain
                yield chain

    @classmethod
    def _checked(
        cls, site: Site, start: SitePage, page: SitePage, runs: list[Run]
    ) -> list["Branch"]:
        """The branches from the tightest that passes its check, up to the next that fails."""
        chain: list[Branch] = []
        folding = Folding(page, runs[-1])
        inners = [None, *runs]
        branches = [
            cls(site, start, page, *pair, folding) for pair in zip(runs, inners, strict=False)
        ]
        # For a survey, an outline that other pages show is proof of all its branches.
        is_proven = site.is_surveying and page is start and branches[-1].check()
        for branch in branches:
            if is_proven or ((page is start or branch.agrees(start)) and branch.check()):
                chain.append(branch)
            elif chain:
                break
        for inside, outer in pairwise(chain):
            inside.outer = outer
        return chain

    @property
    def evidence(self) -> Evidence:
        """A whole outline is a section if other pages have another in its place.

        If they show this one, it is a menu or a list of recent posts, unless it has branches.
        """
        if not self.is_root:
            return Evidence.SECTION
        outside = (page for page in self.site.pages.values() if not self.holds(page))
        others = list(filter(self._has_an_outline, outside))
        showing = sum(map(self.agrees, others))
        if showing < len(others) / 2:
            return Evidence.LISTING
        if showing > 1 and len(self._levels) < limits.OUTLINE_LEVELS:
            return Evidence.NONE
        return Evidence.WHOLE_OUTLINE

    def agrees(self, page: SitePage) -> bool:
        """Its copy is kept, since it may show further entries and how the outline folds."""
        if page not in self._copies:
            self._copies[page] = self._copy_on(page)
            if self._copies[page]:
                self._folding.compare(page)
        return bool(self._copies[page])

    @property
    def name(self) -> str:
        if self.caption:
            return caption_name(self.caption)
        return folder_name(self.site, shared_folder(self.entries), self.members)

    def describe(self, pages: str) -> str:
        wordings = {
            Evidence.SECTION: "that branch of the outline",
            Evidence.LISTING: "their own outline",
        }
        what = wordings.get(self.evidence, "the site's outline")
        return f"{pages} of {what}; {self.all_or_most} show it in their navigation."

    @property
    def identity(self) -> Hashable:
        """Its holder is whichever member it was found from."""
        return Branch, self.caption, self._page.links[self._run.first]

    @property
    def is_menu(self) -> bool:
        """Most of its entries that were read are archives, or it is all of the home page's menu."""
        archives = sum(page.is_named_as_archive or bool(page.pagination) for page in self.listings)
        if archives >= len(self.members):
            return True
        return self.outer is None and self.is_in_main_menu

    @property
    def is_in_main_menu(self) -> bool:
        first = self.site.first_page
        return self.site.is_home(first) and self.agrees(first)

    @property
    def may_stand_in(self) -> bool:
        """A few links to each other, with no caption, are no list."""
        return bool(self.caption)

    def keeps(self, page: SitePage) -> bool:
        """An entry that does not show the branch is none if one page alone has it there."""
        if not self.agreed[page] and page.keys.isdisjoint(self.guessed):
            copies = (self._copies | {self._page: self._page.entries(self._run)}).values()
            if sum(not page.keys.isdisjoint(copy) for copy in copies) <= 1:
                self.entries = {link: None for link in self.entries if link not in page.keys}
                return False
        return super().keeps(page)

    def learn_from(self, member: SitePage) -> None:
        """Take in the named branches that a member's copy has unfolded."""
        copy = self._copies.get(member, {}).keys()
        level = self._folding.level_of(member.key)
        self._yields.note_read(level)
        if copy <= self.entries.keys():
            return
        self._yields.note_added(level, len(copy - self.entries.keys()))
        for run in reversed(member.own_runs()):
            if run.caption and member.entries(run).keys() < copy:
                self.entries = merged(self.entries, member.entries(run))

    def must_read(self, link: str) -> bool:
        """In an outline that folds, an entry may hide others if like entries head branches."""
        if super().must_read(link) or link == self._probe:
            return True
        is_worth_reading = self._yields.is_worth_reading(self._folding.level_of(link))
        return is_worth_reading and self._folding.may_hide_others(link)

    def find_more(self) -> bool:
        """A few pages beyond a whole outline show whether the site has others."""
        if self.evidence == Evidence.WHOLE_OUTLINE:
            beyond = {
                link: None
                for page in self.members
                for link in page.links
                if link and page.place(link) != Place.MENU and not self.site.was_asked(link)
            }
            self.site.read(list(beyond)[: limits.BEYOND_OUTLINE_READS])
        return False

    def fill_gaps(self) -> bool:
        """What its folder adds is in the branches around it too."""
        if not super().fill_gaps():
            return False
        outer = self.outer
        while outer:
            outer.entries = merged(outer.entries, self.entries)
            outer.guessed |= self.guessed
            outer.is_complete = False
            outer = outer.outer
        return True

    def parent_of(self, page: SitePage) -> SitePage | None:
        return self.site.get(self.head)

    def parts(self) -> list[Part]:
        """The named branches within it, each joined from all copies that were read."""
        found: dict[tuple[str, str], Keys] = {}
        shown = [
            (self._page, run)
            for run in self._page.runs
            if self._run.first <= run.first < self._run.end
        ]
        shown += [(page, run) for page in self.members for run in page.own_runs()]
        for page, run in shown:
            entries = page.entries(run)
            if run.caption and entries and entries.keys() < self.entries.keys():
                found.setdefault((run.caption, next(iter(entries))), {}).update(entries)
        found.pop((self.caption, next(iter(self.entries))), None)  # A folded copy of itself.
        inside = set(self.page_keys())
        parts = []
        for (caption, _), links in found.items():
            keys = map(self.site.own_key, links)
            parts.append((caption, [key for key in keys if key in inside]))
        return parts

    def _has_an_outline(self, page: SitePage) -> bool:
        """Whether it has links where the start has this branch."""
        count = sum(len(page.by_shape.get(level, ())) for level in self._levels)
        return count >= limits.LEAST_ENTRIES

    def _copy_on(self, page: SitePage) -> Keys:
        """The branch as another page shows it. Empty if it does not."""
        top = self._top_entries.keys() - page.keys
        in_order = [link for link in self._top_entries if link in top]
        landmarks = top & self.start.keys or in_order[:_LANDMARKS]
        positions = page.positions(landmarks)[: limits.OUTLINE_MENTIONS]
        best_rank = 0.0, 0
        best: Keys = {}
        for run in dict.fromkeys(run for at in positions for run in page.runs_around(at)):
            entries = page.entries(run)
            their_top = page.entries(run, *self._levels).keys()
            added = len(their_top - self.entries.keys() - page.keys) / len(their_top | top)
            likeness = len(top & entries.keys()) / len(top) - _ADDED_PENALTY * added
            caption_bonus = _CAPTION_BONUS if run.caption == self.caption else 0
            rank = likeness + caption_bonus, -len(entries)
            if likeness >= limits.SAME_SHARE and rank > best_rank:
                best_rank = rank
                best = entries
        return best


def _up_to_root(chain: list[Branch]) -> list[Branch]:
    """The named branches, and the first that is about all of the outline."""
    root = next(each for each in chain if each.size >= limits.ROOT_SHARE * chain[-1].size)
    root.is_root = not root.caption or root.stands_alone
    named = [each for each in chain[: chain.index(root)] if each.caption]
    root.outer = None
    return [*named, root]
