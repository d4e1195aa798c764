"""The paper's test graphs: ad hoc, rewired Barabási–Albert, and the periodic lattice."""

import gzip
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from crawlcomm.core.errors import UsageError
from crawlcomm.memory.oracle import MemoryOracle
from crawlcomm.support.atomic import atomic_write

Integers: TypeAlias = NDArray[np.int64]
Seed: TypeAlias = int | tuple[int, ...]

_MOST_EDGES = 200_000_000  # About 10 GB while they are being made.
_PATIENCE = 20_000  # Refused swaps in a row, after which no allowed one is taken to be left.
_ROWS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class PlantedGraph:
    """An undirected graph on the nodes 0, 1, …, with the group that each was planted in.

    `edges` has one sorted row (low, high) for each edge, and `groups` one entry for each node.
    """

    edges: Integers
    groups: Integers

    def oracle(self) -> MemoryOracle:
        # A loop is no link, but it keeps a node without edges in the graph.
        alone = np.flatnonzero(self.degrees() == 0).tolist()
        return MemoryOracle([*self.edges.tolist(), *zip(alone, alone, strict=True)])

    def degrees(self) -> Integers:
        return np.bincount(self.edges.ravel(), minlength=len(self.groups))

    def communities(self) -> list[list[int]]:
        """The nodes of each group."""
        ends = np.cumsum(np.bincount(self.groups))[:-1]
        return [nodes.tolist() for nodes in np.split(np.argsort(self.groups, stable=True), ends)]

    def edge_text(self) -> Iterator[str]:
        """The edge list, in pieces of many lines."""
        for first in range(0, len(self.edges), _ROWS_AT_ONCE):
            rows = self.edges[first : first + _ROWS_AT_ONCE]
            yield ("%d %d\n" * len(rows)) % tuple(rows.ravel().tolist())

    def write_edges(self, path: str | os.PathLike[str]) -> None:
        """One edge a line, gzipped if the name ends in `.gz`."""
        _write(path, self.edge_text())

    def write_truth(self, path: str | os.PathLike[str]) -> None:
        """One group a line with tabs between its nodes, gzipped if the name ends in `.gz`."""
        _write(path, ("\t".join(map(str, nodes)) + "\n" for nodes in self.communities()))


def ad_hoc(
    *, z_out: float = 3, nodes: int = 128, groups: int = 4, degree: float = 16, seed: Seed = 0
) -> PlantedGraph:
    """Equal groups of consecutive nodes, with each edge drawn independently.

    A node has `degree` links on average, `z_out` of them to other groups.

    >>> ad_hoc(z_out=0).communities()[1][:3]
    [32, 33, 34]
    """
    size = _group_size(nodes, groups)
    if not 0 <= z_out <= degree:
        raise UsageError(f"z_out must lie between 0 and the degree, {degree:g}, not {z_out:g}")
    if degree - z_out > size - 1:
        raise UsageError(f"a group of {size} is too small for {degree - z_out:g} links a node")
    if z_out > nodes - size:
        raise UsageError(f"z_out is {z_out:g}, but the other groups hold {nodes - size} nodes")
    _check_size(max(nodes, nodes * degree / 2))
    rng = _generator(seed)
    inside = _random_edges(rng, groups, size, (degree - z_out) / (size - 1))
    anywhere = _random_edges(rng, 1, nodes, z_out / (nodes - size))
    between = anywhere[anywhere[:, 0] // size != anywhere[:, 1] // size]
    return PlantedGraph(_simple(np.concatenate([inside, between])), np.arange(nodes) // size)


def rewired(
    *, rewirings: int = 1100, nodes: int = 512, groups: int = 4, m0: int = 8, seed: Seed = 0
) -> PlantedGraph:
    """A Barabási–Albert graph, split at random into equal groups and rewired to fit them.

    A rewiring turns two edges between the same two groups into one edge inside each. It keeps
    every degree, and raises the modularity of the groups by exactly 2/M. With the same seed, more
    rewirings carry on from fewer.
    """
    size = _group_size(nodes, groups)
    if not 1 <= m0 < nodes:
        raise UsageError(f"m0 must be at least 1 and less than the {nodes} nodes, not {m0}")
    if rewirings < 0:
        raise UsageError(f"rewirings must be 0 or more, not {rewirings}")
    _check_size(nodes * m0)
    rng = _generator(seed)
    graph = PlantedGraph(_barabasi_albert(rng, nodes, m0), rng.permutation(nodes) // size)
    return _rewire(graph, rewirings, Random(int(rng.integers(1 << 62))))


def lattice(*, side: int = 500) -> PlantedGraph:
    """A square lattice that wraps round at its edges. It has no communities, so one group."""
    if side < 3:
        raise UsageError(f"a periodic lattice needs a side of 3 or more, not {side}")
    _check_size(2 * side * side)
    grid = np.arange(side * side).reshape(side, side)
    edges = np.concatenate([np.stack([grid, np.roll(grid, 1, axis)], -1) for axis in (0, 1)])
    return PlantedGraph(_simple(edges.reshape(-1, 2)), np.zeros(side * side, np.int64))


def _group_size(nodes: int, groups: int) -> int:
    if groups < 2:
        raise UsageError(f"there must be 2 groups or more, not {groups}")
    if nodes < 2 * groups or nodes % groups:
        raise UsageError(f"{nodes} nodes do not split into {groups} equal groups of 2 or more")
    return nodes // groups


def _check_size(edges: float) -> None:
    if edges > _MOST_EDGES:
        raise UsageError(f"that graph is larger than the limit of {_MOST_EDGES:,} nodes or edges")


def _generator(seed: Seed) -> np.random.Generator:
    return np.random.default_rng([n % 2**64 for n in (seed if isinstance(seed, tuple) else [seed])])


def _random_edges(rng: np.random.Generator, blocks: int, size: int, chance: float) -> Integers:
    """Join each pair in each block of `size` nodes by `chance`, without visiting every pair."""
    cells = blocks * size * size
    picked = rng.choice(cells, rng.binomial(cells, chance), replace=False, shuffle=False)
    node, place = np.divmod(picked, size)
    edges = np.stack([node, node - node % size + place], axis=1)
    return edges[node % size < place]


def _barabasi_albert(rng: np.random.Generator, nodes: int, m0: int) -> Integers:
    """Node m0 links to all before it, and each later node to m0 random ends of earlier edges.

    Repeated edges are then dropped, as in the paper.
    """
    numbers = np.arange((nodes - m0) * m0)
    sources = m0 + numbers // m0
    targets = np.where(numbers < m0, numbers, -1)
    edge, is_target = np.divmod(rng.integers(np.maximum(2 * (numbers - numbers % m0), 1)), 2)
    while len(unsettled := np.flatnonzero(targets < 0)):
        copied = edge[unsettled]
        targets[unsettled] = np.where(is_target[unsettled], targets[copied], sources[copied])
    return _simple(np.stack([sources, targets], axis=1))


def _rewire(graph: PlantedGraph, rewirings: int, rng: Random) -> PlantedGraph:
    group = graph.groups.tolist()
    edges = {(low, high) for low, high in graph.edges.tolist()}
    pools: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for ends in graph.edges.tolist():
        one, other = sorted(ends, key=group.__getitem__)
        if group[one] != group[other]:
            pools.setdefault((group[one], group[other]), []).append((one, other))
    # A pool is listed once for each edge that it began with, and a draw of a spent place is
    # repeated, so every remaining edge is equally likely.
    places = [(pool, place) for pool in pools.values() for place in range(len(pool))]
    done = refused = 0
    while done < rewirings:
        if not places or refused > _PATIENCE:
            raise UsageError(f"this graph allows only {done:,} rewirings, not {rewirings:,}")
        drawn = rng.randrange(len(places))
        pool, first = places[drawn]
        if first >= len(pool) or len(pool) < 2:
            places[drawn] = places[-1]
            places.pop()
            continue
        second = rng.randrange(len(pool))
        a, b = pool[first]
        c, d = pool[second]
        new = _edge(a, c), _edge(b, d)
        if a == c or b == d or not edges.isdisjoint(new):
            refused += 1
            continue
        edges.difference_update([_edge(a, b), _edge(c, d)])
        edges.update(new)
        for place in max(first, second), min(first, second):
            pool[place] = pool[-1]
            pool.pop()
        done += 1
        refused = 0
    return PlantedGraph(_simple(np.array(list(edges), np.int64).reshape(-1, 2)), graph.groups)


def _edge(one: int, other: int) -> tuple[int, int]:
    return (one, other) if one < other else (other, one)


def _simple(edges: Integers) -> Integers:
    """Sorted rows (low, high), without loops or repeats."""
    low = edges.min(axis=1)
    high = edges.max(axis=1)
    keys = np.sort((low << 32 | high)[low != high])
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return np.stack([keys >> 32, keys & 0xFFFFFFFF], axis=1)


def _write(path: str | os.PathLike[str], pieces: Iterable[str]) -> None:
    with atomic_write(path) as file:
        if os.fspath(path).lower().endswith(".gz"):
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as zipped:
                zipped.writelines(map(str.encode, pieces))
        else:
            file.writelines(map(str.encode, pieces))
