"""Results as people read them."""

import sys
from collections import Counter
from itertools import takewhile

from crawlcomm.cli.terminal import show, show_sentence, show_table
from crawlcomm.core.meter import Cost
from crawlcomm.drawing.labels import labels, shortened
from crawlcomm.search.community import Community
from crawlcomm.search.comparison import Comparison
from crawlcomm.search.covering import Cover
from crawlcomm.support.text import counted

_TITLE_WIDTH = 60


def show_community(community: Community, most_rows: int = 1000) -> None:
    starts = ", ".join(map(str, community.starts))
    if community.stop_reason in ("no-community", "start-removed"):
        show(f"No community around {starts}")
    else:
        show(f"Community around {starts}")
        show_sentence(_size(community))
        _show_members(community, most_rows)
    show()
    show_sentence(f"Stopped ({community.stop_reason}): {community.explanation}")
    if community.stop_reason == "no-community" and community.method == "auto":
        show("For the closest nodes all the same, add --stop none --max-size 30.")
    if others := [cut for cut in community.cuts if not cut.chosen]:
        chosen = community.stop_step or 0
        for label, cuts in (
            ("Tighter cuts", [cut for cut in others if cut.step < chosen]),
            ("Wider cuts (--wider)", [cut for cut in others if cut.step > chosen]),
        ):
            if cuts:
                sizes = (
                    f"{cut.size:,} members at conductance {cut.conductance:.2f}" for cut in cuts
                )
                show_sentence(f"{label}: {'; '.join(sizes)}.")
    _show_footer([community], community.cost)


def show_cover(cover: Cover) -> None:
    for number, community in enumerate(cover.communities, 1):
        show(f"Community {number}, grown from {', '.join(map(str, community.starts))}")
        show(f"{_size(community)}; stopped: {community.stop_reason}")
        _show_members(community, most_rows=10)
        show()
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


def _size(community: Community) -> str:
    size = (
        f"{counted(len(community.members), 'member')}, {len(community.boundary):,} on the boundary"
    )
    chosen = [cut.score for cut in community.cuts if cut.chosen and community.directed]
    weighted = f" ({chosen[0]:.2f} with menus and one-way links discounted)" if chosen else ""
    return f"{size}, conductance {community.conductance:.2f}{weighted}"


def _show_members(community: Community, most_rows: int) -> None:
    infos = [community.info(node) for node in community.members[:most_rows]]
    names = [str(info.id) for info in infos]
    short = labels(list(community.titles), community.titles)
    titles = [shortened(short[info.id], _TITLE_WIDTH) if info.title else "" for info in infos]
    heading = "URL" if all("://" in name for name in names) else "Node"
    folder = _shared_start(names).rpartition("/")[0]
    if sys.stdout.isatty() and heading == "URL" and folder.count("/") >= 2:
        show(f"URLs are under {folder}")
        names = [name.removeprefix(folder) for name in names]
    rows = [
        [order, *([title] if any(titles) else []), name, info.links_in, info.links_out]
        for order, (title, name, info) in enumerate(zip(titles, names, infos, strict=True), 1)
    ]
    show()
    show_table(
        [">#", *(["Title"] if any(titles) else []), heading, ">Links in", ">Links out"], rows
    )
    if len(community.members) > most_rows:
        show(f"... and {len(community.members) - most_rows:,} more; --json or -o gives them all.")


def _shared_start(texts: list[str]) -> str:
    columns = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in columns)


def _show_footer(communities: list[Community], cost: Cost) -> None:
    skipped = {node: why for found in communities for node, why in found.skipped.items()}
    if skipped:
        reasons = (f"{why} ({count:,})" for why, count in Counter(skipped.values()).most_common())
        show_sentence(f"Left out {counted(len(skipped), 'node')}: {'; '.join(reasons)}.")
    for note in communities[-1].notes if communities else ():
        show_sentence(note)
    show_sentence(cost_line(cost))
