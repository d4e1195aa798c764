"""Graphs, oracles and a command runner that several test files use."""

import os
import subprocess
import sys
from collections import Counter
from itertools import combinations
from pathlib import Path
from random import Random

from crawlcomm import NeighborOracle, NodeUnavailable, StoppingRule

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "fixtures"
METHODS = ["auto", "outwardness", "clauset", "lwp"]
BARBELL = [*combinations(range(5), 2), *combinations(range(5, 10), 2), (4, 5)]


def random_links(seed, directed, size=40):
    """Three loose groups of uneven density, as each node's set of neighbours."""
    rng = Random(seed)
    inside, outside = rng.uniform(0.1, 0.6), rng.uniform(0.005, 0.08)
    links = {node: set() for node in range(size)}
    for a in range(size):
        for b in range(size) if directed else range(a):
            if a != b and rng.random() < (inside if a % 3 == b % 3 else outside):
                links[a].add(b)
                if not directed:
                    links[b].add(a)
    return links


class Spy(NeighborOracle):
    """An oracle over a mapping that notes every question, with optional aliases and failures."""

    def __init__(self, links, directed=False, aliases=(), dead=(), unknown=()):
        self.links, self.directed = links, directed
        self.aliases, self.dead, self.unknown = dict(aliases), set(dead), set(unknown)
        self.calls, self.batches = Counter(), []

    def resolve(self, node):
        return self.aliases.get(node, node)

    def neighbors(self, node):
        self.calls[node] += 1
        if node in self.dead or node in self.unknown:
            raise NodeUnavailable(node, "gone" if node in self.dead else "slow", node in self.dead)
        return self.links[node]

    def prefetch(self, nodes):
        self.batches.append(list(nodes))

    @property
    def asked(self):
        return set(self.calls).union(*self.batches)


class Watch(StoppingRule):
    """Never stops, and shows the frontier to a function at every step."""

    def __init__(self, look):
        self.look = look

    def check(self, frontier):
        self.look(frontier)


def crawlcomm(*arguments, cwd=None, **environment):
    """Run the command line in a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "crawlcomm", *map(str, arguments)],
        capture_output=True,
        text=True,
        timeout=120,
        cwd=cwd,
        env=os.environ | environment,
    )
