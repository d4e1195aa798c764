"""Whether a list that was read is a clear answer, and if not, why."""

from typing import NamedTuple

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group, Shortfall
from crawlcomm.core.advice import Advice, Assessment
from crawlcomm.core.crawl import NOT_ARCHIVED
from crawlcomm.support.text import counted

_BY_LINKS = Advice("basis", "links")
_LARGER = Advice("size", 20)


class Weakness(NamedTuple):
    """Why an answer is weak, and the option that may do better."""

    reason: str
    advice: Advice | None = None

    @property
    def assessment(self) -> Assessment:
        return Assessment(False, self.reason, self.advice)


def shortfall(group: Group) -> Shortfall | None:
    """Why a group that was read to its end has fewer members than the site gives it."""
    if known := group.shortfall():
        return known
    listed = filter(group.is_listed, group.entries)
    failures = list(filter(None, map(group.site.failure, listed)))
    absent = sum(failure.reason == NOT_ARCHIVED for failure in failures)
    unknown = sum(not failure.lasting for failure in failures if failure.reason != NOT_ARCHIVED)
    expected = group.found + absent + unknown
    if unknown:
        return Shortfall(f"{counted(unknown, 'page')} could not be read. Try again later", expected)
    if absent:
        return Shortfall(f"the archive lacks {counted(absent, 'page')}", expected, is_exact=True)
    return None


def pages_in_words(found: int, missing: Shortfall | None) -> str:
    """As in "The 12 pages" or "51 of about 1,150 pages". A part is never given as the whole."""
    if missing is None:
        return f"The {counted(found, 'page')}"
    if not missing.expected or missing.expected <= found:
        return f"{found:,} or more pages"
    if missing.is_exact:
        return f"{found:,} of the {missing.expected:,} pages"
    return f"{found:,} of about {_rounded(missing.expected, found):,} pages"


def incompleteness(found: int, missing: Shortfall | None) -> Weakness | None:
    """A shortfall makes an answer weak, unless it is known to be slight."""
    if missing is None:
        return None
    expected = missing.expected or 0
    if missing.is_exact and expected - found <= limits.MISSING_SHARE * expected:
        return None
    if expected <= found:
        return Weakness(f"There may be more: {missing.reason}.")
    return Weakness(f"{pages_in_words(found, missing)}: {missing.reason}.")


def _rounded(estimate: int, found: int) -> int:
    """To tens, unless that would leave nothing missing."""
    tens = round(estimate, -1)
    return tens if tens > found else estimate


def weak_evidence(group: Group) -> Weakness | None:
    """That the list may not be the group that the user wants."""
    if group.evidence in (Evidence.NONE, Evidence.WHOLE_OUTLINE):
        return Weakness("It is all that the site lists, so it may be several topics.", _BY_LINKS)
    if group.evidence == Evidence.MENTION:
        return Weakness("One page lists them, but they do not name it as their place.", _BY_LINKS)
    if reason := group.weakness():
        return Weakness(reason, _BY_LINKS)
    if group.found < limits.FEW_PAGES:
        return Weakness("The site files the start with only a few pages.", _LARGER)
    return None
