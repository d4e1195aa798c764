"""A process that parses pages for a crawl. `web/crawl/parsing.py` starts it, and ends its input."""

import pickle
import signal
import sys
from dataclasses import fields
from typing import Any, NamedTuple

from crawlcomm.web.network.reply import Reply
from crawlcomm.web.pages import links
from crawlcomm.web.pages.markup import Markup

LENGTH_BYTES = 4


class Job(NamedTuple):
    reply: Reply
    url: str
    select: str | None
    routes: bool

    def run(self) -> Markup:
        reply = self.reply
        return links.parse(
            reply.body, self.url, reply.content_type, self.select, self.routes, reply.refresh
        )


def framed(message: Any) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(LENGTH_BYTES) + data


def serve() -> None:
    """Say that it is ready, and then answer each job with the fields of its `Markup`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the crawl to handle.
    jobs = sys.stdin.buffer
    answer: Any = None
    while True:
        sys.stdout.buffer.write(framed(answer))
        sys.stdout.buffer.flush()
        length = int.from_bytes(jobs.read(LENGTH_BYTES))
        if not length:
            return
        markup = pickle.loads(jobs.read(length)).run()
        answer = {field.name: getattr(markup, field.name) for field in fields(markup)}
