"""With sites as nodes, every output gives the links between pages behind each link."""

import csv
import json

import networkx
import pytest

from crawlcomm import WebOracle, find
from crawlcomm.report import write
from tests.web.archive import warcs
from tests.web.server import page

SITES = [f"https://{name}.test/" for name in "abc"]
A, B, C = SITES


@pytest.fixture
def crawl(tmp_path):
    records = []
    for site in SITES:
        posts = [f"{other}post" for other in SITES if other != site]
        records += [
            warcs.response(site, page("/links")),
            warcs.response(site + "links", page(*posts)),
        ]
    archive = warcs.write(tmp_path / "sites.warc", records)
    with WebOracle(archive=archive, scope="web", unit="site") as web:
        yield find(web, A, method="outwardness", stop="none"), web


def test_the_exports(crawl, tmp_path):
    community, web = crawl
    for extension in "csv", "gexf", "graphml", "jsonl", "warc":
        write(community, tmp_path / f"out.{extension}", source=web)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["page_links"] == f"{A}links>{B}post {A}links>{C}post"
    for graph in (
        networkx.read_gexf(tmp_path / "out.gexf"),
        networkx.read_graphml(tmp_path / "out.graphml"),
    ):
        assert graph.edges[B, C]["page_links"] == f"{B}links>{C}post"
    line = json.loads((tmp_path / "out.jsonl").read_text().splitlines()[0])
    assert line["page_links"] == [
        {"target": site, "links": [[f"{A}links", f"{site}post"]]} for site in (B, C)
    ]
    with WebOracle(archive=tmp_path / "out.warc", scope="web", unit="site") as replay:
        assert find(replay, A, method="outwardness", stop="none").page_links == community.page_links


def test_the_report(crawl, report):
    shown = report(crawl[0])
    assert shown.locator("#page-links details").count() == 6
    shown.locator("#page-links summary").first.click()
    assert shown.locator("#page-links li").first.inner_text() == f"{A}links → {B}post"
    shown.locator("#rows tbody tr").first.locator("td").last.click()
    assert shown.locator("#page-links details").count() == 4
