"""Put the pages of a site in the site's own order, as one table of contents."""

from collections import Counter
from collections.abc import Iterable
from posixpath import commonpath
from urllib.parse import unquote

from crawlcomm.core.crawl import CONTENT_PLACES, Place, Run
from crawlcomm.core.folders import Folder
from crawlcomm.search.whole.outlines import OwnEntry, outlines
from crawlcomm.search.whole.site import Site
from crawlcomm.search.whole.tree import LAST, Entry

_ONWARD = Place.SEQUENCE, Place.CONTINUATION
_LISTING = Place.LIST, Place.MENU, Place.OUTLINE, Place.FRAME
"""The places of links that list a page. The others only mention it."""
_FIRST = -1


def contents(site: Site, folder: Folder, home: str, mapped: Iterable[str]) -> Entry:
    """Each step places the pages that the steps before it left loose, the surest step first.

    `mapped` has the order of the site's sitemaps.
    """
    builder = _Builder(site, folder, home)
    builder.place_in_outlines()
    builder.place_below_named_parents()
    builder.place_below_heads_of_folders()
    builder.place_below_listers()
    builder.place_after_previous_pages()
    builder.place_in_folders(mapped)
    return builder.root


class _Builder:
    def __init__(self, site: Site, folder: Folder, home: str) -> None:
        self._site = site
        self._folder = folder
        self._home = home
        self._entries = {page: Entry(page) for page in site.pages}
        self._listers = list(dict.fromkeys([home, *site.pages]))
        self._positions: dict[str, dict[str, int]] = {}
        self.root = Entry()
        # A start in the middle of its folder keeps its place in the outline.
        if site.heads.get(folder) == home:
            self.root.add(self._entries[home], _FIRST)

    def place_in_outlines(self) -> None:
        for outline in outlines(self._site):
            top = Entry(name=self._shared_folder(outline))
            for page, own in outline.items():
                if self._entries[page].root() is not self.root:
                    self._add_to_outline(top, page, own)
        home = self._entries[self._home]
        if home.root() is home:
            self.root.add(home, _FIRST)

    def _add_to_outline(self, parent: Entry, page: str, own: OwnEntry) -> None:
        """Positions count from the start of each branch, so folded and whole outlines agree."""
        first = own.runs[0].first
        for run in own.runs:
            if run.caption:
                parent = parent.branch(run.caption, run.first - first)
                first = run.first
        parent.add(self._entries[page], own.position - first)

    def _shared_folder(self, pages: Iterable[str]) -> str:
        """It names an outline that has no caption, as the sidebar of one version has none."""
        shared = commonpath([Folder.named_by(page).path for page in pages]) + "/"
        return unquote(shared.removeprefix(self._folder.path).strip("/"))

    def place_below_named_parents(self) -> None:
        """A page names its parent by an "up" link, or by the last step of its breadcrumb."""
        for page, placements in self._site.placements.items():
            for above, placement in placements.items():
                if placement.place == Place.PARENT:
                    self._place_below(page, above)

    def place_below_heads_of_folders(self) -> None:
        for page in self._site.pages:
            above = self._head_above(page)
            if above and self._site.place(above, page):
                self._place_below(page, above)

    def place_below_listers(self) -> None:
        """Only the home page is believed alone. Other lists may be of "see also" links."""
        site = self._site
        for lister in self._listers:
            for page, placement in site.placements[lister].items():
                if placement.place not in _LISTING or not self._loose(page, lister):
                    continue
                if lister == self._home or self._is_child(page, lister):
                    self._place_below(page, lister)

    def _is_child(self, page: str, lister: str) -> bool:
        """Whether its name extends the lister's, or it links back from its navigation."""
        stem = Folder.named_by(lister).path.rstrip("/")
        if Folder.named_by(page).path.startswith(f"{stem}."):  # As the names of modules do.
            return True
        links_back = self._site.place(page, lister) not in ("", Place.SEQUENCE, *CONTENT_PLACES)
        return links_back and page in Folder.around(lister)

    def place_after_previous_pages(self) -> None:
        for earlier in self._listers:
            for page, placement in self._site.placements[earlier].items():
                if placement.place in _ONWARD and (loose := self._loose(page, earlier)):
                    self._entries[earlier].add(loose, LAST)

    def place_in_folders(self, mapped: Iterable[str]) -> None:
        """The rest go by their addresses, in the order of the links to them or of the sitemap."""
        linked = (page for lister in self._listers for page in self._site.layouts[lister].targets)
        for page in dict.fromkeys([*linked, *map(self._site.name, mapped), *self._site.pages]):
            loose = self._entries[page].root() if page else self.root
            if loose is self.root or loose.page not in ("", page):
                continue
            above = self._head_above(page)
            if above and above != self._home and self._loose(page, above):
                self._place_below(page, above)
            else:
                parent = self._branch_for(page) if loose.page else self.root
                parent.add(loose, LAST)

    def _head_above(self, page: str) -> str:
        """The first page of the nearest folder above that has one."""
        folder = Folder.named_by(page)
        while folder != folder.parent:
            folder = folder.parent
            if head := self._site.heads.get(folder):
                return head
        return ""

    def _branch_for(self, page: str) -> Entry:
        path = Folder.named_by(page).parent.path
        branch = self.root
        if path.startswith(self._folder.path):
            for name in filter(None, path.removeprefix(self._folder.path).split("/")):
                branch = branch.branch(unquote(name), LAST)
        return branch

    def _loose(self, page: str, above: str) -> Entry | None:
        """A page that has no place yet, or its outline, if it can go below `above`."""
        loose = self._entries[page].root()
        if loose is self.root or loose.page not in ("", page):
            return None
        if above != self._home and self._entries[above].root() is loose:
            return None
        return loose

    def _place_below(self, page: str, above: str) -> None:
        """Put it where the page `above` shows it, under the captions that it has there."""
        loose = self._loose(page, above)
        if loose is None:
            return
        parent = self.root if above == self._home else self._named(above)
        position = self._position_on(above, page)
        if loose.page and self._site.place(above, page) in _LISTING:
            for run in self._site.runs_around(above, position):
                parent = self._within(parent, above, run, page)
        parent.add(loose, position)

    def _within(self, parent: Entry, lister: str, run: Run, page: str) -> Entry:
        """What a run of the lister's links stands for: a page that heads it, or a caption."""
        head = self._site.layouts[lister].targets[run.first] if run.is_headed else ""
        if head in ("", lister):
            is_logo = head == lister and run.first == 0
            is_title = run.caption in self._site.titles.get(lister, "")
            return parent if is_logo or is_title else parent.branch(run.caption, run.first)
        if head != self._home and self._agrees(page, head, lister) and self._loose(page, head):
            return self._named(head)
        return parent

    def _agrees(self, page: str, head: str, lister: str) -> bool:
        """Any link may happen to stand before a list, so the two pages must confirm it."""
        site = self._site
        if head == page or site.place(page, lister) == Place.PARENT:
            return False
        return page in Folder.named_by(head) or site.place(head, page) in (*_LISTING, *_ONWARD)

    def _named(self, page: str) -> Entry:
        """A page with others below it names a part, by its title or else by a link's text."""
        site = self._site
        entry = self._entries[page]
        if not entry.name:
            entry.name = site.labels[page]
            if entry.name not in site.titles.get(page, ""):
                links = (site.placements[lister].get(page) for lister in self._listers)
                listed = (link.text for link in links if link and link.place in _LISTING)
                entry.name = next(filter(None, listed), entry.name)
        return entry

    def _position_on(self, lister: str, page: str) -> int:
        """Of a page's links to another, the one in the longest list."""
        if lister not in self._positions:
            targets, slots, *_ = self._site.layouts[lister]
            lengths = Counter(slots)
            best_last = sorted(range(len(targets)), key=lambda at: (lengths[slots[at]], -at))
            self._positions[lister] = {targets[at]: at for at in best_last}
        return self._positions[lister].get(page, LAST)
