from pathlib import Path

from hypothesis import settings

FIXTURES = Path(__file__).parents[2] / "fixtures"
SAMPLES = sorted((FIXTURES / "formats").iterdir())

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def links(graph):
    """Every node with its neighbours. No oracle lists its nodes, so this looks inside."""
    nodes = graph.ids()
    return {node: set(graph.neighbors(node)) for node in nodes}


def everything(graph):
    return graph.directed, links(graph), {node: graph.title(node) for node in links(graph)}


def expected(edges, directed=False, nodes=()):
    """What `links` should give for these pairs."""
    result = {node: set() for node in nodes}
    for source, target in edges:
        result.setdefault(source, set())
        result.setdefault(target, set())
        if source != target:
            result[source].add(target)
            if not directed:
                result[target].add(source)
    return result


def strengths(graph):
    """Each edge's weight. An undirected edge is given once, after a check of its other end."""
    found = {(a, b): weight for a in graph.ids() for b, weight in graph.weights(a).items()}
    assert {*found} == {(a, b) for a, others in links(graph).items() for b in others}
    if graph.directed:
        return found
    assert all(found[b, a] == weight for (a, b), weight in found.items())
    return {(a, b): weight for (a, b), weight in found.items() if a < b}
