"""What the user asks of the answer, and so which groups would do."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import address_key, tail
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.page import SitePage


@dataclass(frozen=True)
class Request:
    """With no options, it is for a topic of a usual size.

    Attributes:
        holding: The pages besides the start that it must hold.
        least: With `most`, the range of sizes that will do.
        size: The size that is best, if the user named one.
        group: The name of the group, or the address of its holder, if the user named one.
        max_size: The most members to read.
        taken: For a section of a cover, the keys of the other sections' pages.
    """

    holding: list[SitePage] = field(default_factory=list)
    least: float = limits.LEAST_PAGES
    most: float = limits.MOST_PAGES
    size: int | None = None
    group: str | None = None
    max_size: float = inf
    taken: Collection[str] | None = None

    def wider_than(self, inner: Group) -> "Request":
        members = list(inner.members)
        return replace(self, holding=members, least=inner.size + 1, most=inf, group=None)

    def is_met_by(self, group: Group) -> bool:
        if self.group:
            return is_called(group, self.group)
        if not group.is_topic or self.is_taken(group):
            return False
        if group.evidence == Evidence.NONE and self.most < inf:
            return False  # A list of everything is an answer only if a wider one was asked for.
        return not self.wants_more_than(group) and group.likely_size <= self.most

    def wants_more_than(self, group: Group) -> bool:
        """Whether the answer may be found by reading on in a group, or in the list around it."""
        if self.group:
            return group.nests and not self.is_met_by(group)
        is_short = group.size < self.least or not all(map(group.holds, self.holding))
        return is_short and not self.is_taken(group)

    def is_taken(self, group: Group) -> bool:
        """In a cover, labels may overlap a little. No section encloses another, or is the whole."""
        if self.taken is None:
            return False
        taken = self.taken
        count = sum(link in taken or tail(link) in taken for link in group.entries)
        entries = len(group.entries)
        may_overlap = entries / 2 if group.evidence == Evidence.LABEL else entries / 20 + 1
        needed = Evidence.LISTING if group.is_complete else Evidence.WHOLE_OUTLINE
        is_doubtful = group.evidence < needed
        return count > may_overlap or is_doubtful or group.likely_size > limits.MOST_PAGES


def is_called(group: Group, wanted: str) -> bool:
    """Whether that is its name, or the address of its holder or the end of that."""
    if group.name.casefold() == wanted.strip().casefold():
        return True
    ending = "/" + address_key(wanted).lstrip("/")
    return any(f"/{key}".endswith(ending) for key in group.holder.keys)
