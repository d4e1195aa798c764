"""Pages that have no links until their scripts run."""

import json

from tests.web.server import Response

LINK = "const link = (href, to = document.body) => to.append(Object.assign(document.createElement('a'), {href, text: 'link'}));"  # noqa: E501


def scripted(code, head=""):
    return f"<!doctype html><title>App</title>{head}<body><script>{LINK}\n{code}</script>"


def script(code):
    return Response(code, headers={"Content-Type": "text/javascript"})


def app(count=2, size=4):
    """Sections of routes #/s0/p0..., whose links come from a JSON file each."""
    routes = {
        "/": scripted("") + '<script src="/app.js"></script>',
        "/app.js": script(
            """const show = async () => {
              const name = location.hash.slice(1);
              const links = await (await fetch(`/data${name}.json`)).json();
              document.body.replaceChildren(document.title = `Page ${name}`);
              links.forEach((href) => link(href));
            };
            show();
            onhashchange = show;"""
        ),
    }
    for s in range(count):
        for p in range(size):
            links = [f"#/s{s}/p{other}" for other in range(size) if other != p]
            links += [f"#/s{(s + 1) % count}/p1"] * (p == 0)
            headers = {"Content-Type": "application/json"}
            routes[f"/data/s{s}/p{p}.json"] = Response(json.dumps(links), headers=headers)
    return routes
