"""Part of step 3, test: whether a random graph would have a set as dense as a cut."""

import numpy as np

from crawlcomm.auto.arrays import Floats, Numbers, median
from crawlcomm.auto.ties import Ties

_LEAST_WEIGHT = 1e-30  # Keeps logarithms finite.
_LEAST_CHOSEN = 0.5  # However many of a cut's nodes are starts, this share counts as chosen.
_SPARE_NODE = 1e-6  # Keeps the logarithm finite for the cut that holds every node.


def significance(ties: Ties, order: Numbers, inside: Floats) -> Floats:
    """For each cut, its log-likelihood ratio over the log of the number of sets of its size.

    Above 1, chance would give no such set. `inside` is the weight within each cut. It must be
    the plain weight, as overlap would flatter any set that was grown by overlap.
    """
    log_sets = _log_number_of_sets(len(ties.graph.nodes), ties.graph.starts, len(order))
    return np.asarray(_log_likelihood_ratio(ties, order, inside) / np.maximum(log_sets, 1))


def _log_likelihood_ratio(ties: Ties, order: Numbers, inside: Floats) -> Floats:
    """Of two blocks, the cut and the rest, against the configuration model of the known nodes."""
    graph = ties.graph
    unread = len(graph.nodes) - graph.read
    whole = ties.plain_degree.sum() + unread * median(ties.plain_degree)
    volume = ties.plain_degree[order].cumsum()
    rest = whole - volume
    leaving = volume - inside
    # Three rows: the weight within the cut, across it, and within the rest.
    observed = np.maximum(_LEAST_WEIGHT, [inside, 2 * leaving, rest - leaving])
    expected = np.array([volume**2, 2 * volume * rest, rest**2]) / whole
    expected = np.maximum(_LEAST_WEIGHT, expected)
    ratio = (observed * np.log(observed / expected)).sum(0) / 2
    # A likelihood counts observations, so turn weight back into a number of links.
    links_per_weight = ties.link_count[order].cumsum() / volume
    return np.where(observed[0] > expected[0], ratio * links_per_weight, 0)


def _log_number_of_sets(nodes: int, starts: int, cuts: int) -> Floats:
    """For each size, the log of the number of ways to choose that many nodes, by Stirling."""
    size = np.arange(1, cuts + 1)
    share = size / (nodes + _SPARE_NODE)
    log_sets = size * np.log(nodes / size) - (nodes - size) * np.log(1 - share)
    chosen = np.maximum(_LEAST_CHOSEN, 1 - starts / size)  # The starts are given, not chosen.
    return np.asarray(log_sets * chosen)
