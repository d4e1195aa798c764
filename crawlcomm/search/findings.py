"""What a search found, as plain data. Names and reasons are worked out from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from crawlcomm.core.advice import Advice
from crawlcomm.core.fit import Fit
from crawlcomm.core.frontier import Step
from crawlcomm.core.meter import Cost
from crawlcomm.core.oracle import Node
from crawlcomm.search.webs.facts import Neighbors


class Cut(NamedTuple):
    """A place where the community could end: C as it stood at `trace[step]`.

    `score` is its conductance with links weighted as `auto` weighs them, so without menus.
    """

    step: int
    size: int
    conductance: float
    score: float | None
    chosen: bool


class Group(NamedTuple):
    """A site's own list, and the page that shows it. `size` is None unless it was read out."""

    name: str
    holder: str
    size: int | None
    chosen: bool


class SiteList(NamedTuple):
    """What is known of a `Group`.

    `pages` are those of it that were read, in the site's order, and `at_least` is how many it is
    known to have. `step` is its place in the trace, if it is one of the cuts. The `parts` are its
    own named branches or chapters, each with its pages; they nest. `about` is its size
    by its pagination, where it was not read out.
    """

    group: Group
    pages: list[Node]
    at_least: int
    step: int | None = None
    parts: tuple[tuple[str, list[Node]], ...] = ()
    about: int | None = None


@dataclass(frozen=True, repr=False, eq=False)
class Findings:
    """The fields of a `Community`.

    Attributes:
        members: C, in joining order.
        boundary: The nodes outside C that members link to, the most linked first.
        stop_reason: A short fixed word; `explanation` says the same in a sentence.
        complete: False if the budget, Ctrl-C or an unknown node may have changed the answer.
        trace: Every step, those past the answer too.
        stop_step: The index in `trace` of the answer. A last pass may have added members to it,
            or dropped the `shed` ones. None where there are no members.
        cuts: The tighter and wider communities seen on the way, smallest first (`auto` only).
        skipped: The nodes that were left out, each with its reason.
        notes: Sentences from the oracle, such as the age of cached pages.
        links: The neighbours of every node that was read, inside C or not, with the weights.
        degrees: The degree, or with weights the strength, of every node that was read or measured.
        confidence: "clear" or "weak" for `auto`, and otherwise None. `assessment` says why, and
            for a weak answer what to try next.
        listings: Pages that tie the members together without being content, such as tag archives.
            They are in the trace, but neither members nor on the boundary.
        listing_nodes: Every listing that was read, inside C or not.
        fits: For `auto`, how well each node that was read fits, in joining order.
        page_links: Where nodes are sites, the links between pages behind each link of a member.
        related: The nodes nearest to the start that are not members, nearest first.
        unknown: Those of the `skipped` that may be there all the same. Internal.
        basis: "list" if the answer is one of a site's own lists, and else "links".
        groups: The site's groups that were seen to hold the start.
        lists: What was read of each of the `groups`. Internal.
        advice: The options that are worth trying next, the best first. Internal.
        unread: The members that `quick` took from a list without reading them.
        neighbors: Where nodes are sites, the platforms and the groups next door. Internal.
    """

    members: list[Node]
    boundary: list[Node]
    stop_reason: str
    trace: list[Step]
    cost: Cost
    starts: list[Node]
    method: str
    directed: bool
    explanation: str
    complete: bool
    stop_step: int | None
    shed: list[Node] = field(default_factory=list)
    cuts: list[Cut] = field(default_factory=list)
    skipped: Mapping[Node, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    links: Mapping[Node, Mapping[Node, float]] = field(default_factory=dict)
    degrees: Mapping[Node, float] = field(default_factory=dict)
    titles: Mapping[Node, str] = field(default_factory=dict)
    confidence: str | None = None
    assessment: str = ""
    listings: list[Node] = field(default_factory=list)
    listing_nodes: frozenset[Node] = frozenset()
    fits: Mapping[Node, Fit] = field(default_factory=dict)
    page_links: Mapping[tuple[Node, Node], list[tuple[str, str]]] = field(default_factory=dict)
    related: list[Node] = field(default_factory=list)
    unknown: list[Node] = field(default_factory=list)
    basis: str = "links"
    groups: list[Group] = field(default_factory=list)
    lists: list[SiteList] = field(default_factory=list)
    advice: tuple[Advice, ...] = ()
    unread: list[Node] = field(default_factory=list)
    neighbors: Neighbors | None = None

    @property
    def conductance(self) -> float:
        """The share of the members' links that leave the community. Lower is tighter."""
        return self._conductance

    @property
    def ordered(self) -> list[Node]:
        """The members in the site's own order, where a list gives one. Internal."""
        listed = (node for each in self.lists if each.group.chosen for node in each.pages)
        return list(dict.fromkeys([*filter(self._inside.__contains__, listed), *self.members]))

    def members_at(self, step: int) -> list[Node]:
        """C as it stood at `trace[step]`, such as at one of the `cuts`."""
        return [node for node in members_at(self.trace, step) if node not in self.listing_nodes]

    @cached_property
    def _inside(self) -> frozenset[Node]:
        return frozenset(self.members)

    @cached_property
    def _conductance(self) -> float:
        volume = inside = 0.0
        for node in self.members:
            links = self.links.get(node, {})  # An unread member has none that are known.
            volume += sum(links.values())
            inside += sum(links[other] for other in links if other in self._inside)
        return 1 - inside / volume if volume else 1.0


def members_at(trace: list[Step], step: int) -> list[Node]:
    """Play a trace up to and including a step."""
    members: dict[Node, None] = {}
    for each in trace[: range(len(trace))[step] + 1]:
        members.update(dict.fromkeys(each.added))
        for node in each.removed:
            del members[node]
    return list(members)
