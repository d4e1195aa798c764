"""What each part of the default method is worth: take it out, and score all again.

    python -m tests.benchmarks.worth FOLDER [--starts 50] [--planted-starts 6] [PART ...]

FOLDER is as for `corpus`. It prints the rows of the table in docs/auto.md.
"""

import argparse
from functools import cache
from itertools import product
from math import inf
from pathlib import Path
from unittest.mock import patch

import numpy as np

from crawlcomm import find
from crawlcomm.support.scores import f1
from tests.benchmarks.corpus import measure, suites_in
from tests.benchmarks.planted import planted, without_groups

# Each part, with the name in crawlcomm.auto and the value that take it out.
PARTS = {
    "DAMPING": ("ties.DAMPING", 1),
    "ONE_WAY": ("direction.ONE_WAY", 1),
    "RARITY": ("direction.RARITY", 0),
    "OVERLAP": ("ties.OVERLAP_LIMIT", 0),
    "RANK_CAP": ("ranking.RANK_CAP", 0),
    "DEGREE_POWER": ("ranking.DEGREE_POWER", 1),
    "PSEUDO_LINKS": ("sweep.PSEUDO_LINKS", 1e-6),
    "SIZE_PENALTY": ("sweep.SIZE_PENALTY", 0),
    "GAP": ("sweep.GAP", 0),
    "significance": ("sweep.significance", lambda ties, order, inside: 1e9),
    "NARROWING": ("sweep.NARROWING", 1e30),
    "EVIDENCE": ("sweep.EVIDENCE", 0),
    "ONE_WAY_EVIDENCE": ("sweep.ONE_WAY_EVIDENCE", 1),
    "AGREEMENT": ("sweep.AGREEMENT", 0),
    "LIKELY": ("exploration.LIKELY", inf),
    "CLOSED": ("cuts.CLOSED", -1),
    "STRAY_NODE": ("cuts.STRAY_NODE", 0),
    "STRAY_GROWTH": ("cuts.STRAY_GROWTH", 0),
    "has_outside": ("pool.has_outside", lambda graph, read: False),
}


@cache
def cells():
    """Each graph with the size of its groups, or with None."""
    shapes = product((30, 100, 500, 2000), (16, 40, 100), (0.1, 0.3))
    grouped = [(planted(*shape), shape[0]) for shape in shapes if shape[1] <= shape[0]]
    return grouped + [(graph, None) for graph in without_groups()]


def holds(graph, size, starts):
    if size is None:
        found = [find(graph, 1000 * (1 + start)) for start in range(starts)]
        return all(c.stop_reason == "no-community" and c.cost.nodes_queried <= 500 for c in found)
    found = {first: find(graph, first) for first in range(0, starts * size, size)}
    score = np.mean([f1(set(c.members), set(range(n, n + size))) for n, c in found.items()])
    return (
        score >= 0.95
        and np.mean([c.cost.nodes_queried for c in found.values()]) <= 1.5 * size + 100
    )


def score_all(suites, arguments):
    """Each suite's mean F1 and queries, and how many cells hold."""
    means = [
        np.mean([measure(folder, most=arguments.starts)[:2] for folder in folders], axis=0)
        for folders in suites.values()
    ]
    return *np.array(means).T, sum(holds(*cell, arguments.planted_starts) for cell in cells())


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART", default=PARTS)
    parser.add_argument("--starts", type=int, default=50)
    parser.add_argument("--planted-starts", type=int, default=6)
    arguments = parser.parse_intermixed_args()
    suites = suites_in(arguments.folder)
    scores, queries, held = score_all(suites, arguments)
    print(f"Whole: F1 {scores.mean():.3f}, {queries.mean():.0f} queries, {held} cells", flush=True)
    for part in arguments.parts:
        name, value = PARTS[part]
        with patch(f"crawlcomm.auto.{name}", value):
            fewer, cost, left = score_all(suites, arguments)
        loss = scores - fewer
        worst = f"{loss.max():.2f} {list(suites)[loss.argmax()]}"
        saved = cost.mean() - queries.mean()
        print(
            f"| `{part}` | {loss.mean():.3f} | {worst} | {held - left} | {saved:.0f} |", flush=True
        )


if __name__ == "__main__":
    main()
