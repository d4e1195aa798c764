"""Step 5, answer: turn what an exploration saw into a cut, with how far to trust it."""

from math import ceil
from typing import NamedTuple

from crawlcomm.auto.arrays import median
from crawlcomm.auto.confidence import (
    assess,
    assess_whole,
    is_near_clique,
    size_advice,
    weak,
)
from crawlcomm.auto.cuts import SIZE_RANGE, SMALL_GRAPH
from crawlcomm.auto.exploration import Exploration
from crawlcomm.core.advice import Advice, Assessment, larger_budget

_CUT_SHORT = "budget", "max-size", "interrupted"
_LARGER_MAX_SIZE = 4  # The limit to advise, in multiples of the one that was reached.
_HUB_LINKS = 3  # A hub has links from most nodes, and so many times those of the median node.
_NEAREST_SIZE = 30  # The size to advise where there is no community: about a screenful.
_NEAREST_SHARE = 1 / 4  # Or this share of what was read, if that is less.


class Verdict(NamedTuple):
    """The answer of an exploration."""

    cut: int
    """The answer is the sweep's order up to and including this position."""
    reason: str
    """The stop reason, which `explanation` gives as a sentence."""
    explanation: str
    assessment: Assessment


def judge(exploration: Exploration, ending: str) -> Verdict:
    """`ending` is what `Exploration.run` returned, or else "budget" or "interrupted"."""
    if ending in _CUT_SHORT:
        verdict = _cut_short(exploration, _best_so_far(exploration), ending)
    else:
        verdict = _finished(exploration, ending)
    sweep = exploration.sweep
    max_size = exploration.max_size
    if max_size and sweep.members[verdict.cut] > max_size:
        return _cut_short(exploration, sweep.nearest(max_size), "max-size")
    return verdict


def _best_so_far(exploration: Exploration) -> int:
    """The best cut of a search that did not finish."""
    sweep = exploration.sweep
    cut = exploration.best
    if cut and sweep.is_border[cut]:
        return cut
    if exploration.size:
        return sweep.nearest(exploration.size)
    # With no border in sight, nothing yet tells against any node that was read.
    starts_only = sweep.ties.graph.starts - 1
    return starts_only + int(sweep.conductance[starts_only:].argmin())


def _cut_short(exploration: Exploration, cut: int, ending: str) -> Verdict:
    reason = "The search was cut short before it could confirm a border."
    if ending == "budget":
        assessment = weak(reason, larger_budget(exploration.queries))
    elif ending == "max-size":
        assessment = weak(reason, Advice("max-size", _LARGER_MAX_SIZE * exploration.max_size))
    else:
        assessment = Assessment(False, f"{reason} Run again.")
    # For the other two endings, the caller knows more and writes the explanation.
    return Verdict(cut, ending, "Growth reached the size limit.", assessment)


def _finished(exploration: Exploration, ending: str) -> Verdict:
    """The verdict of a search that came to its own end."""
    sweep = exploration.sweep
    graph = sweep.ties.graph
    cut = exploration.border(ending)
    is_exhausted = ending == "exhausted" or graph.is_all_read
    if is_exhausted and _is_whole_the_answer(exploration, cut):
        return _whole(exploration)
    if cut:
        beyond = graph.read - (cut + 1)
        why = f"This is the best border in sight, and {beyond:,} nodes were read beyond it."
        return Verdict(cut, "border", why, assess(sweep, cut, is_confirmed=ending != "horizon"))
    if exploration.passed:
        why = f"{graph.read:,} nodes were read: there is no wider community."
        cut = len(exploration.passed[-1]) - 1
        return Verdict(cut, "border", why, assess(sweep, cut, is_confirmed=True))
    if exploration.size:
        return _nearest(exploration)
    return _no_community(exploration, ending)


def _is_whole_the_answer(exploration: Exploration, border: int) -> bool:
    """Whether all that can be reached is a better answer than the best border, if there is one."""
    sweep = exploration.sweep
    graph = sweep.ties.graph
    size = exploration.size
    if size:
        reached = sweep.members[-1]
        if reached > SIZE_RANGE * size:
            return False
        if not border:
            return size > 1  # The start alone is exactly the size 1.
        # Whichever is nearer to the size, by ratio: reached / size against size / members.
        return bool(sweep.members[border] * reached < size**2)
    if border:
        return False
    # Most pages of a small site link to one of them. In a sparse random graph they do not.
    links_to = graph.total(graph.target)
    has_hub = links_to.max() > max(graph.read / 2, _HUB_LINKS * median(links_to))
    return bool(graph.read <= SMALL_GRAPH or has_hub or is_near_clique(graph))


def _whole(exploration: Exploration) -> Verdict:
    """Answer with all that can be reached."""
    sweep = exploration.sweep
    graph = sweep.ties.graph
    if graph.read > graph.starts:
        why = "The start leads to no other node."
    else:
        why = "The start has no links to follow."
    return Verdict(len(sweep.order) - 1, "exhausted", why, assess_whole(sweep))


def _nearest(exploration: Exploration) -> Verdict:
    """Answer with as many nodes as were asked for, and advise the size of a real border."""
    sweep = exploration.sweep
    size = exploration.size
    sizes = f"{ceil(size / SIZE_RANGE):,} to {SIZE_RANGE * size:,}"
    why = f"No border has {sizes} members, so these are the nearest."
    border = sweep.best_of(sweep.valleys() & (sweep.members > sweep.ties.graph.starts))
    advice = size_advice(sweep.members[border]) if border else None
    return Verdict(sweep.nearest(size), "size", why, weak("Nothing sets them apart.", advice))


def _no_community(exploration: Exploration, ending: str) -> Verdict:
    """Answer with the starts alone."""
    graph = exploration.sweep.ties.graph
    why = f"The {graph.read:,} nodes that were read have no border that chance would not explain."
    if ending == "horizon" and exploration.pool > graph.read:
        advice = size_advice(exploration.pool)
        assessment = weak("Their links spread over a larger set of nodes.", advice)
    else:
        advice = size_advice(min(_NEAREST_SIZE, _NEAREST_SHARE * graph.read))
        assessment = weak("You can still ask for the nearest nodes.", advice)
    return Verdict(graph.starts - 1, "no-community", why, assessment)
