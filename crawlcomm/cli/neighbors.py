"""`crawlcomm neighbors`."""

import json
from typing import Annotated

import typer

from crawlcomm.cli import options
from crawlcomm.cli.source import open_source
from crawlcomm.cli.terminal import say, show
from crawlcomm.search.community import JSON_FORMAT


def neighbors(
    node: Annotated[str, typer.Argument(metavar="NODE", help="A URL, or a node of --graph.")],
    *,
    as_json: options.Json = False,
    graph: options.GraphFile = None,
    file: options.FileOptions,
    web: options.WebOptions,
) -> None:
    """Print what the oracle answers for one node, one neighbour a line.

    Example: crawlcomm neighbors https://shop.example.org/item/7 --select '.also-bought'
    """
    with open_source([node], graph, file, web) as oracle:
        own = oracle.locate(node)
        others = list(oracle.neighbors(own))
        if as_json:
            print(json.dumps({"format": JSON_FORMAT, "node": own, "neighbors": others}))
        else:
            for other in others:
                show(other)
        for note in oracle.notes():
            say(note)
