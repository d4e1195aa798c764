"""A still map of a community, as SVG."""

import math
from collections.abc import Collection, Mapping, Sequence
from html import escape

from crawlcomm.drawing.labels import labels, shortened
from crawlcomm.drawing.layout import layout
from crawlcomm.drawing.templates import own_links
from crawlcomm.support.names import Node
from crawlcomm.support.text import printable

COLOURS = {"start": "#d55e00", "member": "#0072b2", "listing": "#009e73", "boundary": "#9aa3ad"}
"""By role. The first three are from Okabe and Ito's palette for colour-blind readers."""

_WIDTH = 680
_HEIGHT = 440
_MOST_MEMBERS = 2000
_MOST_BOUNDARY = 150
_MOST_LINKS = 2500
_MOST_LABELS = 80


def picture(
    members: Sequence[Node],
    listings: Sequence[Node],
    boundary: Sequence[Node],
    starts: Sequence[Node],
    links: Mapping[Node, Collection[Node]],
    titles: Mapping[Node, str],
    caption: str,
) -> str:
    """An SVG document with its own white ground. Of a large community it draws the first nodes."""
    core = list(dict.fromkeys([*starts, *listings[:_MOST_BOUNDARY], *members[:_MOST_MEMBERS]]))
    rim = [node for node in boundary[:_MOST_BOUNDARY] if node not in starts]
    if titles and all("://" in str(node) for node in core):
        links = own_links(links, [members])
    places = layout(core, [rim], links)
    reach = max(1, *(math.hypot(x, y) for x, y, _ in places.values()))
    at = {
        node: (_WIDTH * (0.5 + 0.44 * x / reach), _HEIGHT * (0.47 + 0.43 * y / reach))
        for node, (x, y, _) in places.items()
    }
    names = labels(list(at), titles)
    size = min(7, max(2, 70 / math.sqrt(len(core))))
    inside = set(core)
    named = core if len(core) <= _MOST_LABELS else starts
    pairs = [
        (a, b) for a in core for b in links.get(a, ()) if b in inside or (b in at and len(rim) < 40)
    ]
    lines = "".join(
        "M{:.0f} {:.0f}L{:.0f} {:.0f}".format(*at[a], *at[b])
        for a, b in pairs[:: 1 + len(pairs) // _MOST_LINKS]
    )
    shapes = [
        '<circle cx="{:.1f}" cy="{:.1f}" '.format(*at[node])
        + (
            f'r="{size + 3:.1f}" fill="{COLOURS["start"]}" stroke="#1c2430" stroke-width="2"'
            if node in starts
            else f'r="{size:.1f}" fill="{COLOURS["listing" if node in listings else "member"]}"'
            if node in inside
            else f'r="3" fill="#fff" stroke="{COLOURS["boundary"]}"'
        )
        + f"><title>{escape(names[node])}</title></circle>"
        for node in reversed(at)
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" role="img" '
        f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-family="sans-serif" font-size="11" fill="#1c2430" '
        f'text-anchor="middle"><rect width="100%" height="100%" fill="#fff"/>'
        f'<path d="{lines}" fill="none" stroke="#d5dde5" stroke-width="0.7"/>{"".join(shapes)}'
        f'<g stroke="#fff" stroke-width="3" paint-order="stroke">'
        f"{_captions(named, at, names, size)}</g>"
        f'<text x="50%" y="{_HEIGHT - 8}">{escape(printable(caption))}</text></svg>'
    )


def _captions(
    nodes: Sequence[Node],
    at: Mapping[Node, tuple[float, float]],
    names: Mapping[Node, str],
    size: float,
) -> str:
    """Labels above the nodes, leaving out those that would cover an earlier one."""
    placed: list[tuple[float, float, str]] = []
    for node in nodes:
        x, y = at[node]
        text = shortened(names[node], 24)
        if all(abs(y - v) > 13 or abs(x - u) > 3.2 * len(text + t) for u, v, t in placed):
            placed.append((x, y, text))
    return "".join(
        f'<text x="{x:.0f}" y="{y - size - 6:.0f}">{escape(text)}</text>' for x, y, text in placed
    )
