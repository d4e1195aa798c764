"""Read every page under an address that a link or a sitemap leads to."""

from collections import deque

from crawlcomm.core.crawl import Layout
from crawlcomm.core.folders import Folder, plain_spelling
from crawlcomm.core.meter import Meter

_BATCH = 64  # Enough to keep every connection busy, and few enough to learn between batches.


class Crawl:
    """Reads breadth first, which learns soonest how many pages there are.

    Pages that only a sitemap names come after those that links reach. Last come further spellings
    of what was read, such as `/a/index.html` after `/a/`, since they are seldom pages of their own.
    """

    def __init__(self, meter: Meter, folders: dict[str, Folder], max_size: int | None) -> None:
        self._meter = meter
        self._max_size = max_size
        self.folders = folders
        self.pages: dict[str, None] = {}
        self.mapped: dict[str, None] = {}
        """The pages that sitemaps name."""
        self.notes: list[str] = []
        self.trapped: list[str] = []
        """The pages with a link that was cut off as a likely crawler trap."""
        self._seen = set(folders)
        self._done: set[str] = set()
        self._spellings: set[str] = set()
        self._linked: deque[str] = deque()
        self._unlinked: deque[str] = deque()
        self._respelt: deque[str] = deque()
        for start in folders:
            self._add_page(start)

    def run(self) -> None:
        self._read_sitemaps()
        while batch := self._next_batch():
            self._meter.prefetch(batch)
            for link in batch:
                page = self._meter.ask(link)
                if page in self._meter.links and page not in self.pages and self._holds(page):
                    self._add_page(page)
                self._done.add(link)

    def unread(self) -> int:
        """How many pages are known of, but were not asked for."""
        asked = {*self._done, *self._meter.skipped}
        waiting = (link for link in (*self._seen, *self.mapped) if link not in asked)
        return len(
            {plain_spelling(link) for link in waiting if self._holds(link)} - self._spellings
        )

    def _holds(self, link: str) -> bool:
        return any(link in folder for folder in self.folders.values())

    def _read_sitemaps(self) -> None:
        for folder, start in {folder: start for start, folder in self.folders.items()}.items():
            sitemap = self._meter.crawl.sitemap(start, folder, self._meter.budget or 0)
            self.mapped.update(dict.fromkeys(sitemap.pages))
            self.notes += sitemap.notes
        self._unlinked.extend(self.mapped)

    def _add_page(self, page: str) -> None:
        self.pages[page] = None
        self._seen.add(page)
        self._spellings.add(plain_spelling(page))
        layout = self._meter.crawl.layout(page) or Layout()
        if layout.ends_at_trap:
            self.trapped.append(page)
        for link in (*layout.targets, *self._meter.links[page]):
            if link and link not in self._seen:
                self._seen.add(link)
                if self._holds(link):
                    self._linked.append(link)

    def _next_batch(self) -> list[str]:
        room = _BATCH
        if self._max_size is not None:
            room = min(room, self._max_size - len(self.pages))
        return self._next_linked(room) or self._next_unlinked(room) or _taken(self._respelt, room)

    def _next_linked(self, room: int) -> list[str]:
        batch: list[str] = []
        while self._linked and len(batch) < room:
            link = self._linked.popleft()
            if plain_spelling(link) in self._spellings:
                self._respelt.append(link)
            else:
                batch.append(link)
        return batch

    def _next_unlinked(self, room: int) -> list[str]:
        batch: list[str] = []
        while self._unlinked and len(batch) < room:
            link = self._unlinked.popleft()
            if link not in self._seen and plain_spelling(link) not in self._spellings:
                self._seen.add(link)
                batch.append(link)
        return batch


def _taken(queue: deque[str], count: int) -> list[str]:
    return [queue.popleft() for _ in range(min(count, len(queue)))]
