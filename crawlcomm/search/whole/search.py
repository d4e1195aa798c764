"""Run the search for a whole site, and lay its pages out as a `Community`."""

from dataclasses import replace

from crawlcomm.core.driver import Replay
from crawlcomm.core.errors import UsageError
from crawlcomm.core.folders import Folder
from crawlcomm.core.frontier import Stop
from crawlcomm.core.meter import Meter
from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import shortened
from crawlcomm.search.community import Community, Interrupted
from crawlcomm.search.findings import Cut, Group, SiteList
from crawlcomm.search.outcome import RELATED, Progress, community_of, until_cut_short
from crawlcomm.search.plan import Plan
from crawlcomm.search.whole.crawl import Crawl
from crawlcomm.search.whole.order import contents
from crawlcomm.search.whole.site import Site
from crawlcomm.search.whole.verdict import judge
from crawlcomm.support.text import printable, without_credentials

_LONGEST_NAME = 80


def find_whole(meter: Meter, typed: list[Node], plan: Plan, progress: Progress | None) -> Community:
    """`typed` has the starts as the user gave them, before any redirect."""
    _check(plan)
    starts = meter.locate(typed)
    if any(meter.crawl.layout(start) is None for start in starts):
        raise UsageError(
            "whole needs the pages of a site: a crawl or an archive with the unit page, "
            "or a recording of one that holds their layout"
        )
    if plan.max_size is not None and plan.max_size < len(starts):
        raise UsageError(f"a max_size of {plan.max_size} cannot hold {len(starts)} starts")
    folders = {start: _folder_of(start, typed, meter) for start in starts}
    crawl = Crawl(meter, folders, plan.max_size)
    with meter.crawl.keeping_views():
        with until_cut_short(meter, progress, lambda: len(crawl.pages)) as ending:
            crawl.run()
        community = _laid_out(crawl, meter, ending.reason)
    if community.stop_reason == "interrupted":
        raise Interrupted(community)
    return community


def _check(plan: Plan) -> None:
    """Refuse the options that choose among communities, since `whole` leaves nothing to choose."""
    given = {
        "method": plan.method != "auto",
        "stop": plan.stop is not None,
        "wider": plan.wider,
        "size": plan.size,
        "group": plan.group is not None,
        "basis": plan.basis,
    }
    for name, is_given in given.items():
        if is_given:
            raise UsageError(
                f"whole gives every page under the start's address, so it cannot go with {name}"
            )


def _folder_of(start: str, typed: list[Node], meter: Meter) -> Folder:
    """What "under the start's address" means.

    An address that redirects to a page below itself stands as it was typed. A page that links to
    pages below its own name, as `/guide.html` does to `/guide/install.html`, stands for those.
    Any other page stands for the folder that it is in.
    """
    own = Folder.named_by(start)
    for name in typed:
        meant = Folder.named_by(without_credentials(str(name)).partition("#")[0])
        if meant != own and start in meant:
            return meant
    if any(link in own and Folder.named_by(link) != own for link in meter.links[start]):
        return own
    return Folder.around(start)


def _laid_out(crawl: Crawl, meter: Meter, ending: str) -> Community:
    start, folder = next(iter(crawl.folders.items()))
    site = Site(meter, list(crawl.pages))
    home = site.heads.get(folder, start)
    tree = contents(site, folder, home, crawl.mapped)
    members = tree.pages()
    driver = Replay(meter, list(crawl.folders))
    for page in members:
        if page not in driver.members:
            driver.join(page)
    step = len(driver.trace) - 1
    unread = crawl.unread()
    verdict = judge(crawl, unread, meter, ending)
    stop = Stop(verdict.reason, verdict.explanation, step)
    found = community_of(members, driver, meter, "auto", stop)
    name = shortened(printable(site.titles.get(home, folder)), _LONGEST_NAME)
    group = Group(name, home, None if unread else len(members), True)
    return replace(
        found,
        notes=[*crawl.notes, *found.notes],
        complete=found.complete and not unread,
        cuts=[Cut(step, len(members), found.conductance, None, True)],
        confidence=verdict.assessment.confidence,
        assessment=verdict.assessment.text,
        advice=verdict.assessment.options,
        related=[node for node in found.boundary if node not in folder][:RELATED],
        basis="list",
        groups=[group],
        lists=[SiteList(group, members, len(members) + unread, step, tree.parts())],
    )
