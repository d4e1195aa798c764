"""A chapter: a page of content that lists its pages, which link up to it."""

from collections import Counter, deque

from crawlcomm.auto.lists.archives import Archive
from crawlcomm.auto.lists.group import Doubt, Group, is_a_topic, merged
from crawlcomm.auto.lists.site import Names, Page, Site, is_below, shape


class Chapter(Group):
    """A page of content with the pages below it, at any depth.

    A page agrees if it links in one of the shapes `back` to the holder, or to a member that lists
    it. The address may stand in for that slot.
    """

    def __init__(self, site: Site, start: Page, holder: Page, slot: int, back: set[int]) -> None:
        super().__init__(site, start, holder)
        self.back = back
        self.folder = holder.name
        self.entries = {holder.name: None} | holder.by_slot[slot]
        shared = back & holder.by_shape.keys()
        is_parent = is_marked_above(start, holder) or any(
            _is_a_trail(start, holder, s) for s in shared
        )
        is_parent |= bool(shared) and _is_a_folder(site, self.entries)
        self._doubt = Doubt.SECTION if is_parent else Doubt.LISTED if shared else Doubt.MENTIONED
        self.is_topic = is_a_topic(holder, start)
        self._leads: deque[tuple[Page, int, list[str]]] = deque()
        self._credit = Counter({shape(slot): 2})
        for page in holder, start:
            self.add(page)

    @property
    def doubt(self) -> Doubt:
        return Doubt.EVERYTHING if self.site.is_home(self.holder) else self._doubt

    def agrees(self, page: Page) -> bool:
        return self.above(page) is not None

    def is_agreed(self) -> bool:
        """A page that is marked as the parent may list its whole tree, whose middle is unread."""
        return self.start.placed_to(self.holder).place == "parent" or super().is_agreed()

    def above(self, page: Page) -> Page | None:
        stems = (page.name.rpartition(mark)[0] for mark in "/.-")
        links = [link for each in sorted(self.back) for link in page.by_shape.get(each, ())]
        links += [stem for stem in stems if page.positions([stem])]
        parents = [parent for link in links[::-1] if (parent := self.site.get(link))]
        for parent in parents:
            is_inside = parent in self.members or parent in self.listings
            if is_inside and parent.shapes_to(page) - page.shapes_to(parent) - self.back:
                return parent
        return self.holder if self.holder in parents else None

    def parts(self) -> list[tuple[str, list[Page]]]:
        below: dict[Page, list[Page]] = {}
        parents = {page: self.above(page) for page in self.in_order() if page is not self.holder}
        for page, parent in parents.items():
            seen = {page}
            while parent in parents and parent and parent not in seen:
                below.setdefault(parent, [parent]).append(page)
                seen.add(parent)
                parent = parents[parent]
        return [
            (self.holder.placed_to(head).text or pages[1].placed_to(head).text, pages)
            for head, pages in below.items()
        ]

    def keeps(self, page: Page) -> bool:
        return self.asked[page] or is_below(page.name, self.folder, "/")

    def learn(self, member: Page) -> None:
        for slot, links in member.by_slot.items():
            listed = [n for n in links if member.lists(n) or is_below(n, member.name, "/.-")]
            if listed and shape(slot) not in self.back:
                self._leads.append((member, shape(slot), listed))

    def extend(self) -> bool:
        """Try one entry of a member's list, and take the rest if that one agrees.

        Each shape gets one try for nothing, and two more for each that succeeds.
        """
        while self._leads:
            member, slot, links = self._leads.popleft()
            new = [link for link in links if link not in self.entries]
            known = [page for link in new if (page := self.site.get(link))]
            if new and not known and self._credit[slot] >= 0:
                known = self.site.read([new[len(new) // 2]])
                self._credit[slot] += 2 if any(map(self.agrees, known)) else -1
            if 2 * sum(map(self.agrees, known)) >= len(known) > 0:
                self.entries = merged(self.entries, [member.name, *links])
                self.guessed.update(link for link in new if not is_below(link, self.folder))
                return True
        return False

    def enclose(self, inner: Group) -> None:
        """Take in the group that one of its entries holds."""
        self.start = inner.start
        self._doubt = max(self._doubt, min(inner.doubt, Doubt.MENTIONED))
        self.back = self.back | (inner.back if isinstance(inner, Chapter | Archive) else set())
        self.entries = merged(self.entries, [inner.holder.name, *inner.entries])
        self.members.pop(inner.holder, None)
        for page in (*inner.listings, *inner.members):
            self.add(page)


def is_marked_above(start: Page, holder: Page) -> bool:
    """By the markup of the start's link to it, or by their addresses."""
    is_marked = start.placed_to(holder).place in ("parent", "breadcrumb")
    return is_marked or is_below(start.name, holder.name, "/.-")


def _is_a_folder(site: Site, entries: Names) -> bool:
    """Whether they are about all that the folder of the first holds, and the site has others."""
    folder = next(iter(entries)).rpartition("/")[0]
    inside, known = (
        sum(n.rpartition("/")[0] == folder for n in links) for links in (entries, site.urls)
    )
    return inside >= max(3, 0.9 * len(entries), 0.7 * known) and known < 0.9 * len(site.urls)


def _is_a_trail(start: Page, holder: Page, slot: int) -> bool:
    """Whether the start's links in a shape are the holder's, and then the holder."""
    theirs = [*holder.by_shape[slot]]
    ours = [*start.by_shape[slot], ""]
    return ours[: len(theirs)] == theirs and ours[len(theirs)] in holder.names
