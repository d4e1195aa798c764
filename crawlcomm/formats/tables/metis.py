"""METIS: the numbers of nodes and edges, then each node's neighbours on its own line, from 1."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.tables.fields import is_count
from crawlcomm.formats.tables.matrix import add_entries
from crawlcomm.formats.tables.table import SAMPLE, Reading, Table
from crawlcomm.formats.text import shown
from crawlcomm.formats.weights import number

_HEADER = re.compile(r"\s*(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d{1,3}))?)?\s*", re.A)
_CONVINCING = 6  # Links that their other end confirms.


def reading(table: Table, named: bool) -> Reading | None:
    line, first = table.lines[0]
    if not (header := _HEADER.fullmatch(first)):
        if named:
            raise table.text.error(line, f"expected two counts, not {shown(first)}; check --format")
        return None
    # An empty line is a node without neighbours, unless that leaves the lists in disagreement.
    files = [_File(table, header, blank_is_node) for blank_is_node in (True, False)]
    for file in files:
        if (sure := file.judge()) is not None:
            return Reading(file.read, sure)
    return Reading(files[0].read) if named else None


class _File:
    def __init__(self, table: Table, header: re.Match[str], blank_is_node: bool) -> None:
        self._table = table
        self._blank_is_node = blank_is_node
        self._nodes = int(header[1])
        self._edges = int(header[2])
        sizes, node_weights, self._weighted = (flag == "1" for flag in (header[3] or "").zfill(3))
        self._skipped = sizes + node_weights * int(header[4] or 1)

    def judge(self) -> bool | None:
        """Whether the sample is surely METIS, or only perhaps. None if it is not."""
        try:
            lists = {node: ends for _, node, ends, _ in islice(self._lists(peek=True), SAMPLE)}
        except FormatError:
            return None
        links = {(node, end) for node, ends in lists.items() for end in ends}
        last = max(lists, default=0)
        whole = self._table.whole
        seen = [(node, end) for node, end in links if end <= last and end != node]
        agreed = all((end, node) in links for node, end in seen)
        even = len({len(row) for _, row in self._table.sample[1:]}) == 1
        loops = sum(node == end for node, end in links)
        if links and whole and agreed and len(links) + loops == 2 * self._edges:
            return not even or len(seen) > 2 * _CONVINCING
        if agreed and (len(seen) >= _CONVINCING or not (whole or even or loops)):
            return not even or len(seen) > 2 * _CONVINCING
        counts_fit = whole and last == self._nodes and len(links) in (self._edges, 2 * self._edges)
        return False if counts_fit and links and not even else None

    def read(self, graph: Builder) -> None:
        sources = array("q")
        targets = array("q")
        weights = array("d")
        line = self._table.lines[0][0]
        node = 0
        for line, node, ends, values in self._lists():
            sources.extend([node] * len(ends))
            targets.extend(ends)
            if graph.weights.wanted:
                weights.extend([graph.weights.unnamed(line, value) for value in values])
        if self._weighted:
            graph.weights.expect_unnamed()
        pairs = np.array([sources, targets], np.int64) - 1
        if len(targets) and max(targets) > node and len(targets) < 2 * self._edges:
            raise self._table.text.error(
                line, f"the file is cut off: it lists {node:,} of {self._nodes:,} nodes"
            )
        used, places = np.unique(pairs, return_inverse=True)
        entries = np.array(weights) if weights else np.ones(len(targets))
        add_entries(graph, places.reshape(2, -1), entries, list(map(str, (used + 1).tolist())))
        graph.numbered_nodes(self._nodes)
        found = len(targets) if graph.directed else int((pairs[0] <= pairs[1]).sum())
        if found != self._edges:
            graph.notes.append(f"its header promises {self._edges:,} edges, but it has {found:,}")

    def _lists(self, peek: bool = False) -> Iterator[tuple[int, int, list[int], list[str]]]:
        """Each line that is not empty, with its node, neighbours and their weights."""
        error = self._table.text.error
        node = 0
        previous = self._table.lines[0][0]
        for line, text in self._table.all_lines(previous + 1, peek):
            if not (fields := text.split()):
                continue
            node += (line - previous - 1) * self._blank_is_node
            previous = line
            if fields[0][0] in "%#":
                continue
            node += 1
            if node > self._nodes:
                raise error(line, f"more lines than the {self._nodes:,} nodes of the header")
            ends = fields[self._skipped :: 1 + self._weighted]
            values = fields[self._skipped + 1 :: 2] if self._weighted else []
            if self._weighted and (len(values) < len(ends) or None in map(number, values)):
                raise error(line, "expected a weight after each neighbour")
            for end in ends:
                if not is_count(end) or not 1 <= int(end) <= self._nodes:
                    raise error(line, f"{shown(end)} is not a node from 1 to {self._nodes:,}")
            yield line, node, list(map(int, ends)), values
