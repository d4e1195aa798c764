"""Places in a JSON reply, and the error for a reply that does not fit them."""

import json
import re
from typing import Any

import jmespath
from jmespath.exceptions import JMESPathError

from crawlcomm.core.errors import FormatError
from crawlcomm.support.text import printable

_PLAIN = re.compile(r"\w+(?:\.\w+)*")
_PROJECTION = re.compile(r"([\w.]*\[\*?\])\.([\w.]+)")  # As in `people[].id`.
# The path of a list, then one projection or filter of it, and perhaps a default.
_FROM_ONE_LIST = re.compile(r"([\w.@]*)\[(?:\*?|\?[^][]*)\][^][|]*(?:\|\|.*)?")


class Path:
    """A JMESPath expression. `where` is the file and the key that it comes from."""

    def __init__(self, where: str, text: str) -> None:
        self._where = where
        self.text = text
        self.steps = text.split(".") if _PLAIN.fullmatch(text) else []
        """The keys of a path such as `meta.next`, and none for any other expression."""
        try:
            self._compiled = jmespath.compile(text)
        except JMESPathError:
            raise FormatError(f"{where} is not a JMESPath expression: {text!r}") from None

    def __call__(self, data: Any) -> Any:
        try:
            return self._compiled.search(data)
        except (JMESPathError, TypeError):
            raise self.misfit("cannot be applied to", data) from None

    def filled(self, place: str, text: str) -> "Path":
        """This path with `text` in the place of a name in braces."""
        return Path(self._where, self.text.replace(place, text))

    def required(self, data: Any) -> Any:
        """Tells a null or an empty list in the reply from those that JMESPath makes of a typo."""
        value = self(data)
        if value is None:
            parent = data
            for step in self.steps[:-1]:
                parent = parent.get(step) if isinstance(parent, dict) else None
            if not (self.steps and isinstance(parent, dict) and self.steps[-1] in parent):
                raise self.misfit("finds nothing in", parent or data)
        projection = value == [] and _PROJECTION.fullmatch(self.text)
        if projection and (items := jmespath.search(projection[1], data)):
            steps = projection[2].split(".")
            if not any(_is_stated_null(item, steps) for item in items):
                raise self.misfit("finds nothing in", items)
        return value

    def items(self, data: Any) -> list[Any]:
        value = self.required(data)
        return value if isinstance(value, list) else [] if value is None else [value]

    def count(self, data: Any) -> int:
        """How many items the service listed, with those that the path leaves out, as nulls are."""
        if found := _FROM_ONE_LIST.fullmatch(self.text):
            listed = jmespath.search(found[1] or "@", data)
            if isinstance(listed, list):
                return max(len(listed), len(self.items(data)))
        return len(self.items(data))

    def is_null(self, data: Any) -> bool:
        """Whether the reply itself has a null here, as it may for a deleted account."""
        return _is_stated_null(data, self.steps)

    def id(self, value: Any) -> str:
        if type(value) not in (str, int) or value == "":
            raise self.misfit("must give ids, as text or whole numbers, and gives", value)
        return str(value).encode(errors="replace").decode()

    def title(self, data: Any) -> str:
        if isinstance(value := self.required(data), dict | list):
            raise self.misfit("must give text, and gives", value)
        return "" if value is None else str(value)

    def misfit(self, problem: str, data: Any) -> FormatError:
        return FormatError(f"{self._where} = {self.text!r} {problem} {excerpt(data)}")


def _is_stated_null(data: Any, steps: list[str]) -> bool:
    """Whether these keys lead to a null, and not to a key that is absent."""
    for step in steps:
        if not isinstance(data, dict) or step not in data:
            break
        data = data[step]
    return data is None


def excerpt(data: Any) -> str:
    """One short line of JSON. Lists and texts are cut first, so that the keys stay in sight."""

    def short(value: Any, depth: int = 0) -> Any:
        if isinstance(value, dict) and depth < 5:
            return {key: short(each, depth + 1) for key, each in value.items()}
        if isinstance(value, list) and depth < 5:
            first = [short(each, depth + 1) for each in value[:1]]
            return [*first, "…"] if len(value) > 1 else first
        return _cut(str(value), 160) if isinstance(value, str | dict | list) else value

    return printable(_cut(json.dumps(short(data), ensure_ascii=False), 400))


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length] + "…"
