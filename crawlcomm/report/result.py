"""The three kinds of result, seen alike."""

from typing import Any, TypeAlias

from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover

Result: TypeAlias = Community | Cover | Comparison


def communities_of(result: Result) -> list[Community]:
    if isinstance(result, Comparison):
        return [row.community for row in result.rows]
    return result.communities if isinstance(result, Cover) else [result]


def page_links_from(community: Community) -> dict[Node, list[dict[str, Any]]]:
    """Where nodes are sites: the links of each, with the links between pages behind them."""
    found: dict[Node, list[dict[str, Any]]] = {}
    for (source, target), pairs in getattr(community, "page_links", {}).items():
        found.setdefault(source, []).append({"target": target, "links": pairs})
    return found
