"""How the default method's cost grows with the community: pytest -s THIS_FILE."""

import time

import numpy as np
import pytest

from crawlcomm import NeighborOracle, find

GROUPS, DEGREE, MIXING = 12, 40, 0.1


class Planted(NeighborOracle):
    """Node n is in group n // size."""

    def __init__(self, size):
        rng, count = np.random.default_rng(0), GROUPS * size
        ends = np.repeat(np.arange(count), DEGREE // 2)
        inside = ends - ends % size + rng.integers(size, size=len(ends))
        others = np.where(rng.random(len(ends)) < MIXING, rng.permutation(inside), inside)
        sources, targets = np.append(ends, others), np.append(others, ends)
        order = np.argsort(sources)
        self.targets, self.first = targets[order], np.searchsorted(sources[order], range(count + 1))

    def neighbors(self, node):
        return self.targets[self.first[node] : self.first[node + 1]].tolist()


def seconds(size):
    graph, began = Planted(size), time.process_time()
    found = find(graph, 0)
    spent = time.process_time() - began
    assert len(set(found.members) ^ set(range(size))) < size / 50
    print(f"\n{size:,} members in {found.cost.nodes_queried:,} queries and {spent:.2f} s")
    return spent


@pytest.mark.parametrize("size", [200, 2000])
def test_ten_times_the_members_cost_at_most_20_times_as_much(size):
    ratio = seconds(10 * size) / seconds(size)
    print(f"{ratio:.1f} times as much (at most 20)")
    assert ratio <= 20
