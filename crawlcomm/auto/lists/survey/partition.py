"""Choose a site's main sections among its lists, so that no two share a page."""

from collections.abc import Collection

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import tail
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group


def may_be_a_section(group: Group, least: int = limits.FEW_PAGES) -> bool:
    """One page that mentions hundreds is a site map. A list that goes on over pages is not."""
    if group.evidence == Evidence.NONE or group.size < least or group.is_menu:
        return False
    is_sure = group.evidence >= Evidence.LISTING
    return is_sure or bool(group.holder.pagination) or not is_too_large(group)


def is_too_large(group: Group) -> bool:
    """Such a list gives way to any sections within it, and is otherwise read only in part."""
    return group.projected_size > limits.MOST_PAGES


def partition(groups: list[Group], taken: Collection[str]) -> list[Group]:
    """The best first. A page stays with the first that has it, and so do its other versions.

    The lists of authors and dates count only on a site that has no topics.
    """
    groups = [group for group in groups if group.is_topic] or groups
    groups = _without_needless_outlines(_without_menus(groups))
    keys = {group: group.page_keys() for group in groups}
    catch_alls = _catch_alls(keys)
    placed = set(taken)
    placed_tails = set(map(tail, taken))
    sections = []

    def own_keys(group: Group) -> list[str]:
        return [key for key in keys[group] if key not in placed]

    def rank(group: Group) -> tuple[float, ...]:
        """Sure lists come first, and among them the one that adds most and loses least."""
        own = len(own_keys(group))
        gain = own * own / (own + len(keys[group])) * group.likely_size / group.size
        is_usual = group not in catch_alls and not is_too_large(group)
        is_sure = group.evidence >= Evidence.LISTING
        return is_sure, is_usual, group.evidence >= Evidence.SECTION, gain

    waiting = list(groups)
    while waiting:
        group = max(waiting, key=rank)
        waiting.remove(group)
        own = own_keys(group)
        new = sum(tail(key) not in placed_tails for key in own)
        if new >= limits.FEW_PAGES and new >= _least_own_share(group) * len(keys[group]):
            sections.append(group)
            placed.update(own)
            placed_tails.update(map(tail, own))
    return sections


def _without_menus(groups: list[Group]) -> list[Group]:
    """Where labels file more pages than the home page's outline holds, that outline is a menu."""
    in_menu = [group for group in groups if group.is_in_main_menu]
    labels = [group for group in groups if group.evidence == Evidence.LABEL]
    labelled = sum(group.likely_size for group in labels)
    if len(labels) > 1 and labelled > len({link for group in in_menu for link in group.entries}):
        return [group for group in groups if group not in in_menu]
    return groups


def _without_needless_outlines(groups: list[Group]) -> list[Group]:
    """A whole outline may be a menu. It counts only where the sure lists hold fewer pages."""
    sure = {
        link for group in groups if group.evidence >= Evidence.LISTING for link in group.entries
    }
    return [g for g in groups if g.evidence != Evidence.WHOLE_OUTLINE or g.size > len(sure)]


def _catch_alls(keys: dict[Group, list[str]]) -> set[Group]:
    """The lists that hold most of the site, if smaller ones hold half of their pages."""
    listed = len({tail(key) for each in keys.values() for key in each})
    large = {group for group in keys if len(keys[group]) > limits.CATCH_ALL_SHARE * listed}
    in_smaller = {key for group in keys.keys() - large for key in keys[group]}
    return {
        group
        for group in large
        if len(in_smaller.intersection(keys[group])) >= len(keys[group]) / 2
    }


def _least_own_share(group: Group) -> float:
    """Labels overlap by nature. Any other list that does so encloses a section, or copies one."""
    return limits.OWN_SHARE if group.evidence == Evidence.LABEL else limits.ROOT_SHARE
