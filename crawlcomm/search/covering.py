"""`cover`: the paper's quasi-local method, which finds the communities around the first one too."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, replace
from math import inf
from typing import Any

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.auto.lists.limits import LEAST_ENTRIES
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.crawl import FILING_PLACES, Place
from crawlcomm.core.driver import Driver
from crawlcomm.core.errors import UsageError
from crawlcomm.core.frontier import Frontier
from crawlcomm.core.meter import Cost, Meter
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.memory.oracle import as_oracle
from crawlcomm.search.community import JSON_FORMAT, Community, Interrupted
from crawlcomm.search.home import home_alone, home_page, is_home_alone
from crawlcomm.search.listed import reads_lists
from crawlcomm.search.outcome import Progress, boundary_of, notes_of, until_cut_short
from crawlcomm.search.plan import Plan
from crawlcomm.search.sections import known_pages, map_site
from crawlcomm.search.single import grow
from crawlcomm.search.webs.finding import are_sites, cover_sites
from crawlcomm.stopping.base import StoppingRule

_FAILURES = 10  # Seeds in a row that give no community, after which there is taken to be none.
_FEW = 5  # Fewer members than this, beside a community this many times as large, are no topic.
_MOST_COMMUNITIES = 10  # Along links there is no end to them, as there is to a site's sections.
_TEMPLATE_PLACES = Place.MENU, Place.BYLINE, Place.BREADCRUMB
_EXPLANATIONS = {
    "max-communities": "The limit on the number of communities was reached.",
    "exhausted": "Every node that the communities link to has been tried.",
    "no-community": f"{_FAILURES} nodes of the boundary in a row gave no further community.",
    "budget": "The budget ran out, so the cover may be incomplete.",
    "interrupted": "Interrupted, so the cover may be incomplete.",
}


@dataclass(frozen=True)
class Cover:
    """Communities that share no node, the start's first.

    `moved` gives, for each node that the last pass moved, the indexes in `communities` of where it
    grew and where it ended. A community's `trace` shows its growth before that pass, and its `cost`
    is the running total when it stopped.
    """

    communities: list[Community]
    moved: dict[Node, tuple[int, int]]
    stop_reason: str
    explanation: str
    cost: Cost
    known_pages: int = 0
    """For a site's sections, how many pages links were seen to lead to. Internal."""

    @property
    def shown(self) -> list[Community]:
        """The communities for people to read: without a home page's entry, if others follow."""
        if len(self.communities) > 1 and is_home_alone(self.communities[0]):
            return self.communities[1:]
        return self.communities

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "format": JSON_FORMAT,
            "communities": [community.to_dict() for community in self.communities],
            "moved": [{"id": node, "from": a, "to": b} for node, (a, b) in self.moved.items()],
            "stop_reason": self.stop_reason,
            "explanation": self.explanation,
            "cost": asdict(self.cost),
        }


class CoverInterrupted(KeyboardInterrupt):
    """Ctrl-C during `cover`, with the communities found until then."""

    def __init__(self, cover: Cover) -> None:
        super().__init__(cover)
        self.cover = cover


def cover(
    oracle: NeighborOracle | Any,
    start: Node,
    *more_starts: Node,
    method: str | Agglomerator = "auto",
    stop: str | StoppingRule | None = None,
    budget: int | None = None,
    max_size: int | None = None,
    seed: int = 0,
    max_communities: int | None = None,
    size: int | None = None,
    basis: str | None = None,
    quick: bool = False,
    progress: Progress | None = None,
) -> Cover:
    """Find the start's community, and then those around it, under one budget.

    On a site with lists of its own, they are its main sections, the largest first, and as many as
    the budget allows unless `max_communities` is given. Elsewhere that is 10 by default.

    Otherwise, with the default method, each further community is that of an ordinary node near an
    earlier one, and a node that two would take goes to the one that it fits better. With the others
    it grows from the untaken node with the most links from one community and takes no node twice;
    last, each member with Ω > 0 moves to the community from which it is least outward. The given
    starts stay. Options are as for `find`, and `max_size` limits the growth of each community.
    """
    plan = Plan(method, stop, budget, max_size, seed, size=size, basis=basis, quick=quick)
    if max_communities is not None and max_communities < 1:
        raise UsageError(f"max_communities must be 1 or more, not {max_communities}")
    oracle = as_oracle(oracle)
    meter = Meter(oracle, plan.budget_for(oracle))
    starts = meter.locate([start, *more_starts])
    if plan.is_default and are_sites(meter, starts):
        most = max_communities or _MOST_COMMUNITIES
        groups, reason = cover_sites(meter, starts, plan, most, progress)
        return _unless_interrupted(Cover(groups, {}, reason, _EXPLANATIONS[reason], meter.cost()))
    site = Site(meter, quick)
    home = home_page(site, starts, start) if plan.is_default else None
    found: list[Community] = []
    with until_cut_short(meter) as ending:
        found.append(home_alone(meter, home) if home else _grown(meter, starts, plan, progress))
        reason = _limit(found, found[0], max_communities or inf)
        if not reason and reads_lists(meter, starts[0], plan):
            reason = _add_sections(site, plan, max_communities or inf, progress, found)
        if not reason:
            most = max_communities or _MOST_COMMUNITIES
            reason = _spread(meter, replace(plan, basis="links"), most, progress, found)
    return _unless_interrupted(_finished(found, ending.reason or reason, site, plan))


def _unless_interrupted(result: Cover) -> Cover:
    if result.stop_reason == "interrupted":
        raise CoverInterrupted(result)
    return result


def _grown(
    meter: Meter,
    starts: list[Node],
    plan: Plan,
    progress: Progress | None,
    taken: Collection[Node] = (),
) -> Community:
    """One community. After Ctrl-C it is the best so far, and its stop reason says so."""
    try:
        return grow(meter, starts, plan, progress, taken)
    except Interrupted as interrupt:
        return interrupt.community


def _add_sections(
    site: Site, plan: Plan, most: float, progress: Progress | None, found: list[Community]
) -> str:
    """Append a site's sections to `found`, and say why there are no more. Empty if it has none."""
    sections, reason = map_site(site, found[0], plan, most - 1, progress)
    found += sections
    has_lists = any(each.basis == "list" for each in found)
    return reason if has_lists or reason == "interrupted" else ""


def _limit(found: list[Community], last: Community, most: float) -> str:
    """Why no further community is to be looked for. Empty if one is."""
    if last.stop_reason in ("budget", "interrupted"):
        return last.stop_reason
    return "max-communities" if len(found) == most else ""


def _finished(found: list[Community], reason: str, site: Site, plan: Plan) -> Cover:
    """Give each node to one community, and say how much of a site they hold."""
    meter = site.meter
    read = (node for each in found for node in each.members if node in meter.links)
    known = Driver(meter, dict.fromkeys(read))
    homes = _best_fits(found) if plan.is_default else _least_outward(found, known)
    communities, moved = _reassign(found, homes, known, meter)
    result = Cover(communities, moved, reason, _EXPLANATIONS[reason], meter.cost())
    if all(each.basis == "links" for each in communities):
        return result
    first, *sections = communities
    sections = [each for each in sections if len(each.members) >= LEAST_ENTRIES]
    sections.sort(key=lambda each: -len(each.members))
    placed = sum(len(each.members) for each in (first, *sections) if each.name)
    pages = max(placed, known_pages(site))
    share = f"These hold {placed:,} of the {pages:,} pages that are known ({placed / pages:.0%})."
    why = "No further section was found." if reason == "exhausted" else result.explanation
    if reason == "budget" and not plan.quick:
        why += " With --quick it goes further."
    return replace(
        result, communities=[first, *sections], explanation=f"{share} {why}", known_pages=pages
    )


def _spread(
    meter: Meter, plan: Plan, most: int, progress: Progress | None, found: list[Community]
) -> str:
    """Append the communities that links give to `found`, and say why there are no more."""
    community = found[0]
    failures = 0
    taken = set(community.members)
    tried = set(community.starts)
    while not (reason := _limit(found, community, most)):
        if failures == _FAILURES:
            return "no-community"
        names = _ordinary_nodes(found, meter) if plan.is_default else _most_linked(found)
        seeds = (meter.ask(name) for name in names)
        usable = (n for n in seeds if n not in taken and n not in tried and n in meter.links)
        starts = next(([n] for n in usable if not (plan.is_default and n in meter.listings)), [])
        if not starts:
            return "exhausted"
        community = _grown(meter, starts, plan, progress, taken)
        tried.update(starts)
        fresh = [node for node in community.members if node not in taken]
        largest = max((len(each.members) for each in found if plan.is_default), default=0)
        is_scrap = len(fresh) < min(_FEW, largest / _FEW)
        is_new = len(fresh) > max(1, len(community.members) / 2) and not is_scrap
        if is_new or community.stop_reason == "interrupted":
            found.append(community)
            taken.update(fresh)
            failures = 0
        elif community.stop_reason != "exhausted":
            if len(community.members) <= 1:
                failures += 1
            tried.update(fresh)
    return reason


def _most_linked(found: list[Community]) -> Iterator[Node]:
    return (node for each in found for node in each.boundary or each.links[each.starts[0]])


def _ordinary_nodes(found: list[Community], meter: Meter) -> Iterator[Node]:
    """The nodes around the communities, nearest first, without menu entries and indexes.

    What only a menu leads to is a way into the site and not part of a topic. So it is read, and
    the pages that it lists come in its place.
    """
    in_content: dict[Node, None] = {}
    in_menus: dict[Node, None] = {}

    def sort_links(node: Node) -> None:
        placed = meter.placements.get(node, {})
        for other in meter.links.get(node, ()):
            is_menu = other in placed and placed[other].place in _TEMPLATE_PLACES
            (in_menus if is_menu else in_content)[meter.aliases.get(other, other)] = None

    for community in found:
        for node in (*community.members, *community.listings):
            sort_links(node)
    near = (node for each in found for node in (*each.fits, *each.boundary))
    yield from (node for node in near if node in in_content and node not in in_menus)
    for entry in [*in_menus, *(node for node in in_content if node in meter.listings)]:
        sort_links(page := meter.ask(entry))
        places = {each.place for each in meter.placements.get(page, {}).values()}
        if Place.OUTLINE in places or places & FILING_PLACES:
            yield page  # A menu may hold every page, and this one says where it belongs.
        yield from [node for node in in_content if node not in in_menus]


def _best_fits(found: list[Community]) -> dict[Node, int]:
    """For each member, the index of the community that holds most of its weight."""
    homes: dict[Node, int] = {}
    for index, community in enumerate(found):
        for node in community.members:
            home = found[homes.setdefault(node, index)]
            if (
                node not in home.starts
                and home.basis == "links"
                and node in community.fits
                and community.fits[node].share > home.fits[node].share
            ):
                homes[node] = index
    return homes


def _least_outward(found: list[Community], known: Frontier) -> dict[Node, int]:
    """Move every outward member at once, judged by the communities as they grew."""
    grown = {node: index for index, community in enumerate(found) for node in community.members}
    homes = dict(grown)
    for node, index in grown.items():
        inward: dict[int, float] = defaultdict(int)
        for other in filter(grown.__contains__, known.links[node]):
            inward[grown[other]] += known.links[node][other]
        best = max(inward, key=inward.__getitem__, default=index)
        is_outward = 2 * inward[index] < known.degree[node] and node not in found[0].starts
        if is_outward and inward[best] > inward[index]:
            homes[node] = best
    return homes


def _reassign(
    found: list[Community], homes: dict[Node, int], known: Driver, meter: Meter
) -> tuple[list[Community], dict[Node, tuple[int, int]]]:
    """Put each member in its home. `known` has their links, with aliases that were learnt late."""
    first = {node: i for i, each in reversed(list(enumerate(found))) for node in each.members}
    moved = {node: (first[node], home) for node, home in homes.items() if home != first[node]}
    titles = {node: title for each in found for node, title in each.titles.items()}
    communities = []
    for index, community in enumerate(found):
        members = [
            node for node in dict.fromkeys([*community.members, *moved]) if homes[node] == index
        ]
        inside = set(members)
        boundary = boundary_of([node for node in members if node in known.links], known, meter)
        explanation = community.explanation
        if community.basis == "list" and (lost := len(community.members) - len(members)):
            explanation += f" Earlier lists have {lost:,} of them."
        communities.append(
            replace(
                community,
                members=members,
                unread=[node for node in community.unread if node in inside],
                explanation=explanation,
                boundary=[n for n in boundary if n not in inside and n not in community.listings],
                links={**community.links, **known.links},
                degrees={**community.degrees, **known.degree},
                titles=titles,
                notes=notes_of(known, meter),
            )
        )
    return communities, moved
