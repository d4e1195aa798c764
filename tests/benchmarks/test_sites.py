"""Sites are fetched side by side, each at its own polite pace."""

import time
from contextlib import ExitStack

import pytest

from crawlcomm import WebOracle, find
from tests.auto.webs.webs import site
from tests.web.server import Server

SITES = 100
LATENCY = 0.05
DELAY = 0.25
TIMEOUT = 5
SILENT = 11
MOST = 1 / 5


@pytest.mark.parametrize("has_silent_host", [False, True])
def test_a_hundred_sites(tmp_path, has_silent_host):
    """Each links to six others, so that most are some steps away from the start."""
    with ExitStack() as stack:
        servers = [stack.enter_context(Server({}, LATENCY)) for _ in range(SITES)]
        roots = [server.url() for server in servers]
        for number, root in enumerate(roots):
            others = (roots[(number * 7 + step) % SITES] for step in (1, 2, 11, 30, 59, 83))
            for url, text in site(root, f"Site {number}", *others).items():
                servers[number].routes["/" + url.removeprefix(root)] = text
        if has_silent_host:
            servers[SILENT].latency = 10 * TIMEOUT

        def crawler(name):
            origins = [server.origin for server in servers]
            options = {"delay": DELAY, "allow_private": origins, "cache": tmp_path / name}
            return stack.enter_context(WebOracle(unit="site", timeout=TIMEOUT, **options))

        community = find(crawler("together"), roots[0])
        together = community.cost.seconds
        web = crawler("in turn")
        began = time.perf_counter()
        for root in community.links:
            web.neighbors(root)
        in_turn = time.perf_counter() - began
    print(f"\n{together:.1f} s side by side, {in_turn:.1f} s in turn: {together / in_turn:.3f}")
    assert len(community.links) >= SITES - 1
    assert together <= MOST * in_turn
