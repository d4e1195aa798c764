"""Small sites and their sitemaps, behind a mock transport."""

import httpx

from tests.web.pages.sites import ORIGIN, PROSE, html


class Web:
    """`routes` maps a path or a whole URL to text, bytes, or a status with headers."""

    def __init__(self, routes):
        self.routes = routes
        self.asked = []

    def answer(self, request):
        name = f"{request.url.scheme}://{request.headers['host']}{request.url.raw_path.decode()}"
        name = name.removeprefix(ORIGIN)
        self.asked.append(name)
        found = self.routes.get(name, (404, {}))
        if isinstance(found, tuple):
            return httpx.Response(found[0], headers=found[1], stream=httpx.ByteStream(b""))
        body = found.encode() if isinstance(found, str) else found
        headers = {"Content-Type": "text/html"}
        return httpx.Response(200, headers=headers, stream=httpx.ByteStream(body))


def redirect(location):
    return 301, {"Location": location}


def link(target, attributes=""):
    return f'<a href="{target}" {attributes}>{target.strip("/").title()}</a>'


def items(*targets):
    return "<ul>" + "".join(f"<li>{link(target)}</li>" for target in targets) + "</ul>"


def page(title, *targets, more="", menu=""):
    return html(title, PROSE + items(*targets) + more, menu=menu)


def listed(count, folder="/"):
    """A first page that lists all the others."""
    pages = [f"{folder}p{number}" for number in range(count)]
    return {folder: page("Home", *pages)} | {path: page(path) for path in pages}


def _entries(tag, addresses):
    whole = (ORIGIN + each if each.startswith("/") else each for each in addresses)
    return "".join(f"<{tag}><loc>{address}</loc></{tag}>" for address in whole)


def urlset(*addresses):
    namespace = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'
    return f'<?xml version="1.0"?><urlset {namespace}>{_entries("url", addresses)}</urlset>'


def index(*addresses):
    return f"<sitemapindex>{_entries('sitemap', addresses)}</sitemapindex>"
