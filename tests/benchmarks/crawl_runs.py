"""One crawl of the generated site, in a fresh process: CRAWLER ORIGIN PAGES CACHE_FOLDER.

Each crawler reads the same pages, 32 at once, obeys robots.txt, caches to disk and extracts links.
It prints the pages read, the seconds since the crawler was ready, and its peak memory.
"""

import json
import sys
import time
from pathlib import Path

from tests.benchmarks.crawl_site import path

AT_ONCE = 32


def with_crawlcomm(urls, folder):
    from crawlcomm import WebOracle

    with WebOracle(concurrency=AT_ONCE, cache=folder) as web:
        began = time.perf_counter()
        web.locate(urls[0])
        web.prefetch(urls)
        pages = sum(bool(web.neighbors(url)) for url in urls)
        return pages, time.perf_counter() - began


def with_scrapy(urls, folder):
    from scrapy import Request, Spider
    from scrapy.crawler import CrawlerProcess
    from scrapy.linkextractors import LinkExtractor

    extractor, times = LinkExtractor(), []

    class Reader(Spider):
        name = "reader"

        async def start(self):
            times.append(time.perf_counter())
            for url in urls:
                yield Request(url)

        def parse(self, response):
            if extractor.extract_links(response):
                times.append(time.perf_counter())

    process = CrawlerProcess(
        {
            "CONCURRENT_REQUESTS": AT_ONCE,
            "CONCURRENT_REQUESTS_PER_DOMAIN": AT_ONCE,
            "DOWNLOAD_DELAY": 0,
            "ROBOTSTXT_OBEY": True,
            "HTTPCACHE_ENABLED": True,
            "HTTPCACHE_DIR": folder,
            "LOG_LEVEL": "ERROR",
            "TELNETCONSOLE_ENABLED": False,
            "REMOTE_CONTROL_ENABLED": False,
        }
    )
    process.crawl(Reader)
    process.start()
    return len(times) - 1, times[-1] - times[0]


def peak_bytes():
    """Linux only. `ru_maxrss` would include the peak of the process that started this one."""
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024


if __name__ == "__main__":
    crawler, origin, count, folder = sys.argv[1:]
    crawl = {"crawlcomm": with_crawlcomm, "scrapy": with_scrapy}[crawler]
    pages, seconds = crawl([origin + path(number) for number in range(int(count))], folder)
    print(json.dumps({"pages": pages, "seconds": seconds, "peak": peak_bytes()}))
