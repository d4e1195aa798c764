"""A result as the data that the report's script draws.

Nodes are numbers. The first ones have an entry in `nodes`, with a name and a place on the map. The
rest (the outer layer, and the tail of a very large boundary) are there only to be counted.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict
from itertools import accumulate
from statistics import median
from typing import Any

from crawlcomm.auto.lists.addresses import address_key
from crawlcomm.core import crawl
from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import shortened
from crawlcomm.drawing.layout import Place, layout
from crawlcomm.drawing.templates import own_links
from crawlcomm.report.areas import Area, area_numbers, areas_of, map_labels
from crawlcomm.report.result import Result, communities_of
from crawlcomm.search.community import Community
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover
from crawlcomm.search.explaining import (
    has_places,
    main_ties,
    near_misses,
    other_cuts,
    tie_words,
    weighted_conductance,
)
from crawlcomm.search.home import is_contents
from crawlcomm.support.text import printable

_NEAREST = 50  # As many as fit on the first ring at a size that can hold a count.
_MOST_READ = 500
_MOST_UNREAD = 240
_MOST_LATER = 200
_HEAVIEST = 6  # Times an ordinary link.
_SCORES = {"auto": "weighted conductance", "clauset": "R", "lwp": "links inside over links out"}

_Weights = dict[Node, dict[Node, float]]


class _Numbers(dict[Node, int]):
    """Gives each node the next number when it is first looked up."""

    def __missing__(self, node: Node) -> int:
        self[node] = len(self)
        return self[node]

    def of(self, nodes: Iterable[Node]) -> list[int]:
        return [self[node] for node in nodes]


def scene(result: Result, command: str | None) -> dict[str, Any]:
    searched = communities_of(result)
    communities = result.shown if isinstance(result, Cover) else searched
    # Each section was found from one of its pages, but the user gave none of those.
    is_from_home = len(communities) < len(searched)
    weights = [_weights(community) for community in communities]
    areas = areas_of(result)
    if communities and all(community.neighbors for community in communities):
        places = _places_of_sites(communities, areas)
    else:
        places = _places(communities, weights, areas, apart=isinstance(result, Cover))
    titles = {node: title for c in searched for node, title in c.titles.items()}
    starts = [start for first in searched[:1] for start in first.starts]
    names = map_labels(searched, list(dict.fromkeys([*places, *titles, *starts])))
    numbers = _Numbers({node: number for number, node in enumerate(places)})
    views = [_view(c, places, numbers) | _reasons(c, places, numbers, names) for c in communities]
    for view, community, weighed in zip(views, communities, weights, strict=True):
        view |= _structure(community, weighed, places, numbers)
        view |= _sites(community, places, numbers)
    around = ", ".join(names[start] for start in starts)
    if is_from_home or (isinstance(result, Community) and is_contents(result)):
        around = printable(address_key(starts[0]))  # A home page's title is often just "Home".
    if is_from_home:
        views = [view | {"starts": []} for view in views]
    if isinstance(result, Comparison):
        kind = "compare"
        heading = "Methods compared around"
        for view, row in zip(views, result.rows, strict=True):
            overlap = [row.overlap.get(other.method, 1) for other in result.rows]
            view |= {"name": printable(row.method), "nmi": row.nmi, "f1": row.f1}
            view["overlap"] = overlap
    elif isinstance(result, Cover):
        kind = "cover"
        heading = "The sections of" if is_from_home else "Communities around"
    elif is_contents(result):
        kind = "find"
        heading = "The sections of"
    else:
        none = result.stop_reason == "no-community" or not result.members
        kind = "find"
        heading = "No community around" if none else "Community around"
    data: dict[str, Any] = {
        "kind": kind,
        "heading": shortened(f"{heading} {around or 'the start'}", 120),
        "name": result.name if isinstance(result, Community) else None,
        "starts": list(map(printable, starts)),
        "isContents": isinstance(result, Community) and is_contents(result),
        "command": command and printable(command),
        "directed": any(community.directed for community in communities),
        "nodes": [
            {"id": printable(node), "label": names[node], **place._asdict()}
            | ({"title": shortened(printable(titles[node]), 500)} if node in titles else {})
            for node, place in places.items()
        ],
        "count": len(numbers),
        "views": views,
        "areas": [
            {"name": printable(name), "nodes": numbers.of(nodes), "isInside": is_inside}
            for name, nodes, is_inside in areas
        ],
        "cost": asdict(result.cost),
        "skipped": _skipped(communities),
        "notes": [printable(note) for last in communities[-1:] for note in last.notes],
    }
    if isinstance(result, Cover):
        data["ending"] = _ending(result)
        data["moved"] = {numbers[node]: move for node, move in result.moved.items()}
    return data


def _is_site(community: Community) -> bool:
    """Whether the method told a site's template from its content."""
    return community.basis == "list" or has_places(community)


def _weights(community: Community) -> _Weights:
    """The links that counted, each against 1 for an ordinary one. A template's are left out.

    A result has the method's own weights only for each node's strongest ties.
    """
    links = community.links
    parts = (pages for each in community.lists for _, pages in each.parts)
    own = own_links(links, [community.members, *parts]) if _is_site(community) else links
    usual = median([w for to in links.values() for w in to.values() if w > 0] or [1])
    weights = {n: {other: links[n][other] / usual for other in to} for n, to in own.items()}
    for node, fit in community.fits.items() if community.basis == "links" else ():
        for tie in (tie for tie in fit.ties if tie.place != crawl.Place.MENU):
            to = weights.setdefault(tie.source, {})
            to[tie.target] = max(to.get(tie.target, 0), tie.share * len(links.get(node, ())))
    return {
        node: {other: round(min(max(weight, 0.1), _HEAVIEST), 1) for other, weight in to.items()}
        for node, to in weights.items()
    }


def _places(
    communities: list[Community], weights: list[_Weights], areas: list[Area], apart: bool
) -> dict[Node, Place]:
    """Members and listings in the middle; then the boundary, nearest first; then later growth."""
    homes = {n: index for index, c in enumerate(communities) for n in (*c.members, *c.listings)}
    homes |= {node: 0 for first in communities[:1] for node in first.starts}
    if len(homes) == 1:  # With no community, what lies around the start is all there is to see.
        homes |= dict.fromkeys(communities[0].related, 0)
    links = {node: to for weighed in reversed(weights) for node, to in weighed.items()}
    share: dict[Node, float] = {}
    unread: Counter[Node] = Counter()
    for community in communities:
        for node in (*community.boundary, *near_misses(community)):
            if node not in homes:
                _, _, inward, outward, linked_by = community.info(node)
                if inward is None or outward is None:
                    unread[node] += linked_by
                else:
                    fit = community.fits.get(node)
                    firmness = fit.share if fit else inward / (inward + outward or 1)
                    share[node] = max(share.get(node, 0), firmness)
    grown = dict.fromkeys(node for community in communities for node in _grown(community))
    related = [node for community in communities for node in community.related if node not in homes]
    ranked = list(dict.fromkeys([*related, *sorted(share, key=lambda node: -share[node])]))
    read = [node for rank, node in enumerate(ranked) if rank < _MOST_READ or node in grown]
    placed = {*homes, *read}
    others = [node for node, _ in unread.most_common() if node not in placed][:_MOST_UNREAD]
    placed.update(others)
    grown |= {node: None for c in communities for each in c.lists for node in each.pages}
    later = [node for node in grown if node not in placed]
    beyond = Counter(to for node in grown if node not in homes for to in links.get(node, ()))
    fresh = (n for n, _ in beyond.most_common() if not (n in placed or n in grown or n in unread))
    bands = [read[:_NEAREST], read[_NEAREST:], others, later, list(fresh)[:_MOST_LATER]]
    groups = homes if apart else None
    if areas:
        groups = dict.fromkeys(homes, -1) | area_numbers(areas)
    return layout(list(homes), bands, links, groups, links)


def _places_of_sites(communities: list[Community], areas: list[Area]) -> dict[Node, Place]:
    """The members and the groups next door in the middle, then the platforms, then the rest.

    Of the strangers, which are most of what was read, only the most cited are drawn.
    """
    groups = {site: -1 - index for index, c in enumerate(communities) for site in c.members}
    groups |= area_numbers(areas)
    links = {site: to for community in communities for site, to in community.links.items()}
    cited = Counter(to for c in communities for site in c.members for to in links[site])
    around = [community.neighbors for community in communities if community.neighbors]
    platforms = {site: None for each in around for site in each.platforms if site not in groups}
    related = (site for community in communities for site in community.related)
    shared = [site for site, count in cited.most_common() if count > 1][:_MOST_UNREAD]
    grown = (site for community in communities for site in _grown(community))
    others = dict.fromkeys([*related, *shared, *grown])
    rim = [site for site in others if site not in groups and site not in platforms]
    return layout(list(groups), [list(platforms), rim], links, groups)


def _sites(community: Community, places: dict[Node, Place], numbers: _Numbers) -> dict[str, Any]:
    """Where nodes are sites: the platforms, and how each site links back to the start."""
    if community.neighbors is None:
        return {"isWeb": False, "platforms": [], "linksBack": {}}
    links_back = community.neighbors.links_back
    return {
        "isWeb": True,
        "platforms": numbers.of(community.neighbors.platforms),
        "linksBack": {numbers[site]: how for site, how in links_back.items() if site in places},
    }


def _grown(community: Community) -> list[Node]:
    """Every node that was a member at some time."""
    return [*(node for step in community.trace for node in step.added), *community.members]


def _view(community: Community, places: dict[Node, Place], numbers: _Numbers) -> dict[str, Any]:
    grown = _grown(community)
    links = community.links
    degrees = community.degrees
    near = {*grown, *(other for node in grown for other in links.get(node, ()))}
    near.update(near_misses(community), community.related, *(e.pages for e in community.lists))
    shown = [node for node in places if node in near]
    listed = accumulate(len(community.listing_nodes.intersection(s.added)) for s in community.trace)
    return {
        "name": community.name or "No community",
        "method": printable(community.method),
        "scoreName": _SCORES.get(community.method, "score"),
        "starts": numbers.of(community.starts),
        "members": numbers.of(community.ordered),
        "listings": numbers.of(community.listings),
        "listingNodes": numbers.of(node for node in shown if node in community.listing_nodes),
        "shed": numbers.of(community.shed),
        "skipped": numbers.of(community.skipped),
        "links": {numbers[node]: numbers.of(links[node]) for node in shown if node in links},
        "degrees": {numbers[n]: int(degrees[n]) for n in shown if n in degrees and n not in links},
        "trace": [
            {
                "added": numbers.of(step.added),
                "removed": numbers.of(step.removed),
                "size": step.size - listings,
                "leaving": step.m_out,
                "conductance": round(step.conductance, 4),
                "queries": step.queries,
                "score": _finite(step.score),
            }
            for step, listings in zip(community.trace, listed, strict=True)
        ],
        "pageLinks": [
            [numbers[source], numbers[target], [list(map(printable, pair)) for pair in pairs]]
            for (source, target), pairs in community.page_links.items()
            if source in places and target in places
        ],
        "stop": community.stop_step,
        "cuts": [cut.step for cut in other_cuts(community)],
        "cutNames": {cut.step: community.name_at(cut.step) for cut in other_cuts(community)},
        "ending": _ending(community),
        "boundarySize": len(community.boundary),
        "conductance": community.conductance,
        "leaving": community.conductance
        * sum(sum(links.get(n, {}).values()) for n in community.members),
        "cost": asdict(community.cost),
    }


def _reasons(
    community: Community, places: dict[Node, Place], numbers: _Numbers, names: dict[Node, str]
) -> dict[str, Any]:
    """What the default method went by, and how far it trusts the answer."""

    def label(node: Node) -> str:
        return names.get(node) or printable(node)

    fits = {node: fit for node, fit in community.fits.items() if node in places}
    return {
        "confidence": community.confidence,
        "assessment": printable(community.assessment),
        "weighted": weighted_conductance(community),
        "nearMisses": numbers.of(node for node in near_misses(community) if node in places),
        "fits": {
            numbers[node]: {
                "share": fit.share,
                "ties": [[tie_words(tie, node, label), tie.share] for tie in main_ties(fit)],
            }
            for node, fit in fits.items()
        },
    }


def _structure(
    community: Community, weights: _Weights, places: dict[Node, Place], numbers: _Numbers
) -> dict[str, Any]:
    """The lists and the weights that the answer rests on. The commonest weight goes unsaid."""
    plain = 0 if _is_site(community) else 1
    return {
        "isList": community.basis == "list",
        "isSite": _is_site(community),
        "related": numbers.of(node for node in community.related if node in places),
        "groups": [
            {"name": printable(group.name), "size": group.size, "chosen": group.chosen}
            | {"pages": numbers.of(pages), "atLeast": at_least}
            for group, pages, at_least, *_ in community.lists
        ],
        "parts": [
            {"name": shortened(printable(name)), "pages": numbers.of(pages)}
            for each in community.lists
            for name, pages in each.parts
        ],
        "weights": {
            numbers[node]: {numbers[n]: w for n, w in to.items() if w != plain and n in places}
            for node, to in weights.items()
            if node in places
        },
    }


def _ending(result: Community | Cover) -> dict[str, Any]:
    complete = all(community.complete for community in communities_of(result))
    return {
        "reason": printable(result.stop_reason),
        "explanation": printable(result.explanation),
        "complete": complete and result.stop_reason not in ("budget", "interrupted"),
    }


def _skipped(communities: list[Community]) -> list[tuple[str, list[str]]]:
    """The nodes left out for each reason, the commonest reason first."""
    by_reason: dict[str, list[str]] = {}
    for node, reason in {n: why for c in communities for n, why in c.skipped.items()}.items():
        by_reason.setdefault(printable(reason), []).append(printable(node))
    return sorted(by_reason.items(), key=lambda item: -len(item[1]))


def _finite(score: float | None) -> float | None:
    return round(float(score), 4) if score is not None and math.isfinite(score) else None
