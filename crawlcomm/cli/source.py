"""Open the oracle that the flags describe."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

import crawlcomm
from crawlcomm.cli.graph import open_file, path_of
from crawlcomm.cli.options import FileOptions, WebOptions
from crawlcomm.cli.terminal import say
from crawlcomm.core.errors import UsageError
from crawlcomm.core.oracle import NeighborOracle

if TYPE_CHECKING:
    from crawlcomm.api import ApiOracle

# A crawl's command with --graph added should replay it, so these are ignored and not refused.
_HARMLESS_ON_FILES = {"scope", "concurrency", "delay", "timeout", "contact", "cache", "offline"}
_FOR_APIS = _HARMLESS_ON_FILES - {"scope"} | {"refresh", "header", "allow_private"}


@contextmanager
def open_source(
    starts: list[str],
    graph: str | None,
    file: FileOptions,
    web: WebOptions,
    budget: int | None = None,
) -> Iterator[NeighborOracle]:
    crawl = {name: value for name, value in vars(web).items() if value not in (None, [])}
    record = crawl.pop("record", None)
    oracle: NeighborOracle
    with ExitStack() as stack:
        if (api := crawl.pop("api", None)) is not None:
            if graph is not None:
                raise UsageError(
                    "give --graph or --api, not both; --graph alone replays a recording"
                )
            if record and os.path.realpath(record) == os.path.realpath(api):
                raise UsageError(f"--record would overwrite the description {api}")
            oracle = stack.enter_context(open_api(api, file, crawl))
        elif graph is None:
            if record and os.path.realpath(record) in map(os.path.realpath, web.archive or ()):
                raise UsageError(f"--record would overwrite the archive {record}")
            oracle = stack.enter_context(_crawler(starts, file, crawl))
        else:
            if refused := [name for name in crawl if name not in _HARMLESS_ON_FILES]:
                raise UsageError(f"{_flags(refused)} is for a crawl and cannot go with --graph")
            if record and os.path.realpath(record) == os.path.realpath(path_of(graph)):
                raise UsageError(f"--record would overwrite the graph file {path_of(graph)}")
            if crawl:
                say(f"Ignoring {_flags(list(crawl))}: --graph fetches nothing.")
            oracle = open_file(graph, file)
        if record:
            oracle = stack.enter_context(crawlcomm.Recorder(oracle, record, budget=budget))
        yield oracle


def _crawler(starts: list[str], file: FileOptions, crawl: dict[str, Any]) -> "crawlcomm.WebOracle":
    if file.directed is False:
        raise UsageError("--undirected needs --graph or --api: a crawler cannot see back links")
    if given := [name for name, value in vars(file).items() if isinstance(value, str)]:
        raise UsageError(f"{_flags(given)} describes a graph file and needs --graph")
    for start in () if "archive" in crawl else starts:
        if os.path.isfile(start) and start.lower().endswith((".html", ".htm")):
            raise UsageError(f"{start} is a file; to crawl from it, add --archive and its folder")
        if os.path.isfile(start) and start.lower().endswith((".warc", ".warc.gz", ".wacz")):
            raise UsageError(
                f"{start} is a file; to search in it, give a URL and --archive {start}"
            )
        if os.path.isfile(start):
            raise UsageError(f"{start} is a file; to search in it, give a node and --graph {start}")
        host = start.partition("/")[0]
        if host.replace(".", "", 2).isdigit() or not (set(".:") & set(host) or host == "localhost"):
            raise UsageError(f"{start!r} is not a URL; for a node of a graph, add --graph FILE")
    headers = _headers(crawl.pop("header", []))
    crawl |= {name: crawl[name].value for name in ("scope", "unit") if name in crawl}
    sites = crawl.pop("site", [])
    return crawlcomm.WebOracle(headers=headers, sites=sites, warn=say, **crawl)


def open_api(api: str, file: FileOptions, crawl: dict[str, Any]) -> "ApiOracle":
    from crawlcomm.api import ApiOracle

    if given := [name for name, value in vars(file).items() if isinstance(value, str)]:
        raise UsageError(f"{_flags(given)} describes a graph file and cannot go with --api")
    if refused := [name for name in crawl if name not in _FOR_APIS]:
        raise UsageError(f"{_flags(refused)} is for a crawl and cannot go with --api")
    headers = _headers(crawl.pop("header", []))
    return ApiOracle(api, directed=file.directed, headers=headers, warn=say, **crawl)


def _headers(typed: list[str]) -> dict[str, str]:
    parts = [header.partition(":") for header in typed]
    if not all(colon and name.strip() for name, colon, _ in parts):
        raise UsageError("--header needs the form 'Name: value'")
    return {name.strip(): value.strip() for name, _, value in parts}


def _flags(names: list[str]) -> str:
    return ", ".join("--" + name.replace("_", "-") for name in names)
