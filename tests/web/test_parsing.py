"""A long and quick crawl parses in a second process, with the same result."""

import asyncio
import sys

import pytest

from crawlcomm.web.crawl import parsing
from crawlcomm.web.network.reply import Reply, pack
from crawlcomm.web.pages.worker import Job
from tests.web.pages.sites import ORIGIN, html, links

BODY = html("Tea", links("/a", "/b", "/c")).encode()
JOB = Job(
    Reply(200, 0, "text/html", size=len(BODY), packed_body=pack(BODY)), ORIGIN + "/", None, False
)
READY = "from {} import framed; sys.stdout.buffer.write(framed(None)); sys.stdout.flush(); "


@pytest.fixture
def in_place(monkeypatch):
    """The pages that this process parsed."""
    parsed = []
    run = Job.run
    monkeypatch.setattr(Job, "run", lambda job: parsed.append(job) or run(job))
    monkeypatch.setattr(parsing.os, "cpu_count", lambda: 2)
    monkeypatch.setattr(parsing, "_BUSY_SHARE", 0)
    return parsed


async def parse_until(is_done, waiting):
    parsers, results = parsing.Parsers(), []
    async with asyncio.timeout(60):
        while not is_done(results):
            results.append(await parsers.parse(JOB, waiting))
            await asyncio.sleep(0.002)
    return parsers, results


def test_the_worker_gives_what_the_loop_would(in_place):
    _, results = asyncio.run(parse_until(lambda done: len(done) > len(in_place) + 3, waiting=500))
    assert results[-1] == results[0]
    assert results[-1].links == tuple(ORIGIN + to for to in ("/a", "/b", "/c"))


def test_a_short_crawl_starts_no_process(in_place):
    parsers, _ = asyncio.run(parse_until(lambda done: len(done) == 40, waiting=64))
    assert parsers._worker is None


@pytest.mark.parametrize(
    "program",
    ["import sys", READY + "sys.stdin.buffer.read(1)"],
    ids=["at once", "with a job in hand"],
)
def test_a_worker_that_dies_is_done_without(in_place, monkeypatch, program):
    monkeypatch.setattr(parsing, "_SERVE", f"import sys; sys.path[:] = sys.argv[1:]; {program}")

    async def crawl():
        parsers, results = await parse_until(lambda done: len(done) == 30, waiting=500)
        while not parsers._worker.done():
            results.append(await parsers.parse(JOB, 500))
            await asyncio.sleep(0.005)
        return results

    assert len(asyncio.run(crawl())) == len(in_place)


def test_an_interpreter_that_cannot_be_started_is_done_without(in_place, monkeypatch):
    monkeypatch.setattr(sys, "executable", "/no/such/python")
    _, results = asyncio.run(parse_until(lambda done: len(done) == 40, waiting=500))
    assert len(results) == len(in_place)
