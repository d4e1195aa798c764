"""The coloured areas of a map: the parts of a large answer, and the groups of sites next door."""

from collections import Counter
from typing import NamedTuple

from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import labels, shortened
from crawlcomm.report.result import Result
from crawlcomm.search.community import Community
from crawlcomm.search.webs.facts import site_label
from crawlcomm.support.partition import louvain, merged, refined

HUES = "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#a39a1c", "#4a4f57"
"""Those of the report's style sheet. There are no more areas than colours."""

_LARGE = 40  # The parts of a smaller answer can be seen without colours.
_MOST_LINKS = 100_000  # Splitting more would take longer than all the rest of the report.
_CLOSENESS = 0.2  # Closer parts are one.
_SMALLEST_PART = 0.04  # Of the members. A smaller part is not worth a colour.
_WITHIN_PARTS = 0.75  # The share of links. Louvain's parts of a random graph keep fewer inside.
_NAMED = 2
_NAME_LENGTH = 36


class Area(NamedTuple):
    name: str
    nodes: list[Node]
    is_inside: bool
    """Whether its nodes are members."""


def areas_of(result: Result) -> list[Area]:
    """An area's place in the list is its colour. The first holds the start.

    There are none for a site's list, which has its own regions, or where several communities have a
    colour each. Nothing here costs a query.
    """
    if not isinstance(result, Community) or result.basis == "list" or not result.members:
        return []
    next_door = result.neighbors.next_door if result.neighbors else []
    parts = _parts(result)[: len(HUES) - min(len(next_door), len(HUES) // 2)]
    areas = [Area(_name(result, part), part, True) for part in parts]
    if next_door and not areas:
        areas.append(Area(result.name or "", result.members, True))
    areas += [Area(group.name, group.members, False) for group in next_door]
    return areas[: len(HUES)]


def area_numbers(areas: list[Area]) -> dict[Node, int]:
    """The place of each node's area in the list."""
    return {node: number for number, area in enumerate(areas) for node in area.nodes}


def map_labels(communities: list[Community], nodes: list[Node]) -> dict[Node, str]:
    """A site goes by its own name, and a page by its title without the site's."""
    titles = {node: title for each in communities for node, title in each.titles.items()}
    if any(each.neighbors for each in communities):
        return {node: shortened(site_label(node, titles.get(node))) for node in nodes}
    return labels(nodes, titles)


def _parts(community: Community) -> list[list[Node]]:
    """The start's part and then the others, the largest first. Empty if it is all of a piece."""
    members = community.members
    if len(members) < _LARGE or sum(len(community.links.get(n, ())) for n in members) > _MOST_LINKS:
        return []
    ties = _undirected(community)
    groups = refined(ties, merged(ties, louvain(ties), _CLOSENESS))
    parts = [group for group in groups if len(group) >= _SMALLEST_PART * len(members)]
    home = {node: number for number, part in enumerate(parts) for node in part}
    within = sum(home.get(other) == home[node] for node in home for other in ties[node])
    if len(parts) < 2 or within < _WITHIN_PARTS * sum(map(len, ties.values())):
        return []
    return sorted(parts, key=lambda part: (community.starts[0] not in part, -len(part)))


def _undirected(community: Community) -> dict[Node, dict[Node, float]]:
    ties: dict[Node, dict[Node, float]] = {node: {} for node in community.members}
    for node in ties:
        for other, weight in community.links.get(node, {}).items():
            if other in ties:
                ties[node][other] = ties[node].get(other, 0) + weight
                ties[other][node] = ties[node][other]
    return ties


def _name(community: Community, part: list[Node]) -> str:
    """After the nodes that most of the others link to."""
    inside = set(part)
    cited = Counter(to for node in part for to in community.links.get(node, ()) if to in inside)
    central = [node for node, _ in cited.most_common(_NAMED)]
    names = map_labels([community], list(dict.fromkeys([*central, *community.titles])))
    named = ", ".join(names[node] for node in central)
    if len(named) > _NAME_LENGTH:
        named = shortened(names[central[0]], _NAME_LENGTH)
    return f"{named} and others"
