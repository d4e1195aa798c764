"""All that growth does only on a crawl, where each link has a place on its page."""

import numpy as np

from crawlcomm.auto import direction
from crawlcomm.auto.arrays import Flags, Floats, Numbers, reverse, totals
from crawlcomm.auto.direction import PRIOR_LINKS, Returns, Weights
from crawlcomm.auto.explored import Explored
from crawlcomm.core.crawl import Place

# The places of the links that say where a page belongs in its site.
_STRUCTURAL_PLACES = Place.PARENT, Place.CATEGORY, Place.CONTINUATION, Place.OUTLINE
_HOME_RETURN = 0.12  # The least that a link counts which the home page returns.
_NOT_HOME = 0.5  # A page that is at least this rare as a target is not discounted as a home page.
_LISTED_ELSEWHERE = 0.5  # The factor of a link to a listing that may return it from another page.


def is_pagination(graph: Explored) -> Flags:
    """For each link, whether it joins two pages of one list."""
    return _is_in(graph, Place.CONTINUATION)


def list_numbers(graph: Explored) -> Numbers:
    """For each node its own number, except that all the pages of a paginated list share one."""
    numbers = np.arange(len(graph.nodes))
    joins = is_pagination(graph)
    source = graph.source[joins]
    target = graph.target[joins]
    while (numbers[source] != numbers[target]).any():
        np.minimum.at(numbers, source, numbers[target])
        np.minimum.at(numbers, target, numbers[source])
    return numbers


def weigh(graph: Explored, returns: Returns) -> Weights:
    """The weights on a crawl. They are those of `direction.weigh`, with what the places add."""
    rare = direction.rarity(graph)
    is_between_read = graph.target < graph.read
    is_structural = _is_in(graph, *_STRUCTURAL_PLACES)

    # A link that every page has says nothing, unless it tells where the page belongs.
    one_way_discount = np.where(is_structural, 1, rare[graph.target])
    returned_discount = direction.mutual_rarity(graph, rare) * _home_page_discount(graph, rare)
    returned_discount[is_structural | is_structural[returns.back]] = 1
    discount = np.where(returns.is_returned, returned_discount, one_way_discount)
    if_returned = graph.strength * discount

    # A listing returns a link from whichever of its pages holds the entry.
    is_to_listing = is_structural & graph.listing[graph.target]
    factor = np.where(is_to_listing & ~returns.is_returned, _LISTED_ELSEWHERE, returns.factor)
    evidence = one_way_discount * is_between_read
    factor = np.where(is_between_read, factor, _expected_factor(graph, factor, evidence))

    is_returned = returns.is_returned | is_to_listing
    reciprocity = direction.reciprocity(graph.strength * evidence, is_returned)
    return Weights(if_returned * factor, if_returned, reciprocity)


def _home_page_discount(graph: Explored, rare: Floats) -> Floats:
    """Every page links to the home page, so each link of the home page is returned regardless."""
    commoner_end = np.minimum(rare[graph.source], rare[graph.target])
    return np.asarray(np.clip(commoner_end / _NOT_HOME, _HOME_RETURN, 1))


def _expected_factor(graph: Explored, factor: Floats, evidence: Floats) -> Floats:
    """For each link, the factor that it will likely have once its target is read.

    It goes by the links of the same page whose targets were read. Where those are few, links in
    the same place on other pages fill in. So a chapter's list of its pages gains weight as they
    link back, and a site's index loses weight as they do not. The pages of one paginated list
    count as one page, since its entries all link back to the first.
    """
    page = graph.source
    if graph.listing.any():
        lists = list_numbers(graph)
        page = lists[graph.source]
        back, is_returned = reverse(page, lists[graph.target], len(lists))
        is_entry = is_returned & graph.listing[graph.source]
        factor = np.where(is_entry, (1 + graph.strength[back] / graph.strength) / 2, factor)
    place = graph.place
    usual = direction.smoothed_mean(totals(place, evidence * factor), totals(place, evidence))
    seen = totals(page, evidence * factor)[page] + PRIOR_LINKS * usual[place]
    expected: Floats = seen / (totals(page, evidence)[page] + PRIOR_LINKS)
    return expected


def _is_in(graph: Explored, *places: str) -> Flags:
    """For each link, whether it sits in one of these places."""
    if not graph.places:
        return np.zeros(len(graph.place), bool)
    return np.array([name in places for name in graph.places])[graph.place]
