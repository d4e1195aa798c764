"""A large generated graph, and the time and memory of a whole process."""

import json
import subprocess
import sys
from typing import NamedTuple

import numpy as np

# A child's peak memory starts from its parent's, so a small parent stands between.
LAUNCHER = """
import json, resource, subprocess, sys, time
began = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, text=True, check=True)
seconds = time.perf_counter() - began
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(json.dumps([seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6, done.stdout]))
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(*arguments, times):
    """The least time and the most memory of several runs of Python with these arguments."""
    command = [sys.executable, "-c", LAUNCHER, sys.executable, *map(str, arguments)]
    runs = [Run(*json.loads(subprocess.check_output(command))) for _ in range(times)]
    return min(runs)._replace(megabytes=max(run.megabytes for run in runs))


def write_planted(path, nodes, group=50, seed=0):
    """Ten distinct edges a node, four in five drawn within groups, with ids and rows shuffled."""
    random = np.random.default_rng(seed)
    edges = 10 * nodes
    sources = random.integers(nodes, size=edges * 3 // 2)
    inside = sources - sources % group + random.integers(group, size=len(sources))
    outside = random.integers(nodes, size=len(sources))
    targets = np.where(random.random(len(sources)) < 0.8, inside, outside)
    keys = np.minimum(sources, targets) * nodes + np.maximum(sources, targets)
    keys = np.sort(keys[sources != targets])
    keys = random.permutation(keys[np.diff(keys, prepend=-1) > 0])[:edges]
    pairs = random.permutation(nodes)[np.stack(np.divmod(keys, nodes), axis=1)]
    with path.open("w") as file:
        for part in np.array_split(pairs, 100):
            file.write("%d\t%d\n" * len(part) % tuple(part.ravel().tolist()))
    return path
