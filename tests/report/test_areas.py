"""The coloured areas of the map: parts of a large answer, and the groups of sites next door."""

import networkx
import pytest

from crawlcomm import find
from crawlcomm.report import write
from crawlcomm.report.areas import areas_of
from tests.auto.webs.test_method import START, Sites, two_circles


def everything(graph):
    return find(graph, 0, method="outwardness", stop="none")


@pytest.fixture(scope="module")
def three_parts():
    return everything(networkx.planted_partition_graph(3, 30, 0.4, 0.005, seed=1))


def test_a_large_answer_falls_into_its_parts(three_parts, tmp_path):
    parts = [sorted(area.nodes) for area in areas_of(three_parts)]
    assert parts[0] == list(range(30))
    assert sorted(parts[1:]) == [list(range(30, 60)), list(range(60, 90))]
    write(three_parts, tmp_path / "out.gexf")
    groups = networkx.read_gexf(tmp_path / "out.gexf").nodes(data="group")
    assert len({groups[str(node)] for node in (1, 31, 61)}) == 3


@pytest.mark.parametrize("links", [300, 600, 2000])
def test_a_random_graph_has_no_parts(links):
    assert areas_of(everything(networkx.gnm_random_graph(150, links, seed=1))) == []


def test_the_parts_have_colours(three_parts, report):
    shown = report(three_parts)
    counts = [shown.locator(f"#dots .member.hue{number}").count() for number in range(3)]
    assert counts == [29, 30, 30]
    assert shown.locator("#legend li", has_text="Part:").count() == 3


def test_the_neighborhood_of_a_site(report):
    shown = report(find(Sites(two_circles()), START))
    assert shown.locator("#dots .member.hue0").count() == 7
    assert shown.locator("#dots .nearby.hue1").count() == 8
    assert shown.locator("#dots .platform").count() == 3
    assert "directly" in shown.locator("#rows tbody tr").nth(1).inner_text()
    shown.locator("#show-nearby").click()
    shown.locator("#rows tbody tr").first.locator("td").last.click()
    assert "Next door, in" in shown.locator("#detail").inner_text()
    shown.locator("#show-platforms").click()
    assert shown.locator("#rows tbody tr").count() == 3
