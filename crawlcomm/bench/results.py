"""The folder that a benchmark writes its CSV files and plots to."""

import csv
import io
import os
import warnings
from collections.abc import Callable
from pathlib import Path

from crawlcomm.bench.measure import Row
from crawlcomm.core.errors import CrawlcommError
from crawlcomm.support.atomic import atomic_write, check_writable
from crawlcomm.support.extras import require


class Results:
    """Made first, so that a bad path or a missing extra is refused before the work."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        require("matplotlib", "bench")
        from crawlcomm.bench import plots

        self.plots = plots
        self._folder = Path(folder)
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise CrawlcommError(f"cannot make the folder {folder}: {error.strerror}") from error
        check_writable(self._folder / "scores.csv")

    def save(self, name: str, rows: list[Row], draw: Callable[[list[Row]], bytes]) -> None:
        """Write NAME.csv and NAME.png."""
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        with atomic_write(self._folder / f"{name}.csv") as file:
            file.write(text.getvalue().encode(errors="replace"))
        with atomic_write(self._folder / f"{name}.png") as file, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # A node's name in any script.
            file.write(draw(rows))
