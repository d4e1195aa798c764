"""`crawlcomm batch`."""

import sys
from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crawlcomm.cli import options
from crawlcomm.cli.find import Wider
from crawlcomm.cli.options import option
from crawlcomm.cli.source import open_api
from crawlcomm.cli.terminal import progress_bar, say
from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.support.text import counted

if TYPE_CHECKING:
    from crawlcomm.parallel import Workers


@dataclass(frozen=True)
class WorkerOptions:
    jobs: Annotated[
        int | None, option("Workers", "Local processes. Default: one a core.", metavar="N", min=1)
    ] = None
    scheduler: Annotated[
        str | None, option("Workers", "Run on this Dask cluster instead.", metavar="ADDRESS")
    ] = None

    def workers(self) -> "Workers":
        from crawlcomm.parallel import Workers

        return Workers(self.jobs, self.scheduler, warn=say)


def batch(
    *,
    graph: Annotated[
        str | None,
        option("Input", "A graph file, a database, an index or a recording.", metavar="FILE"),
    ] = None,
    api: Annotated[
        str | None, option("Input", "Or a JSON API, in one process.", metavar="NAME|FILE")
    ] = None,
    contact: Annotated[
        str | None, option("Input", "For the User-Agent that --api sends.", metavar="TEXT")
    ] = None,
    cache: options.CacheFolder = None,
    starts: Annotated[
        str, option("Input", "One start node a line; - for standard input.", metavar="FILE")
    ],
    output: Annotated[
        Path | None,
        option("Output", "Write here, and resume if cut short.", "--output", "-o", metavar="FILE"),
    ] = None,
    parallel: WorkerOptions,
    method: options.MethodOptions,
    wider: Wider = 0,
    limits: options.Limits,
    file: options.FileOptions,
) -> None:
    """Find the community around each of many starts, and print one line of JSON for each.

    Example: crawlcomm batch --graph edges.txt --starts starts.txt -o found.jsonl
    """
    from crawlcomm.formats.lists.starts import read_starts
    from crawlcomm.parallel.batch import Batch, Service, Tally
    from crawlcomm.parallel.graph_file import GraphFile

    plan = method.plan(limits, wider)
    workers = parallel.workers()
    if graph == starts == "-":
        raise UsageError("--graph and --starts cannot both read standard input")
    if output == Path("-"):
        output = None
    opened: GraphFile | Service
    if graph is not None and api is None:
        opened = GraphFile(graph, **vars(file))
        for message in opened.summary, *opened.oracle.notes():
            say(message)
    elif api is not None and graph is None:
        opened = Service(open_api(api, file, {"cache": cache, "contact": contact}))
        workers = workers if workers.scheduler else replace(workers, jobs=workers.jobs or 1)
    else:
        raise UsageError("give either --graph or --api")
    names = read_starts(starts, opened.oracle)
    run = Batch(opened, names, plan, workers)
    tally = run.tally
    lines_show_progress = not output and sys.stdout.isatty()
    try:
        with nullcontext() if lines_show_progress else progress_bar("Searching") as update:

            def progress(tally: Tally) -> None:
                if update:
                    update(tally.done, len(names), f"{tally.done:,} of {len(names):,} starts")

            if output:
                run.write(output, progress)
            else:
                run.stream(sys.stdout.buffer, progress)
    except KeyboardInterrupt:
        advice = "the same command goes on from there" if output else "with -o a batch can resume"
        say(f"Interrupted after {tally.done:,} of {counted(len(names), 'start')}; {advice}.")
        raise typer.Exit(130) from None
    if tally.failed == tally.done:
        raise CrawlcommError(f"no start of {starts} could be searched; each line gives its error")
    earlier = f", {tally.resumed:,} of them by an earlier run" if tally.resumed else ""
    failed = f"; {tally.failed:,} failed (see the key error)" if tally.failed else ""
    say(f"{counted(tally.done, 'start')} done{earlier}{failed}.")
