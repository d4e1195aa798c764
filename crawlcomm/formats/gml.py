"""GML: nested lists of keys and values."""

import html
import re
from collections.abc import Iterator
from itertools import chain

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import DEEPEST_NESTING, LONGEST_LINE, TOO_DEEP, TOO_LONG, Text, shown

# GML has no backslash escapes, but some programs write \" within a string.
_STRING = r'"(?:[^"\\]++|\\"(?![ \t]*[\]\n])|\\)*+"?'
_TOKEN = re.compile(rf'[\[\]\n]|{_STRING}|#.*|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_REFERENCE = re.compile(r"&#?\w{1,32};")
_NUMERAL = re.compile(r"([-+]?)(?:0(?=\d))*+(\d++)(?:\.0*)?", re.A)
_OWN = frozenset({"id", "label", "name", "source", "target", "directed"})
_TRUE = ("1", "true")


def read(text: Text, graph: Builder) -> None:
    path: list[str] = []
    fields: dict[str, str] = {}
    key = ""
    graphs = 0
    line = 1
    opened = 1
    for line, token in _tokens(text):
        if not graphs and (key, token) != ("graph", "["):  # A Creator line, or a title.
            key = token.lower()
        elif token == "]":
            if key or not path:
                raise text.error(line, f"{shown(key)} has no value" if key else "a stray ]")
            if len(path) == 2 and path[0] == "graph" and graphs == 1:
                _add(text, opened, graph, path[1], fields)
            path.pop()
        elif not key:
            if token not in _OWN and not _KEY.fullmatch(token):
                raise text.error(line, f"expected a GML key, not {shown(token)}")
            key = token
        elif token == "[":
            path.append(key.lower())
            key = ""
            if path == ["graph"]:
                graphs += 1
            if len(path) == 2:
                fields = {}
                opened = line
            if len(path) > DEEPEST_NESTING:
                raise text.error(line, TOO_DEEP)
        else:
            if len(path) == 2:
                if key in fields and key in ("id", "target"):
                    raise text.error(line, f"a second {key} in one {path[1]}")
                fields.setdefault(key, token)
            elif key.lower() == "directed" and path == ["graph"] and graphs == 1:
                graph.directed = _value(token).lower() in _TRUE
            key = ""
    if path:
        raise text.error(line, f"the file is cut off: the [ after {shown(path[-1])} is not closed")
    if not graphs:
        raise text.error(line, "no `graph [` found; if this is not GML, give its --format")
    graph.dropped["further graph"] += graphs - 1


def _add(text: Text, line: int, graph: Builder, kind: str, fields: dict[str, str]) -> None:
    """Keys are case-sensitive, so `Id` stands for `id` only where that is absent."""
    own = {key.lower(): token for key, token in fields.items()} | fields
    if kind == "node":
        label = _value(own.get("label", '""')) or _value(own.get("name", '""'))
        name = _id(own.get("id", '""')) or label
        if not name:
            raise text.error(line, "a node has no id")
        if not graph.node(name, label):
            raise text.error(line, f"two nodes have the id {shown(name)}")
    elif kind == "edge":
        source = _id(own.get("source", '""'))
        target = _id(own.get("target", '""'))
        if not source or not target:
            raise text.error(line, "an edge lacks its source or its target")
        directed = _value(own["directed"]).lower() in _TRUE if "directed" in own else None
        values = {key: _value(fields[key]) for key in fields if key not in ("source", "target")}
        graph.edge(source, target, directed, graph.weights.named(line, values))


def _id(token: str) -> str:
    """A bare number is a number, so `01` and `1` are one id."""
    if numeral := _NUMERAL.fullmatch(token):
        return numeral[1].strip("+") + numeral[2]
    return _value(token)


def _value(token: str) -> str:
    if token[0] != '"':
        return token
    # Only whole references: html.unescape would also rewrite the "&sect" of "?a&section=2".
    return _REFERENCE.sub(_character, token[1:-1].replace('\\"', '"')).strip()


def _character(reference: re.Match[str]) -> str:
    character = html.unescape(reference[0])
    return character if len(character) == 1 else reference[0]


def _tokens(text: Text) -> Iterator[tuple[int, str]]:
    """Brackets, words and strings with their line numbers. A file may be one long line."""
    rest = ""
    line = 1
    for _, chunk in chain(text.chunks(), [(0, "")]):
        piece = rest + (chunk or "\n")
        rest = ""
        tokens = _TOKEN.findall(piece)
        # The last token may go on in the next chunk.
        if chunk and tokens and tokens[-1] != "\n":
            last = tokens.pop()
            rest = last if piece.endswith(last) else last + " "
        for token in tokens:
            if token == "\n":
                line += 1
            elif len(token) > LONGEST_LINE:
                raise text.error(line, f"a value {TOO_LONG}")
            elif token[0] == '"':
                if len(token) < 2 or token[-1] != '"':
                    raise text.error(line, "a string is not closed")
                yield line, token
                line += token.count("\n")
            elif token[0] != "#":
                yield line, token
        if len(rest) > LONGEST_LINE:
            raise text.error(line, f"a value {TOO_LONG}")
