"""For `cover`: a site's own sections, the largest first."""

from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.contents import Contents
from crawlcomm.auto.lists.site import Site
from crawlcomm.search.community import Community
from crawlcomm.search.list_result import list_result
from crawlcomm.search.outcome import Progress, until_cut_short
from crawlcomm.search.plan import Plan

_SURVEY_SHARE = 0.5  # Of the budget, where the sections' members are to be read as well.


def map_site(
    site: Site, first: Community, plan: Plan, most: float, progress: Progress | None
) -> tuple[list[Community], str]:
    """Up to `most` sections besides the `first` community, and why there are no more."""
    meter = site.meter
    start, *_ = filter(None, map(site.enter, first.starts))
    for node in first.links:  # What its search read is at hand, and shows further links.
        site.enter(node)
    taken = [site.key_of(node) for node in first.members] if first.name else []
    survey = Contents(site, start, taken)
    limit = inf if plan.quick or meter.budget is None else _SURVEY_SHARE * meter.budget
    with until_cut_short(meter, progress, lambda: 1) as ending, site.quickly():
        survey.run(stop_at=max(limit, meter.queries + limit / 2))
    found = [section.group for section in survey.sections()]
    reason = ending.reason or ("exhausted" if survey.is_finished else "budget")
    if len(found) > most:
        del found[int(most) :]
        reason = ending.reason or "max-communities"
    sections = []
    for group in found:
        with until_cut_short(meter, progress, lambda: 1) as ending:
            group.read_out(plan.max_size or inf)
        reason = ending.reason or reason
        if group.found >= limits.FEW_PAGES or not ending.reason:
            sections.append(
                list_result(group, [group.start], [group], ending.reason, plan.max_size)
            )
    return sections, reason


def known_pages(site: Site) -> int:
    """How many pages links were seen to lead to, less listings and those that are none."""
    pages = {site.own_key(link) for link in site.urls if _may_be_content(site, link)}
    return len(pages)


def _may_be_content(site: Site, link: str) -> bool:
    page = site.get(link)
    return not page.is_listing if page else not site.was_asked(link)
