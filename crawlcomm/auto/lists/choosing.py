"""Step 3: choose among the groups that hold the start."""

from math import log

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.names import is_named_in
from crawlcomm.auto.lists.request import Request
from crawlcomm.core.crawl import CONTENT_PLACES, Place


def choose(groups: list[Group], request: Request) -> Group | None:
    """The best that meets the request, or failing one, a small or a huge one that is sure."""
    fitting = list(filter(request.is_met_by, groups))
    if len(fitting) == 1:
        return fitting[0]  # Ranking a label goes through all links of its members.
    if fitting and (request.size or request.holding):
        return min(fitting, key=lambda group: _rank_by_size(group, request.size or 1))
    if fitting:
        return min(fitting, key=_rank)
    if request.size or request.group:
        return None
    sure = [group for group in groups if _may_stand_in(group, request)]
    return min(sure, key=_distance_from_usual_size, default=None)


def _rank(group: Group) -> tuple[float, ...]:
    """The strongest evidence first, and a whole list before a partial one.

    Among equals, the members' links decide. Failing that a category comes before a tag, then one
    that the start's title names before another, and last the smaller before the larger.
    """
    cohesion = _cohesion(group) if group.evidence == Evidence.LABEL else 0
    is_category = group.start.placement_to(group.holder).place == Place.CATEGORY
    is_small_category = is_category and group.likely_size <= limits.SMALL_CATEGORY
    is_unread = not group.is_complete  # Of two equals, the one that was paid for stays.
    is_partial = group.shortfall() is not None
    return (
        -group.evidence,
        is_partial,
        -cohesion,
        not is_small_category,
        not is_in_title(group),
        is_unread,
        group.likely_size,
    )


def is_in_title(group: Group) -> bool:
    """Whether it is a label that the start's title names."""
    return group.evidence == Evidence.LABEL and is_named_in(group.name, group.start.title or "")


def _rank_by_size(group: Group, size: int) -> tuple[float, ...]:
    """A sure list first, and then the one whose size is nearest by ratio."""
    is_doubtful = group.evidence < Evidence.LISTING
    return is_doubtful, abs(log(group.likely_size / size)), -group.evidence


def _may_stand_in(group: Group, request: Request) -> bool:
    """Whether it is sure enough to be the answer though its size is unusual."""
    least = limits.LEAST_LABELLED if group.evidence == Evidence.LABEL else limits.LEAST_ENTRIES
    return (
        group.evidence >= Evidence.LISTING
        and group.is_topic
        and group.size >= least
        and group.may_stand_in
        and all(map(group.holds, request.holding))
    )


def _distance_from_usual_size(group: Group) -> float:
    return max(limits.LEAST_PAGES / group.size, group.likely_size / limits.MOST_PAGES)


def _cohesion(group: Group) -> float:
    """How much better than chance it tells where its members' links lead, in nats a link."""
    site = group.site
    inside = 0
    total = 1  # One link is taken to leave, so that a few links are no certainty.
    for page in filter(group.holds, site.pages.values()):
        for link in dict.fromkeys(page.links):
            target = site.get(link)
            if not link or target is page or page.place(link) not in CONTENT_PLACES:
                continue
            if link in group.entries or target in group.members:
                inside += 1
            if target is None or not target.is_listing:
                total += 1
    share = inside / total
    chance = min(limits.MOST_CHANCE, group.size / limits.MOST_PAGES)
    if not chance < share < 1:
        return 0
    gain = share * log(share / chance) + (1 - share) * log((1 - share) / (1 - chance))
    return gain if gain * total > limits.TELLING_NATS else 0
