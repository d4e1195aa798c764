"""What the user asks of the answer, and so which groups would do."""

from dataclasses import dataclass, field, replace
from math import inf

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import address_key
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
    """

    holding: list[SitePage] = field(default_factory=list)
    least: float = limits.LEAST_PAGES
    most: float = limits.MOST_PAGES
    size: int | None = None
    group: str | None = None
    max_size: float = inf

    def wider_than(self, inner: Group) -> "Request":
        """A request for any larger group that holds all members of `inner`."""
        members = list(inner.members)
        return replace(self, holding=members, least=inner.size + 1, most=inf, group=None)

    def is_met_by(self, group: Group) -> bool:
        if self.group:
            return is_called(group, self.group)
        if not group.is_topic:
            return False
        if group.evidence == Evidence.NONE and self.most < inf:
            return False  # A list of everything is an answer only if a wider one was asked for.
        return not self.wants_more_than(group) and group.likely_size <= self.most

    def wants_more_than(self, group: Group) -> bool:
        """Whether the answer may be found by reading on in a group, or in the list around it."""
        if self.group:
            return group.nests and not self.is_met_by(group)
        return group.size < self.least or not all(map(group.holds, self.holding))


def is_called(group: Group, wanted: str) -> bool:
    """Whether that is its name, or the address of its holder or the end of that."""
    if group.name.casefold() == wanted.strip().casefold():
        return True
    keys = {address_key(group.holder_url)}
    if group.holder.url == group.holder_url:
        keys |= group.holder.keys
    ending = "/" + address_key(wanted).lstrip("/")
    return any(f"/{key}".endswith(ending) for key in keys)
