"""With `quick`, which entries are worth reading for the further entries that they may show."""

from collections import Counter
from collections.abc import Hashable, Iterable

from crawlcomm.auto.lists import limits


class Yields:
    """What the entries that were read have added, by their form. The kind of list defines that."""

    def __init__(self) -> None:
        self._read: Counter[Hashable] = Counter()
        self._fruitful: Counter[Hashable] = Counter()
        self._added: Counter[Hashable] = Counter()

    def note_read(self, form: Hashable) -> None:
        """Count an entry that was read, whether or not it adds any."""
        self._read[form] += 1

    def note_added(self, form: Hashable, count: int) -> None:
        """Count an entry that showed `count` further ones."""
        self._fruitful[form] += 1
        self._added[form] += count

    def is_worth_reading(self, form: Hashable) -> bool:
        """A few entries of each form are, and more for each that added others."""
        return self._read[form] < limits.QUICK_SAMPLE + limits.QUICK_CREDIT * self._fruitful[form]

    def expected(self, forms: Iterable[Hashable]) -> float:
        """How many entries these unread ones would add, going by the mean of their like."""
        sampled = (form for form in forms if self._read[form] >= limits.QUICK_SAMPLE)
        return sum(self._added[form] / self._read[form] for form in sampled)
