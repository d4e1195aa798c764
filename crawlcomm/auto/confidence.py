"""Part of step 5, answer: whether a cut is clear or weak, why, and what to try next.

It costs no query.
"""

import numpy as np

from crawlcomm.auto import pool
from crawlcomm.auto.arrays import median
from crawlcomm.auto.explored import Explored
from crawlcomm.auto.sweep import AGREEMENT, Sweep
from crawlcomm.core.advice import Advice, Assessment

# What a clear answer needs.
_START_SHARE = 0.7  # A start's share of weight inside, over the members' share.
_START_WEIGHT = 0.4  # A start's weight to the members, over a typical member's degree.
_LEAST_INSIDE = 0.45  # The members' share of weight inside: nearly as much as leaves.
_MOST_READS = 5  # The nodes read for each member. A border that takes more is faint.
_NEARLY_CLOSED = 0.98  # With this share inside, a set is neither faint nor part of another.

# A stretch of a ring or a chain keeps nearly all its weight, yet as much leaves a shorter stretch.
_RING_INSIDE = 0.9
_RING_NARROWING = 1.5

# A community is part of a larger one if its links out have a pool within these limits.
_LEAST_POOL = 0.5  # Times its size. A smaller pool is a few hubs.
_MOST_POOL = 20  # Times its size. A larger pool is too remote to suggest.
_MOST_POOL_OF_GRAPH = 0.6  # By chance, the links out would spread over the whole graph.

# All that can be reached is clear if it is this small, or has this share of all possible links.
_SMALL_COMPONENT = 33
_CLIQUE_DENSITY = 0.75

# The `size` to advise, in multiples of the answer's.
_SIZE_TO_CONFIRM = 3  # Reads well past the border.
_SIZE_OF_NEXT_LEVEL = 4  # Even half of it, the least that `size` accepts, is twice the answer.

_ANOTHER_START = "Try another start, or several starts that belong together."


def weak(reason: str, advice: Advice | None = None) -> Assessment:
    """Where no option would help, another start may."""
    if advice is None:
        return Assessment(False, f"{reason} {_ANOTHER_START}")
    return Assessment(False, reason, advice)


def size_advice(size: float) -> Advice:
    """The advice to ask for about this size. It is an estimate, so it keeps two digits."""
    rounded = int(float(f"{size:.2g}"))
    return Advice("size", max(2, rounded))


def assess(sweep: Sweep, cut: int, is_confirmed: bool) -> Assessment:
    """A border is clear unless there is a reason against it. The first such reason is given."""
    size = sweep.members[cut]
    loose_starts = _loose_starts(sweep, cut)
    if loose_starts and sweep.ties.graph.starts > 1:
        return _starts_apart(loose_starts)
    if not is_confirmed:
        advice = size_advice(_SIZE_TO_CONFIRM * size)
        return weak("The search ended before it confirmed this border.", advice)
    if loose_starts:
        return weak("The start is tied to it only loosely, so it may belong elsewhere.")
    return _weak_border(sweep, cut) or _clear_border(sweep, cut)


def assess_whole(sweep: Sweep) -> Assessment:
    """The same for all that can be reached. If links are directed, more may link to it."""
    graph = sweep.ties.graph
    last = len(sweep.order) - 1
    is_component = graph.is_all_read and graph.read > graph.starts and not graph.directed
    is_small = graph.read <= _SMALL_COMPONENT
    if is_component and (is_small or is_near_clique(graph)) and sweep.agreement(last) == 1:
        return Assessment(True, "No link leads out of it.")
    return weak("Nothing sets it apart from the rest.")


def is_near_clique(graph: Explored) -> bool:
    """Whether the read nodes have most of the links that they could have among themselves."""
    links = np.count_nonzero(graph.target < graph.read)
    return bool(links >= _CLIQUE_DENSITY * graph.read * (graph.read - 1))


def _loose_starts(sweep: Sweep, cut: int) -> list[str]:
    """The names of the starts that are tied to a cut much less firmly than its members are."""
    ties = sweep.ties
    starts = ties.graph.starts
    inside = sweep.inside(cut)
    members_share = 1 - sweep.conductance[cut]
    needed = np.maximum(
        _START_SHARE * members_share * ties.degree[:starts],
        _START_WEIGHT * median(ties.degree[inside]),
    )
    loose = (ties.towards(inside)[:starts] < needed).nonzero()[0]
    return [str(start) for start in ties.graph.named(loose)]


def _starts_apart(names: list[str]) -> Assessment:
    subject = f"start {names[0]} is" if len(names) == 1 else f"starts {', '.join(names)} are"
    reason = f"The {subject} apart from the rest. Try a search from {names[0]} alone."
    return Assessment(False, reason)


def _weak_border(sweep: Sweep, cut: int) -> Assessment | None:
    """What is wrong with a confirmed border, if anything is."""
    kept = 1 - sweep.conductance[cut]
    read = sweep.ties.graph.read
    if kept < _LEAST_INSIDE:
        return weak(f"Only {kept:.0%} of the members' link weight stays inside.", Advice("wider"))
    agreement = sweep.agreement(cut)
    if agreement < AGREEMENT:
        return weak(f"Regrown from other members, only {agreement:.0%} of it comes back.")
    if kept > _RING_INSIDE and sweep.narrowing[cut] < _RING_NARROWING:
        return weak(
            "About as many links leave it as leave any part of it, "
            "so it may be a stretch of a ring or a chain."
        )
    if read > _MOST_READS * (cut + 1) and kept < _NEARLY_CLOSED:
        advice = size_advice(_SIZE_OF_NEXT_LEVEL * sweep.members[cut])
        return weak(f"Its border is faint: it took {read:,} nodes to confirm.", advice)
    return None


def _clear_border(sweep: Sweep, cut: int) -> Assessment:
    """A clear border may still lie within a larger community, and then that is advised."""
    kept = 1 - sweep.conductance[cut]
    size = sweep.members[cut]
    stays = f"{kept:.0%} of the members' link weight stays inside"
    around = _size_of_surroundings(sweep, cut)
    if around and kept < _NEARLY_CLOSED:
        advice = size_advice(max(_SIZE_OF_NEXT_LEVEL * size, size + around))
        return Assessment(True, f"{stays}, but it is probably part of a larger community.", advice)
    comes_back = f"regrown from other members, {sweep.agreement(cut):.0%} of it comes back"
    return Assessment(True, f"{stays}, and {comes_back}.")


def _size_of_surroundings(sweep: Sweep, cut: int) -> float:
    """The pool of the links that leave a cut, if that is a small part of the graph, or else 0."""
    graph = sweep.ties.graph
    size = sweep.members[cut]
    leaves = sweep.inside(cut)[graph.source] & ~np.isin(graph.target, sweep.order[: cut + 1])
    around = pool.pool_size(graph, leaves, sweep.ties.plain)
    most = min(_MOST_POOL * size, _MOST_POOL_OF_GRAPH * pool.graph_size(graph))
    return around if _LEAST_POOL * size < around < most else 0
