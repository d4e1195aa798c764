"""Step 1, for a group that is too small: propose the parent list of its index page."""

from collections.abc import Iterator

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.candidates import Candidates
from crawlcomm.auto.lists.group import Chain, Group
from crawlcomm.auto.lists.kinds import KINDS
from crawlcomm.auto.lists.mentions import Mention
from crawlcomm.auto.lists.nearby import has_a_sure_answer, slots_in_trying_order, try_slot
from crawlcomm.auto.lists.page import SitePage


class _Parents(Candidates):
    """The lists that hold the index page of a group. Any of them will do."""

    def __init__(self, inner: Group) -> None:
        super().__init__(inner.site, inner.holder, lambda _: True)
        self.tried.update(inner.members, inner.listings)
        self.reads = limits.NEARBY_READS - limits.PARENT_READS

    def propose_shown_on(self, page: SitePage) -> None:
        """The start's own outline has shown all branches around it already."""

    def _propose_behind_dead_link(self, link: str) -> None:
        """A page that is missing lists nothing."""

    def proposals(self, mention: Mention) -> Iterator[Chain]:
        return (chain for kind in KINDS for chain in kind.above(mention))


def propose_parent(candidates: Candidates, inner: Group) -> bool:
    """Add the list that holds the index page of `inner`, and say whether there is one."""
    parents = _Parents(inner)
    for slot, links in slots_in_trying_order(inner.holder):
        if not has_a_sure_answer(parents):
            try_slot(parents, slot, links, is_settled=False)
    outer = min(parents.groups, key=lambda group: (-group.evidence, group.size), default=None)
    if outer is None:
        return False
    outer.enclose(inner)
    candidates.groups = [group for group in candidates.groups if group.holder is not outer.holder]
    candidates.groups.append(outer)
    return True
