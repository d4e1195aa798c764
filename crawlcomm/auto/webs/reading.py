"""Choose the sites to read next."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection

from crawlcomm.auto.webs import limits
from crawlcomm.auto.webs.neighborhood import Neighborhood
from crawlcomm.core.borders import host_of


def next_batch(around: Neighborhood, members: Collection[str]) -> list[str]:
    """All that the starts link to, and after that the sites that members vouch for most."""
    graph = around.graph
    cited = {site: None for start in around.starts for site in graph.links[start]}
    own = [site for site in cited if graph.is_unread(site)]
    size = max(limits.BATCH, int(limits.BATCH_SHARE * len(members)))
    ranked = _most_vouched_for(around, members)
    if len(graph.links) == len(around.starts):
        return ranked[: limits.FIRST_BATCH]
    first = own if len(cited) <= limits.FIRST_BATCH else []  # They show as hosts prove shared.
    batch = [*first, *ranked[:size], *_controls(around, members), *_worth_a_check(around, members)]
    return list(dict.fromkeys(batch))


def _most_vouched_for(around: Neighborhood, members: Collection[str]) -> list[str]:
    """A site with many links says less with each of them.

    A stranger is tried by one link first, since that mostly shows whether it has a group behind it.
    """
    graph = around.graph
    votes: dict[str, float] = defaultdict(float)
    for site, links in graph.links.items():
        trust = _trust(around, members, site)
        unread = list(filter(graph.is_unread, links)) if trust else []
        if site in around.linked or site in members:
            for other in unread:
                votes[other] += trust / math.sqrt(len(links))
        elif unread:
            tried = sum(len(graph.citers[other]) == 1 for other in links.keys() - set(unread))
            for attempt, other in enumerate(unread, tried + 1):
                votes[other] += trust / attempt
    domains = {_domain(site) for site in members}
    for site in votes:
        if _domain(site) in domains:
            votes[site] *= limits.SIBLING_BONUS
    return sorted(votes, key=lambda site: -votes[site])


def _trust(around: Neighborhood, members: Collection[str], site: str) -> float:
    """How much a site's links count. A platform's count for nothing, nor a distant stranger's."""
    if site in members:
        return 1
    if site in around.platforms:
        return 0
    if site in around.linked:
        return limits.NEXT_DOOR_TRUST
    citers = around.graph.citers[site]
    vouchers = sum(citer in members for citer in citers)
    if len(members) < limits.SMALLEST_GROUP:  # The way back may be long, so any citer counts too.
        vouchers += len(citers)
    return limits.STRANGER_TRUST * vouchers


def _controls(around: Neighborhood, members: Collection[str]) -> list[str]:
    """Likely strangers, without which a platform cannot be told from a popular member.

    In a large community the best vouched for are nearly all members, so these are read on purpose:
    from each of the latest members, one site that no other links to.
    """
    graph = around.graph
    if sum(len(graph.citers[site]) == 1 for site in around.strangers) >= limits.CONTROLS:
        return []
    controls = []
    for member in reversed(list(members)):
        unread = filter(graph.is_unread, graph.links[member])
        controls += [site for site in unread if len(graph.citers[site]) == 1][:1]
    return controls[: limits.CONTROLS_IN_A_BATCH]


def _worth_a_check(around: Neighborhood, members: Collection[str]) -> list[str]:
    """A host that was taken for one site may have others in its folders, or be a link shortener."""
    graph = around.graph
    cited = Counter(name for site in members for name in graph.unchecked[site])
    checks = graph.checks()
    names = []
    for name, count in cited.most_common():
        site = graph.site_of(name)
        if count >= limits.SEVERAL and checks[site] < limits.CHECKS_ON_A_HOST:
            checks[site] += 1
            names.append(name)
    return names


def _domain(site: str) -> str:
    """The host, or its parent if that is more than a suffix. It only orders the reading."""
    host = host_of(site)
    return host.partition(".")[2] if host.count(".") > 1 else host
