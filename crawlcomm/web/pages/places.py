"""Where on its page each link sits."""

from collections.abc import Sequence

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crawlcomm.core.oracle import Placement


def place_links(
    document: LexborHTMLParser, url: str, anchors: Sequence[tuple[str, LexborNode]]
) -> dict[str, Placement]:
    """`anchors` has every link element in document order, each with its normalised address."""
    return {link: Placement("text", " ".join(node.text().split())[:80]) for link, node in anchors}
