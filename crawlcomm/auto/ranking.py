"""Step 2, rank: which nodes to read next, and in which order the read ones join."""

import numpy as np

from crawlcomm.auto.arrays import EPSILON, Floats, Numbers, spans
from crawlcomm.auto.ties import Ties

RESTART = 0.03  # The chance that the walk of the personalised PageRank goes back to the start.
RANK_CAP = 0.12  # This top share of the read nodes get equal ranks, or the start's would dominate.
DEGREE_POWER = 0.85  # Weight to C is divided by degree to this power. At 1, leaves always win.
MEMBERS_PER_JOINER = 8  # One more node may join in a step for every so many members, for speed.
_NEAR_BEST = 0.5  # Nodes that join in one step have at least this share of the best one's score.
_ITERATIONS = 12  # Only the order of the ranks matters, and it settles long before they do.
_TOLERANCE = 1e-10  # The share of the initial error at which the ranks count as exact.


def reading_order(ties: Ties) -> Numbers:
    """The unread nodes, by the personalised PageRank that flows to them from the read ones."""
    graph = ties.graph
    rank = _pagerank(ties)
    cap = np.sort(rank)[-1 - int(RANK_CAP * graph.read)]
    rank = rank.clip(EPSILON * rank.max(), cap)
    inflow = graph.total(graph.target, rank[graph.source] * ties.weight) * graph.jitter
    return np.asarray(graph.read + (-inflow[graph.read :]).argsort())


def joining_order(ties: Ties, starts: Numbers, put_off: Numbers | None = None) -> Numbers:
    """The read nodes as they join C, greedily. A node can join once a member links to it.

    Those that are `put_off` join only once no other node can.
    """
    graph = ties.graph
    if put_off is not None:
        starts = _grow(ties, starts, graph.read, graph.directed, barred=put_off)
    return _grow(ties, starts, graph.read, along_links=graph.directed)


def regrow(ties: Ties, seed: int, size: int) -> Numbers:
    """The first `size` nodes that join if C begins as another node.

    Growth may go against links here, since the seed need not lead back to the start.
    """
    return _grow(ties, np.array([seed]), size, along_links=False)[:size]


def _grow(
    ties: Ties, starts: Numbers, size: int, along_links: bool, barred: Numbers | None = None
) -> Numbers:
    """Add the nodes with the most weight to C for their degree, until C has `size` or more."""
    count = ties.graph.read
    gain = ties.tie * (ties.graph.jitter[:count] / ties.degree**DEGREE_POWER)[ties.other]
    scores = np.zeros(count)
    if barred is not None:
        scores[barred] = -np.inf
    is_linked_from_c = np.zeros(count, bool)
    steps = [starts]
    joined = len(starts)
    while joined < size:
        newcomers = steps[-1]
        their_ties = spans(ties.first, newcomers)
        np.add.at(scores, ties.other[their_ties], gain[their_ties])
        scores[newcomers] = -np.inf
        eligible = scores
        if along_links:
            is_linked_from_c[ties.other[their_ties][ties.leads[their_ties]]] = True
            eligible = np.where(is_linked_from_c, scores, 0)
        best = eligible[eligible.argmax()]
        if best <= 0:
            break
        near_best = (eligible >= _NEAR_BEST * best).nonzero()[0]
        ranked = near_best[(-eligible[near_best]).argsort(kind="stable")]
        steps.append(ranked[: 1 + joined // MEMBERS_PER_JOINER])
        joined += len(steps[-1])
    return np.concatenate(steps)


def _pagerank(ties: Ties) -> Floats:
    """PageRank over degree, by conjugate gradients. A walk that leaves the read nodes is lost."""
    degree = ties.degree
    rank = np.zeros(ties.graph.read)
    residual = np.zeros(ties.graph.read)
    residual[: ties.graph.starts] = 1
    direction = residual / degree
    initial_error = direction.sum()
    error = initial_error
    for _ in range(_ITERATIONS):
        product = degree * direction - (1 - RESTART) * ties.towards(direction)
        curvature = (direction * product).sum()
        if curvature <= 0 or error < _TOLERANCE * initial_error:
            break
        rank += error / curvature * direction
        residual -= error / curvature * product
        scaled = residual / degree
        previous_error = error
        error = (residual * scaled).sum()
        direction = scaled + error / previous_error * direction
    return rank
