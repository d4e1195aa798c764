"""A web server on loopback for tests.

    with Server({"/": page("/a", "/b"), "/a": redirect("/b"), "/b": page(title="B")}) as server:
        ...  # crawl server.url("/"), then look at server.paths

A route is HTML text or bytes, a `Response`, or a function from a `Request` to one of these.
"""

import select
import socket
import struct
import sys
import threading
import time
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count

_serial = count()


@dataclass
class Request:
    path: str
    headers: Message
    time: float


@dataclass
class Response:
    body: object = b""
    """Text, bytes, or an iterable of bytes that is sent until the connection closes."""
    status: int = 200
    headers: dict = field(default_factory=dict)
    """A value of None removes a default header."""
    wait: float = 0
    reset: bool = False
    """Break the connection instead of answering."""
    raw: bytes | None = None
    """Send these very bytes instead, head and all."""
    keep_open: bool = False
    """After `raw`."""
    tunnel: int = 0
    """Accept a CONNECT, and relay to this port on loopback."""


def page(*links, title=None, head=""):
    """HTML with these links. Pages differ in their bytes, so that none is a copy of another."""
    title = f"Page {next(_serial)}" if title is None else title
    anchors = "".join(f'<a href="{link}">link</a>' for link in links)
    return f"<!doctype html><html><head><title>{title}</title>{head}</head><body>{anchors}</body>"


def redirect(location, status=301):
    return Response(status=status, headers={"Location": location})


def text(body, status=200):
    return Response(body, status, {"Content-Type": "text/plain"})


def in_turn(*responses):
    """A route that gives each response once, and the last for ever."""
    waiting = list(responses)
    return lambda request: waiting.pop(0) if len(waiting) > 1 else waiting[0]


def sections(count=3, size=8):
    """Routes for groups of pages /s0/p0..., each linked within and by one link to the next."""
    return {
        f"/s{s}/p{p}": page(
            *(f"/s{s}/p{other}" for other in range(size) if other != p),
            *([f"/s{(s + 1) % count}/p1"] if p == 0 else []),
            title=f"Section {s}, page {p}",
        )
        for s in range(count)
        for p in range(size)
    }


class Server:
    """Serves `routes`, a mapping by path and query or one function. Anything else is a 404."""

    def __init__(self, routes, latency=0, tls=None):
        self.routes, self.latency = routes, latency
        self.requests = []
        self.most_at_once = self._at_once = 0
        self._lock, self._closing = threading.Lock(), threading.Event()
        self._http = _Listener(("127.0.0.1", 0), _Handler)
        self._http.owner = self
        if tls:
            self._http.socket = tls.wrap_socket(self._http.socket, server_side=True)
        self.port = self._http.server_port
        self.origin = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}"
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self._closing.set()
        self._http.shutdown()
        self._http.server_close()

    def url(self, path="/"):
        return self.origin + path

    @property
    def paths(self):
        return [request.path for request in self.requests]

    def answer(self, request):
        with self._lock:
            self.requests.append(request)
            self._at_once += 1
            self.most_at_once = max(self.most_at_once, self._at_once)
            route = self.routes if callable(self.routes) else self.routes.get(request.path)
            while callable(route):
                route = route(request)
        if not isinstance(route, Response):
            route = text("Not found", 404) if route is None else Response(route)
        closing = self._closing.wait(self.latency + route.wait)
        with self._lock:
            self._at_once -= 1
        return Response(reset=True) if closing else route


class _Listener(ThreadingHTTPServer):
    request_queue_size = 128

    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), OSError):  # A crawler may hang up at any time.
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        response = self.server.owner.answer(Request(self.path, self.headers, time.monotonic()))
        if response.reset:
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.close_connection = True
            self.connection.close()
            return
        if response.tunnel:
            self._relay(response.tunnel)
            return
        if response.raw is not None:
            self.wfile.write(response.raw)
            self.close_connection = not response.keep_open
            return
        body = response.body.encode() if isinstance(response.body, str) else response.body
        whole = isinstance(body, bytes)
        framing = {"Content-Length": len(body)} if whole else {"Connection": "close"}
        self.send_response_only(response.status)
        for name, value in ({"Content-Type": "text/html"} | framing | response.headers).items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        for chunk in [body] if whole else body:
            self.wfile.write(chunk)

    do_CONNECT = do_GET

    def _relay(self, port):
        self.close_connection = True
        self.wfile.write(b"HTTP/1.0 200 Connection established\r\n\r\n")
        with socket.create_connection(("127.0.0.1", port)) as far:
            other = {far: self.connection, self.connection: far}
            while ready := select.select(list(other), [], [], 10)[0]:
                if not (data := ready[0].recv(65536)):
                    return
                other[ready[0]].sendall(data)

    def log_message(self, *arguments):
        pass
