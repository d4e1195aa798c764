"""Work out where a folder is published: at the address under which most of its links work."""

import html
import re
from collections import Counter
from functools import cache
from itertools import islice

from crawlcomm.web.archive.folder import INDEX_FILES, Folder, below
from crawlcomm.web.network import urls

HOME = "http://localhost/"
"""The folder's address, unless the start or the folder's own links give it another."""

_PAGES = 12
_LINKS = 80
_BYTES = 2**20
_GAIN = 1.25  # A few links by full address are no reason to rename every page.
_REFERENCE = re.compile(r"""\s(?:href|src)\s*=\s*["']?([^"'\s>#]+)""", re.IGNORECASE)
_PAGE_NAME = re.compile(r"\.(?:[xs]?html?|php|aspx?|jsp)$", re.IGNORECASE)


def mount_path(folder: Folder, target: str) -> str:
    """The URL of a start that was given as a path."""
    if not folder.bases:
        sample = _Sample(folder, target)
        best = max(sample.proposed(), key=sample.working, default=HOME)
        folder.bases.append(best if sample.working(best) > _GAIN * sample.working(HOME) else HOME)
    return folder.bases[0] + target


def mount_page(folder: Folder, url: str) -> None:
    """Take the folder for the site of `url`, if it has that page. The higher level wins a tie."""
    levels = _levels(url)
    # Nearly every folder has an index page, so that alone says nothing of a deeper address.
    found = [
        (base, rest)
        for base, rest in levels
        if (base == levels[0][0] or not _is_home(rest)) and folder.find(rest)
    ]
    if found and not any(folder.captures(url)):
        found += [(base, rest) for base, rest in levels[1:] if _is_home(rest) and folder.find(rest)]
        sample = _Sample(folder, found[0][1]) if len(found) > 1 else None
        bases = [base for base, _ in found]
        folder.bases.append(max(bases, key=sample.working) if sample else bases[0])


def mount_home(folder: Folder, url: str) -> bool:
    """Take `url` for the folder's home page, unless it is more likely a page that is missing."""
    levels = _levels(url)
    base, rest = levels[-1]
    parents = urls.target(base).split("/")[1:-2]
    if not _is_home(rest) or not folder.find("") or any(map(folder.has_folder, parents)):
        return False
    if any(below(known, url) is not None for known in folder.bases):
        return False
    sample = _Sample(folder, "")
    if any(sample.working(higher) > _GAIN * sample.working(base) for higher, _ in levels[:-1]):
        return False
    folder.bases.append(base)
    return True


class _Sample:
    """Some references of some pages. Those to the page itself may be to another version of it."""

    def __init__(self, folder: Folder, start: str) -> None:
        self._find = cache(folder.find)
        self._references: list[tuple[str, str]] = []
        for page in dict.fromkeys([start, *islice(folder.pages(), _PAGES)]):
            text = ""
            if (found := self._find(page)) and found[1].is_file():
                try:
                    with found[1].open("rb") as file:
                        text = file.read(_BYTES).decode("utf-8", "replace")
                except OSError:
                    continue
            written = list(dict.fromkeys(map(html.unescape, _REFERENCE.findall(text))))
            self._references += ((page, each) for each in written[:: len(written) // _LINKS + 1])

    def proposed(self) -> list[str]:
        votes = Counter(
            base
            for page, reference in self._references
            if (url := urls.normalise(reference, HOME + page))
            for base, rest in _levels(url)
            if not _is_home(rest) and self._leads_on(page, rest)
        )
        return [base for base, _ in votes.most_common(3)]

    def working(self, base: str) -> int:
        return sum(
            self._leads_on(page, rest)
            for page, reference in self._references
            if (url := urls.normalise(reference, base + page))
            and (rest := below(base, url)) is not None
        )

    def _leads_on(self, page: str, target: str) -> bool:
        return self._find(target) not in (None, self._find(page))


def _levels(url: str) -> list[tuple[str, str]]:
    """Each way to split an address into a folder's and the rest, from the host's root down."""
    path, mark, query = str(below(f"{urls.origin(url)}/", url)).partition("?")
    parts = path.split("/")
    if parts[-1] and not _PAGE_NAME.search(parts[-1]):
        deepest = [(f"{urls.origin(url)}/{path}/", mark + query)]
    else:
        deepest = []
    return [
        ("/".join([urls.origin(url), *parts[:depth], ""]), "/".join(parts[depth:]) + mark + query)
        for depth in range(len(parts))
    ] + deepest


def _is_home(target: str) -> bool:
    return target.partition("?")[0] in ("", *INDEX_FILES)
