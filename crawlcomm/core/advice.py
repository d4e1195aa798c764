"""What a user may try after an answer. It is data, and both the sentence and the next command
are made from it."""

from typing import NamedTuple


class Advice(NamedTuple):
    """An option to run the search again with, such as `Advice("size", 20)`."""

    option: str
    """Its name on the command line, without the dashes."""
    value: str | int | None = None
    """None for an option that takes no value."""
    is_command: bool = False
    """Whether `option` is a command to run in place of `find`."""

    @property
    def words(self) -> list[str]:
        """As they are typed."""
        if self.value is None:
            return [f"--{self.option}"]
        return [f"--{self.option}", str(self.value)]

    @property
    def sentence(self) -> str:
        return f"Try {' '.join(self.words)}."


class Assessment(NamedTuple):
    """How far to trust an answer, why, and the option that may do better."""

    is_clear: bool
    reason: str
    advice: Advice | None = None

    @property
    def confidence(self) -> str:
        return "clear" if self.is_clear else "weak"

    @property
    def text(self) -> str:
        """The reason and the advice, as a user reads them."""
        if self.advice is None:
            return self.reason
        return f"{self.reason} {self.advice.sentence}"

    @property
    def options(self) -> tuple[Advice, ...]:
        """The advice as a result holds it."""
        return (self.advice,) if self.advice else ()


def larger_budget(spent: int) -> Advice:
    """A budget with room to finish, where it is not known how much is left to read."""
    return Advice("budget", max(1000, 4 * spent))
