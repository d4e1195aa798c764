"""GEXF and GraphML of the members, listings and boundary, laid out and coloured for Gephi."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, BinaryIO

from crawlcomm.core.oracle import Node
from crawlcomm.report.areas import HUES, area_numbers, areas_of, map_labels
from crawlcomm.report.result import Result, communities_of, page_links_text
from crawlcomm.search.community import Community
from crawlcomm.search.covering import Cover
from crawlcomm.support.text import printable

if TYPE_CHECKING:
    import networkx

_SIZES = {
    "start": 16.0,
    "member": 10.0,
    "listing": 10.0,
    "next-door": 8.0,
    "platform": 6.0,
    "boundary": 4.0,
}


def write_graphml(result: Result, file: BinaryIO) -> None:
    import networkx

    networkx.write_graphml(_graph(result), file, named_key_ids=True)


def write_gexf(result: Result, file: BinaryIO) -> None:
    import networkx

    graph = _graph(result)
    for _, data in graph.nodes(data=True):
        data["viz"] = {
            "position": {"x": data.pop("x"), "y": data.pop("y"), "z": 0.0},
            "color": {**{channel: data.pop(channel) for channel in "rgb"}, "a": 1.0},
            "size": data.pop("size"),
        }
    networkx.write_gexf(graph, file)


def _graph(result: Result) -> "networkx.Graph[str]":
    """The graph with safe text for names, and with the attributes that Gephi reads in GraphML."""
    import networkx

    from crawlcomm.drawing.layout import layout
    from crawlcomm.drawing.picture import COLOURS

    communities = communities_of(result)
    home = {n: (k, i) for k, c in enumerate(communities, 1) for i, n in enumerate(c.members, 1)}
    groups = {node: k for k, c in enumerate(communities, 1) for node in c.listings}
    groups = {node: k for node, (k, _) in home.items()} | groups
    areas = areas_of(result)
    area_of = area_numbers(areas)
    roles = _roles(communities, area_of)
    groups |= {node: -number for node, number in area_of.items()}
    platforms = [node for node in roles if roles[node] == "platform"]
    around = [*platforms, *(node for c in communities for node in c.boundary)]
    rim = list({node: None for node in around if node not in groups})
    links = {node: to for c in communities for node, to in c.links.items()}
    titles = {node: title for c in communities for node, title in c.titles.items()}
    places = layout(list(groups), [rim], links, groups)
    ids = _ids(list(places))
    names = map_labels(communities, list(places))
    scale = max(((30 if n in groups else 10) / at.room for n, at in places.items()), default=1)
    directed = any(community.directed for community in communities)
    graph: networkx.Graph[str] = networkx.DiGraph() if directed else networkx.Graph()
    for node, (x, y, _) in places.items():
        role = roles.get(node, "boundary")
        colour = COLOURS.get(role, COLOURS["boundary"])
        data: dict[str, object] = {"label": names[node], "role": role, "size": _SIZES[role]}
        data |= {"x": round(x * scale, 1), "y": round(-y * scale, 1)}
        if node in area_of:
            data["group"] = area_of[node] + 1
            data["group_name"] = printable(areas[area_of[node]].name)
            colour = colour if role == "start" else HUES[area_of[node]]
        data |= zip("rgb", bytes.fromhex(colour[1:]), strict=True)
        if node in titles:
            data["title"] = printable(titles[node])
        if node in home:
            number, data["order"] = home[node]
            if isinstance(result, Cover):
                data["community"] = number
                data["community_name"] = communities[number - 1].name or ""
        graph.add_node(ids[node], **data)
    graph.add_edges_from((ids[n], ids[to]) for n in ids for to in links.get(n, ()) if to in ids)
    for (source, target), pairs in (link for c in communities for link in c.page_links.items()):
        if graph.has_edge(ids.get(source, ""), ids.get(target, "")):
            graph.edges[ids[source], ids[target]]["page_links"] = page_links_text(pairs)
    return graph


def _roles(communities: list[Community], in_areas: Iterable[Node]) -> dict[Node, str]:
    """The role of each node that is more than a part of the boundary. A later line wins."""
    around = [community.neighbors for community in communities if community.neighbors]
    members = {node: "member" for community in communities for node in community.members}
    roles = {node: "platform" for each in around for node in each.platforms}
    roles |= dict.fromkeys(in_areas, "next-door")
    roles |= {node: "listing" for community in communities for node in community.listings}
    roles |= members
    return roles | {n: "start" for first in communities[:1] for n in first.starts if n in members}


def _ids(nodes: list[Node]) -> dict[Node, str]:
    """A distinct text for each node, even for 7 and "7"."""
    owners: dict[str, Node] = {}
    for number, node in enumerate(nodes, 1):
        text = printable(node)
        while text in owners:
            text += f" ({number})"
        owners[text] = node
    return {node: text for text, node in owners.items()}
