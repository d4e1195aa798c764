"""Graphviz DOT, through pydot.

pydot takes milliseconds an edge, so it is spared the plain files that programs write.
"""

import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import Text

DEEPEST_SUBGRAPH = 8
"""pydot's time doubles with each level."""

_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_COMMENT = r"//[^\n]*+|/\*.*?\*/|^[ \t]*+\#[^\n]*+"
_GAP = rf"(?:{_COMMENT}|\s)*+"
_ID = rf"(?:{_QUOTED}|-?[\w.]++(?:(?<=\de)[-+]\d++)?)"
_PAIR = re.compile(rf"({_ID})\s*+=\s*+({_ID})", re.S)
_OPENING = re.compile(
    rf"{_GAP}(?:strict\s++)?(di)?graph\b\s*+{_ID}?\s*+\{{{_GAP}", re.I | re.M | re.S
)
_STATEMENT = re.compile(
    rf"({_ID})\s*+(?:(=)\s*+{_ID}|-[->]\s*+({_ID}))?\s*+"
    rf"(?:\[\s*+((?:{_ID}\s*+=\s*+{_ID}[\s,;]*+)*+)\])?\s*+;?{_GAP}",
    re.M | re.S,
)
_SCOPE = re.compile(rf"(?:(?:subgraph\b\s*+{_ID}?\s*+)?(\{{)|\}};?){_GAP}", re.I | re.M | re.S)
_BRACE = re.compile(rf"{_QUOTED}|{_COMMENT}|[{{}}]", re.M | re.S)
_KEYWORDS = ("node", "edge", "graph")


class _Statement(NamedTuple):
    """A node or an edge, with ids as written. Line 0 is unknown."""

    line: int
    source: str
    target: str | None
    attributes: dict[str, str]


def read(text: Text, graph: Builder) -> None:
    content = "".join(chunk for _, chunk in text.chunks())
    directed, statements = _simple(content) or _parsed(text, content, graph)
    graph.directed = directed
    labels: dict[str, str] = {}
    for line, source, target, written in statements:
        values = {_plain(key): _plain(value) for key, value in written.items()}
        if not _plain(source) or (target is not None and not _plain(target)):
            raise text.error(line or 1, "a node has an empty name")
        if target is None:
            graph.node(name := _plain(source))
            label = values.get("label", values.get("name", labels.get(name, "")))
            labels[name] = re.sub(r"\\[nlr]", " ", label.replace("\\N", name))
            continue
        if not line and (value := written.get(graph.weights.wanted or "")):
            found = re.search(rf"=\s*{re.escape(value)}(?![\w.])", content)
            line = content.count("\n", 0, found.start()) + 1 if found else 1
        own = False if directed and values.get("dir") in ("none", "both") else None
        graph.edge(_plain(source), _plain(target), own, graph.weights.named(line or 1, values))
    for name, label in labels.items():
        graph.node(name, None if label == name else label)


def _plain(written: str) -> str:
    if written[:1] == '"':
        return written[1:-1].replace("\\\n", "").replace('\\"', '"').strip()
    return re.sub(r"<[^<>]*>", " ", written[1:-1]).strip() if written[:1] == "<" else written


def _simple(content: str) -> tuple[bool, list[_Statement]] | None:
    """The statements of a single graph, if each is one node or one edge between plain ids."""
    if not (opening := _OPENING.match(content)):
        return None
    place, line, statements = opening.end(), opening[0].count("\n") + 1, []
    defaults: list[dict[str, str]] = [{}]  # Of edges, in each subgraph that is open.
    while 0 < len(defaults) <= DEEPEST_SUBGRAPH:
        if found := _SCOPE.match(content, place):
            defaults = [*defaults, defaults[-1]] if found[1] else defaults[:-1]
        elif (found := _STATEMENT.match(content, place)) and str(found[3]).lower() != "subgraph":
            first, assigns, second, pairs = found.groups()
            values = dict(_PAIR.findall(pairs)) if pairs else {}
            if first.lower() == "edge":
                defaults[-1] = defaults[-1] | values
            elif not assigns and first.lower() not in _KEYWORDS:
                values = defaults[-1] | values if second else values
                statements.append(_Statement(line, first, second, values))
        else:
            return None
        place, line = found.end(), line + found[0].count("\n")
    return (bool(opening[1]), statements) if place == len(content) and not defaults else None


def _parsed(text: Text, content: str, graph: Builder) -> tuple[bool, list[_Statement]]:
    depth = 0
    for brace in _BRACE.finditer(content):
        depth += (brace[0] == "{") - (brace[0] == "}")
        if depth > DEEPEST_SUBGRAPH:
            line = content.count("\n", 0, brace.start()) + 1
            raise text.error(line, f"nested deeper than the limit of {DEEPEST_SUBGRAPH} levels")
    if depth > 0:
        raise text.error(content.count("\n") + 1, "the file is cut off: a { is not closed")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # pydot calls pyparsing by older names.
        from pydot.dot_parser import graphparser
    from pyparsing import ParseBaseException

    try:
        # pydot's own entry point would print an error, and ignore what follows a graph.
        graphs = graphparser.parse_string(content, parse_all=True)
    except ParseBaseException as error:
        raise text.error(error.lineno, f"not valid DOT at column {error.column}") from None
    graph.dropped["further graph"] += len(graphs) - 1
    return graphs[0].get_type() == "digraph", list(_walk(graphs[0].obj_dict, {}))


def _walk(graph: Any, defaults: dict[str, str]) -> Iterator[_Statement]:
    """The nodes and edges of one of pydot's graphs, and of all its subgraphs."""
    kinds = (graph[kind].values() for kind in ("nodes", "edges", "subgraphs"))
    items = [item for groups in kinds for group in groups for item in group]
    for item in sorted(items, key=lambda item: item["sequence"]):
        values = {key: value or "" for key, value in item["attributes"].items()}
        if item["type"] == "edge":
            sources, targets = ([*_ends(end, defaults)] for end in item["points"])
            yield from sources + targets
            for source in _names(sources):
                for target in _names(targets):
                    yield _Statement(0, source, target, defaults | values)
        elif item["type"] != "node":
            yield from _walk(item, defaults)
        elif item["name"].lower() == "edge":
            defaults = defaults | values
        elif item["name"].lower() not in _KEYWORDS:
            yield _Statement(0, _without_port(item["name"]), None, values)


def _ends(end: Any, defaults: dict[str, str]) -> Iterator[_Statement]:
    if isinstance(end, str):
        yield _Statement(0, _without_port(end), None, {})
    else:
        yield from _walk(end, defaults)


def _names(statements: list[_Statement]) -> list[str]:
    return list(dict.fromkeys(each.source for each in statements if each.target is None))


def _without_port(name: str) -> str:
    found = re.match(rf"{_QUOTED}|<.*>|[^:]*", name, re.S)
    return found[0] if found else name
