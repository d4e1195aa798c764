"""The folder of an address, as a group that the links may bear out."""

from collections.abc import Iterator

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import file_name, folder_of, is_below
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Chain, Group
from crawlcomm.auto.lists.names import folder_name
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.topics import names_a_topic
from crawlcomm.core.crawl import CONTENT_PLACES


class Folder(Group):
    """A page agrees if it links to others of the folder, or of the namespace."""

    def __init__(self, site: Site, start: SitePage, path: str) -> None:
        super().__init__(site, start, start, file_name(path))
        self.path = path
        self.find_more()

    @classmethod
    def unlisted(cls, site: Site, start: SitePage) -> Iterator[Chain]:
        """From the tightest outwards. What is filed by date is in no folder."""
        path = start.key.partition("?")[0]
        while "/" in path and (path == start.key or names_a_topic(file_name(path))):
            folder = cls(site, start, path)
            if folder.size >= limits.LEAST_ENTRIES:
                if folder.evidence == Evidence.NONE:
                    return
                yield [folder]
            path = _one_level_up(path)

    @property
    def evidence(self) -> Evidence:
        is_whole_site = len(self.entries) > limits.NEARLY_ALL * len(self.site.urls)
        return Evidence.NONE if is_whole_site else Evidence.FOLDER

    def agrees(self, page: SitePage) -> bool:
        return any(link in self.entries for link in page.links if link != page.key)

    @property
    def name(self) -> str:
        return folder_name(self.site, self.path, self.members)

    def describe(self, pages: str) -> str:
        return f"{pages} that links lead to under that address."

    def weakness(self) -> str:
        """Its pages' own links must mostly stay inside, though most of the site is outside."""
        own_links = [
            link
            for page in self.members
            for link in page.links
            if link and page.place(link) in CONTENT_PLACES
        ]
        inside = sum(link in self.entries for link in own_links)
        if inside <= limits.MOSTLY * len(own_links) or len(self.entries) >= len(self.site.urls) / 2:
            return "No list of the site holds the start, so this rests on addresses."
        return super().weakness()

    def must_read(self, link: str) -> bool:
        """Only its pages' links show what else it holds."""
        return True

    def find_more(self) -> bool:
        """Take in the links below its path that have been seen since."""
        count = len(self.entries)
        links = self.site.urls
        self.entries = {n: None for n in links if n == self.path or is_below(n, self.path)}
        return len(self.entries) > count


def _one_level_up(path: str) -> str:
    """From `api/scipy.sparse` to `api/scipy`, but from `docs/v1.2` to `docs`."""
    if "." in file_name(path) and names_a_topic(path.rpartition(".")[2]):
        return path.rpartition(".")[0]
    return folder_of(path)
