"""Replies other than pages, and the headers that a reply keeps."""

import zlib

import pytest

from crawlcomm import NodeUnavailable
from crawlcomm.web.network.reply import RENDERED, Reply
from tests.web.server import Response, page, text


def test_an_asset_keeps_its_body_and_its_query_and_is_cached(serve, crawler):
    path = "/app.js?utm_source=x&&v=%7e"
    rules = text("User-agent: *\nDisallow: /secret")
    server = serve({"/robots.txt": rules, "/": page(), path: text("run()")})
    for _ in range(2):
        web = crawler()
        web.locate(server.url())
        reply = web.wait(web.source.supplier.asset(server.url(f"{path}#top")))
        assert zlib.decompress(reply.packed_body) == b"run()"
        with pytest.raises(NodeUnavailable, match="forbidden"):
            web.wait(web.source.supplier.asset(server.url("/secret.js")))
    assert server.paths == ["/robots.txt", "/", path]


def test_each_kind_is_held_apart(crawler):
    web, url = crawler(), "http://a.test/"
    web.source.supplier.save(url, RENDERED, Reply(200, 1.0))
    assert web.wait(web.source.supplier.held(url, RENDERED)) == Reply(200, 1.0)
    assert web.wait(web.source.held(url)) is None


def test_noindex_and_refresh_are_kept(serve, crawler):
    headers = {"X-Robots-Tag": "otherbot: nofollow, crawlcomm: noindex", "Refresh": "90; url=/b"}
    server, web = serve({"/": Response(page(), headers=headers)}), crawler()
    reply = web.wait(web.source.held(web.locate(server.url())))
    assert (reply.noindex, reply.nofollow, reply.refresh) == (True, False, "90; url=/b")
