"""Notice that a site is turning the crawl away, slow down for it, and say so."""

from collections import defaultdict
from collections.abc import Callable

from crawlcomm.support.text import counted
from crawlcomm.web.network import urls
from crawlcomm.web.network.failures import Refusal
from crawlcomm.web.network.pacing import Host

_ADVICE = "run again later, perhaps with a longer --delay"


class Blocks:
    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._refused: dict[str, dict[str, tuple[int, bool]]] = defaultdict(dict)
        self._rests: dict[str, float] = {}

    def refused(self, refusal: Refusal, host: Host) -> None:
        if refusal.blocks or refusal.status in (401, 403):
            url = str(refusal.node)
            self._refused[urls.site(url)][url] = refusal.status, refusal.blocks
            host.refusals += 1
            host.blocks += refusal.blocks
            if refusal.blocks:
                self._warn(f"{urls.site(url)} is blocking the crawl; slowing down")

    def sent_away(self, url: str, seconds: float) -> None:
        self._rests[urls.site(url)] = seconds

    def served(self, url: str, host: Host) -> None:
        host.refusals //= 2
        host.blocks = 0
        if self._refused:
            self._refused[urls.site(url)].pop(url, None)
        self._rests.pop(urls.site(url), None)

    def notes(self) -> list[str]:
        said = [
            f"{site} blocked the crawl for {seconds:,.0f} s (Retry-After); {_ADVICE}."
            for site, seconds in sorted(self._rests.items())
        ]
        for site, pages in sorted(self._refused.items()):
            if not pages or site in self._rests:
                continue
            statuses = ", ".join(map(str, sorted({status for status, _ in pages.values()})))
            what = f"refused {counted(len(pages), 'page')} (HTTP {statuses})"
            if any(blocks for _, blocks in pages.values()):
                said.append(f"{site} blocked the crawl and {what}; {_ADVICE}.")
            else:
                said.append(f"{site} {what}: it blocked the crawl, or wants a login (--header).")
        return said
