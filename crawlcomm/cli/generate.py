"""`crawlcomm generate`."""

import functools
import inspect
import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from crawlcomm.cli.options import option
from crawlcomm.cli.terminal import say
from crawlcomm.core.errors import UsageError
from crawlcomm.support.atomic import check_writable
from crawlcomm.support.text import counted

_shape = functools.partial(option, "Graph", metavar="N")
_output = functools.partial(option, "Output", metavar="FILE")


class Kind(StrEnum):
    ad_hoc = "ad-hoc"
    rewired = "rewired"
    lattice = "lattice"


@dataclass(frozen=True)
class Shape:
    """Its fields are the keyword arguments of the generators."""

    nodes: Annotated[int | None, _shape("Default: 128 for ad-hoc, 512 for rewired.")] = None
    groups: Annotated[int | None, _shape("Equal groups to plant. Default: 4.")] = None
    degree: Annotated[float | None, _shape("ad-hoc: mean links a node. Default: 16.")] = None
    z_out: Annotated[
        float | None, _shape("ad-hoc: how many of them leave its group. Default: 3.")
    ] = None
    m0: Annotated[int | None, _shape("rewired: links of each new node. Default: 8.")] = None
    rewirings: Annotated[
        int | None, _shape("rewired: pairs of edges moved into groups. Default: 1100.")
    ] = None
    side: Annotated[int | None, _shape("lattice: nodes along a side. Default: 500.")] = None
    seed: Annotated[int | None, _shape("Chooses among the random graphs. Default: 0.")] = None


def generate(
    kind: Annotated[Kind, typer.Argument(metavar="KIND", help="ad-hoc, rewired or lattice.")],
    *,
    shape: Shape,
    output: Annotated[
        Path | None, _output("The edge list. Default: standard output.", "--output", "-o")
    ] = None,
    truth: Annotated[
        Path | None, _output("The groups, one a line. Default with -o NAME.txt: NAME.truth.txt.")
    ] = None,
) -> None:
    """Write one of the paper's test graphs, and the groups planted in it.

    Example: crawlcomm generate ad-hoc --z-out 5 -o graph.txt
    """
    from crawlcomm.bench import graphs

    make: Callable[..., graphs.PlantedGraph] = getattr(graphs, kind.name)
    given = {name: value for name, value in vars(shape).items() if value is not None}
    if kind is Kind.lattice:
        given.pop("seed", None)  # There is only one lattice, which every seed gives.
    for name in given:
        if name not in inspect.signature(make).parameters:
            raise UsageError(f"--{name.replace('_', '-')} does not apply to {kind} graphs")
    if output == Path("-"):
        output = None
    if output and not truth:
        check_writable(output)
        plain = output.with_suffix("") if output.suffix.lower() == ".gz" else output
        truth = plain.with_suffix(".truth.txt")
    if output and truth and output.resolve() == truth.resolve():
        raise UsageError(f"{output} cannot hold both the edges and the truth")
    for path in filter(None, (output, truth)):
        check_writable(path)
    graph = make(**given)
    if truth:
        graph.write_truth(truth)
    if output:
        graph.write_edges(output)
        size = f"{counted(len(graph.groups), 'node')}, {counted(len(graph.edges), 'edge')}"
        say(f"Wrote {output} ({size}) and {truth}")
    else:
        sys.stdout.writelines(graph.edge_text())
