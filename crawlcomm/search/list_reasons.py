"""What goes with the answer from a site's lists: each member's tie, the near pages, the others."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, islice

from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.oracle import Node
from crawlcomm.search import findings
from crawlcomm.search.outcome import RELATED

_SHOWN = 100  # How many members are searched for menus, and for the texts of links.
_NO_PAGE = re.compile(
    r"\.(?:json|xml|txt|rss|atom|md|ya?ml)$|/(?:feed|rss)/?$|[/=]Special(?::|%3A)"
)


def worth_naming(groups: list[Group], chosen: Group | None) -> list[Group]:
    """Each once, with the answer first and then the topics."""
    shown = [chosen] if chosen else []
    for group in sorted(groups, key=lambda g: (not g.is_topic, -g.evidence, g.size)):
        is_sure = group.evidence == Evidence.LABEL or (
            group.evidence >= Evidence.WHOLE_OUTLINE and group.size > 2
        )
        if is_sure and not any(_is_same(group, other) for other in shown):
            shown.append(group)
    return shown


def site_list(group: Group, is_chosen: bool, steps: Mapping[Group, int]) -> findings.SiteList:
    size = None if group.is_open else group.size
    named = findings.Group(group.name, group.holder.url, size, is_chosen)
    read = (page for page in map(group.site.get, group.entries) if page and not page.is_listing)
    pages = group.in_order() if group.is_complete else dict.fromkeys([*read, *group.members])
    parts = [(name, [page.url for page in part]) for name, part in group.parts() * is_chosen]
    urls: list[Node] = [page.url for page in pages]
    return findings.SiteList(named, urls, group.size, steps.get(group), tuple(parts))


def fit(group: Group, page: SitePage) -> Fit:
    """The share of a member's own links that stay inside, and its link to or from its list."""
    own = _own_links(group, page)
    share = sum(group.site.get(link) in group.members for link in own) / len(own) if own else 1.0
    above = group.parent_of(page)
    listers = chain([above], group.listings, [group.start], group.members)
    for source, target in chain([(page, above)], ((lister, page) for lister in listers)):
        if source and target and source is not target and source.shapes_to(target):
            place, text, _ = source.placement_to(target)
            tie = Tie(source.url, target.url, 1.0, place.replace("menu", "outline"), text or None)
            return Fit(round(share, 4), (tie,))
    return Fit(round(share, 4), ())


def leakage(group: Group, steps: Iterable[list[SitePage]]) -> Iterator[float]:
    """As pages join, the share of their own links that leave: the conductance without menus."""
    inside: set[SitePage | None] = set()
    leaving: Counter[SitePage | None] = Counter()
    total = out = 0
    for pages in steps:
        for page in pages:
            inside.add(page)
            targets = [group.site.get(link) for link in _own_links(group, page)]
            outside = [target for target in targets if target not in inside]
            leaving.update(outside)
            total = total + len(targets)
            out = out + len(outside) - leaving[page]
        yield out / total if total else 0.0


def related(group: Group, others: list[Group], members: Collection[Node]) -> dict[Node, str]:
    """What the start links to, then the members, then its other groups, then any menu.

    Each has its title, or if it was not read the text of a link to it.
    """
    site = group.site
    pages = [group.site.pages[node] for node in members]
    carried = Counter(link for page in pages for link in dict.fromkeys(page.links) if link)
    linked = Counter(link for page in pages for link in _own_links(group, page))
    near = [*_own_links(group, group.start), *(link for link, _ in linked.most_common())]
    near = [link for link in near if 2 * carried[link] <= len(pages) + 2]
    shown = {n: page.placement(n) for page in pages[:_SHOWN] for n in page.links if n}
    menus = (link for link in shown if shown[link].place not in ("tag", "category", "byline"))
    links = [*near, *(link for each in others for link in each.entries), *menus]
    holders = {page for each in others for page in each.listings}
    found: dict[Node, str] = {}
    for link in dict.fromkeys(links):
        if page := site.get(link):
            if not (page.is_listing or page in holders or page.url in members):
                found[page.url] = page.title or ""
        elif not site.was_asked(link) and not _NO_PAGE.search(site.urls[link]):
            found[site.urls[link]] = shown[link].text if link in shown else ""
    return dict(islice(found.items(), RELATED))


def _own_links(group: Group, page: SitePage) -> list[str]:
    """Those to other pages of content, from outside its menus and labels."""
    links = (link for link in dict.fromkeys(page.links) if link and link not in page.keys)
    own = (link for link in links if page.placement(link).place in ("text", "list", "sequence"))
    return [
        link
        for link in own
        if group.site.get(link) is not group.holder or group.holder in group.members
    ]


def _is_same(group: Group, other: Group) -> bool:
    """An outline's branch and the chapter at its head are one group, found twice."""
    if group.evidence == other.evidence == Evidence.LABEL:
        return group.holder is other.holder
    is_same_head = bool(group.head) and group.head == other.head
    return is_same_head or group.entries.keys() == other.entries.keys() or group.name == other.name
