"""For `cover`: a site's own sections, each found from a page that no earlier one holds."""

from collections import deque
from collections.abc import Iterator

from crawlcomm.auto.lists.addresses import address_key as name
from crawlcomm.auto.lists.addresses import tail
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.listed import ListAnswer
from crawlcomm.search.outcome import Progress
from crawlcomm.search.plan import Plan

_FAILURES = 20  # Pages in a row that are in no further section, after which there is none.
_FEW = 5


def _marks(pages: list[Node]) -> set[str]:
    """Their names, and those of their copies in another version of the site."""
    return {mark for page in pages for mark in (name(page), tail(name(page)))}


def sections(
    meter: Meter, first: Community, plan: Plan, progress: Progress | None
) -> Iterator[Community]:
    """Pages are tried in the order in which the site shows them, a listing by its first entry."""
    taken = _marks(first.members if first.name else [])
    seen = set(map(name, first.starts))
    waiting: deque[Node] = deque()

    def entries(page: Node) -> list[Node]:
        layout = meter.crawl.layout(page)
        placed = meter.placements.get(page, {})
        links = [link for link in dict.fromkeys(layout.targets if layout else ()) if link in placed]
        return sorted(links, key=lambda link: placed[link].place == "text")

    for page in (*first.members, *first.listings):
        waiting.extend(entries(page))
    failures = 0
    while waiting and failures < _FAILURES:
        if name(link := waiting.popleft()) in seen or not taken.isdisjoint(_marks([link])):
            continue
        seen.add(name(link))
        page = meter.ask(link)
        if page not in meter.links or name(page) in taken:
            continue
        if page in meter.listings or ((layout := meter.crawl.layout(page)) and layout.is_archive):
            listed = [n for n in entries(page) if meter.placements[page][n].place == "list"]
            waiting.extendleft([n for n in listed if name(n) not in taken][:1])
            waiting.extend(entries(page))
            continue
        found = ListAnswer(meter, [page], plan, progress, taken).answer()
        fresh = [node for node in found.members if name(node) not in taken] if found else []
        failures += 1
        if found and (len(fresh) >= _FEW or found.stop_reason == "interrupted"):
            taken.update(_marks(fresh))
            failures = 0
            yield found
        for each in (page, *fresh, *(found.listings if found else ())):
            waiting.extend(entries(each))
