"""The strength of each edge, from the column or attribute that the user named."""

import math
import re
from collections.abc import Callable, Mapping

from crawlcomm.core.errors import UsageError
from crawlcomm.formats.text import Text, listed, shown
from crawlcomm.support.text import counted

HEADINGS = frozenset({"weight", "weights", "w", "value", "count", "score", "rating", "strength"})
UNNAMED = "weight"
"""What `--weight` calls a value that has no name in its file."""

# In 1,234 the comma may set off thousands.
_DECIMAL_COMMA = re.compile(r"(?![1-9]\d{0,2},\d{3}$)[-+]?\d*,\d+(?:[eE][-+]?\d+)?")
_REMEMBERED = 50


def is_heading(name: str) -> bool:
    return name.lower() in HEADINGS or "weight" in name.lower()


def number(value: object) -> float | None:
    """The number that a cell or an attribute spells, with a decimal point or comma."""
    text = str(value).strip().replace("\u2212", "-")
    if "," in text and _DECIMAL_COMMA.fullmatch(text):
        text = text.replace(",", ".")
    try:
        return None if "_" in text else float(text)
    except ValueError:
        return None


class Weights:
    """Gives each edge its weight, which is 1 for all if none is `wanted`."""

    def __init__(self, text: Text, wanted: str | None) -> None:
        self.wanted = wanted
        self.ignored: str | None = None
        """What `--weight` could have named, where it was not given."""
        self.error: Callable[[int, str], Exception] = text.error
        """A reader that counts something other than lines puts its own here."""
        self._text = text
        self._names: dict[str, None] = {}
        self._found = self._absent = 0

    def notice(self, name: str = UNNAMED) -> None:
        """Note that the file has weights by this name."""
        if self.wanted is None and (self.ignored is None or name.lower() == UNNAMED):
            self.ignored = name

    def parse(self, line: int, value: object) -> float:
        weight = number(value)
        if weight is None or not 0 <= weight < math.inf:
            problem = "is negative" if weight and weight < 0 else "is not a finite number"
            raise self.error(line, f"the weight {shown(str(value))} {problem}")
        self._found += 1
        return weight

    def count(self, found: int) -> None:
        """Take note of weights that a reader has checked in bulk."""
        self._found += found

    def named(self, line: int, attributes: Mapping[str, object]) -> float:
        """The weight among an edge's attributes. Letter case matters only between two names."""
        if len(self._names) < _REMEMBERED and not attributes.keys() <= self._names.keys():
            self._names |= dict.fromkeys(attributes)
            for name in filter(is_heading, attributes):
                self.notice(name)
        if self.wanted is None:
            return 1.0
        if self.wanted in attributes:
            return self.parse(line, attributes[self.wanted])
        for name, value in attributes.items():
            if name.casefold() == self.wanted.casefold():
                return self.parse(line, value)
        self._absent += 1
        return 1.0

    def unnamed(self, line: int, value: object | None) -> float:
        """The weight in a format that has room for one value on an edge."""
        if value is None:
            self._absent += 1
            return 1.0
        self.expect_unnamed()
        return 1.0 if self.wanted is None else self.parse(line, value)

    def expect_unnamed(self) -> None:
        if self.wanted is None:
            self.ignored = UNNAMED
        elif self.wanted.lower() not in HEADINGS and self.wanted != "3":
            raise UsageError(
                f"the values in {self._text.name} have no name such as {shown(self.wanted)}; "
                f"pass --weight {UNNAMED}"
            )

    def notes(self) -> list[str]:
        """For the summary, once every edge is read. Refuses a name that no edge has."""
        if self.wanted is None:
            return ["weights ignored"] if self.ignored else []
        if not self._found:
            others = f"its edges have {listed([*self._names])}" if self._names else "it has none"
            raise UsageError(
                f"{self._text.name} has no weights {shown(self.wanted)} for --weight; {others}"
            )
        absent = []
        if self._absent:
            absent.append(f"weight 1 for {counted(self._absent, 'edge')} without one")
        return [f"weights from {shown(self.wanted)}", *absent]
