from contextlib import ExitStack

import httpx
import pytest

from crawlcomm import WebOracle, find
from crawlcomm.web.network import requests
from tests.search.whole.sites import Web
from tests.web.pages.sites import ORIGIN


@pytest.fixture
def crawler(monkeypatch):
    """Makes an oracle over routes, or over a `Web` that is to be looked at afterwards."""
    monkeypatch.setattr(requests, "_FIRST_BACKOFF", 0.001)
    with ExitStack() as stack:

        def crawler(routes, **options):
            web = routes if isinstance(routes, Web) else Web(routes)
            transport = httpx.MockTransport(web.answer)
            return stack.enter_context(WebOracle(transport=transport, delay=0, **options))

        yield crawler


@pytest.fixture
def whole(crawler):
    def whole(routes, start="/", **options):
        return find(crawler(routes), ORIGIN + start, whole=True, **options)

    return whole
