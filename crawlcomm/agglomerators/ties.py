"""Candidates grouped by key, so that a tie is broken uniformly and in constant time."""

import heapq
from collections.abc import Hashable
from typing import Generic, TypeVar

from crawlcomm.core.oracle import Node

Key = TypeVar("Key", bound=Hashable)


class TieGroups(Generic[Key]):
    """`groups` maps each key in use to the nodes that have it."""

    def __init__(self) -> None:
        self.groups: dict[Key, list[Node]] = {}
        self._places: dict[Node, tuple[Key, int]] = {}

    def put(self, node: Node, key: Key) -> None:
        if node in self._places:
            self.remove(node)
        group = self.groups.get(key)
        if group is None:
            group = self._open(key)
        self._places[node] = key, len(group)
        group.append(node)

    def remove(self, node: Node) -> None:
        place = key, index = self._places.pop(node)
        group = self.groups[key]
        last = group.pop()
        if index < len(group):
            group[index] = last
            self._places[last] = place
        elif not group:
            del self.groups[key]

    def _open(self, key: Key) -> list[Node]:
        return self.groups.setdefault(key, [])


class TieHeap(TieGroups[float]):
    """Tie groups with a heap over their keys."""

    def __init__(self) -> None:
        super().__init__()
        self._heap: list[float] = []
        self._on_heap: set[float] = set()

    def least(self) -> list[Node]:
        """The nodes tied at the least key."""
        while self._heap[0] not in self.groups:
            self._on_heap.remove(heapq.heappop(self._heap))
        return self.groups[self._heap[0]]

    def _open(self, key: float) -> list[Node]:
        if key not in self._on_heap:
            self._on_heap.add(key)
            heapq.heappush(self._heap, key)
        return self.groups.setdefault(key, [])
