"""The default method on LFR graphs of mean degree 15, made by NetworKit.

    python -m tests.benchmarks.lfr [--seed 1] [--starts 40]

Each row is the mean over three graphs, whose communities have 10 to 50, 20 to 100 and 30 to 200
nodes. Another seed gives graphs that the method was never tried on.
"""

import argparse
from random import Random

import networkit
import numpy as np

from crawlcomm import MemoryOracle, find
from crawlcomm.support.scores import f1

NODES = 5000
COMMUNITY_SIZES = (10, 50), (20, 100), (30, 200)


def measure(mixing, sizes, seed, starts):
    """The mean F1 and the mean number of queries on one graph."""
    networkit.setSeed(seed, False)
    generator = networkit.generators.LFRGenerator(NODES)
    generator.generatePowerlawDegreeSequence(15, 50, -2)
    generator.generatePowerlawCommunitySizeSequence(*sizes, -1)
    generator.setMu(mixing)
    generator.run()
    oracle = MemoryOracle(list(generator.getGraph().iterEdges()))
    groups = generator.getPartition()
    figures = []
    for start in Random(seed).sample(range(NODES), starts):
        found = find(oracle, start)
        truth = set(groups.getMembers(groups[start]))
        figures.append((f1(set(found.members), truth), found.cost.nodes_queried))
    return np.mean(figures, axis=0)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--starts", type=int, default=40)
    arguments = parser.parse_args()
    networkit.setNumberOfThreads(1)  # Or the same seed gives another graph each time.
    for mixing in 0.2, 0.3, 0.4, 0.5:
        rows = [measure(mixing, s, arguments.seed, arguments.starts) for s in COMMUNITY_SIZES]
        score, queries = np.mean(rows, axis=0)
        each = ", ".join(f"{row[0]:.2f}" for row in rows)
        print(f"mixing {mixing}: F1 {score:.3f} ({each}) in {queries:.0f} queries", flush=True)


if __name__ == "__main__":
    main()
