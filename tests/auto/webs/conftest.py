from contextlib import ExitStack
from itertools import count

import pytest

from crawlcomm import WebOracle
from crawlcomm.web.network import requests
from tests.auto.webs.webs import Web


@pytest.fixture
def crawl(tmp_path, monkeypatch):
    """Makes an oracle of sites over these pages, with a cache of its own."""
    monkeypatch.setattr(requests, "_FIRST_BACKOFF", 0.001)
    numbers = count()
    with ExitStack() as stack:

        def crawl(pages, **options):
            transport = pages if isinstance(pages, Web) else Web(pages)
            options = {"unit": "site", "cache": tmp_path / f"cache{next(numbers)}"} | options
            return stack.enter_context(WebOracle(transport=transport, delay=0, **options))

        yield crawl
