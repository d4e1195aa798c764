"""The folder of an address, as a group that the links may bear out."""

from collections.abc import Iterator

from crawlcomm.auto.lists.group import Doubt, Group, names_a_topic
from crawlcomm.auto.lists.site import Page, Site, is_below


class Folder(Group):
    """A page agrees if it links to others of the folder, or of the namespace."""

    def __init__(self, site: Site, start: Page, path: str) -> None:
        super().__init__(site, start, start, path.rpartition("/")[2])
        self.path = path
        self.extend()

    @property
    def doubt(self) -> Doubt:
        is_most = len(self.entries) > 0.95 * len(self.site.urls)
        return Doubt.EVERYTHING if is_most else Doubt.FOLDER

    @property
    def is_borne_out(self) -> bool:
        """Whether its pages' own links mostly stay inside, though most of the site is outside."""
        own = [
            n
            for page in self.members
            for n in page.links
            if n and page.placed(n).place in ("text", "list")
        ]
        inside = sum(link in self.entries for link in own)
        return inside > 0.8 * len(own) and 2 * len(self.entries) < len(self.site.urls)

    def agrees(self, page: Page) -> bool:
        return any(link in self.entries for link in page.links if link != page.name)

    def extend(self) -> bool:
        inside = (link for link in self.site.urls if link == self.path or is_below(link, self.path))
        count = len(self.entries)
        self.entries = dict.fromkeys(inside)
        return len(self.entries) > count


def folders(site: Site, start: Page) -> Iterator[Folder]:
    """From the tightest outwards. What is filed by date is in no folder."""
    path = start.name.partition("?")[0]
    while "/" in path and (path == start.name or names_a_topic(path.rpartition("/")[2])):
        if (folder := Folder(site, start, path)).size > 2:
            yield folder
        above, _, last = path.rpartition("/")
        path = (
            path.rpartition(".")[0] if "." in last and names_a_topic(last.split(".")[-1]) else above
        )
