"""Results as people read them."""

from collections import Counter
from collections.abc import Sequence

from crawlcomm.cli.advice import next_commands
from crawlcomm.cli.members import MemberTable
from crawlcomm.cli.sites import show_sites
from crawlcomm.cli.terminal import show, show_sentence, show_table
from crawlcomm.core.meter import Cost
from crawlcomm.search.community import Community
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover
from crawlcomm.search.explaining import (
    conductance_words,
    has_places,
    other_cuts,
    weighted_conductance,
)
from crawlcomm.search.findings import SiteList
from crawlcomm.search.home import is_contents
from crawlcomm.support.text import Detail, counted

_EMPTY = "no-community", "start-removed"
_CUT_SHORT = "budget", "interrupted", "max-size"
_MOST_GROUPS = 6
_MOST_CUTS = 3  # On each side of the answer.


def show_community(
    community: Community, explain: bool = False, command: Sequence[str] = ()
) -> None:
    """`command` is the one that was typed, from which the next is made."""
    table = MemberTable(community)
    if is_contents(community):
        _show_contents(community)
    else:
        _show_answer(community, table, explain)
    if explain:
        table.show_reasons()
        show_sentence(f"Stopped ({community.stop_reason}): {community.explanation}")
        _show_cuts(community)
    for number, following in enumerate(next_commands(community, command) if command else ()):
        show(f"{'  or' if number else 'Next'}: {following}")
    _show_footer([community], community.cost, explain)


def _show_contents(community: Community) -> None:
    show_sentence(f"{community.starts[0]} is the site's home page. {community.assessment}")
    show()
    rows = ([each.group.name, _size(each)] for each in community.lists)
    show_table(["Section", ">Pages"], rows)
    show()


def _show_answer(community: Community, table: MemberTable, explain: bool) -> None:
    is_empty = community.stop_reason in _EMPTY
    if is_empty:
        show_sentence(f"No community around {', '.join(map(table.label, community.starts))}.")
        show_sentence(community.explanation)
    else:
        show_sentence(_headline(community))
    for line in _verdict(community, explain):
        show_sentence(line)
    if community.neighbors and not is_empty:
        show_sites(community, community.neighbors, explain)
    elif not is_empty:
        table.show_members(explain)
    elif community.related:
        table.show_related()
    show()
    if others := [each for each in community.lists if not each.group.chosen]:
        named = [f"{each.group.name}, {_size(each)}" for each in others[:_MOST_GROUPS]]
        if len(others) > _MOST_GROUPS:
            named.append("and more")
        show_sentence(f"Also in: {'; '.join(named)}.")


def show_cover(cover: Cover, explain: bool = False) -> None:
    for number, community in enumerate(cover.shown, 1):
        starts = ", ".join(map(str, community.starts))
        if community.stop_reason == "no-community":
            show_sentence(f"{number}. No community around {starts}")
            show_sentence(community.explanation, "   ")
        else:
            weak = " (weak)" if community.confidence == "weak" else ""
            members = counted(len(community.members), "member")
            show_sentence(f"{number}. {community.name}: {members}{weak}")
            show_sentence(MemberTable(community).in_brief(community.ordered), "   ")
        if explain and community.name:
            show_sentence(f"From {starts}: {community.explanation} {community.assessment}", "   ")
    show()
    if explain and cover.moved:
        show(f"{counted(len(cover.moved), 'node')} moved to a community that fits better.")
    if explain or cover.known_pages or cover.stop_reason in (*_CUT_SHORT, "max-communities"):
        show_sentence(cover.explanation)
    if unread := sum(len(each.unread) for each in cover.communities):
        show_sentence(f"{counted(unread, 'member')} of these were taken from their lists unread.")
    show("--json or -o gives every member.")
    _show_footer(cover.communities, cover.cost, explain)


def show_comparison(
    comparison: Comparison, explain: bool = False, has_overlap: bool = True
) -> None:
    scored = comparison.rows[0].f1 is not None
    headings = ["Method", ">Size", ">Conductance", ">Queries", ">Seconds"]
    rows = []
    for row in comparison.rows:
        found = row.community
        cost = row.community.cost
        cells = [row.method, f"{len(found.members):,}", f"{found.conductance:.2f}"]
        cells += [f"{cost.nodes_queried:,}", f"{cost.seconds:.3f}"]
        cells += [f"{row.nmi:.2f}", f"{row.f1:.2f}"] if scored else []
        rows.append([*cells, found.stop_reason])
    show_table([*headings, *([">NMI", ">F1"] if scored else []), "Stopped"], rows)
    if has_overlap:
        show()
        methods = [row.method for row in comparison.rows]
        show_table(
            ["Overlap (Jaccard)", *(f">{method}" for method in methods)],
            ([r.method, *(f"{r.overlap.get(m, 1):.2f}" for m in methods)] for r in comparison.rows),
        )
        show()
    for row in comparison.rows if explain else ():
        if (weighted := weighted_conductance(row.community)) is not None:
            counts_menus = "Conductance counts menus like any other link. "
            menus = counts_menus if has_places(row.community) else ""
            show_sentence(f"{menus}{row.method} went by a weighted conductance of {weighted:.2f}.")
    show("Each row is charged as if it ran alone. The cost below is for all of them together.")
    _show_footer([row.community for row in comparison.rows], comparison.cost, explain)


def cost_line(cost: Cost) -> str:
    queries = f"{cost.neighbor_queries:,} for neighbours, {cost.degree_queries:,} for degrees"
    parts = [f"{counted(cost.nodes_queried, 'node')} queried ({queries})"]
    if cost.http_requests or cost.cache_hits:
        parts += [
            counted(cost.http_requests, "HTTP request"),
            f"{cost.cache_hits:,} from the cache",
        ]
        parts += [size_text(cost.bytes)]
    return f"Cost: {', '.join(parts)}, {cost.seconds:.2f} s."


def size_text(size: int) -> str:
    return f"{size / 1e6:,.1f} MB" if size >= 1e6 else f"{size / 1e3:.0f} kB"


def _headline(community: Community) -> str:
    """Its name, and what it rests on."""
    name = community.name or "No community"
    members = counted(len(community.members), "site" if community.neighbors else "member")
    if community.basis == "list" and community.stop_reason == "border":
        return f"{name}: {community.explanation[:1].lower()}{community.explanation[1:]}"
    if community.basis == "list":
        return f"{name}: {members} of the site's list."
    if community.fits:
        return f"{name}: {members}, going by their links."
    return f"{name}: {members} by {community.method}, {conductance_words(community)}."


def _verdict(community: Community, explain: bool) -> list[str]:
    """A list that is clear needs no further word."""
    if community.stop_reason in _EMPTY:
        return [community.assessment]
    lines = []
    if not explain and (community.stop_reason in _CUT_SHORT or not community.confidence):
        lines.append(community.explanation)
    if community.confidence == "weak" or (
        community.confidence and (explain or community.basis != "list")
    ):
        lines.append(f"Confidence: {community.confidence}. {community.assessment}")
    return lines


def _size(listed: SiteList) -> str:
    if listed.about:
        return f"about {listed.about:,}"
    return f"{listed.at_least:,}+" if listed.group.size is None else f"{listed.at_least:,}"


def _show_cuts(community: Community) -> None:
    chosen = community.stop_step or 0
    others = other_cuts(community)
    for heading, cuts in (
        ("Tighter cuts:", [cut for cut in others if cut.step < chosen][-_MOST_CUTS:]),
        ("Wider cuts (--wider):", [cut for cut in others if cut.step > chosen][:_MOST_CUTS]),
    ):
        if cuts:
            show(heading)
        for cut in cuts:
            score = "" if cut.score is None else f", weighted conductance {cut.score:.2f}"
            show_sentence(f"{community.name_at(cut.step)}: {cut.size:,} members{score}", "  ")


def _show_footer(communities: list[Community], cost: Cost, explain: bool) -> None:
    """Warnings and the cost, and with `explain` the counts of what was passed over."""
    skipped = {node: why for found in communities for node, why in found.skipped.items()}
    if not explain:
        skipped = {node: skipped[node] for found in communities for node in found.unknown}
    if skipped:
        reasons = (f"{why} ({count:,})" for why, count in Counter(skipped.values()).most_common())
        show_sentence(f"Left out {counted(len(skipped), 'node')}: {'; '.join(reasons)}.")
    for note in communities[-1].notes if communities else ():
        if explain or not isinstance(note, Detail):
            show_sentence(note)
    show_sentence(cost_line(cost))
