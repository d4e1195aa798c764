"""Options that several commands share, in groups.

A command takes a group by annotating a keyword-only parameter with the group's class.
"""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.agglomerators.outwardness import Outwardness
from crawlcomm.core.errors import UsageError
from crawlcomm.formats.detect import FORMATS
from crawlcomm.search.plan import METHODS, Plan


def option(panel: str, help: str, *flags: str, **settings: Any) -> Any:
    """A typer option in a panel of `--help`. With no flag it is named after its parameter."""
    return typer.Option(*flags, help=help, rich_help_panel=panel, show_default=False, **settings)


def expand_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each dataclass parameter as options, and rebuild it on a call."""
    groups = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if isinstance(kind := parameter.annotation, type) and is_dataclass(kind):
            groups[name] = kind
            parameters += inspect.signature(kind).parameters.values()
        else:
            parameters.append(parameter)

    @functools.wraps(command)
    def expanded(**values: Any) -> None:
        for name, kind in groups.items():
            fields = inspect.signature(kind).parameters
            values[name] = kind(**{field: values.pop(field) for field in fields})
        command(**values)

    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return expanded


_method = functools.partial(option, "Method")
_limit = functools.partial(option, "Limits")
_file = functools.partial(option, "Graph file, database or API")
_link = functools.partial(option, "Crawl: which links count")
_fetch = functools.partial(option, "Crawl or API: fetching")
_store = functools.partial(option, "Crawl or API: cache and recording")

Starts = Annotated[
    list[str], typer.Argument(metavar="START...", help="A URL, or a node of --graph or --api.")
]
Json = Annotated[bool, option("Output", "Print one JSON object instead of a table.", "--json")]
CacheFolder = Annotated[
    Path | None, _store("The cache folder. Default: the user's cache folder.", metavar="DIR")
]


@dataclass(frozen=True)
class Limits:
    budget: Annotated[
        int | None,
        _limit("The most nodes to ask about. Default: 500 in a crawl or API.", metavar="N", min=1),
    ] = None
    max_size: Annotated[int | None, _limit("The most members.", metavar="N", min=1)] = None
    seed: Annotated[int, _limit("Breaks ties. Default: 0.", metavar="N")] = 0


@dataclass(frozen=True)
class MethodOptions:
    method: Annotated[str, _method(f"{', '.join(METHODS)}. Default: auto.", metavar="NAME")] = (
        "auto"
    )
    stop: Annotated[
        str | None,
        _method(
            "trailing, strong, p-strong:P, best-p, p-weak:P or none. Default: the method's own.",
            metavar="RULE",
        ),
    ] = None
    ties_together: Annotated[
        bool, _method("Outwardness: add all nodes tied at the least Ω at once.", "--ties-together")
    ] = False
    shed: Annotated[
        bool, _method("Outwardness: at the end, remove members with Ω > 0.", "--shed")
    ] = False
    size: Annotated[
        int | None, _method("Auto: give about this many members.", metavar="N", min=1)
    ] = None
    basis: Annotated[
        str | None,
        _method("Auto: links ignores a site's own lists as answers.", metavar="links"),
    ] = None
    quick: Annotated[
        bool, _method("Auto: take a list's entries as members without reading each.", "--quick")
    ] = False

    def plan(self, limits: Limits, wider: int = 0, group: str | None = None) -> Plan:
        """Its fields are the keyword arguments of `find`. Bad options are refused here."""
        method: str | Agglomerator = self.method
        if self.ties_together or self.shed:
            if method != "outwardness":
                raise UsageError("--ties-together and --shed need --method outwardness")
            method = Outwardness(ties_together=self.ties_together, shed=self.shed)
        return Plan(
            method,
            self.stop,
            **vars(limits),
            wider=wider,
            size=self.size,
            basis=self.basis,
            group=group,
            quick=self.quick,
        )


GraphFile = Annotated[
    str | None,
    _file(
        "A graph file, workbook, index or recording, a SQLite file or a SQLAlchemy URL; "
        "- for standard input.",
        metavar="FILE|URL",
    ),
]


def truth_column(panel: str) -> Any:
    return option(panel, "The column of --truth that holds the groups.", metavar="COLUMN")


@dataclass(frozen=True)
class FileOptions:
    """Its fields are the keyword arguments of `open_graph`."""

    directed: Annotated[
        bool | None,
        _file(
            "Whether links count one way. Default: as a file says, or else undirected. "
            "An API is directed, and --undirected adds its back links.",
            "--directed/--undirected",
        ),
    ] = None
    format: Annotated[
        str | None,
        _file(f"Where it cannot be told: {', '.join(FORMATS)}.", metavar="NAME"),
    ] = None
    columns: Annotated[
        str | None,
        _file(
            "The source and target columns of a file, sheet or table, by number or name.",
            metavar="A,B",
        ),
    ] = None
    weight: Annotated[
        str | None,
        _file(
            "The column of a file, sheet or table, or the attribute, with each edge's strength. "
            "Default: none.",
            metavar="COLUMN",
        ),
    ] = None
    encoding: Annotated[str | None, _file("For text that is not UTF-8.", metavar="NAME")] = None
    table: Annotated[
        str | None,
        _file(
            "The table or view of a database, or the sheet of a workbook. "
            "Default: the one with a source and a target column.",
            metavar="NAME",
        ),
    ] = None


class Scope(StrEnum):
    host = "host"
    domain = "domain"
    web = "web"


class Unit(StrEnum):
    page = "page"
    site = "site"
    host = "host"


@dataclass(frozen=True)
class WebOptions:
    """But for `api`, `header`, `site` and `record`, its fields are the keywords of `WebOracle`."""

    api: Annotated[
        str | None,
        _file("A JSON API: mediawiki, openalex, or a TOML description.", metavar="NAME|FILE"),
    ] = None
    scope: Annotated[
        Scope | None, _link("How far links may lead. Default: host, or web with a larger --unit.")
    ] = None
    include: Annotated[
        list[str] | None, _link("Follow only URLs that match. Repeatable.", metavar="RE")
    ] = None
    exclude: Annotated[
        list[str] | None, _link("Skip URLs that match. Repeatable.", metavar="RE")
    ] = None
    select: Annotated[
        str | None, _link("Count only links in the elements that match.", metavar="CSS")
    ] = None
    unit: Annotated[
        Unit | None, _link("What one node is. Default: page. A site may be a folder of a host.")
    ] = None
    site: Annotated[
        list[str] | None, _link("All under this address is one site. Repeatable.", metavar="PREFIX")
    ] = None
    follow_nofollow: Annotated[
        bool | None, _link("Count nofollow, ugc and sponsored links too.", "--follow-nofollow")
    ] = None
    keep_tool_pages: Annotated[
        bool | None,
        _link("Set nothing aside as a tool page, a variant or a listing.", "--keep-tool-pages"),
    ] = None
    render: Annotated[
        bool | None, _fetch("Run each page's scripts in a browser first.", "--render")
    ] = None
    archive: Annotated[
        list[Path] | None,
        _fetch("Read a WARC, a WACZ or a folder, and send nothing. Repeatable.", metavar="PATH"),
    ] = None
    concurrency: Annotated[
        int | None,
        _fetch("Requests at once. Default: 4 a host, 5 on loopback.", metavar="N", min=1),
    ] = None
    delay: Annotated[
        float | None,
        _fetch(
            "Between requests to a host. Default: 0.25, 0 on loopback.", metavar="SECONDS", min=0
        ),
    ] = None
    timeout: Annotated[
        float | None, _fetch("For one whole request. Default: 30.", metavar="SECONDS")
    ] = None
    contact: Annotated[
        str | None, _fetch("An email address or URL for the User-Agent.", metavar="TEXT")
    ] = None
    header: Annotated[
        list[str] | None,
        _fetch("Sent to the start's origin only. Repeatable.", metavar="'NAME: VALUE'"),
    ] = None
    allow_private: Annotated[
        list[str] | None, _fetch("A non-public origin to allow. Repeatable.", metavar="ORIGIN")
    ] = None
    cache: CacheFolder = None
    offline: Annotated[bool | None, _store("Use the cache alone.", "--offline")] = None
    refresh: Annotated[bool | None, _store("Ask again for what is cached.", "--refresh")] = None
    record: Annotated[
        Path | None,
        _store("Write a recording for --graph to replay (.jsonl or .jsonl.gz).", metavar="FILE"),
    ] = None
