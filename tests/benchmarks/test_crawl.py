"""The crawler's speed and memory: pytest -s tests/benchmarks/test_crawl.py"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pytest

from tests.benchmarks.crawl_site import PAGE_BYTES, SECTION, path, served


def run(*arguments):
    """The JSON that a module prints. Its last argument is a new cache folder."""
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-m", *map(str, arguments), cache]
        root = Path(__file__).parents[2]
        return json.loads(subprocess.check_output(command, cwd=root, timeout=600))


def crawl(crawler, origin, pages):
    result = run("tests.benchmarks.crawl_runs", crawler, origin, pages)
    assert result["pages"] == pages
    return result


def test_pages_a_second_beside_scrapy():
    pytest.importorskip("scrapy")
    pages, rates = 1000, {"crawlcomm": [], "scrapy": []}
    with served(0.05) as origin:
        for crawler in [*rates] * 5:
            rates[crawler].append(pages / crawl(crawler, origin, pages)["seconds"])
    ours, theirs = map(median, rates.values())
    print("\n", {crawler: [round(rate) for rate in runs] for crawler, runs in rates.items()})
    print(f"\npages a second: crawlcomm {ours:.0f}, Scrapy {theirs:.0f}, ratio {ours / theirs:.2f}")
    assert ours >= 1.5 * theirs


def test_find_overlaps_its_waits():
    latency, shares = 0.1, []
    with served(latency) as origin:
        for section in range(3):
            start, began = origin + path(section * SECTION + 7), time.perf_counter()
            result = run("crawlcomm", "find", start, "--concurrency", 8, "--json", "--cache")
            seconds, cost = time.perf_counter() - began, result["cost"]
            serial = cost["http_requests"] * latency
            shares.append(seconds / serial)
            print(
                f"\n{len(result['members'])} members, {cost['http_requests']} requests: "
                f"the process took {seconds:.2f} s, {shares[-1]:.2f} of the serial wait "
                f"(the search alone {cost['seconds'] / serial:.2f})"
            )
    assert median(shares) <= 0.35


def test_memory_does_not_grow_with_the_bodies():
    with served(0) as origin:
        few, many = (crawl("crawlcomm", origin, pages)["peak"] for pages in (500, 5000))
    each = (many - few) / 4500
    print(
        f"\npeak: {few / 1e6:.0f} MB at 500 pages, {many / 1e6:.0f} at 5,000, {each:.0f} B a page"
    )
    assert each <= PAGE_BYTES / 4
