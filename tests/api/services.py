"""Stand-ins for JSON services, each over a networkx graph and served by `tests.web.server`."""

import json
from pathlib import Path
from urllib.parse import parse_qsl, unquote, urlsplit

import networkx

import crawlcomm.api
from tests.support import FIXTURES
from tests.web.server import Response, redirect

KEY = "s3cret/key+0123456789"


def reply(data, status=200, **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    return Response(json.dumps(data), status, {"Content-Type": "application/json"} | headers)


def parts(request):
    address = urlsplit(request.path)
    return unquote(address.path), dict(parse_qsl(address.query))


def groups(count=3, size=12, name="p{}".format):
    """Dense groups with few links between them."""
    graph = networkx.planted_partition_graph(count, size, 0.6, 0.02, seed=1, directed=True)
    return networkx.relabel_nodes(graph, name)


def people_text(origin):
    text = (FIXTURES / "api-v1" / "people.toml").read_text()
    return text.replace("https://api.example.org", origin).replace("delay = 0.5", "delay = 0.0")


def openalex_text(origin):
    text = Path(crawlcomm.api.__file__).with_name("openalex.toml").read_text()
    return text.replace("https://api.openalex.org", origin).replace("delay = 0.1", "delay = 0")


class People:
    """The service of docs/apis.md."""

    def __init__(self, graph):
        self.graph = graph

    def __call__(self, request):
        path, query = parts(request)
        if query.get("key") != KEY:
            return reply({"error": {"message": f"bad key {query.get('key')}"}}, 401)
        if path == "/v1/people":
            known = [name for name in query["ids"].split(",") if name in self.graph]
            rows = [{"id": n, "name": n.title(), "follows": [*self.graph[n]]} for n in known]
            return reply({"people": rows})
        if not path.endswith("/followers"):
            return reply({"error": {"message": "no such route"}}, 404)
        names, first = [*self.graph.pred[path.split("/")[3]]], int(query.get("after", 0))
        more = str(first + 5) if names[first + 5 :] else None
        return reply({"followers": [{"id": n} for n in names[first : first + 5]], "next": more})


class OpenAlex:
    """Works named W0, W1..., as the documentation has it. `credits` is how many lists it gives."""

    def __init__(self, graph, credits=10**6):
        self.graph, self.credits, self.not_core = graph, credits, set()

    def __call__(self, request):
        path, query = parts(request)
        assert query.keys() <= {"filter", "select", "per_page", "cursor", "api_key"}
        if path != "/works":
            name = path.removeprefix("/works/").replace("pmid:", "W")  # Only in lower case.
            name = name.upper().replace("DOI:10.1234/(A)<", "W")
            if name == "W99999":
                return redirect(request.path.replace(name, "W0"))
            found = name in self.graph
            return reply(self._work(name, query)) if found else Response("Not found", 404)
        if not self.credits:
            return reply({}, 429, x_ratelimit_remaining=0, x_ratelimit_reset=43200)
        self.credits -= 1
        field, _, values = query["filter"].partition(":")
        names, size = values.split("|"), int(query.get("per_page", 25))
        assert max(len(names), size) <= 100
        works = {name for name in names if name in self.graph} - {"W99999", *self.not_core}
        if field != "openalex":
            assert field == "cites"
            works = {citing for name in works for citing in self.graph.pred[name]}
        first = int(query["cursor"].replace("*", "0"))
        page = sorted(works)[first : first + size]
        meta = {"count": len(works), "next_cursor": str(first + size) if page else None}
        return reply({"meta": meta, "results": [self._work(name, query) for name in page]})

    def _work(self, name, query):
        work = {
            "id": f"https://openalex.org/{name}",
            "display_name": None if name == "W1" else f"On {name}",
            "referenced_works": [f"https://openalex.org/{other}" for other in self.graph[name]],
        }
        return {field: work[field] for field in query["select"].split(",")}


class Wiki:
    """A MediaWiki. `pages` gives each title's links, or for a redirect its target.

    A title that starts with `Help:` is in another namespace, and one with `en:` on another wiki.
    """

    def __init__(self, pages, limit=500):
        self.pages, self.limit = pages, limit

    def __call__(self, request):
        path, query = parts(request)
        if path != "/m/api.php":
            title = query.get("title") or path.removeprefix("/view/")
            head = '<link rel="EditURI" href="/m/api.php?action=rsd">'
            return f'{head}<script>RLCONF={{"wgPageName":{json.dumps(title)}}}</script>'
        if "meta" in query:
            spaces = {"0": {"content": True}, "1": {"content": False}}
            return reply({"query": {"general": {"articlepath": "/view/$1"}, "namespaces": spaces}})
        asked, found = query["titles"].split("|"), {}
        assert len(asked) <= 50
        if changed := [{"from": t, "to": t.title()} for t in asked if t[0].islower()]:
            found["normalized"] = changed
        titles = [title.title() if title[0].islower() else title for title in asked]
        if "converttitles" in query and "烏鴉" in titles:
            found["converted"] = [{"from": "烏鴉", "to": "乌鸦"}]
            titles = [title.replace("烏鴉", "乌鸦") for title in titles]
        titles = self._followed(titles, found) if "redirects" in query else titles
        prop = query.get("prop")
        rows = [(t, other) for t in sorted(set(titles)) for other in self._list(t, prop)]
        first = int(query.get("from", 0))
        more = {"continue": {"from": first + self.limit, "continue": "||"}}
        ending = more if rows[first + self.limit :] else {"batchcomplete": True}
        rows = rows[first : first + self.limit]
        if not prop:
            titles = self._followed([other for _, other in rows], found)
        pages = {t: {"title": t} | ({} if t in self.pages else {"missing": True}) for t in titles}
        for title, page in pages.items():
            page["ns"] = 12 if title.startswith("Help:") else 0
        for title, other in rows if prop else ():
            is_redirect = isinstance(self.pages.get(other), str)
            flag = {"redirect": is_redirect} if prop == "linkshere" else {}
            pages[title].setdefault(prop, []).append({"title": other} | flag)
        return reply(ending | {"query": found | {"pages": [*pages.values()]}})

    def _followed(self, titles, found):
        moves = {t: self.pages[t] for t in titles if isinstance(self.pages.get(t), str)}
        if moves:
            found["redirects"] = [
                {"from": old, "to": new.removeprefix("en:")}
                | ({"tointerwiki": "en"} if new.startswith("en:") else {})
                for old, new in moves.items()
            ]
        return [to for title in titles if not (to := moves.get(title, title)).startswith("en:")]

    def _list(self, title, prop):
        if prop == "linkshere":
            return [other for other in self.pages if title in self._list(other, "links")]
        links = self.pages.get(title, ())
        return [links] if isinstance(links, str) else sorted(links)
