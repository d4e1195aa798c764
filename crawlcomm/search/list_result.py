"""Lay one of a site's own lists out as the result of a search."""

from dataclasses import replace

from crawlcomm.auto.lists.confidence import (
    Weakness,
    incompleteness,
    pages_in_words,
    shortfall,
    weak_evidence,
)
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.advice import larger_budget
from crawlcomm.core.frontier import Stop
from crawlcomm.search.community import Community
from crawlcomm.search.findings import Cut
from crawlcomm.search.list_reasons import fit, related, unread_titles, with_groups
from crawlcomm.search.list_trace import ListTrace
from crawlcomm.search.outcome import community_of, cut_short
from crawlcomm.search.titles import telling_titles

_CLEAR = "The site puts these pages together, and their links agree."


def list_result(
    group: Group,
    starts: list[SitePage],
    shown: list[Group],
    ending: str = "",
    max_size: int | None = None,
) -> Community:
    """`shown` are the groups to name beside it, and `ending` is why the search was cut short."""
    site = group.site
    group.catch_up()
    trace = ListTrace(group, starts, shown, max_size)
    stop, weakness = _verdict(group, trace, ending, max_size)
    found = community_of(trace.read, trace.driver, site.meter, "auto", stop)
    members = [*trace.read, *trace.unread]
    inside = set(members)
    near = related(group, shown, inside)
    titles = near | unread_titles(group) | {url: page.title for url, page in site.pages.items()}
    listings = [node for node in trace.driver.members if node not in inside]
    outside = (node for node in found.boundary if node not in inside)
    found = replace(
        found,
        members=members,
        unread=trace.unread,
        boundary=[node for node in outside if node not in trace.driver.members],
        complete=found.complete and group.shortfall() is None,
        confidence="clear",
        assessment=_CLEAR,
        listings=listings,
        listing_nodes=frozenset({*listings, *site.meter.listings} - inside),
        titles=telling_titles({url: text for url, text in titles.items() if text}, site.meter),
        fits={node: fit(group, site.pages[node]) for node in trace.read},
        related=list(near),
        basis="list",
    )
    found = replace(found, cuts=_cuts(found, group, trace))
    found = with_groups(found, group, shown, trace.steps)
    return weakened(found, weakness) if weakness else found


def weakened(found: Community, weakness: Weakness) -> Community:
    assessment = weakness.assessment
    return replace(found, confidence="weak", assessment=assessment.text, advice=assessment.options)


def _verdict(
    group: Group, trace: ListTrace, ending: str, max_size: int | None
) -> tuple[Stop, Weakness | None]:
    step = trace.steps[group]
    if ending:
        return cut_short(ending, group.site.meter, step), _unfinished(group, ending)
    count = len(trace.read) + len(trace.unread)
    if not group.is_complete or count < group.found:
        stop = Stop("max-size", f"The first {count:,} pages of a longer list.", step)
        return stop, weak_evidence(group) if count == max_size else _unfinished(group, ending)
    missing = shortfall(group)
    stop = Stop("border", group.describe(pages_in_words(group.found, missing)), step)
    return stop, incompleteness(group.found, missing) or weak_evidence(group)


def _unfinished(group: Group, ending: str) -> Weakness:
    advice = larger_budget(group.site.meter.queries) if ending == "budget" else None
    if group.estimate:
        return Weakness(f"These are {group.found:,} of about {group.estimate:,} pages.", advice)
    if group.size > group.found:
        return Weakness(f"These are {group.found:,} of {group.size:,} or more pages.", advice)
    return Weakness("The list may go on.", advice)


def _cuts(found: Community, chosen: Group, trace: ListTrace) -> list[Cut]:
    """The tighter lists within the answer, and the answer."""
    last = trace.steps[chosen]
    steps = found.trace
    tighter = [
        Cut(step, len(group.members), steps[step].conductance, steps[step].score, chosen=False)
        for group, step in trace.steps.items()
        if 0 < step < last
    ]
    answer = Cut(last, len(found.members), found.conductance, steps[last].score, chosen=True)
    return [*tighter, answer]
