"""Where nodes go on a map: the core in the unit disc, and other nodes on rings around it.

The same input gives the same positions, and the time grows in step with the nodes and links.
"""

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crawlcomm.support.names import Node

_Points = NDArray[np.complex128]
_Indexes = NDArray[np.intp]
_Numbers = NDArray[np.float64]

_ROUNDS = 150
_REPELLERS = 200  # In a larger core, a fresh sample of this many stands in for all in each round.
_SPRING = 6.0  # The pull of all of a node's links together, where the pull to the centre is 1.
_FIRST_RING = 1.14
_BAND = 0.16
_WIDEST_GAPS = 0.15, 0.11, 0.06  # In the first band, in the second, and in all later ones.
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


class Place(NamedTuple):
    """A node's position, and about how far away its nearest neighbour on the map may be."""

    x: float
    y: float
    room: float


def layout(
    core: Sequence[Node],
    bands: Sequence[Sequence[Node]],
    links: Mapping[Node, Collection[Node]],
    groups: Mapping[Node, Hashable] | None = None,
    weights: Mapping[Node, Mapping[Node, float]] | None = None,
) -> dict[Node, Place]:
    """A position for each node.

    Args:
        core: Nodes that are placed by their links to each other.
        bands: Further nodes, from the inside out. Each goes on the side of the nodes that link
            to it, and the first of a band go on its innermost ring.
        links: The known neighbours of any of these nodes.
        groups: Nodes of the core with the same value keep together.
        weights: How hard a link pulls, where that is not 1.
    """
    nodes = [*core, *(node for band in bands for node in band)]
    index = {node: i for i, node in enumerate(nodes)}
    pairs = [(i, index[to]) for n, i in index.items() for to in links.get(n, ()) if to in index]
    arcs = np.array(pairs, dtype=np.intp).reshape(-1, 2)
    source, target = np.concatenate([arcs, arcs[:, ::-1]]).T
    known = weights or {}
    pulls = np.array([known.get(nodes[a], {}).get(nodes[b], 1.0) for a, b in pairs] * 2)
    points = np.zeros(len(nodes), dtype=np.complex128)
    if len(core) > 1:
        numbers: dict[Hashable, int] = {}
        group = [numbers.setdefault(groups and groups[node], len(numbers)) for node in core]
        inner = (source < len(core)) & (target < len(core))
        balanced = _balanced(source[inner], target[inner], pulls[inner], np.array(group))
        points[: len(core)] = _parted(balanced)
    rooms = [_room(len(core))] * len(core) if core else []
    radius = _FIRST_RING
    for number, band in enumerate(bands):
        if not band:
            continue
        room = min(
            _WIDEST_GAPS[min(number, 2)], math.sqrt(2 * math.pi * radius * _BAND / len(band))
        )
        span = slice(len(rooms), len(rooms) + len(band))
        pull = _sums(source, pulls * points[target], len(nodes))[span]
        points[span], radius = _rings(pull, radius, room)
        rooms += [room] * len(band)
    return {
        node: Place(round(point.real, 4), round(point.imag, 4), round(room, 4))
        for node, point, room in zip(nodes, points.tolist(), rooms, strict=True)
    }


def _room(count: int) -> float:
    return 1.05 / math.sqrt(count)


def _balanced(source: _Indexes, target: _Indexes, pulls: _Numbers, group: _Indexes) -> _Points:
    """Let links pull and nodes repel. Without links, the forces would fill a disc evenly."""
    count = len(group)
    rng = np.random.default_rng(0)
    degree = np.bincount(source, pulls, count)
    # Dividing by the degrees stops a menu page, which links to all, from crushing the rest.
    weight = _SPRING * pulls / np.sqrt(degree[source] * degree[target])
    weight[group[source] != group[target]] *= 0.1
    stiffness = np.bincount(source, weight, count)
    sizes = np.bincount(group)
    cohesion = 1.0 if len(sizes) > 1 else 0.0
    points = _spiral(count)[rng.permutation(count)] + 2 * cohesion * _spiral(len(sizes))[group]
    for heat in np.linspace(1, 0.05, _ROUNDS):
        others = points[rng.choice(count, min(count, _REPELLERS), replace=False)]
        apart = points.astype(np.complex64)[:, None] - others.astype(np.complex64)
        apart *= 1 / (apart.real**2 + apart.imag**2 + 0.01 / len(others))
        force = apart.mean(axis=1) - points
        force += _sums(source, weight * points[target], count) - stiffness * points
        force += cohesion * ((_sums(group, points, len(sizes)) / sizes)[group] - points)
        move = force / (1 + cohesion + stiffness)
        points += move * heat / np.maximum(1, np.abs(move) * 4)
    points -= points.mean()
    points *= np.exp(-0.5j * np.angle((points**2).sum()))  # The long axis lies flat.
    points.imag *= min(2, points.real.std() / (points.imag.std() + 1e-9))
    # Moving most of the way to an even disc opens up a dense middle and draws in stragglers.
    radius = np.abs(points)
    even = np.sqrt((radius.argsort(kind="stable").argsort() + 0.5) / count)
    return np.asarray((0.3 * radius / radius.max() + 0.7 * even) * np.exp(1j * np.angle(points)))


def _parted(points: _Points) -> _Points:
    """Move each node that lies too close to an earlier one to the nearest free spot."""
    gap = _room(len(points))
    detours = [0j, *(_spiral(len(points) * 16) * 3).tolist()]
    around = [(x, y) for x in (0, -1, 1) for y in (0, -1, 1)]
    cells: dict[tuple[int, int], list[complex]] = {}
    placed = []
    for point in points.tolist():
        attempt = 0
        while True:
            spot = point + detours[attempt]
            x = int(spot.real // gap)
            y = int(spot.imag // gap)
            near = (other for dx, dy in around for other in cells.get((x + dx, y + dy), ()))
            attempt += 1 + attempt // 40  # Longer strides lead out of a large crowd quickly.
            if attempt >= len(detours) or all(abs(spot - other) >= gap for other in near):
                break
        cells.setdefault((x, y), []).append(spot)
        placed.append(spot)
    return np.asarray(np.array(placed) / max(1, *map(abs, placed)))


def _rings(pull: _Points, radius: float, gap: float) -> tuple[_Points, float]:
    """Points on rings from `radius` out, each towards its pull, and where the rings end."""
    count = len(pull)
    wishes = np.angle(np.where(np.abs(pull) > 1e-9, pull, _spiral(count)))
    points = np.zeros(count, dtype=np.complex128)
    first = 0
    while first < count:
        places = int(2 * math.pi * (radius + gap / 2) / gap)
        ring = first + wishes[first : first + places].argsort(kind="stable")
        points[ring] = (radius + gap / 2) * np.exp(1j * _spaced(wishes[ring], 2 * math.pi / places))
        first += places
        radius += gap
    return points, radius


def _spaced(angles: _Numbers, step: float) -> _Numbers:
    """Sorted angles, pushed both ways until they are at least `step` apart all round the circle."""
    count = len(angles)
    room = np.arange(3 * count) * step
    slack = np.concatenate([angles - 2 * math.pi, angles, angles + 2 * math.pi]) - room
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    return np.asarray((middle + room)[count : 2 * count])


def _spiral(count: int) -> _Points:
    """Points that fill the unit disc evenly, from the middle out, as a sunflower's seeds do."""
    turn = np.arange(count)
    return np.asarray(np.sqrt((turn + 0.5) / count) * np.exp(1j * _GOLDEN_ANGLE * turn))


def _sums(index: _Indexes, values: _Points, count: int) -> _Points:
    real = np.bincount(index, values.real, count)
    imaginary = np.bincount(index, values.imag, count)
    return np.asarray(real + 1j * imaginary)
