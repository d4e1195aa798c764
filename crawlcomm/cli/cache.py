"""`crawlcomm cache`."""

import json
from dataclasses import asdict
from datetime import datetime
from enum import StrEnum
from typing import Annotated

import typer

from crawlcomm.cli import options
from crawlcomm.cli.summary import size_text
from crawlcomm.cli.terminal import show
from crawlcomm.search.community import JSON_FORMAT
from crawlcomm.support.text import counted


class Action(StrEnum):
    info = "info"
    clear = "clear"


def cache(
    action: Annotated[
        Action, typer.Argument(help="info or clear.", metavar="[ACTION]")
    ] = Action.info,
    cache: options.CacheFolder = None,
    as_json: options.Json = False,
) -> None:
    """Show what the cache holds, or empty it. Each list from an API counts as a page.

    Example: crawlcomm cache info
    """
    from crawlcomm.web import cache_info, clear_cache

    if action is Action.clear:
        removed = clear_cache(cache)
        data = {"removed": removed}
        lines = [f"Removed {counted(removed, 'page')}."]
    else:
        info = cache_info(cache)
        data = asdict(info)
        lines = [f"{info.folder}: {counted(info.pages, 'page')}, {size_text(info.bytes)}"]
        if info.oldest and info.newest:
            first, last = (datetime.fromtimestamp(time) for time in (info.oldest, info.newest))
            lines.append(f"Fetched between {first:%Y-%m-%d %H:%M} and {last:%Y-%m-%d %H:%M}.")
    for line in [json.dumps({"format": JSON_FORMAT} | data, default=str)] if as_json else lines:
        show(line)
