"""A list on a listing, which may go on over later pages."""

from itertools import islice
from math import gcd

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys, address_pattern
from crawlcomm.auto.lists.group import Group, Shortfall
from crawlcomm.auto.lists.names import page_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.topics import is_a_topic
from crawlcomm.core.crawl import Place, shape_of


class Paginated(Group):
    """What an archive and an index have in common.

    An entry in the list's own `slot` is taken on the site's word, and any other must agree.
    """

    has_index_page = True

    def __init__(self, site: Site, start: SitePage, holder: SitePage, slot: int) -> None:
        super().__init__(site, start, holder)
        self.slot = slot
        self.is_topic = is_a_topic(holder, start)
        self._card_shapes: set[int] = set()
        self._later_pages: dict[str, bool] = {}  # Each with whether it is marked as pagination.
        self._dead_pages: Keys = {}
        self._page_numbers: set[int] = set()
        self._in_slot: set[str] = set()
        self._repeats = 0
        self._add_page(holder, is_trusted=True)
        self._page_size = len(self.entries)

    @property
    def name(self) -> str:
        return page_name(self.site, self.holder, self.members, prefers_label=True)

    @property
    def lists_start(self) -> bool:
        return self.start is self.holder or not self.start.keys.isdisjoint(self.entries)

    def is_listed(self, link: str) -> bool:
        return link in self._in_slot

    @property
    def is_open(self) -> bool:
        return bool(self._later_pages)

    @property
    def likely_size(self) -> int:
        """Going by its pagination, while pages of it are unread."""
        if self._later_pages:
            return max(self._size_by_pagination(), 2 * self.size)
        return max(self._size_by_pagination(), self.size) if self._lacks_pages() else self.size

    @property
    def estimate(self) -> int | None:
        is_unfinished = self._later_pages or self._lacks_pages()
        size = self._size_by_pagination()
        return size if is_unfinished and size > self.size else None

    def shortfall(self) -> Shortfall | None:
        if not self._lacks_pages():
            return None
        return Shortfall("later pages of the list could not be read", self._size_by_pagination())

    def must_read(self, link: str) -> bool:
        return super().must_read(link) or not self.is_listed(link)

    def find_more(self) -> bool:
        """Read the next few of its later pages."""
        batch = list(islice(self._later_pages, limits.PAGINATION_BATCH))
        self.site.read(batch)
        for link in batch:
            is_marked = self._later_pages.pop(link)
            page = self.site.get(link)
            if page is None:
                self._dead_pages[link] = None
            elif self._continues_on(page):
                self._add_page(page, is_trusted=is_marked)
        return bool(batch)

    def fill_gaps(self) -> bool:
        return False

    def keeps(self, page: SitePage) -> bool:
        """An entry that does not agree is kept only if the list has it in its own slot."""
        if not self.agreed[page]:
            return any(map(self.is_listed, page.keys)) and super().keeps(page)
        if page not in self.listings:
            page.is_listing = False  # Alone it may look like one, but it is filed as the start is.
        return super().keeps(page)

    def _continues_on(self, page: SitePage) -> bool:
        """Whether a page shows entries as the holder does, whatever its address looks like."""
        is_new = page not in self.listings and page not in self.members
        return is_new and bool(self._entries_on(page))

    def _add_page(self, page: SitePage, is_trusted: bool) -> None:
        """A page that is not trusted may be of another list, so its entries must agree."""
        listed = self._entries_on(page)
        new = [link for link in listed if link not in self.entries]
        self.listings.append(page)
        self.entries.update(dict.fromkeys(new))
        if is_trusted:
            self._in_slot.update(page.by_slot.get(self.slot, ()))
        if new:
            self._repeats += len(listed) - len(new)
            self._note_pagination(page, is_trusted)

    def _note_pagination(self, page: SitePage, is_trusted: bool) -> None:
        """Queue the other pages that a page of the list links to, and note their numbers."""
        for link in page.pagination:
            place, text, _ = page.placement(link)
            if text.isdecimal():
                self._page_numbers.add(int(text))
            if self.site.get(link) not in self.listings:
                self._later_pages[link] = is_trusted and place == Place.CONTINUATION

    def _entries_on(self, page: SitePage) -> list[str]:
        """Those in the slot, and those with like addresses in other cards, in the page's order."""
        in_slot = page.by_slot.get(self.slot, {})
        patterns = set(map(address_pattern, [*in_slot, self.start.key]))
        found = set(in_slot)
        for slot, links in page.own_slots(self.start).items():
            if shape_of(slot) in self._card_shapes:
                found.update(links)
            elif shape_of(slot) == shape_of(self.slot):
                found.update(link for link in links if address_pattern(link) in patterns)
        return [link for link in dict.fromkeys(page.links) if link in found]

    def _lacks_pages(self) -> bool:
        """A dead link may also be a second address of a page that was read, such as `page/1`."""
        if self._page_numbers and self._page_step() == 1:
            return bool(self._dead_pages) and max(self._page_numbers) > len(self.listings)
        return any(not link.endswith("/1") for link in self._dead_pages)

    def _page_step(self) -> int:
        """1 if the numbers count pages, and else how many entries a page has."""
        step = gcd(*self._page_numbers)
        return step if step >= limits.LEAST_OFFSET else 1

    def _size_by_pagination(self) -> int:
        """Its numbers count pages, as in 1, 2, 3, or entries, as in 0, 30, 60. Else it is 0."""
        highest = max(self._page_numbers, default=0)
        step = self._page_step()
        return highest * self._page_size if step == 1 else highest + step
