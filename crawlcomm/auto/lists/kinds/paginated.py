"""A list in one slot of a listing, which may go on over later pages."""

from itertools import islice

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import Keys, address_pattern
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.names import page_name
from crawlcomm.auto.lists.page import SitePage, shape_of
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.topics import is_a_topic


class Paginated(Group):
    """What an archive and an index have in common."""

    has_index_page = True

    def __init__(self, site: Site, start: SitePage, holder: SitePage, slot: int) -> None:
        super().__init__(site, start, holder)
        self.slot = slot
        self.is_topic = is_a_topic(holder, start)
        self._later_pages: Keys = {}
        self._in_slot: set[str] = set()
        self._repeats = 0
        self._add_page(holder)

    @property
    def name(self) -> str:
        return page_name(self.site, self.holder, self.members, prefers_label=True)

    @property
    def lists_start(self) -> bool:
        return self.start is self.holder or not self.start.keys.isdisjoint(self.entries)

    @property
    def is_open(self) -> bool:
        return bool(self._later_pages)

    @property
    def likely_size(self) -> int:
        """Going by the highest number in its pagination."""
        if not self._later_pages:
            return self.size
        texts = [self.holder.placement(link).text for link in self.holder.pagination]
        numbers = [int(text[:4]) for text in texts if text.isdecimal()]
        pages = max([*numbers, 2 * len(self.listings)])
        return self.size * pages // len(self.listings)

    def find_more(self) -> bool:
        """Read the next few of its later pages."""
        batch = list(islice(self._later_pages, limits.PAGINATION_BATCH))
        for page in self.site.read(batch):
            if page not in self.listings and page not in self.members:
                self._add_page(page)
        for link in batch:
            del self._later_pages[link]
        return bool(batch)

    def fill_gaps(self) -> bool:
        return False

    def keeps(self, page: SitePage) -> bool:
        """An entry in the list's own slot is taken on trust, and any other must agree."""
        if not self.agreed[page]:
            if page.keys.isdisjoint(self._in_slot):
                del self.agreed[page]
                return False
        elif not page.is_named_as_archive and page not in self.listings:
            page.is_listing = False  # Alone it may look like one, but it is filed as the start is.
        return super().keeps(page)

    def _find_start(self) -> None:
        """Turn pages until the start is listed, in case it is on none of them."""
        while not self.lists_start and len(self.listings) < limits.PAGES_TO_FIND_START:
            if not self.find_more():
                return

    def _add_page(self, page: SitePage) -> None:
        self._in_slot.update(page.by_slot.get(self.slot, ()))
        listed = self._entries_on(page)
        self.listings.append(page)
        if new := [link for link in listed if link not in self.entries]:
            self._repeats += len(listed) - len(new)
            self.entries.update(dict.fromkeys(new))
            for link in page.pagination:
                if self.site.get(link) not in self.listings:
                    self._later_pages[link] = None

    def _entries_on(self, page: SitePage) -> list[str]:
        """Those in the slot, and those with like addresses whose cards differ only in class."""
        shape = shape_of(self.slot)
        patterns = set(map(address_pattern, [*page.by_slot.get(self.slot, ()), self.start.key]))
        alike = {
            link
            for slot, links in page.own_slots(self.start).items()
            for link in links
            if shape_of(slot) == shape and address_pattern(link) in patterns
        }
        shown = page.by_shape.get(shape, ())
        return [link for link in shown if link in self._in_slot or link in alike]
