"""Whether an answer is clear or weak, with the reason in plain words. It costs no query."""

import numpy as np

from crawlcomm.auto.ranking import joining_order
from crawlcomm.auto.sweep import Sweep

AGREEMENT = 0.9
"""The least overlap with the answer, on average, when a clear one is regrown from other members."""

LEAKY = 0.55
"""The greatest weighted conductance of a clear answer."""

LOOSE = 0.4
"""The least tie of a start to a clear answer, over a typical member's weight."""

TORN = 0.7
"""The least share of a start's weight inside a clear answer, over the members' mean."""

SLOW = 5
"""The most nodes that it may take for each node of a clear answer to confirm its border."""

NEXT = "Try another start, or several starts that belong together"
FURTHER = "A larger --budget looks further"


def assess(sweep: Sweep, cut: int, is_confirmed: bool) -> tuple[str, bool]:
    """The reason, and whether the cut is clear."""
    ties, inside = sweep.ties, sweep.inside(cut)
    kept, read = 1 - sweep.conductance[cut], ties.graph.read
    held = ties.towards(inside)[: ties.graph.starts].max() / np.median(ties.degree[inside])
    if not is_confirmed:
        doubt = f"The search ended before it could confirm this border. {FURTHER}."
    elif kept < 1 - LEAKY:
        doubt = f"Only {kept:.0%} of the members' link weight stays inside. Try --wider."
    elif (back := agreement(sweep, cut)) < AGREEMENT:
        doubt = f"Regrown from other members, only {back:.0%} of it comes back. {NEXT}."
    elif (own := firmness(sweep, cut)) < TORN * kept:
        doubt = f"Only {own:.0%} of the start's own link weight lies inside. {NEXT}."
    elif held < LOOSE:
        doubt = (
            f"The start is tied to it only {held:.0%} as strongly as a typical member, so it may "
            f"belong elsewhere. {NEXT}."
        )
    elif read == len(ties.graph.nodes) and cut + 1 > 0.75 * read:
        doubt = f"It is most of the graph, so it may be several communities. {NEXT}."
    elif read > SLOW * (cut + 1) and kept < 0.98:  # A closed set has no faint border.
        doubt = (
            f"Its border is faint: it took {read:,} nodes to confirm. It may be a part of "
            "something larger. Try --wider."
        )
    else:
        return (
            f"{kept:.0%} of the members' link weight stays inside, and regrown from other members, "
            f"{back:.0%} of it comes back."
        ), True
    return doubt, False


def firmness(sweep: Sweep, cut: int) -> float:
    """The share of a start's weight that ties it to a cut, and of several starts the largest."""
    return float(sweep.shares(cut)[: sweep.ties.graph.starts].max())


def agreement(sweep: Sweep, cut: int) -> float:
    """The mean share of C that comes back on regrowing it from three other members."""
    inside = sweep.inside(cut)
    seeds = sweep.order[[cut * third // 3 for third in (1, 2, 3)]]
    regrown = (joining_order(sweep.ties, seed, size=cut + 1) for seed in seeds[:, None])
    return float(np.mean([inside[nodes].sum() / (cut + 1) for nodes in regrown]))
