"""Replies from archives, with no network at all."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import httpx

from crawlcomm.core.errors import CrawlcommError, FormatError, NodeUnavailable, UsageError
from crawlcomm.core.oracle import Traffic
from crawlcomm.support.text import Detail, counted, without_credentials
from crawlcomm.web.archive import published
from crawlcomm.web.archive.captures import Capture, Warcs
from crawlcomm.web.archive.folder import Folder
from crawlcomm.web.archive.hosts import HostFolders
from crawlcomm.web.archive.index import IndexedFile, NoPages
from crawlcomm.web.archive.records import is_litter, is_warc_name
from crawlcomm.web.archive.supplier import NOT_ARCHIVED
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.failures import Refusal
from crawlcomm.web.network.reply import ASSET, PAGE, RENDERED, ROBOTS, SITEMAP, Reply
from crawlcomm.web.network.responses import NOT_HTML, read_reply
from crawlcomm.web.network.robots import FORBIDDEN, Rules
from crawlcomm.web.storage.entries import Cache

_NOT_THE_WHOLE = (206, 304)
_ABSOLUTE = re.compile(r"\s*https?://", re.IGNORECASE)


class Archive:
    """What a WARC lacks is unknown, unless its robots.txt shows why a crawler would have left it.

    A page that a folder lacks is `NOT_ARCHIVED` too, but for good.
    """

    def __init__(
        self, paths: Iterable[str], access: Access, cache: Cache, warn: Callable[[str], None]
    ) -> None:
        self._access = access
        self._cache = cache
        self._folders: list[Folder] = []
        self._files: list[IndexedFile] = []
        self._unread: list[str] = []
        self._open(paths, warn)
        with _explained():
            self._hosts = HostFolders(self._folders)
        cache.store.close()  # The background thread opens its own connection.
        self._warcs = Warcs(self._files)
        self._rules: dict[str, Rules] = {}
        self._homes: set[str] = set()
        self._landings: set[str] = set()
        self._hits = 0

    def _open(self, paths: Iterable[str], warn: Callable[[str], None]) -> None:
        """A bad file is an error if it was named, or if there is no other."""
        failures: list[CrawlcommError] = []
        with _explained():
            members = [(path, Path(given)) for given in paths for path in _members(given)]
        for path, given in members:
            try:
                with _explained():
                    if path.is_dir():
                        self._folders.append(Folder(path))
                    else:
                        self._files.append(IndexedFile(path, self._cache.store, warn))
            except NoPages as error:
                failures.append(error)
            except CrawlcommError as error:
                if path == given:
                    raise
                failures.insert(0, error)
                self._unread.append(f"Skipped a file: {error}.")
        if failures and not (self._folders or self._files):
            raise failures[0]

    @property
    def is_folder(self) -> bool:
        """Whether all pages are files on disk, and none is a record of a crawl."""
        return not self._files

    @property
    def is_rendered(self) -> bool:
        """Whether it is all exports of crawls that ran a browser."""
        return not self._folders and all(file.is_rendered for file in self._files)

    def candidates(self, start: object) -> list[str]:
        typed = os.fspath(start) if isinstance(start, os.PathLike) else start
        if isinstance(typed, str) and not _ABSOLUTE.match(typed):
            if address := self._hosts.address(typed):
                return [address]
            for folder in self._folders:
                if (target := folder.target(typed)) is not None:
                    return [published.mount_path(folder, target)]
            if not self._files:
                folders = " or ".join(str(folder.path) for folder in self._folders)
                raise UsageError(
                    f"{without_credentials(typed)!r} is not a page in {folders}; "
                    "give a path within the folder, such as guide/intro.html"
                )
        spellings = self._access.candidates(start)
        url = str(urls.tidy(spellings[0]))
        if any(self._hosts.captures(url)):
            return spellings
        for folder in self._folders:
            published.mount_page(folder, url)
        if self._folders and not any(self._captures(url, PAGE)):
            any(published.mount_home(folder, url) for folder in self._folders)
        return spellings

    def key(self, url: str, kind: str = PAGE) -> str:
        return f"archived-{kind} - {url}"

    async def get(self, url: str, since: float = 0) -> Reply:
        reply = await self._get(url, PAGE)
        if url in self._access.starts or url in self._landings:
            self._homes.add(urls.origin(url))
            self._landings.add(reply.location)
        return reply

    async def asset(self, url: str, since: float = 0, kind: str = ASSET) -> Reply:
        return await self._get(url, kind)

    async def held(self, url: str, kind: str = PAGE) -> Reply | None:
        with suppress(NodeUnavailable):
            reply = await self._reply(url, kind)
            for _ in range(limits.REDIRECTS if kind == ROBOTS else 0):
                if reply.location:
                    reply = await self._reply(reply.location, kind)
            return reply
        return self._cache.reply(self.key(url, kind)) if kind == RENDERED else None

    def save(self, url: str, kind: str, reply: Reply) -> None:
        self._cache.save_reply(self.key(url, kind), reply)

    async def forbids(self, url: str) -> bool:
        """Only for the starts' origins, as in a live crawl, which a replay has to match."""
        return urls.origin(url) in self._homes and await self._was_forbidden(url)

    def forget_failures(self) -> None:
        pass

    def traffic(self) -> Traffic:
        return Traffic(cache_hits=self._hits)

    def notes(self) -> list[str]:
        said = [f"{f.flaw}; pages that were there are unknown." for f in self._files if f.flaw]
        said += self._unread
        said += (
            f"Took {folder.path} for the site at {base}."
            for folder in self._folders
            for base in folder.bases
            if urls.target(base) != "/"
        )
        return [
            *said,
            Detail(f"Read {counted(self._hits, 'page')} from the archive, and sent nothing."),
        ]

    async def close(self) -> None:
        self._cache.store.close()

    async def _get(self, url: str, kind: str) -> Reply:
        try:
            reply = await self._reply(url, kind)
        except NodeUnavailable as error:
            if error.reason != NOT_ARCHIVED:
                raise
            if await self._was_forbidden(url):
                raise NodeUnavailable(url, FORBIDDEN, lasting=True) from None
            if flaw := next((file.flaw for file in self._files if file.flaw), ""):
                raise NodeUnavailable(url, f"{NOT_ARCHIVED} ({flaw})") from None
            sites = (urls.site(base) for folder in self._folders for base in folder.bases)
            is_served = urls.site(url) in sites or self._hosts.has_host(url)
            lasting = kind == PAGE and is_served  # As a static server's 404 is.
            raise NodeUnavailable(url, NOT_ARCHIVED, lasting) from None
        if kind == PAGE:
            self._hits += 1
        return reply

    async def _was_forbidden(self, url: str) -> bool:
        origin = urls.origin(url)
        if origin not in self._rules:
            reply = await self.held(f"{origin}/robots.txt", ROBOTS)
            self._rules[origin] = Rules(reply.body if reply else b"")
        return not self._rules[origin].allows(url) and not any(self._captures(url, PAGE))

    async def _reply(self, url: str, kind: str) -> Reply:
        """From the newest capture that says what is at `url`."""
        failures = []
        loop = None
        for capture in self._captures(url, kind):
            try:
                reply = await _read(capture, url, kind)
            except NodeUnavailable as error:
                failures.append(error)
                continue
            if reply.location != url:
                return reply
            loop = reply  # As one that sets a cookie does. The page may have been captured too.
        if failures:
            raise failures[0]
        if loop:
            return loop
        scheme, _, rest = url.partition(":")
        other = f"{'http' if scheme == 'https' else 'https'}:{rest}"
        if kind in (PAGE, ASSET, SITEMAP):
            with suppress(NodeUnavailable):
                for capture in self._captures(other, kind):
                    if (await _read(capture, other, kind)).location != url:
                        return Reply(307, capture.time, location=other)
        raise NodeUnavailable(url, NOT_ARCHIVED)

    def _captures(self, url: str, kind: str) -> Iterator[Capture]:
        with _explained():
            if kind != RENDERED:
                for folder in self._folders:
                    yield from folder.captures(url)
                yield from self._hosts.captures(url)
            yield from self._warcs.captures(url, kind)


async def _read(capture: Capture, url: str, kind: str) -> Reply:
    has_body = capture.problem == f"HTTP {capture.status}" and capture.body
    if capture.problem and not (has_body or (capture.problem == NOT_HTML and kind != PAGE)):
        content_type = dict(capture.headers).get(b"content-type", b"").decode("latin-1")
        return Reply(capture.status, capture.time, content_type, problem=capture.problem)
    if capture.status in _NOT_THE_WHOLE:
        raise NodeUnavailable(url, f"archived as HTTP {capture.status}")
    stream = httpx.ByteStream(capture.body)
    response = httpx.Response(capture.status, headers=capture.headers, stream=stream)
    try:
        reply = await read_reply(response, url, kind, [], lambda _: None)
    except Refusal as refusal:
        refusal.reason = f"archived as {refusal.reason}"
        raise
    except NodeUnavailable as error:
        raise NodeUnavailable(url, capture.defect or error.reason) from None
    was_sniffed = reply.problem == NOT_HTML and not reply.content_type
    if capture.defect and (was_sniffed or not (reply.problem or reply.location)):
        raise NodeUnavailable(url, capture.defect)
    return replace(reply, fetched=capture.time)


def _members(given: str) -> list[Path]:
    """A folder of WARC files stands for those files."""
    path = Path(given)
    if not given or not path.exists():
        raise CrawlcommError(
            f"cannot read the archive {given or repr(given)}: no such file or folder"
        )
    if path.is_file():
        return [path]
    if not path.is_dir():
        raise FormatError(f"{given} is not a regular file; an archive is read out of order")
    files = [each for each in sorted(path.iterdir()) if each.is_file() and not is_litter(each.name)]
    packed = [each for each in files if is_warc_name(each.name) or each.suffix.lower() == ".wacz"]
    pages = sum(each.suffix.lower() in (".html", ".htm") for each in files)
    if not (packed or pages) and (path / "datapackage.json").exists():  # An unzipped WACZ.
        return _members(str(path / "archive")) if (path / "archive").is_dir() else [path]
    as_a_site = [path] if pages > 0 or not packed else []
    return as_a_site + packed if len(packed) >= pages else as_a_site


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        name = error.filename or "the archive"
        raise CrawlcommError(f"cannot read {name}: {error.strerror or error}") from None
