"""What kind of list a page holds, going by how it and the start link to each other."""

from collections.abc import Iterator

from crawlcomm.auto.lists.archives import Archive, Index, entry_slot
from crawlcomm.auto.lists.chapters import Chapter, is_marked_above
from crawlcomm.auto.lists.group import MOST, Doubt, Group, names_a_topic
from crawlcomm.auto.lists.site import Page, Site, shape


def held(site: Site, start: Page, holder: Page, upwards: bool = False) -> Iterator[list[Group]]:
    """The lists on a page that may hold the start, each from the tightest outwards.

    `upwards` is for a start that holds a list itself: what lists it is then a chapter.
    """
    place = start.placed_to(holder).place
    towards = start.shapes_to(holder)
    back = towards - holder.shapes_to(start)  # Neighbours link to each other alike.
    back = {each for each in back if place != "frame" and not _is_menu(start, holder, each)}
    is_archive = holder.is_archive or holder.continuations or place in ("tag", "category")
    for slot, at in _slots(start, holder, bool(back)):
        entries = holder.by_slot[slot].keys()
        if shape(slot) in towards:
            continue
        if back and is_archive and not upwards:
            yield [Archive(site, start, holder, slot, back)]
            if at >= 0 and len(entries) > 2:  # Its entries may each link to one list of several.
                yield [Index(site, start, holder, slot, None)]
        elif back and (len(entries) > 1 or is_marked_above(start, holder)):
            chapter = Chapter(site, start, holder, slot, back)
            # An index that every page leads back to is divided by its captions all the same.
            is_index = (
                at >= 0 and not upwards and (chapter.doubt > Doubt.LISTED or chapter.size > MOST)
            )
            yield [*(_captioned(site, start, holder, at) if is_index else ()), chapter]
        elif len(entries) > 2 and not upwards:
            if shape(slot) in start.by_shape and not holder.is_listing:
                continue  # The start has such a list too, as of related posts.
            yield [*_captioned(site, start, holder, at), Index(site, start, holder, slot, None)]


def _captioned(site: Site, start: Page, holder: Page, at: int) -> list[Index]:
    """The runs around a link that are named, and are not all of its list."""
    slot = holder.slots[at]
    runs = [] if holder.continuations else holder.runs_around(at)
    named = (run for run in runs if run.caption and names_a_topic(run.caption))
    parts = (Index(site, start, holder, slot, run) for run in named)
    return [
        each
        for each in parts
        if each.size > 2 and each.entries.keys() != holder.by_slot[slot].keys()
    ]


def _slots(start: Page, holder: Page, links_back: bool) -> list[tuple[int, int]]:
    """The longest lists of a page with the start, and its position in each, or −1 if unseen."""
    own = holder.unlike(start)
    found = {}
    for at in holder.positions(start.names)[::-1]:
        if (slot := holder.slots[at]) in own or len(holder.by_slot[slot]) < 3:
            found[slot] = at
    if links_back and holder.continuations and (paged := entry_slot(start, holder)):
        found.setdefault(paged, -1)
    if links_back and own and not found and start.placed_to(holder).place == "parent":
        # It may list only the pages between itself and the start.
        found[max(own, key=lambda each: sum(map(holder.lists, own[each])))] = -1
    return sorted(found.items(), key=lambda item: -len(holder.by_slot[item[0]]))[:3]


def _is_menu(start: Page, holder: Page, slot: int) -> bool:
    """Whether the holder has just what the start has, in a shape that has a link to the holder."""
    ours = start.in_shape(slot)
    theirs = holder.in_shape(slot)
    if ours[-1] in start.names and start.names.isdisjoint(theirs):
        return False  # A trail that ends at the page itself.
    if holder.names.isdisjoint(theirs) and (len(ours) < 4 or ours[-1] in holder.names):
        return False  # One that ends at its parent.
    same = {*ours} & {*theirs, *holder.names}
    return len(same) >= 0.8 * len({*ours}) and len(theirs) <= 1.5 * len(ours) + (len(ours) > 1)
