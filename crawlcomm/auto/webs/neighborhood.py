"""Split the sites that were read into groups, and take the start's for the community."""

import math
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cached_property

from crawlcomm.auto.webs import limits
from crawlcomm.auto.webs.graph import SiteGraph
from crawlcomm.auto.webs.paths import components, reachable, without_dead_ends
from crawlcomm.auto.webs.platforms import find_platforms
from crawlcomm.core.meter import Nodes
from crawlcomm.support.partition import louvain, merged


class Neighborhood:
    """The sites around the starts, as far as they have been read.

    Attributes:
        platforms: The sites that everyone links to.
        linked: The other sites that lead to a start or into a cycle. The rest are strangers.
        leading_back: Those of them from which links lead to a start.
        core: The starts, and the sites in their groups.
        next_door: The other groups, the one with most links to and from the core first.
    """

    def __init__(
        self, graph: SiteGraph, starts: list[str], seed: int, taken: Collection[str] = ()
    ) -> None:
        """`taken` are the members of other communities, which are in no group here."""
        self.graph = graph
        self.starts = starts
        self._taken = taken
        self.platforms = find_platforms(graph, starts)
        self.linked = without_dead_ends(graph, starts, self.platforms)
        self.leading_back = reachable(starts, graph.citers, self.linked)
        groups = [[site for site in group if site not in taken] for group in self._groups(seed)]
        own = [group for group in groups if any(start in group for start in starts)]
        self.core = dict.fromkeys([*starts, *(site for group in own for site in group)])
        others = [each for each in groups if each not in own and len(each) >= limits.SMALLEST_GROUP]
        self.next_door = sorted(others, key=lambda group: -self.ties(group, self.core))

    def _groups(self, seed: int) -> list[list[str]]:
        """Links on a cycle count most: many sites cite a famous group and are no part of it."""
        component = components(self.graph, self.linked)
        weights = {
            site: {
                other: limits.ON_A_CYCLE if component[other] == component[site] else 1
                for other in self.graph.links[site]
                if other in self.linked
            }
            for site in self.linked
        }
        return merged(weights, louvain(weights, seed), limits.CLOSENESS)

    def ties(self, sites: Iterable[str], others: Collection[str]) -> int:
        """The links between two sets of sites, either way."""
        graph = self.graph
        ends = (other for site in sites for other in (*graph.links[site], *graph.citers[site]))
        return sum(other in others for other in ends)

    def members(self, wider: int = 0) -> Nodes:
        """The core, so many groups next door, and the sites that only they vouch for."""
        added = (site for group in self.next_door[:wider] for site in group)
        vouching = self.core | dict.fromkeys(added)
        return vouching | dict.fromkeys(self._vouched_for(vouching))

    def _vouched_for(self, vouching: Nodes) -> list[str]:
        """Sites that lead nowhere, but that several members link to and hardly anyone else."""
        share = len(vouching) / len(self.graph.links)
        found = []
        for site in self.strangers:
            citers = self.graph.citers[site]
            count = sum(citer in vouching for citer in citers)
            is_several = limits.VOUCHERS <= count <= limits.TOO_MANY * len(vouching)
            if is_several and _chance_of(count, len(citers), share) <= limits.BY_CHANCE:
                found.append(site)
        return found

    @cached_property
    def strangers(self) -> list[str]:
        """The sites that were read, lead nowhere and are no platforms."""
        apart = self.linked.keys() | self.platforms.keys() | set(self._taken)
        return [site for site in self.graph.links if site not in apart]

    def led_to(self) -> list[str]:
        """For starts that are in no group: the sites that they link to, but for platforms.

        Of a long list, it gives those that link to most of what the starts link to.
        """
        graph = self.graph
        cited = {other: None for start in self.starts for other in graph.links[start]}
        apart = self.platforms.keys() | {*self.starts, *self._taken}
        sites = [site for site in cited if site in graph.links and site not in apart]
        if len(sites) <= limits.MOST_LED_TO:
            return sites
        shared = Counter({site: len(cited.keys() & graph.links[site]) for site in sites})
        alike = [site for site, count in shared.most_common(limits.MOST_LED_TO) if count]
        return alike or sites[: limits.SMALLEST_GROUP]


def _chance_of(count: int, trials: int, share: float) -> float:
    """That at least `count` of so many citers are members, if all sites cited it alike."""
    return sum(
        math.comb(trials, hits) * share**hits * (1 - share) ** (trials - hits)
        for hits in range(count, trials + 1)
    )
