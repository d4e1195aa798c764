"""`find`: grow one community."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

from crawlcomm.agglomerators.base import Agglomerator
from crawlcomm.auto.lists.page import SitePage
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.driver import Driver
from crawlcomm.core.errors import UsageError
from crawlcomm.core.frontier import Frontier, SizeReached, Stop
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import NeighborOracle, Node
from crawlcomm.memory.oracle import as_oracle
from crawlcomm.search.community import Community, Cut, Interrupted, members_at
from crawlcomm.search.home import contents, home_page, named_section, with_home_page_advice
from crawlcomm.search.listed import ListAnswer, reads_lists
from crawlcomm.search.outcome import RELATED, Progress, community_of, cut_short, until_cut_short
from crawlcomm.search.plan import Plan
from crawlcomm.search.webs.finding import are_sites, find_sites
from crawlcomm.search.whole.search import find_whole
from crawlcomm.stopping.base import StoppingRule


def find(
    oracle: NeighborOracle | Any,
    start: Node,
    *more_starts: Node,
    method: str | Agglomerator = "auto",
    stop: str | StoppingRule | None = None,
    budget: int | None = None,
    max_size: int | None = None,
    seed: int = 0,
    wider: int = 0,
    size: int | None = None,
    basis: str | None = None,
    group: str | None = None,
    quick: bool = False,
    whole: bool = False,
    progress: Progress | None = None,
) -> Community:
    """Find the community around one or more start nodes.

    The answer depends only on the graph, the starts, the options and the seed. On Ctrl-C it raises
    `Interrupted`, a `KeyboardInterrupt` that holds the best community so far.

    Args:
        oracle: A `NeighborOracle`, a networkx graph or a SciPy sparse matrix.
        method: "auto", "outwardness", "clauset", "lwp", or an `Agglomerator`.
        stop: "trailing", "strong", "p-strong:P", "best-p", "p-weak:P", "none", or a
            `StoppingRule`. By default "trailing", but `auto` and `lwp` stop by themselves.
        budget: The most distinct nodes to ask about, cached or not. By default 500 for a crawl,
            and no limit otherwise. A large one also makes `auto` look further.
        max_size: The most members.
        seed: Breaks ties.
        wider: For `auto`, how many cuts past its own choice to go.
        size: For `auto`, about how many members to give: between half and twice as many.
        basis: For `auto` on a site, "links" ignores the site's own lists as answers.
        group: For `auto` on a site, the name or the holder of the one of `groups` to give.
        quick: For `auto` on a site, take a list's entries as members without reading each.
        whole: On a site, give every page under the start's address, in the site's order.
        progress: Called after each query with the size of C and the number of nodes queried.

    >>> import networkx
    >>> sorted(find(networkx.barbell_graph(5, 0), 0).members)
    [0, 1, 2, 3, 4]
    """
    plan = Plan(method, stop, budget, max_size, seed, wider, size, basis, group, quick)
    oracle = as_oracle(oracle)
    meter = Meter(oracle, plan.budget_for(oracle))
    options = plan.described()
    if whole:
        community = find_whole(meter, [start, *more_starts], plan, progress)
        options["whole"] = True
    else:
        community = _find_community(meter, [start, *more_starts], plan, progress)
    options |= {
        "starts": list(map(str, community.starts)),
        "budget": meter.budget and int(meter.budget),
    }
    notes = meter.crawl.concluded(options, community.members)
    return replace(community, notes=[*community.notes, *notes])


def _find_community(
    meter: Meter, typed: list[Node], plan: Plan, progress: Progress | None
) -> Community:
    """`typed` has the starts as the user gave them, before any redirect."""
    starts = meter.locate(typed)
    site = Site(meter, plan.quick)
    home = None if are_sites(meter, starts) else home_page(site, starts, typed[0])
    if home:
        return _from_home(site, home, plan, progress)
    return grow(meter, starts, plan, progress)


def _from_home(site: Site, home: SitePage, plan: Plan, progress: Progress | None) -> Community:
    """The site's contents, or the section that was named, or else an answer like any other."""
    found = None
    if reads_lists(site.meter, home.url, plan):
        if plan.group:
            found = named_section(site, home, plan, progress)
        elif not (plan.size or plan.wider):
            found = contents(site, home, progress)
    if found is None:
        return with_home_page_advice(grow(site.meter, [home.url], plan, progress))
    if found.stop_reason == "interrupted":
        raise Interrupted(found)
    return found


def grow(
    meter: Meter,
    starts: list[Node],
    plan: Plan,
    progress: Progress | None = None,
    taken: Collection[Node] = (),
) -> Community:
    """Find one community from starts that the meter has read, and avoid what is `taken`.

    The default method judges a border by both its sides, so nothing is hidden from it.
    """
    if plan.max_size is not None and plan.max_size < len(starts):
        raise UsageError(f"a max_size of {plan.max_size} cannot hold {len(starts)} starts")
    if plan.is_default:
        community = _by_default(meter, starts, plan, progress)
    else:
        community = _grow_by_steps(meter, starts, plan, progress, taken)
    if community.stop_reason == "interrupted":
        raise Interrupted(community)
    return community


def _by_default(
    meter: Meter, starts: list[Node], plan: Plan, progress: Progress | None
) -> Community:
    """One of the site's own lists if there is one, and else growth along links."""
    if not reads_lists(meter, starts[0], plan):
        if plan.group:
            raise UsageError("group picks one of a site's own lists, and this source has none")
        if are_sites(meter, starts):
            return find_sites(meter, starts, plan, progress)
        return _along_links(meter, starts, plan, progress)
    search = ListAnswer(Site(meter, plan.quick), starts, plan)
    listed = search.find(progress)
    if listed and not search.is_too_tight:
        return listed
    grown = _along_links(meter, starts, plan, progress)
    if listed and len(grown.members) <= len(listed.members) and grown.stop_reason != "interrupted":
        return replace(listed, cost=grown.cost)
    return search.beside(grown)


def _along_links(
    meter: Meter, starts: list[Node], plan: Plan, progress: Progress | None
) -> Community:
    from crawlcomm.search.default import grow_default  # It needs numpy, which is slow to load.

    return grow_default(meter, starts, plan, progress)


def _grow_by_steps(
    meter: Meter, starts: list[Node], plan: Plan, progress: Progress | None, barred: Iterable[Node]
) -> Community:
    method = plan.agglomerator()
    rule = plan.rule()
    frontier = Driver(meter, starts, plan.max_size, barred)
    with until_cut_short(meter, progress, lambda: len(frontier.members)) as ending:
        stop = _run(frontier, method, rule, plan)
    if ending.reason == "budget":
        frontier.commit()
    if ending.reason:
        stop = _best_so_far(frontier, rule, ending.reason, meter)
    trace = frontier.trace
    step = None if stop.step is None else range(len(trace))[stop.step]
    chosen = [] if step is None else members_at(trace, step)
    if stop.reason == "interrupted":  # It may have struck in the middle of an update.
        frontier = Driver(meter, chosen, plan.max_size, barred)
        frontier.starts = tuple(starts)
    elif step is not None:
        frontier.commit()
        frontier.rewind(step)
    members = _last_pass(frontier, method, chosen) if len(chosen) > len(starts) else chosen
    community = replace(
        community_of(members, frontier, meter, method.name, replace(stop, step=step)),
        trace=trace,
        shed=[node for node in chosen if node not in frontier.members],
    )
    cuts = [
        Cut(i, len(members), community.conductance, trace[i].score, chosen=True)
        if i == step
        else Cut(i, trace[i].size, trace[i].conductance, trace[i].score, chosen=False)
        for i in rule.cuts()
    ]
    if plan.method == "auto":
        untested = "Another rule chose the border, so it is untested. Leave out --stop to test it."
        community = replace(community, confidence="weak", assessment=untested)
    later = (node for each in trace for node in each.added)
    near = dict.fromkeys([*later, *community.boundary])
    related = [node for node in near if node not in frontier.members and node not in meter.skipped]
    return replace(community, cuts=cuts, related=related[:RELATED])


def _run(frontier: Driver, method: Agglomerator, rule: StoppingRule, plan: Plan) -> Stop:
    if stop := rule.check(frontier):
        return stop
    try:
        for outcome in method.grow(frontier, Random(int(plan.seed))):
            if isinstance(outcome, Stop):
                frontier.commit()
                return outcome
            if frontier.commit(outcome) and (stop := rule.check(frontier)):
                return stop
            if len(frontier.members) == plan.max_size and frontier.boundary:
                raise SizeReached
    except SizeReached:
        ending = Stop("max-size", f"Growth reached the size limit of {plan.max_size}.")
    else:
        alone = len(frontier.members) == len(frontier.starts)
        why = "The start has no links to follow" if alone else "No node is left that could join"
        ending = Stop("exhausted", f"{why}.")
    if frontier.commit() and (stop := rule.check(frontier)):
        return stop
    return rule.conclude(frontier, ending)


def _last_pass(frontier: Frontier, method: Agglomerator, chosen: list[Node]) -> list[Node]:
    with suppress(SizeReached):
        method.finish(frontier)
    return [
        node for node in dict.fromkeys([*chosen, *frontier.members]) if node in frontier.members
    ]


def _best_so_far(frontier: Frontier, rule: StoppingRule, reason: str, meter: Meter) -> Stop:
    """Unless the rule knows better, the best step so far is the last of least conductance."""
    trace = frontier.trace
    best = min(reversed(range(len(trace))), key=lambda step: trace[step].conductance)
    ending = cut_short(reason, meter, best)
    return replace(ending, step=rule.conclude(frontier, ending).step)
