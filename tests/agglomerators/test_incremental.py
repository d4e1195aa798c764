"""Every count that is kept up to date equals a recount from scratch, on seeded random graphs."""

from fractions import Fraction
from random import Random

import networkx as nx
import pytest

from crawlcomm import MemoryOracle, Outwardness, find
from crawlcomm.core.driver import Driver
from tests.support import Spy, Watch, random_links

pytestmark = [
    pytest.mark.parametrize("directed", [False, True]),
    pytest.mark.parametrize("seed", range(12)),
]


def omega(links, members, node):
    inward, degree = len(links[node] & members), len(links[node])
    return Fraction(degree - 2 * inward, degree) if degree else 1


def m_in_out(links, members, directed):
    arcs = sum(len(links[node] & members) for node in members)
    return arcs if directed else arcs // 2, sum(len(links[node] - members) for node in members)


def clauset_r(links, members, directed):
    border = {node for node in members if links[node] - members}
    touching = [(a, b) for a in members for b in links[a] if a in border or b in border]
    inside = Fraction(sum(b in members for _, b in touching), 1 if directed else 2)
    return inside / (inside + sum(b not in members for _, b in touching)) if border else 1


def boundary(links, members):
    return set().union(*(links[node] for node in members)) - members


def oracle_for(links, directed, seed):
    """Half of the runs have a cheap degree, so that nodes of B stay unread."""
    if seed % 2:
        return Spy(links, directed)
    return MemoryOracle.from_networkx((nx.DiGraph if directed else nx.Graph)(links))


def states(community):
    return [set(community.members_at(step)) for step in range(len(community.trace))]


@pytest.mark.parametrize("method", ["outwardness", "clauset", "auto"])
def test_omega_and_m_out(directed, seed, method):
    links, sizes = random_links(seed, directed), []

    def recount(frontier):
        members = set(frontier.members)
        assert (frontier.m_in, frontier.m_out) == m_in_out(links, members, directed)
        assert set(frontier.boundary) == boundary(links, members)
        for node in frontier.degree:
            assert frontier.outwardness(node) == float(omega(links, members, node))
        sizes.append(len(members))

    found = find(oracle_for(links, directed, seed), 0, method=method, stop=Watch(recount))
    assert sizes == list(range(1, len(found.members) + 1))


@pytest.mark.parametrize("together", [False, True])
def test_the_least_outward_nodes_join(directed, seed, together):
    links, method = random_links(seed, directed), Outwardness(ties_together=together)
    found = find(oracle_for(links, directed, seed), 0, 1, method=method, stop="none", seed=seed)
    for members, step in zip(states(found), found.trace[1:], strict=False):
        values = {node: omega(links, members, node) for node in boundary(links, members)}
        least = {node for node in values if values[node] == min(values.values())}
        assert set(step.added) == least if together else set(step.added) <= least


def test_r_and_the_choice_of_clauset(directed, seed):
    links = random_links(seed, directed, size=30)
    found = find(oracle_for(links, directed, seed), 0, method="clauset", stop="none", seed=seed)
    for members, step in zip(states(found), found.trace, strict=True):
        assert step.score == float(clauset_r(links, members, directed))
    for members, step in zip(states(found), found.trace[1:], strict=False):
        best = max(clauset_r(links, members | {n}, directed) for n in boundary(links, members))
        assert step.score == float(best)


def test_m_f_rises_at_each_move_of_lwp_and_c_stays_connected(directed, seed):
    links = random_links(seed, directed)
    graph = nx.Graph(links)
    found = find(oracle_for(links, directed, seed), 0, method="lwp", seed=seed)
    for members, step in zip(states(found), found.trace, strict=True):
        m_in, m_out = m_in_out(links, members, directed)
        assert (step.m_in, step.m_out) == (m_in, m_out)
        assert step.score == (m_in / m_out if m_out else None)
        assert nx.is_connected(graph.subgraph(members))
    scores = [step.score for step in found.trace if step.score is not None]
    assert scores == sorted(set(scores))


@pytest.mark.parametrize("method", ["outwardness", "clauset", "auto"])
def test_counts_hold_as_aliases_and_failures_come_to_light(directed, seed, method):
    rng, true = Random(seed), random_links(seed, directed)
    dead, unknown = {5, 6, 7}, {8, 9}
    aliases = {node + 100: node for node in true} if directed else {}
    named = {
        a: {b + 100 * (directed and rng.random() < 0.3) for b in others}
        for a, others in true.items()
    }

    def recount(frontier):
        known = {node: set(others) for node, others in frontier.links.items()}
        members = set(frontier.members)
        assert (frontier.m_in, frontier.m_out) == m_in_out(known, members, directed)
        for node in known:
            assert frontier.outwardness(node) == float(omega(known, members, node))

    oracle = Spy(named, directed, aliases, dead, unknown)
    found = find(oracle, 0, method=method, stop=Watch(recount))
    usable = nx.DiGraph(true).subgraph(set(true) - dead - unknown)
    assert sorted(found.members) == sorted({0} | nx.descendants(usable, 0))
    assert {n: set(found.links[n]) for n in found.members} == {
        n: true[n] - dead for n in found.members
    }
    assert set(oracle.calls.values()) == {1}


@pytest.mark.parametrize("name", ["outwardness", "clauset", "lwp", "auto"])
def test_only_c_and_b_are_asked_about(directed, seed, name, monkeypatch):
    links, watched = random_links(seed, directed, size=90), []
    make = Driver.__init__
    monkeypatch.setattr(
        Driver, "__init__", lambda *a, **k: (make(*a, **k), watched.append(a[0]))[0]
    )

    class Strict(Spy):
        def neighbors(self, node):
            self.prefetch([node])
            return super().neighbors(node)

        def prefetch(self, nodes):
            members = set(watched[0].members) if watched else {0}
            assert set(nodes) <= members | boundary(links, members)

    found = find(oracle := Strict(links, directed), 0, method=name, seed=seed)
    assert found.cost.nodes_queried == len(oracle.calls) == oracle.calls.total()
