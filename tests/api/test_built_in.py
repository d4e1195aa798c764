import json

import networkx
import pytest

import crawlcomm
from crawlcomm.api import ApiOracle
from tests.api.services import KEY, OpenAlex, Wiki, groups, openalex_text, parts, reply
from tests.support import crawlcomm as run
from tests.web.server import Response, in_turn

WORK = "https://openalex.org/"
PAGES = {
    "Crow": ["Raven", "Unwritten", "Corvus", "AC/DC & Café?"],
    "Corvus": "Raven",
    "Raven": ["Crow"],
    "Rook": ["Corvus"],
    "AC/DC & Café?": [],
}
BAND = "AC/DC_%26_Caf%C3%A9%3F"


def works(count=3, size=12):
    return groups(count, size, "W{}".format)


@pytest.mark.parametrize(
    "typed",
    [
        "W0",
        "w0",
        f"{WORK}W0",
        "W99999",
        "PMID:0",
        "10.1234/(a)<0",
        "https://doi.org/10.1234/(a)%3C0",
    ],
)
def test_openalex_starts(serve, connect, typed):
    oracle = connect(serve(OpenAlex(works())), openalex_text)
    assert (oracle.locate(typed), oracle.title(f"{WORK}W0")) == (f"{WORK}W0", "On W0")


def test_openalex_does_not_know_a_doi(serve, connect):
    with pytest.raises(crawlcomm.NodeNotFound, match=r"10\.1/none"):
        connect(serve(OpenAlex(works())), openalex_text).locate("10.1/none")


def test_openalex_gives_the_literature_over_several_days(serve, connect, monkeypatch):
    monkeypatch.setenv("OPENALEX_API_KEY", KEY)
    service = OpenAlex(graph := works(4, 40))
    server, explanations = serve(service), []
    for _ in range(20):
        service.credits = 5
        found = crawlcomm.find(connect(server, openalex_text, directed=False), "10.1234/(a)<0")
        explanations.append(found.explanation)
        if found.complete:
            break
    expected = crawlcomm.find(graph.to_undirected(), "W0", budget=500)
    assert found.members == [WORK + name for name in expected.members]
    assert found.titles[f"{WORK}W2"] == "On W2"
    assert "run it in 12 hours" in explanations[0]
    assert all(parts(request)[1]["api_key"] == KEY for request in server.requests)
    assert len(server.requests) < found.cost.nodes_queried / 2


def test_openalex_pages_through_a_much_cited_work(serve, connect):
    graph = works()
    graph.add_edges_from((f"W{number}", "W0") for number in range(100, 350))
    oracle = connect(serve(OpenAlex(graph)), openalex_text, directed=False)
    assert set(oracle.neighbors(f"{WORK}W0")) == {WORK + n for n in graph.to_undirected()["W0"]}


@pytest.mark.parametrize("limit", [1, 500])
def test_mediawiki_follows_redirects_both_ways_and_drops_red_links(serve, limit):
    server = serve(Wiki(PAGES, limit))
    crow, raven, rook, band = (server.url(f"/view/{t}") for t in ("Crow", "Raven", "Rook", BAND))
    with ApiOracle("mediawiki", directed=False) as oracle:
        assert oracle.locate(server.url("/m/index.php?title=corvus")) == raven
        assert set(oracle.neighbors(raven)) == {crow, rook}
        assert set(oracle.neighbors(crow)) == {raven, band}
        assert (oracle.neighbors(band), oracle.title(band)) == ([crow], "AC/DC & Café?")
        with pytest.raises(crawlcomm.NodeNotFound):
            oracle.locate(server.url("/view/Unwritten"))


def test_mediawiki_needs_few_requests_and_then_none_from_another_start(serve):
    graph = groups(3, 20, "P{}".format)
    server = serve(Wiki({title: [*graph[title]] for title in graph}))
    with ApiOracle("mediawiki") as oracle:
        found = crawlcomm.find(oracle, server.url("/view/P0"))
    assert len(server.requests) <= found.cost.nodes_queried / 2
    with ApiOracle("mediawiki", offline=True) as oracle:
        assert oracle.locate(found.members[1] + "#History") == found.members[1]


def test_mediawiki_waits_out_lag_and_reports_other_errors(serve):
    wiki, lag = Wiki(PAGES), reply({"error": {"code": "maxlag", "info": "lag"}}, retry_after=0)
    denied = reply({"error": {"code": "readapidenied", "info": "You need read permission"}})
    server = serve(in_turn(wiki, wiki, lag, wiki, wiki, denied))
    with ApiOracle("mediawiki") as oracle:
        oracle.locate(server.url("/view/Crow"))
        with pytest.raises(crawlcomm.NodeUnavailable, match="need read permission"):
            oracle.neighbors(server.url("/view/Rook"))


def test_a_site_that_is_no_wiki(serve):
    server = serve({"/page": Response("<p>Hello")})
    with (
        ApiOracle("mediawiki") as oracle,
        pytest.raises(crawlcomm.NodeUnavailable, match="no MediaWiki API"),
    ):
        oracle.locate(server.url("/page"))


def test_a_size_gives_the_literature_around_a_paper_with_titles(serve, connect):
    oracle = connect(serve(OpenAlex(works(4, 40))), openalex_text, directed=False)
    found = crawlcomm.find(oracle, "W0", size=100)
    assert 50 <= len(found.members) <= 200
    assert set(found.members) - set(found.titles) <= {f"{WORK}W1"}  # The stand-in gives it none.
    assert "home page" not in found.assessment


def test_a_batch_ends_with_the_quota_and_resumes(serve, describe, tmp_path):
    service = OpenAlex(works(), credits=0)
    (tmp_path / "starts.txt").write_text("W0\nW13\n")
    command = "batch", "--api", describe(serve(service), openalex_text), "--starts", "starts.txt"
    assert run(*command, "-o", "found.jsonl", cwd=tmp_path).returncode == 1
    service.credits = 1000
    assert run(*command, "-o", "found.jsonl", cwd=tmp_path).returncode == 0
    lines = map(json.loads, (tmp_path / "found.jsonl").read_text().splitlines())
    assert [(line["start"], line["complete"]) for line in lines] == [("W0", True), ("W13", True)]


def test_openalex_says_why_a_work_outside_its_core_is_no_start(serve, connect):
    service = OpenAlex(works())
    service.not_core = {"W0"}
    with pytest.raises(crawlcomm.NodeNotFound, match="core corpus"):
        connect(serve(service), openalex_text).locate("10.1234/(a)<0")


@pytest.mark.parametrize("directed", [True, False])
def test_openalex_follows_a_reference_to_a_merged_work(serve, connect, directed):
    service = OpenAlex(networkx.DiGraph([("W5", "W99999"), ("W5", "W7"), ("W0", "W1")]))
    service.not_core = {"W7"}
    server = serve(service)
    for offline in False, True:
        oracle = connect(server, openalex_text, directed=directed, offline=offline)
        found = crawlcomm.find(oracle, "W5")
        assert (sorted(found.members), found.complete) == ([f"{WORK}W{n}" for n in "015"], True)


def test_openalex_asks_once_about_a_reference_to_nothing(serve, connect):
    service = OpenAlex(networkx.DiGraph([("W5", "W6")]))
    gone = Response("Not found", 404)
    service.not_core = {"W6"}
    server = serve(lambda request: gone if "/works/W6" in request.path else service(request))
    for _ in range(2):
        assert crawlcomm.find(connect(server, openalex_text), "W5").members == [f"{WORK}W5"]
    assert sum("/works/W6" in request.path for request in server.requests) == 1


def test_mediawiki_drops_redirects_that_leave_its_articles(serve):
    pages = {"Crow": ["Aid", "Abroad", "Rook"], "Rook": [], "Raven": [], "Help:Birds": ["Crow"]}
    server = serve(Wiki(pages | {"Aid": "Help:Birds", "Abroad": "en:Raven"}))
    with ApiOracle("mediawiki") as oracle:
        crow = oracle.locate(server.url("/view/Crow"))
        assert oracle.neighbors(crow) == [server.url("/view/Rook")]
        for start in "Aid", "Abroad":
            with pytest.raises(crawlcomm.NodeNotFound, match="content namespaces"):
                oracle.locate(server.url(f"/view/{start}"))


def test_mediawiki_reads_stubs_that_share_a_navigation_box_with_a_red_link(serve):
    stubs = [f"Stub {number}" for number in range(30)]
    pages = {stub: [*(other for other in stubs if other != stub), "Unwritten"] for stub in stubs}
    # With one target a page, these few take as many pages as hundreds do on a real wiki.
    server = serve(lambda request: Wiki(pages, 1 if "generator" in request.path else 500)(request))
    with ApiOracle("mediawiki") as oracle:
        found = crawlcomm.find(oracle, server.url("/view/Stub_0"))
    assert (len(found.members), found.complete) == (len(stubs), True)
    assert len(server.requests) < 100


def test_mediawiki_finds_a_later_start_in_another_script(serve):
    server = serve(Wiki({"Crow": ["乌鸦"], "乌鸦": ["Crow"]}))
    for _ in "a new cache", "a used one":
        with ApiOracle("mediawiki") as oracle:
            crow = oracle.locate(server.url("/view/Crow"))
            assert [oracle.locate(server.url("/view/烏鴉"))] == oracle.neighbors(crow)
