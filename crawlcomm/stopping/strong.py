"""Strong-to-not, p-strong and best of {p}. A strong member has more links in C than outside."""

from dataclasses import replace
from fractions import Fraction

from crawlcomm.core.frontier import Frontier, Step, Stop
from crawlcomm.core.oracle import Node
from crawlcomm.stopping.base import StoppingRule


class _StrongCount:
    """Counts the strong members, looking only at those that a step can have changed."""

    def __init__(self) -> None:
        self._strong: set[Node] = set()
        self._revision = -1

    def update(self, frontier: Frontier) -> int:
        moved = frontier.trace[-1].added + frontier.trace[-1].removed
        changed = [*moved, *(other for node in moved for other in frontier.sources(node))]
        if self._revision != frontier.revision:
            self._revision = frontier.revision
            changed += frontier.members
        for node in changed:
            if node in frontier.members and frontier.outwardness(node) < 0:
                self._strong.add(node)
            else:
                self._strong.discard(node)
        return len(self._strong)


class PStrong(StoppingRule):
    """Grow until a share p of the members is strong, and stop before the step that ends that."""

    def __init__(self, p: Fraction = Fraction(1)) -> None:
        self._p = p
        self._count = _StrongCount()
        self._held = False

    def check(self, frontier: Frontier) -> Stop | None:
        if self._count.update(frontier) >= self._p * len(frontier.members):
            self._held = True
        elif self._held:
            who = "Every member has" if self._p == 1 else f"{float(self._p):.0%} of members have"
            why = f"{who} more links inside than outside, and the next node would end that."
            return Stop("strong" if self._p == 1 else "p-strong", why, -2)
        return None


class BestOfP(StoppingRule):
    """Run p-strong for p = 0.75, 0.76, …, 1 at once, and take the best of the results.

    The best has the smallest M_out > 0 or, with `by_score`, the largest R < 1. A p that never
    triggers runs until growth ends, and its result is C as it then stands.
    """

    def __init__(self, by_score: bool = False) -> None:
        self._by_score = by_score
        self._count = _StrongCount()
        self._held = dict.fromkeys(range(75, 101), False)
        self._results: list[int] = []

    def check(self, frontier: Frontier) -> Stop | None:
        percent = 100 * self._count.update(frontier) // len(frontier.members)
        for p, held in list(self._held.items()):
            if percent >= p:
                self._held[p] = True
            elif held:
                del self._held[p]
                self._results.append(len(frontier.trace) - 2)
        return None if self._held else self._best(frontier.trace, self._results)

    def conclude(self, frontier: Frontier, ending: Stop) -> Stop:
        if not self._results:
            return ending
        best = self._best(frontier.trace, [*self._results, len(frontier.trace) - 1])
        return best if ending.reason == "exhausted" else replace(ending, step=best.step)

    def _best(self, trace: list[Step], steps: list[int]) -> Stop:
        def badness(index: int) -> tuple[bool, float]:
            step = trace[index]
            return step.m_out == 0, -(step.score or 0.0) if self._by_score else step.m_out

        why = "This is the best of the p-strong communities for p from 0.75 to 1."
        return Stop("best-p", why, min(steps, key=badness))
