"""Workbooks and Parquet files, handed on as the text of a table."""

import io
import os
import pickle
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from crawlcomm.core.errors import CrawlcommError, FormatError
from crawlcomm.formats.source import CHUNK, Source
from crawlcomm.formats.text import Text
from crawlcomm.support.extras import require

_NEEDS_QUOTES = re.compile(r"""^[#%/`']|\"""")
_BREAKS = re.compile(r"[\t\n\r\0]+")


class Sheet(Text):
    """Rows of values as tab-separated lines, one a row."""

    def __init__(self, name: str, pieces: Iterable[str], notes: list[str], headed: bool) -> None:
        self.name = name
        self.has_header = headed
        self.notes = notes
        self.head = ""
        self._pieces = pieces

    def error(self, line: int, problem: str) -> FormatError:
        return FormatError(f"{self.name}, row {line - self.has_header or 1}: {problem}")

    def chunks(self) -> Iterator[tuple[int, str]]:
        line = 1
        for piece in self._pieces:
            yield line, piece
            line += piece.count("\n")


def open_sheet(source: Source, table: str | None = None) -> Sheet | None:
    """The table in a workbook or a Parquet file, or None for any other file."""
    if source.head.startswith(b"PAR1\x15"):
        return Sheet(source.name, _parquet(source, b"".join(source.chunks())), [], True)
    return _workbook(source, table) if source.is_workbook else None


def as_line(row: Sequence[Any]) -> str:
    cells = list(map(_text, row))
    if sum(map(bool, cells)) > 1:  # A cell on its own may be a comment.
        cells = ['"' + c.replace('"', '""') + '"' if _NEEDS_QUOTES.search(c) else c for c in cells]
    return "\t".join(cells)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        # Beyond this, several whole numbers share one float. As an id, it will be refused.
        return str(int(value)) if abs(value) < 1 << 53 else f"{value:.15e}"
    if isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    return "" if value is None or value != value else _BREAKS.sub(" ", str(value))


def _workbook(source: Source, table: str | None) -> Sheet:
    run = subprocess.run(
        [sys.executable, "-P", "-m", f"{__package__}.workbook"],
        input=pickle.dumps((source.name, b"".join(source.chunks()), table)),
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
    )
    cause = run.stderr.decode(errors="replace").strip().rpartition("\n")[2][:200]
    answer: Any = CrawlcommError(f"the reader of workbooks did not start: {cause}")
    with io.BytesIO(run.stdout) as answers, suppress(EOFError, pickle.UnpicklingError):
        while True:
            answer = pickle.load(answers)
    if isinstance(answer, Exception):
        raise answer
    text, notes = answer
    source.check_expansion(len(text))
    pieces = (text[start : start + CHUNK] for start in range(0, len(text), CHUNK))
    return Sheet(source.name, pieces, notes, False)


def _parquet(source: Source, data: bytes) -> Iterator[str]:
    parquet = require("pyarrow.parquet", "parquet")
    try:
        file = parquet.ParquetFile(io.BytesIO(data))
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        size = sum(group.total_byte_size for group in groups)
        names = ["" if n.startswith("__index_level_") else n for n in file.schema_arrow.names]
        source.check_expansion(max(size, 4 * len(names) * file.metadata.num_rows))
        # pandas stores its index last, and a table has it first.
        order = sorted(range(len(names)), key=lambda n: bool(names[n]))
        header = as_line([names[n] for n in order]) + "\n"
        size = 0
        for batch in file.iter_batches(4096, use_threads=False):
            source.check_expansion(size := size + batch.nbytes)
            rows = zip(*(batch.column(n).to_pylist() for n in order), strict=True)
            yield header + "".join(as_line(row) + "\n" for row in rows)
            header = ""
    except (CrawlcommError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200]
        raise FormatError(f"{source.name} cannot be read as Parquet: {cause}") from error
