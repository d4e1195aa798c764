"""Step 2, rank: which nodes to read next, and in which order the read ones join."""

import numpy as np

from crawlcomm.auto.arrays import Floats, Numbers, spans
from crawlcomm.auto.ties import Ties

RESTART = 0.03  # The chance that the walk of the personalised PageRank goes back to the start.
CORE = 0.12  # This share of the read nodes has an equal say, so the start cannot outvote it.
DEGREE_POWER = 0.85  # A tie to C is divided by degree to this power. At 1, leaves always win.
_STRIDE = 8  # Up to one node for every so many members joins in one step, which keeps it quick.
_ROUNDS = 12


def reading_order(ties: Ties) -> Numbers:
    """The unread nodes, by the personalised PageRank that flows to them from the read ones."""
    graph = ties.graph
    rank = _pagerank(ties)
    rank = rank.clip(1e-12 * rank.max(), np.sort(rank)[-1 - int(CORE * graph.read)])
    inflow = graph.total(graph.target, rank[graph.source] * ties.weight) * graph.jitter
    return np.asarray(graph.read + (-inflow[graph.read :]).argsort())


def joining_order(ties: Ties, starts: Numbers, size: int | None = None) -> Numbers:
    """Grow C by the read nodes of B most tied to it. With `size`, go against links too."""
    count = ties.graph.read
    is_led = ties.graph.directed and not size
    pull = ties.tie * (ties.graph.jitter[:count] / ties.degree**DEGREE_POWER)[ties.other]
    scores, in_b = np.zeros(count), np.zeros(count, bool)  # The lowest score joins first.
    steps = [starts]
    joined = len(starts)
    while joined < (size or count):
        new = steps[-1]
        links = spans(ties.first, new) if len(new) > 1 else slice(*ties.first[new[0] : new[0] + 2])
        np.subtract.at(scores, ties.other[links], pull[links])
        scores[new] = np.inf
        if is_led:
            in_b[ties.other[links][ties.leads[links]]] = True
        ranked = np.where(in_b, scores, 0) if is_led else scores
        if (top := ranked[ranked.argmin()]) >= 0:
            break
        close = (ranked <= top / 2).nonzero()[0]
        steps.append(close[ranked[close].argsort(kind="stable")[: 1 + joined // _STRIDE]])
        joined += len(steps[-1])
    return np.concatenate(steps)[:size]


def _pagerank(ties: Ties) -> Floats:
    """PageRank over degree, by conjugate gradients. A walk that leaves the read nodes is lost."""
    degree = ties.degree
    (rank, residual) = np.zeros((2, ties.graph.read))
    residual[: ties.graph.starts] = 1
    direction = residual / degree
    error = initial = direction.sum()
    for _ in range(_ROUNDS):
        product = degree * direction - (1 - RESTART) * ties.towards(direction)
        if (curvature := (direction * product).sum()) <= 0 or error < 1e-10 * initial:
            break
        rank += error / curvature * direction
        residual -= error / curvature * product
        scaled = residual / degree
        error, before = (residual * scaled).sum(), error
        direction = scaled + error / before * direction
    return np.asarray(rank)
