"""Whether a list that was read is a clear answer, and if not, why."""

from typing import NamedTuple

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.core.advice import Advice
from crawlcomm.core.crawl import NOT_ARCHIVED
from crawlcomm.support.text import counted

_BY_LINKS = Advice("basis", "links")
_LARGER = Advice("size", 20)


class Weakness(NamedTuple):
    """Why an answer is weak, and the option that may do better."""

    reason: str
    advice: Advice | None = None

    @property
    def sentence(self) -> str:
        return f"{self.reason} {self.advice.sentence}" if self.advice else self.reason


def missing_pages(group: Group) -> Weakness | None:
    """That entries of the list could not be read."""
    site = group.site
    listed = (site.urls.get(link) for link in group.entries if link not in group.guessed)
    failures = list(filter(None, map(site.meter.skipped.get, listed)))
    absent = sum(failure.reason == NOT_ARCHIVED for failure in failures)
    if absent > limits.MISSING_SHARE * len(group.members):
        return Weakness(f"The archive lacks {counted(absent, 'page')} of the list.")
    if unknown := sum(not failure.lasting for failure in failures):
        pages = counted(unknown, "page")
        return Weakness(f"{pages} of the list could not be read. Try again later.")
    return None


def weak_evidence(group: Group) -> Weakness | None:
    """That the list may not be the group that the user wants."""
    if group.evidence in (Evidence.NONE, Evidence.WHOLE_OUTLINE):
        return Weakness("It is all that the site lists, so it may be several topics.", _BY_LINKS)
    if group.evidence == Evidence.MENTION:
        return Weakness("One page lists them, but they do not name it as their place.", _BY_LINKS)
    if reason := group.weakness():
        return Weakness(reason, _BY_LINKS)
    if len(group.members) < limits.FEW_PAGES:
        return Weakness("The site files the start with only a few pages.", _LARGER)
    return None
