"""Keep a survey to one version of a manual: the first that it meets."""

from crawlcomm.auto.lists.addresses import is_below, tail
from crawlcomm.auto.lists.group import Group
from crawlcomm.core.folders import shared_folder


class Versions:
    """Two versions of a page have addresses that end alike."""

    def __init__(self) -> None:
        self._first_by_tail: dict[str, str] = {}
        self._other_folders: list[str] = []

    def admits(self, group: Group) -> bool:
        """False if most of its pages were listed before under other addresses."""
        firsts = [self._first_by_tail.get(tail(link), link) for link in group.entries]
        originals = [first for first in firsts if first not in group.entries]
        if len(originals) <= len(firsts) / 2:
            self._first_by_tail = {tail(n): n for n in group.entries} | self._first_by_tail
            return True
        folder = shared_folder(group.entries)
        if not any(is_below(original, folder) for original in originals):
            self._other_folders.append(folder)
        return False

    def is_of_another(self, link: str) -> bool:
        """Whether a page lies in a folder that was seen to hold another version."""
        return any(is_below(link, folder) for folder in self._other_folders)
