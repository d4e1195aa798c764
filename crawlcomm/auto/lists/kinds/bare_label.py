"""A tag or a category whose page is dead. The label alone still makes a group."""

from collections.abc import Hashable, Iterator

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import file_name
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain, Group, Shortfall
from crawlcomm.auto.lists.label import Label
from crawlcomm.auto.lists.names import label_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.crawl import LABEL_PLACES


class BareLabel(Group):
    """A page agrees if it carries the label. Only the members' links lead to further ones."""

    def __init__(self, site: Site, start: SitePage, link: str) -> None:
        super().__init__(site, start, start, label_name(start.placement(link).text))
        self.entries = {start.key: None}
        self.label_shapes = frozenset(start.shapes_of([link]))
        self._link = link
        self._label = Label(self, {link})

    @classmethod
    def behind_dead_link(cls, site: Site, start: SitePage, link: str) -> Iterator[Chain]:
        if start.place(link) in LABEL_PLACES and not start.is_named_as_archive:
            yield [cls(site, start, link)]

    @property
    def evidence(self) -> Evidence:
        if len(self.members) >= limits.LEAST_ENTRIES and self._label.is_template():
            return Evidence.NONE
        return Evidence.LISTING

    def agrees(self, page: SitePage) -> bool:
        return self._label.is_on(page)

    @property
    def name(self) -> str:
        return self.caption or file_name(self._link)

    @property
    def identity(self) -> Hashable:
        return self._link

    @property
    def holder_url(self) -> str:
        return self.site.urls[self._link]

    def describe(self, pages: str) -> str:
        return f"{pages} with that label that links lead to."

    def keeps(self, page: SitePage) -> bool:
        if self.agreed[page]:
            page.is_listing = False  # Alone it may look like one, but it is filed as the start is.
        return self.agreed[page]

    def fill_gaps(self) -> bool:
        return self.guess(self._label.unlisted_pages(limits.SEARCH_FOR_UNLISTED))

    def shortfall(self) -> Shortfall:
        return Shortfall("the page that lists them could not be read")

    def parent_of(self, page: SitePage) -> None:
        return None
