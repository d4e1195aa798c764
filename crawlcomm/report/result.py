"""The three kinds of result, seen alike."""

from typing import TypeAlias

from crawlcomm.search.community import Community
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover

Result: TypeAlias = Community | Cover | Comparison


def communities_of(result: Result) -> list[Community]:
    if isinstance(result, Comparison):
        return [row.community for row in result.rows]
    return result.communities if isinstance(result, Cover) else [result]
