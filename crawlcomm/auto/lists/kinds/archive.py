"""An archive: the page of a tag, a category or a forum's board, which its entries link back to."""

from collections import Counter
from collections.abc import Iterator
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import address_pattern
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain
from crawlcomm.auto.lists.kinds.paginated import Paginated
from crawlcomm.auto.lists.mentions import Mention
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Place


class Archive(Paginated):
    """A page agrees if it carries the label: it links to the holder where the start does."""

    def __init__(self, mention: Mention) -> None:
        super().__init__(mention.site, mention.start, mention.holder, mention.slot)
        self.label_shapes = mention.label_shapes

    @classmethod
    def mentioned(cls, mention: Mention) -> Iterator[Chain]:
        if mention.label_shapes and mention.is_on_an_archive:
            yield [cls(mention)]

    @property
    def evidence(self) -> Evidence:
        """If it lacks the start, the start's link may be that of a menu or of a related card."""
        if self.site.is_home(self.holder):
            return Evidence.NONE
        if self.lists_start or self._later_pages:
            return Evidence.LABEL
        labels = [link for shape in self.label_shapes for link in self.start.links_in(shape)]
        is_on_cards = len(set(labels)) < len(labels)  # A page carries each of its own labels once.
        if is_on_cards or self.start.placement_to(self.holder).place == Place.MENU:
            return Evidence.NONE
        return Evidence.MENTION

    def agrees(self, page: SitePage) -> bool:
        return not self.label_shapes.isdisjoint(page.shapes_to(self.holder))

    def describe(self, pages: str) -> str:
        if self.start.placement_to(self.holder).place == Place.TAG:
            return f"{pages} with that tag; {self.all_or_most} link back to the tag."
        return f"{pages} filed there; {self.all_or_most} link back to its page."

    def settle_size(self) -> None:
        while self.likely_size <= limits.PAGES_TO_COMPARE * self.size / len(self.listings):
            if not self.find_more():
                return

    def read_on(self, size: float = inf, members: float = inf) -> None:
        self._find_start()
        super().read_on(size, members)

    def fill_gaps(self) -> bool:
        """Pages that overlap, as they do in an unsteady order, leave others out. Links may tell."""
        found = sum(self.site.get(link) in self.members for link in self.guessed)
        if found >= self._repeats or len(self.guessed) >= limits.GUESSES * (found + 1):
            return False
        pattern = address_pattern(self.start.key)
        links = (link for page in self.members for link in page.links if link)
        linked = Counter(link for link in links if address_pattern(link) == pattern)
        unlisted = [link for link, _ in linked.most_common() if link not in self.entries]
        return self.guess(unlisted[: limits.GUESSES])
