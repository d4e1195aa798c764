"""`crawlcomm compare`."""

from pathlib import Path
from typing import Annotated

from crawlcomm.cli import options
from crawlcomm.cli.output import OutputOptions
from crawlcomm.cli.source import open_source
from crawlcomm.cli.summary import show_comparison
from crawlcomm.cli.terminal import search_progress
from crawlcomm.search import comparison
from crawlcomm.search.plan import METHODS

Methods = Annotated[
    list[str] | None,
    options.option(
        "Method",
        "A row, such as lwp or clauset/best-p. Repeatable. Default: every method.",
        metavar="NAME/RULE",
    ),
]
Truth = Annotated[
    Path | None, options.option("Method", "True communities, to score NMI and F1.", metavar="FILE")
]


def compare(
    starts: options.Starts,
    *,
    method: Methods = None,
    truth: Truth = None,
    limits: options.Limits,
    out: OutputOptions,
    graph: options.GraphFile = None,
    file: options.FileOptions,
    web: options.WebOptions,
) -> None:
    """Run every method from one start, and compare size, quality and query cost.

    Example: crawlcomm compare 0 --graph edges.txt --truth groups.txt
    """
    from crawlcomm.formats.graph import GraphOracle
    from crawlcomm.formats.lists.truth import match_truth, read_truth

    out.check(comparison.Comparison, graph, web.record, truth)
    groups = read_truth(truth) if truth else None
    with open_source(starts, graph, file, web, limits.budget) as oracle:
        if groups and isinstance(oracle, GraphOracle):
            groups = match_truth(groups, oracle)
        with search_progress(limits.budget or oracle.default_budget) as progress:
            result = comparison.compare(
                oracle,
                *starts,
                methods=method or METHODS,
                truth=groups,
                population=oracle.node_count if isinstance(oracle, GraphOracle) else None,
                progress=progress,
                **vars(limits),
            )
        out.deliver(result, show_comparison, oracle.notes())
