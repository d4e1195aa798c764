"""Where a result goes: the terminal, JSON, and files."""

import json
import shlex
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, TypeVar

from crawlcomm.cli.graph import path_of
from crawlcomm.cli.options import Json, option
from crawlcomm.cli.terminal import say
from crawlcomm.core.errors import UsageError
from crawlcomm.core.oracle import NeighborOracle
from crawlcomm.search.community import Community
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover
from crawlcomm.support.text import without_credentials

Result = TypeVar("Result", Community, Comparison, Cover)


@dataclass(frozen=True)
class OutputOptions:
    json: Json = False
    explain: Annotated[
        bool, option("Output", "Also show ties, other cuts, and what was skipped.", "--explain")
    ] = False
    output: Annotated[
        list[str] | None,  # A `Path` would lose the final slash that asks for a folder.
        option(
            "Output",
            "Also write a .html report, or .csv, .json, .txt, .gexf or .graphml; of a crawl, "
            "also the pages as .warc.gz, or their content as .md, .jsonl or a FOLDER/ of "
            "Markdown files. Repeatable.",
            "--output",
            "-o",
            metavar="FILE",
        ),
    ] = None

    def check(
        self,
        kind: type,
        graph: str | None = None,
        *others: str | Path | None,
        api: str | None = None,
    ) -> None:
        """Refuse a bad path before the search. `others` are the other files that it names."""
        paths = [
            Path(path).resolve()
            for path in (*(self.output or ()), graph and path_of(graph), *others)
            if path
        ]
        for named in paths:
            if paths.count(named) > 1:
                raise UsageError(
                    f"{named.name} is named twice, and one use would overwrite the other"
                )
        if self.output:
            from crawlcomm.report import check_output, holds_pages

            for path in self.output:
                check_output(path, kind)
                if (graph or api) and holds_pages(path):
                    flag = "--graph" if graph else "--api"
                    raise UsageError(f"cannot write {path}: it holds pages, and {flag} has none")

    def deliver(
        self,
        result: Result,
        show: Callable[[Result, bool], None],
        notes: list[str],
        source: NeighborOracle | None = None,
    ) -> None:
        """Print the result and write the files, even if a reader has closed the pipe."""
        try:
            if self.json:
                for note in notes:
                    say(note)
                print(json.dumps(result.to_dict()))
            else:
                show(result, self.explain)
        finally:
            if self.output:
                from crawlcomm.report import export, holds_pages

                for path in sorted(self.output, key=holds_pages):  # Those depend on the cache.
                    amount = export(result, path, command_line(sys.argv[1:]), source)
                    say(f"Wrote {path}: {amount}" if amount else f"Wrote {path}")


def warnings_of(community: Community) -> list[str]:
    """What a reader of JSON should still be told on standard error."""
    cut_short = community.stop_reason in ("budget", "interrupted")
    return [*([community.explanation] if cut_short else []), *community.notes]


def command_line(arguments: list[str]) -> str:
    """The command as typed, without passwords or the values of headers."""
    words = ["crawlcomm"]
    for word in arguments:
        if words[-1] == "--header" or word.startswith("--header="):
            words.append(word.partition(":")[0] + ": ...")
        else:
            words.append(without_credentials(word))
    return shlex.join(words)
