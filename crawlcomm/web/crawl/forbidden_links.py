"""What is never requested, at any hop: a link that acts, or where a random-page link leads."""

from crawlcomm.web.network.access import Access
from crawlcomm.web.pages import actions, conventions, tools
from crawlcomm.web.pages.markup import Markup

ACTS = "a link that acts"
TO_ACTION = f"redirects to {ACTS}"
_ANONYMOUS_HEADERS = ("accept", "user-agent", "referer", "cache-control", "dnt")


class Guard:
    def __init__(self, access: Access, sets_aside: bool) -> None:
        self._access = access
        self._sets_aside = sets_aside
        self._labelled: dict[str, int] = {}
        self._starts: set[str] = set()

    def allow(self, start: str) -> None:
        """The user asked for this very address."""
        self._starts.add(start)

    def learn(self, markup: Markup) -> None:
        """A link that one page shows to act is refused from all others too."""
        for link, sureness in markup.actions.items():
            self._labelled[link] = max(sureness, self._labelled.get(link, 0))

    def refuses(self, url: str, on: Markup | None = None) -> bool:
        """`on` is the page that has the link, if it may not have been learnt from yet."""
        labelled = max(self._labelled.get(url, 0), on.actions.get(url, 0) if on else 0)
        sureness = max(actions.by_address(url), labelled)
        if not sureness or url in self._starts:
            return False
        return sureness == actions.CERTAIN or self.has_credentials(url)

    def objection(self, visited: list[str], target: str) -> str | None:
        """Why a redirect is not followed. `visited` has the steps so far."""
        if visited[0] in self._starts:
            # A start that reads like an order may go on to another spelling of itself.
            return (
                TO_ACTION if self.refuses(target) and not actions.by_address(visited[0]) else None
            )
        if self.refuses(target):
            return TO_ACTION
        is_random = conventions.says_random(visited[-1]) and "random" not in target.lower()
        return tools.RANDOM if self._sets_aside and is_random else None

    def has_credentials(self, url: str) -> bool:
        return any(not name.startswith(_ANONYMOUS_HEADERS) for name in self._access.headers(url))
