import json
import shutil

import pytest

import crawlcomm
from crawlcomm.api import ApiOracle
from crawlcomm.web import cache_info
from tests.api.services import KEY, People, groups, parts, people_text, reply
from tests.support import FIXTURES, ROOT
from tests.support import crawlcomm as run
from tests.web.server import Response, in_turn, redirect

SINGLE = '[links]\nurl = "/{id}"\nlinks = "to"\n'
KEYED = '[key]\nenv = "PEOPLE_KEY"\n'


@pytest.mark.parametrize("method", ["auto", "outwardness"])
@pytest.mark.parametrize("directed", [True, False])
def test_answers_equal_those_from_memory(serve, connect, method, directed):
    graph = groups()
    server = serve(People(graph))
    oracle = connect(server, directed=directed)
    found = crawlcomm.find(oracle, "p3", method=method)
    whole = graph if directed else graph.to_undirected()
    assert found.members == crawlcomm.find(whole, "p3", method=method, budget=500).members
    assert (found.titles["p3"], oracle.has_back_links) == ("P3", True)
    assert found.cost.http_requests == len(server.requests)
    assert not directed or found.cost.http_requests < found.cost.nodes_queried / 2


def test_the_cache_serves_a_node_whatever_batch_it_came_in(serve, connect, monkeypatch):
    graph = groups()
    server = serve(People(graph))
    first = connect(server)
    first.prefetch(graph)
    first.neighbors("p0")
    monkeypatch.delenv("PEOPLE_KEY")
    found = crawlcomm.find(connect(server, offline=True), "p20")
    assert found.members == crawlcomm.find(graph, "p20", budget=500).members
    assert (len(server.requests), cache_info().pages) == (1, len(graph))
    assert found.cost.cache_hits == found.cost.nodes_queried


def test_refresh_and_a_changed_description_ask_again(serve, connect):
    server = serve(in_turn(*(reply({"to": [n], "fro": ["z"]}) for n in "bc")))
    assert connect(server, SINGLE).neighbors("a") == ["b"]
    assert connect(server, f"delay = 0\n{SINGLE}").neighbors("a") == ["b"]
    assert connect(server, SINGLE, refresh=True).neighbors("a") == ["c"]
    assert connect(server, SINGLE.replace('"to"', '"fro"')).neighbors("a") == ["z"]


def test_version_1_of_the_cache_opens(tmp_path):
    folder = shutil.copytree(FIXTURES / "api-v1", tmp_path / "copy")
    with ApiOracle(folder / "people.toml", cache=folder, offline=True, directed=False) as oracle:
        assert oracle.neighbors("cy") == ["ann", "bo", "di"]
        assert oracle.title("cy") == "Cy"
        with pytest.raises(crawlcomm.NodeUnavailable, match="not found"):
            oracle.neighbors("gone")


def test_the_docs_show_the_description_that_is_tested():
    described = (FIXTURES / "api-v1" / "people.toml").read_text()
    assert described in (ROOT / "docs" / "apis.md").read_text()


@pytest.mark.parametrize(
    ("response", "said"),
    [
        (reply({"error": "out of order", "to": []}), "out of order"),
        (Response("<html>Back soon</html>"), "not JSON.*Back soon"),
        (reply({"message": "private"}, 403), "HTTP 403.*private"),
        (reply({}, 500), "HTTP 500"),
    ],
)
def test_a_failure_is_unknown_and_not_cached(serve, connect, response, said):
    server = serve({"/a": response})
    with pytest.raises(crawlcomm.NodeUnavailable, match=said) as caught:
        connect(server, SINGLE).neighbors("a")
    assert not caught.value.lasting
    server.routes["/a"] = reply({"to": [7]})
    assert connect(server, SINGLE).neighbors("a") == ["7"]


def test_a_missing_node_is_remembered_unless_it_is_the_start(serve, connect):
    server = serve({})
    for _ in range(2):
        with pytest.raises(crawlcomm.NodeUnavailable) as caught:
            connect(server, SINGLE).neighbors("a")
        assert (caught.value.lasting, len(server.requests)) == (True, 1)
    with pytest.raises(crawlcomm.NodeNotFound, match=r"links\.url: HTTP 404"):
        connect(server, SINGLE).locate("a")
    assert len(server.requests) == 2


def test_one_bad_id_does_not_spoil_its_batch(serve, connect):
    people = People(graph := groups())
    oracle = connect(serve(lambda r: reply({}, 400) if "odd" in r.path else people(r)))
    oracle.prefetch(["p1", "odd", "p2", "p3"])
    assert all(oracle.neighbors(name) == [*graph[name]] for name in ("p1", "p2", "p3"))
    with pytest.raises(crawlcomm.NodeUnavailable, match="HTTP 400"):
        oracle.neighbors("odd")


def test_the_pace_binds_and_retry_after_is_waited_for(serve, connect):
    busy = reply({"error": "busy"}, retry_after=0.3)
    server = serve(in_turn(busy, reply({"to": []})))
    text = f"delay = 0.1\nconcurrency = 1\nbusy = \"error == 'busy'\"\n{SINGLE}"
    oracle = connect(server, text, delay=0, concurrency=8)
    oracle.prefetch("abcd")
    assert oracle.neighbors("a") == []
    times = [request.time for request in server.requests]
    assert (times[1] - times[0] >= 0.29, times[4] - times[0] >= 0.55) == (True, True)
    assert (server.most_at_once, "/robots.txt" in server.paths) == (1, False)


@pytest.mark.parametrize(
    "refusal",
    [reply({}, 429, retry_after=7200), reply({}, 429), reply({}, 402), reply({"left": 0})],
)
def test_a_spent_quota_gives_the_best_so_far_and_the_next_run_goes_on(serve, connect, refusal):
    people = People(graph := groups())
    server = serve(in_turn(people, people, refusal))

    def text(origin):
        return f'quota = "left == `0`"\n{people_text(origin)}'

    cut = crawlcomm.find(oracle := connect(server, text), "p3")
    with pytest.raises(crawlcomm.CrawlcommError, match="quota"):
        oracle.check_quota()
    assert (cut.stop_reason, cut.complete, "quota" in cut.explanation) == ("budget", False, True)
    server.routes = people
    whole = crawlcomm.find(connect(server, text), "p3")
    assert whole.members == crawlcomm.find(graph, "p3", budget=500).members
    assert whole.cost.cache_hits > 1


@pytest.mark.parametrize("how", ['query = "key"', 'header = "X-Pass"\nprefix = "Bearer "'])
def test_a_key_goes_to_the_service_alone(serve, connect, how):
    other = serve(lambda request: reply({"to": ["b"]}))
    server = serve(lambda request: redirect(other.url(request.path), 302))
    text = f"{KEYED}{how}\n{SINGLE}"
    with pytest.raises(crawlcomm.NodeUnavailable, match="not a public address"):
        connect(server, text).neighbors("a")
    assert connect(server, text, allow_private=[other.origin]).neighbors("a") == ["b"]
    first, (second,) = server.requests[0], other.requests
    assert parts(first)[1] == {"key": KEY} or first.headers["x-pass"] == f"Bearer {KEY}"
    assert "s3cret" not in second.path + str(second.headers)


@pytest.mark.parametrize("key", ["wrong/key+0123456789", "tiny"])
def test_a_key_is_in_no_message(serve, connect, monkeypatch, key):
    monkeypatch.setenv("PEOPLE_KEY", key)
    with pytest.raises(crawlcomm.NodeUnavailable, match=r"bad key KEY.*\$PEOPLE_KEY"):
        connect(serve(People(groups()))).locate("p0")


def test_a_key_that_is_needed_is_asked_for(serve, connect, monkeypatch):
    monkeypatch.delenv("PEOPLE_KEY")
    with pytest.raises(crawlcomm.CrawlcommError, match="variable PEOPLE_KEY"):
        connect(server := serve({})).locate("p0")
    assert server.requests == []


def test_the_command_line_records_exports_and_leaks_no_key(serve, describe, tmp_path):
    graph = groups()
    graph.add_edge("p3", "p4")
    people = People(graph)

    def echo(request):
        response = people(request)
        response.body = response.body.replace('"P4"', json.dumps(f"{KEY} {request.path}"))
        return response

    flags = ["--undirected", "--record", "run.jsonl", "-o", "out.graphml", "--json"]
    live = run("find", "p3", "--api", describe(serve(echo)), *flags, cwd=tmp_path)
    replayed = run("find", "p3", "--graph", "run.jsonl", "--json", cwd=tmp_path)
    assert json.loads(live.stdout)["members"] == json.loads(replayed.stdout)["members"]
    written = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert b"KEY /v1/people" in written
    assert b"s3cret" not in written + (live.stdout + live.stderr).encode()


@pytest.mark.parametrize("optional", ["true", "false"])
@pytest.mark.parametrize("token", ["ghp_" + "aB3d" * 9, "AKIA" + "QX7Z" * 4])
def test_a_token_in_place_of_a_variable_is_never_shown(serve, connect, token, optional):
    text = f'[key]\nenv = "{token}"\nquery = "key"\noptional = {optional}\n{SINGLE}'
    with pytest.raises(crawlcomm.CrawlcommError, match="not the key itself") as caught:
        connect(serve(lambda request: reply({}, 401)), text).locate("a")
    assert token[4:] not in str(caught.value)


def test_a_start_in_another_case_gets_a_note_unless_it_is_another_node(serve, connect):
    def notes(follows, fold):
        server = serve(lambda request: reply({"to": follows[fold(request.path[1:])]}))
        return " ".join(crawlcomm.find(connect(server, SINGLE), "Ann").notes)

    assert "start from 'ann'" in notes({"ann": ["bo"], "bo": ["ann"]}, str.lower)
    assert notes({"Ann": ["bo"], "bo": ["ann"], "ann": ["Ann"]}, str) == ""


def test_a_start_in_another_case_is_the_key_that_the_service_gives(serve, connect):
    server = serve(lambda request: reply({"ann": ["bo"]}))
    assert connect(server, '[links]\nurl = "/?i={ids}"\nlinks = "@"').locate("Ann") == "ann"


@pytest.mark.parametrize("reset", ["2031-01-01T15:00:00.000Z", "2031-01-01T16:00:00+01:00"])
def test_a_reset_in_iso_8601_is_understood(serve, connect, reset):
    limit = {"x_ratelimit_remaining": 0, "x_ratelimit_reset": reset}
    server = serve(lambda request: reply({}, 429, date="Wed, 01 Jan 2031 12:00:00 GMT", **limit))
    with pytest.raises(crawlcomm.CrawlcommError, match="run it in 3 hours"):
        connect(server, SINGLE).locate("a")


def test_a_reply_over_the_limit_names_the_limit(serve, connect, monkeypatch):
    monkeypatch.setattr("crawlcomm.web.network.limits.BODY_BYTES", 100)
    server = serve(lambda request: reply({"to": ["b"] * 100}))
    with pytest.raises(crawlcomm.NodeUnavailable, match="over crawlcomm's limit of 20 MiB"):
        connect(server, SINGLE).locate("a")
