"""The three kinds of result, seen alike."""

from collections.abc import Iterable
from typing import Any, TypeAlias

from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover
from crawlcomm.support.text import printable

Result: TypeAlias = Community | Cover | Comparison


def communities_of(result: Result) -> list[Community]:
    if isinstance(result, Comparison):
        return [row.community for row in result.rows]
    return result.communities if isinstance(result, Cover) else [result]


def page_links_from(community: Community) -> dict[Node, list[dict[str, Any]]]:
    """Where nodes are sites: the links of each, with the links between pages behind them."""
    found: dict[Node, list[dict[str, Any]]] = {}
    for (source, target), pairs in community.page_links.items():
        found.setdefault(source, []).append({"target": target, "links": pairs})
    return found


def page_links_text(pairs: Iterable[tuple[str, str]]) -> str:
    """For a cell or an attribute. An address has neither a space nor a `>`."""
    return " ".join(printable(f"{source}>{target}") for source, target in pairs)
