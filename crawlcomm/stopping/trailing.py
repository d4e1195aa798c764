"""Trailing least squares: stop when the last three steps break with the curve of the rest."""

from fractions import Fraction

from crawlcomm.core.frontier import Frontier, Stop
from crawlcomm.stopping.base import StoppingRule

_TRAIL = 3
_FIRST_TEST = 6

Exact = int | Fraction


class TrailingParabola(StoppingRule):
    """Fit y = ax² + bx + c to M_out against |C|, leaving out the last three steps.

    Stop, and drop those steps, when the parabola opens downward, the fitted steps reach past its
    top, and the three lie above it and do not fall. The running sums are exact, so a step costs
    O(1) and rounding cannot bend a straight line.
    """

    def __init__(self) -> None:
        self._x: list[Exact] = [0] * 5  # Σ xᵏ
        self._xy: list[Exact] = [0] * 3  # Σ xᵏy

    def check(self, frontier: Frontier) -> Stop | None:
        trace = frontier.trace
        if len(trace) <= _TRAIL:
            return None
        fitted, first, second, third = trace[-_TRAIL - 1 :]
        for k in range(5):
            self._x[k] += fitted.size**k
        for k in range(3):
            self._xy[k] += fitted.size**k * _exact(fitted.m_out)
        if len(trace) < _FIRST_TEST or not first.m_out <= second.m_out <= third.m_out:
            return None
        # Cramer's rule, with every coefficient left multiplied by the positive determinant.
        ones = self._x[:3]
        xs = self._x[1:4]
        squares = self._x[2:]
        scale = _determinant(ones, xs, squares)
        a = _determinant(ones, xs, self._xy)
        b = _determinant(ones, self._xy, squares)
        c = _determinant(self._xy, xs, squares)
        trail = first, second, third
        above = all(_exact(s.m_out) * scale > (a * s.size + b) * s.size + c for s in trail)
        if a < 0 and 2 * a * fitted.size + b < 0 and above:
            why = "The links leaving the community had fallen, and then began to rise again."
            return Stop("trailing", why, -_TRAIL - 1)
        return None


class TrailingLine(StoppingRule):
    """The mirror image for Clauset's R: the line rises, and three steps lie below and do not."""

    def __init__(self) -> None:
        self._x = self._xx = self._y = self._xy = 0.0

    def check(self, frontier: Frontier) -> Stop | None:
        count = len(frontier.trace) - _TRAIL
        if count < 1:
            return None
        (x, y), *trail = ((s.size, s.score or 0.0) for s in frontier.trace[-_TRAIL - 1 :])
        self._x = self._x + x
        self._xx = self._xx + x * x
        self._y = self._y + y
        self._xy = self._xy + x * y
        if len(frontier.trace) < _FIRST_TEST or not trail[0][1] >= trail[1][1] >= trail[2][1]:
            return None
        slope = (count * self._xy - self._x * self._y) / (count * self._xx - self._x**2)
        intercept = (self._y - slope * self._x) / count
        rounding = 1e-12  # R is a float: a flat line must not pass for a rising one.
        if slope > rounding and all(r < slope * size + intercept - rounding for size, r in trail):
            why = "Clauset's local modularity R had risen, and then stopped rising."
            return Stop("trailing", why, -_TRAIL - 1)
        return None


def _exact(amount: float) -> Exact:
    return amount if isinstance(amount, int) else Fraction(amount)


def _determinant(p: list[Exact], q: list[Exact], r: list[Exact]) -> Exact:
    return (
        p[0] * (q[1] * r[2] - q[2] * r[1])
        - p[1] * (q[0] * r[2] - q[2] * r[0])
        + p[2] * (q[0] * r[1] - q[1] * r[0])
    )
