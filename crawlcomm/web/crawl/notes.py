"""The sentences under a crawl's result."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from crawlcomm.support.text import Detail, counted
from crawlcomm.web.crawl import scope
from crawlcomm.web.crawl.forbidden_links import ACTS, TO_ACTION
from crawlcomm.web.pages import links, tools
from crawlcomm.web.pages.markup import Page

NOFOLLOW = "marked nofollow"
FILES = "to files that are not pages"
TRAPPED = "into a crawler trap"
FORBIDDEN = "forbidden by robots.txt"
MISSING = "says that it was not found"
WALLED = "behind a login"
SIGNED_OUT = "behind a login, in spite of the credentials"

_CAUSES = {  # An option that the user chose is a likelier cause than a default.
    links.UNSELECTED: "--select matches none of its links that are in scope",
    scope.NOT_INCLUDED: "none of them matches --include",
    scope.EXCLUDED: "--exclude removes them",
    NOFOLLOW: "they are marked nofollow (see --follow-nofollow)",
    scope.OUT_OF_SCOPE: "they lead to other hosts (see --scope)",
}


class SkippedLinks:
    """Counts the links that were not handed to the search, once for each page that has them."""

    def __init__(self) -> None:
        self._by_page: dict[str, Counter[str]] = defaultdict(Counter)
        self._traps: dict[str, str] = {}
        self._aside: dict[str, str] = {}

    def set_aside(self, url: str, reason: str) -> None:
        self._aside.setdefault(url, reason)

    def add(self, page: str, counts: Mapping[str, int], traps: Mapping[str, str]) -> None:
        self._by_page[page] = +Counter({**counts, TRAPPED: len(traps)})
        for link, sign in traps.items():
            self._traps.setdefault(sign, link)

    def has_trap(self, page: str) -> bool:
        return TRAPPED in self._by_page.get(page, ())

    def sentences(self) -> list[str]:
        total: Counter[str] = Counter()
        for counts in self._by_page.values():
            total.update(counts)
        said: list[str] = (
            [Detail(f"Skipped {counted(total.total(), 'link')}: {_listed(total)}.")]
            if total
            else []
        )
        return (
            said
            + [
                f"Cut off a likely crawler trap at {link}: {sign}."
                for sign, link in self._traps.items()
            ]
            + list(self._set_aside())
        )

    def _set_aside(self) -> Iterator[str]:
        def among(*reasons: str) -> list[str]:
            return [url for url, reason in self._aside.items() if reason in reasons]

        if found := among(*tools.REASONS):
            signs = _listed(Counter(self._aside[url] for url in found))
            pages = counted(len(found), "tool page")
            yield Detail(f"Set aside {pages}, which --keep-tool-pages keeps: {signs}.")
        if found := among(ACTS, TO_ACTION):
            yield Detail(
                f"Did not follow {counted(len(found), 'link')} that may log out or change "
                f"something, such as {found[0]}."
            )
        if found := among(WALLED):
            yield f"A login wall hides {counted(len(found), 'page')}, such as {found[0]}."
        if found := among(SIGNED_OUT):
            yield (
                f"A login wall hides {counted(len(found), 'page')}, such as {found[0]}: the "
                "credentials may have expired. Renew them, or try again with --refresh."
            )

    def dead_end(self, start: Page, failures: Iterable[str]) -> str:
        """Why a start has no usable links. `failures` has a reason for each one that was tried."""
        counts = self._by_page[start.url]
        failed = Counter(failures)
        cause = next((text for reason, text in _CAUSES.items() if counts[reason]), None)
        if failed:
            cause = f"none of them could be fetched ({_listed(failed)})"
        elif start.markup.scripted and cause in (None, _CAUSES[scope.OUT_OF_SCOPE]):
            built = "may be built by JavaScript, which --render runs"
            cause = f"{cause}, and the rest {built}" if cause else f"the page {built}"
        elif cause is None and self._aside:
            cause = f"they were set aside ({_listed(Counter(self._aside.values()))})"
        elif cause is None:
            cause = f"all were skipped ({_listed(counts)})" if counts else "it has none"
        return f"{start.url} has no usable links: {cause}."


def _listed(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} {reason}" for reason, count in counts.most_common())
