"""Each rule stops where a plain reading of its definition says, on the same growth."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

from crawlcomm import CrawlcommError, MemoryOracle, find
from crawlcomm.bench.graphs import ad_hoc
from crawlcomm.core.frontier import Step
from crawlcomm.stopping.trailing import TrailingLine, TrailingParabola
from tests.support import BARBELL


@pytest.fixture(params=[(z, m) for z in (2, 4, 6) for m in ("outwardness", "clauset")], ids=str)
def growth(request):
    z_out, method = request.param
    oracle = ad_hoc(z_out=z_out, seed=z_out).oracle()
    whole = find(oracle, 0, method=method, stop="none")
    return whole, lambda stop: find(oracle, 0, method=method, stop=stop).members


def before_it_ceases(holds):
    """The size at which a property last held, the first time that it held."""
    ends = (size for size in range(1, len(holds)) if holds[size - 1] and not holds[size])
    return next(ends, len(holds))


def p_strong_size(whole, p):
    def holds(members):
        inward = {n: len(members & set(whole.links[n])) for n in members}
        return sum(2 * k > whole.degrees[n] for n, k in inward.items()) >= p * len(members)

    return before_it_ceases([holds(set(whole.members[:n])) for n in range(1, 129)])


@pytest.mark.parametrize(("stop", "p"), [("strong", 1), ("p-strong:0.8", Fraction(4, 5))])
def test_p_strong(growth, stop, p):
    whole, members = growth
    assert members(stop) == whole.members[: p_strong_size(whole, p)]


def test_best_of_p(growth):
    whole, members = growth
    steps = [whole.trace[p_strong_size(whole, Fraction(p, 100)) - 1] for p in range(75, 101)]

    def badness(step):
        return step.m_out == 0, -step.score if whole.method == "clauset" else step.m_out

    assert badness(whole.trace[len(members("best-p")) - 1]) == min(map(badness, steps))


@pytest.mark.parametrize("p", [0.5, 1.4, 3])
def test_p_weak(growth, p):
    whole, members = growth
    size = before_it_ceases([step.m_in > p * step.m_out for step in whole.trace])
    assert members(f"p-weak:{p}") == whole.members[:size]


def test_trailing_fits_agree_with_numpy(growth):
    whole, members = growth

    def stops_at(n):
        x = np.arange(1, n + 1)
        if whole.method == "clauset":
            y = -np.array([step.score for step in whole.trace[:n]])
            fit = np.polyfit(x[:-3], y[:-3], 1)
            shaped = fit[0] < 0
        else:
            y = np.array([step.m_out for step in whole.trace[:n]])
            fit = np.polyfit(x[:-3], y[:-3], 2)
            shaped = fit[0] < -1e-9 and n - 3 > -fit[1] / (2 * fit[0])
        return shaped and all(y[-3:] > np.polyval(fit, x[-3:])) and all(np.diff(y[-3:]) >= 0)

    size = next((n - 3 for n in range(6, 129) if stops_at(n)), 128)
    assert members("trailing") == whole.members[:size]


@pytest.mark.parametrize("rule", [TrailingParabola, TrailingLine])
def test_rounding_does_not_bend_a_straight_line(rule):
    frontier, rule = SimpleNamespace(trace=[]), rule()
    for size in range(1, 3000):
        frontier.trace.append(Step((size,), (), size, 0, 7 * size + 3, 0.5, size, 0.1))
        assert rule.check(frontier) is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "lwp", "stop": "strong"}, "lwp stops by itself"),
        ({"method": "louvain"}, "unknown method 'louvain'"),
        ({"stop": "sometime"}, "unknown stopping rule"),
        ({"stop": "p-strong"}, "p-strong:0.8"),
        ({"stop": "p-strong:1.5"}, "at most 1"),
        ({"stop": "p-weak:nan"}, "above 0"),
        ({"method": "clauset", "wider": 1}, "wider needs the method auto"),
        ({"budget": 0}, "budget must be"),
        ({"max_size": 2.5}, "max_size must be"),
        ({"seed": "x"}, "seed must be"),
    ],
)
def test_senseless_options_are_refused(options, message):
    with pytest.raises(CrawlcommError, match=message):
        find(MemoryOracle(BARBELL), 0, **options)
