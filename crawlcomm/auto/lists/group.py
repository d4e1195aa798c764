"""A set of pages that the site names, and the reading of it to its end."""

import re
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable
from enum import IntEnum

from crawlcomm.auto.lists.site import Names, Page, Site, is_below

LEAST = 8
MOST = 300
"""Below the one, a group is more often a detail than a section. Above the other, the whole site."""

_AGREED = 0.7
_BATCH = 64
_NO_TOPIC = re.compile(
    r"^\W*(?:[a-z]|\d+)\W*$|^\W*(?:\w{3,10}\.?,? )?(?:19|20)\d\d[\W\d年月]*$", re.I
)
_PERSON_OR_DATE = re.compile(
    r"[/?&](?:aut[hoe]{1,2}u?r(?:es|en|s)?|users?|people|members?|profiles?|contributors?)[/=:]"
    r"|/(?:19|20)\d\d(?:[/_-]?[0-3]?\d){0,2}(?:_archive)?$|[?&]m=\d{4}",
    re.I,
)


class Doubt(IntEnum):
    """How a group came to light, from the way that says most."""

    LABEL = 0  # Its members link to a listing, and the listing to them.
    SECTION = 1  # A named branch of an outline, or the pages below a parent.
    LISTED = 2  # A listing or a captioned index that gets no link back, or one outline of several.
    OUTLINE = 3  # All of the site's one outline.
    MENTIONED = 4  # Some other page's list.
    FOLDER = 5
    EVERYTHING = 6  # A home page's or a blog's list of all that there is.


class Group(ABC):
    """`entries` are what the site lists, as far as that is known, and `members` are those read.

    A kind of group says which pages agree that they belong, and where further entries are.

    Attributes:
        asked: For each entry that was read, whether it agrees.
        guessed: The entries that only links suggest, and that the list itself lacks.
        folder: The address of its first page. If its entries lie below that, so may further ones.
        is_topic: False for an author's or a month's pages.
    """

    def __init__(self, site: Site, start: Page, holder: Page, caption: str = "") -> None:
        self.site = site
        self.start = start
        self.holder = holder
        self.caption = caption
        self.entries: Names = {}
        self.members = {start: None}
        self.listings: list[Page] = []
        self.asked: dict[Page, bool] = {}
        self.folder = ""
        self.is_complete = False
        self.is_topic = names_a_topic(caption)
        self.guessed: set[str] = set()
        self._done: set[str] = set()

    @property
    @abstractmethod
    def doubt(self) -> Doubt: ...

    @abstractmethod
    def agrees(self, page: Page) -> bool: ...

    def keeps(self, page: Page) -> bool:
        """Whether an entry is taken in. The site's word is enough, unless a kind knows better."""
        return not page.is_listing and page not in self.listings

    def learn(self, member: Page) -> None:
        """Note the further entries that a member shows."""
        return

    def extend(self) -> bool:
        """Look for entries once all that are known have been read. False if there is no more."""
        return False

    def above(self, page: Page) -> Page | None:
        """The page that lists a member."""
        return self.holder

    def parts(self) -> list[tuple[str, list[Page]]]:
        """The named groups within it."""
        return []

    @property
    def is_open(self) -> bool:
        """Whether it may have entries that are not known yet."""
        return not self.is_complete

    @property
    def size(self) -> int:
        """Its members, and the entries that are yet to be read."""
        unread = self.entries.keys() - self._done
        return len(self.members) + sum(self.site.get(link) not in self.members for link in unread)

    @property
    def likely_size(self) -> int:
        return self.size

    @property
    def agreement(self) -> float:
        return sum(self.asked.values()) / len(self.asked) if self.asked else 0

    def is_agreed(self) -> bool:
        """Ask two entries, those that cost no query first, and up to eight if they differ."""
        others = [link for link in self.entries if self.site.get(link) not in self.members]
        others.sort(
            key=lambda link: (link not in self.site, zlib.crc32(ascii(link[-20:]).encode()))
        )
        for count in 2, 4, 8:
            self._take(others[:count])
            if len(self.asked) >= count and self.agreement in (0, 1):
                break
        return self.agreement >= _AGREED or not others

    def gather(self, size: float = float("inf"), members: float = float("inf")) -> None:
        """Read it to its end, or until it is known to have that size, or has so many members."""
        while not self.is_complete and self.size < size and len(self.members) < members:
            if unread := [link for link in self.entries if link not in self._done]:
                count = min(max(_BATCH, len(self.members) // 4), members - len(self.members))
                self._take(unread[: int(count)])
            else:
                self.is_complete = not (self.extend() or self.fill_gaps())

    def holds(self, page: Page) -> bool:
        return page in self.members or not page.names.isdisjoint(self.entries)

    def add(self, page: Page) -> None:
        if not page.is_listing:
            self.members[page] = None
        elif page not in self.listings:
            self.listings.append(page)
        self.learn(page)

    def in_order(self) -> list[Page]:
        """The members as the site lists them."""
        listed = (page for link in self.entries if (page := self.site.get(link)) in self.members)
        return list(dict.fromkeys([*filter(None, listed), *self.members]))

    def fill_gaps(self) -> bool:
        """Take in what members link to and the list lacks: here, the pages below its `folder`."""
        inside = sum(is_below(link, self.folder, "/") for link in self.entries)
        head = self.site.get(self.folder)
        if inside < max(1, 0.8 * (len(self.entries) - 1)) or not head or self.site.is_home(head):
            return False
        found = {
            link: None
            for page in self.members
            for link in page.links
            if link not in self.entries and is_below(link, self.folder, "/")
            if page.placed(link).place != "menu"
        }
        self.entries.update(found)
        self.guessed.update(found)
        return bool(found)

    def _take(self, links: Iterable[str]) -> None:
        links = [link for link in links if link not in self._done]
        try:
            self.site.read(links)
        finally:  # What was paid for counts, though the budget ends here.
            for link in filter(self.site.__contains__, links):
                self._done.add(link)
                if (page := self.site.get(link)) and page not in self.members:
                    self.asked[page] = self.agrees(page)
                    if self.keeps(page):
                        self.add(page)


def is_a_topic(holder: Page, start: Page) -> bool:
    """An author's page is none, nor is a month's."""
    place, text, _ = start.placed_to(holder)
    is_person = place == "byline" or _PERSON_OR_DATE.search(holder.name)
    return not is_person and (len(text) < 2 or names_a_topic(text))


def names_a_topic(caption: str) -> bool:
    """A letter of an index, a number or a date is no topic."""
    return not _NO_TOPIC.search(caption)


def merged(known: Names, shown: Iterable[str]) -> Names:
    """Each new entry goes after the known one that it follows."""
    after: dict[str, list[str]] = {}
    last = next(iter(known))
    for link in shown:
        if link in known:
            last = link
        else:
            after.setdefault(last, []).append(link)
    return {link: None for old in known for link in (old, *after.get(old, ()))} if after else known
