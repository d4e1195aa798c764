"""Step 1, first part: propose the lists that the start shows, holds or links to."""

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import is_below
from crawlcomm.auto.lists.candidates import Candidates
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.mentions import mentions
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import CONTENT_PLACES, FILING_PLACES, LABEL_PLACES, Place, shape_of

_LIKELIEST_FIRST = Place.PARENT, Place.CATEGORY, Place.TAG, Place.BREADCRUMB, Place.FRAME


def propose_nearby(candidates: Candidates) -> None:
    """Try what the start shows, then its links, and once an answer is sure, only its labels."""
    start = candidates.start
    if start.is_archive and _propose_own_list(candidates):
        candidates.reads = limits.DISTANT_READS  # A listing is its own answer: look no further.
        return
    candidates.propose_shown_on(start)
    if not candidates.groups:
        _propose_own_list(candidates)
    for slot, links in slots_in_trying_order(start):
        is_settled = has_a_sure_answer(candidates)
        if not is_settled or _may_hold_labels(candidates, slot):
            try_slot(candidates, slot, links, is_settled)
    _propose_own_chapter(candidates)
    if not candidates.has(Evidence.SECTION):
        for link in _partly_shared_links(candidates)[: limits.FEW_LABELS]:
            candidates.try_link(link)


def slots_in_trying_order(start: SitePage) -> list[tuple[int, list[str]]]:
    """Each slot with its links, those first that are likeliest to say where the start belongs."""

    def rank(link: str) -> int:
        place = start.place(link)
        if place in _LIKELIEST_FIRST:
            return _LIKELIEST_FIRST.index(place)
        if is_below(start.key, link):
            return len(_LIKELIEST_FIRST)
        is_navigation = place in (Place.MENU, Place.SEQUENCE)
        return len(_LIKELIEST_FIRST) + (2 if is_navigation else 1)

    slots = []
    for slot, links in start.by_slot.items():
        last_first = list(reversed(links))  # A breadcrumb ends with the nearest parent.
        slots.append((slot, sorted(last_first, key=rank)))
    return sorted(slots, key=lambda each: (rank(each[1][0]), len(each[1]) > limits.FEW_LABELS))


def has_a_sure_answer(candidates: Candidates) -> bool:
    """Whether a label will do, or a section so small that a tighter one is not worth seeking."""
    return candidates.has(Evidence.LABEL) or candidates.has(Evidence.SECTION, limits.CHEAP_SECTION)


def try_slot(candidates: Candidates, slot: int, links: list[str], is_settled: bool) -> None:
    """Try the links of one slot until it shows itself to be a menu, or to lead to plain pages."""
    start = candidates.start
    labels = [link for link in links[: limits.MOST_LABELS] if start.place(link) in LABEL_PLACES]
    candidates.read_ahead(labels)
    is_short = len(links) <= limits.FEW_LABELS
    worth_trying = links if len(links) <= limits.MOST_LABELS else links[:1]
    for link in worth_trying:
        if not candidates.may_read(link, limits.NEARBY_READS):
            return
        page, group = candidates.try_link(link)
        if group and group.evidence == Evidence.SECTION:
            return  # The rest of a breadcrumb is found by widening, if need be.
        if page and not group and link not in labels:
            is_menu = page.by_slot.get(slot, {}).keys() | page.keys >= set(links)
            if is_menu or (not page.is_listing and (is_settled or not is_short)):
                return


def _may_hold_labels(candidates: Candidates, slot: int) -> bool:
    """Whether it is marked so, or the start's peers have it too, with other links in it."""
    start = candidates.start
    links = start.by_slot[slot].keys()
    places = set(map(start.place, links))
    if len(links) > limits.MOST_LABELS:
        return False
    if places & FILING_PLACES:
        return True
    shape = shape_of(slot)
    peers = {page for group in candidates.groups for page in group.members} - {start}
    having = [page for page in peers if shape in page.by_shape]
    varies = any(not links <= page.by_shape[shape].keys() | page.keys for page in having)
    return len(having) > len(peers) / 2 and varies and bool(places & CONTENT_PLACES)


def _partly_shared_links(candidates: Candidates) -> list[str]:
    """The links that some other pages have in the same slot and some lack, as a label is."""
    site = candidates.site
    found: dict[str, None] = {}
    for slot, links in candidates.start.by_slot.items():
        having = [page for page in site.pages.values() if slot in page.by_slot]
        if len(links) <= limits.MOST_LABELS and len(having) > len(site.pages) / 2:
            for link in links:
                count = sum(link in page.by_slot[slot] for page in having)
                if 1 < count < len(having) - 1 and not site.was_asked(link):
                    found[link] = None
    return list(found)


def _propose_own_list(candidates: Candidates) -> bool:
    """Whether the start itself holds a list. One of its entries shows what kind that is."""
    start = candidates.start
    for link in _first_entries(start):
        for entry in candidates.site.read([link]):
            if not entry.is_archive and _propose_list_of(candidates, entry):
                return True
    return False


def _propose_own_chapter(candidates: Candidates) -> None:
    """A chapter's start may list pages of its own, in navigation that its parent lacks."""
    start = candidates.start
    if candidates.is_holder(start):
        return
    for parent in [group.holder for group in candidates.groups if group.nests][:1]:
        for links in start.own_slots(parent).values():
            first = next(iter(links))
            if start.place(first) in (Place.MENU, Place.OUTLINE):
                for entry in candidates.site.read([first]):
                    if _propose_list_of(candidates, entry):
                        return


def _first_entries(start: SitePage) -> list[str]:
    """The first entry of each of the start's longest lists. A listing's may look like a menu."""
    places = {Place.LIST}
    count = limits.OWN_LISTS
    least = 2
    if start.is_archive:
        places |= {Place.TEXT, Place.MENU}
        count = limits.OWN_LISTS_OF_A_LISTING
        least = 1
    lists = [[n for n in links if start.place(n) in places] for links in start.by_slot.values()]
    lists = [links for links in lists if len(links) >= least]
    lists.sort(key=lambda links: (start.place(links[0]) == Place.MENU, -len(links)))
    return [links[0] for links in lists[:count]]


def _propose_list_of(candidates: Candidates, entry: SitePage) -> bool:
    """Propose the start's list as that entry would, and then make it the start's own."""
    start = candidates.start
    for mention in mentions(candidates.site, entry, start):
        for *_, group in candidates.proposals(mention):
            group.start = start
            group.members = {start: None, entry: None}
            is_a_chapter = group.nests and group.evidence >= Evidence.LISTING
            if (start.is_archive or is_a_chapter) and candidates.check([group]):
                return True
    return False
