"""An index: a list whose entries do not link back, such as a shop's collection in the menu."""

from collections.abc import Iterator
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import address_pattern, is_below
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain
from crawlcomm.auto.lists.kinds.paginated import Paginated
from crawlcomm.auto.lists.mentions import Mention
from crawlcomm.auto.lists.names import caption_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.topics import names_a_topic
from crawlcomm.core.crawl import Run, shape_of


class Index(Paginated):
    """All of a list, or one `run` of it under a caption.

    Every page links to the holder, or none does, so a link back says nothing. A page agrees if it
    is of the start's template.
    """

    def __init__(
        self, site: Site, start: SitePage, holder: SitePage, slot: int, run: Run | None = None
    ) -> None:
        super().__init__(site, start, holder, slot)
        own_links = (link for links in holder.own_slots(start).values() for link in links)
        listed = set(filter(holder.lists, own_links))
        self._is_main_list = len(self.entries) > limits.MAIN_LIST_SHARE * len(listed)
        self._is_partition = False
        if run:
            self._is_main_list |= run.is_headed
            self._is_partition = self._gives_each_one_place(listed)
            self._narrow_to(run)
        elif self._is_headed_by_holder():
            self.entries = {holder.key: None} | self.entries
            self.members[self.listings.pop()] = None

    @classmethod
    def mentioned(cls, mention: Mention) -> Iterator[Chain]:
        site, start, holder = mention.site, mention.start, mention.holder
        if mention.position is None or len(mention.entries) < limits.LEAST_ENTRIES:
            return
        if not mention.label_shapes:
            start_has_one_too = shape_of(mention.slot) in start.by_shape  # As of related posts.
            if holder.is_archive or not start_has_one_too:
                yield [*cls.captioned_runs(mention), cls(site, start, holder, mention.slot)]
        elif mention.is_on_an_archive:  # Its entries may each link back to one list of several.
            yield [cls(site, start, holder, mention.slot)]

    @classmethod
    def captioned_runs(cls, mention: Mention) -> list["Index"]:
        """The runs around the start's entry that are named, and are not all of its list."""
        if mention.position is None or mention.holder.pagination:
            return []
        found = []
        for run in mention.holder.runs_around(mention.position):
            if run.caption and names_a_topic(run.caption):
                part = cls(mention.site, mention.start, mention.holder, mention.slot, run)
                is_all = part.entries.keys() == mention.entries.keys()
                if part.size >= limits.LEAST_ENTRIES and not is_all:
                    found.append(part)
        return found

    @property
    def evidence(self) -> Evidence:
        """A list of all that there is counts for nothing, and neither does an aside."""
        holder = self.holder
        if self.site.is_home(holder):
            return Evidence.MENTION if self.caption else Evidence.NONE
        if holder is self.start:
            return Evidence.LISTING
        first_page = min([holder.key, *holder.pagination], key=len)
        if is_below(self.start.key, first_page):  # As all posts lie below a blog's front page.
            if self.caption:
                return Evidence.LISTING
            return Evidence.MENTION if holder in self.members else Evidence.NONE
        if not self._is_main_list or (not self.caption and self._holds_all_of_its_kind()):
            return Evidence.NONE
        return Evidence.LISTING if holder.is_archive or self._is_partition else Evidence.MENTION

    def agrees(self, page: SitePage) -> bool:
        return not page.is_listing and page.shares_template(self.start)

    @property
    def name(self) -> str:
        return caption_name(self.caption) if self.caption else super().name

    def describe(self, pages: str) -> str:
        if self.caption:
            return f"{pages} listed under that caption on {super().name}."
        return f"{pages} listed on that page."

    def read_on(self, size: float = inf, members: float = inf, queries: float = inf) -> None:
        """Its pages show whether it is the whole site, before its entries are paid for."""
        if self._later_pages and len(self.listings) < 2 * limits.PAGES_TO_FIND_START:
            self.find_more()
        else:
            super().read_on(size, members, queries)

    def _gives_each_one_place(self, listed: set[str]) -> bool:
        """An index that the start links to does, where news mentions a page here and there."""
        mention_count = len(self.holder.positions(listed))
        return (
            listed >= self.entries.keys()
            and mention_count < limits.REPEATED_MENTIONS * len(listed)
            and bool(self.start.shapes_to(self.holder))
        )

    def _narrow_to(self, run: Run) -> None:
        """Under a heading that is a link, that link and the lists below it are entries too."""
        holder = self.holder
        self.caption = run.caption
        self._later_pages = {}
        self._page_numbers = set()
        self.entries = holder.entries(run, shape_of(self.slot))
        if run.is_headed:
            links = holder.entries(run)
            self.entries = {n: None for n in links if n in self.entries or holder.lists(n)}
        self._in_slot.update(self.entries)

    def _is_headed_by_holder(self) -> bool:
        """A page of content that lists the pages below its address is the first of them."""
        holder = self.holder
        is_content = not holder.is_listing and not holder.pagination
        return is_content and is_below(self.start.key, holder.key)

    def _holds_all_of_its_kind(self) -> bool:
        """Whether the site has hardly another page with an address like the start's."""
        pattern = address_pattern(self.start.key)
        others = self.site.urls.keys() - self.entries.keys() - {page.key for page in self.listings}
        alike = sum(address_pattern(link) == pattern for link in others)
        return alike < limits.OTHERS_OF_A_KIND * len(self.entries)
