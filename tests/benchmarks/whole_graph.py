"""A yardstick for `auto`: what Leiden and Infomap score when they are given the whole graph.

    python -m tests.benchmarks.whole_graph FOLDER [--runs 3]

FOLDER is as for `corpus`, and so are the starts and the score. Each method divides the graph once
a run, with igraph's defaults, and a start's answer is the part that holds it. Both use weights.
Leiden maximises modularity, and takes links both ways. Infomap follows their direction.
"""

import argparse
import random
from pathlib import Path

import igraph
import numpy as np

from crawlcomm.support.scores import best_match, f1
from tests.benchmarks.corpus import read_graph, suites_in


def leiden(graph):
    undirected = graph.as_undirected(combine_edges="sum")
    return undirected.community_leiden("modularity", weights="weight", n_iterations=-1)


def infomap(graph):
    return graph.community_infomap(edge_weights="weight")


def measure(folder, runs):
    """The mean F1 of each method over a graph's starts."""
    links, _, truths, starts = read_graph(folder)
    edges = list(links.edges(data="weight"))
    graph = igraph.Graph(len(links), [edge[:2] for edge in edges], links.is_directed())
    graph.es["weight"] = [weight for _, _, weight in edges]
    means = []
    for method in leiden, infomap:
        scores = []
        for seed in range(runs):
            random.seed(seed)  # igraph draws from Python's generator.
            division = method(graph)
            parts, part_of = list(map(set, division)), division.membership
            for start in starts:
                part = parts[part_of[start]]
                scores.append(f1(part, best_match(part, start, truths)))
        means.append(np.mean(scores))
    return means


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    for suite, folders in suites_in(arguments.folder).items():
        by_leiden, by_infomap = np.mean([measure(f, arguments.runs) for f in folders], axis=0)
        print(f"{suite}: Leiden {by_leiden:.3f}, Infomap {by_infomap:.3f}", flush=True)


if __name__ == "__main__":
    main()
