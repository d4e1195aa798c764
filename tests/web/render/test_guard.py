"""The browser reaches nothing by itself, and the fetcher's rules hold for what it asks."""

import select
import socket

import httpx
import pytest

from tests.web.render.sites import script, scripted
from tests.web.server import page, redirect, text

TOKEN = "token-0123456789abcdef"

ESCAPES = """
const there = "http://127.0.0.1:PORT/", attempt = (call) => { try { call()?.catch?.(() => 0) } catch {} };
const add = (tag, fields) => document.body.appendChild(Object.assign(document.createElement(tag), fields));
const sockets = `attempt(() => new WebSocket("ws://127.0.0.1:PORT/"));
  attempt(() => new WebTransport("https://127.0.0.1:PORT/").ready); attempt(() => fetch("${there}"));`;
eval(sockets);
const code = URL.createObjectURL(new Blob([`const attempt = ${attempt}; ${sockets}`], {type: "text/javascript"}));
[
  () => new Worker(code), () => new SharedWorker(code), () => new EventSource("/events"),
  () => navigator.serviceWorker.register("/sw.js"), () => navigator.sendBeacon("/beacon", "x"),
  () => fetch("/post", {method: "POST"}), () => fetch("/bounce"), () => fetch("/private/data"),
  () => open(there), () => add("iframe").contentWindow.open(there), () => add("iframe", {src: there}),
  () => add("a", {href: there, target: "_blank"}).click(),
  () => add("a", {href: "/file", download: "x"}).click(),
  () => add("img", {src: "/image"}), () => add("video", {src: "/video"}), () => add("script", {src: there}),
  () => new FontFace("x", "url(/font)").load(),
  ...["preconnect", "dns-prefetch", "prefetch", "prerender"].map((rel) => () => add("link", {rel, href: there})),
  () => add("script", {type: "speculationrules", text: JSON.stringify({prefetch: [{urls: [there, "/ahead"]}]})}),
  ...[window, add("iframe").contentWindow].map(({RTCPeerConnection}) => async () => {
    const urls = ["stun:127.0.0.1:PORT", "turn:127.0.0.1:PORT?transport=tcp"];
    const peer = new RTCPeerConnection({iceServers: [{urls, username: "a", credential: "b"}]});
    peer.createDataChannel("x");
    await peer.setLocalDescription();
  }),
].forEach(attempt);
link("/done");
"""  # noqa: E501


@pytest.fixture
def listeners():
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
    ):
        udp.bind(tcp.getsockname())
        yield tcp, udp


def test_the_browser_has_no_network(serve, crawler, listeners):
    port = listeners[0].getsockname()[1]
    server = serve(
        {
            "/": scripted(ESCAPES.replace("PORT", str(port))),
            "/robots.txt": text("User-agent: *\nDisallow: /private"),
            "/bounce": redirect(f"http://127.0.0.1:{port}/"),
        }
    )
    oracle = crawler(render=True)
    assert server.url("/done") in oracle.neighbors(server.url())
    assert select.select(listeners, [], [], 0.3)[0] == []
    assert set(server.paths) == {"/robots.txt", "/", "/bounce"}
    assert oracle.traffic().http_requests == len(server.paths)
    notes = " ".join(oracle.notes())
    for refusal in (
        "POST",
        "WebSocket",
        "WebRTC",
        "service worker",
        "download",
        "robots.txt",
        "not a public",
    ):
        assert refusal in notes
    warm = crawler(render=True)
    warm.neighbors(server.url())
    assert [note for note in warm.notes() if "cache" not in note] == oracle.notes()


def test_credentials_are_for_the_starts_own_pages(crawler):
    code = "fetch('https://site.test/me').then((r) => r.text()).then(link, () => link('/refused'))"
    code += "; fetch('/logout')"
    pages = {
        "https://site.test/": scripted(code) + '<script src="https://cdn.test/a.js"></script>',
        "https://other.test/": scripted(code),
        "https://cdn.test/a.js": script("link('/from-cdn')").body,
        "https://site.test/me": "/mine",
    }
    seen = []

    def answer(request):
        seen.append((request.url.host, request.url.path, request.headers.get("x-token")))
        body = pages.get(str(request.url))
        kind = "text/javascript" if request.url.path.endswith(".js") else "text/html"
        stream = httpx.ByteStream((body or page()).encode())
        return httpx.Response(200 if body else 404, headers={"content-type": kind}, stream=stream)

    options = {"transport": httpx.MockTransport(answer), "headers": {"X-Token": TOKEN}}
    oracle = crawler("https://site.test/", render=True, scope="web", delay=0, **options)
    assert set(oracle.neighbors("https://site.test/")) == {
        "https://site.test/mine",
        "https://site.test/from-cdn",
    }
    assert oracle.neighbors("https://other.test/") == ["https://other.test/refused"]
    assert ("site.test", "/logout", TOKEN) not in seen
    assert {(host, token) for host, _, token in seen} == {
        ("site.test", TOKEN),
        ("cdn.test", None),
        ("other.test", None),
    }
