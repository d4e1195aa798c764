"""Say whether the pages are all that there are, and if not, what would get the rest."""

from math import ceil
from typing import NamedTuple

from crawlcomm.core.advice import Advice, Assessment, larger_budget
from crawlcomm.core.meter import Meter
from crawlcomm.search.whole.crawl import Crawl
from crawlcomm.support.text import counted

_MARGIN = 1.5  # Links lead to pages that a sitemap leaves out, and unspent budget costs nothing.
_ROUND = 100


class Verdict(NamedTuple):
    """With no `doubt`, the answer is clear."""

    reason: str
    explanation: str
    doubt: str = ""
    advice: Advice | None = None

    @property
    def assessment(self) -> Assessment:
        reason = self.doubt or "No link or sitemap leads to a further page there."
        return Assessment(not self.doubt, reason, self.advice)


def judge(crawl: Crawl, unread: int, meter: Meter, ending: str) -> Verdict:
    """A budget that ran out with only second spellings left to ask for has been enough."""
    where = " and ".join(map(str, dict.fromkeys(crawl.folders.values())))
    if unread or ending == "interrupted":
        return _cut_short(crawl, unread, meter, ending or "max-size", where)
    return _finished(crawl, meter, where)


def _cut_short(crawl: Crawl, unread: int, meter: Meter, reason: str, where: str) -> Verdict:
    count = len(crawl.pages)
    is_mapped = 2 * len(crawl.mapped) > count + unread  # A sitemap may cover only a corner.
    total = f"{'about' if is_mapped else 'at least'} {counted(count + unread, 'page')}"
    causes = {
        "budget": f"The budget of {meter.budget} nodes ran out",
        "interrupted": "Interrupted",
        "max-size": f"The size limit of {count} was reached",
    }
    explanation = f"{causes[reason]}: these are {count:,} of {total} under {where}."
    doubt = f"{counted(unread, 'known page')} went unread." if unread else "There may be more."
    if reason != "budget":
        return Verdict(reason, explanation, doubt)
    needed = meter.queries + unread
    if is_mapped:
        advice = Advice("budget", _rounded_up(_MARGIN * needed))
    else:
        advice = larger_budget(_rounded_up(needed))
        doubt += " No sitemap says how many more they lead to."
    return Verdict(reason, explanation, doubt, advice)


def _rounded_up(count: float) -> int:
    return _ROUND * ceil(count / _ROUND)


def _finished(crawl: Crawl, meter: Meter, where: str) -> Verdict:
    some = f"{counted(len(crawl.pages), 'page')} under {where}."
    start, folder = next(iter(crawl.folders.items()))
    layout = meter.crawl.layout(start)
    if unknown := sum(not error.lasting for error in meter.skipped.values()):
        doubt = f"{counted(unknown, 'further page')} could not be read. Try again later."
        return Verdict("border", some, doubt)
    if crawl.trapped and not crawl.mapped:
        doubt = f"A series of pages that looks endless was cut off after {crawl.trapped[0]}."
        return Verdict("border", some, doubt)
    if layout and layout.awaits_script and not crawl.mapped:
        advice = Advice("render")
        doubt = "A script fills the navigation, and there is no sitemap, so pages may be missing."
        return Verdict("border", some, doubt, advice)
    if len(crawl.pages) == 1:
        doubt = "The start leads to no page under its address."
        if folder != folder.parent:
            origin = "/".join(start.split("/")[:3])
            doubt += f" For the pages beside it, start from {origin}{folder.parent.path}."
        return Verdict("border", some, doubt)
    return Verdict("border", f"All {some}")
