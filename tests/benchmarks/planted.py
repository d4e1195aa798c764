"""Large graphs with planted groups, and with none."""

import numpy as np

from crawlcomm import NeighborOracle

GROUPS = 12


class Arrays(NeighborOracle):
    """An undirected graph, from the two ends of each edge."""

    def __init__(self, ends, others):
        sources, targets = np.append(ends, others), np.append(others, ends)
        order = np.argsort(sources, kind="stable")
        self.targets = targets[order]
        self.first = np.searchsorted(sources[order], np.arange(sources.max() + 2))

    def neighbors(self, node):
        return self.targets[self.first[node] : self.first[node + 1]].tolist()


def planted(size, degree, mixing, groups=GROUPS):
    """Node n is in group n // size, and a share `mixing` of the links go to other groups."""
    rng, count = np.random.default_rng(0), groups * size
    ends = np.repeat(np.arange(count), degree // 2)
    first = ends - ends % size
    inside = first + rng.integers(size, size=len(ends))
    outside = (first + rng.integers(size, count, size=len(ends))) % count
    return Arrays(ends, np.where(rng.random(len(ends)) < mixing, outside, inside))


def uneven(size, degree, mixing, groups=30):
    """As `planted`, but degrees follow a power law. The first node of a group has the highest."""
    rng, count = np.random.default_rng(0), groups * size
    fame = np.arange(3, size + 3) ** -0.55
    ends, others = rng.choice(size, (2, count * degree // 2), p=fame / fame.sum())
    group = rng.integers(groups, size=len(ends))
    elsewhere = (group + rng.integers(1, groups, size=len(ends))) % groups
    other_group = np.where(rng.random(len(ends)) < mixing, elsewhere, group)
    return Arrays(group * size + ends, other_group * size + others)


def shop(power=1, users=18_000, items=2000):
    """Each user links to four items, by Zipf's law with this power. The users come first."""
    fame = 1 / np.arange(1, items + 1) ** power
    bought = np.random.default_rng(0).choice(items, 4 * users, p=fame / fame.sum())
    return Arrays(np.repeat(np.arange(users), 4), users + bought)


def without_groups(side=140):
    """Three random graphs, one with hubs, and a lattice."""
    rng, count = np.random.default_rng(0), side**2
    for degree in 6, 30, 150:
        yield Arrays(*rng.integers(count, size=(2, count * degree // 2)))
    fame = np.arange(1, count + 1) ** -0.6
    yield Arrays(*rng.choice(count, (2, 8 * count), p=fame / fame.sum()))
    grid = np.arange(count).reshape(side, side)
    yield Arrays(np.tile(grid.ravel(), 2), np.append(np.roll(grid, 1, 0), np.roll(grid, 1, 1)))
