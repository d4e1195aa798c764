"""All that growth does only on a crawl, where each link has a place on its page."""

import numpy as np

from crawlcomm.auto.arrays import Flags, Floats, Numbers, reverse, totals
from crawlcomm.auto.explored import Explored

_FILING = "parent", "category", "continuation", "outline"
_HOME = 0.12  # The least that a link returned by the home page counts.
_PRIOR = 2.0  # How many of a page's own links outweigh what is known of such links elsewhere.


def continues(graph: Explored) -> Flags:
    """For each link, whether it joins two pages of one list."""
    return _is_in(graph, "continuation")


def lists(graph: Explored) -> Numbers:
    """For each node its own number, but one number for all the pages of a list."""
    numbers = np.arange(len(graph.nodes))
    joins = continues(graph)
    ends = graph.source[joins], graph.target[joins]
    while (numbers[ends[0]] != numbers[ends[1]]).any():
        np.minimum.at(numbers, ends[0], numbers[ends[1]])
        np.minimum.at(numbers, ends[1], numbers[ends[0]])
    return numbers


def weigh(
    graph: Explored, rare: Floats, back: Numbers, returned: Flags, worth: Floats
) -> tuple[Floats, Floats, float]:
    """Each link's weight, its weight were it returned, and the share of links that are returned.

    `rare` is each node's rarity as a target, `back` each link's reverse where it is `returned`,
    and `worth` the factor that each link has for being returned or not.
    """
    source = graph.source
    target = graph.target
    strength = graph.strength
    between = target < graph.read
    # A link that every page has says nothing, unless it tells where the page is filed.
    files = _is_in(graph, *_FILING)
    telling = np.where(files, 1, rare[target])
    # Entries of one menu all link to each other, and the home page returns no link by choice.
    mutual = np.minimum(1, 16 * np.maximum(rare[source], rare[target]))
    mutual *= np.clip(2 * np.minimum(rare[source], rare[target]), _HOME, 1)
    mutual[files | files[back]] = 1
    # A listing returns a link from whichever of its pages holds the entry.
    listed = files & graph.listing[target]
    worth = np.where(listed & ~returned, 0.5, worth)

    known = telling * between
    own = strength * known
    reciprocity = float((own[returned | listed].sum() + 1) / (own.sum() + 2))
    full = strength * np.where(returned, mutual, telling)
    return full * np.where(between, worth, _expected(graph, worth, known)), full, reciprocity


def _expected(graph: Explored, worth: Floats, known: Floats) -> Floats:
    """What a link is likely worth, going by the read ones of its page.

    Where those are few, its place on other pages fills in. So a chapter's list of its pages
    gains weight as they link back, and a site's index loses it as they do not. The pages of
    one list count as one page, since its entries all link back to the first.
    """
    page = graph.source
    place = graph.place
    strength = graph.strength
    if graph.listing.any():
        joined = lists(graph)
        page = joined[graph.source]
        back, filed = reverse(page, joined[graph.target], len(joined))
        filed &= graph.listing[graph.source]
        worth = np.where(filed, (1 + strength[back] / strength) / 2, worth)
    usual = (totals(place, known * worth) + 0.5) / (totals(place, known) + 1)
    seen = totals(page, known * worth)[page] + _PRIOR * usual[place]
    expected: Floats = seen / (totals(page, known)[page] + _PRIOR)
    return expected


def _is_in(graph: Explored, *places: str) -> Flags:
    return np.array([name in places for name in graph.places] or [False])[graph.place]
