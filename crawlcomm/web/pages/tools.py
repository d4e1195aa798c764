"""Tool pages: edit, history, login, basket, print and their kin, which are no part of a topic.

Everything is learnt in the order of asking, so response times cannot change a verdict.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any
from urllib.parse import unquote_plus

from crawlcomm.web.network import urls
from crawlcomm.web.pages import conventions, listings, vocabulary
from crawlcomm.web.pages.markup import FORM, LOGIN, Page
from crawlcomm.web.pages.traps import describes_a_file

NOINDEX = "marked noindex"
FORMS = "with a form in place of content"
LOGINS = "with a login form"
NAMED = "named as a tool"
HUNG = "hung on every page"
PATTERN = "like other tool pages"
RANDOM = "leading to a random page"
VARIANT = "only sorted or filtered otherwise"
VIEW = "showing a file or source code"
REASONS = (NOINDEX, FORMS, LOGINS, NAMED, HUNG, PATTERN, RANDOM, VARIANT, VIEW)

Pattern = tuple[Any, ...]

_EVIDENCE = 3
"""How many pages must agree before a pattern is believed."""
_ITEM = re.compile(r"[\d_-]")


class ToolPages:
    def __init__(self) -> None:
        self._starts: list[Page] = []
        self._spared: set[Pattern] = set()  # Patterns of the starts.
        self._real: set[Pattern] = set()
        self._tools: dict[Pattern, set[str]] = defaultdict(set)  # With the pages that led to them.
        self._hung: Counter[Pattern] = Counter()
        self._everywhere: set[Pattern] = set()
        self._sources: dict[str, str] = {}  # The first page that was seen to link to each URL.
        self._derived: dict[str, Pattern] = {}
        self._titles: set[str | None] = set()
        self._random: set[str] = set()
        self._pages = 0
        self._trusts_names = True

    def add_start(self, page: Page) -> None:
        """What a start shows is no sign of a tool on this site."""
        self._starts.append(page)
        self._trusts_names &= not conventions.names_a_tool(page.url)
        self._spared.update(self._patterns(page.url))
        self._spared.update(("below", name) for name in conventions.segments(page.url))
        self._titles.add(page.markup.title)

    def see(self, page: Page, links: Iterable[str], is_listing: bool) -> None:
        """Learn from the links of a page that is no tool."""
        if not is_listing:
            self._pages += 1
        self._random.update(page.markup.random_links)
        hung = set()
        name = _own_name(page.url)
        for link in links:
            self._sources.setdefault(link, page.url)
            if not is_listing and (pattern := _derivation(page.url, name, link)):
                self._derived.setdefault(link, pattern)
                hung.add(pattern)
                if pattern[0] == "below" and _is_appendage(page.url, link):
                    self._everywhere.add(pattern)
        self._hung.update(hung)
        for pattern in hung:
            count = self._hung[pattern]
            may_be_tool = (
                pattern[0] == "query" or vocabulary.folded(pattern[1]) in vocabulary.APPENDAGES
            )
            if may_be_tool and count >= _EVIDENCE and 2 * count > self._pages:
                self._everywhere.add(pattern)

    def known(self, url: str) -> str | None:
        """Why `url` is a tool, if that can be told without a request."""
        if url in self._random:
            return RANDOM
        if "=" in url and self._trusts_names and conventions.names_a_tool(url):
            return NAMED
        for pattern in self._patterns(url):
            if pattern in self._spared:
                continue
            if pattern in self._everywhere:
                return HUNG
            if pattern not in self._real and len(self._tools.get(pattern, ())) >= _EVIDENCE:
                return PATTERN
        return None

    def judge(self, url: str, page: Page, is_listing: bool) -> str | None:
        """Why the page that `url` led to is a tool, if it is one."""
        reason = self._sign(page, is_listing)
        if reason:
            # A site's few one-off tools all hang in its menu, and say nothing about their pattern.
            self._count(url, self._sources.get(url, ""))
        else:
            self._titles.add(page.markup.title)
        return reason

    def confirm(self, url: str, own: str) -> None:
        """`url` was no tool, and is the node `own`."""
        if url != own and conventions.before_query(url) == conventions.before_query(own):
            if len(conventions.pairs(url)) > 1 or url in self._derived:
                self._count(url, url, exact=True)
        else:
            self._real.update(self._patterns(url))

    def _count(self, url: str, witness: str, exact: bool = False) -> None:
        for pattern in self._patterns(url):
            if not exact or pattern[0] != "keys" or len(pattern[2]) > 1:
                self._tools[pattern].add(witness)

    def _sign(self, page: Page, is_listing: bool) -> str | None:
        markup = page.markup
        content = page.markup.content
        starts = [start.markup for start in self._starts]
        name = conventions.last_name(page.url)
        if asks_to_sign_in(page):
            return LOGINS
        if is_listing and name not in vocabulary.SHOPPING:
            closed = markup.noindex and not markup.links and any(start.links for start in starts)
            return NOINDEX if closed and not listings.names_an_archive(page.url) else None
        if markup.noindex and not any(start.noindex for start in starts):
            return NOINDEX
        if _is_a_view(page) and not any(map(_is_a_view, self._starts)):
            return VIEW
        if content.form == FORM and all(start.content.fields != content.fields for start in starts):
            return FORMS
        if name in vocabulary.SHOPPING and content.brief:
            return NAMED
        words = vocabulary.split(urls.path(page.url))
        if markup.title in self._titles and not vocabulary.PRINTING.isdisjoint(words):
            return NAMED
        return None

    def _patterns(self, url: str) -> Iterator[Pattern]:
        if derived := self._derived.get(url):
            yield derived
        if "?" in url:
            query = conventions.pairs(url)
            keys = frozenset(key for key, _ in query)
            yield "keys", conventions.before_query(url), keys
            if len(keys) > 1:
                yield from (("pair", urls.site(url), keys, pair) for pair in query)
        elif self._everywhere:
            folder = url.rstrip("/")
            for _ in range(2):  # As in a list's links to the reviews of each of its products.
                folder, _, name = folder.rpartition("/")
                if ("below", name) in self._everywhere and self._is_item(folder):
                    yield "below", name

    def _is_item(self, url: str) -> bool:
        is_linked = url in self._sources or f"{url}/" in self._sources
        return is_linked and url.count("/") > 2 and bool(_ITEM.search(url.rpartition("/")[2]))


def asks_to_sign_in(page: Page) -> bool:
    """A form may ask for the name alone at first, or be drawn by a script."""
    named = conventions.last_name(page.url) in vocabulary.SIGN_IN
    return page.markup.content.form == LOGIN or (named and conventions.names_a_tool(page.url))


def _is_a_view(page: Page) -> bool:
    return page.markup.content.is_code or describes_a_file(page.url)


def _own_name(url: str) -> str:
    """The part of a URL that tells its page from the others."""
    values = [value for _, value in conventions.pairs(url)]
    return _spelt(max(values, key=len) if values else "".join(conventions.segments(url)[-1:]))


@lru_cache(maxsize=4096)
def _spelt(text: str) -> str:
    return unquote_plus(text).replace("_", " ")


def _derivation(page: str, name: str, link: str) -> Pattern | None:
    """How `link` is made from the address of its page, such that other pages may do the same."""
    if "?" in link:
        own = conventions.pairs(page)
        query = conventions.pairs(link)
        path = conventions.before_query(link)
        if path == conventions.before_query(page) and set(own) < set(query):
            path = ""
            added = [pair for pair in query if pair not in own]
        else:
            names = (name, _spelt(urls.target(page)), _spelt(page))
            added = [(key, value) for key, value in query if _spelt(value) not in names]
            if len(added) == len(query) or name.isdigit() or not name:
                return None
            if not added and name in (_spelt(value) for _, value in query):
                return None  # It may be the page's own tag.
        if any(value.isdigit() and int(value[:9]) > 1 for _, value in added):
            return None  # A later page, or a record of its own.
        return "query", path, tuple(sorted(added))
    folder = page.rstrip("/") + "/"
    if link.startswith(folder) and link != folder and name:
        return "below", link[len(folder) :].partition("/")[0]
    if name and link[-1] in (page[-1], "/") and _spelt(link.rstrip("/")).endswith(name):
        prefix = _spelt(link.rstrip("/"))[: -len(name)]
        return ("beside", prefix) if prefix.endswith(("/", ":")) else None
    return None


def _is_appendage(page: str, link: str) -> bool:
    """As `reviews/add` or `comments/12` is, below a page that is named like one item of many."""
    own = conventions.segments(page)
    added = conventions.segments(link)[len(own) :]
    return (
        len(added) == 2
        and added[0] in vocabulary.APPENDAGES
        and (added[1] in vocabulary.APPENDAGES or added[1].isdigit())
        and _ITEM.search(own[-1]) is not None
    )
