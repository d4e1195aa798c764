"""For `cover`: a site's own sections, the largest first."""

from contextlib import nullcontext
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.survey.contents import Contents
from crawlcomm.search.community import Community
from crawlcomm.search.list_result import list_result
from crawlcomm.search.outcome import Progress, until_cut_short
from crawlcomm.search.plan import Plan

_SEARCH_SHARE = 0.4  # Of the budget, to find sections. The rest is for reading their members.
_QUICK_SEARCH_SHARE = 0.7  # With `quick` only their lists are read.


def map_site(
    site: Site, first: Community, plan: Plan, most: float, progress: Progress | None
) -> tuple[list[Community], str]:
    """Up to `most` sections besides the `first` community, and why there are no more."""
    meter = site.meter
    for node in (*first.starts, *first.links):  # These were read, and show further links.
        site.enter(node)
    taken = (
        [site.key_of(node) for node in first.members]
        if len(first.members) >= limits.FEW_PAGES
        else []
    )
    survey = Contents(site, taken)
    share = _QUICK_SEARCH_SHARE if plan.quick else _SEARCH_SHARE
    stop_at = meter.queries + share * ((meter.budget or inf) - meter.queries)
    with until_cut_short(meter, progress, lambda: 1) as ending, site.surveying():
        survey.run(stop_at)
        if plan.quick:
            survey.run()
    found = survey.sections()
    reason = ending.reason or ("exhausted" if survey.is_finished else "budget")
    if len(found) > most:
        del found[int(most) :]
        reason = ending.reason or "max-communities"
    sections = []
    for group in found:
        if not plan.quick:
            with until_cut_short(meter, progress, lambda: 1) as ending:
                group.read_out(plan.max_size or inf)
            reason = ending.reason or reason
        cut_short = "" if group.is_complete else ending.reason
        with site.surveying() if plan.quick else nullcontext():
            if group.found >= limits.FEW_PAGES or not cut_short:
                sections.append(
                    list_result(group, [group.start], [group], cut_short, plan.max_size)
                )
    return sections, reason


def known_pages(site: Site) -> int:
    """How many pages links were seen to lead to, less listings and those that are none."""
    pages = {site.own_key(link) for link in site.urls if _may_be_content(site, link)}
    return len(pages)


def _may_be_content(site: Site, link: str) -> bool:
    page = site.get(link)
    return not page.is_listing if page else not site.was_asked(link)
