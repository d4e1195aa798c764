"""`Pages`: the unit of a crawl whose nodes are pages. It runs on the asking thread."""

from crawlcomm.web.crawl.redirects import Navigator
from crawlcomm.web.crawl.scope import Scope
from crawlcomm.web.network.background import Background
from crawlcomm.web.pages.identity import Identities
from crawlcomm.web.pages.markup import Page


class Pages:
    """Each page is a node."""

    def __init__(
        self, navigator: Navigator, scope: Scope, background: Background, variants: bool
    ) -> None:
        self._navigator = navigator
        self._scope = scope
        self._background = background
        self.identities = Identities(self._load, scope.admits, variants)

    def name(self, url: str) -> str:
        """The node that a link to `url` points at."""
        return url

    def address(self, node: str) -> str:
        """The name under which a node that is asked about is loaded."""
        return node

    def border(self, node: Page) -> str | None:
        """Where a node ends, if it is a whole site."""
        return None

    def notes(self) -> list[str]:
        return []

    def prefetch(self, names: list[str]) -> None:
        self._background.start(lambda url: self._navigator.prepare(url, self._scope.admits), names)

    def landing(self, url: str) -> Page:
        """What is at `url`, after its redirects."""
        return self._load(url)

    def node(self, landing: Page) -> Page:
        """The node that it is, under its own name."""
        return self.identities.original(landing)

    def page_links(self, node: Page) -> dict[str, list[tuple[str, str]]] | None:
        return None

    def start(self, page: Page) -> Page:
        return self.identities.original(page)

    def forbidden(self, names: list[str]) -> set[str]:
        """Those that robots.txt forbids."""
        known = self._navigator.forbidden_at_hand(names)
        return self._background.wait(self._navigator.forbidden(names)) if known is None else known

    def _load(self, url: str) -> Page:
        known = self._navigator.page_at_hand(url)
        return known or self._background.wait(self._navigator.page(url, self._scope.admits))
