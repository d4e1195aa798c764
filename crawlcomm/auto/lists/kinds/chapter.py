"""A chapter: a page of content that lists its pages, which link up to it."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import folder_of, is_below, is_folder_address
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain, Group, Part, merged
from crawlcomm.auto.lists.kinds.index import Index
from crawlcomm.auto.lists.label import Label
from crawlcomm.auto.lists.mentions import Mention
from crawlcomm.auto.lists.names import page_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.topics import is_a_topic
from crawlcomm.auto.lists.yields import Yields
from crawlcomm.core.crawl import Place, shape_of

_SEPARATORS = "/.-"  # As in guide/intro, scipy.sparse and ch15-01.


class _Sublist(NamedTuple):
    """Links on a member that may be the pages below it."""

    member: SitePage
    shape: int
    links: list[str]


class Chapter(Group):
    """A page of content with the pages below it, at any depth.

    A page agrees if it links up to the holder, or to a member that lists it. It does so where the
    start does, or else its address goes on from that page's.
    """

    has_index_page = True
    nests = True

    def __init__(self, mention: Mention) -> None:
        super().__init__(mention.site, mention.start, mention.holder)
        self.label_shapes = mention.label_shapes
        self.head = self.holder.key
        self.entries = {self.head: None} | mention.entries
        self.is_topic = is_a_topic(self.holder, self.start)
        self._evidence = self._evidence_of_a_parent()
        self._label = Label(self, self.holder.keys)
        self._sublists: deque[_Sublist] = deque()
        self._credit = self.site.sublist_credit
        shape = shape_of(mention.slot)
        self._credit[shape] = max(self._credit[shape], limits.SUBLIST_CREDIT)
        self._in_sublists: set[str] = set()
        self._yields = Yields()
        self.add(self.holder)
        self.add(self.start)

    @classmethod
    def mentioned(cls, mention: Mention) -> Iterator[Chain]:
        if mention.is_on_an_archive or not _may_be_parent(mention):
            return
        chapter = cls(mention)
        # An index that every page leads back to is divided by its captions all the same.
        is_an_index = min(chapter._evidence, chapter.evidence) < Evidence.LISTING
        if is_an_index or chapter.size > limits.MOST_PAGES:
            yield [*Index.captioned_runs(mention), chapter]
        else:
            yield [chapter]

    @classmethod
    def above(cls, mention: Mention) -> Iterator[Chain]:
        if _may_be_parent(mention):
            yield [cls(mention)]

    @property
    def evidence(self) -> Evidence:
        """Where pages elsewhere link up to other pages, the link is a label, as a tag's is."""
        if self.site.is_home(self.holder) or self._label.is_a_menu_entry():
            return Evidence.NONE
        may_be_a_label = self._evidence == Evidence.MENTION and not self._is_only_cited()
        if may_be_a_label and self._label.is_telling():
            return Evidence.LISTING
        return self._evidence

    def agrees(self, page: SitePage) -> bool:
        return self.parent_of(page) is not None

    @property
    def name(self) -> str:
        return page_name(self.site, self.holder, self.members)

    def describe(self, pages: str) -> str:
        return f"{pages} of that section; {self.all_or_most} link up to the page that lists them."

    def weakness(self) -> str:
        """Entries that do not agree are left out, so they cast no doubt on the rest."""
        return ""

    def check(self) -> bool:
        """A page that is marked as the parent may list its whole tree, whose middle is unread."""
        return self.start.placement_to(self.holder).place == Place.PARENT or super().check()

    def keeps(self, page: SitePage) -> bool:
        """An entry that does not link up is kept only if it lies in the chapter's folder."""
        return self.agreed[page] or is_below(page.key, self.head, "/")

    def parent_of(self, page: SitePage) -> SitePage | None:
        """The nearest page above it that is inside the chapter and lists it."""
        above = self._pages_above(page)
        for parent in above:
            is_inside = parent in self.members or parent in self.listings
            if is_inside and parent.shapes_to(page) - page.shapes_to(parent) - self.label_shapes:
                return parent
        return self.holder if self.holder in above else None

    def parts(self) -> list[Part]:
        """Each member that has pages below it, with those pages."""
        parents = {p: self.parent_of(p) for p in self.in_order() if p is not self.holder}
        below: dict[SitePage, list[SitePage]] = {}
        for page, parent in parents.items():
            seen = {page}  # Two pages may each name the other as their parent.
            while parent in parents and parent not in seen:
                below.setdefault(parent, [parent]).append(page)
                seen.add(parent)
                parent = parents[parent]
        return [
            (
                self.holder.placement_to(head).text or pages[1].placement_to(head).text,
                [page.key for page in pages],
            )
            for head, pages in below.items()
        ]

    def learn_from(self, member: SitePage) -> None:
        """Any list that a member has and its peers lack may be of the pages below it."""
        self._yields.note_read(self._form(member.key))
        peer = self.start if member is self.holder else self.holder
        own = member.own_slots(peer)
        for slot, links in member.by_slot.items():
            listed = [link for link in links if _may_be_below(link, member, slot in own)]
            if listed and shape_of(slot) not in self.label_shapes:
                self._sublists.append(_Sublist(member, shape_of(slot), listed))

    def find_more(self) -> bool:
        """Take the next list on a member of which at least half the entries read agree."""
        while self._sublists:
            sublist = self._sublists[0]
            new = [link for link in sublist.links if link not in self.entries]
            sample = self._sample(new, sublist.shape)
            self._sublists.popleft()
            if sample and sum(map(self.agrees, sample)) >= len(sample) / 2:
                self.entries = merged(self.entries, [sublist.member.key, *sublist.links])
                self._in_sublists.update(link for link in new if not is_below(link, self.head))
                if sublist.member is not self.holder:
                    self._yields.note_added(self._form(sublist.member.key), len(new))
                return True
        return bool(self._next_entries())

    def _next_entries(self) -> list[str]:
        """With `quick`, what the pages read have listed comes first: it tells what to read."""
        return [] if self.site.is_quick and self._sublists else super()._next_entries()

    def is_listed(self, link: str) -> bool:
        """A member's list may mix the pages below it with others, so its entries are guesses."""
        return super().is_listed(link) and link not in self._in_sublists

    def must_read(self, link: str) -> bool:
        """An entry may list further pages, unless a few of its form turned out to be leaves."""
        return super().must_read(link) or self._yields.is_worth_reading(self._form(link))

    @property
    def projected_size(self) -> float:
        unread = (link for link in self.entries if not self.site.was_asked(link))
        return self.size + self._yields.expected(map(self._form, unread))

    def _form(self, link: str) -> str | int:
        """What index pages and leaves may differ by: a file's folder, or a folder's depth."""
        return link.count("/") if is_folder_address(self.site.url_of(link)) else folder_of(link)

    def enclose(self, inner: Group) -> None:
        """It is no better evidence than the group by which it was reached."""
        self._evidence = min(self._evidence, max(inner.evidence, Evidence.MENTION))
        super().enclose(inner)

    def _sample(self, links: list[str], shape: int) -> list[SitePage]:
        """Those that have been read, or else the middle one, while lists of its shape pay off."""
        sample = list(filter(None, map(self.site.get, links)))
        links = list(filter(self.site.may_probe, links))
        if links and not sample and self._credit[shape] >= 0:
            sample = self.site.read([links[len(links) // 2]])
            self._credit[shape] += limits.SUBLIST_CREDIT if any(map(self.agrees, sample)) else -1
        return sample

    def _pages_above(self, page: SitePage) -> list[SitePage]:
        """The pages read that it links up to, the nearest first."""
        links = [n for shape in sorted(self.label_shapes) for n in page.by_shape.get(shape, ())]
        stems = (page.key.rpartition(separator)[0] for separator in _SEPARATORS)
        links += [stem for stem in stems if page.positions([stem])]
        return list(filter(None, map(self.site.get, reversed(links))))

    def _evidence_of_a_parent(self) -> Evidence:
        """A parent links up as its pages do, unless it is the top or some other page's list."""
        if _is_marked_above(self.start, self.holder):
            return Evidence.SECTION
        shared = self.label_shapes & self.holder.by_shape.keys()
        if not shared:
            return Evidence.MENTION
        if any(map(self._is_a_breadcrumb, shared)) or self._fills_a_folder():
            return Evidence.SECTION
        return Evidence.MENTION if self._is_only_cited() else Evidence.LISTING

    def _is_only_cited(self) -> bool:
        """A page links up from its navigation, not from a sentence or from all over its text."""
        is_in_text = self.start.placement_to(self.holder).place == Place.TEXT
        return is_in_text or len(self.start.shapes_to(self.holder)) > limits.LINKS_UP

    def _is_a_breadcrumb(self, shape: int) -> bool:
        """Whether the start's links of a shape are the holder's, and then the holder."""
        theirs = list(self.holder.by_shape[shape])
        ours = list(self.start.by_shape[shape])
        following = ours[len(theirs) : len(theirs) + 1]
        return ours[: len(theirs)] == theirs and not self.holder.keys.isdisjoint(following)

    def _fills_a_folder(self) -> bool:
        """Whether its entries are about all of the holder's folder, and the site has others."""
        folder = folder_of(self.head)
        inside = sum(folder_of(link) == folder for link in self.entries)
        known = sum(folder_of(link) == folder for link in self.site.urls)
        return (
            inside >= max(limits.LEAST_ENTRIES, limits.ROOT_SHARE * len(self.entries))
            and inside >= limits.FOLDER_SHARE * known
            and known < limits.ROOT_SHARE * len(self.site.urls)
        )


def _may_be_parent(mention: Mention) -> bool:
    """The start links back, and the holder lists others too or is marked as standing above."""
    is_a_list = len(mention.entries) > 1 or _is_marked_above(mention.start, mention.holder)
    return bool(mention.label_shapes) and is_a_list


def _may_be_below(link: str, member: SitePage, is_own_slot: bool) -> bool:
    """A page's own table of contents may be marked as navigation, as the site's menus are."""
    if member.lists(link) or is_below(link, member.key, _SEPARATORS):
        return True
    return is_own_slot and member.place(link) in (Place.MENU, Place.OUTLINE)


def _is_marked_above(start: SitePage, holder: SitePage) -> bool:
    """By the markup of the start's link to it, or by their addresses."""
    is_marked = start.placement_to(holder).place in (Place.PARENT, Place.BREADCRUMB)
    return is_marked or is_below(start.key, holder.key, _SEPARATORS)
