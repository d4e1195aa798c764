"""Gather the lists of a batch of nodes from the pages of a reply."""

import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qs, urljoin, urlsplit

from crawlcomm.api.description import Query
from crawlcomm.api.paths import Path
from crawlcomm.api.service import Answer, Rejected, with_query
from crawlcomm.core.errors import NodeUnavailable

NOT_FOUND = "not found"

_MORE = re.compile(r"next(?:[_-]?(?:page|cursor|token|url|link|offset)\w*)?|continue", re.I)
# These may lead to another page, or may be there on the last page too.
_PERHAPS_MORE = re.compile(
    r"(?:end[_-]?)?cursor|after|(?:page|pagination|continuation)[_-]?token"
    r"|has[_-]?(?:more|next(?:[_-]?page)?)",
    re.I,
)
_BARREN_PAGES = 20  # So many pages in a row that bring nothing new mean that there is no end.


@dataclass
class Entry:
    """What the service says of one id. The cache holds these fields."""

    links: dict[str, str] = field(default_factory=dict)
    """Ids in the service's order, each with its title or ""."""
    title: str = ""
    also: dict[str, str] = field(default_factory=dict)
    cut: bool = False
    alias_of: str = ""
    missing: str = ""
    """How the service says that there is no such node."""
    unfollowed: str = ""
    """A key of the reply that may lead to more links, and that the description does not use."""


class Pages:
    """A node keeps its first `cap` links, so its list is the same in whichever batch it comes.

    With nothing `asked`, a record of any node is taken. `repeats` is how many more pages than
    usual may bring nothing new.
    """

    def __init__(
        self, query: Query, asked: list[str], url: str, cap: int, prefix: str, repeats: int = 0
    ) -> None:
        self._query = query
        self._asked = asked
        self._cap = cap
        self._prefix = prefix
        self._first = self._url = url
        self._entries: dict[str, Entry] = {}
        self._aliases: dict[str, str] = {}
        self._seen = {url}
        self._last: Any = None
        self._surplus = 0
        self._barren = 0
        self._most_barren = _BARREN_PAGES + repeats
        self._unfollowed = ""
        self._is_clogged = False

    def take(self, answer: Answer) -> str | None:
        """Read one page, and give the address of the next, if there is one."""
        query = self._query
        data = answer.data
        before = self._progress()
        if query.aliases:
            for pair in query.aliases(data) or ():
                if not (isinstance(pair, list) and len(pair) == 2):
                    raise query.aliases.misfit("must give pairs of ids, and gives", pair)
                old, new = (self._id(query.aliases, each) for each in pair)
                self._aliases[old] = new
        records = self._records(data)
        lists = [self._add(owners, record) for owners, record in records]
        count = sum(lists)
        if query.records and (query.id or len(records) != 1):
            count = query.records.count(data)
        elif query.id and isinstance(data, list) and not lists:  # Each record has a null id.
            count = len(data)
        self._barren = 0 if self._progress() > before else self._barren + 1
        url = self._following(answer, count)
        counter = query.page or query.offset
        if not url or (url in self._seen and not count):
            return None
        # Two pages of nothing but null ids may well be equal.
        is_same_page = records == self._last and self._has_ids(records)
        if is_same_page if counter else url in self._seen:
            key = "page" if query.page else "offset" if query.offset else "cursor"
            problem = f"gives the same page again (is {key} the parameter's name?):"
            raise (query.next or query.links).misfit(problem, data)
        if self._barren > self._most_barren:
            raise NodeUnavailable(answer.url, "the service's pages never end")
        self._seen.add(url)
        self._url = url
        self._last = records
        # Stop once hubs have wasted more links than it costs to ask afresh for the other nodes.
        held = sum(len(entry.links) for entry in self._entries.values() if not entry.cut)
        self._is_clogged = self._surplus > held
        return None if self._is_clogged else url

    def entries(self, absent_is_empty: bool) -> dict[str, Entry]:
        """Those of all that was asked, or only the hubs' where they made the paging stop."""
        found = {}
        for asked in self._asked:
            own = self._own(asked)
            entry = self._entries.get(own) or Entry(missing="" if absent_is_empty else NOT_FOUND)
            if entry.cut or not self._is_clogged:
                entry.unfollowed = self._unfollowed
                found[own] = entry
                if own != asked:
                    found[asked] = Entry(alias_of=own)
        return found

    def existing(self, name: str) -> str | None:
        """The own id of a node, or None if the pages have no record of it or say it is missing."""
        own = self._own(name)
        entry = self._entries.get(own)
        return None if entry is None or entry.missing else own

    def _progress(self) -> int:
        return self._surplus + sum(1 + len(e.links) + len(e.also) for e in self._entries.values())

    def _own(self, name: str) -> str:
        passed = {name}
        while (name := self._aliases.get(name, name)) not in passed:
            passed.add(name)
        return name

    def _records(self, data: Any) -> list[tuple[list[str], Any]]:
        """Each record, with the nodes that it tells of."""
        query = self._query
        asked = self._asked
        records = query.records.items(data) if query.records else [data]
        records = data if query.id and not query.records and isinstance(data, list) else records
        if not query.id:
            if not query.is_batched:
                return [(asked, record) for record in records]
            keyed = records[0] if len(records) == 1 and isinstance(records[0], dict) else None
            for key in keyed or ():
                if key not in asked:  # A service that ignores case answers with its own spelling.
                    self._aliases |= {a: key for a in asked if a.lower() == key.lower()}
            if keyed is None or not keyed.keys() <= set(map(self._own, asked)):
                where = query.records or query.links
                raise where.misfit("needs id beside it, or an object keyed by id, not", records)
            return [([key], record) for key, record in keyed.items() if record is not None]
        found = []
        wanted = set(map(self._own, asked))
        stray = None
        for record in filter(None, records):
            if query.id.is_null(record):
                continue
            ids = [self._id(query.id, each) for each in query.id.items(record)]
            is_one = not isinstance(query.id(record), list)
            if is_one and asked and ids and ids[0] not in wanted:
                alike = [a for a in asked if not query.is_batched or a.lower() == ids[0].lower()]
                self._aliases |= dict.fromkeys(alike, ids[0])
                wanted = set(map(self._own, asked))
            if owners := [each for each in ids if each in wanted or not asked]:
                found.append((owners, record))
            else:
                stray = query.id.misfit(f"gives no id that was asked for ({asked[:2]}) in", record)
                if is_one:
                    raise stray
        if stray and not found:  # One such record may only be out of date.
            raise Rejected(self._url, str(stray))
        return found

    def _id(self, path: Path, value: Any) -> str:
        return path.id(value).removeprefix(self._prefix)

    def _add(self, owners: list[str], record: Any) -> int:
        """Add a record to the entries of its nodes. Returns how many links it listed."""
        query = self._query
        if query.missing and query.missing(record):
            self._entries |= {owner: Entry(missing=NOT_FOUND) for owner in owners}
            return 0
        links = self._links(record)
        also = {self._id(query.also, n): "" for n in query.also.items(record)} if query.also else {}
        for owner in owners:
            entry = self._entries.setdefault(owner, Entry())
            entry.title = entry.title or (query.title.title(record) if query.title else "")
            for kept, more in ((entry.links, links), (entry.also, also)):
                new = [each for each in more if each not in kept]
                room = max(0, self._cap - len(kept))
                entry.cut |= len(new) > room
                self._surplus += len(new[room:])
                kept.update((each, more[each]) for each in new[:room])
        return query.links.count(record)

    def _links(self, record: Any) -> dict[str, str]:
        """The ids that a record links to, with their titles. A null id is no link."""
        query = self._query
        links = {}
        for item in query.links.items(record):
            if item is None or (query.link_id and query.link_id.is_null(item)):
                continue
            link = query.link_id.id(query.link_id.required(item)) if query.link_id else item
            title = query.link_title.title(item) if query.link_title else ""
            links[self._id(query.links, link)] = title
        return links

    def _has_ids(self, records: list[tuple[list[str], Any]]) -> bool:
        if self._query.id:
            return bool(records)
        return any(self._links(record) for _, record in records)

    def _following(self, answer: Answer, count: int) -> str | None:
        query = self._query
        value = query.next(answer.data) if query.next else answer.next
        steps = query.next.steps if query.next and value is None else []
        if query.next and steps and (sign := _sign_of_more(answer.data, steps[-1])):
            raise query.next.misfit("finds nothing, yet the reply goes on:", sign)
        if name := query.page or query.offset:
            sent = parse_qs(urlsplit(self._url).query).get(name, [""])[0]
            now = int(sent) if sent.isdecimal() else 1 if query.page else 0
            goes_on = count and (value or not query.next)
            step = 1 if query.page else count
            return with_query(self._url, {name: now + step}) if goes_on else None
        if not value:
            sign = None if query.next else _sign_of_more(answer.data, "next")
            if sign and not _MORE.search(query.links.text):
                problem = 'needs next beside it ("`false`" for one page), as the reply goes on:'
                raise query.links.misfit(problem, sign)
            if not query.next:
                self._unfollowed = _possible_cursor(answer.data)
            return None
        if isinstance(values := {query.cursor: value} if query.cursor else value, dict):
            return with_query(self._first, values)
        if query.next and not (isinstance(value, str) and set("/?") & set(value)):
            raise query.next.misfit("is no URL, so it needs cursor, page or offset:", value)
        return urljoin(answer.url, value)


def _sign_of_more(data: Any, name: str) -> dict[str, Any] | None:
    """A part of the reply that looks like the way to another page."""
    for key, value in data.items() if isinstance(data, dict) else ():
        if value and (key == name or _MORE.fullmatch(key)):
            return {key: value}
        if inner := _sign_of_more(value, name):
            return {key: inner}
    return None


def _possible_cursor(data: Any) -> str:
    """The path of a key that may lead to another page, or ""."""
    for key, value in data.items() if isinstance(data, dict) else ():
        if value and not isinstance(value, list) and _PERHAPS_MORE.fullmatch(key):
            return str(key)
        if inner := _possible_cursor(value):
            return f"{key}.{inner}"
    return ""
