"""How well a found community matches another set of nodes."""

from collections.abc import Iterable, Set
from math import log

from crawlcomm.support.names import Node


def f1(found: Set[Node], truth: Set[Node]) -> float:
    """The harmonic mean of precision and recall."""
    return 2 * len(found & truth) / (len(found) + len(truth)) if found or truth else 1.0


def jaccard(one: Set[Node], other: Set[Node]) -> float:
    """The shared nodes over all the nodes of the two sets."""
    return len(one & other) / len(one | other) if one or other else 1.0


def nmi(found: Set[Node], truth: Set[Node], population: int) -> float:
    """The paper's normalised mutual information of two splits of `population` nodes in two.

    >>> nmi({1, 2}, {1, 2}, 8), nmi(set(), {1, 2}, 8)
    (1.0, 0.0)
    """

    def entropy(*counts: int) -> float:
        return -sum(count * log(count / population) for count in counts if count)

    both = len(found & truth)
    apart = entropy(len(found), population - len(found))
    apart += entropy(len(truth), population - len(truth))
    joint = entropy(both, len(found) - both, len(truth) - both, population - len(found | truth))
    return max(0.0, 2 * (apart - joint) / apart) if apart else float(found == truth)


def best_match(found: Set[Node], start: Node, truths: Iterable[Set[Node]]) -> Set[Node] | None:
    """Of the true communities that hold the start, the one with the highest F1."""
    holding = (truth for truth in truths if start in truth)
    return max(holding, key=lambda truth: f1(found, truth), default=None)
