"""Workbooks and Parquet files, handed on as the text of a table."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from crawlcomm.core.errors import CrawlcommError, FormatError
from crawlcomm.formats.source import CHUNK, Source, is_workbook
from crawlcomm.formats.tables.header import TOP, likely_pair
from crawlcomm.formats.text import Text, listed, shown
from crawlcomm.support.extras import require

MOST_CELLS = 30_000_000
"""In the rectangle around a sheet's filled cells, all of which is held in memory."""

_ROWS_AT_ONCE = 4096
_NEEDS_QUOTES = re.compile(r"""^[#%/`']|\"""")
_CELL = re.compile(rb""" r=["']([A-Z]{1,3})(\d{1,9})["'][^<>]*[^/]>""")
_EDGES = re.compile(r"edge|link|\bties\b|\barcs\b|adjacen|matrix", re.I)


class Sheet(Text):
    """Rows of values as tab-separated lines, one a row."""

    def __init__(self, name: str, rows: Iterable[Sequence[Any]], has_header: bool = False) -> None:
        self.name, self.has_header, self.notes, self.head = name, has_header, [], ""
        self._rows = iter(rows)

    def error(self, line: int, problem: str) -> FormatError:
        return FormatError(f"{self.name}, row {line - self.has_header or 1}: {problem}")

    def chunks(self) -> Iterator[tuple[int, str]]:
        line = 1
        while rows := list(islice(self._rows, _ROWS_AT_ONCE)):
            yield line, "".join(_line(row) + "\n" for row in rows)
            line += len(rows)


def open_sheet(source: Source) -> Sheet | None:
    """The table in a workbook or a Parquet file, or None for any other file."""
    if source.head.startswith(b"PAR1\x15"):
        return _parquet(source)
    if source.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _workbook(source)
    return None


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) <= 1 << 53:
        return str(int(value))
    if isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    return "" if value is None or value != value else re.sub(r"[\t\n\r\0]+", " ", str(value))


def _line(row: Sequence[Any]) -> str:
    cells = list(map(_text, row))
    if sum(map(bool, cells)) > 1:  # A cell on its own may be a comment.
        cells = ['"' + c.replace('"', '""') + '"' if _NEEDS_QUOTES.search(c) else c for c in cells]
    return "\t".join(cells)


@contextmanager
def _explained(name: str, what: str) -> Iterator[None]:
    try:
        yield
    except (CrawlcommError, MemoryError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # A panic in a compiled reader is no Exception.
        cause = " ".join(str(error).split())[:200]
        raise FormatError(f"{name} cannot be read as {what}: {cause}") from error


def _workbook(source: Source) -> Sheet:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    data = io.BytesIO(b"".join(source.chunks()))
    with _explained(source.name, "a workbook"):
        if source.head.startswith(b"PK"):
            _check_size(source, zipfile.ZipFile(data))
        data.seek(0)
        book = CalamineWorkbook.from_filelike(data)
        sheets = {
            each.name: book.get_sheet_by_name(each.name)
            for each in book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
        }
        filled = [name for name, sheet in sheets.items() if sheet.start is not None]
        tables = [name for name in filled if sheets[name].width > 1] or filled
        tops = {name: sheets[name].to_python(nrows=TOP) for name in tables}
        headed = [n for n in tables if any(likely_pair(list(map(_text, r))) for r in tops[n])]
        titled = list(filter(_EDGES.search, tables))
        chosen = [name for name in headed if name in titled] or titled or headed
        if not chosen and len(tables) != 1:
            raise FormatError(
                f"{source.name} has the sheets {listed(tables)}; call the graph's one 'edges'"
                if tables
                else f"{source.name} holds no nodes or edges"
            )
        name = (chosen or tables)[0]
        above = (sheets[name].start or (0, 0))[0]
        rows = sheets[name].to_python()
    sheet = Sheet(source.name, chain([()] * above, rows))
    if len(filled) > 1:
        sheet.notes.append(f"sheet {shown(name)} of {listed(filled)}")
    return sheet


def _check_size(source: Source, archive: zipfile.ZipFile) -> None:
    """The library would allocate for whatever a workbook claims, and abort if that fails."""
    if not is_workbook(archive):
        raise FormatError(f"{source.name} is an archive within an archive; unpack it first")
    source.check_expansion(sum(member.file_size for member in archive.infolist()))
    for member in archive.infolist():
        rows = columns = 0
        with archive.open(member) as file:
            rest = b""
            while chunk := file.read(CHUNK):
                if cells := _CELL.findall(rest + chunk):
                    rows = max(rows, *(int(row) for _, row in cells))
                    columns = max(columns, *map(_column_number, {column for column, _ in cells}))
                rest = chunk[-200:]
        if rows * columns > MOST_CELLS:
            raise FormatError(
                f"{source.name} has a sheet of {rows:,} rows by {columns:,} columns, over the "
                f"limit of {MOST_CELLS:,} cells; clear any stray cell, or save the sheet as CSV"
            )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(letters[::-1]))


def _parquet(source: Source) -> Sheet:
    parquet = require("pyarrow.parquet", "parquet")
    data = io.BytesIO(b"".join(source.chunks()))
    with _explained(source.name, "Parquet"):
        file = parquet.ParquetFile(data)
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        size = sum(group.total_byte_size for group in groups)
        names = file.schema_arrow.names
        source.check_expansion(max(size, 4 * len(names) * file.metadata.num_rows))
    # pandas stores its index last, and a table has it first.
    order = sorted(range(len(names)), key=lambda n: not names[n].startswith("__index_level_"))

    def rows() -> Iterator[Sequence[Any]]:
        yield ["" if names[n].startswith("__index_level_") else names[n] for n in order]
        size = 0
        with _explained(source.name, "Parquet"):
            for batch in file.iter_batches(_ROWS_AT_ONCE, use_threads=False):
                source.check_expansion(size := size + batch.nbytes)
                yield from zip(*(batch.column(n).to_pylist() for n in order), strict=True)

    return Sheet(source.name, rows(), has_header=True)
