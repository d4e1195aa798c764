"""Check an oracle's weights, and make their sums exact."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from crawlcomm.core.errors import UsageError
from crawlcomm.core.oracle import Node

_BITS = 30


def checked(node: Node, other: Node, weight: Any) -> float:
    """A link's weight as a number above 0, or else an error that names the link."""
    if not isinstance(weight, Real | Decimal) or not 0 < float(weight) < math.inf:
        raise UsageError(
            f"the link from {node!r} to {other!r} has the weight {weight!r}, not a number above 0"
        )
    return float(weight)


class Scale:
    """Cuts weights to nine digits of the first one met.

    They are then multiples of one power of two, whose sums have no rounding error. So ties stay
    ties, and equal weights give just the answer of no weights.
    """

    def __init__(self) -> None:
        self._unit = 0.0

    def weigh(
        self, node: Node, others: Iterable[Node], weights: Mapping[Node, Any]
    ) -> dict[Node, float]:
        links = {other: checked(node, other, weights.get(other)) for other in others}
        if links and not self._unit:
            exponent = math.frexp(min(links.values()))[1]
            self._unit = max(math.ldexp(1, exponent - _BITS), math.ulp(0))
        for other, weight in links.items():
            cut = weight - weight % self._unit or self._unit
            links[other] = int(cut) if cut.is_integer() else cut
        return links
