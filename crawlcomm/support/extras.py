"""Import a library that only an optional extra installs."""

from importlib import import_module
from typing import Any

from crawlcomm.support.failure import CrawlcommError


def require(module: str, extra: str) -> Any:
    """The module, or a one-line error that says how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise CrawlcommError(
            f'this needs {module}; in a clone of crawlcomm, run: pip install ".[{extra}]"'
        ) from error
