"""Which experiments each of the paper's accuracy figures shows."""

from collections.abc import Iterable
from typing import NamedTuple

from crawlcomm.bench.measure import CNM


class Family(NamedTuple):
    """A kind of test graph. `settings` are the values on the x axis, clearest groups first."""

    name: str
    parameter: str
    settings: range
    runs: int
    quick_runs: int


AD_HOC = Family("ad-hoc", "z_out", range(1, 8), runs=1000, quick_runs=20)
REWIRED = Family("rewired", "rewirings", range(1300, 599, -100), runs=500, quick_runs=5)

STARTS = ("random", "hub", "leaf")


class Series(NamedTuple):
    """One line of a figure."""

    method: str
    start: str = "random"


class Figure(NamedTuple):
    name: str
    title: str
    family: Family
    series: tuple[Series, ...]


def _series(*methods: str, starts: Iterable[str] = ("random",)) -> tuple[Series, ...]:
    return *(Series(m, start) for m in dict.fromkeys(methods) for start in starts), Series(CNM)


_BEST_P = "outwardness/best-p", "clauset/best-p"
_TRAILING = "outwardness/trailing", "clauset/trailing"
_STRONG = "outwardness/strong"
_P_STRONG = [f"outwardness/p-strong:{p}" for p in (0.95, 0.9, 0.85, 0.8, 0.75)]

PAPER = [
    Figure("fig4-methods", "The paper's methods", AD_HOC, _series(*_BEST_P, *_TRAILING, "lwp")),
    Figure("fig5-best-p", "Best of {p}", REWIRED, _series(*_BEST_P, starts=STARTS)),
    Figure("fig6-trailing", "Trailing least squares", REWIRED, _series(*_TRAILING, starts=STARTS)),
    Figure("fig7-lwp", "LWP", REWIRED, _series("lwp", starts=STARTS)),
    Figure("fig8-strong", "Strong-to-not and trailing", AD_HOC, _series(_STRONG, *_TRAILING)),
    Figure("fig9-p-strong", "p-strong", AD_HOC, _series(_STRONG, *_P_STRONG)),
]

TABLE_METHODS = ("auto", _STRONG, _BEST_P[0], _TRAILING[0], _BEST_P[1], _TRAILING[1], "lwp")


def tables(methods: Iterable[str]) -> list[Figure]:
    """These methods from random starts, on both families."""
    series = _series(*methods)
    return [Figure(f"table-{f.name}", "Random starts", f, series) for f in (AD_HOC, REWIRED)]
