"""What goes with the answer from a site's lists: each member's tie, the near pages, the others."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import chain

from crawlcomm.auto.lists import limits
from crawlcomm.auto.lists.addresses import file_name
from crawlcomm.auto.lists.choosing import is_in_title
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.core.crawl import CONTENT_PLACES, Place, Placement
from crawlcomm.core.fit import Fit, Tie
from crawlcomm.core.oracle import Node
from crawlcomm.search import findings
from crawlcomm.search.community import Community
from crawlcomm.search.outcome import RELATED

_NO_PAGE = re.compile(
    r"\.(?:json|xml|txt|rss|atom|md|ya?ml)$|/(?:feed|rss)/?$|[/=]Special(?::|%3A)"
)
_WORD = re.compile(r"[^\W_]{3,}")
_TELLING_WORDS = 4  # A link's text of this many words names its page, as "here" does not.


def worth_naming(groups: list[Group], chosen: Group | None) -> list[Group]:
    """Each once, with the answer first and then the most useful."""
    shown = [chosen] if chosen else []
    for group in sorted(filter(_is_sure, groups), key=_usefulness):
        if not any(_is_same(group, other) for other in shown):
            shown.append(group)
    return shown


def _is_sure(group: Group) -> bool:
    if group.evidence == Evidence.LABEL:
        return True
    return group.evidence >= Evidence.WHOLE_OUTLINE and group.size >= limits.LEAST_ENTRIES


def _usefulness(group: Group) -> tuple[float, ...]:
    """Topics of a usual size come first, and the smallest and the largest last."""
    is_few = group.likely_size < limits.FEW_PAGES
    is_huge = group.likely_size > limits.MOST_PAGES
    size = -group.likely_size if is_few else group.likely_size
    return is_few, not group.is_topic, is_huge, not is_in_title(group), -group.evidence, size


def _is_same(group: Group, other: Group) -> bool:
    """An outline's branch and the chapter at its head are one group, found twice."""
    if group.evidence == other.evidence == Evidence.LABEL:
        return group.holder is other.holder
    if group.head and group.head == other.head:
        return True
    return group.entries.keys() == other.entries.keys() or group.name == other.name


def with_groups(
    found: Community, chosen: Group | None, shown: list[Group], steps: Mapping[Group, int]
) -> Community:
    lists = [_site_list(group, group is chosen, steps.get(group)) for group in shown]
    return replace(found, groups=[each.group for each in lists], lists=lists)


def _site_list(group: Group, is_chosen: bool, step: int | None) -> findings.SiteList:
    site = group.site
    is_counted = not group.is_open and group.shortfall() is None
    size = group.size if is_counted else None
    named = findings.Group(group.name, group.holder_url, size, is_chosen)
    pages: list[Node] = []
    for key in group.page_keys():
        page = site.get(key)
        if page and (page in group.members or not page.is_listing):
            pages.append(page.url)
        elif is_chosen and not site.was_asked(key):
            pages.append(site.urls[key])
    parts = []
    if is_chosen:
        parts = [(name, [site.url_of(key) for key in keys]) for name, keys in group.parts()]
    return findings.SiteList(named, pages, group.size, step, tuple(parts), group.estimate)


def fit(group: Group, page: SitePage) -> Fit:
    """The share of a member's own links that stay inside, and its link to or from its list."""
    site = group.site
    links = own_links(group, page)
    inside = sum(
        site.get(n) in group.members if site.was_asked(n) else n in group.entries for n in links
    )
    share = round(inside / len(links), 4) if links else 1.0
    parent = group.parent_of(page)
    listers = chain([parent], group.listings, [group.start], group.members)
    for source, target in chain([(page, parent)], ((lister, page) for lister in listers)):
        if source and target and source is not target and source.shapes_to(target):
            place, text, _ = source.placement_to(target)
            if place == Place.MENU:  # It ties the two together, so it is more than a menu.
                place = Place.OUTLINE.value
            return Fit(share, (Tie(source.url, target.url, 1.0, place, text or None),))
    return Fit(share, ())


def unread_titles(group: Group) -> dict[Node, str]:
    """The text of a link to each member that was not read, from the list where it has one."""
    waiting = set(group.unread)
    titles: dict[Node, str] = {}
    for page in chain(group.listings, [group.holder], group.members):
        for link in waiting.intersection(page.links):
            if text := page.placement(link).text:
                titles[group.site.urls[link]] = text
                waiting.remove(link)
    uses = Counter(titles.values())  # "Read more" names none of them.
    return {url: text for url, text in sorted(titles.items()) if uses[text] < limits.LEAST_ENTRIES}


def related(group: Group, others: list[Group], members: Collection[Node]) -> dict[Node, str]:
    """What the start links to, then the members, then its other groups, then any page read.

    What most members link to is the site's template, and is left out. A page that was not read is
    named by the text of a link to it, if that says anything.
    """
    site = group.site
    pages = [group.start, *group.members]
    carried = Counter(link for page in group.members for link in dict.fromkeys(page.links))
    linked = Counter(link for page in pages for link in own_links(group, page))
    cited = [*own_links(group, group.start), *(link for link, _ in linked.most_common())]
    template = {link for link, count in carried.items() if count > len(group.members) / 2 + 1}
    listed = (link for each in others for link in each.entries)
    holders = {page for each in others for page in each.listings}
    found: dict[Node, str] = {}
    seen = (link for page in site.pages.values() for link in own_links(group, page))
    for link in dict.fromkeys([*cited, *listed, *seen]):
        url = site.url_of(link)
        if len(found) == RELATED:
            break
        if url in members or link in template:
            continue
        if page := site.get(link):
            if not page.is_listing and page not in holders:
                found[url] = page.title or ""
        elif not site.was_asked(link) and not _NO_PAGE.search(url):
            placements = (source.placement(link) for source in chain(pages, site.pages.values()))
            found[url] = next((each.text for each in placements if _names(each, link)), "")
    return found


def _names(placement: Placement, link: str) -> bool:
    """Whether a link's text names its page: it is long, or has a word of the address."""
    words = _WORD.findall(placement.text.casefold())
    return len(words) >= _TELLING_WORDS or any(word in file_name(link).casefold() for word in words)


def own_links(group: Group, page: SitePage) -> list[str]:
    """Those to other pages of content, from outside its menus and labels."""
    is_holder_a_member = group.holder in group.members
    return [
        link
        for link in dict.fromkeys(page.links)
        if link and link not in page.keys
        if page.place(link) in CONTENT_PLACES or page.place(link) == Place.SEQUENCE
        if is_holder_a_member or link not in group.holder.keys
    ]
