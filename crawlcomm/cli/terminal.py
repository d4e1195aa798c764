"""Messages and progress on standard error, and tables on standard output."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from crawlcomm.search.outcome import Progress
from crawlcomm.support.text import counted, printable


def say(message: str) -> None:
    """One line on standard error."""
    print(printable(message), file=sys.stderr, flush=True)


def show(line: str = "") -> None:
    """One line of a result."""
    print(printable(line))


def is_terminal() -> bool:
    """Whether results go to a person's screen, and not to a pipe or a file."""
    return sys.stdout.isatty()


def screen_width() -> int:
    """The terminal's columns, or in a pipe $COLUMNS or else 80."""
    return shutil.get_terminal_size().columns


def show_sentence(text: str, indent: str = "") -> None:
    """Like `show`, but on a terminal it wraps between words."""
    wrapper = textwrap.TextWrapper(
        screen_width() if is_terminal() else sys.maxsize,
        initial_indent=indent,
        subsequent_indent=indent and f"{indent}  ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    for line in wrapper.wrap(text):
        show(line)


def show_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table. A heading that starts with ">" marks a column of numbers.

    Cells are plain text, never markup. In a pipe nothing is folded, so that grep sees whole names.
    """
    cells = [[printable("" if cell is None else cell) for cell in row] for row in rows]
    if is_terminal():
        _show_folded(headings, cells)
    else:
        _show_unfolded(headings, cells)


def _show_folded(headings: Sequence[str], rows: list[list[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        if heading.startswith(">"):
            table.add_column(Text(heading[1:]), justify="right", no_wrap=True)
        else:
            table.add_column(Text(heading), overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    Console().print(table)


def _show_unfolded(headings: Sequence[str], rows: list[list[str]]) -> None:
    """The same layout without rich's table, which takes a second for 2,000 rows."""
    from rich.cells import cell_len

    top = [heading.removeprefix(">") for heading in headings]
    widths = [max(map(cell_len, column)) for column in zip(top, *rows, strict=True)]

    def line(row: list[str]) -> str:
        padded = []
        for heading, cell, width in zip(headings, row, widths, strict=True):
            padding = " " * (width - cell_len(cell))
            padded.append(padding + cell if heading.startswith(">") else cell + padding)
        return "  ".join(padded)

    is_unicode = (sys.stdout.encoding or "utf-8").lower().startswith("utf")
    rule = "─" if is_unicode else "-"
    print(line(top))
    print(rule * cell_len(line(top)))
    for row in rows:
        print(line(row))


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[..., None]]:
    """A live line on a terminal, and nothing in a pipe. Yields `update(done, total, text="")`."""
    if not sys.stderr.isatty():
        yield lambda done, total, text="": None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=20),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    console = Console(stderr=True)
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total, text="": bar.update(
            task, completed=done, total=total, description=text or description
        )


@contextmanager
def search_progress(budget: int | None) -> Iterator[Progress]:
    """A `progress` callback for a search."""
    limit = f" of at most {budget:,}" if budget else ""
    with progress_bar("Reading the start") as update:
        yield lambda size, queries: update(
            queries, None, f"{counted(size, 'member')}, {queries:,}{limit} nodes queried"
        )
