"""Graphviz DOT, by its grammar: https://graphviz.org/doc/info/lang.html."""

import html
import re
from itertools import islice, pairwise, product
from typing import NamedTuple

from crawlcomm.core.errors import FormatError
from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import DEEPEST_NESTING, TOO_DEEP, Text, shown

MOST_IMPLIED = 10_000_000
"""Edges that statements such as `{a b} -> {c d}` may stand for, beyond one a character."""

_KEYWORDS = ("node", "edge", "graph", "digraph", "subgraph", "strict")
_RESERVED = frozenset((*_KEYWORDS, "--", "->", "", *"[]{};,=:+\0"))
# Graphviz takes all that is not ASCII for a letter. It would split `1a` and `a.b`; they stay whole.
_LETTERS = r"(?:[\w.]++|[^\s\0-\x7f])++"
_GAP = r"(?:\s++|(?://|\#)[^\n]*+|/\*.*?\*/)*+"
# NUL marks the end of the file. An empty token stands for all that follows a mistake.
_TOKEN = re.compile(
    rf"""(?xs) {_GAP} (?: (
        -[->] | [][{{}};,=:+\0] | (?i:{"|".join(_KEYWORDS)})(?=\s)
      | (?:-(?=[\d.]))? {_LETTERS} (?: (?<=\d[eE])[-+]\d++ | [^\S\0-\x7f]++{_LETTERS} )*+
      | "(?:[^"\\]++|\\.)*+"
      | {"<(?:[^<>]++|" * 4} <[^<>]*+> {")*+>" * 4}
    ) | .*+ )"""
)
# Each group is named as Python names the encoding, and matches Graphviz's names for it.
_CHARSET = re.compile(
    rb"""(?ix) \bcharset"? \s* = \s* "?
    (?: (?P<latin_1> latin-?1 | l1 | iso[-_]?8859-1 | iso-ir-100 ) | (?P<big5> big-?5 ) ) \b"""
)
_ESCAPE = re.compile(r'(\\\\)|\\(")|\\\n')


class _Scope(NamedTuple):
    """A graph or subgraph. One that has a name may be opened again, and goes on where it was."""

    nodes: dict[str, None]
    defaults: dict[str, dict[str, str]]
    subgraphs: dict[str, "_Scope"]


def read(text: Text, graph: Builder) -> None:
    text.heed(_charset)
    _Reader(text, graph).read()


def _charset(content: bytes) -> str | None:
    """The encoding that the graph's `charset` attribute names, if it is not UTF-8."""
    found = _CHARSET.search(content)
    return found.lastgroup if found else None


class _Reader:
    """A place in the file is the number of tokens that are left."""

    def __init__(self, text: Text, graph: Builder) -> None:
        self._text = text
        self._graph = graph
        self._content = text.whole() + "\n\0"
        self._tokens: list[str] = _TOKEN.findall(self._content)[::-1]
        self._count = len(self._tokens)
        self._room = MOST_IMPLIED + len(self._content)
        self._open: list[_Scope] = []
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}, "graph": {}}
        self._labels: dict[str, str] = {}
        self._strict = False
        self._keyed: dict[tuple[str, ...], tuple[int, str, str, dict[str, str]]] = {}
        graph.weights.error = self._error

    def read(self) -> None:
        graph = self._graph
        tokens = self._tokens
        self._strict, graph.directed = self._opening()
        self._body(_Scope({}, {}, {}))
        for edge in self._keyed.values():
            self._add(*edge)
        for name, label in self._labels.items():
            label = re.sub(r"\\[nlr]", " ", label).replace("\\N", name)
            graph.node(name, None if label == name else label)
        unused = Builder(self._text)
        while tokens[-1] != "\0":
            if not self._takes(";"):
                graph.dropped["further graph"] += 1
                self._graph = unused
                self._opening()
                self._body(_Scope({}, {}, {}))

    def _opening(self) -> tuple[bool, bool]:
        strict = self._takes("strict")
        directed = self._takes("digraph")
        if not directed:
            self._need("graph")
        if self._tokens[-1] != "{":
            self._id()
        return strict, directed

    def _body(self, scope: _Scope) -> None:
        tokens = self._tokens
        outer = self._defaults
        if len(self._open) == DEEPEST_NESTING:
            raise self._error(len(tokens), TOO_DEEP)
        self._need("{")
        self._open.append(scope)
        self._defaults = {kind: outer[kind] | scope.defaults.get(kind, {}) for kind in outer}
        while (token := tokens[-1]) != "}":
            if token == ";":
                tokens.pop()
            elif (kind := token.lower()) in outer:
                tokens.pop()
                values = self._attributes()
                scope.defaults.setdefault(kind, {}).update(values)
                self._defaults[kind] |= values
            else:
                self._statement()
        tokens.pop()
        self._open.pop()
        self._defaults = outer

    def _statement(self) -> None:
        tokens = self._tokens
        place = len(self._tokens)
        ends = [self._end()]
        while tokens[-1] in ("->", "--"):
            if (tokens.pop() == "->") != self._graph.directed:
                self._graph.notes.append("its first word settles the direction, not its -> or --")
            ends.append(self._end())
        values = self._attributes() if tokens[-1] == "[" else {}
        if len(ends) == 1:
            if isinstance(ends[0], list) and (label := values.get("label", values.get("name"))):
                self._labels |= dict.fromkeys(ends[0], label)
            return
        for sources, targets in pairwise(ends):
            self._room -= len(sources) * len(targets)
            if self._room < 0:
                raise self._error(place, f"implies more than the limit of {MOST_IMPLIED:,} edges")
            for source, target in product(sources, targets):
                if self._strict or "key" in values:
                    self._merge(place, source, target, values)
                else:
                    self._add(place, source, target, self._defaults["edge"] | values)

    def _end(self) -> list[str] | dict[str, None]:
        """Nodes with commas between them, or those of a subgraph. `a = b` gives none."""
        tokens = self._tokens
        if tokens[-1] == "{" or self._takes("subgraph"):
            scope = _Scope({}, {}, {})
            if tokens[-1] != "{":
                scope = self._open[-1].subgraphs.setdefault(self._id(), scope)
            if tokens[-1] == "{":
                self._body(scope)
            return scope.nodes
        names: list[str] = []
        while not names or (tokens[-1] == "," and tokens.pop()):
            names.append(name := self._id() or '""')
            if tokens[-1] == "=":
                tokens.pop()
                self._id()
                return []
            while tokens[-1] == ":":  # A port.
                tokens.pop()
                self._id()
            if name not in self._labels:
                self._labels[name] = self._defaults["node"].get("label", "")
            for scope in self._open[1:]:
                scope.nodes[name] = None
        return names

    def _attributes(self) -> dict[str, str]:
        tokens = self._tokens
        values = {}
        while tokens[-1] == "[":
            tokens.pop()
            while tokens[-1] != "]":
                key = self._id()
                values[key] = self._id(is_value=True) if self._takes("=") else "true"
                while tokens[-1] in (",", ";"):
                    tokens.pop()
            tokens.pop()
        return values

    def _id(self, is_value: bool = False) -> str:
        token = self._tokens[-1]
        if token.lower() in _RESERVED and not (is_value and token.isalpha()):
            raise self._expected("a name")
        self._tokens.pop()
        if token[0] not in '"<':
            return token
        parts = [token]
        while self._tokens[-1] == "+" and self._tokens[-2][:1] in ('"', "<"):
            self._tokens.pop()
            parts.append(self._tokens.pop())
        value = "".join([part[1:-1] for part in parts]) if parts[1:] else token[1:-1]
        if token[0] == "<":
            value = html.unescape(re.sub(r"<[^<>]*>", " ", value)) if is_value else value
        elif "\\" in value:
            value = _ESCAPE.sub(r"\1\2", value)
        return value.strip()

    def _merge(self, place: int, source: str, target: str, values: dict[str, str]) -> None:
        """In a strict graph, or under one key, a repeat only changes the edge's attributes."""
        pair = (source, target) if self._graph.directed or source < target else (target, source)
        key = pair if self._strict else (*pair, values["key"])
        known = self._keyed.get(key)
        self._graph.dropped["repeated edge"] += bool(known)
        before = known[3] if known else self._defaults["edge"]
        self._keyed[key] = place, source, target, before | values

    def _add(self, place: int, source: str, target: str, values: dict[str, str]) -> None:
        if "" in values.values():  # Graphviz writes this for an attribute that is not set.
            values = {key: value for key, value in values.items() if value}
        own = False if values.get("dir") in ("none", "both") and self._graph.directed else None
        self._graph.edge(source, target, own, self._graph.weights.named(place, values))

    def _takes(self, word: str) -> bool:
        return self._tokens[-1].lower() == word and bool(self._tokens.pop())

    def _need(self, word: str) -> None:
        if not self._takes(word):
            raise self._expected(word)

    def _expected(self, what: str) -> FormatError:
        place = len(self._tokens)
        if self._tokens[-1] == "\0":
            return self._error(place, f"the file is cut off where DOT expects {what}")
        start = self._start(place)
        found = shown(self._content[start : start + 100].partition("\n")[0])
        unclosed = "; is it closed?" * (self._content[start] in '"</' and not self._tokens[-1])
        return self._error(place, f"not valid DOT: expected {what}, not {found}{unclosed}")

    def _start(self, place: int) -> int:
        found = next(islice(_TOKEN.finditer(self._content), self._count - place, None))
        return found.end() - len(re.sub(f"(?s)^{_GAP}", "", found[0]))

    def _error(self, place: int, problem: str) -> FormatError:
        line = self._content.count("\n", 0, min(self._start(place), len(self._content) - 3)) + 1
        return self._text.error(line, problem)
