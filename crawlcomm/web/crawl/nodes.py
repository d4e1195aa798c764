"""Which pages are nodes, and which of their links are neighbours. Runs on the asking thread."""

from collections import Counter

from crawlcomm.core.crawl import Place
from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.web.crawl import notes
from crawlcomm.web.crawl.forbidden_links import ACTS, Guard
from crawlcomm.web.crawl.scope import Scope
from crawlcomm.web.crawl.units import Pages
from crawlcomm.web.network import urls
from crawlcomm.web.pages import conventions, listings, tools
from crawlcomm.web.pages.markup import LINKS, Page
from crawlcomm.web.pages.traps import Traps, names_a_file
from crawlcomm.web.pages.vocabulary import NOT_FOUND, SIGN_IN, mentions, split


class Sieve:
    """With `sets_aside` off, there are no tool pages, variants or listings."""

    def __init__(
        self,
        unit: Pages,
        scope: Scope,
        guard: Guard,
        follow_nofollow: bool,
        sets_aside: bool,
        is_folder: bool,
    ) -> None:
        self._unit = unit
        self._scope = scope
        self._guard = guard
        self._follow_nofollow = follow_nofollow
        self._sets_aside = sets_aside
        self._is_folder = is_folder
        self._starts: set[str] = set()
        self._tools = tools.ToolPages()
        self._traps = Traps()
        self._arrangements: dict[str, str] = {}  # The one URL that stands for each list.
        self._filed_under: set[str] = set()
        self._framed: set[str] = set()  # A frame is part of its page, whatever it tells robots.
        self._listings: dict[str, bool] = {}
        self.skipped = notes.SkippedLinks()
        self.kept_views: set[str] | None = None
        """While it is a set, pages that show a file or source code are nodes, and noted in it."""

    def start(self, url: str, landing: Page) -> Page:
        """The node of a start, which is what the user says it is, unless a login hides it."""
        if self._sets_aside and tools.asks_to_sign_in(landing) and _is_wall(url):
            raise NodeUnavailable(url, self._wall(url), lasting=True)
        page = self._unit.start(landing)
        self._starts.update((url, page.url))
        self._tools.add_start(page)
        self._arrangements[conventions.unarranged(page.url)] = page.url
        return page

    def node(self, url: str) -> Page:
        """The node that `url` leads to. Raises `NodeUnavailable` where it is none."""
        if reason := self.ruled_out(url):
            raise NodeUnavailable(url, reason, lasting=True)
        try:
            landing = self._unit.landing(url)
        except NodeUnavailable as error:
            self.skipped.set_aside(url, error.reason)
            raise
        if landing.url not in self._starts:
            self._judge(url, landing)
        page = self._unit.node(landing)
        self._tools.confirm(url, page.url)
        return page

    def ruled_out(self, url: str) -> str | None:
        if url in self._starts:
            return None
        reason = ACTS if self._guard.refuses(url) else self._known_tool(url)
        if reason:
            self.skipped.set_aside(url, reason)
        return reason

    def is_listing(self, page: Page) -> bool:
        if page.url not in self._listings:
            filed = page.url in self._filed_under
            self._listings[page.url] = self._sets_aside and listings.is_listing(page, filed)
        return self._listings[page.url]

    def is_archive(self, page: Page) -> bool:
        return self._sets_aside and bool(page.markup.content.shape) and listings.is_named_so(page)

    def followed(self, page: Page) -> tuple[str, ...]:
        """Its links less those marked nofollow. Files on disk ask nothing of a server's robots."""
        markup = page.markup
        if self._follow_nofollow:
            return markup.links + markup.nofollow_links
        if self._is_folder:
            return markup.links + markup.nofollow_links[: markup.closed]
        return markup.links

    def links(self, page: Page) -> dict[str, str]:
        """Each neighbour of a node, with the first link that leads to it."""
        markup = page.markup
        skipped = Counter(page.markup.skipped)
        self._guard.learn(markup)
        self._filed_under.update(markup.filed_under)
        placed = zip(markup.links, markup.places, strict=False)
        self._framed.update(link for link, at in placed if at and at.place == Place.FRAME)
        followed = set(self.followed(page))
        verdicts: dict[str, str | None] = {}
        usable: dict[str, str] = {}
        for link in (*markup.links, *markup.nofollow_links):
            name = self._unit.name(link)
            if name in verdicts or name == page.url:
                continue
            verdicts[name] = (
                self._scope.objection(name)
                or (notes.NOFOLLOW if link not in followed else None)
                or (notes.FILES if names_a_file(name) and name not in self._starts else None)
            )
            if verdicts[name] is None:
                usable[name] = link
        skipped.update(filter(None, verdicts.values()))
        forbidden = self._unit.forbidden(list(usable))
        skipped[notes.FORBIDDEN] = len(forbidden)
        if self._sets_aside:
            self._tools.see(page, usable, self.is_listing(page))
        usable = {
            n: link for n, link in usable.items() if not (n in forbidden or self.ruled_out(n))
        }
        if self._sets_aside:
            usable = self._without_variants(page, usable)
        traps = self._traps.among(page.url, list(usable))
        self.skipped.add(page.url, skipped, traps)
        return {name: link for name, link in usable.items() if name not in traps}

    def _known_tool(self, url: str) -> str | None:
        return self._tools.known(url) if self._sets_aside else None

    def _judge(self, url: str, page: Page) -> None:
        content = page.markup.content
        reason = None
        lasting = True
        if content.missing and not _is_about_errors(url):
            reason = notes.MISSING
        elif url in self._framed and page.markup.noindex and content.shape == LINKS:
            self._listings[page.url] = self._sets_aside
        elif self._sets_aside:
            if url in self._filed_under:
                self._filed_under.add(page.url)
            reason = self._tools.judge(url, page, self.is_listing(page))
            if reason == tools.VIEW and self.kept_views is not None:
                self.kept_views.add(page.url)
                return
            if reason == tools.LOGINS and _is_wall(url):
                # With credentials the page should have been readable, so its links are unknown.
                reason = self._wall(url)
                lasting = not self._guard.has_credentials(url)
        if reason:
            self.skipped.set_aside(url, reason)
            raise NodeUnavailable(url, reason, lasting)

    def _wall(self, url: str) -> str:
        return notes.SIGNED_OUT if self._guard.has_credentials(url) else notes.WALLED

    def _without_variants(self, page: Page, links: dict[str, str]) -> dict[str, str]:
        """A link to a list in another order leads to the list."""
        plain = (name for name in (page.url, *links) if not conventions.is_arranged(name))
        self._arrangements.update((conventions.unarranged(name), name) for name in plain)
        self._arrangements.setdefault(conventions.unarranged(page.url), page.url)
        kept: dict[str, str] = {}
        for name, link in links.items():
            first = name
            if conventions.is_arranged(name) and name not in self._starts:
                first = self._arrangements.setdefault(conventions.unarranged(name), name)
            if first != name:
                self.skipped.set_aside(name, tools.VARIANT)
            if first != page.url:
                kept.setdefault(first, links.get(first, link))
        return kept


def _is_wall(url: str) -> bool:
    """Whether a login form stands where something else was asked for."""
    return not mentions(urls.target(url), SIGN_IN)


def _is_about_errors(url: str) -> bool:
    name = " ".join(split("".join(conventions.segments(url)[-1:])))
    return "404" in name or "not found" in name or NOT_FOUND.search(name) is not None
