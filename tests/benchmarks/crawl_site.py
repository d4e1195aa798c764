"""A generated site, served by a process of its own with a fixed wait before each answer.

Run as a script: SECONDS_OF_LATENCY. It prints its port and serves until standard input closes.
"""

import asyncio
import random
import subprocess
import sys
from contextlib import contextmanager, suppress

SECTION = 80
PAGE_BYTES = 20_000

_words = random.Random(0)
_WORDS = ["".join(_words.choices("etaoinshrdlu", k=_words.randint(2, 9))) for _ in range(2000)]
_PARAGRAPHS = [
    "<p class=text>{} <em>{}</em> <code>{}</code></p>\n".format(
        " ".join(_words.choices(_WORDS, k=40)), *_words.choices(_WORDS, k=2)
    )
    for _ in range(500)
]


def path(number):
    return f"/s{number // SECTION}/p{number % SECTION}.html"


def body(number, pages=5120):
    """Twenty links within the page's section, two out of it, and one to the next page."""
    dice, first = random.Random(number), number - number % SECTION
    links = [first + other for other in dice.sample(range(SECTION), 20)]
    links += [dice.randrange(pages), dice.randrange(pages), (number + 1) % pages]
    html = f"<!doctype html><html><head><meta charset=utf-8><title>Page {number}</title></head><ul>"
    html += "".join(f'<li><a href="{path(link)}">Page {link}</a></li>' for link in links) + "</ul>"
    while len(html) < PAGE_BYTES:
        html += dice.choice(_PARAGRAPHS)
    return html.encode()


@contextmanager
def served(latency):
    """The origin of a running site."""
    command, pipe = [sys.executable, __file__, str(latency)], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe) as server:
        yield f"http://127.0.0.1:{int(server.stdout.readline())}"


async def _serve(latency):
    async def answer(reader, writer):
        with suppress(asyncio.IncompleteReadError, ConnectionError, asyncio.CancelledError):
            while True:
                target = (await reader.readuntil(b"\r\n\r\n")).split()[1].decode()
                await asyncio.sleep(latency)
                content = b""
                if target != "/robots.txt":
                    section, _, page = target[2:-5].partition("/p")
                    content = body(int(section) * SECTION + int(page))
                head = f"Content-Type: text/html\r\nContent-Length: {len(content)}"
                writer.write(f"HTTP/1.1 200 OK\r\n{head}\r\n\r\n".encode() + content)
        writer.close()

    server = await asyncio.start_server(answer, "127.0.0.1", 0)
    print(server.sockets[0].getsockname()[1], flush=True)
    await asyncio.to_thread(sys.stdin.read)


if __name__ == "__main__":
    asyncio.run(_serve(float(sys.argv[1])))
