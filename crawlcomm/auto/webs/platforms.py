"""Tell platforms by their links: everyone links to them, and they link to hardly anyone."""

from crawlcomm.auto.webs import limits
from crawlcomm.auto.webs.graph import SiteGraph
from crawlcomm.auto.webs.paths import reachable, without_dead_ends
from crawlcomm.core.meter import Nodes


def find_platforms(graph: SiteGraph, starts: list[str]) -> Nodes:
    """A platform need not have been read, since many forbid crawlers."""
    witnesses = _Witnesses(graph, starts)
    return {site: None for site in witnesses.suspects if witnesses.is_platform(site)}


class _Witnesses:
    """The sites that were read, sorted by what their links to a suspect can show.

    A platform may well link to a member or two, and all that link to it would then seem to lead
    back. So the neighbourhood is taken here without any of the suspects.
    """

    def __init__(self, graph: SiteGraph, starts: list[str]) -> None:
        self._graph = graph
        cited = (site for site in graph.citers if site not in starts and not graph.is_dead(site))
        self.suspects = dict.fromkeys(filter(self._is_suspect, cited))
        self._linked = without_dead_ends(graph, starts, self.suspects)
        self._ordinary = {s for s, links in graph.links.items() if links and s not in self.suspects}
        self._strangers = {
            site
            for site in self._ordinary
            if site not in self._linked and len(graph.citers[site]) == 1
        }

    def is_platform(self, site: str) -> bool:
        if self._strangers_cite_it_as_often(site):
            return True
        return self._is_cited_from_all_sides(site) and not self._leads_back(site)

    def _is_suspect(self, site: str) -> bool:
        """Whether many sites link to it, and it returns few of those links."""
        graph = self._graph
        citers = graph.citers[site]
        if len(citers) < max(limits.FEWEST_CITERS, limits.CITED_WIDELY * len(graph.links)):
            return False
        returned = sum(other in citers for other in graph.links.get(site, ()))
        return returned <= limits.RETURNS_FEW * len(citers)

    def _strangers_cite_it_as_often(self, site: str) -> bool:
        citers = self._graph.citers[site]
        by_strangers = len(self._strangers.intersection(citers))
        if by_strangers < limits.FEWEST_STRANGERS:
            return False
        by_others = len(self._ordinary.intersection(citers)) - by_strangers
        others = max(1, len(self._ordinary) - len(self._strangers))
        return by_strangers / len(self._strangers) >= limits.ABOUT_AS_OFTEN * by_others / others

    def _is_cited_from_all_sides(self, site: str) -> bool:
        """By a stranger too, or by most of the neighbourhood."""
        citers = self._graph.citers[site]
        most = max(limits.FEWEST_CITERS, limits.EVERYONE * len(self._linked))
        nearby = sum(citer in self._linked for citer in citers)
        return nearby >= most or not self._strangers.isdisjoint(citers)

    def _leads_back(self, site: str) -> bool:
        """To any site that links to it, but for other suspects. One that is unread still may."""
        graph = self._graph
        if graph.is_unread(site):
            return True
        led_to = reachable([site], graph.links, graph.links)
        citers = self._ordinary.intersection(graph.citers[site]) - self._strangers
        return not citers.isdisjoint(led_to)
