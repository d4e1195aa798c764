"""The p-weak rule."""

from fractions import Fraction

from crawlcomm.core.frontier import Frontier, Stop
from crawlcomm.stopping.base import StoppingRule


class PWeak(StoppingRule):
    """Grow until M_in > p·M_out, and stop before the step that ends that."""

    def __init__(self, p: Fraction) -> None:
        self._p = p
        self._held = False

    def check(self, frontier: Frontier) -> Stop | None:
        if frontier.m_in > self._p * Fraction(frontier.m_out):
            self._held = True
        elif self._held:
            ratio = f"Links inside are more than {float(self._p):g} times the links out"
            return Stop("p-weak", f"{ratio}, and the next node would end that.", -2)
        return None
