"""`cover`: the paper's quasi-local method, which finds the communities around the first one too."""

from collections import Counter
from dataclasses import asdict, dataclass, replace
from typing import Any

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.core.errors import UsageError
from crawlcomm.core.frontier import Frontier
from crawlcomm.core.meter import BudgetSpent, Cost, Meter
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.memory.oracle import as_oracle
from crawlcomm.search.community import JSON_FORMAT, Community, Interrupted
from crawlcomm.search.outcome import Progress, boundary_of
from crawlcomm.search.plan import Plan
from crawlcomm.search.single import grow
from crawlcomm.stopping.base import StoppingRule

_FAILURES = 10  # Seeds in a row that give no community, after which there is taken to be none.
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
    progress: Progress | None = None,
) -> Cover:
    """Find the start's community, and then those around it, under one budget.

    Each further community grows from the untaken node with the most links from one community, the
    earliest community first, and takes no node twice. Last, each member with Ω > 0 moves to the
    community from which it is least outward; the given starts stay. Options are as for
    `find`, and `max_size` limits the growth of each community.
    """
    plan = Plan(method, stop, budget, max_size, seed)
    if max_communities < 1:
        raise UsageError(f"max_communities must be 1 or more, not {max_communities}")
    meter = Meter(as_oracle(oracle), budget)
    starts = meter.locate([start, *more_starts])
    found: list[Community] = []
    try:
        reason = _spread(meter, starts, plan, max_communities, progress, found)
    except BudgetSpent:
        reason = "budget"
    except KeyboardInterrupt as interrupt:
        found += [interrupt.community] if isinstance(interrupt, Interrupted) else []
        reason = "interrupted"
    communities, moved = _reassign(found, meter)
    result = Cover(communities, moved, reason, _EXPLANATIONS[reason], meter.cost())
    if reason == "interrupted":
        raise CoverInterrupted(result)
    return result


def _spread(
    meter: Meter,
    starts: list[Node],
    plan: Plan,
    most: int,
    progress: Progress | None,
    found: list[Community],
) -> str:
    """Append communities to `found`, and say why there are no more."""
    taken: set[Node] = set()
    tried: set[Node] = set()
    failures = 0
    while True:
        community = grow(meter, starts, plan, progress, barred=taken)
        tried.update(starts)
        if len(community.members) > 1 or not found:
            found.append(community)
            taken.update(community.members)
            failures = 0
        elif community.stop_reason != "exhausted":
            failures += 1
        if community.stop_reason == "budget":
            return "budget"
        if len(found) == most:
            return "max-communities"
        if failures == _FAILURES:
            return "no-community"
        seeds = (meter.ask(n) for c in found for n in c.boundary or c.links[c.starts[0]])
        usable = ([n] for n in seeds if n not in taken and n not in tried and n in meter.links)
        if not (starts := next(usable, [])):
            return "exhausted"


def _reassign(
    found: list[Community], meter: Meter
) -> tuple[list[Community], dict[Node, tuple[int, int]]]:
    """Move every outward member at once, judged by the communities as they grew."""
    home = {node: index for index, community in enumerate(found) for node in community.members}
    known = Frontier(meter, home)  # Its links allow for aliases that were learnt late.
    moved = {}
    for node, index in home.items():
        inward = Counter(home[other] for other in known.links[node] if other in home)
        if inward and 2 * inward[index] < known.degree[node] and node not in found[0].starts:
            best, count = inward.most_common(1)[0]
            if count > inward[index]:
                moved[node] = index, best
    communities = []
    for index, community in enumerate(found):
        members = [node for node in community.members if node not in moved]
        members += [node for node, (_, to) in moved.items() if to == index]
        communities.append(
            replace(
                community,
                members=members,
                boundary=boundary_of(members, known, meter),
                links={**community.links, **known.links},
                degrees={**community.degrees, **known.degree},
                titles={node: title for c in found for node, title in c.titles.items()},
            )
        )
    return communities, moved
