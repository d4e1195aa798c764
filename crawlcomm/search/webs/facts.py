"""What a result knows besides its members, where nodes are whole sites."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from crawlcomm.core.borders import bare
from crawlcomm.core.oracle import Node
from crawlcomm.support.text import printable

DIRECTLY = "directly"
THROUGH_OTHERS = "through others"


class Part(NamedTuple):
    """A group of nodes that link mostly to each other, named after its most central ones."""

    name: str
    members: list[Node]


class Neighbors(NamedTuple):
    """The sites around a community of sites."""

    names: Mapping[int, str]
    """The name of the answer and of each other cut, by its step of the trace."""
    platforms: list[Node]
    """The sites that everyone links to, the one that most members link to first."""
    next_door: list[Part]
    linked_by: Mapping[Node, int]
    """How many members link to each site."""
    links_back: Mapping[Node, str]
    """`DIRECTLY` or `THROUGH_OTHERS`, for each site from which links lead to a start."""

    def to_dict(self, members: list[Node], titles: Mapping[Node, str]) -> dict[str, Any]:
        """The keys that the JSON of such a result has besides the usual ones."""

        def described(site: Node) -> dict[str, Any]:
            return {
                "id": site,
                "name": site_label(site, titles.get(site)),
                "linked_by": self.linked_by.get(site, 0),
                "links_back": self.links_back.get(site),
            }

        return {
            "sites": list(map(described, members)),
            "platforms": list(map(described, self.platforms)),
            "next_door": [part._asdict() for part in self.next_door],
        }


def site_label(site: str, title: str | None) -> str:
    """A site's own name, or else its address."""
    return printable(title or bare(site).removesuffix("/"))
