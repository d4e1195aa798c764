"""The figures and reasons behind an answer, for the JSON, the terminal and the report alike."""

from collections.abc import Callable
from typing import Any

from crawlcomm.core.crawl import Place
from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import shortened
from crawlcomm.search.findings import Cut, Findings
from crawlcomm.support.text import printable

_NEAR_MISSES = 10  # Enough to show what lies just outside, without listing the whole boundary.
_LABEL_LENGTH = 60  # Leaves room on one line for the kind of link and its text.
_MAIN_TIE = 1 / 4  # A tie with less than this share of the strongest one's weight explains little.
_LINK_KINDS: dict[str | None, str] = {
    Place.CONTINUATION: "paging link",
    Place.SEQUENCE: "previous/next link",
    Place.TEXT: "in-text link",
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
    return [tie for tie in fit.ties if tie.share >= _MAIN_TIE * fit.ties[0].share]


def other_end(tie: Tie, node: Node) -> Node:
    """The end of a tie that is not `node`."""
    return tie.target if tie.source == node else tie.source


def link_kind(tie: Tie) -> str:
    """What a tie's link is called, going by its place on the page."""
    return _LINK_KINDS.get(tie.place) or f"{tie.place} link"


def tie_words(tie: Tie, node: Node, label: Callable[[Node], str]) -> str:
    """A tie as seen from `node`, with the link's text unless that only gives its target's title.

    >>> tie_words(Tie("rye", "bread", 0.8, "parent", "Up"), "rye", str.title)
    'parent link "Up" to Bread'
    >>> tie_words(Tie("rye", "oats", 0.1, "sequence", "Next: Oats"), "oats", str.title)
    'previous/next link from Rye'
    """
    link = link_kind(tie)
    text = (tie.text or "").casefold()
    title = label(tie.target).casefold()
    repeats_title = text in title or text.endswith(title)
    if not repeats_title:
        link = f'{link} "{tie.text}"'
    direction = "to" if tie.source == node else "from"
    other = shortened(label(other_end(tie, node)), _LABEL_LENGTH)
    return printable(f"{link} {direction} {other}")


def why(community: Findings) -> list[dict[str, Any]]:
    """For JSON: the members and then the near misses, each with its share and main ties."""
    members = [node for node in community.members if node in community.fits]
    entries = [_why_entry(community, node, is_member=True) for node in members]
    entries += [_why_entry(community, node, is_member=False) for node in near_misses(community)]
    return entries


def _why_entry(community: Findings, node: Node, is_member: bool) -> dict[str, Any]:
    fit = community.fits[node]
    ties = [tie._asdict() for tie in main_ties(fit)]
    return {"id": node, "member": is_member, "share": fit.share, "ties": ties}
