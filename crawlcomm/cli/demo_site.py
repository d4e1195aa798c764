"""The small site that `crawlcomm demo` crawls: a made-up handbook with a menu and a footer."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from random import Random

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


def _pages() -> dict[str, bytes]:
    """Each article links to the menu, a few articles of its section, and sometimes a stray one."""
    rng = Random(1)
    titles = {"/": "Home", "/about.html": "About", "/contact.html": "Contact"}
    footer = list(titles)
    sections = {}
    for section, names in _SECTIONS.items():
        folder = f"/{section.lower()}/"
        named = {f"{folder}{n.lower().replace(' ', '-')}.html": n for n in names.split(", ")}
        sections[folder] = list(named)
        titles |= {folder: section, **named}
    links = dict.fromkeys(footer, footer) | sections
    everything = [path for articles in sections.values() for path in articles]
    for articles in sections.values():
        for index, path in enumerate(articles):
            beside = articles[max(0, index - 1) : index + 2]
            links[path] = (
                beside + rng.sample(articles, 4) + rng.sample(everything, rng.randint(0, 1))
            )
    links[START].append("/bread/lost-recipe.html")

    def anchors(paths: list[str]) -> str:
        return " ".join(f'<a href="{path}">{titles.get(path, "More")}</a>' for path in paths)

    return {
        path: (
            f'<!doctype html><meta charset="utf-8"><title>{title} | Home Handbook</title>'
            f"<nav>{anchors(list(sections))}</nav><main><h1>{title}</h1>{anchors(links[path])}"
            f"</main><footer>{anchors(footer)}</footer>"
        ).encode()
        for path, title in titles.items()
    }


@contextmanager
def serve() -> Iterator[tuple[str, int]]:
    """Serve the site on a free loopback port. Yields its origin and its number of pages."""
    pages = _pages()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            body = pages.get(self.path, b"")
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
