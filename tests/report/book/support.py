"""Books of made-up sites, with the members and the outline given."""

from contextlib import contextmanager
from dataclasses import replace

from crawlcomm import WebOracle, find
from crawlcomm.search.findings import Group, SiteList
from tests.web.archive import warcs

SITE = warcs.SITE


def page(heading, body="", title="Documentation"):
    heading = heading and f"<h1>{heading}</h1>"
    return f"<title>{title}</title><main>{heading}{body}</main>"


@contextmanager
def site(tmp_path, pages, parts=(), members=None):
    """The community of these pages, of which only the first has been read, and its oracle."""
    records = [warcs.response(path, html) for path, html in pages.items()]
    archive = warcs.write(tmp_path / "site.warc", records)
    urls = [SITE + path for path in members or pages]
    parts = tuple((name, [SITE + path for path in paths]) for name, paths in parts)
    with WebOracle(archive=archive, cache=tmp_path / "cache", keep_tool_pages=True) as web:
        found = find(web, urls[0], method="outwardness", budget=1)
        lists = [SiteList(Group("Grains", urls[0], len(urls), True), urls, len(urls), None, parts)]
        yield replace(found, members=urls, lists=lists, basis="list"), web
