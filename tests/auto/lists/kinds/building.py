"""Small sites, and the groups that one kind of list proposes on them."""

from crawlcomm.auto.lists.addresses import address_key
from crawlcomm.auto.lists.kinds.archive import Archive
from crawlcomm.auto.lists.mentions import mentions
from tests.auto.lists.parsed import read
from tests.auto.lists.sites import BASE, a, cards, page, ul
from tests.web.pages.sites import ORIGIN, PROSE


def series(stem, count):
    """Addresses that do not end in a number, as those of a list's later pages do."""
    return [f"{stem}{n}x" for n in range(count)]


TEA = series("/tea", 12)
MILK = series("/milk", 12)


def key(path):
    return address_key(ORIGIN + path)


def paths(items):
    """Of pages or of keys."""
    return [getattr(each, "key", each).removeprefix(key("")) or "/" for each in items]


def asked(group):
    return group.site.meter.oracle.asked


def enter(group, *paths):
    """Read pages as the search for another list would."""
    return [group.site.enter(ORIGIN + path) for path in paths]


def post(*labels, links=(), more=""):
    related = f"<div>{ul(links)}</div>" if links else ""
    return page("Post", f"{PROSE}<p>{' '.join(map(a, labels))}</p>{related}{more}")


def listing(entries, pager=None, more=""):
    """`pager` has the text of the link to each other page."""
    steps = "".join(a(to, str(text)) for to, text in (pager or {}).items())
    return page("Tea", f"{cards(entries)}<p>{steps}</p>{more}")


def tagged(label="/tag/tea", listed=TEA, **options):
    """The posts of `TEA` carry the label, and those of `MILK` another."""
    routes = {to: post(label, **options) for to in TEA}
    routes |= {to: post("/tag/milk") for to in MILK}
    return BASE | routes | {label: listing(listed), "/about": PROSE}


def proposed(kind, routes, start, holder, quick=False):
    site, first, second = read(routes, start, holder, quick=quick)
    found = mentions(site, first, second)
    return [group for mention in found for chain in kind.mentioned(mention) for group in chain]


def archive(routes, start=TEA[0], holder="/tag/tea", quick=False):
    group = proposed(Archive, routes, start, holder, quick)[0]
    enter(group, "/about")  # As a search has by now. Else it would take up a spot check.
    return group


def whole(group):
    """Its members once it has been read to its end."""
    group.read_on()
    return paths(group.in_order())
