"""Folders that are named after hosts, as `wget --recursive --span-hosts` writes them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from crawlcomm.web.archive.captures import Capture
from crawlcomm.web.archive.folder import Folder
from crawlcomm.web.network import urls

# On Windows, wget writes a plus sign before a port.
_HOST = re.compile(r"(localhost|(?:\d+\.){3}\d+|(?:[\w-]+\.)+[a-z][\w-]+)(?:[:+](\d+))?")


class HostFolders:
    """Each of the given folders that has a host's name, and each such folder directly in one."""

    def __init__(self, folders: Iterable[Folder]) -> None:
        self._by_host: dict[str, list[Folder]] = defaultdict(list)
        for folder in folders:
            self._add(folder.path.resolve())
            if not folder.find(""):  # A site with a home page may have any name for its folders.
                for inner in sorted(folder.path.iterdir()):
                    if inner.is_dir() and not inner.is_symlink():
                        self._add(inner)

    def _add(self, path: Path) -> None:
        if named := _HOST.fullmatch(path.name.lower()):
            host = ":".join(filter(None, named.groups()))
            self._by_host[host.removeprefix("www.")].append(Folder(path))

    def has_host(self, url: str) -> bool:
        return urls.site(url) in self._by_host

    def captures(self, url: str) -> Iterator[Capture]:
        for folder in self._by_host.get(urls.site(url), ()):
            yield from folder.captures_under([f"{urls.origin(url)}/"], url)

    def address(self, start: str) -> str | None:
        """The URL of a start that was typed as `HOST/PATH`, if that page is there."""
        url = urls.normalise(f"https://{start}")
        if url and any(self.captures(url)):
            return url
        return None
