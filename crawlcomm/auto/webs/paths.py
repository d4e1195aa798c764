"""Where links lead, within a set of the sites that were read."""

from collections.abc import Collection, Iterable, Mapping

from crawlcomm.auto.webs.graph import SiteGraph
from crawlcomm.core.meter import Nodes


def reachable(
    starts: Iterable[str], links: Mapping[str, Nodes], within: Collection[str]
) -> dict[str, None]:
    """The starts and all that `links` lead to from them, the nearest first."""
    found = dict.fromkeys(starts)
    queue = list(found)
    for site in queue:
        fresh = [other for other in links.get(site, ()) if other in within and other not in found]
        found.update(dict.fromkeys(fresh))
        queue += fresh
    return found


def without_dead_ends(graph: SiteGraph, starts: list[str], barred: Collection[str]) -> Nodes:
    """The sites that lead to a start or into a cycle, by way of no site that is `barred`."""
    kept = {site: None for site in graph.links if site not in barred}
    ways_on = {site: sum(other in kept for other in graph.links[site]) for site in kept}
    dead_ends = [site for site in kept if not ways_on[site] and site not in starts]
    for site in dead_ends:
        del kept[site]
        for citer in graph.citers[site]:
            if citer in ways_on:
                ways_on[citer] -= 1
                if not ways_on[citer] and citer not in starts:
                    dead_ends.append(citer)
    return kept


def components(graph: SiteGraph, sites: Collection[str]) -> dict[str, int]:
    """A number for each site, which two sites share if each leads to the other."""
    import networkx

    linked: networkx.DiGraph[str] = networkx.DiGraph()
    linked.add_nodes_from(sites)
    linked.add_edges_from((a, b) for a in sites for b in graph.links[a] if b in sites)
    strong = networkx.strongly_connected_components(linked)
    return {site: number for number, component in enumerate(strong) for site in component}
