"""The command line. A command NAME is the function NAME in the module NAME."""

import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from crawlcomm.cli.help import Command, Group
from crawlcomm.cli.options import expand_groups
from crawlcomm.cli.terminal import say
from crawlcomm.core.errors import CrawlcommError, UsageError
from crawlcomm.support.version import __version__

COMMANDS = {
    "Find communities": ["demo", "find", "compare", "cover", "batch"],
    "Sources": ["neighbors", "index", "cache"],
    "Benchmarks": ["generate", "bench"],
}


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"crawlcomm {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Find the community around one web page or graph node, with as few queries as possible.

    Example: crawlcomm find https://docs.example.org/guide/intro.html -o report.html
    """


def build_app() -> typer.Typer:
    app = typer.Typer(
        cls=Group,
        callback=_root,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode="rich",
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for panel, names in COMMANDS.items():
        for name in names:
            command = getattr(import_module(f"crawlcomm.cli.{name}"), name)
            app.command(name, cls=Command, rich_help_panel=panel)(expand_groups(command))
    return app


def main() -> None:
    """Exit with 0 for a result, 1 for a failure, 2 for bad usage and 130 for Ctrl-C."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            # On Windows, `--include ".*"` would otherwise be expanded to the names of files.
            build_app()(prog_name="crawlcomm", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except CrawlcommError as error:
        say(f"crawlcomm: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except MemoryError:
        say("crawlcomm: out of memory")
        sys.exit(1)
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            where = f"{error.filename}: " if error.filename else ""
            say(f"crawlcomm: {where}{error.strerror or error}")
        # Python flushes standard output again as it exits, and would report the same error.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
