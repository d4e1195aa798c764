"""Ids that were whole numbers until pandas, R or numpy wrote them as floats."""

import re
from collections.abc import Iterable
from decimal import Decimal

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import shown

FIRST_INEXACT = 1 << 53
"""From here on, a float stands for more than one whole number."""

_MISSING = ("NA", "<NA>", "#N/A", "nan", "NaN", "NULL", "None")
_INTEGER = re.compile(r"-?\d+", re.A)
_POINT = re.compile(r"-?\d+\.\d+", re.A)
_WHOLE = re.compile(r"(-?\d+)\.0", re.A)
_SCIENTIFIC = re.compile(r"-?\d(?:\.\d{1,20})?e\+[01]\d", re.A)  # R writes 100000 as 1e+05.
_LARGE = re.compile(r"\n(-?\d[.,](\d+)([eE])\+([12]\d))(?=\n)", re.A)


def refuse_rounded(names: Iterable[str], where: str) -> None:
    """Refuse an id that passed through a float too short for it, since it may stand for several.

    `names` are the ids as a file spells them, and `where` is the file or the table.
    """
    for name, digits, letter, power in _LARGE.findall("\n".join(["", *names, ""])):
        # Excel saves 123456789012 to CSV as it shows it, which is 1.23457E+11.
        cut = letter == "E" and len(digits) < int(power) > 10
        if cut or abs(float(name.replace(",", "."))) >= FIRST_INEXACT:
            raise FormatError(
                f"the id {shown(name)} in {where} was kept as a number and has lost its last "
                "digits, so it may stand for several nodes; export the ids as text"
            )


def spelt(value: float) -> str:
    """An id that is stored as a float, as `refuse_rounded` and a graph take it."""
    if abs(value) >= FIRST_INEXACT:
        return f"{value:.16e}"
    return str(int(value)) if value.is_integer() else str(value)


def restore_integers(graph: Builder, sources: list[str], targets: list[str], headed: bool) -> None:
    """Make `2.0` the node `2`, where samples of the two columns show how it came about."""
    cells = {*sources, *targets} - {*_MISSING}
    if not all(
        any(form.fullmatch(cell) for form in (_INTEGER, _POINT, _SCIENTIFIC)) for cell in cells
    ):
        return
    for name in filter(graph.names().__contains__, _MISSING):
        graph.notes.append(f"{name!r} taken as a name")
    # One empty cell makes pandas keep a column as floats, even after its row is dropped.
    floats = [bool(cells) and all(map(_POINT.fullmatch, cells)) for cells in (sources, targets)]
    mixed = headed and any(all(map(_INTEGER.fullmatch, cells)) for cells in (sources, targets))
    points = any(floats) and (mixed or graph.dropped["incomplete row"] > 0)

    def spelling(name: str) -> str:
        if points and (whole := _WHOLE.fullmatch(name)):
            return whole[1]
        if "e+" in name and _SCIENTIFIC.fullmatch(name) and Decimal(name) % 1 == 0:
            return str(int(Decimal(name)))
        return name

    if graph.respell(spelling):
        graph.notes.append("ids written as floats taken as whole numbers")
