"""`crawlcomm demo`."""

import tempfile
from pathlib import Path
from typing import Annotated

import crawlcomm
from crawlcomm.cli.options import option
from crawlcomm.cli.output import OutputOptions
from crawlcomm.cli.summary import cost_line, show_community, show_comparison
from crawlcomm.cli.terminal import search_progress, show
from crawlcomm.core.errors import CrawlcommError

Outputs = Annotated[
    list[Path] | None,
    option(
        "Output",
        "Where to write the report or an export. Default: a temporary folder.",
        "--output",
        "-o",
        metavar="FILE",
    ),
]


def demo(output: Outputs = None) -> None:
    """Crawl a small built-in site on loopback, replay the crawl, and compare what methods cost.

    Example: crawlcomm demo -o report.html
    """
    from crawlcomm.cli.demo_site import START, serve
    from crawlcomm.report import write

    OutputOptions(output=[str(path) for path in output or ()]).check(crawlcomm.Community)
    with serve() as (origin, pages), tempfile.TemporaryDirectory() as scratch:
        start = origin + START
        recording = Path(scratch, "crawl.jsonl")
        show(f"Serving a made-up handbook of {pages} pages at {origin}")

        _heading("1. Find the community around a URL", f"find {start} --record crawl.jsonl")
        with (
            crawlcomm.WebOracle(cache=Path(scratch, "first")) as web,
            crawlcomm.Recorder(web, recording) as recorder,
            search_progress(None) as progress,
        ):
            crawled = crawlcomm.find(recorder, start, progress=progress)
        show_community(crawled)

        _heading("2. Replay it from a local file", f"find {start} --graph crawl.jsonl")
        replayed = crawlcomm.find(crawlcomm.open_graph(recording), start)
        if replayed.members != crawled.members:
            raise CrawlcommError("the replay differs from the crawl")
        show(f"The same {len(replayed.members)} members in the same order, with no request.")
        show(cost_line(replayed.cost))

        _heading("3. Measure what each method costs", f"compare {start}")
        with crawlcomm.WebOracle(cache=Path(scratch, "second")) as web:
            show_comparison(crawlcomm.compare(web, start), has_overlap=False)
    show()
    for path in output or [Path(tempfile.mkdtemp(prefix="crawlcomm-demo-"), "report.html")]:
        write(crawled, path, command="crawlcomm demo")
        show(f"{'Open the report:' if path.suffix == '.html' else 'Wrote'} {path.resolve()}")


def _heading(title: str, command: str) -> None:
    for line in "", title, f"$ crawlcomm {command}":
        show(line)
