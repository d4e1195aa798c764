import httpx
import pytest

from tests.web.pages.sites import ORIGIN, Site


@pytest.fixture
def visit(crawler):
    """An oracle that has read the start of a site, and the site."""

    def visit(routes, start="/start", **options):
        site = Site(routes)
        transport = httpx.MockTransport(site.answer)
        web = crawler(transport=transport, delay=0, **options)
        web.neighbors(web.locate(ORIGIN + start))
        return web, site

    return visit
