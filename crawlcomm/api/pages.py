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
_BARREN_PAGES = 20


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


class Pages:
    """A node keeps its first `cap` links, so its list is the same in whichever batch it comes.

    With nothing `asked`, a record of any node is taken.
    """

    def __init__(self, query: Query, asked: list[str], url: str, cap: int, prefix: str) -> None:
        self._query = query
        self._asked = asked
        self._cap = cap
        self._prefix = prefix
        self._first = self._url = url
        self._entries: dict[str, Entry] = {}
        self._aliases: dict[str, str] = {}
        self._seen = {url}
        self._last: Any = None
        self._surplus = self._barren = 0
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
        count = len(records) if query.records and (query.id or len(records) != 1) else sum(lists)
        self._barren = 0 if self._progress() > before else self._barren + 1
        url = self._following(answer, count)
        counter = query.page or query.offset
        if not url or (url in self._seen and not count):
            return None
        if records == self._last if counter else url in self._seen:
            key = "page" if query.page else "offset" if query.offset else "cursor"
            problem = f"gives the same page again (is {key} the parameter's name?):"
            raise (query.next or query.links).misfit(problem, data)
        if self._barren > _BARREN_PAGES:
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
                found[own] = entry
                if own != asked:
                    found[asked] = Entry(alias_of=own)
        return found

    def checked(self, links: dict[str, str]) -> dict[str, str]:
        """These links under their own ids, without those that the pages show to be missing."""
        own = ((self._own(link), title) for link, title in links.items())
        return {link: title for link, title in own if not self._entries.get(link, Entry()).missing}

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
            if keyed is None or not keyed.keys() <= {*asked}:
                where = query.records or query.links
                raise where.misfit("needs id beside it, or an object keyed by id, not", records)
            return [([key], record) for key, record in keyed.items() if record is not None]
        found = []
        wanted = set(map(self._own, asked))
        stray = None
        for record in filter(None, records):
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
        query = self._query
        if query.missing and query.missing(record):
            self._entries |= {owner: Entry(missing=NOT_FOUND) for owner in owners}
            return 0
        items = query.links.items(record)
        links = {}
        for item in items:
            link = query.link_id.id(query.link_id.required(item)) if query.link_id else item
            title = query.link_title.title(item) if query.link_title else ""
            links[self._id(query.links, link)] = title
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
        return len(items)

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
