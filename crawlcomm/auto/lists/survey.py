"""Find the groups that hold a page, reading as little as will show them."""

import re
from collections.abc import Callable, Iterable
from heapq import nlargest

from crawlcomm.auto.lists.archives import Archive, Index, entry_slot
from crawlcomm.auto.lists.chapters import Chapter
from crawlcomm.auto.lists.folders import folders
from crawlcomm.auto.lists.group import Doubt, Group
from crawlcomm.auto.lists.holders import held
from crawlcomm.auto.lists.outlines import Branch, outlines
from crawlcomm.auto.lists.site import Page, Site, is_below, shape

_NARROW = 20  # The most links in a slot that says where its page belongs.
_NEAR, _FAR = 20, 70  # The most pages to try among the start's own links, and in all.
_STEPS = 1, 2, 3  # How many pages each step towards the start's address reads.
_FILING = "parent", "category", "tag", "breadcrumb", "frame"


class Survey:
    """`chains` are the groups that their members agree on, each with those around it.

    `suffices` says whether a group would do as the answer, after which little more is tried.
    """

    def __init__(self, site: Site, start: Page, suffices: Callable[[Group], bool]) -> None:
        self.site = site
        self.start = start
        self._suffices = suffices
        self.chains: list[list[Group]] = []
        self._tried = {start}
        self._tries = 0
        self._upwards = False
        self._widened: set[Group] = set()

    @property
    def groups(self) -> list[Group]:
        return [group for chain in self.chains for group in chain]

    @property
    def most_members(self) -> int:
        return max((len(group.members) for group in self.groups), default=1)

    def has(self, doubt: Doubt, most: float = float("inf")) -> bool:
        return any(g.size <= most and g.doubt <= doubt and self._suffices(g) for g in self.groups)

    def look_near(self) -> None:
        """Try a link of each slot of the start, and the others where that one leads to a list."""
        start = self.start
        if not self._upwards:
            if start.is_archive and self._own_list():
                self._tries = _FAR  # A listing is its own answer.
                return
            self._outlines(start)
            if not self.chains and not start.is_archive:
                self._own_list()

        def rank(link: str) -> int:
            if (place := start.placed(link).place) in _FILING:
                return _FILING.index(place)
            return 5 if is_below(start.name, link) else 7 if place in ("menu", "sequence") else 6

        slots = {
            slot: sorted(links, key=rank, reverse=True)[::-1]
            for slot, links in start.by_slot.items()
        }
        for slot, links in sorted(slots.items(), key=lambda s: (rank(s[1][0]), len(s[1]) > 4)):
            # Looking on is cheap beside the reading of a large group.
            is_settled = self.has(Doubt.SECTION, 5 * _NEAR) or self.has(Doubt.LABEL)
            if is_settled and (self._upwards or len(links) > _NARROW or not self._varies(slot)):
                continue
            self._read_ahead(
                [n for n in links[:_NARROW] if start.placed(n).place in ("tag", "category")]
            )
            patience = 4 if len(links) <= 4 and not is_settled else 1
            for link in links if len(links) <= _NARROW else links[:1]:
                if patience <= 0 or (self._tries >= _NEAR and link not in self.site):
                    break
                page, found = self._try(link)
                if page and not found and start.placed(link).place not in ("tag", "category"):
                    is_menu = page.by_slot.get(slot, {}).keys() | page.names >= set(links)
                    patience -= 4 if is_menu else not page.is_listing
                elif isinstance(found, Chapter) and found.doubt == Doubt.SECTION:
                    break  # The rest of a trail is found by `widen`, if need be.
        if not (self.has(Doubt.SECTION) or self._upwards):
            for link in self._partly_shared()[:4]:
                self._try(link)

    def _partly_shared(self) -> list[str]:
        """The links that some other pages have in the same slot and some lack, as a label is."""
        found = []
        for slot, links in self.start.by_slot.items():
            others = [page for page in self.site.pages.values() if slot in page.by_slot]
            if len(links) <= _NARROW and 2 * len(others) > len(self.site.pages):
                counts = {n: sum(n in page.by_slot[slot] for page in others) for n in links}
                found += [
                    n for n in links if 1 < counts[n] < len(others) - 1 and n not in self.site
                ]
        return list(dict.fromkeys(found))

    def widen(self, inner: Group) -> bool:
        """Add the list that holds the holder of a group, if there is one and it is new."""
        if inner in self._widened or not isinstance(inner, Chapter | Archive):
            return False
        self._widened.add(inner)
        above = Survey(self.site, inner.holder, lambda _: True)
        above._tried.update(inner.members, inner.listings)
        above._upwards = True
        above._tries = _NEAR // 2
        above.look_near()
        outer = min(above.groups, key=lambda group: (group.doubt, group.size), default=None)
        if isinstance(outer, Chapter):
            outer.enclose(inner)
            self.chains = [c for c in self.chains if c[0].holder is not outer.holder]
            chain = next((c for c in self.chains if inner in c), [])
            chain.append(outer)
        return outer is not None

    def look_far(self, most: float) -> None:
        """Go towards the start's address, then through the menu and the lists that it leads to.

        That is no use if the site files the start under something that has over `most` pages.
        """
        start = self.start
        site = self.site
        words = _words(self.start.name)
        hubs: list[Page] = []

        def nearness(link: str) -> float:
            theirs = _words(link)
            return len(words & theirs) - len(theirs - words) / 2 + is_below(start.name, link)

        def visit(links: Iterable[str], patience: int) -> None:
            """Of a row of listings all are read, as the first that will do may not be the best."""
            had = self.has(Doubt.LISTED)
            links = list(links)
            self._read_ahead([] if had else links[:patience])
            for link in links:
                if had or patience <= 0 or (self._tries >= _FAR and link not in site):
                    break
                page, found = self._try(link)
                if page and (found or page.is_archive):
                    hubs.append(page)
                elif page:
                    patience -= 1 + 8 * self.has(Doubt.LISTED)
                    hubs.extend([page] * (site.is_home(page) or is_below(start.name, link)))

        if self._tries >= _FAR or any(
            g.doubt <= Doubt.SECTION and g.is_topic and g.likely_size > most for g in self.groups
        ):
            return
        for count in _STEPS:
            new = (n for n in site.urls if n not in site or site.get(n) not in (None, *self._tried))
            visit(nlargest(count, new, key=nearness), count)
        if self.has(Doubt.OUTLINE):
            return
        visit(dict.fromkeys(n for n in start.links if n and start.placed(n).place != "text"), 8)
        for hub in list(dict.fromkeys(hubs))[:3]:
            own = [list(links) for slot, links in hub.by_slot.items() if slot not in start.by_slot]
            for links in sorted(own, key=lambda links: (len(links) < 3, len(links)))[:8]:
                if not any(group.entries.keys() & links[:3] for group in self.groups):
                    visit(() if self.has(Doubt.MENTIONED) and self._tries > _FAR / 2 else links, 1)
        for page in sorted(dict.fromkeys(hubs), key=lambda page: -nearness(page.name)):
            slot = entry_slot(start, page) if page.continuations else None
            if slot and page not in self._holders() and not self.has(Doubt.LISTED):
                index = Index(site, start, page, slot, None)
                while index.doubt < Doubt.EVERYTHING and not index.lists_start:
                    if self._tries + len(index.listings) > 2 * _FAR or not index.extend():
                        break
                self._tries += len(index.listings) - 1
                self._tried.update(index.listings)
                self._accept([index] * index.lists_start)

    def look_at_folders(self) -> None:
        for folder in folders(self.site, self.start):
            if folder.doubt == Doubt.EVERYTHING or self.has(Doubt.FOLDER):
                break
            self._accept([folder])

    def _holders(self) -> list[Page]:
        return [page for group in self.groups for page in (group.holder, *group.listings)]

    def _accept(self, chain: list[Group]) -> Group | None:
        """Keep the groups of a chain that their members agree on, and give the first."""
        kept = [group for group in chain if group.size <= 2 or group.is_agreed()]
        self.chains += [kept] * bool(kept)
        return next(iter(kept), None)

    def _outlines(self, shown: Page) -> None:
        for chain in outlines(self.site, self.start, shown):
            known = [group.entries.keys() for group in self.groups if isinstance(group, Branch)]
            if chain[-1].entries.keys() not in known:
                self.chains.append([*chain])

    def _read_ahead(self, links: list[str]) -> None:
        """Fetch together what would be tried in turn."""
        unread = [link for link in links if link not in self.site][: max(0, _FAR - self._tries)]
        self._tries += len(unread)
        self.site.read(unread)

    def _try(self, link: str) -> tuple[Page | None, Group | None]:
        """Read a page, and give the group of the start that it holds."""
        self._tries += link not in self.site
        page = next(iter(self.site.read([link])), None)
        if page is None or page in self._tried or page in self._holders():
            return page, None
        self._tried.add(page)
        if not self._upwards and not any(isinstance(group, Branch) for group in self.groups):
            self._outlines(page)
        if page.is_listing and not page.positions(self.start.names):  # Perhaps by another address.
            last = "/" + self.start.name.rpartition("/")[2]
            self.site.read([link for link in page.links if link.endswith(last)][:1])
        chains = held(self.site, self.start, page, self._upwards)
        return page, next(filter(None, map(self._accept, chains)), None)

    def _own_list(self) -> bool:
        """Whether the start itself holds a list. One of its entries shows what kind that is."""
        start = self.start
        places = ("list", "text", "menu") if start.is_archive else ("list",)
        lists = [
            [n for n in links if start.placed(n).place in places]
            for links in start.by_slot.values()
        ]
        lists.sort(
            key=lambda links: (not links or start.placed(links[0]).place == "menu", -len(links))
        )
        for links in lists[: 2 + 2 * start.is_archive]:
            for entry in self.site.read(links[: len(links) > 1 or start.is_archive]):
                for *_, group in () if entry.is_archive else held(self.site, entry, start):
                    group.start = start
                    group.members = {start: None, entry: None}
                    is_own = start.is_archive or (
                        isinstance(group, Chapter) and group.doubt <= Doubt.LISTED
                    )
                    if is_own and self._accept([group]):
                        return True
        return False

    def _varies(self, slot: int) -> bool:
        """Whether the start's peers have this slot too, with other links in it."""
        own = self.start.by_slot[slot].keys()
        places = {self.start.placed(link).place for link in own}
        if places & {"parent", "category", "tag"}:
            return True
        peers = {page for group in self.groups for page in group.members} - {self.start}
        having = [page for page in peers if shape(slot) in page.by_shape]
        is_same = all(own <= page.by_shape[shape(slot)].keys() | page.names for page in having)
        return 2 * len(having) > len(peers) and not is_same and bool(places & {"list", "text"})


def _words(link: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", link))
