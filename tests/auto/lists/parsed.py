"""A made-up site behind the real parser, with no network and no cache, for quick tests of rules."""

from functools import lru_cache

from crawlcomm import NodeUnavailable, cover, find
from crawlcomm.auto.lists.site import Site
from crawlcomm.core.crawl import CrawlOracle, Layout
from crawlcomm.core.meter import Meter
from crawlcomm.web.pages import links, listings
from crawlcomm.web.pages.markup import Page
from tests.web.pages.sites import ORIGIN


@lru_cache(maxsize=4096)
def _parsed(url, text):
    return Page(url, "", links.parse(text.encode(), url, "text/html; charset=utf-8"))


class Parsed(CrawlOracle):
    """`routes` maps a path to HTML, or to `Moved`. `asked` has the paths in the order of asking."""

    directed = True
    default_budget = 500

    def __init__(self, routes):
        self.routes, self.asked = routes, []

    def resolve(self, node):
        path = node.removeprefix(ORIGIN)
        self.asked.append(path)
        found = self.routes.get(path)
        return ORIGIN + found if isinstance(found, Moved) else node

    def locate(self, name):
        return self.resolve(name)

    def _page(self, node):
        text = self.routes.get(node.removeprefix(ORIGIN))
        if text is None or isinstance(text, Exception):
            raise text or NodeUnavailable(node, "HTTP 404", lasting=True)
        return _parsed(node, text)

    def neighbors(self, node):
        return [to for to in self._page(node).markup.links if to != node and to.startswith(ORIGIN)]

    def title(self, node):
        return self._page(node).markup.title

    def placements(self, node):
        return self._page(node).markup.placements

    def is_listing(self, node):
        return listings.is_listing(self._page(node), filed_under=False)

    def layout(self, node):
        page = self._page(node)
        markup = page.markup
        names = [to if to.startswith(ORIGIN) else "" for to in markup.links]
        names += [*("" for _ in markup.nofollow_links), node]
        is_archive = bool(markup.content.shape) and listings.is_named_so(page)
        targets = [names[number] for number in markup.order]
        return Layout(targets, markup.slots, markup.runs, False, is_archive, markup.language)


class Moved(str):
    """A redirect to this path."""


def found(routes, *starts, **options):
    return find(Parsed(routes), *(ORIGIN + start for start in starts), **options)


def covered(routes, start="/", **options):
    return cover(Parsed(routes), ORIGIN + start, **options)


def read(routes, *paths, quick=False):
    """A `Site` that has read these pages, and the pages."""
    site = Site(Meter(Parsed(routes)), quick)
    return site, *(site.enter(ORIGIN + path) for path in paths)
