"""Whole searches across sites: over HTTP, from archives and from recordings."""

import json
import random

import networkx
import pytest

from crawlcomm import Recorder, WebOracle, find, open_graph
from crawlcomm.report import write
from tests.auto.webs.webs import Web, circle, hosts, html, one_page_sites, site
from tests.support import crawlcomm

OURS = [*hosts("a", 3), "https://shared.test/ann/", "https://shared.test/bob/"]
THEIRS = hosts("b", 4)
PLATFORM = "https://platform.test/"
START = OURS[0]


def neighborhood():
    links = circle(OURS) | circle(THEIRS)
    links[OURS[1]].append(THEIRS[0])
    pages = {PLATFORM: html("Platform")}
    for root, others in links.items():
        name = root.rstrip("/").split("/")[-1].removesuffix(".test").title()
        cited = [f"{other}2024/05/a-post.html" for other in others]
        pages |= site(root, name, *cited, footer=[f"{PLATFORM}{name}", "https://gone.test/"])
    return pages


def outline(community):
    data = community.to_dict()
    return {key: data[key] for key in ("sites", "platforms", "next_door", "trace", "page_links")}


def test_links_through_a_shortener(crawl):
    blogs = hosts("a", 6)
    short = {f"https://short.test/{number}": blogs[number] for number in (4, 5)}
    links = {blog: [*blogs[:4], *short] for blog in blogs}
    pages = one_page_sites(links) | short | {"https://short.test/": html("Shorten it")}
    assert sorted(find(crawl(pages), START).members) == blogs


def test_many_links_into_one_host_cost_few_queries(crawl):
    links = circle(hosts("a", 4), *(f"{PLATFORM}user{number}/" for number in range(50)))
    community = find(crawl(one_page_sites(links) | {PLATFORM: html("Platform")}), START)
    assert community.cost.nodes_queried <= 8
    assert community.neighbors.platforms == [PLATFORM]


def test_the_order_of_replies_does_not_matter(crawl):
    def answer(seed):
        transport = Web(neighborhood(), lambda url: random.Random(f"{seed}{url}").random() / 200)
        return outline(find(crawl(transport), START))

    assert answer(1) == answer(2)


def test_silent_hosts_do_not_hold_up_the_others(crawl):
    silent = hosts("0silent", 20)
    pages = one_page_sites(circle(hosts("a", 6), *silent))
    transport = Web(pages, lambda url: 0.3 if "silent" in url and "robots" in url else 0)
    community = find(crawl(transport), START)
    assert sorted(community.members) == hosts("a", 6)
    last = max(map(transport.asked.index, hosts("a", 6)))
    assert not any("silent" in url for url in transport.asked[:last])


def test_a_recording_a_cache_and_a_warc_replay(crawl, tmp_path):
    web = crawl(neighborhood(), cache=tmp_path / "cache")
    with Recorder(web, tmp_path / "run.jsonl") as recorder:
        community = find(recorder, START)
    write(community, tmp_path / "run.warc", source=web)
    assert sorted(community.members) == OURS
    replayed = find(open_graph(tmp_path / "run.jsonl"), START)
    assert outline(replayed) == outline(community)
    assert "matches the recorded search" in replayed.notes[-1]
    for options in (
        {"cache": tmp_path / "cache", "offline": True},
        {"archive": tmp_path / "run.warc"},
    ):
        with WebOracle(unit="site", **options) as again:
            assert outline(find(again, START)) == outline(community)


def test_a_recording_without_borders_is_grown_along_links_as_it_was(crawl, tmp_path):
    path = tmp_path / "run.jsonl"
    with Recorder(crawl(one_page_sites(circle(THEIRS))), path) as recorder:
        find(recorder, THEIRS[0])
    lines = [json.loads(line) for line in path.read_text().splitlines()]
    older = ({key: line[key] for key in line if key != "border"} for line in lines)
    path.write_text("\n".join(map(json.dumps, older)))
    community = find(open_graph(path), THEIRS[0])
    assert (sorted(community.members), community.neighbors) == (THEIRS, None)


@pytest.fixture
def mirror(tmp_path):
    """The neighbourhood as wget writes it, without the platform."""
    for url, text in neighborhood().items():
        file = tmp_path / "web" / (url.removeprefix("https://") + "index.html" * url.endswith("/"))
        if url != PLATFORM:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text)
    return tmp_path / "web"


@pytest.mark.parametrize("start", [START, "a0.test/about.html"])
@pytest.mark.parametrize("is_one_folder", [True, False])
def test_a_folder_for_each_host(mirror, is_one_folder, start):
    archive = mirror if is_one_folder else sorted(mirror.iterdir(), reverse=True)
    with WebOracle(archive=archive, unit="site") as web:
        community = find(web, start)
    assert (sorted(community.members), community.confidence) == (OURS, "clear")


def test_the_terminal(mirror):
    run = crawlcomm("find", START, "--unit", "site", "--archive", str(mirror), "--site", OURS[3])
    lines = run.stdout.splitlines()
    assert lines[0] == "A0, A1 and others: 5 sites, going by their links."
    assert ["Ann", OURS[3], "4", "directly"] in [line.split()[1:] for line in lines]
    assert "Next door: B0, B1 and others (4 sites)." in lines
    assert "Sites that everyone links to: gone.test, platform.test." in lines
    assert "again" not in run.stdout


def test_gexf_carries_the_groups(crawl, tmp_path):
    write(find(crawl(neighborhood()), START), tmp_path / "out.gexf")
    nodes = networkx.read_gexf(tmp_path / "out.gexf").nodes
    assert {(nodes[site]["group"], nodes[site]["role"]) for site in THEIRS} == {(2, "next-door")}
    assert {nodes[site]["group"] for site in OURS} == {1}
    assert nodes[OURS[1]]["viz"]["color"] != nodes[THEIRS[1]]["viz"]["color"]
    assert nodes[PLATFORM]["role"] == "platform"
