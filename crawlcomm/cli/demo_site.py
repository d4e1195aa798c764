"""The site that `crawlcomm demo` crawls: a made-up handbook with the clutter of a real one.

Every page has the whole outline in its sidebar and a footer. Every article has tags, and links to
edit it and to see its history.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from random import Random
from urllib.parse import urlsplit

START = "/bread/sourdough.html"

_SECTIONS = {
    "Bread": "Sourdough, Starter, Flour, Kneading, Proofing, Shaping, Scoring, Baguette, Rye loaf, "
    "Focaccia, Brioche, Bagels, Crust, Oven steam",
    "Garden": "Compost, Mulch, Seedlings, Raised beds, Tomatoes, Beans, Herbs, Pruning, Watering, "
    "Slugs, Frost, Crop rotation, Greenhouse, Weeds, Potatoes, Apples",
    "Bees": "Hives, Queens, Swarms, Frames, Smoker, Honey, Wax, Mites, Forage, Wintering, Stings",
    "Woodwork": "Saws, Chisels, Planes, Sharpening, Dovetails, Mortises, Glue, Clamps, Oak, Pine, "
    "Sanding, Oil finish, Workbench, Shelves, Stools",
    "Bicycles": "Punctures, Chains, Brakes, Gears, Spokes, Saddles, Bearings, Lights, Panniers, "
    "Touring, Tyres, Cables, Pedals",
    "Weather": "Clouds, Fronts, Barometers, Rain gauges, Wind, Fog, Thunder, Snow, Dew, Drought, "
    "Rainbows, Forecasts",
    "Stars": "Orion, Pole star, Moon, Planets, Meteors, Comets, Eclipses, Binoculars, Telescopes, "
    "Star charts, Nebulae, Milky Way, Dark skies, Aurora",
    "Knots": "Bowline, Reef knot, Clove hitch, Sheet bend, Figure eight, Splices, Whipping, Rope, "
    "Lashings, Nets",
}
_TAGS = {
    "yeast": "Sourdough, Starter, Proofing, Baguette, Brioche, Bagels, Focaccia",
    "baking": "Sourdough, Scoring, Crust, Oven steam, Rye loaf",
    "soil": "Compost, Mulch, Raised beds, Crop rotation, Weeds",
    "joinery": "Dovetails, Mortises, Glue, Clamps",
    "repairs": "Punctures, Chains, Brakes, Spokes, Cables",
    "winter": "Frost, Wintering, Snow, Orion, Lights, Rye loaf",
}
_FOOTER = {"/": "Home", "/about.html": "About", "/contact.html": "Contact"}
_TOOLS = "edit", "history"

Links = dict[str, str]
"""Paths, with the text of each."""


def _pages() -> dict[str, bytes]:
    """An article's text links to a few others of its section, and sometimes to a stray one."""
    rng = Random(1)
    sections = {
        section: {
            f"/{section.lower()}/{name.lower().replace(' ', '-')}.html": name
            for name in names.split(", ")
        }
        for section, names in _SECTIONS.items()
    }
    articles = {path: name for links in sections.values() for path, name in links.items()}
    tags = {
        tag: {path: name for path, name in articles.items() if name in names.split(", ")}
        for tag, names in _TAGS.items()
    }
    texts = {path: (name, f"<p>{name}, in brief.</p>") for path, name in _FOOTER.items()}
    for tag, tagged in tags.items():
        texts[f"/tags/{tag}/"] = f"Tag: {tag}", _list(tagged)
    for section, links in sections.items():
        texts[f"/{section.lower()}/"] = section, _list(links)
        for path, name in links.items():
            cited = rng.sample(list(links), 3) + rng.sample(list(articles), rng.randint(0, 1))
            see = {other: articles[other].lower() for other in cited if other != path}
            see |= {"/bread/lost-recipe.html": "an old recipe"} if path == START else {}
            own = {f"/tags/{tag}/": tag for tag, tagged in tags.items() if path in tagged}
            tools = {f"{path}?action={tool}": tool.title() for tool in _TOOLS}
            text = f'<p>See also {_anchors(see)}.</p><p class="tags">{_anchors(own)}</p>'
            texts[path] = name, f"{text}<p>{_anchors(tools)}</p>"
    outline = "".join(
        f"<li>{_anchors({f'/{section.lower()}/': section})}{_list(links)}</li>"
        for section, links in sections.items()
    )
    return {
        path: (
            f'<!doctype html><meta charset="utf-8"><title>{title} | Home Handbook</title>'
            f"<nav><ul>{outline}</ul></nav><main><h1>{title}</h1>{text}</main>"
            f"<footer>{_anchors(_FOOTER)}</footer>"
        ).encode()
        for path, (title, text) in texts.items()
    }


def _anchors(links: Links, between: str = ", ") -> str:
    return between.join(f'<a href="{path}">{text}</a>' for path, text in links.items())


def _list(links: Links) -> str:
    return f"<ul><li>{_anchors(links, '</li><li>')}</li></ul>"


def _tool_page(tool: str) -> bytes:
    title = tool.title() if tool in _TOOLS else "Unknown action"
    return (
        f'<!doctype html><meta name="robots" content="noindex"><title>{title}</title>'
        '<main><form method="post"><textarea name="text"></textarea></form></main>'
    ).encode()


@contextmanager
def serve() -> Iterator[tuple[str, int]]:
    """Serve the site on a free loopback port. Yields its origin and its number of pages."""
    pages = _pages()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            address = urlsplit(self.path)
            body = pages.get(address.path, b"")
            if body and address.query:
                body = _tool_page(address.query.rpartition("=")[2])
            self.send_response(200 if body else 404)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: object) -> None:
            """Keep standard error for the crawler's own messages."""

    class Server(ThreadingHTTPServer):
        request_queue_size = 64

    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", len(pages)
        finally:
            server.shutdown()
