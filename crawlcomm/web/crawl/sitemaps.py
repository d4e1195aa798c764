"""Find a site's sitemaps, and take from them the pages that the crawl may ask for."""

from collections import Counter, deque

from crawlcomm.core.crawl import NOT_ARCHIVED, Sitemap
from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.core.folders import Folder
from crawlcomm.support.text import Detail, counted, printable
from crawlcomm.web.crawl import notes
from crawlcomm.web.crawl.forbidden_links import ACTS, Guard
from crawlcomm.web.crawl.scope import NOT_INCLUDED, Scope
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.background import in_thread
from crawlcomm.web.network.reply import ROBOTS
from crawlcomm.web.network.requests import UNUSABLE
from crawlcomm.web.pages import sitemaps
from crawlcomm.web.pages.traps import names_a_file
from crawlcomm.web.replies.supply import Source

# An index may name 50,000 sitemaps of 50,000 pages each. Only a larger budget reads past these.
_FILES = 50
_PAGES = 100_000
_MOST_FLAWS = 3  # Further ones are only counted.


class SitemapSearch:
    """For the pages under `folder`, which is on the site of `start`. Runs on the crawler's loop."""

    def __init__(
        self, source: Source, scope: Scope, guard: Guard, start: str, folder: Folder
    ) -> None:
        self._source = source
        self._scope = scope
        self._guard = guard
        self._origin = urls.origin(start)
        self._site = urls.site(start)
        self._folder = folder
        self._pages: dict[str, None] = {}
        self._waiting: deque[str] = deque()
        self._seen: set[str] = set()
        self._guessed: list[str] = []
        self._files_read = 0
        self._flaws: list[str] = []
        self._left_out: Counter[str] = Counter()

    async def run(self, budget: int) -> Sitemap:
        await self._find_first_files()
        files = 0
        while self._waiting:
            if files >= max(_FILES, budget) or len(self._pages) >= max(_PAGES, budget):
                break
            files += 1
            await self._read(self._waiting.popleft())
        return Sitemap(list(self._pages), self._notes())

    async def _find_first_files(self) -> None:
        """Those that robots.txt names, or else the usual ones.

        A site in a folder of a shared host has no say in robots.txt, so its folder is tried too.
        """
        robots = await self._source.supplier.held(f"{self._origin}/robots.txt", ROBOTS)
        for address in sitemaps.named_in_robots(robots.body if robots else b""):
            self._add_file(address, f"{self._origin}/")
        if not self._waiting:
            self._guessed.append(f"{self._origin}/sitemap.xml")
        if self._folder.path != "/" and "#" not in self._folder.path:
            self._guessed.append(f"{self._origin}{self._folder.path}sitemap.xml")
        self._guessed = [url for url in self._guessed if url not in self._seen]
        for url in self._guessed:
            self._add_file(url, url)

    def _add_file(self, address: str, base: str) -> None:
        url = self._respelt(address, base)
        if url is None:
            self._left_out[UNUSABLE] += 1
        elif url not in self._seen:
            self._seen.add(url)
            self._waiting.append(url)

    async def _read(self, url: str) -> None:
        """Nobody promised a sitemap at a guessed address, so finding none there goes unsaid."""
        try:
            body = await self._fetch(url)
        except NodeUnavailable as error:
            is_absent = error.lasting or error.reason == NOT_ARCHIVED
            if not (url in self._guessed and is_absent) or error.reason.startswith("over "):
                self._flaws.append(f"The sitemap {url} was not read: {error.reason}.")
            return
        entries = await in_thread(lambda: sitemaps.parse(body))
        if url in self._guessed and entries.flaw == sitemaps.NO_SITEMAP:
            return
        self._files_read += 1
        if entries.flaw and entries.addresses:
            used = counted(len(entries.addresses), "address", "addresses")
            self._flaws.append(f"The sitemap {url} {entries.flaw}; took its first {used}.")
        elif entries.flaw:
            self._flaws.append(f"The sitemap {url} {entries.flaw}.")
        for address in entries.addresses:
            if entries.is_index:
                self._add_file(address, url)
            else:
                await self._add_page(address, url)

    async def _fetch(self, url: str) -> bytes:
        """The source sees to robots.txt and the address guard, at each step of a redirect."""
        for _ in range(limits.REDIRECTS + 1):
            objection = self._scope.objection(url)
            if objection and objection != NOT_INCLUDED:  # That pattern is meant for pages.
                raise NodeUnavailable(url, objection, lasting=True)
            if self._guard.refuses(url):
                raise NodeUnavailable(url, ACTS, lasting=True)
            reply = await self._source.sitemap(url)
            if reply.problem:
                raise NodeUnavailable(url, reply.problem, lasting=True)
            if not reply.location:
                return reply.body
            url = reply.location
        raise NodeUnavailable(url, f"more than {limits.REDIRECTS} redirects", lasting=True)

    async def _add_page(self, address: str, base: str) -> None:
        url = self._respelt(address, base)
        if url is None:
            self._left_out[UNUSABLE] += 1
        elif objection := await self._objection(url):
            self._left_out[objection] += 1
        else:
            self._pages[url] = None

    async def _objection(self, url: str) -> str | None:
        if objection := self._scope.objection(url):
            return objection
        if url not in self._folder:
            return "not under the start's address"
        if names_a_file(url):
            return notes.FILES
        if await self._source.forbids(url):
            return notes.FORBIDDEN
        return None

    def _respelt(self, address: str, base: str) -> str | None:
        """With the start's scheme and host. A sitemap often keeps the http or `www.` of old."""
        url = urls.normalise(address, base, routes=self._source.renderer is not None)
        if url is None or len(url) > limits.URL_LENGTH:
            return None
        if urls.site(url) == self._site:
            return self._origin + urls.target(url)
        return url

    def _notes(self) -> list[str]:
        said = list(map(printable, self._flaws[:_MOST_FLAWS]))
        if further := self._flaws[_MOST_FLAWS:]:
            said.append(f"{counted(len(further), 'more sitemap')} could not be read in full.")
        if self._waiting:
            unread = counted(len(self._waiting), "further sitemap")
            said.append(f"Left {unread} unread; a larger --budget reads more of them.")
        if self._files_read:
            pages = counted(len(self._pages), "page")
            said.append(Detail(f"Took {pages} from {counted(self._files_read, 'sitemap')}."))
        if self._left_out:
            count = counted(self._left_out.total(), "address", "addresses")
            reasons = ", ".join(f"{n:,} {reason}" for reason, n in self._left_out.most_common())
            said.append(Detail(f"Skipped {count} of the sitemaps: {reasons}."))
        return said
