"""Choose a site's main sections among its lists, so that no two share a page."""

from collections.abc import Collection
from typing import NamedTuple

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import tail
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group


class Section(NamedTuple):
    """A list, with the keys of those of its pages that no earlier section has."""

    group: Group
    keys: list[str]


def may_be_a_section(group: Group, least: int = limits.FEW_PAGES) -> bool:
    if group.evidence in (Evidence.NONE, Evidence.WHOLE_OUTLINE):
        return False
    return group.size >= least and group.likely_size <= limits.MOST_PAGES and not group.is_menu


def partition(groups: list[Group], taken: Collection[str]) -> list[Section]:
    """The largest first. A page stays with the first that has it, and so do its other versions."""
    keys = {group: group.page_keys() for group in groups}
    listed = len({tail(key) for each in keys.values() for key in each})
    placed = set(taken)
    placed_tails = set(map(tail, taken))
    sections = []

    def own_keys(group: Group) -> list[str]:
        return [key for key in keys[group] if key not in placed]

    def rank(group: Group) -> tuple[float, ...]:
        """Sure topics come first, and among them the one that adds most and loses least."""
        own = len(own_keys(group))
        is_catch_all = len(keys[group]) > limits.CATCH_ALL_SHARE * listed
        gain = own * own / (own + len(keys[group])) * group.likely_size / group.size
        return group.is_topic, group.evidence >= Evidence.LISTING, not is_catch_all, gain

    waiting = list(groups)
    while waiting:
        group = max(waiting, key=rank)
        waiting.remove(group)
        own = own_keys(group)
        new = sum(tail(key) not in placed_tails for key in own)
        if new >= limits.FEW_PAGES and new >= _least_own_share(group) * len(keys[group]):
            sections.append(Section(group, own))
            placed.update(own)
            placed_tails.update(map(tail, own))
    return sorted(sections, key=lambda section: -len(section.keys))


def _least_own_share(group: Group) -> float:
    """Labels overlap by nature. Any other list that does so encloses a section, or copies one."""
    return limits.OWN_SHARE if group.evidence == Evidence.LABEL else limits.ROOT_SHARE
