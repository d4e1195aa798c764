"""What a browser would load, loads. What it would not gets its cause, once."""

import gzip
import random
import tracemalloc

import brotli
import pytest
import zstandard

from crawlcomm import NodeUnavailable
from crawlcomm.web.network import codings
from crawlcomm.web.network.transport.wire import Mender
from tests.web.server import Response, page

HTML = page("/found", title="Page").encode()
LENGTH = b"Content-Length: %d" % len(HTML)
CHUNKS = b"%x\r\n%b\r\n0\r\n\r\n" % (len(HTML), HTML)
GZIP, ZSTD, BROTLI = gzip.compress(HTML), zstandard.compress(HTML), brotli.compress(HTML)


def wire(*lines, body=HTML, status=b"HTTP/1.1 200 OK"):
    return b"\r\n".join([status, b"Content-Type: text/html", *lines, b"", body])


def coded(coding, body):
    return wire(b"Content-Encoding: " + coding, body=body)


LOADED = {
    "space in a name": wire(b"Powered By: x", LENGTH),
    "space before the colon": wire(b"X-Foo : 1", LENGTH.replace(b":", b" :")),
    "no colon, no name": wire(b"oops", b": x", b"N\xe4me: x"),
    "controls and Latin-1": wire(b"X-A: a\x00b\x0bc\xe9\rd", b"ETag: \xff"),
    "folded": wire(b"X-A: a", b"\tb", LENGTH),
    "bare line feeds": wire(LENGTH).replace(b"\r\n", b"\n"),
    "long head": wire(*[b"X-Pad: " + b"x" * 999] * 200),
    "no reason": wire(status=b"HTTP/1.1 200"),
    "odd status line": wire(status=b"\r\nhttp/2  200  Fine"),
    "early hints": b"HTTP/1.1 103 Early\r\nLink: </a>\r\n\r\n" + wire(),
    "chunked twice": wire(*[b"Transfer-Encoding: chunked"] * 2, body=CHUNKS),
    "chunked, with a length": wire(
        b"Content-Length: 5", b"Transfer-Encoding: Chunked", body=CHUNKS
    ),
    "sloppy chunks": wire(b"Transfer-Encoding: chunked", body=CHUNKS.replace(b"\r\n", b" \n")),
    "no last chunk": wire(b"Transfer-Encoding: chunked", body=CHUNKS[:-5]),
    "identity": wire(b"Transfer-Encoding: identity", LENGTH),
    "one length twice": wire(LENGTH, LENGTH + b", %d" % len(HTML)),
    "no number": wire(b"Content-Length: -1"),
    "too long": wire(b"Content-Length: 9999"),
    "too short": wire(b"Content-Length: %d" % (len(HTML) - 4)),
    "length before gzip": wire(b"Content-Length: 9999", b"Content-Encoding: gzip", body=GZIP),
    "wrong checksum": coded(b"gzip", GZIP[:-8] + bytes(8)),
    "no checksum": coded(b"gzip", GZIP[:-8]),
    "gzip with a name": coded(b"gzip", GZIP[:3] + b"\x08" + GZIP[4:10] + b"a.html\0" + GZIP[10:]),
    "brotli": coded(b"br", BROTLI),
    "zstd": coded(b"ZSTD", ZSTD),
    "zstd frames": coded(b"zstd", zstandard.compress(HTML[:9]) + zstandard.compress(HTML[9:])),
    "two codings": coded(b"gzip, br", brotli.compress(GZIP)),
    "no coding at all": coded(b"UTF-8", HTML),
    "no media type": wire(b"Content-Type: html"),
}


@pytest.mark.parametrize("name", LOADED)
def test_loaded(serve, crawler, name):
    server = serve({"/": Response(raw=LOADED[name])})
    assert crawler().neighbors(server.url()) == [server.url("/found")]
    assert server.paths == ["/robots.txt", "/"]


def test_how_the_bytes_are_split_makes_no_difference():
    dice = random.Random(1)
    for sent in LOADED.values():
        mender, mended, rest = Mender(reused=False), b"", sent
        while rest:
            size = dice.randint(1, 1 + len(sent) // 30)
            mended, rest = mended + mender.feed(rest[:size]), rest[size:]
        assert mended == Mender(reused=False).feed(sent)


@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        (wire(LENGTH, b"Content-Length: 7"), "Content-Length headers that disagree"),
        (wire(b"Transfer-Encoding: chunked", body=HTML + b"\n"), "invalid chunked encoding"),
        (wire(b"X-Pad: " + b"x" * 300_000), "headers over 256 KiB"),
        (b"SSH-2.0-OpenSSH_9.2\r\n", "the answer is not HTTP"),
        (coded(b"br", BROTLI[:-20]), "unreadable compression"),
        (coded(b"zstd", ZSTD[:-20]), "unreadable compression"),
        (coded(b"gzip", HTML), "unreadable compression"),
        (coded(b"compress", HTML), "unreadable compression"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable(serve, crawler, sent, cause):
    server = serve({"/": Response(raw=wire()), "/a": Response(raw=sent)})
    with pytest.raises(NodeUnavailable, match=cause) as raised:
        crawler(server.url()).resolve(server.url("/a"))
    assert (server.paths.count("/a"), raised.value.lasting) == (1, False)


def test_a_finished_page_on_a_connection_that_stays_open(serve, crawler):
    server = serve({"/": Response(raw=LOADED["too long"], keep_open=True)})
    assert crawler().neighbors(server.url()) == [server.url("/found")]
    assert server.paths.count("/") == 1


def test_bytes_beyond_a_length_do_not_spoil_the_next_page(serve, crawler):
    server = serve({"/": Response(raw=LOADED["too short"], keep_open=True), "/found": page()})
    assert crawler(server.url()).resolve(server.url("/found")) == server.url("/found")
    assert server.paths == ["/robots.txt", "/", "/found"]


def test_a_redirect_needs_no_sound_body(serve, crawler):
    moved = wire(
        b"Location: /a", b"Transfer-Encoding: chunked", body=b"?\n", status=b"HTTP/1.1 302"
    )
    server = serve({"/": Response(raw=moved), "/a": page()})
    assert crawler().locate(server.url()) == server.url("/a")


@pytest.mark.parametrize("coding", ["br", "zstd"])
def test_a_bomb_is_stopped_at_the_limit(serve, crawler, coding):
    blank = bytes(2**27)
    bomb = zstandard.compress(blank, 1) if coding == "zstd" else brotli.compress(blank, quality=2)
    tracemalloc.start()
    body, _ = codings.decode(bomb, [coding], 2**20)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 2**20 < len(body) < peak < len(blank) / 4
    with pytest.raises(NodeUnavailable, match="over 20 MiB"):
        crawler().locate(serve({"/": Response(raw=coded(coding.encode(), bomb))}).url())
