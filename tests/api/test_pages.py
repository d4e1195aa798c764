from random import Random

import pytest

import crawlcomm
from tests.api.services import parts, reply

NAMES = [f"n{number}" for number in range(7)]
ASK = '[links]\nurl = "/{id}?size=3"\nlinks = "to"\n'


def numbered(request):
    query = parts(request)[1]
    first = int(query["skip"]) if "skip" in query else 3 * int(query.get("page", 1)) - 3
    more = first + 3 < len(NAMES)
    url = f"/a?skip={first + 3}" if more else None
    data = {"to": NAMES[first : first + 3], "more": more, "url": url, "at": more and first + 3}
    return reply(data | {"params": more and {"skip": first + 3}})


@pytest.mark.parametrize(
    ("keys", "requests"),
    [
        ('next = "url"', 3),
        ('next = "params"', 3),
        ('next = "at"\ncursor = "skip"', 3),
        ('next = "more"\npage = "page"', 3),
        ('page = "page"', 4),
        ('offset = "skip"', 4),
    ],
)
def test_paging_follows_to_the_end(serve, connect, keys, requests):
    oracle = connect(server := serve(numbered), ASK + keys)
    assert (oracle.neighbors("a"), len(server.requests), oracle.notes()) == (NAMES, requests, [])


def test_a_link_header_and_titles_beside_the_links(serve, connect):
    first = reply([{"login": "b", "name": "Bo"}], link='</more>; rel="next"')
    server = serve({"/x%2Fy": first, "/more": reply([{"login": "c", "name": None}])})
    text = '[links]\nurl = "/{id}"\nlinks = "@"\nlink_id = "login"\nlink_title = "name"'
    oracle = connect(server, text)
    assert (oracle.neighbors("x/y"), oracle.title("b")) == (["b", "c"], "Bo")


@pytest.mark.parametrize(
    ("keys", "data"),
    [
        ('links = "@"', {"a": ["b"], "b": []}),
        ('id = "n"\nlinks = "to"', [{"n": "A", "to": ["b"]}, None, {"n": "b", "to": None}]),
        ('records = "e"\nid = "s"\nlinks = "t"\nsparse = true', {"e": [{"s": "a", "t": "b"}]}),
    ],
)
def test_shapes_of_a_batch(serve, connect, keys, data):
    server = serve({"/?i=a&i=b": reply(data)})
    oracle = connect(server, f'[links]\nurl = "/?i={{ids}}"\nbatch = 9\njoin = "&i="\n{keys}')
    oracle.prefetch("ab")
    assert (oracle.neighbors("a"), oracle.neighbors("b"), len(server.requests)) == (["b"], [], 1)


@pytest.mark.parametrize("cap", [6, 7])
def test_only_a_list_that_was_cut_is_reported_even_from_the_cache(serve, connect, cap):
    server = serve(numbered)
    for offline in False, True:
        oracle = connect(server, f'cap = {cap}\n{ASK}next = "url"', offline=offline)
        assert oracle.neighbors("a") == NAMES[:cap]
        assert any("1 hub short at 6 links" in note for note in oracle.notes()) == (cap == 6)


@pytest.mark.parametrize("interleaved", [False, True])
def test_a_hub_is_cut_alike_in_any_batch_and_costs_little(serve, connect, interleaved):
    sizes = {"a": 3, "hub": 5000, "b": 18, "top": 900, "c": 0, "d": 20}
    rows = [{"s": name, "t": f"t{n}"} for name, size in sizes.items() for n in range(size)]
    if interleaved:
        Random(0).shuffle(rows)

    def edges(request):
        query = parts(request)[1]
        asked, first = query["i"].split(","), int(query.get("skip", 0))
        return reply({"e": [row for row in rows if row["s"] in asked][first : first + 10]})

    text = 'cap = 20\n[links]\nurl = "/?i={ids}"\nbatch = 9\nrecords = "e"\nid = "s"\nlinks = "t"\n'
    oracle = connect(server := serve(edges), text + 'sparse = true\noffset = "skip"')
    oracle.prefetch(sizes)
    for name in sizes:
        assert oracle.neighbors(name) == [row["t"] for row in rows if row["s"] == name][:20]
    assert len(server.requests) < 20
    assert "2 hubs" in oracle.notes()[0]


def test_pages_without_end_or_a_lost_page_leave_the_node_unknown(serve, connect):
    endless = serve(lambda request: reply({"to": [], "url": request.path + "0"}))
    broken = serve({"/a?size=3": reply({"to": ["b"], "url": "/lost"})})
    for server in endless, broken:
        with pytest.raises(crawlcomm.NodeUnavailable, match="page") as caught:
            connect(server, ASK + 'next = "url"').neighbors("a")
        assert not caught.value.lasting


@pytest.mark.parametrize("paging", ['page = "page"', 'offset = "skip"'])
@pytest.mark.parametrize(
    "keys",
    [
        'links = "to[].id"',
        'links = "to[].id || `[]`"',
        'links = "to[?id].id"',
        'links = "to"\nlink_id = "id"',
        'records = "to"\nlinks = "id"',
        'records = "to"\nid = "of"\nlinks = "id"',
    ],
)
def test_pages_of_null_ids_are_not_the_end(serve, connect, paging, keys):
    ids = ["b", None, "c", *[None] * 6, "d", "e"]

    def deleted_accounts(request):
        query = parts(request)[1]
        first = int(query["skip"]) if "skip" in query else 3 * int(query.get("page", 1)) - 3
        return reply({"to": [{"of": each and "a", "id": each} for each in ids[first : first + 3]]})

    oracle = connect(serve(deleted_accounts), f'[links]\nurl = "/{{id}}"\n{keys}\n{paging}')
    assert oracle.neighbors("a") == ["b", "c", "d", "e"]


@pytest.mark.parametrize(("keys", "is_warned"), [("", True), ('next = "`false`"', False)])
def test_a_cursor_that_is_not_followed_is_named_even_from_the_cache(
    serve, connect, keys, is_warned
):
    server = serve(lambda request: reply({"to": ["b"], "meta": {"cursor": "k2"}}))
    for offline in False, True:
        oracle = connect(server, ASK + keys, offline=offline)
        assert oracle.neighbors("a") == ["b"]
        assert any("the key meta.cursor" in note for note in oracle.notes()) == is_warned
