"""The groups that have been proposed for one start and have passed their check."""

from collections.abc import Callable, Iterable, Iterator
from math import inf
from typing import NamedTuple

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import file_name
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain, Group
from crawlcomm.auto.lists.kinds import KINDS
from crawlcomm.auto.lists.mentions import Mention, mentions
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site


class Trial(NamedTuple):
    """What came of trying a link: its page, and the tightest group of the start on that page."""

    page: SitePage | None
    group: Group | None = None


class Candidates:
    """`suffices` says whether a group would do as the answer, after which little more is tried.

    Attributes:
        tried: The pages whose lists have been looked at.
        reads: How many pages were read in search of lists. Their entries do not count.
    """

    def __init__(self, site: Site, start: SitePage, suffices: Callable[[Group], bool]) -> None:
        self.site = site
        self.start = start
        self.groups: list[Group] = []
        self.tried = {start}
        self.reads = 0
        self._suffices = suffices
        self._dead_links: set[str] = set()

    def has(self, evidence: Evidence, most_pages: float = inf) -> bool:
        """Whether a group would do that has at least this evidence."""
        return any(
            group.size <= most_pages and group.evidence >= evidence and self._suffices(group)
            for group in self.groups
        )

    def is_holder(self, page: SitePage) -> bool:
        """Whether a page shows a list that was found, or a later page of one."""
        return any(page is group.holder or page in group.listings for group in self.groups)

    def may_read(self, link: str, limit: int) -> bool:
        """Whether trying a link keeps the reads within a limit. A page that was read is free."""
        return self.reads < limit or self.site.was_asked(link)

    def read_ahead(self, links: Iterable[str]) -> None:
        """Fetch together what would be tried in turn."""
        unread = [link for link in links if not self.site.was_asked(link)]
        del unread[max(0, limits.DISTANT_READS - self.reads) :]
        self.reads += len(unread)
        self.site.read(unread)

    def try_link(self, link: str) -> Trial:
        """Read a page, propose the lists on it that hold the start, and check them."""
        if not self.site.was_asked(link):
            self.reads += 1
        page = next(iter(self.site.read([link])), None)
        if page is None:
            self._propose_behind_dead_link(link)
            return Trial(None)
        if page in self.tried or self.is_holder(page):
            return Trial(page)
        self.tried.add(page)
        self.propose_shown_on(page)
        self._resolve_start_on(page)
        for mention in mentions(self.site, self.start, page):
            for chain in self.proposals(mention):
                if group := self.check(chain):
                    return Trial(page, group)
        return Trial(page)

    def propose_shown_on(self, page: SitePage) -> None:
        """Add the lists in a page's template, such as the branches of its outline."""
        for kind in KINDS:
            for chain in kind.shown_on(self.site, self.start, page, self.groups):
                self.groups += chain

    def proposals(self, mention: Mention) -> Iterator[Chain]:
        """What each kind makes of a list of links, unchecked."""
        return (chain for kind in KINDS for chain in kind.mentioned(mention))

    def check(self, chain: Chain) -> Group | None:
        """Keep the groups of a chain that pass their check, and give the tightest."""
        kept = list(filter(self.passes, chain))
        self.groups += kept
        return next(iter(kept), None)

    def passes(self, group: Group) -> bool:
        """A list of one or two pages is too short for a sample."""
        return group.size < limits.LEAST_ENTRIES or group.check()

    def _propose_behind_dead_link(self, link: str) -> None:
        """A label makes a group even if its page cannot be read."""
        if link not in self._dead_links:
            self._dead_links.add(link)
            for kind in KINDS:
                for chain in kind.behind_dead_link(self.site, self.start, link):
                    self.check(chain)

    def _resolve_start_on(self, page: SitePage) -> None:
        """A listing may have the start under another address, which ends in the same name."""
        if page.is_listing and not page.positions(self.start.keys):
            ending = f"/{file_name(self.start.key)}"
            self.site.read([link for link in page.links if link.endswith(ending)][:1])
