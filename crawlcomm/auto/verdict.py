"""Turn what an exploration saw into an answer, with how far to trust it."""

from dataclasses import dataclass, replace

import numpy as np

from crawlcomm.auto.exploration import WHOLE, Exploration
from crawlcomm.auto.ranking import joining_order
from crawlcomm.auto.sweep import Sweep

AGREEMENT = 0.75
"""The least overlap with the answer, on average, when a clear one is regrown from other members."""

LEAKY = 0.4
"""The greatest weighted conductance of a clear answer."""

POLISH = 2
_NEXT = "Try another start, or several starts that belong together"
_FURTHER = "A larger --budget looks further"


@dataclass(frozen=True)
class Verdict:
    """The answer is the prefix of `sweep.order` up to `cut`, and `others` are further cuts."""

    sweep: Sweep
    cut: int
    reason: str
    explanation: str
    assessment: str
    is_clear: bool = False
    others: tuple[int, ...] = ()


def judge(exploration: Exploration, ending: str, max_size: int | None) -> Verdict:
    """`ending` is what `Exploration.run` returned, or else "budget" or "interrupted"."""
    verdict = _choose(exploration, ending)
    sweep = verdict.sweep
    if max_size is not None and sweep.members[verdict.cut] > max_size:
        verdict = _cut_short(sweep, int(np.searchsorted(sweep.members, max_size)), "max-size")
    elif verdict.reason == "no-community":
        return replace(verdict, cut=sweep.ties.graph.starts - 1)
    valleys = [cut for cut in sweep.valleys() if sweep.is_border[cut]]
    valleys += [len(members) - 1 for members in exploration.passed]
    others = {cut for cut in valleys if not 1 / 1.2 <= (cut + 1) / (verdict.cut + 1) <= 1.2}
    return replace(verdict, others=tuple(sorted(others)))


def _choose(exploration: Exploration, ending: str) -> Verdict:
    sweep, best = exploration.sweep, exploration.best()
    read = sweep.ties.graph.read
    if ending in ("budget", "interrupted", "max-size"):
        is_sound = sweep.is_dense[best]  # If not, nothing yet tells against any node that was read.
        return _cut_short(sweep, best if is_sound else int(sweep.conductance.argmin()), ending)
    borders = sweep.is_border & exploration.choices()
    if ending == "horizon" and sweep.is_dense[best] and borders.any():
        borders[best] = True  # Growth was still on its way, in a graph that has borders.
    is_whole = ending == "exhausted" and read <= WHOLE
    if borders.any():
        cut = int(np.where(borders, sweep.score, np.inf).argmin())
        return _border(exploration, cut, is_confirmed=ending != "horizon")
    if exploration.passed and not is_whole:
        verdict = _border(exploration, len(exploration.passed[-1]) - 1, is_confirmed=True)
        return replace(
            verdict, explanation=f"{read:,} nodes were read: there is no wider community."
        )
    if ending == "exhausted" and (is_whole or _has_hub(sweep)):
        return _everything(sweep)
    why = f"The {read:,} nodes that were read have no border that chance would not explain."
    if ending == "exhausted":
        return Verdict(sweep, 0, "no-community", why, f"They are all within reach. {_NEXT}.")
    advice = f"{_FURTHER}."
    if exploration.pool and exploration.pool > read:
        size = float(f"{exploration.pool:.2g}")
        advice = f"Their links spread over about {size:,.0f} nodes: raise --budget to look further."
    return Verdict(sweep, 0, "no-community", why, f"{advice} {_NEXT}.")


def _border(exploration: Exploration, cut: int, is_confirmed: bool) -> Verdict:
    sweep = exploration.sweep
    if not exploration.passed:
        sweep, cut = _majority_pass(sweep, cut)
    kept, agreement = 1 - sweep.conductance[cut], _agreement(sweep, cut)
    beyond = len(sweep.order) - 1 - cut
    why = f"This is the best border in sight, and {beyond:,} nodes were read beyond it."
    if not is_confirmed:
        doubt = f"The search ended before it could confirm this border. {_FURTHER}."
    elif kept < 1 - LEAKY:
        doubt = f"Only {kept:.0%} of the members' link weight stays inside. Try --wider."
    elif agreement < AGREEMENT:
        doubt = f"Regrown from other members, only {agreement:.0%} of it comes back. {_NEXT}."
    else:
        clear = (
            f"{kept:.0%} of the members' link weight stays inside, and regrown from other members, "
            f"{agreement:.0%} of it comes back."
        )
        return Verdict(sweep, cut, "border", why, clear, is_clear=True)
    return Verdict(sweep, cut, "border", why, doubt)


def _everything(sweep: Sweep) -> Verdict:
    graph, last = sweep.ties.graph, len(sweep.order) - 1
    if graph.read == graph.starts:
        return Verdict(sweep, last, "exhausted", "The start has no links to follow.", f"{_NEXT}.")
    why = "This is all that the start leads to, and no border lies within it."
    # On a directed graph, the rest of the community may only link to these nodes.
    is_closed = graph.read == len(graph.nodes) and not graph.directed
    if is_closed and (graph.read <= WHOLE / 3 or len(graph.source) >= 0.8 * graph.read * last):
        return Verdict(sweep, last, "exhausted", why, "No link leads out of it.", is_clear=True)
    return Verdict(sweep, last, "exhausted", why, f"Nothing sets it apart from the rest. {_NEXT}.")


def _cut_short(sweep: Sweep, cut: int, reason: str) -> Verdict:
    advice = {"budget": _FURTHER, "max-size": "Raise --max-size", "interrupted": "Run it again"}
    doubt = f"The search was cut short before it could confirm a border. {advice[reason]}."
    return Verdict(sweep, cut, reason, "Growth reached the size limit.", doubt)


def _majority_pass(sweep: Sweep, cut: int) -> tuple[Sweep, int]:
    """Keep just the nodes whose share of weight in C is at least half of the members' mean.

    Those are the moves that lower conductance. They mend what growth decided while it knew less.
    """
    ties, starts = sweep.ties, np.arange(sweep.ties.graph.starts)
    inside = sweep.inside(cut)
    for _ in range(POLISH):
        towards = ties.towards(inside)
        inside = towards / ties.degree >= towards[inside].sum() / ties.degree[inside].sum() / 2
        inside[starts] = True
    order = joining_order(ties, starts, ahead=inside)
    size = int(np.append(inside[order], False).argmin())
    mended = Sweep(ties, order)
    return (mended, size - 1) if mended.score[size - 1] < sweep.score[cut] else (sweep, cut)


def _agreement(sweep: Sweep, cut: int) -> float:
    """The mean share of C that comes back on regrowing it from other members. It costs no query."""
    inside = sweep.inside(cut)
    seeds = sweep.order[[cut * third // 3 for third in (1, 2, 3)]]
    regrown = (joining_order(sweep.ties, seed, size=cut + 1) for seed in seeds[:, None])
    return float(np.mean([inside[nodes].sum() / (cut + 1) for nodes in regrown]))


def _has_hub(sweep: Sweep) -> bool:
    """Whether most nodes link to one node, as in a small site but not in a sparse random graph."""
    graph = sweep.ties.graph
    hits = graph.total(graph.target)
    return bool(hits.max() > max(graph.read / 2, 3 * np.median(hits)))
