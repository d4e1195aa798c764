"""Step 5, answer: turn what an exploration saw into a cut, with how far to trust it."""

from typing import NamedTuple

from crawlcomm.auto.arrays import median
from crawlcomm.auto.confidence import NEXT, assess, assess_whole, try_size
from crawlcomm.auto.exploration import WHOLE, Exploration

_ALONE = "The start has no links to follow."
_ADVICE = {"budget": "Raise --budget", "max-size": "Raise --max-size", "interrupted": "Run again"}


class Verdict(NamedTuple):
    cut: int  # The answer is the prefix of the sweep's order up to here.
    reason: str
    explanation: str
    assessment: str
    is_clear: bool = False


def judge(exploration: Exploration, ending: str) -> Verdict:
    """`ending` is what `Exploration.run` returned, or else "budget" or "interrupted"."""
    sweep = exploration.sweep
    size = exploration.size
    most = exploration.max_size
    if ending not in _ADVICE:
        verdict = _finished(exploration, ending)
        if not most or sweep.members[cut := verdict.cut] <= most:
            return verdict
    elif not sweep.is_border[cut := sweep.best_of(exploration.choices())] or not cut:
        first = sweep.ties.graph.starts - 1  # Nothing yet tells against any node that was read.
        cut = sweep.nearest(size) if size else first + int(sweep.conductance[first:].argmin())
    if most and sweep.members[cut] > most:
        cut = sweep.nearest(most)
        ending = "max-size"
    doubt = f"The search was cut short before it could confirm a border. {_ADVICE[ending]}."
    return Verdict(cut, ending, "Growth reached the size limit.", doubt)


def _finished(exploration: Exploration, ending: str) -> Verdict:
    sweep = exploration.sweep
    size = exploration.size
    cut = exploration.border(ending)
    graph = sweep.ties.graph
    read = sweep.ties.graph.read
    reach = sweep.members[-1]
    if size:  # All that can be reached is an answer too, if it is nearer to the size than a border.
        is_all = reach <= 2 * size and sweep.members[cut] * reach < size**2 * (1 if cut else reach)
    else:  # Most pages of a small site link to one of them. In a sparse random graph they do not.
        hits = graph.total(graph.target)
        is_all = not cut and (read <= WHOLE or hits.max() > max(read / 2, 3 * median(hits)))
    if is_all and (ending == "exhausted" or read == len(graph.nodes)):
        why = "The start leads to no other node." if read > graph.starts else _ALONE
        return Verdict(len(sweep.order) - 1, "exhausted", why, *assess_whole(sweep))
    if cut:
        why = f"This is the best border in sight, and {read - 1 - cut:,} nodes were read beyond it."
        return Verdict(cut, "border", why, *assess(sweep, cut, ending != "horizon"))
    if exploration.passed:
        why = f"{read:,} nodes were read: there is no wider community."
        cut = len(exploration.passed[-1]) - 1
        return Verdict(cut, "border", why, *assess(sweep, cut, is_confirmed=True))
    if size:
        why = f"No border has {-(-size // 2):,} to {2 * size:,} members, so these are the nearest."
        other = sweep.best_of(sweep.valleys() & (sweep.members > graph.starts))
        advice = try_size(sweep.members[other]) if other else NEXT
        return Verdict(sweep.nearest(size), "size", why, f"Nothing sets them apart. {advice}")
    why = f"The {read:,} nodes that were read have no border that chance would not explain."
    advice = f"The nearest nodes are still to be had. {try_size(min(30, read / 4))}"
    if ending == "horizon" and exploration.pool > read:
        advice = f"Their links spread over a larger pool of nodes. {try_size(exploration.pool)}"
    return Verdict(graph.starts - 1, "no-community", why, advice)
