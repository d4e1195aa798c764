"""Split a graph that is wholly known into groups by Louvain's method, and then merge close ones."""

import math
from collections import defaultdict
from collections.abc import Mapping

from crawlcomm.support.names import Node

Weights = Mapping[Node, Mapping[Node, float]]
"""Each node's links with their weights. Links to nodes that are no keys are ignored."""


def louvain(links: Weights, seed: int = 0) -> list[list[Node]]:
    """The groups of most directed modularity (Leicht and Newman), each in the order of `links`.

    >>> louvain({1: {2: 1}, 2: {1: 1}, 3: {4: 1}, 4: {3: 1}})
    [[1, 2], [3, 4]]
    """
    import networkx  # It is slow to load.

    # networkx keeps nodes in sets, where text would be ordered by `PYTHONHASHSEED`.
    nodes = list(links)
    numbers = {node: number for number, node in enumerate(nodes)}
    graph: networkx.DiGraph[int] = networkx.DiGraph()
    graph.add_nodes_from(range(len(nodes)))
    graph.add_weighted_edges_from(
        (numbers[node], numbers[other], weight)
        for node in nodes
        for other, weight in links[node].items()
        if other in numbers
    )
    if not graph.number_of_edges():
        return [[node] for node in nodes]
    groups = networkx.community.louvain_communities(graph, seed=seed, threshold=1e-3)
    return [[nodes[number] for number in group] for group in sorted(map(sorted, groups))]


def merged(links: Weights, groups: list[list[Node]], least: float) -> list[list[Node]]:
    """Join the two closest groups, again and again, while their closeness is at least `least`.

    Louvain splits even a random graph, so some of its groups are only parts of one. Closeness is
    the weight between two groups against the weight within them, each as the geometric mean of both
    sides. So links that go one way only bring no two groups together.
    """
    parts = dict(enumerate(groups))
    home = {node: number for number, group in parts.items() for node in group}
    flow: dict[int, dict[int, float]] = {number: defaultdict(float) for number in parts}
    for node, number in home.items():
        for other, weight in links[node].items():
            if other in home:
                flow[number][home[other]] += weight

    def closeness(pair: tuple[int, int]) -> float:
        one, two = pair
        between = flow[one][two] * flow[two].get(one, 0)
        return math.sqrt(between / max(1, flow[one].get(one, 0) * flow[two].get(two, 0)))

    while pairs := [(one, two) for one in flow for two in flow[one] if one < two]:
        kept, gone = max(pairs, key=closeness)
        if closeness((kept, gone)) < least:
            break
        parts[kept] = parts[kept] + parts.pop(gone)
        for number, amount in flow.pop(gone).items():
            flow[kept][number] += amount
        for amounts in flow.values():
            if gone in amounts:
                amounts[kept] += amounts.pop(gone)
    return list(parts.values())


def refined(links: Weights, groups: list[list[Node]]) -> list[list[Node]]:
    """Move each node to the group that has most of its weight.

    Louvain moves whole groups after its first pass, so a node that went astray there stays astray.
    """
    home = {node: number for number, group in enumerate(groups) for node in group}
    moved: list[list[Node]] = [[] for _ in groups]
    for node, number in home.items():
        weights: dict[int, float] = defaultdict(float, {number: 0})
        for other, weight in links[node].items():
            if other in home:
                weights[home[other]] += weight
        moved[max(weights, key=weights.__getitem__)].append(node)
    return [group for group in moved if group]
