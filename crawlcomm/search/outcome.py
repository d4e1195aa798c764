"""Gather what a finished search knows into a `Community`."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from crawlcomm.core.driver import Driver
from crawlcomm.core.frontier import Frontier, Stop
from crawlcomm.core.meter import BudgetSpent, Meter
from crawlcomm.core.oracle import Node
from crawlcomm.search.community import Community
from crawlcomm.search.titles import telling_titles

RELATED = 30
"""How many of the nearest other nodes a result lists."""

Progress = Callable[[int, int], None]
"""Called after each query with the size of C and the number of nodes queried."""


@dataclass
class Ending:
    """Why a search ended early: "budget" or "interrupted". Empty if it ran to its end."""

    reason: str = ""


@contextmanager
def until_cut_short(
    meter: Meter, progress: Progress | None = None, size: Callable[[], int] = int
) -> Iterator[Ending]:
    """Run a search until it ends, the budget runs out or the user presses Ctrl-C.

    Every kind of search ends this way, and then makes its answer from what it has. `progress` is
    told of each query, with `size()` as the size of the answer so far.
    """
    ending = Ending()
    outer = meter.on_query
    if progress:
        meter.on_query = lambda: progress(size(), meter.queries)
    try:
        yield ending
    except BudgetSpent:
        ending.reason = "interrupted" if meter.is_interrupted else "budget"
    except KeyboardInterrupt:
        meter.is_interrupted = True
        ending.reason = "interrupted"
    finally:
        meter.on_query = outer


def community_of(
    members: list[Node], frontier: Driver, meter: Meter, method: str, stop: Stop
) -> Community:
    oracle = meter.oracle
    titles = {node: title for node in frontier.degree if (title := oracle.title(node))}
    return Community(
        members=members,
        boundary=boundary_of(members, frontier, meter),
        stop_reason=stop.reason,
        trace=frontier.trace,
        cost=meter.cost(),
        starts=list(frontier.starts),
        method=method,
        directed=frontier.directed,
        explanation=stop.explanation or f"Stopped by the rule {stop.reason}.",
        complete=stop.reason not in ("budget", "interrupted")
        and all(error.lasting for error in meter.skipped.values()),
        stop_step=stop.step,
        skipped={node: error.reason for node, error in meter.skipped.items()},
        unknown=[node for node, error in meter.skipped.items() if not error.lasting],
        notes=notes_of(frontier, meter),
        links=frontier.links,
        degrees=frontier.degree,
        titles=telling_titles(titles, meter),
        page_links=_page_links(members, meter),
    )


def notes_of(frontier: Driver, meter: Meter) -> list[str]:
    notes = list(meter.oracle.notes())
    # With back links, a link goes one way only where a hub's list was cut, which has its own note.
    if frontier.one_way is not None and not meter.oracle.has_back_links:
        differs = "goes one way only" + " or has two weights" * meter.weighted
        notes.append(
            f"The oracle says that it is undirected, but a link at {frontier.one_way!r} {differs}. "
            "If its links are directed, set directed = True."
        )
    return notes


def cut_short(reason: str, meter: Meter, step: int) -> Stop:
    """The end of a search that the budget or Ctrl-C stopped."""
    why = f"The budget of {meter.budget} nodes ran out" if reason == "budget" else "Interrupted"
    if reason == "budget" and meter.quota:
        why = str(meter.quota).rstrip(".")
    why += ": this is the best community seen so far, and it may be incomplete."
    return Stop(reason, why, step)


def boundary_of(members: list[Node], frontier: Frontier, meter: Meter) -> list[Node]:
    linked: Counter[Node] = Counter()
    for node in members:
        linked.update(frontier.links[node].keys())
    inside = set(members)
    return [n for n, _ in linked.most_common() if n not in inside and n not in meter.skipped]


def _page_links(
    members: list[Node], meter: Meter
) -> dict[tuple[Node, Node], list[tuple[str, str]]]:
    found: dict[tuple[Node, Node], list[tuple[str, str]]] = {}
    for node in members:
        for other, pages in (meter.crawl.page_links(node) or {}).items():
            if (own := meter.aliases.get(other, other)) != node:
                found.setdefault((node, own), []).extend(pages)
    return found
