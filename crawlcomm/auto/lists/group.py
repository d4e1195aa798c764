"""A set of pages that the site names: what every kind of list has in common."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from math import inf
from typing import ClassVar, NamedTuple

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys, is_below
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.mentions import Mention
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.topics import names_a_topic
from crawlcomm.core.crawl import Place

Chain = Sequence["Group"]
"""Groups that nest, from the tightest outwards."""

Part = tuple[str, list[str]]
"""A named group within another, with the keys of its pages."""


class Shortfall(NamedTuple):
    """Why a group is not whole, and about how many pages it has in all, if anything tells."""

    reason: str
    expected: int | None = None
    is_exact: bool = False


class Group(ABC):
    """A kind of list says where it is found, which pages agree, and how it is put into words.

    Attributes:
        holder: The page that shows the list.
        entries: What the site lists, as far as that is known.
        members: The entries that were read and kept.
        listings: The pages that show the list and are no members.
        agreed: For each entry that was read, whether it agrees that it belongs.
        guessed: The entries that only links suggest, and that the list itself lacks.
        head: The key of its first page. If the entries lie below that, so may further ones.
        label_shapes: Where its members link to the holder.
        is_topic: False for an author's or a month's pages.
    """

    has_index_page: ClassVar[bool] = False
    """Whether its holder is a page of its own, which a wider list may hold in turn."""
    nests: ClassVar[bool] = False
    """Whether that is the rule, so that the wider list is worth looking for unasked."""

    def __init__(self, site: Site, start: SitePage, holder: SitePage, caption: str = "") -> None:
        self.site = site
        self.start = start
        self.holder = holder
        self.caption = caption
        self.entries: Keys = {}
        self.members = {start: None}
        self.listings: list[SitePage] = []
        self.agreed: dict[SitePage, bool] = {}
        self.guessed: set[str] = set()
        self.head = ""
        self.label_shapes: frozenset[int] = frozenset()
        self.is_topic = names_a_topic(caption)
        self.is_complete = False
        self._judged: set[str] = set()
        self._false_entries = 0

    # Step 1, propose. A kind overrides the occasions on which it can be found.

    @classmethod
    def shown_on(
        cls, site: Site, start: SitePage, page: SitePage, known: Sequence["Group"]
    ) -> Iterator[Chain]:
        """Lists in the template of any page that is read, the start too. They come checked."""
        return iter(())

    @classmethod
    def mentioned(cls, mention: Mention) -> Iterator[Chain]:
        """Lists that another page holds in its content."""
        return iter(())

    @classmethod
    def above(cls, mention: Mention) -> Iterator[Chain]:
        """The same, where the start is the index page of a group that is to be widened."""
        return iter(())

    @classmethod
    def behind_dead_link(cls, site: Site, start: SitePage, link: str) -> Iterator[Chain]:
        """Groups that a link of the start names, though its page cannot be read."""
        return iter(())

    @classmethod
    def unlisted(cls, site: Site, start: SitePage) -> Iterator[Chain]:
        """Groups that no page lists, as a last resort."""
        return iter(())

    # What each kind must say.

    @property
    @abstractmethod
    def evidence(self) -> Evidence:
        """How directly the site states it. That may change as more pages are read."""

    @abstractmethod
    def agrees(self, page: SitePage) -> bool:
        """Whether a page shows for its own part that it belongs."""

    @property
    @abstractmethod
    def name(self) -> str:
        """What the site calls it."""

    @abstractmethod
    def describe(self, pages: str) -> str:
        """What the answer rests on, given how many pages it has, as in "The 12 pages"."""

    # What a kind may say.

    def keeps(self, page: SitePage) -> bool:
        """Whether an entry is taken in. The site's word is enough, unless a kind knows better."""
        return not page.is_listing and page not in self.listings

    def learn_from(self, member: SitePage) -> None:
        """Note the further entries that a member shows."""
        return

    def find_more(self) -> bool:
        """Look for entries once all that are known have been read. False if there are no more."""
        return False

    def must_read(self, link: str) -> bool:
        """With `quick`, whether an entry is read all the same, as one that is in doubt is."""
        return link in self.guessed or self._is_in_doubt()

    def _is_in_doubt(self) -> bool:
        """Whether too many of the entries that were read are dead or no members."""
        if self.site.is_surveying:
            return False
        return self._false_entries > max(1, limits.FALSE_SHARE * len(self._judged))

    def shortfall(self) -> Shortfall | None:
        """What shows that it has members which were not found."""
        return None

    def settle_size(self) -> None:
        """Learn its exact size if that is cheap, so that it can be compared with others."""
        return

    def parent_of(self, page: SitePage) -> SitePage | None:
        """The page that lists a member."""
        return self.holder

    def parts(self) -> list[Part]:
        """The named groups within it, such as the sections of a chapter."""
        return []

    def weakness(self) -> str:
        """Why a list of this kind may not be what the user wants. Empty if nothing says so."""
        if self.agreed and self.agreement < limits.CLEAR_SHARE:
            return f"Only {self.agreement:.0%} of its pages agree that they belong."
        return ""

    def enclose(self, inner: "Group") -> None:
        """Take in the group that one of its entries holds."""
        self.start = inner.start
        self.label_shapes |= inner.label_shapes
        self.entries = merged(self.entries, [inner.holder.key, *inner.entries])
        self.members.pop(inner.holder, None)
        for page in (*inner.listings, *inner.members):
            self.add(page)

    @property
    def identity(self) -> Hashable:
        """What is the same if this list is found again from another start."""
        return type(self), self.holder_url, self.caption, next(iter(self.entries), "")

    @property
    def holder_url(self) -> str:
        """The address of the page that lists it, which need not have been read."""
        return self.holder.url

    @property
    def is_menu(self) -> bool:
        """Whether it leads into the site's sections, and so is none of them."""
        return False

    @property
    def is_in_main_menu(self) -> bool:
        """Whether the home page shows it in its template, as it does a drop-down menu."""
        return False

    @property
    def may_stand_in(self) -> bool:
        """Whether it may be the answer at any size, where no list of a usual size is found."""
        return True

    @property
    def is_open(self) -> bool:
        """Whether it may have entries that are not known yet."""
        return not self.is_complete

    @property
    def likely_size(self) -> int:
        """Its size with the entries that unread pages of the list are likely to add."""
        return self.size

    @property
    def estimate(self) -> int | None:
        """Its size by numbers that the site prints, where that is more than is known."""
        return None

    @property
    def projected_size(self) -> float:
        """A bolder guess, by which a survey spares itself the reading of a list too large."""
        return self.likely_size

    # Step 2, check.

    def check(self) -> bool:
        """Ask a sample of the entries whether they agree, first those that cost no query."""
        others = [link for link in self.entries if self.site.get(link) not in self.members]
        others.sort(key=lambda link: (not self.site.was_asked(link), _shuffled(link)))
        for count in limits.SAMPLES:
            self._judge(others[:count])
            is_unanimous = self.agreement in (0, 1)
            if sum(map(self._counts, self.agreed)) >= count and is_unanimous:
                break
        return self.agreement >= limits.AGREED_SHARE or not others

    @property
    def agreement(self) -> float:
        """The share of the entries read that agree."""
        answers = [agrees for page, agrees in self.agreed.items() if self._counts(page)]
        return sum(answers) / max(1, len(answers))

    def _counts(self, page: SitePage) -> bool:
        """A guess that failed says nothing against the list."""
        return self.agreed[page] or any(map(self.is_listed, page.keys & self.entries.keys()))

    # Step 4, read to the end.

    def read_on(self, size: float = inf, members: float = inf, queries: float = inf) -> None:
        """Read it to its end, or until its `size`, its members or the meter reach a limit."""
        meter = self.site.meter
        while not self.is_complete and self.size < size:
            room = min(members - self.found, queries - meter.queries)
            if room <= 0:
                return
            if batch := self._next_entries():
                self._judge(batch[: int(min(room, len(batch)))])
            elif not self.find_more() and not self.fill_gaps():
                self.is_complete = True

    def read_out(self, members: float = inf) -> None:
        """Read a list that a survey found, whose entries the user may want read after all."""
        self.is_complete = False
        while not self.is_complete and self.found < members:
            self.read_on(members=members)

    def catch_up(self) -> None:
        """Judge the entries that were read for the sake of other lists, which costs nothing."""
        while free := [n for n in self.entries if self.site.was_asked(n) and n not in self._judged]:
            self._judge(free)

    def _next_entries(self) -> list[str]:
        """With `quick` they are few, since each may show that the rest need no reading."""
        waiting = [link for link in self.entries if link not in self._judged]
        in_step = len(self.members) // 4  # Batches grow with the list, to keep their number small.
        if not self.site.is_quick:
            return waiting[: max(limits.BATCH, in_step)]
        if free := list(filter(self.site.was_asked, waiting)):
            return free
        return list(filter(self.must_read, waiting))[: max(1, in_step)]

    def fill_gaps(self) -> bool:
        """Take in what members link to and the list lacks: here, the pages below its `head`."""
        head = self.site.get(self.head)
        inside = sum(is_below(link, self.head, "/") for link in self.entries)
        is_a_folder = inside >= max(1, limits.MOSTLY * (len(self.entries) - 1))
        if not is_a_folder or not head or self.site.is_home(head):
            return False
        found = [
            link
            for page in self.members
            for link in page.links
            if is_below(link, self.head, "/") and page.place(link) != Place.MENU
        ]
        return self.guess(found)

    def guess(self, links: Iterable[str]) -> bool:
        """Add entries that the list itself lacks, and say whether any is new."""
        new = [link for link in links if link not in self.entries]
        self.entries.update(dict.fromkeys(new))
        self.guessed.update(new)
        return bool(new)

    def add(self, page: SitePage) -> None:
        """Take a page in as a member, or as one of the `listings` if it only lists others."""
        if not page.is_listing:
            self.members[page] = None
        elif page not in self.listings:
            self.listings.append(page)
        self.learn_from(page)

    def _judge(self, links: Iterable[str]) -> None:
        """Read entries, and take in those that it `keeps`."""
        links = [link for link in links if link not in self._judged]
        try:
            self.site.read(links)
        finally:  # What was paid for counts, though the budget ends here.
            for link in filter(self.site.was_asked, links):
                self._judged.add(link)
                page = self.site.get(link)
                if page and page not in self.members:
                    self.agreed[page] = self.agrees(page)
                    if self.keeps(page):
                        self.add(page)
                if page not in self.members and self.is_listed(link):
                    self._false_entries += 1

    # What is known so far.

    @property
    def size(self) -> int:
        """Its members, and the entries that are yet to be read."""
        unread = self.entries.keys() - self._judged
        return len(self.members) + sum(self.site.get(link) not in self.members for link in unread)

    @property
    def unread(self) -> list[str]:
        """With `quick`, the entries that count as members without having been read."""
        if not self.site.is_quick:
            return []
        unread = [link for link in self.entries if not self.site.was_asked(link)]
        return unread if self.is_complete else [n for n in unread if not self.must_read(n)]

    @property
    def found(self) -> int:
        """How many members it has so far, read or not."""
        return len(self.members) + len(self.unread)

    def is_listed(self, link: str) -> bool:
        """Whether the site itself gives a link as an entry."""
        return link not in self.guessed

    def holds(self, page: SitePage) -> bool:
        """Whether a page is a member, or an entry that may yet become one."""
        return page in self.members or not page.keys.isdisjoint(self.entries)

    def page_keys(self) -> list[str]:
        """The keys of its members and of the entries yet to be read, in the site's order."""
        keys = []
        for link in self.entries:
            page = self.site.get(link)
            if page in self.members:
                keys.append(page.key)
            elif link not in self._judged:
                keys.append(link)
        return list(dict.fromkeys([*keys, *(page.key for page in self.members)]))

    def in_order(self) -> list[SitePage]:
        """The members as the site lists them."""
        listed = filter(None, map(self.site.get, self.entries))
        return [page for page in dict.fromkeys([*listed, *self.members]) if page in self.members]

    @property
    def all_or_most(self) -> str:
        """How many members agree, in words: "all", or "all but 2"."""
        against = sum(not self.agreed.get(page, True) for page in self.members)
        words = f"all but {against:,}" if against else "all"
        return f"{words} of the {len(self.members):,} that were checked" if self.unread else words


def merged(known: Keys, shown: Iterable[str]) -> Keys:
    """Add the entries of another copy of a list, each after the known one that it follows."""
    after: dict[str, list[str]] = {}
    last = next(iter(known), "")
    for link in shown:
        if link in known:
            last = link
        else:
            after.setdefault(last, []).append(link)
    return {link: None for old in known for link in (old, *after.get(old, ()))}


def _shuffled(link: str) -> int:
    """An order that looks random. Only the end counts, so that a copy on another host agrees."""
    return zlib.crc32(ascii(link[-20:]).encode())
