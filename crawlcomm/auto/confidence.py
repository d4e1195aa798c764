"""Whether a border is clear or weak, with the reason in plain words. It costs no query."""

import numpy as np

from crawlcomm.auto import pool
from crawlcomm.auto.arrays import median
from crawlcomm.auto.sweep import AGREEMENT, Sweep

TORN = 0.7  # The least share of a start's weight inside a clear answer, over the members' share.
LOOSE = 0.4  # The least tie of a start to a clear answer, over a typical member's weight.
SLOW = 5  # The most nodes that it may take, for each member, to confirm a clear answer.
NEXT = "Try another start, or several starts that belong together."


def assess(sweep: Sweep, cut: int, is_confirmed: bool) -> tuple[str, bool]:
    """The reason, and whether the cut is clear."""
    ties = sweep.ties
    graph = sweep.ties.graph
    inside = sweep.inside(cut)
    kept = 1 - sweep.conductance[cut]
    held = ties.towards(inside)[: graph.starts]
    needed = np.maximum(TORN * kept * ties.degree[: len(held)], LOOSE * median(ties.degree[inside]))
    apart = list(map(str, graph.named((held < needed).nonzero()[0])))
    size = sweep.members[cut]
    if apart and graph.starts > 1:
        names = f"start {apart[0]} is" if len(apart) == 1 else f"starts {', '.join(apart)} are"
        return f"The {names} apart from the rest. Try a search from {apart[0]} alone.", False
    if not is_confirmed:
        return f"The search ended before it confirmed this border. {try_size(3 * size)}", False
    if apart:
        return f"The start is tied to it only loosely, so it may belong elsewhere. {NEXT}", False
    if kept < 0.45:
        return f"Only {kept:.0%} of the members' link weight stays inside. Try --wider.", False
    if (back := sweep.agreement(cut)) < AGREEMENT:
        return f"Regrown from other members, only {back:.0%} of it comes back. {NEXT}", False
    if kept > 0.9 and sweep.narrowing[cut] < 1.5:
        return f"Its rim never narrows, so it may be a stretch of a ring. {NEXT}", False
    if graph.read > SLOW * (cut + 1) and kept < 0.98:  # A closed set has no faint border.
        return f"Its border is faint: it took {graph.read:,} nodes. {try_size(4 * size)}", False
    stays = f"{kept:.0%} of the members' link weight stays inside"
    # By chance, the links out would spread over the whole graph, and not over a corner of it.
    leaves = inside[graph.source] & ~np.isin(graph.target, sweep.order[: cut + 1])
    around = pool.pool_size(graph, leaves, ties.plain)
    if kept < 0.98 and size / 2 < around < min(20 * size, 0.6 * pool.graph_size(graph)):
        larger = try_size(max(4 * size, size + around))
        return f"{stays}, but it is probably part of a larger community. {larger}", True
    return f"{stays}, and regrown from other members, {back:.0%} of it comes back.", True


def assess_whole(sweep: Sweep) -> tuple[str, bool]:
    """The same for all that can be reached. If links are directed, more may link to it."""
    graph = sweep.ties.graph
    last = len(sweep.order) - 1
    is_closed = graph.starts < graph.read == len(graph.nodes) and not graph.directed
    is_one = graph.read <= 33 or len(graph.source) >= 0.8 * graph.read * last  # Small, or a clique.
    if is_closed and is_one and sweep.agreement(last) == 1:
        return "No link leads out of it.", True
    return f"Nothing sets it apart from the rest. {NEXT}", False


def try_size(size: float) -> str:
    return f"Try --size {max(2, int(float(f'{size:.2g}')))}."
