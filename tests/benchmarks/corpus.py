"""Accuracy against query cost on graphs with known communities.

    python -m tests.benchmarks.corpus FOLDER [--plot FILE] [--size FACTOR] [--methods auto lwp ...]

FOLDER holds SUITE/GRAPH/ folders. Each has `edges.tsv.gz` (a third column holds weights),
`communities.txt` (one a line, split by tabs), `starts.txt`, and a `SOURCE.txt` that says
"directed: yes" if it is. `peers.tsv` in FOLDER gives other tools' figures, in the columns suite,
graph, peer, f1 and queries.
"""

import argparse
import csv
import gzip
from collections import defaultdict
from functools import cache
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np

from crawlcomm import MemoryOracle, find
from crawlcomm.support.scores import best_match, f1

METHODS = {"auto": None, "outwardness": 300, "clauset": 300, "lwp": 300}  # Each with its max_size.


def read_graph(folder):
    """The graph, whether it is weighted, its true communities and its starts.

    Names become shuffled numbers, so that only links can count.
    """
    with gzip.open(folder / "edges.tsv.gz", "rt") as file:
        edges = [line.rstrip("\n").split("\t") for line in file]
    order = sorted({name for edge in edges for name in edge[:2]})
    Random(0).shuffle(order)
    number = dict(zip(order, range(len(order)), strict=True))

    def rows(name):
        lines = (folder / name).read_text().splitlines()
        return [[number[word] for word in line.split("\t") if word in number] for line in lines]

    directed = "directed: yes" in (folder / "SOURCE.txt").read_text()
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_weighted_edges_from((number[a], number[b], float(*w or [1])) for a, b, *w in edges)
    truths, starts = list(map(set, rows("communities.txt"))), [row[0] for row in rows("starts.txt")]
    return graph, len(edges[0]) > 2, truths, starts


@cache
def load(folder):
    graph, is_weighted, truths, starts = read_graph(folder)
    oracle = MemoryOracle.from_networkx(graph, weight="weight" if is_weighted else None)
    return oracle, truths, starts


def measure(folder, method="auto", most=None, factor=None):
    """Over a graph's starts, the mean F1, queries, and shares that are clear and wrongly so.

    With `factor`, it asks for that many times the size of the start's smallest true community.
    """
    oracle, truths, starts = load(folder)
    figures = []
    for start in starts[:most]:
        true = min((len(t) for t in truths if start in t and len(t) >= 8), default=8)
        size = factor and round(factor * true)
        found = find(oracle, start, method=method, max_size=METHODS[method], size=size)
        members, is_clear = set(found.members), found.confidence == "clear"
        score = f1(members, best_match(members, start, truths))
        figures.append((score, found.cost.nodes_queried, is_clear, is_clear and score < 0.3))
    return np.mean(figures, axis=0)


def suites_in(folder):
    suites = defaultdict(list)
    for edges in sorted(folder.glob("*/*/edges.tsv.gz")):
        suites[edges.parts[-3]].append(edges.parent)
    return suites


def read_peers(path):
    figures = defaultdict(lambda: defaultdict(list))
    with path.open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            figures[row["suite"]][row["peer"]].append((float(row["f1"]), float(row["queries"])))
    return {s: {p: np.mean(f, axis=0) for p, f in peers.items()} for s, peers in figures.items()}


def plot(means, peers, path):
    from matplotlib.figure import Figure
    from matplotlib.ticker import NullFormatter

    figure = Figure(figsize=(12, 6.4), layout="constrained")
    looks = zip(METHODS, "*s^D", ["#d55e00", "#0072b2", "#009e73", "#cc79a7"], strict=True)
    styles = {m: {"marker": k, "color": c, "s": 240 if m == "auto" else 45} for m, k, c in looks}
    grid = figure.subplots(2, (len(means) + 1) // 2, sharey=True).ravel()
    for spare in grid[len(means) :]:
        spare.remove()
    for axes, suite in zip(grid, means, strict=False):
        scores, queries = np.array(list(peers[suite].values())).T
        axes.scatter(
            queries, scores, color="#999999", s=20, label="NetworKit, given the whole graph"
        )
        for method, (score, cost, *_) in means[suite].items():
            axes.scatter(cost, score, label=method, **styles[method])
        axes.set(title=suite, xscale="log", xlim=(30, 3000), ylim=(0, 1.06))
        axes.set_xticks([30, 100, 300, 1000, 3000], ["30", "100", "300", "1,000", "3,000"])
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.3)
    figure.supxlabel("mean nodes queried (fewer is better)")
    figure.supylabel("mean F1")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path)
    parser.add_argument("--size", type=float, metavar="FACTOR", help="times the true size")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=["auto"])
    arguments, means = parser.parse_args(), defaultdict(dict)
    for suite, folders in suites_in(arguments.folder).items():
        for method in arguments.methods:
            table = np.array([measure(folder, method, None, arguments.size) for folder in folders])
            means[suite][method] = score, queries, clear, wrongly = table.mean(axis=0)
            each = (f"{f.name} {r[0]:.2f}/{r[1]:.0f}" for f, r in zip(folders, table, strict=True))
            print(f"{suite} {method}: F1 {score:.3f}, {queries:.0f} queries", end=", ")
            print(f"clear {clear:.1%}, clear with F1 under 0.3 {wrongly:.1%}")
            print("   ", ", ".join(each), flush=True)
    if arguments.plot:
        plot(means, read_peers(arguments.folder / "peers.tsv"), arguments.plot)


if __name__ == "__main__":
    main()
