"""Bare pages, and lists whose facts a test states, for the steps that treat all kinds alike."""

from crawlcomm.auto.lists.candidates import Candidates, Trial
from crawlcomm.auto.lists.evidence import Evidence
from crawlcomm.auto.lists.group import Group
from crawlcomm.auto.lists.request import Request
from tests.auto.lists.kinds.building import key, paths
from tests.auto.lists.parsed import read
from tests.auto.lists.sites import a
from tests.web.pages.sites import ORIGIN, PROSE

DEAD = None


def row(links, tag="section"):
    """Each tag gives a shape of its own. In `nav` and `aside`, links are marked as a menu's."""
    return f"<{tag}>{''.join(map(a, links))}</{tag}>"


def cited(link):
    return f"<p>As is said in {a(link)}</p>"


def up(link, tag="div"):
    return f'<{tag}><a rel="up" href="{link}">Above</a></{tag}>'


class Routes(dict):
    """A page that is not given is plain text. One that is `DEAD` is not found."""

    def get(self, path):
        return super().get(path, PROSE)


class Stated(Group):
    """`later` are the entries on its next page, and each member reveals one of the `hidden`."""

    evidence = Evidence.LABEL
    name = ""
    later = ()
    hidden = ()
    projected = 0
    estimate = None
    is_open = True
    is_menu = False
    is_in_main_menu = False
    may_stand_in = True
    is_disputed = False
    is_settled = False

    def agrees(self, page):
        return not self.is_disputed

    def describe(self, pages):
        return pages

    def find_more(self):
        later = self.later
        self.later = ()
        self.is_open = False
        self.list(later)
        return bool(later)

    def learn_from(self, member):
        self.list(self.hidden[:1])
        self.hidden = self.hidden[1:]

    def settle_size(self):
        self.is_settled = True

    @property
    def projected_size(self):
        return self.projected or self.size

    def list(self, entries):
        for path in entries:
            self.site.urls.setdefault(key(path), ORIGIN + path)
            self.entries[key(path)] = None


class Scene:
    """A site of which the start has been read."""

    def __init__(self, routes=(), start="/start", quick=False):
        self.site, self.start = read(Routes(routes), start, quick=quick)
        self.asked = self.site.meter.oracle.asked

    def enter(self, *paths):
        return [self.site.enter(ORIGIN + path) for path in paths]

    def group(self, entries, evidence=Evidence.LABEL, name="", holder=None, **facts):
        (page,) = self.enter(holder) if holder else (self.start,)
        group = Stated(self.site, self.start, page)
        group.members = {}
        group.list(entries)
        vars(group).update(facts, evidence=evidence, name=name)
        return group

    def candidates(self, *groups, lists=()):
        """`groups` were found already, and `lists` has the one that each further path shows."""
        candidates = _Told(self.site, self.start, Request().is_met_by)
        candidates.groups += groups
        candidates.lists = dict(lists)
        return candidates

    def has_read(self, paths):
        return [path for path in paths if path in self.asked]


class _Told(Candidates):
    def try_link(self, link):
        trial = super().try_link(link)
        if group := self.lists.pop(paths([link])[0], None):
            self.groups.append(group)
            return Trial(trial.page, group)
        return trial
