"""Turn the options of a search into an agglomerator and a rule, or into a clear error."""

from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.agglomerators.clauset import Clauset
from crawlcomm.agglomerators.lwp import LWP
from crawlcomm.agglomerators.outwardness import Outwardness
from crawlcomm.core.errors import UsageError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.stopping.base import Never, StoppingRule
from crawlcomm.stopping.strong import BestOfP, PStrong
from crawlcomm.stopping.trailing import TrailingLine, TrailingParabola
from crawlcomm.stopping.weak import PWeak

_PAPER: dict[str, Agglomerator] = {"outwardness": Outwardness(), "clauset": Clauset(), "lwp": LWP()}
METHODS = ("auto", *_PAPER)
STOPS = "trailing, strong, p-strong:P, best-p, p-weak:P, none"
_READS_A_MEMBER = 4  # An answer may have twice its `size`, and its border lies beyond that.


@dataclass(frozen=True)
class Plan:
    """The options of `find`, checked when the plan is made and so before any query."""

    method: str | Agglomerator = "auto"
    stop: str | StoppingRule | None = None
    budget: int | None = None
    max_size: int | None = None
    seed: int = 0
    wider: int = 0
    size: int | None = None
    basis: str | None = None
    group: str | None = None
    quick: bool = False

    def __post_init__(self) -> None:
        for name, least in ("budget", 1), ("max_size", 1), ("wider", 0), ("size", 1):
            value = getattr(self, name)
            if value is not None and not (isinstance(value, Integral) and int(value) >= least):
                raise UsageError(f"{name} must be a whole number of {least} or more, not {value!r}")
        if not isinstance(self.seed, Integral):
            raise UsageError(f"seed must be a whole number, not {self.seed!r}")
        if self.basis not in (None, "list", "links"):
            raise UsageError(f"basis must be list or links, not {self.basis!r}")
        if self.group is not None and self.basis == "links":
            raise UsageError("group picks one of the site's lists, which basis links ignores")
        if self.size and self.max_size and self.size > self.max_size:
            raise UsageError(f"a size of {self.size} is over the max_size of {self.max_size}")
        if self.size and self.wider:
            raise UsageError("size and wider both set the scale; give one of them")
        if not self.is_default:
            self.rule()

    def budget_for(self, oracle: NeighborOracle) -> int | None:
        """The budget that was named, or else the oracle's own, raised to leave room for `size`."""
        if self.budget is not None or oracle.default_budget is None:
            return self.budget
        return max(oracle.default_budget, _READS_A_MEMBER * int(self.size or 0))

    @property
    def is_default(self) -> bool:
        """Whether it is `auto` with its own stop, which has no separate method and rule."""
        return self.method == "auto" and self.stop is None

    def described(self) -> dict[str, Any]:
        """The options as plain values, for a recording."""
        method = self.method if isinstance(self.method, str) else self.method.name
        stop = type(self.stop).__name__ if isinstance(self.stop, StoppingRule) else self.stop
        limits = {name: getattr(self, name) for name in ("max_size", "seed", "wider")}
        chosen = {"size": self.size and int(self.size), "basis": self.basis, "group": self.group}
        chosen["quick"] = bool(self.quick)
        return (
            {"method": method, "stop": stop}
            | {name: n and int(n) for name, n in limits.items()}
            | {name: value for name, value in chosen.items() if value}
        )

    def agglomerator(self) -> Agglomerator:
        if isinstance(self.method, Agglomerator):
            return self.method
        if self.method == "auto":
            from crawlcomm.auto.stepwise import Auto  # It needs numpy, which is slow to load.

            return Auto()
        if self.method in METHODS:
            return _PAPER[self.method]
        raise UsageError(f"unknown method {self.method!r}; choose from {', '.join(METHODS)}")

    def rule(self) -> StoppingRule:
        """A fresh rule, for one search."""
        method = self.agglomerator()
        for name in "wider", "size", "group", "quick":
            if getattr(self, name):
                raise UsageError(f"{name} needs the method auto with its own stopping rule")
        if self.basis == "list":
            raise UsageError("basis list needs the method auto with its own stopping rule")
        if isinstance(method, LWP):
            if self.stop is not None:
                raise UsageError("lwp stops by itself and takes no stopping rule")
            return Never()
        if isinstance(self.stop, StoppingRule):
            return deepcopy(self.stop)
        name = "trailing" if self.stop is None else str(self.stop)
        return _named_rule(name, by_score=isinstance(method, Clauset))


def plan_for(name: str, **limits: Any) -> Plan:
    """The plan for a method alone or with a rule, as in "lwp" or "clauset/best-p"."""
    method, _, stop = name.partition("/")
    return Plan(method, stop or None, **limits)


def _named_rule(text: str, by_score: bool) -> StoppingRule:
    match text.split(":"):
        case ["trailing"]:
            return TrailingLine() if by_score else TrailingParabola()
        case ["strong"]:
            return PStrong()
        case ["best-p"]:
            return BestOfP(by_score)
        case ["none"]:
            return Never()
        case ["p-strong", *p]:
            if not 0 < _number(p) <= 1:
                raise UsageError(f"{text!r} needs a P above 0 and at most 1, as in p-strong:0.8")
            return PStrong(_number(p))
        case ["p-weak", *p]:
            if _number(p) <= 0:
                raise UsageError(f"{text!r} needs a P above 0, as in p-weak:1")
            return PWeak(_number(p))
    raise UsageError(f"unknown stopping rule {text!r}; choose from {STOPS}")


def _number(words: list[str]) -> Fraction:
    """The one decimal number in `words`, exactly, or else 0."""
    try:
        (word,) = words
        return Fraction(str(float(word)))
    except ValueError:
        return Fraction(0)
