"""The public surface as lines of text. `python -m tests.surface` prints today's."""

import dataclasses
import inspect
import json
import tempfile
from importlib import import_module
from pathlib import Path

import httpx
import typer

import crawlcomm
from crawlcomm.cli import build_app
from tests.support import FIXTURES
from tests.support import crawlcomm as run

MODULES = "crawlcomm", "crawlcomm.formats", "crawlcomm.report", "crawlcomm.web"
GRAPH = FIXTURES / "ad-hoc.txt"


def arguments(name, function):
    """Each argument, with its position where it may be passed by one, and whether it is needed."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name == "self":
            continue
        yield f"argument {name}({each.name})"
        if each.kind is not each.KEYWORD_ONLY:
            yield f"position {name}({each.name}) {place}"
        if each.default is not each.empty:
            yield f"optional {name}({each.name})"


def members(name, value):
    kind = value if inspect.isclass(value) else type(value)
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for member in dict.fromkeys([*dir(value), *fields]):
        if not member.startswith("_") and not hasattr(Exception, member):
            yield f"name {name}.{member}"
            if inspect.isroutine(found := getattr(kind, member, None)) and not hasattr(
                tuple, member
            ):
                yield from arguments(f"{name}.{member}", found)


def python_names():
    for module in MODULES:
        for name in import_module(module).__all__:
            value, name = getattr(import_module(module), name), f"{module}.{name}"
            yield f"name {name}"
            if inspect.isclass(value):
                yield from members(name, value)
                value = value.__init__
            if inspect.isfunction(value):
                yield from arguments(name, value)
    graph = crawlcomm.open_graph(GRAPH)
    found, compared = crawlcomm.find(graph, "0"), crawlcomm.compare(graph, "0")
    parts = found.cost, found.cuts[0], found.trace[0], found.info("0"), compared.rows[0]
    for result in found, compared, crawlcomm.cover(graph, "0"), *parts:
        yield from members(type(result).__name__, result)

    seen = []

    class Look(crawlcomm.StoppingRule):
        def check(self, frontier):
            seen.extend(name for name in vars(frontier) if not name.startswith("_"))
            return crawlcomm.Stop("seen")

    crawlcomm.find(graph, "0", method="outwardness", stop=Look())
    yield from (f"name crawlcomm.Frontier.{name}" for name in seen)


def flags(name, command):
    yield f"command {name}"
    for option in command.params:
        yield from (f"flag {name} {f}" for f in option.opts + option.secondary_opts if f[0] == "-")
    for word, inner in getattr(command, "commands", {}).items():
        yield from flags(f"{name} {word}", inner)


def keys(path, value):
    if isinstance(value, list):
        for item in value:
            yield from keys(f"{path}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"key {path}.{key}"
            yield from keys(f"{path}.{key}", item)


def crawl_keys():
    """Those that only a crawl gives, such as `groups[].holder` and `why[].ties[].place`."""
    blog = crawlcomm.open_graph(FIXTURES / "tags-v3.jsonl")
    yield from keys("find", crawlcomm.find(blog, "http://site.test/post-0").to_dict())
    yield from keys("cover", crawlcomm.cover(blog, "http://site.test/post-0").to_dict())
    links = {"a": "bc", "b": "ac", "c": "ab"}

    def answer(request):
        cited = (f'<a href="http://{to}.test/">{to}</a>' for to in links[request.url.host[0]])
        return httpx.Response(200, html="".join(cited) + '<a href="/gone">Gone</a>')

    with tempfile.TemporaryDirectory() as cache:
        options = {
            "transport": httpx.MockTransport(answer),
            "resolver": lambda _: ["93.184.216.34"],
        }
        with crawlcomm.WebOracle(unit="site", delay=0, cache=cache, **options) as web:
            yield from keys("find", crawlcomm.find(web, "http://a.test/").to_dict())


def json_keys():
    truth = "--truth", FIXTURES / "ad-hoc.truth.txt"
    for command, *more in ("find",), ("cover",), ("compare", *truth):
        yield from keys(
            command, json.loads(run(command, 0, "--graph", GRAPH, "--json", *more).stdout)
        )
    yield from crawl_keys()
    with tempfile.TemporaryDirectory() as folder:
        lines = Path(folder, "batch.jsonl")
        run("batch", "--graph", GRAPH, "--starts", FIXTURES / "ad-hoc.starts.txt", "-o", lines)
        yield from keys("batch", [json.loads(line) for line in lines.read_text().splitlines()])


def surface():
    commands = flags("crawlcomm", typer.main.get_command(build_app()))
    return sorted({*python_names(), *commands, *json_keys()})


if __name__ == "__main__":
    print("\n".join(surface()))
