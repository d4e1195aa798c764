"""Lists that a page shows and is not part of: a tag's archive, a collection, or an index."""

from collections import Counter
from functools import lru_cache
from itertools import islice
from math import inf

from crawlcomm.auto.lists.group import Doubt, Group, is_a_topic
from crawlcomm.auto.lists.site import Names, Page, Site, is_below, shape
from crawlcomm.core.crawl import Run

_LEAF = 12  # How many numbered pages to turn in search of the start, before trusting its label.


class Archive(Group):
    """The entries in one slot of a listing, over all its numbered pages.

    A page agrees if it links to the listing in one of the shapes `back`, as the start does.
    """

    def __init__(self, site: Site, start: Page, holder: Page, slot: int, back: set[int]) -> None:
        super().__init__(site, start, holder)
        self.slot = slot
        self.back = back
        self._later: Names = {}
        self._sure: set[str] = set()
        self._repeats = 0
        self._turn_to(holder)
        self.is_topic = is_a_topic(holder, start)

    @property
    def doubt(self) -> Doubt:
        """If it lacks the start, the start's link may be that of a menu or of a related card."""
        if self.site.is_home(self.holder):
            return Doubt.EVERYTHING
        if self.lists_start or self._later:
            return Doubt.LABEL
        labels = [link for each in self.back for link in self.start.in_shape(each)]
        is_own = len({*labels}) == len(labels) and self.start.placed_to(self.holder).place != "menu"
        return Doubt.MENTIONED if is_own else Doubt.EVERYTHING

    @property
    def is_open(self) -> bool:
        return bool(self._later)

    @property
    def likely_size(self) -> int:
        """Going by the highest number in its pager."""
        texts = [self.holder.placed(link).text for link in self.holder.continuations]
        pages = max(
            [int(text[:4]) for text in texts if text.isdecimal()] + [2 * len(self.listings)]
        )
        return self.size * pages // len(self.listings) if self._later else self.size

    def agrees(self, page: Page) -> bool:
        return not self.back.isdisjoint(page.shapes_to(self.holder))

    def extend(self) -> bool:
        batch = list(islice(self._later, 4))
        for page in self.site.read(batch):
            if page not in self.listings and page not in self.members:
                self._turn_to(page)
        for link in batch:
            self._later.pop(link)
        return bool(batch)

    def fill_gaps(self) -> bool:
        """Pages that overlap, as they do in an unsteady order, leave others out. Links may tell."""
        kind = _kind(self.start.name)
        linked = Counter(n for page in self.members for n in page.links if n and _kind(n) == kind)
        found = sum(self.site.get(link) in self.members for link in self.guessed)
        if not self.back or found >= self._repeats or len(self.guessed) > 4 * found + 3:
            return False
        new = [link for link, _ in linked.most_common() if link not in self.entries][:4]
        self.entries.update(dict.fromkeys(new))
        self.guessed.update(new)
        return bool(new)

    def keeps(self, page: Page) -> bool:
        if page.names.isdisjoint(self._sure) and not self.asked[page]:
            del self.asked[page]
            return False
        if self.asked[page] and not (page.is_named_so or page in self.listings):
            page.is_listing = False  # Alone it may look like one, but it is filed as the start is.
        return super().keeps(page)

    def gather(self, size: float = inf, members: float = inf) -> None:
        """The start is looked for first, in case it is on none of the later pages."""
        while not self.lists_start and len(self.listings) < _LEAF and self.extend():
            pass
        super().gather(size, members)

    @property
    def lists_start(self) -> bool:
        return not self.start.names.isdisjoint(self.entries) or self.start is self.holder

    def _turn_to(self, page: Page) -> None:
        """Entries may differ in their classes. Those of another class count if they agree."""
        self._sure.update(page.by_slot.get(self.slot, ()))
        kinds = {_kind(link) for link in (*page.by_slot.get(self.slot, ()), self.start.name)}
        own = (
            links for at, links in page.unlike(self.start).items() if shape(at) == shape(self.slot)
        )
        alike = {link for links in own for link in links if _kind(link) in kinds}
        listed = [
            n for n in page.by_shape.get(shape(self.slot), ()) if n in self._sure or n in alike
        ]
        self.listings.append(page)
        if new := [link for link in listed if link not in self.entries]:
            self._repeats += len(listed) - len(new)
            self.entries.update(dict.fromkeys(new))
            onward = (link for link in page.continuations if self.site.get(link) is not self.holder)
            self._later.update({link: None for link in onward if not self._has_turned_to(link)})

    def _has_turned_to(self, link: str) -> bool:
        return link in self.site and self.site.get(link) in self.listings


class Index(Archive):
    """A list on a page that every page links to, or none, so that a link back says nothing.

    Its captions divide it, and a page agrees if it is of the start's template.
    """

    def __init__(self, site: Site, start: Page, holder: Page, slot: int, run: Run | None) -> None:
        super().__init__(site, start, holder, slot, set())
        shown = {n for links in holder.unlike(start).values() for n in links if holder.lists(n)}
        self._is_its_content = 3 * len(self.entries) > len(shown) or bool(run and run.is_headed)
        # An index gives a page one place, where news and articles mention it here and there.
        self._is_a_partition = (
            bool(run)
            and shown >= self.entries.keys()
            and len(holder.positions(shown)) < 1.1 * len(shown)
            and bool(start.shapes_to(holder))
        )
        if run:
            self.caption = run.caption
            self._later = {}
            listed = holder.entries(run, shape(slot))
            kept = (n for n in holder.entries(run) if n in listed or holder.lists(n))
            self.entries = dict.fromkeys(kept if run.is_headed else listed)
            self._sure.update(self.entries)
        elif not (holder.is_listing or holder.continuations) and is_below(start.name, holder.name):
            self.entries = {holder.name: None} | self.entries
            self.members[self.listings.pop()] = None

    @property
    def doubt(self) -> Doubt:
        holder = self.holder
        if self.site.is_home(holder):
            return Doubt.MENTIONED if self.caption else Doubt.EVERYTHING
        if holder is self.start:
            return Doubt.LISTED
        if is_below(self.start.name, min([holder.name, *holder.continuations], key=len)):
            if self.caption:
                return Doubt.LISTED
            return Doubt.MENTIONED if holder in self.members else Doubt.EVERYTHING
        if not self._is_its_content or (not self.caption and self._holds_its_kind()):
            return Doubt.EVERYTHING
        return Doubt.LISTED if holder.is_archive or self._is_a_partition else Doubt.MENTIONED

    def gather(self, size: float = inf, members: float = inf) -> None:
        """Its pages show whether it is the whole site, before its entries are paid for."""
        if self._later and len(self.listings) < 2 * _LEAF:
            self.extend()
        else:
            super().gather(size, members)

    def _holds_its_kind(self) -> bool:
        kind = _kind(self.start.name)
        listings = {page.name for page in self.listings}
        others = (
            link for link in self.site.urls if link not in self.entries and link not in listings
        )
        return sum(_kind(link) == kind for link in others) < len(self.entries) / 4

    def agrees(self, page: Page) -> bool:
        ours = self.start.by_shape.keys()
        theirs = page.by_shape.keys()
        return not page.is_listing and len(ours & theirs) >= 0.6 * min(len(ours), len(theirs))


def entry_slot(start: Page, listing: Page) -> int | None:
    """Where a listing has its entries, when the start may be on a later page of it."""

    def likeness(slot: int) -> tuple[int, int, int]:
        links = listing.by_slot[slot].keys() - listing.continuations
        deep = [link for link in links if _kind(link)[0] == _kind(start.name)[0]]
        alike = [link for link in deep if _kind(link) == _kind(start.name)]
        return len(alike) > 1, sum(len(listing.placed(link).text) for link in deep), len(links)

    return max(listing.unlike(start), key=likeness, default=None)


@lru_cache(maxsize=65536)
def _kind(link: str) -> tuple[int, str]:
    """What the addresses of a site's posts, or of its products, have in common."""
    parts = link.split("/")
    return len(parts), parts[1].strip("0123456789") if len(parts) > 2 else ""
