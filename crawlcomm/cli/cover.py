"""`crawlcomm cover`."""

from typing import Annotated

import typer

from crawlcomm.cli import options
from crawlcomm.cli.output import OutputOptions
from crawlcomm.cli.source import open_source
from crawlcomm.cli.summary import show_cover
from crawlcomm.cli.terminal import search_progress
from crawlcomm.search import covering


def cover(
    starts: options.Starts,
    *,
    method: options.MethodOptions,
    limits: options.Limits,
    max_communities: Annotated[
        int | None,
        options.option(
            "Limits",
            "The most communities. Default: all of a site's sections, and else 10.",
            metavar="N",
            min=1,
        ),
    ] = None,
    out: OutputOptions,
    graph: options.GraphFile = None,
    file: options.FileOptions,
    web: options.WebOptions,
) -> None:
    """Find the start's community and those around it, under one budget.

    Example: crawlcomm cover https://docs.example.org/ --budget 800 -o sections.html
    """
    plan = method.plan(limits)
    out.check(covering.Cover, graph, web.record, *web.archive or (), api=web.api)
    with open_source(starts, graph, file, web, plan.budget) as oracle:
        try:
            with search_progress(plan.budget_for(oracle)) as progress:
                result = covering.cover(
                    oracle,
                    *starts,
                    method=plan.method,
                    stop=plan.stop,
                    size=plan.size,
                    basis=plan.basis,
                    quick=plan.quick,
                    max_communities=max_communities,
                    progress=progress,
                    **vars(limits),
                )
        except covering.CoverInterrupted as interrupt:
            result = interrupt.cover
        out.deliver(result, show_cover, oracle.notes(), oracle)
    if result.stop_reason == "interrupted":
        raise typer.Exit(130)
