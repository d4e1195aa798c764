"""Check and tidy the arguments of `WebOracle`."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from crawlcomm.core.errors import UsageError


def check_options(
    scope: str, unit: str, concurrency: Any, delay: Any, timeout: Any, contradictory: bool
) -> None:
    if unit not in ("page", "site"):
        raise UsageError(f"--unit must be page or site, not {unit!r}")
    if unit == "site" and scope == "host":
        raise UsageError("--unit site needs --scope web or --scope domain: one host is one node")
    if contradictory:
        raise UsageError("--offline sends no request, so it cannot go with --refresh")
    if concurrency is not None and not (isinstance(concurrency, int) and concurrency >= 1):
        raise UsageError(f"--concurrency must be a whole number from 1 up, not {concurrency!r}")
    if delay is not None and not (isinstance(delay, int | float) and 0 <= delay < math.inf):
        raise UsageError(f"--delay must be 0 or more seconds, not {delay!r}")
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
        raise UsageError(f"--timeout must be more than 0 seconds, not {timeout!r}")


def several(values: Iterable[str] | None) -> list[str]:
    """One string is one value, and not a series of letters."""
    return [values] if isinstance(values, str) else list(values or ())


def once_each(warn: Callable[[str], None]) -> Callable[[str], None]:
    said: set[str] = set()

    def warn_once(message: str) -> None:
        if message not in said:
            said.add(message)
            warn(message)

    return warn_once
