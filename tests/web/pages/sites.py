"""Small sites behind a mock transport, and the parts that their pages are made of."""

import httpx

ORIGIN = "http://site.test"
PROSE = (
    "<p>" + "Dough that rests overnight gains flavour, and the crust browns better. " * 8 + "</p>"
)


def html(title, content="", head="", menu=""):
    return (
        f"<!doctype html><title>{title}</title>{head}<nav>{menu}</nav>"
        f"<main><h1>{title}</h1>{content}</main>"
    )


def links(*targets):
    return "".join(f'<a href="{target}">The page at {target}</a> ' for target in targets)


def moved(location):
    return httpx.Response(302, headers={"Location": location})


class Site:
    """`routes` maps a path and query, or a whole URL, to HTML or a response."""

    def __init__(self, routes):
        self.routes, self.paths = routes, []

    def answer(self, request):
        path = str(request.url).removeprefix(ORIGIN)
        if request.url.path == "/robots.txt":
            found = None if callable(self.routes) else self.routes.get(path)
            return httpx.Response(404 if found is None else 200, text=found)
        self.paths.append(path)
        found = self.routes(path) if callable(self.routes) else self.routes.get(path)
        if isinstance(found, httpx.Response):
            status, headers, body = found.status_code, found.headers, b""
        else:
            status, headers = 404 if found is None else 200, {"Content-Type": "text/html"}
            body = (found or "").encode()
        return httpx.Response(status, headers=headers, stream=httpx.ByteStream(body))


def paths(urls):
    return [url.removeprefix(ORIGIN) for url in urls]
