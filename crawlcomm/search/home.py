"""`find` from a site's home page, which belongs to every topic and so to none."""

from dataclasses import replace
from math import inf

from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.request import is_called
from crawlcomm.auto.lists.site import Site
from crawlcomm.auto.lists.survey.contents import Contents
from crawlcomm.core.advice import Advice
from crawlcomm.core.driver import Driver
from crawlcomm.core.errors import UsageError
from crawlcomm.core.frontier import Stop
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.list_reasons import with_groups
from crawlcomm.search.list_result import list_result
from crawlcomm.search.listed import names_of
from crawlcomm.search.outcome import Progress, community_of, cut_short, until_cut_short
from crawlcomm.search.plan import Plan

_NO_TOPIC = "The start is the site's home page, which belongs to every topic and so to none."
_ELSEWHERE = Advice("whole"), Advice("unit", "site")
_COVER = Advice("cover", is_command=True)


def home_page(site: Site, starts: list[Node], typed: Node) -> SitePage | None:
    """The start, if it is a site's home page. `typed` is what was given, before any redirect."""
    start, *others = starts
    if others or not isinstance(start, str) or not start.startswith(("http://", "https://")):
        return None
    page = site.enter(start)
    if page is None:
        return None
    if page.key.startswith(f"{site.key_of(str(typed))}/"):
        page.keys.add(site.key_of(str(typed)))
    with until_cut_short(site.meter):
        return page if site.starts_at_home() else None
    return None


def home_alone(meter: Meter, home: SitePage) -> Community:
    """A home page by itself, as no community."""
    stop = Stop("no-community", _NO_TOPIC, 0)
    found = community_of([home.url], Driver(meter, [home.url]), meter, "auto", stop)
    return replace(found, confidence="weak", assessment=_NO_TOPIC)


def is_home_alone(community: Community) -> bool:
    return community.explanation == _NO_TOPIC


def is_contents(community: Community) -> bool:
    """Whether its `groups` are a site's sections, and not those that hold the start."""
    return is_home_alone(community) and bool(community.groups)


def contents(site: Site, home: SitePage, progress: Progress | None) -> Community | None:
    """The site's main sections, as the `groups` of no community. None if it shows none."""
    meter = site.meter
    survey = Contents(site)
    with until_cut_short(meter, progress, lambda: 1) as ending, site.surveying():
        survey.glance()
    groups = survey.overview()
    if not groups:
        return None
    found = with_groups(home_alone(meter, home), None, groups, {})
    found = replace(
        found,
        assessment="These are its main sections; use cover to find them all.",
        advice=(Advice("group", groups[0].name), *_ELSEWHERE),
        complete=found.complete and not ending.reason,
    )
    if ending.reason == "interrupted":
        stop = cut_short(ending.reason, meter, 0)
        return replace(found, stop_reason=stop.reason, explanation=stop.explanation)
    return found


def named_section(
    site: Site, home: SitePage, plan: Plan, progress: Progress | None
) -> Community | None:
    """The section that `plan.group` names. None if the search ended before it was found."""
    wanted = plan.group or ""
    survey = Contents(site, wanted=lambda group: is_called(group, wanted))
    with until_cut_short(site.meter, progress, lambda: 1) as ending:
        with site.surveying():
            survey.glance()
            survey.search(inf)
        if survey.found:
            survey.found.read_out(plan.max_size or inf)
    if survey.found:
        group = survey.found
        return list_result(group, [group.start], [group], ending.reason, plan.max_size)
    if ending.reason:
        return None
    known = names_of(survey.overview())
    raise UsageError(f"the site has no group called {wanted!r}; it has {known}")


def with_home_page_advice(community: Community) -> Community:
    """For an answer that was grown from a home page: point to `cover`."""
    sentence = (
        "The start is the site's home page: to map the site's topics, use cover in place of find."
    )
    if community.confidence == "clear" and community.stop_reason == "border":  # One topic of many.
        return replace(community, confidence="weak", assessment=sentence, advice=(_COVER,))
    assessment = f"{sentence} {community.assessment}".strip()
    return replace(community, assessment=assessment, advice=(_COVER, *community.advice))
