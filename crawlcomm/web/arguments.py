"""Check and tidy the arguments of `WebOracle`."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from crawlcomm.core.errors import UsageError
from crawlcomm.support.text import without_credentials
from crawlcomm.web.network import urls


def check_options(
    scope: str, unit: str, concurrency: Any, delay: Any, timeout: Any, contradictory: bool
) -> None:
    if unit not in ("page", "site", "host"):
        raise UsageError(f"--unit must be page, site or host, not {unit!r}")
    if unit == "host" and scope == "host":
        raise UsageError("--unit host needs --scope web or --scope domain: one host is one node")
    if contradictory:
        raise UsageError("--offline sends no request, so it cannot go with --refresh")
    if concurrency is not None and not (isinstance(concurrency, int) and concurrency >= 1):
        raise UsageError(f"--concurrency must be a whole number from 1 up, not {concurrency!r}")
    if delay is not None and not (isinstance(delay, int | float) and 0 <= delay < math.inf):
        raise UsageError(f"--delay must be 0 or more seconds, not {delay!r}")
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
        raise UsageError(f"--timeout must be more than 0 seconds, not {timeout!r}")


def site_prefixes(typed: list[str], unit: str) -> list[str]:
    """Each `--site` as the address of a folder. Its scheme may be left out."""
    if typed and unit == "page":
        raise UsageError("--site sets the border of a site, so it needs --unit site")
    prefixes = []
    for prefix in typed:
        url = None
        if isinstance(prefix, str) and not prefix.startswith("/"):
            url = urls.normalise(prefix if "://" in prefix else f"https://{prefix}")
        if url is None or "?" in url or "*" in url:
            shown = without_credentials(str(prefix))
            raise UsageError(
                f"--site needs the address of a host or a folder, such as "
                f"https://example.org/~ann/, not {shown!r}"
            )
        prefixes.append(urls.origin(url) + urls.without_index(url).removesuffix("/") + "/")
    return prefixes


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
