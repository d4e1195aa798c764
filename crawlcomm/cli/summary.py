"""Results as people read them."""

from collections import Counter

from crawlcomm.cli.members import MemberTable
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
from crawlcomm.support.text import counted

_MOST_CUTS = 3  # On each side of the answer.


def show_community(community: Community, most_rows: int = 1000) -> None:
    starts = ", ".join(map(str, community.starts))
    if community.stop_reason in ("no-community", "start-removed"):
        show_sentence(f"No community around {starts}")
        show()
        show_sentence(f"Stopped ({community.stop_reason}): {community.explanation}")
        show_sentence(community.assessment)
        if community.method == "auto":
            show("For the closest nodes all the same, add --stop none --max-size 30.")
    else:
        show_sentence(f"Community around {starts}")
        show_sentence(_headline(community))
        confidence = f"Confidence: {community.confidence}. " if community.confidence else ""
        show_sentence(confidence + community.assessment)
        table = MemberTable(community)
        table.show_members(most_rows)
        table.show_reasons()
        show()
        show_sentence(f"Stopped ({community.stop_reason}): {community.explanation}")
    _show_cuts(community)
    _show_footer([community], community.cost)


def show_cover(cover: Cover) -> None:
    for number, community in enumerate(cover.communities, 1):
        starts = ", ".join(map(str, community.starts))
        if community.stop_reason == "no-community":
            show_sentence(f"{number}. No community around {starts}")
            show_sentence(community.explanation, "   ")
            show()
            continue
        confidence = f", {community.confidence}" if community.confidence else ""
        show_sentence(f"{number}. {_headline(community)}{confidence}")
        show_sentence(f"Grown from {starts}; stopped: {community.stop_reason}.", "   ")
        show_sentence(MemberTable(community).in_brief(community.members), "   ")
        if community.confidence == "weak":
            show_sentence(community.assessment, "   ")
        show()
    show("--json or -o gives every member.")
    if cover.moved:
        show(f"{counted(len(cover.moved), 'node')} moved to a community that fits better.")
    show_sentence(f"Stopped ({cover.stop_reason}): {cover.explanation}")
    _show_footer(cover.communities, cover.cost)


def show_comparison(comparison: Comparison) -> None:
    scored = comparison.rows[0].f1 is not None
    headings = ["Method", ">Size", ">Conductance", ">Queries", ">Seconds"]
    rows = []
    for row in comparison.rows:
        found, cost = row.community, row.community.cost
        cells = [row.method, f"{len(found.members):,}", f"{found.conductance:.2f}"]
        cells += [f"{cost.nodes_queried:,}", f"{cost.seconds:.3f}"]
        cells += [f"{row.nmi:.2f}", f"{row.f1:.2f}"] if scored else []
        rows.append([*cells, found.stop_reason])
    show_table([*headings, *([">NMI", ">F1"] if scored else []), "Stopped"], rows)
    show()
    methods = [row.method for row in comparison.rows]
    show_table(
        ["Overlap (Jaccard)", *(f">{method}" for method in methods)],
        ([r.method, *(f"{r.overlap.get(m, 1):.2f}" for m in methods)] for r in comparison.rows),
    )
    show()
    for row in comparison.rows:
        if (weighted := weighted_conductance(row.community)) is not None:
            show_sentence(
                "Conductance counts menus like any other link. " * has_places(row.community)
                + f"{row.method} went by a weighted conductance of {weighted:.2f}."
            )
    show("Each row is charged as if it ran alone. The cost below is for all of them together.")
    _show_footer([row.community for row in comparison.rows], comparison.cost)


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
    figures = [counted(len(community.members), "member"), conductance_words(community)]
    if not community.fits:
        figures.insert(1, f"{len(community.boundary):,} on the boundary")
    return f"{community.name or 'No community'}: {', '.join(figures)}"


def _show_cuts(community: Community) -> None:
    chosen, others = community.stop_step or 0, other_cuts(community)
    for heading, cuts in (
        ("Tighter cuts:", [cut for cut in others if cut.step < chosen][-_MOST_CUTS:]),
        ("Wider cuts (--wider):", [cut for cut in others if cut.step > chosen][:_MOST_CUTS]),
    ):
        if cuts:
            show(heading)
        for cut in cuts:
            score = "" if cut.score is None else f", weighted conductance {cut.score:.2f}"
            show_sentence(f"{community.name_at(cut.step)}: {cut.size:,} members{score}", "  ")


def _show_footer(communities: list[Community], cost: Cost) -> None:
    skipped = {node: why for found in communities for node, why in found.skipped.items()}
    if skipped:
        reasons = (f"{why} ({count:,})" for why, count in Counter(skipped.values()).most_common())
        show_sentence(f"Left out {counted(len(skipped), 'node')}: {'; '.join(reasons)}.")
    for note in communities[-1].notes if communities else ():
        show_sentence(note)
    show_sentence(cost_line(cost))
