"""Certificates, addresses, proxies and servers that stay silent."""

import asyncio
import shutil
import socket
import ssl
import subprocess
import time
from datetime import datetime

import pytest
import trustme

from crawlcomm import CrawlcommError, NodeUnavailable
from crawlcomm.web.network.transport import sockets
from crawlcomm.web.network.transport.proxies import Proxies
from tests.web.network.test_politeness import on_loopback
from tests.web.server import Response, in_turn, page

CLOSED, SILENT = "127.0.0.2", "127.0.0.3"
AUTHORITY = trustme.CA()


@pytest.fixture(autouse=True)
def _two_bad_addresses(monkeypatch):
    """Not every system has more than one loopback address, so these two are played."""
    connect = sockets.Sockets.connect_tcp

    async def played(self, host, port, timeout=None, **options):
        if host == SILENT:
            await asyncio.sleep(timeout)
        if host in (CLOSED, SILENT):
            raise TimeoutError if host == SILENT else ConnectionRefusedError
        return await connect(self, host, port, timeout)

    monkeypatch.setattr(sockets.Sockets, "connect_tcp", played)


@pytest.fixture
def secure(serve, monkeypatch, tmp_path):
    AUTHORITY.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))

    def start(authority=AUTHORITY, name="a.test", body=None, **dates):
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert(name, **dates).configure_cert(tls)
        return serve({"/": body or page()}, tls=tls)

    return start


def test_a_large_page_over_tls(secure, crawler):
    port = secure(body="<p>filler</p>" * 90_000 + page("/a")).port
    web = crawler(resolver=on_loopback, delay=0)
    assert web.neighbors(f"a.test:{port}") == [f"https://a.test:{port}/a"]


@pytest.mark.parametrize(
    "found", [["127.0.0.1", CLOSED], [CLOSED, "127.0.0.1"], ["127.0.0.1", SILENT]]
)
@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        ({"authority": trustme.CA()}, "unknown authority"),
        ({"name": "b.test"}, "wrong name"),
        ({"not_after": datetime(2020, 1, 1)}, "it has expired"),
    ],
)
def test_a_bad_certificate_is_named_and_http_is_not_tried(
    secure, crawler, found, certificate, cause
):
    port = secure(**certificate).port
    web = crawler(resolver=lambda host: found, delay=0, timeout=1 if SILENT in found else 30)
    with pytest.raises(NodeUnavailable, match=f"certificate not trusted: {cause}"):
        web.locate(f"a.test:{port}")
    assert web.traffic().http_requests == 0


def test_falling_back_to_http_is_announced(serve, crawler, warned):
    port = serve({"/": page()}).port
    assert crawler(resolver=on_loopback, delay=0).locate(f"a.test:{port}").startswith("http:")
    assert warned == [f"a.test:{port} is read over plain http: https could not be reached"]


def test_a_file_without_certificates(crawler, secure, tmp_path):
    port = secure().port
    (tmp_path / "ca.pem").write_text("none")
    with pytest.raises(CrawlcommError, match=r"SSL_CERT_FILE.*holds no certificate"):
        crawler(resolver=on_loopback).locate(f"a.test:{port}")


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to index a folder")
def test_a_folder_of_authorities_counts_beside_a_file(secure, crawler, monkeypatch, tmp_path):
    other, folder = trustme.CA(), tmp_path / "authorities"
    folder.mkdir()
    other.cert_pem.write_to_path(folder / "other.pem")
    subprocess.run(["openssl", "rehash", folder], check=True)
    monkeypatch.setenv("SSL_CERT_DIR", str(folder))
    for authority in (AUTHORITY, other):
        url = f"https://a.test:{secure(authority).port}/"
        assert crawler(resolver=on_loopback, delay=0).locate(url) == url


def test_a_silent_address_gives_way_to_the_next(serve, crawler):
    url = f"http://a.test:{serve({'/': page()}).port}/"
    assert crawler(resolver=lambda _: [SILENT, "127.0.0.1"], timeout=1, delay=0).locate(url) == url


@pytest.mark.parametrize(("code", "looked_up"), [(socket.EAI_AGAIN, 2), (socket.EAI_NONAME, 1)])
def test_only_a_passing_failure_of_the_resolver_is_retried(serve, crawler, code, looked_up):
    url, asked = f"http://a.test:{serve({'/': page()}).port}/", []

    def resolver(host):
        asked.append(host)
        if len(asked) == 1:
            raise socket.gaierror(code, "no")
        return ["127.0.0.1"]

    try:
        outcome = crawler(resolver=resolver, delay=0).locate(url)
    except NodeUnavailable as error:
        outcome = error.reason
    assert (outcome, len(asked)) == (url if looked_up == 2 else "host not found", looked_up)


@pytest.mark.parametrize("path", ["/robots.txt", "/"])
def test_a_silent_start_has_the_timeout_only_once(serve, crawler, path):
    server = serve({path: Response(wait=60)})
    with pytest.raises(NodeUnavailable, match="timed out"):
        crawler(timeout=1.5).locate(server.url())
    second = [request for request in server.requests if request.path == path][1]
    assert time.monotonic() - second.time < 1.5


def test_a_start_that_hangs_once_is_fetched(serve, crawler):
    server = serve({"/": in_turn(Response(wait=60), page())})
    assert crawler(timeout=0.5).locate(server.url()) == server.url()


@pytest.mark.parametrize(("status", "attempts"), [(407, 1), (403, 1), (502, 3)])
def test_a_proxys_status_is_given(serve, crawler, monkeypatch, status, attempts):
    proxy = serve(lambda request: Response(status=status))
    monkeypatch.setenv("HTTPS_PROXY", proxy.origin.replace("//", "//me:p%40ss@"))
    with pytest.raises(NodeUnavailable, match=f"through the proxy: it answers HTTP {status}"):
        crawler(delay=0, resolver=on_loopback).locate("a.test")
    assert proxy.paths == ["a.test:443"] * attempts
    assert proxy.requests[0].headers["Proxy-Authorization"] == "Basic bWU6cEBzcw=="


@pytest.mark.parametrize("name", ["a.test", "b.test"])
def test_a_tunnel_is_used_again_and_its_certificate_checked(
    serve, secure, crawler, monkeypatch, name
):
    proxy = serve({"a.test:443": Response(tunnel=secure(name=name).port)})
    monkeypatch.setenv("HTTPS_PROXY", proxy.origin)
    web = crawler(delay=0, resolver=on_loopback)
    if name == "a.test":
        assert web.locate("a.test") == "https://a.test/"
    else:
        with pytest.raises(NodeUnavailable, match="wrong name"):
            web.locate("a.test")
    assert proxy.paths == ["a.test:443"]


@pytest.mark.parametrize(
    ("setting", "exempt", "proxied"),
    [
        ("*.corp.test", "a.b.corp.test", "acorp.test"),
        ("x.test, .CORP.test", "corp.test", "corp.test.x"),
        ("x.test corp.test:80", "a.corp.test", "a.corp.test:81"),
        ("10.*", "10.1.2.3", "10.test"),
        ("[fd00::1]:80", "[fd00::1]", "[fd00::2]"),
    ],
)
def test_names_in_no_proxy(monkeypatch, setting, exempt, proxied):
    monkeypatch.setenv("HTTP_PROXY", "proxy.test:3128")
    monkeypatch.setenv("NO_PROXY", setting)
    chosen = [Proxies().named_for(f"http://{host}/") for host in (exempt, proxied)]
    assert chosen == [None, "http://proxy.test:3128"]


def test_a_range_in_no_proxy(serve, crawler, monkeypatch):
    proxy, direct = serve({}), serve({"/": page()})
    monkeypatch.setenv("HTTP_PROXY", proxy.origin)
    monkeypatch.setenv("NO_PROXY", "fd00::/8,127.0.0.0/24")
    assert Proxies().exempts(["127.0.0.9", "fd00::1"])
    assert not Proxies().exempts(["192.0.2.1"])
    crawler(resolver=on_loopback, delay=0).locate(f"http://a.test:{direct.port}/")
    assert (proxy.paths, direct.paths) == ([], ["/robots.txt", "/"])
