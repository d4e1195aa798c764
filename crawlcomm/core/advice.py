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


def larger_budget(spent: int) -> Advice:
    """A budget with room to finish, where it is not known how much is left to read."""
    return Advice("budget", max(1000, 4 * spent))
