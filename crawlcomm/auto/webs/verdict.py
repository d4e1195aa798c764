"""How far an answer across sites can be trusted, and what to try next."""

from collections.abc import Collection

from crawlcomm.auto.webs import limits
from crawlcomm.auto.webs.neighborhood import Neighborhood
from crawlcomm.core.advice import Advice, Assessment
from crawlcomm.core.crawl import NOT_ARCHIVED
from crawlcomm.core.meter import Meter
from crawlcomm.support.text import counted


def judge(around: Neighborhood, members: Collection[str], meter: Meter) -> Assessment:
    """The first reason for doubt that holds, or else why the answer is clear."""
    others = [site for site in members if site not in around.starts]
    returning = [site for site in others if site in around.leading_back]
    leaking = share_leaking(around, members)
    wider = Advice("wider") if around.next_door else None
    if not returning and not _is_linked_to(around, members):
        reason = "No site that was read links back to the start, so these are what it leads to."
        if len(around.leading_back) > len(around.starts):
            reason = "None of these sites links back to the start: it only leads to them."
        return Assessment(False, reason)
    if unknown := _unknown_sites(around, members, meter):
        return Assessment(False, unknown)
    if 2 * len(returning) < len(others):
        count = f"{len(returning):,} of the other {len(others):,} sites"
        return Assessment(
            False, f"Links lead back from only {count}, so the start is at their edge."
        )
    if len(returning) + len(around.starts) < limits.FEWEST_FOR_CLEAR:
        return Assessment(False, "So few sites may be only a corner of a larger community.", wider)
    if leaking > limits.MOST_LEAKING:
        reason = f"{leaking:.0%} of their links within the neighbourhood go to other groups."
        return Assessment(False, reason, wider)
    return Assessment(
        True,
        f"Their links lead back to the start, and {1 - leaking:.0%} of them stay among the "
        "members, not counting those to platforms and strangers.",
    )


def share_leaking(around: Neighborhood, members: Collection[str]) -> float:
    """The conductance of the members, with the links to platforms and strangers left out."""
    targets = [other for site in members for other in around.graph.links[site]]
    inside = sum(other in members for other in targets)
    leaving = sum(other in around.linked and other not in members for other in targets)
    return leaving / (inside + leaving) if inside else 1.0


def _is_linked_to(around: Neighborhood, members: Collection[str]) -> bool:
    return any(citer in members for start in around.starts for citer in around.graph.citers[start])


def _unknown_sites(around: Neighborhood, members: Collection[str], meter: Meter) -> str | None:
    """Any old blogroll has dead hosts. They matter only if they are many, and likely members.

    What an archive lacks is no failure, since every archive ends somewhere.
    """
    failures = [
        site
        for site, error in meter.skipped.items()
        if not error.lasting
        and not error.reason.startswith(NOT_ARCHIVED)
        and site not in around.platforms
        and sum(citer in members for citer in around.graph.citers[site]) >= limits.SEVERAL
    ]
    if len(failures) <= limits.MOST_UNKNOWN * len(members):
        return None
    return f"{counted(len(failures), 'site')} that several members link to could not be read."
