"""Run the default method across sites, for one community or for several."""

from collections.abc import Collection
from dataclasses import replace

from crawlcomm.auto.webs.limits import SMALLEST_GROUP
from crawlcomm.auto.webs.survey import Survey
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.outcome import Progress, until_cut_short
from crawlcomm.search.plan import Plan
from crawlcomm.search.webs.answer import SiteAnswer


def are_sites(meter: Meter, starts: list[Node]) -> bool:
    """Whether the nodes are whole sites. Those of an older recording do not say so."""
    return meter.crawl.border(starts[0]) is not None


def find_sites(
    meter: Meter,
    starts: list[Node],
    plan: Plan,
    progress: Progress | None,
    taken: Collection[Node] = (),
    groups_wanted: int = 0,
) -> Community:
    """The community of the starts. `taken` are the members of other communities."""
    bounds = [bound for bound in (plan.max_size, plan.size and 2 * plan.size) if bound]
    most = min(bounds, default=None)
    survey = Survey(
        meter, starts, int(plan.seed), plan.wider, plan.size, most, taken, groups_wanted
    )
    with until_cut_short(meter, progress, lambda: len(survey.members)) as ending:
        survey.run()
    if ending.reason:
        survey.look()  # Use what has been paid for.
    return SiteAnswer(survey, meter, ending.reason, most).community()


def cover_sites(
    meter: Meter, starts: list[Node], plan: Plan, most: int, progress: Progress | None
) -> tuple[list[Community], str]:
    """The starts' community and then those next door, with the reason why there are no more.

    Once the budget is spent, the groups that were read on the way are still given.
    """
    found = [find_sites(meter, starts, plan, progress, groups_wanted=1)]
    taken = set(found[0].members)
    tried = set(starts)
    latest = found[0]
    endings = {latest.stop_reason}
    while len(found) != most and "interrupted" not in endings:
        seed = _next_seed([*found, latest], taken, tried)
        if seed is None:
            break
        tried.add(seed)
        latest = find_sites(meter, [seed], plan, progress, taken, groups_wanted=1)
        endings.add(latest.stop_reason)
        if _is_a_group(latest):
            found.append(latest)
            taken.update(latest.members)
    limit = "max-communities" if len(found) == most else "exhausted"
    reason = next((each for each in ("interrupted", "budget") if each in endings), limit)
    return [replace(each, notes=latest.notes) for each in found], reason


def _next_seed(found: list[Community], taken: set[Node], tried: set[Node]) -> Node | None:
    """The most central site of the nearest group that is still mostly free."""
    for community in found:
        for group in community.neighbors.next_door if community.neighbors else ():
            free = [site for site in group.members if site not in taken]
            is_free = len(free) >= max(SMALLEST_GROUP, len(group.members) / 2)
            if is_free and tried.isdisjoint(free):
                return free[0]
    return None


def _is_a_group(community: Community) -> bool:
    """Whether its members are more than the sites that its start happens to link to."""
    links_back = community.neighbors.links_back if community.neighbors else {}
    returning = sum(site in links_back for site in community.members)
    return returning > 0 and len(community.members) >= SMALLEST_GROUP
