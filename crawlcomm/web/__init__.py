"""The web as a graph: pages are nodes, and a neighbour query is a fetch."""

from typing import TYPE_CHECKING, Any

from crawlcomm.web.storage.entries import CacheInfo, cache_info, clear_cache

if TYPE_CHECKING:
    from crawlcomm.web.oracle import WebOracle

__all__ = ["CacheInfo", "WebOracle", "cache_info", "clear_cache"]


def __getattr__(name: str) -> Any:
    if name == "WebOracle":  # Loads httpx and the HTML parser, which the cache commands don't need.
        from crawlcomm.web.oracle import WebOracle

        return WebOracle
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
