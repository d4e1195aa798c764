"""`--help` without the Python types and braces that typer adds to it."""

import re
from collections.abc import Callable
from typing import Any

from typer.core import TyperCommand, TyperGroup


def _tidied(parameters: list[Any]) -> list[Any]:
    """Leave beside each name only its metavar or its choices. An older typer ignores this."""
    for each in parameters:
        is_argument = each.param_type_name == "argument"
        if is_argument:
            each.get_usage_pieces = _always([each.metavar or each.name.upper()])
        if is_argument or each.is_flag or each.count:
            each.display_type_rich = _always(None)
        elif each.metavar is None and hasattr(each, "display_type"):
            each.display_type_rich = lambda ctx, each=each: each.display_type(ctx).strip("<>")
        each._get_number_range_help_str = _always(None)
    return parameters


def _always(value: object) -> Callable[..., object]:
    return lambda *_, **__: value


class Command(TyperCommand):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # A docstring's own line breaks would be kept, in the middle of the screen's lines.
        self.help = re.sub(r"(?<=\S)\n *(?=\S)", " ", self.help or "")

    def get_params(self, ctx: Any) -> list[Any]:
        return _tidied(super().get_params(ctx))


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _tidied(super().get_params(ctx))
