"""The figures and reasons behind an answer, for the JSON, the terminal and the report alike."""

from collections.abc import Callable
from typing import Any

from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import shortened
from crawlcomm.search.findings import Cut, Findings
from crawlcomm.support.text import printable

_NEAR_MISSES = 10
_LABEL = 60
_LINKS = {
    "continuation": "paging link",
    "sequence": "previous/next link",
    "text": "in-text link",
    None: "link",
}


def weighted_conductance(community: Findings) -> float | None:
    """The answer's conductance as `auto` weighs links, and None for the other methods."""
    if not community.fits or community.stop_step is None:
        return None
    return community.trace[community.stop_step].score


def conductance_words(community: Findings) -> str:
    """The conductance that the method went by."""
    weighted = weighted_conductance(community)
    if weighted is None:
        return f"conductance {community.conductance:.2f}"
    return f"weighted conductance {weighted:.2f}"


def other_cuts(community: Findings) -> list[Cut]:
    """The tighter and wider cuts."""
    return [cut for cut in community.cuts if not cut.chosen]


def has_places(community: Findings) -> bool:
    """Whether it is known where on their pages the links sit."""
    return any(tie.place for fit in community.fits.values() for tie in fit.ties)


def near_misses(community: Findings) -> list[Node]:
    """The nodes that were read and left out with the largest share of their weight inside."""
    inside = set(community.members) | community.listing_nodes
    fits = community.fits
    outside = (node for node, fit in fits.items() if fit.ties and node not in inside)
    return sorted(outside, key=lambda node: -fits[node].share)[:_NEAR_MISSES]


def main_ties(fit: Fit) -> list[Tie]:
    """The strongest tie, and those that are not far behind it."""
    return [tie for tie in fit.ties if 4 * tie.share >= fit.ties[0].share]


def other_end(tie: Tie, node: Node) -> Node:
    return tie.target if tie.source == node else tie.source


def link_kind(tie: Tie) -> str:
    return _LINKS.get(tie.place) or f"{tie.place} link"


def tie_words(tie: Tie, node: Node, label: Callable[[Node], str]) -> str:
    """A tie as seen from `node`, with the link's text unless that only gives its target's title.

    >>> tie_words(Tie("rye", "bread", 0.8, "parent", "Up"), "rye", str.title)
    'parent link "Up" to Bread'
    >>> tie_words(Tie("rye", "oats", 0.1, "sequence", "Next: Oats"), "oats", str.title)
    'previous/next link from Rye'
    """
    said = (tie.text or "").casefold()
    title = label(tie.target).casefold()
    text = "" if said in title or said.endswith(title) else f' "{tie.text}"'
    way = "to" if tie.source == node else "from"
    other = shortened(label(other_end(tie, node)), _LABEL)
    return printable(f"{link_kind(tie)}{text} {way} {other}")


def why(community: Findings) -> list[dict[str, Any]]:
    """For JSON: the members and then the near misses, each with its share and main ties."""
    members = [(node, True) for node in community.members if node in community.fits]
    return [
        {
            "id": node,
            "member": is_member,
            "share": community.fits[node].share,
            "ties": [tie._asdict() for tie in main_ties(community.fits[node])],
        }
        for node, is_member in [*members, *((node, False) for node in near_misses(community))]
    ]
