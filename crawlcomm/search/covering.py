"""`cover`: the paper's quasi-local method, which finds the communities around the first one too."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.core.driver import Driver
from crawlcomm.core.errors import UsageError
from crawlcomm.core.frontier import Frontier
from crawlcomm.core.meter import BudgetSpent, Cost, Meter
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.memory.oracle import as_oracle
from crawlcomm.search.community import JSON_FORMAT, Community, Interrupted
from crawlcomm.search.home import apart, is_home
from crawlcomm.search.listed import reads_lists
from crawlcomm.search.outcome import Progress, boundary_of, notes_of
from crawlcomm.search.plan import Plan
from crawlcomm.search.sections import sections
from crawlcomm.search.single import grow
from crawlcomm.stopping.base import StoppingRule

_FAILURES = 10  # Seeds in a row that give no community, after which there is taken to be none.
_FEW = 5  # Fewer members than this, beside a community this many times as large, are no topic.
_FURNITURE = "menu", "byline", "breadcrumb"
_FILED = "outline", "parent", "category"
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
    max_communities: int = 10,
    size: int | None = None,
    basis: str | None = None,
    progress: Progress | None = None,
) -> Cover:
    """Find the start's community, and then those around it, under one budget.

    On a site with lists of its own, they are its sections.

    Otherwise, with the default method, each further community is that of an ordinary node near an
    earlier one, and a node that two would take goes to the one that it fits better. With the others
    it grows from the untaken node with the most links from one community and takes no node twice;
    last, each member with Ω > 0 moves to the community from which it is least outward. The given
    starts stay. Options are as for `find`, and `max_size` limits the growth of each community.
    """
    plan = Plan(method, stop, budget, max_size, seed, size=size, basis=basis)
    if max_communities < 1:
        raise UsageError(f"max_communities must be 1 or more, not {max_communities}")
    oracle = as_oracle(oracle)
    meter = Meter(oracle, plan.budget_for(oracle))
    starts = meter.locate([start, *more_starts])
    found: list[Community] = []
    try:
        found.append(_first(meter, starts, start, plan, progress))
        reason = _sections(meter, plan, max_communities, progress, found) or _spread(
            meter, replace(plan, basis="links"), max_communities, progress, found
        )
    except BudgetSpent:
        reason = "budget"
    except KeyboardInterrupt as interrupt:
        found += [interrupt.community] if isinstance(interrupt, Interrupted) else []
        reason = "interrupted"
    known = Driver(meter, {node: None for each in found for node in each.members})
    homes = _best_fits(found) if plan.is_default else _least_outward(found, known)
    communities, moved = _reassign(found, homes, known, meter)
    result = Cover(communities, moved, reason, _EXPLANATIONS[reason], meter.cost())
    if reason == "interrupted":
        raise CoverInterrupted(result)
    return result


def _first(
    meter: Meter, starts: list[Node], typed: Node, plan: Plan, progress: Progress | None
) -> Community:
    """A home page keeps no topic to itself. `typed` is the first start as it was given."""
    if plan.is_default and len(starts) == 1 and is_home(starts[0], typed, meter.links, 0.9):
        return apart(grow(meter, starts, Plan("outwardness", "none", max_size=1)))
    return grow(meter, starts, plan, progress)


def _sections(
    meter: Meter, plan: Plan, most: int, progress: Progress | None, found: list[Community]
) -> str:
    """Append a site's sections to `found`, and say why there are no more. Empty if it has none."""
    if not reads_lists(meter, found[0].starts[0], plan):
        return ""
    following = sections(meter, found[0], plan, progress)
    while not (reason := _limit(found, found[-1], most)) and (section := next(following, None)):
        found.append(section)
    if reason == "interrupted":
        raise KeyboardInterrupt
    return reason or "exhausted" * any(each.basis == "list" for each in found)


def _limit(found: list[Community], last: Community, most: int) -> str:
    if last.stop_reason in ("budget", "interrupted"):
        return last.stop_reason
    return "max-communities" * (len(found) == most)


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
        community = grow(meter, starts, plan, progress, taken)
        tried.update(starts)
        fresh = [node for node in community.members if node not in taken]
        largest = max((len(each.members) for each in found if plan.is_default), default=0)
        is_scrap = len(fresh) < min(_FEW, largest / _FEW)
        if len(fresh) > max(1, len(community.members) / 2) and not is_scrap:
            found.append(community)
            taken.update(fresh)
            failures = 0
        elif community.stop_reason != "exhausted":
            failures += len(community.members) <= 1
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
            is_menu = other in placed and placed[other].place in _FURNITURE
            (in_menus if is_menu else in_content)[meter.aliases.get(other, other)] = None

    for community in found:
        for node in (*community.members, *community.listings):
            sort_links(node)
    near = (node for each in found for node in (*each.fits, *each.boundary))
    yield from (node for node in near if node in in_content and node not in in_menus)
    for entry in [*in_menus, *(node for node in in_content if node in meter.listings)]:
        sort_links(page := meter.ask(entry))
        if any(each.place in _FILED for each in meter.placements.get(page, {}).values()):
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
        boundary = boundary_of(members, known, meter)
        lost = len(community.members) - len(members) if community.basis == "list" else 0
        communities.append(
            replace(
                community,
                members=members,
                explanation=community.explanation
                + f" Earlier lists have {lost:,} of them." * (lost > 0),
                boundary=[node for node in boundary if node not in community.listings],
                links={**community.links, **known.links},
                degrees={**community.degrees, **known.degree},
                titles=titles,
                notes=notes_of(known, meter),
            )
        )
    return communities, moved
