"""A set of pages that the site names: what every kind of list has in common."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from math import inf
from typing import ClassVar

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

Part = tuple[str, list[SitePage]]
"""A named group within another."""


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
    def unlisted(cls, site: Site, start: SitePage) -> Iterator[Chain]:
        """Groups that no page lists, as a last resort."""
        return iter(())

    # What each kind must say.

    @property
    @abstractmethod
    def evidence(self) -> Evidence: ...

    @abstractmethod
    def agrees(self, page: SitePage) -> bool:
        """Whether a page shows for its own part that it belongs."""

    @property
    @abstractmethod
    def name(self) -> str: ...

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

    def settle_size(self) -> None:
        """Learn its exact size if that is cheap, so that it can be compared with others."""
        return

    def parent_of(self, page: SitePage) -> SitePage | None:
        """The page that lists a member."""
        return self.holder

    def parts(self) -> list[Part]:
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
    def may_stand_in(self) -> bool:
        """Whether it may be the answer at any size, where no list of a usual size is found."""
        return True

    @property
    def is_open(self) -> bool:
        """Whether it may have entries that are not known yet."""
        return not self.is_complete

    @property
    def likely_size(self) -> int:
        return self.size

    # Step 2, check.

    def check(self) -> bool:
        """Ask a sample of the entries whether they agree, first those that cost no query."""
        others = [link for link in self.entries if self.site.get(link) not in self.members]
        others.sort(key=lambda link: (not self.site.was_asked(link), _shuffled(link)))
        for count in limits.SAMPLES:
            self._judge(others[:count])
            is_unanimous = self.agreement in (0, 1)
            if len(self.agreed) >= count and is_unanimous:
                break
        return self.agreement >= limits.AGREED_SHARE or not others

    @property
    def agreement(self) -> float:
        """The share of the entries read that agree."""
        return sum(self.agreed.values()) / max(1, len(self.agreed))

    # Step 4, read to the end.

    def read_on(self, size: float = inf, members: float = inf) -> None:
        """Read it to its end, or until it is known to have that size, or has so many members."""
        while not self.is_complete and self.size < size and len(self.members) < members:
            if unread := [link for link in self.entries if link not in self._judged]:
                batch = max(limits.BATCH, len(self.members) // 4)
                self._judge(unread[: int(min(batch, members - len(self.members)))])
            elif not self.find_more() and not self.fill_gaps():
                self.is_complete = True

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

    # What is known so far.

    @property
    def size(self) -> int:
        """Its members, and the entries that are yet to be read."""
        unread = self.entries.keys() - self._judged
        return len(self.members) + sum(self.site.get(link) not in self.members for link in unread)

    def holds(self, page: SitePage) -> bool:
        return page in self.members or not page.keys.isdisjoint(self.entries)

    def in_order(self) -> list[SitePage]:
        """The members as the site lists them."""
        listed = filter(None, map(self.site.get, self.entries))
        return [page for page in dict.fromkeys([*listed, *self.members]) if page in self.members]

    @property
    def all_or_most(self) -> str:
        """How many members agree, in words: "all", or "all but 2"."""
        against = sum(not self.agreed.get(page, True) for page in self.members)
        return f"all but {against:,}" if against else "all"


def merged(known: Keys, shown: Iterable[str]) -> Keys:
    """Add the entries of another copy of a list, each after the known one that it follows."""
    after: dict[str, list[str]] = {}
    last = next(iter(known))
    for link in shown:
        if link in known:
            last = link
        else:
            after.setdefault(last, []).append(link)
    return {link: None for old in known for link in (old, *after.get(old, ()))}


def _shuffled(link: str) -> int:
    """An order that looks random. Only the end counts, so that a copy on another host agrees."""
    return zlib.crc32(ascii(link[-20:]).encode())
