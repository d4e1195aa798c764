from contextlib import ExitStack

import pytest

from crawlcomm.web import WebOracle
from crawlcomm.web.network import requests as client
from tests.web.server import Server


@pytest.fixture(autouse=True)
def _short_backoff(monkeypatch):
    monkeypatch.setattr(client, "_FIRST_BACKOFF", 0.005)


@pytest.fixture
def serve():
    """Starts servers that last as long as the test."""
    with ExitStack() as stack:
        yield lambda routes, **options: stack.enter_context(Server(routes, **options))


@pytest.fixture
def warned():
    return []


@pytest.fixture
def crawler(warned):
    """Makes oracles that share the test's cache and add their warnings to `warned`."""
    with ExitStack() as stack:
        yield lambda *starts, **options: stack.enter_context(
            WebOracle(*starts, warn=warned.append, **options)
        )
