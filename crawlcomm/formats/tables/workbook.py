"""A program that finds the graph's sheet in a workbook, and gives its rows as text.

The library holds the whole rectangle around a sheet's cells, and aborts the process if that does
not fit. So this runs apart, with a cap on its memory. Before each risky step it writes the error
that an abort would mean, and the last thing that it writes is its answer.
"""

import io
import pickle
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any
from xml.etree.ElementTree import iterparse

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from crawlcomm.core.errors import CrawlcommError, FormatError, UsageError
from crawlcomm.formats.tables.header import TOP, likely_pair
from crawlcomm.formats.tables.sheets import as_line
from crawlcomm.formats.text import listed, shown
from crawlcomm.support.columns import known_pair, name_parts
from crawlcomm.support.text import printable

MEMORY = 1_500_000_000
"""The cap, to which 100 times the file's size is added."""

_EDGES = re.compile(r"(?:edge|link|arc|tie)s?(?:list|table)?|adjacen.*|.*matrix")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
# What a password leaves in an .xlsx file, after the first record of an .xls, and in an .ods.
_LOCKED = re.compile(
    "EncryptedPackage".encode("utf-16-le")
    + rb"|\x09\x08\x10\0\0\x06\x05\0.{12}(?:\x86\0\0\0)?\x2f\0|:encryption-data\b",
    re.S,
)


def _read(file: str, data: bytes, wanted: str | None) -> tuple[str, list[str]]:
    """The text and notes of the `wanted` sheet, or else of the likeliest."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    if wanted is not None:
        every = [each.name for each in sheets]
        if not (names := [n for n in every if n.strip().casefold() == wanted.strip().casefold()]):
            raise UsageError(f"{file} has no sheet {shown(wanted)}; it has {listed(every, 30)}")

    def load(name: str) -> Any:
        advice = "clear any stray cell far from the table, or pick another sheet with --table"
        _send(FormatError(f"out of memory for the sheet {shown(name)} of {file}; {advice}"))
        try:
            return book.get_sheet_by_name(name)
        except CalamineError as error:
            failures.append(f"{file}, sheet {shown(name)}: {printable(error)[:200]}; {advice}")

    # A source and a target column count for most, and then a name such as "edges".
    titled = [name for name in names if any(map(_EDGES.fullmatch, name_parts(name)))]
    failures: list[str] = []
    merits: dict[str, tuple[bool, ...]] = {}
    for name in sorted(names, key=lambda name: name not in titled):
        sheet = None  # Only one is in memory at a time.
        if (sheet := load(name)) is None or sheet.start is None:
            names = [each for each in names if each != name or sheet is None]
            continue
        rows = islice(sheet.iter_rows(), sheet.start[0], sheet.start[0] + 5 * TOP)
        top = [list(map(str, row)) for row in filter(any, rows)][:TOP]
        headed, likely = (any(map(pair, top[:-1])) for pair in (known_pair, likely_pair))
        merits[name] = headed, sheet.width > 1 and name in titled, likely, sheet.width > 1
        if headed:
            break
    best = [each for each in merits if merits[each] == max(merits.values())]
    if not best or (failures and not merits[best[0]][0]):
        raise FormatError([*failures, f"{file} holds no nodes or edges"][0])
    if best[1:] and not any(merits[best[0]][:3]):
        raise FormatError(f"{file} has the sheets {listed(best)}; pick one with --table")
    if best[0] != name:
        sheet = None
        sheet = load(best[0])
    notes = [f"sheet {shown(best[0])} of {listed(names)} (see --table)"] if len(names) > 1 else []
    return "".join(_lines(sheet, data, notes)), notes


def _lines(sheet: Any, data: bytes, notes: list[str]) -> Iterator[str]:
    """Cells merged down a column each have the value of the first, unless it is a heading."""
    merges = sheet.merged_cell_ranges
    starts = defaultdict(list)
    for (top, left), (bottom, _) in _ods_merges(data, sheet.name) if merges is None else merges:
        if 0 <= left - sheet.start[1] < sheet.width:
            starts[top].append((left - sheet.start[1], bottom))
    merged: dict[int, tuple[int, Any]] = {}
    last_digits = set()
    for number, row in enumerate(sheet.iter_rows()):
        if row.count("") < len(row):
            for column, (bottom, value) in merged.items():
                row[column] = value if number <= bottom else row[column]
            if number in starts and not (number < TOP and known_pair(list(map(str, row)))):
                merged |= {column: (bottom, row[column]) for column, bottom in starts[number]}
            last_digits |= {n % 10 for n in row if type(n) is float and 1e15 <= n < 1 << 53}
            yield as_line(row)
        yield "\n"
    if last_digits == {0}:  # Excel puts 0 for a 16th digit, which other programs keep.
        notes.append("numbers of 16 digits may have lost the last; keep such ids as text")


def _ods_merges(data: bytes, name: str) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
    """The library tells only those of Excel's formats."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" not in archive.namelist():
        return
    sheet = None
    row = 0
    column = 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        tag = element.tag.removeprefix(_ODS)
        if event == "start" and tag == "table":
            sheet = element.get(_ODS + "name")
            row = 0
        elif event == "end" and tag == "table-row":
            row += int(element.get(_ODS + "number-rows-repeated", 1))
            column = 0
            element.clear()
        elif event == "end" and tag.endswith("table-cell"):
            if sheet == name and (span := element.get(_ODS + "number-rows-spanned")):
                yield (row, column), (row + int(span) - 1, column)
            column += int(element.get(_ODS + "number-columns-repeated", 1))


def _send(answer: object) -> None:
    pickle.dump(answer, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def main() -> None:
    file, data, wanted = pickle.load(sys.stdin.buffer)
    with suppress(ImportError, OSError, ValueError):  # Not every system has these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        cap, hard = resource.getrlimit(resource.RLIMIT_AS)
        own = MEMORY + 100 * len(data)
        resource.setrlimit(resource.RLIMIT_AS, (cap if 0 <= cap < own else own, hard))
    _send(FormatError(f"out of memory for {file}; clear any stray cell, or save the sheet as CSV"))
    try:
        _send(_read(file, data, wanted))
    except CrawlcommError as error:
        _send(error)
    except MemoryError:
        pass
    except BaseException as error:  # A panic in compiled code is no Exception.
        cause = printable(error)[:200]
        with suppress(Exception):
            data = zipfile.ZipFile(io.BytesIO(data)).read("META-INF/manifest.xml")
        if _LOCKED.search(data):
            cause = "it is locked with a password; save a copy without one"
        _send(FormatError(f"{file} cannot be read as a workbook: {cause}"))


if __name__ == "__main__":
    main()
