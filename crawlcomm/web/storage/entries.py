"""The page cache: which entries there are, and how each is written. See docs/fetching.md."""

import hashlib
import json
import os
import secrets
import zlib
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar

import platformdirs

from crawlcomm.web.network.reply import PAGE, Reply, pack
from crawlcomm.web.pages.markup import Markup
from crawlcomm.web.storage import database
from crawlcomm.web.storage.database import Damaged, DamagedDatabase, Database

T = TypeVar("T")
Folder = str | os.PathLike[str] | None

# A reader of format 1 takes a reply with any other field for damaged, so these are kept beside it.
_MORE = "more"
_LATER_FIELDS = ("noindex", "refresh", "expires", "cookieless", "headers")
_UNREADABLE = (Damaged, ValueError, TypeError, KeyError, zlib.error)


@dataclass(frozen=True)
class CacheInfo:
    """`pages` counts every stored answer, redirects and broken links too. Times are Unix times."""

    folder: Path
    pages: int
    bytes: int
    oldest: float | None
    newest: float | None


def cache_folder(folder: Folder = None) -> Path:
    chosen = folder or os.environ.get("CRAWLCOMM_CACHE")
    if not chosen and os.path.isabs(shared := os.environ.get("XDG_CACHE_HOME", "")):
        chosen = Path(shared, "crawlcomm")
    return Path(os.path.expanduser(chosen or platformdirs.user_cache_dir("crawlcomm", False)))


def cache_info(folder: Folder = None) -> CacheInfo:
    """What the cache in `folder` holds. The default is the user's cache folder."""
    path = cache_folder(folder)
    times = []
    if database.exists(path):
        with closing(Database(path, may_be_read_only=True)) as entries:
            for key in filter(_is_page, entries.keys()):
                with suppress(*_UNREADABLE):
                    times.append(_read_reply(entries.get(key) or b"").fetched)
    oldest = min(times, default=None)
    newest = max(times, default=None)
    return CacheInfo(path, len(times), database.size(path), oldest, newest)


def clear_cache(folder: Folder = None) -> int:
    """Empty the cache, and return how many pages it held. Other files in `folder` stay."""
    path = cache_folder(folder)
    if not database.exists(path):
        return 0
    pages = 0
    try:
        with closing(Database(path, may_be_read_only=True)) as entries:
            pages = sum(map(_is_page, entries.keys()))
        if entries.is_full:  # There is no room even to delete rows.
            database.remove_database(path)
        else:
            with closing(Database(path)) as entries:
                entries.clear()
    except DamagedDatabase:
        database.remove_database(path)
    database.remove_files(path)
    return pages


class Cache:
    """Replies and parsed markup. What was fetched with the user's headers is kept apart."""

    def __init__(self, entries: Database, warn: Callable[[str], None]) -> None:
        self.store = entries
        self._warn = warn
        self._compartments: dict[str, str] = {"[]": "-"}

    def key(self, kind: str, url: str, headers: Mapping[str, str]) -> str:
        sent = json.dumps(sorted(headers.items())) if headers else "[]"
        if sent not in self._compartments:
            # Salted and slow, so that the name does not give a weak password away.
            self.store.set("salt", secrets.token_bytes(16), replace=False)
            salt = self._get("salt", bytes) or secrets.token_bytes(16)
            name = hashlib.pbkdf2_hmac("sha256", sent.encode(), salt, 200_000, 16)
            self._compartments[sent] = name.hex()
        return f"{kind} {self._compartments[sent]} {url}"

    def reply(self, key: str) -> Reply | None:
        reply = self._get(key, _read_reply)
        more = self._get(f"{_MORE} {key}", json.loads) if reply else None
        if reply and more and more.pop("fetched") == reply.fetched:
            more["headers"] = tuple(map(tuple, more.get("headers", ())))
            return replace(reply, **{name: more[name] for name in more if name in _LATER_FIELDS})
        return reply

    def save_reply(self, key: str, reply: Reply) -> None:
        head = _as_dict(reply)
        body = head.pop("packed_body")
        later = {name: value for name in _LATER_FIELDS if (value := head.pop(name))}
        entries = {key: json.dumps(head).encode() + b"\n" + body}
        if later:
            entries[f"{_MORE} {key}"] = json.dumps(later | {"fetched": reply.fetched}).encode()
        self.store.set_together(entries)

    def markup(self, key: str, select: str | None, source: str) -> Markup | None:
        """The markup saved for the reply under `key`, if it was read from the same `source`."""

        def read(value: bytes) -> Markup | None:
            saved = json.loads(zlib.decompress(value))
            return Markup(**saved) if saved.pop("source") == source else None

        return self._get(_markup_key(key, select), read)

    def save_markup(self, key: str, select: str | None, source: str, markup: Markup) -> None:
        value = json.dumps(_as_dict(markup) | {"source": source}, check_circular=False).encode()
        self.store.set(_markup_key(key, select), pack(value))

    def _get(self, key: str, read: Callable[[bytes], T]) -> T | None:
        try:
            value = self.store.get(key)
            return None if value is None else read(value)
        except DamagedDatabase:
            raise
        except _UNREADABLE:
            self._warn(f"ignoring a damaged cache entry for {key.rpartition(' ')[2]}")
            return None


def _markup_key(key: str, select: str | None) -> str:
    return f"links {json.dumps(select)} {key}"


def _is_page(key: str) -> bool:
    return key.startswith(f"{PAGE} ")


def _read_reply(value: bytes) -> Reply:
    head, _, body = value.partition(b"\n")
    return Reply(**json.loads(head), packed_body=body)


def _as_dict(record: Reply | Markup) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields(record)}
