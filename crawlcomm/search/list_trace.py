"""The trace of an answer from a list: its members join from the tightest list outwards."""

from collections import Counter

from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.driver import Replay
from crawlcomm.core.oracle import Node
from crawlcomm.search.list_reasons import own_links


class ListTrace:
    """Each of the `shown` lists that lies within the answer ends at a step, and so is a cut.

    Attributes:
        read: The members that were read, in joining order.
        unread: The others, which join in one last step.
        steps: The step at which each list ends.
    """

    def __init__(
        self, group: Group, starts: list[SitePage], shown: list[Group], max_size: int | None
    ) -> None:
        self._site = group.site
        self._max_size = max_size
        self.read: list[Node] = [page.url for page in starts]
        self.driver = Replay(self._site.meter, self.read)
        self.steps: dict[Group, int] = {}
        for inner in _nested_within(group, shown):
            self._admit(inner.in_order(), inner)
            self.steps[inner] = len(self.driver.trace) - 1
        self._admit([*group.listings, *group.in_order()], group)
        self._score_steps(group)
        self.unread = self._admit_unread(group)
        self.steps[group] = len(self.driver.trace) - 1

    def _admit(self, pages: list[SitePage], group: Group) -> None:
        for page in pages:
            if page.url not in self.driver.members and len(self.read) != self._max_size:
                if page in group.members:
                    self.read.append(page.url)
                self.driver.join(page.url)

    def _admit_unread(self, group: Group) -> list[Node]:
        unread: list[Node] = [self._site.urls[link] for link in group.unread]
        if self._max_size:
            del unread[self._max_size - len(self.read) :]
        if unread:
            last = self.driver.trace[-1]
            self.driver.trace.append(
                last._replace(added=tuple(unread), size=last.size + len(unread))
            )
        return unread

    def _score_steps(self, group: Group) -> None:
        """A step's score is the conductance without menus: the share of own links that leave."""
        site = self._site
        inside: set[str] = set(group.unread)
        leaving: Counter[str] = Counter()
        total = 0
        leave = 0
        for index, step in enumerate(self.driver.trace):
            for page in map(site.pages.__getitem__, step.added):
                inside.update(page.keys)
                links = own_links(group, page)
                outside = [link for link in links if link not in inside]
                leaving.update(outside)
                total += len(links)
                leave += len(outside) - sum(leaving[key] for key in page.keys)
            self.driver.trace[index] = step._replace(score=leave / max(1, total))


def _nested_within(group: Group, shown: list[Group]) -> list[Group]:
    """A chain of the lists that were read whole and lie inside a group, the tightest first."""
    chain = [group]
    for each in sorted(shown, key=lambda each: -len(each.members)):
        if each.is_complete and not each.unread and each.members.keys() < chain[0].members.keys():
            chain.insert(0, each)
    return chain[:-1]
