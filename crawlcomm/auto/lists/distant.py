"""Step 1, second part: propose lists that the start does not link to, or that no page shows."""

from collections.abc import Iterable
from heapq import nlargest

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import is_below, nearness
from crawlcomm.auto.lists.candidates import Candidates
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.kinds import KINDS
from crawlcomm.auto.lists.kinds.index import Index
from crawlcomm.auto.lists.mentions import entry_slot
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import Place

Hubs = dict[SitePage, None]
"""The pages met on the way that may lead on to the start's list: listings, and pages above it."""


def propose_distant(candidates: Candidates, most_pages: float) -> None:
    """Try pages ever further from the start, unless it is filed under over `most_pages` pages."""
    if candidates.reads >= limits.DISTANT_READS or _is_filed_under_more(candidates, most_pages):
        return
    hubs: Hubs = {}
    _try_listings_at_hand(candidates)
    _walk_towards_start(candidates, hubs)
    if candidates.has(Evidence.WHOLE_OUTLINE):
        return
    _try_menu(candidates, hubs)
    for hub in list(hubs)[: limits.HUBS]:
        _try_lists_of_lists(candidates, hub, hubs)
    for hub in sorted(hubs, key=lambda hub: -nearness(hub.key, candidates.start.key)):
        if hub.pagination and not candidates.is_holder(hub):
            _page_through(candidates, hub)


def propose_unlisted(candidates: Candidates) -> None:
    """The last resort: groups that no page lists, such as the start's folder."""
    for kind in KINDS:
        for chain in kind.unlisted(candidates.site, candidates.start):
            if candidates.has(Evidence.FOLDER):
                return
            candidates.check(chain)


def _is_filed_under_more(candidates: Candidates, most_pages: float) -> bool:
    return any(
        group.evidence >= Evidence.SECTION and group.is_topic and group.likely_size > most_pages
        for group in candidates.groups
    )


def _try_listings_at_hand(candidates: Candidates) -> None:
    """Those that were read as entries of other lists cost nothing, as subcategories are."""
    for page in list(candidates.site.pages.values()):
        if page.is_archive and page.shapes_to(candidates.start):
            candidates.try_link(page.key)


def _walk_towards_start(candidates: Candidates, hubs: Hubs) -> None:
    """Try the known pages whose addresses are most like the start's. Each step shows new ones."""
    site = candidates.site
    for count in limits.STEPS_TOWARDS_START:
        untried = (
            link
            for link in site.urls
            if not site.was_asked(link) or site.get(link) not in (None, *candidates.tried)
        )
        nearest = nlargest(count, untried, key=lambda link: nearness(link, candidates.start.key))
        _try_row(candidates, nearest, count, hubs)


def _try_menu(candidates: Candidates, hubs: Hubs) -> None:
    """Try the start's links that stand outside its sentences."""
    start = candidates.start
    links = dict.fromkeys(link for link in start.links if start.place(link) != Place.TEXT)
    _try_row(candidates, links, limits.MENU_MISSES, hubs)


def _try_lists_of_lists(candidates: Candidates, hub: SitePage, hubs: Hubs) -> None:
    """A hub may list the site's categories. Short lists are likelier to, so they come first."""
    own = [list(links) for s, links in hub.by_slot.items() if s not in candidates.start.by_slot]
    own.sort(key=lambda links: (len(links) < limits.LEAST_ENTRIES, len(links)))
    for links in own[: limits.HUB_SLOTS]:
        if candidates.has(Evidence.MENTION) and candidates.reads > limits.READS_BEYOND_A_MENTION:
            return
        sample = links[: limits.LEAST_ENTRIES]
        if not any(group.entries.keys() & sample for group in candidates.groups):
            _try_row(candidates, links, 1, hubs)


def _try_row(candidates: Candidates, links: Iterable[str], misses: int, hubs: Hubs) -> None:
    """Try links until `misses` of them have led to plain pages.

    Of a row of listings all are read, as the first that will do may not be the best. But once one
    will do, the first plain page ends the row.
    """
    if candidates.has(Evidence.LISTING):
        return
    links = list(links)
    candidates.read_ahead(links[:misses])
    for link in links:
        if not candidates.may_read(link, limits.DISTANT_READS):
            return
        page, group = candidates.try_link(link)
        if page is None:
            continue
        if group or page.is_archive:
            hubs[page] = None
            continue
        if candidates.site.is_home(page) or is_below(candidates.start.key, link):
            hubs[page] = None
        misses -= 1
        if misses == 0 or candidates.has(Evidence.LISTING):
            return


def _page_through(candidates: Candidates, listing: SitePage) -> None:
    """The start may be on a later page of a listing that it does not link to."""
    slot = entry_slot(candidates.start, listing)
    if slot is None or candidates.has(Evidence.LISTING):
        return
    index = Index(candidates.site, candidates.start, listing, slot)
    while index.evidence > Evidence.NONE and not index.lists_start:
        is_spent = candidates.reads + len(index.listings) > limits.READS_WITH_PAGING
        if is_spent or not index.find_more():
            break
    candidates.reads += len(index.listings) - 1
    candidates.tried.update(index.listings)
    if index.lists_start:
        candidates.check([index])
