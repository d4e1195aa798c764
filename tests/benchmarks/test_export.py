"""The content exports of 500 pages, beside a bare trafilatura loop: pytest -s THIS_FILE.

The pages are generated, unless CRAWLCOMM_PAGES names a folder of HTML files.
"""

import os
import resource
import time
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
import trafilatura

from crawlcomm import WebOracle, find
from crawlcomm.report import write
from tests.web.archive import warcs

PAGES = 500
WORDS = "tide moon shore water rises falls twice daily because the of and a in under pulls".split()  # noqa: SIM905


def generated(number):
    """Every other page is an article, and the rest are from a manual."""
    rng = Random(number)

    def words(count):
        return " ".join(rng.choices(WORDS, k=count))

    def section(n):
        html = f"<h2>{words(3)}</h2>" + "".join(
            f"<p>{words(30)}, <a href=/p{n}>{words(2)}</a> <em>{words(2)}</em> {words(20)}.</p>"
            for _ in range(3)
        )
        if number % 2:
            line = "".join(f"<span class=n>{word}</span> " for word in words(6).split()) + "\n"
            row = f"<tr><td><code>{words(1)}</code></td><td>{words(8)}</td></tr>"
            html += (
                f"<pre>{line * 8}</pre><table><tr><th>Name</th><th>Use</th></tr>{row * 4}</table>"
            )
        return f"<section>{html}</section>"

    menu = "".join(f"<li><a href=/p{n}>Page {n}</a></li>" for n in range(80))
    body = f"<h1>Page {number}</h1>" + "".join(map(section, range(6)))
    tag = "main" if number % 3 else "div"
    return f"<html><title>{number}</title><body><ul>{menu}</ul><{tag}>{body}</{tag}></body></html>"


@pytest.fixture(scope="module")
def crawl(tmp_path_factory):
    if folder := os.environ.get("CRAWLCOMM_PAGES"):
        paths = Random(0).sample(sorted(Path(folder).rglob("*.html")), PAGES)
        pages = [path.read_text("utf-8", "replace") for path in paths]
    else:
        pages = list(map(generated, range(PAGES)))
    records = [warcs.response(f"/p{n}", html) for n, html in enumerate(pages)]
    archive = warcs.write(tmp_path_factory.mktemp("export") / "pages.warc", records)
    members = [f"{warcs.SITE}/p{n}" for n in range(PAGES)]
    with WebOracle(archive=archive, cache=archive.parent / "cache") as web:
        community = find(web, members[0], method="outwardness", budget=5)
        for url in members:
            web.neighbors(url)

        def export(name, count=PAGES):
            write(
                replace(community, members=members[:count]), f"{archive.parent}/{name}", source=web
            )

        export("warm.md", 2)
        yield pages, export


def seconds(work):
    began = time.process_time()
    work()
    return time.process_time() - began


def test_memory(crawl):
    """First, while the process is at its largest so far."""
    _, export = crawl
    peaks = []
    for count in PAGES // 10, PAGES:
        for name in "a.jsonl", "a.md", "a/":
            export(name, count)
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    print(f"\nten times the pages: {peaks[1] / peaks[0]:.2f} times the peak memory")
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize("name", ["b.md", "b/"])
def test_time(crawl, name):
    pages, export = crawl
    peer = seconds(lambda: [trafilatura.extract(html) for html in pages])
    ours = seconds(lambda: export(name))
    print(f"\ntrafilatura {peer:.1f} s, the export to {name} {ours:.1f} s: {ours / peer:.2f} times")
    assert ours <= 2 * peer
