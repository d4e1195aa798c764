"""An archive: the page of a tag, a category or a forum's board, which its entries link back to."""

from collections.abc import Iterator
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import address_pattern
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain, Shortfall
from crawlcomm.auto.lists.kinds.paginated import Paginated
from crawlcomm.auto.lists.label import Label
from crawlcomm.auto.lists.mentions import Mention
from crawlcomm.auto.lists.names import printed_count
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import LABEL_PLACES, Place, shape_of


class Archive(Paginated):
    """A page agrees if it carries the label: it links to the holder where the start does.

    The label decides who is a member, and the list is the cheap way to find candidates.
    """

    def __init__(self, mention: Mention) -> None:
        self._leads: dict[int, str] = {}  # One link of each shape that is yet to be explained.
        self._explained: set[int] = set()
        self._pagination_shapes: set[int] = set()
        super().__init__(mention.site, mention.start, mention.holder, mention.slot)
        self.label_shapes = mention.label_shapes
        self._label = Label(self, self.holder.keys)

    @classmethod
    def mentioned(cls, mention: Mention) -> Iterator[Chain]:
        if mention.label_shapes and mention.is_on_an_archive:
            yield [cls(mention)]

    @property
    def evidence(self) -> Evidence:
        """If it lacks the start, the start's link may be that of a menu or of a related card."""
        if self.site.is_home(self.holder) or self._label.is_a_menu_entry():
            return Evidence.NONE
        if self.lists_start or self._later_pages or self._lacks_pages():
            return Evidence.LABEL
        labels = [link for shape in self.label_shapes for link in self.start.links_in(shape)]
        is_on_cards = len(set(labels)) < len(labels)  # A page carries each of its own labels once.
        place = self.start.placement_to(self.holder).place
        if is_on_cards or place == Place.MENU:
            return Evidence.NONE
        if place in LABEL_PLACES or self._leads:  # A lead may yet turn out to be a later page.
            return Evidence.LABEL
        return Evidence.MENTION if self._label.is_telling() else Evidence.NONE

    @property
    def is_open(self) -> bool:
        """It is also while a link of its pages that looks like an entry is unexplained."""
        return super().is_open or any(map(self._looks_like_an_entry, self._leads.values()))

    def agrees(self, page: SitePage) -> bool:
        return self._label.is_on(page)

    def describe(self, pages: str) -> str:
        if self.start.placement_to(self.holder).place == Place.TAG:
            return f"{pages} with that tag; {self.all_or_most} link back to the tag."
        return f"{pages} filed there; {self.all_or_most} link back to its page."

    def settle_size(self) -> None:
        """Read the later pages of a list that has few, but none of its entries."""
        while self.likely_size <= limits.PAGES_TO_COMPARE * self.size / len(self.listings):
            if not self.is_open or not self.find_more():
                return

    def read_on(self, size: float = inf, members: float = inf, queries: float = inf) -> None:
        """Look for the start first, since a list that lacks it may not be worth reading."""
        if queries == inf:
            evidence = self.evidence
            self._find_start()
            if self.evidence < evidence:
                return  # It may no longer be the best.
        super().read_on(size, members, queries)

    def find_more(self) -> bool:
        return super().find_more() or self._follow_a_lead()

    def fill_gaps(self) -> bool:
        """Members link to further pages. If one of those carries the label, the list lacks it."""
        if self.evidence < Evidence.LABEL:
            return False  # What the start shows may be no label at all.
        if self._is_known_to_lack_members():
            self._label.narrow()
            if self._label.is_template():
                return False
            return self.guess(self._label.unlisted_pages(limits.SEARCH_FOR_UNLISTED))
        if not self.guessed and not self.site.is_quick:
            self._label.spot_check()
        return self._label.narrow() and self.guess(self._label.unlisted_pages(patience=0))

    def shortfall(self) -> Shortfall | None:
        printed = self._printed_count()
        if dead_pages := super().shortfall():
            return Shortfall(dead_pages.reason, printed or dead_pages.expected)
        if printed > (1 + limits.MISSING_SHARE) * self.found:
            return Shortfall("the site counts more than its list leads to", printed)
        unlisted = sum(self.site.get(link) in self.members for link in self.guessed)
        if not self.lists_start and not self.is_open:
            return Shortfall("the list lacks even the start")
        if unlisted > self._repeats + limits.MISSING_SHARE * self.found:
            return Shortfall(f"the list lacks {unlisted:,} of these, which links led to")
        return None

    def _is_known_to_lack_members(self) -> bool:
        """Pages that overlap, as they do in an unsteady order, leave as many entries out."""
        if self._lacks_pages() or self._repeats or not self.lists_start:
            return True
        return self._printed_count() > self.found

    def _find_start(self) -> None:
        """Turn pages until the start is listed, in case it is on none of them."""
        while not self.lists_start and len(self.listings) < limits.PAGES_TO_FIND_START:
            if not self.find_more():
                return

    def _printed_count(self) -> int:
        """As in "Tea (60)", on a link to the holder."""
        texts = (page.placement_to(self.holder).text for page in (self.start, self.holder))
        return max(map(printed_count, texts))

    def _add_page(self, page: SitePage, is_trusted: bool) -> None:
        """Also note its leads: links that are neither entries nor marked as pagination."""
        super()._add_page(page, is_trusted)
        for slot, links in page.own_slots(self.start).items():
            unexplained = [link for link in links if self._may_lead_on(page, link)]
            if shape_of(slot) in self._pagination_shapes:
                self._later_pages.update(dict.fromkeys(unexplained, False))
            elif unexplained and shape_of(slot) not in self._explained:
                lead = max(unexplained, key=self._looks_like_an_entry)
                self._leads.setdefault(shape_of(slot), lead)

    def _may_lead_on(self, page: SitePage, link: str) -> bool:
        """Whether a link of a listing may be a card or a later page that its markup hides."""
        if link in self.entries or link in page.pagination or self.site.get(link) in self.listings:
            return False
        if not self.site.get(link) and not self.site.may_probe(link):
            return False
        if page.place(link) in (*LABEL_PLACES, Place.BYLINE):
            return self._looks_like_an_entry(link)
        return True

    def _looks_like_an_entry(self, link: str) -> bool:
        """Whether its address is like the start's."""
        return address_pattern(link) == address_pattern(self.start.key)

    def _follow_a_lead(self) -> bool:
        """Cards and pagination are known by what they lead to, so try one link of a shape."""
        if not self._leads:
            return False
        shape = max(self._leads, key=lambda each: self._looks_like_an_entry(self._leads[each]))
        for page in self.site.read([self._leads[shape]]):
            if self._is_a_later_page(page):
                self._pagination_shapes.add(shape)
                self._add_page(page, is_trusted=False)
            elif self.agrees(page):
                self._add_cards(shape)
        self._explained.add(shape)
        del self._leads[shape]
        return True

    def _is_a_later_page(self, page: SitePage) -> bool:
        """It has new members. So may another label's page, but members link to that."""
        if not self._continues_on(page) or any(each.shapes_to(page) for each in self.members):
            return False
        new = [link for link in self._entries_on(page) if link not in self.entries]
        sample = self.site.read(new[: limits.SAMPLES[0]])
        return bool(sample) and all(map(self.agrees, sample))

    def _add_cards(self, shape: int) -> None:
        """Take in the cards of one more shape, each at its place in the list."""
        self._card_shapes.add(shape)
        listed = [link for page in self.listings for link in self._entries_on(page)]
        self.entries = dict.fromkeys(listed) | self.entries
