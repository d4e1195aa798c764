"""`crawlcomm find`."""

import shlex
import sys
from functools import partial
from typing import Annotated

import typer

import crawlcomm
from crawlcomm.cli import options
from crawlcomm.cli.output import OutputOptions, command_line, warnings_of
from crawlcomm.cli.source import open_source
from crawlcomm.cli.summary import show_community
from crawlcomm.cli.terminal import search_progress

Wider = Annotated[
    int,
    options.option(
        "Method",
        "Auto: go on to the next wider cut. Repeatable.",
        "--wider",
        count=True,
        metavar="",
    ),
]


def find(
    starts: options.Starts,
    *,
    method: options.MethodOptions,
    wider: Wider = 0,
    group: Annotated[
        str | None,
        options.option("Method", "Auto: the site's group to answer with.", metavar="NAME"),
    ] = None,
    whole: Annotated[
        bool,
        options.option("Method", "Every page under the start's address, in order.", "--whole"),
    ] = False,
    limits: options.Limits,
    out: OutputOptions,
    graph: options.GraphFile = None,
    file: options.FileOptions,
    web: options.WebOptions,
) -> None:
    """Find the community around a URL, or around a node of a graph file.

    On a site the answer is one of the site's own lists, such as a tag or a chapter, if one holds
    the start. Otherwise it is grown along links.

    Example: crawlcomm find https://docs.example.org/guide/intro.html -o report.html

    Example: crawlcomm find alice --graph friends.csv --json
    """
    plan = method.plan(limits, wider, group)
    out.check(crawlcomm.Community, graph, web.record, *web.archive or (), api=web.api)
    with open_source(starts, graph, file, web, plan.budget) as oracle:
        try:
            with search_progress(plan.budget_for(oracle)) as progress:
                community = crawlcomm.find(
                    oracle, *starts, whole=whole, progress=progress, **vars(plan)
                )
        except crawlcomm.Interrupted as interrupt:
            community = interrupt.community
        show = partial(show_community, command=shlex.split(command_line(sys.argv[1:])))
        out.deliver(community, show, warnings_of(community), oracle)
    if community.stop_reason == "interrupted":
        raise typer.Exit(130)
