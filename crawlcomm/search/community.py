"""The result of a search."""

from collections import Counter
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from crawlcomm.core.oracle import Node
from crawlcomm.search.explaining import conductance_words, why
from crawlcomm.search.findings import Cut as Cut
from crawlcomm.search.findings import Findings
from crawlcomm.search.findings import members_at as members_at
from crawlcomm.search.naming import Namer
from crawlcomm.support.text import counted

if TYPE_CHECKING:
    import networkx

JSON_FORMAT = 1


class NodeInfo(NamedTuple):
    """How one node relates to the members. A count is None if the search never learnt it.

    `links_in` and `links_out` split the node's own links into those that go to members and the
    rest; `linked_by` is the number of members that link to it.
    """

    id: Node
    title: str | None
    links_in: int | None
    links_out: int | None
    linked_by: int


@dataclass(frozen=True, repr=False, eq=False)
class Community(Findings):
    """A community, how it grew, and what it cost. `Findings` describes its fields."""

    @property
    def name(self) -> str | None:
        """Its list's name, or a few words from its pages. None with no community."""
        if self.neighbors and self.stop_step is not None and self.stop_reason != "no-community":
            return self.neighbors.names[self.stop_step]
        return self._namer.answer

    def name_at(self, step: int) -> str | None:
        """The name of C as it stood at `trace[step]`, such as at one of the `cuts`."""
        step = range(len(self.trace))[step]
        if self.neighbors and step != self.stop_step and step in self.neighbors.names:
            return self.neighbors.names[step]
        return self.name if step == self.stop_step else self._namer.cut(step)

    def info(self, node: Node) -> NodeInfo:
        """The title and link counts of a member or a boundary node."""
        linked_by = self._linked_by[node]
        if node in self.links:
            inward = sum(other in self._inside for other in self.links[node])
        elif self.directed:
            return NodeInfo(node, self.titles.get(node), None, None, linked_by)
        else:
            inward = linked_by
        degree = len(self.links[node]) if node in self.links else self.degrees.get(node)
        outward = None if degree is None else int(degree) - inward
        return NodeInfo(node, self.titles.get(node), inward, outward, linked_by)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "format": JSON_FORMAT,
            "name": self.name,
            "starts": self.starts,
            "method": self.method,
            "directed": self.directed,
            "basis": self.basis,
            "groups": [group._asdict() for group in self.groups],
            "members": self.members,
            "unread": self.unread,
            "listings": self.listings,
            "boundary": self.boundary,
            "related": self.related,
            "stop_reason": self.stop_reason,
            "explanation": self.explanation,
            "complete": self.complete,
            "confidence": self.confidence,
            "assessment": self.assessment,
            "conductance": self.conductance,
            "nodes": [self.info(node)._asdict() for node in self.members],
            "cuts": [cut._asdict() | {"name": self.name_at(cut.step)} for cut in self.cuts],
            "why": why(self),
            "page_links": [
                {"source": source, "target": target, "links": [list(pair) for pair in pairs]}
                for (source, target), pairs in self.page_links.items()
            ],
            "shed": self.shed,
            "skipped": [{"id": node, "reason": text} for node, text in self.skipped.items()],
            "notes": self.notes,
            "stop_step": self.stop_step,
            "trace": [step._asdict() for step in self.trace],
            "cost": asdict(self.cost),
            **(self.neighbors.to_dict(self.members, self.titles) if self.neighbors else {}),
        }

    def to_networkx(self) -> "networkx.Graph[Node]":
        """C, its listings and B, with the links known among them.

        Nodes have a `role` (start, member, listing or boundary), a `title` where one is known, and
        for members their joining `order`, from 1.
        """
        import networkx

        graph: networkx.Graph[Node] = networkx.DiGraph() if self.directed else networkx.Graph()
        for order, node in enumerate(self.members, 1):
            graph.add_node(node, role="start" if node in self.starts else "member", order=order)
        graph.add_nodes_from(self.boundary, role="boundary")
        graph.add_nodes_from(self.listings, role="listing")
        for node in graph:
            if node in self.titles:
                graph.nodes[node]["title"] = self.titles[node]
            graph.add_edges_from((node, to) for to in self.links.get(node, ()) if to in graph)
        return graph

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, self.members[:5]))
        if len(self.members) > 5:
            shown += ", ..."
        return (
            f"<Community of {len(self.members)} [{shown}], {conductance_words(self)}, "
            f"stop: {self.stop_reason}, {self.cost.nodes_queried} nodes queried>"
        )

    def _repr_svg_(self) -> str:
        """The picture that Jupyter shows."""
        from crawlcomm.drawing.picture import picture

        caption = (
            f"{self.name or 'No community'}: {counted(len(self.members), 'member')}, "
            f"{conductance_words(self)}, stop: {self.stop_reason}"
        )
        links = self.links
        titles = self.titles
        return picture(
            self.members, self.listings, self.boundary, self.starts, links, titles, caption
        )

    @cached_property
    def _namer(self) -> Namer:
        return Namer(self)

    @cached_property
    def _linked_by(self) -> Counter[Node]:
        return Counter(other for node in self.members for other in self.links.get(node, ()))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `community` is the best one seen until then."""

    def __init__(self, community: Community) -> None:
        super().__init__(community)
        self.community = community
