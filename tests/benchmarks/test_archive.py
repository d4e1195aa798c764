"""A WARC's index at 1 and 10 times the size, beside a pass by warcio: pytest -s THIS_FILE."""

import gzip
import time
from random import Random

from warcio.archiveiterator import ArchiveIterator

from crawlcomm import WebOracle, find
from tests.web.archive.warcs import SITE, response
from tests.web.server import page

PAGES, SECTION = 5_000, 20


def write_site(path, pages):
    rng = Random(0)
    with path.open("wb") as file:
        for number in range(pages):
            first = number - number % SECTION
            links = [*range(first, first + SECTION), *[first + SECTION] * (number == first)]
            html = page(*(f"/s{n // SECTION}/p{n}" for n in links)) + rng.randbytes(4000).hex(
                " ", 4
            )
            file.write(gzip.compress(response(f"/s{number // SECTION}/p{number}", html), 1))
    return path


def seconds(work):
    began = time.process_time()
    work()
    return time.process_time() - began


def measure(path):
    def peer():
        with path.open("rb") as file:
            records = ArchiveIterator(file)
            assert len([records.get_record_offset() for _ in records]) >= PAGES

    def search():
        with WebOracle(archive=path) as web:
            assert len(find(web, f"{SITE}/s3/p65").members) == SECTION

    indexing = seconds(lambda: WebOracle(archive=path).close())
    figures = seconds(peer), indexing, min(seconds(search) for _ in range(5))
    line = "\n{:.0f} MB: warcio {:.2f} s, indexing {:.2f} s, a later search {:.3f} s"
    print(line.format(path.stat().st_size / 1e6, *figures), end="")
    return figures


def test_a_later_search_costs_what_it_touches(tmp_path):
    _, _, small = measure(write_site(tmp_path / "small.warc.gz", PAGES))
    peer, indexing, large = measure(write_site(tmp_path / "large.warc.gz", 10 * PAGES))
    assert large < 1.5 * small
    assert indexing < 2 * peer
