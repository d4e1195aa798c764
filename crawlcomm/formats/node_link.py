"""JSON with nodes and links: networkx, D3, Cytoscape, graphology, vis.js and JGF."""

import json
import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, TypeAlias

from crawlcomm.formats.builder import Builder
from crawlcomm.formats.text import TOO_DEEP, Text, shown
from crawlcomm.support.columns import known_pair
from crawlcomm.support.text import counted

Record: TypeAlias = dict[str, Any]
_Edge: TypeAlias = tuple[Any, Record, str, str]
"""A link, the level of it that names its ends, and those."""

_IDS = ("id", "key", "name", "label")
_LABELS = ("label", "name", "title")
_NESTED = ("data", "attributes", "metadata")
_SAMPLE = 1000
_has_ends = lru_cache(known_pair)
_STRING_OR_OPENING = re.compile(r'"(?:[^"\\]++|\\.)*+"|[\[{]')


class _Fault(Exception):
    """Something is wrong with the reader's `item`."""


def read(text: Text, graph: Builder) -> None:
    _Reader(text, graph).read()


class _Reader:
    def __init__(self, text: Text, graph: Builder) -> None:
        self._text = text
        self._graph = graph
        self._content = text.whole()
        self.item: Any = None
        try:
            self._document = json.loads(self._content)
        except json.JSONDecodeError as error:
            raise text.error(error.lineno, f"not valid JSON: {error.msg.lower()}") from None
        except RecursionError:
            raise text.error(1, TOO_DEEP) from None
        except ValueError:
            raise text.error(1, "not valid JSON: a number is too long") from None
        graph.weights.error = lambda _, problem: _Fault(problem)

    def read(self) -> None:
        try:
            self._read(self._top(self._document))
        except (_Fault, RecursionError) as fault:
            line = _line(self._content, self._document, self.item)
            raise self._text.error(line, str(fault)) from None

    def _read(self, top: Record) -> None:
        nodes = top.get("nodes") or []
        if isinstance(nodes, dict):  # The JSON Graph Format has them by id.
            nodes = [_record(node) | {"id": key} for key, node in nodes.items()]
        if not (lists := [top[key] for key in ("adjacency", "links", "edges") if key in top]):
            raise _Fault("this JSON is no graph: it has no list of 'links' or 'edges'")
        links = _list(max(lists, key=lambda each: (isinstance(each, list), bool(each))) or [])
        self._direction(top, _list(nodes), links)
        edges = [*(self._adjacent if links is top.get("adjacency") else self._edges)(nodes, links)]
        names = self._add_nodes(nodes, {end for edge in edges for end in edge[2:]})
        arrows = _level(top.get("options"), "edges").get("arrows")
        for self.item, own, source, target in edges:
            self._add_edge(own, names.get(source, source), names.get(target, target), arrows)

    def _top(self, document: Any) -> Record:
        """The object that holds the lists, whatever is wrapped around it."""
        if isinstance(document, list):  # Edges, among which Cytoscape has its nodes.
            nodes = list(filter(_is_node, document))
            return {"nodes": nodes, "links": [item for item in document if not _is_node(item)]}
        top = {key.lower(): value for key, value in _record(document).items()} | _record(document)
        if isinstance(graphs := top.get("graphs"), list) and graphs:
            self._graph.dropped["further graph"] += len(graphs) - 1
            top = {"graph": graphs[0]}
        for key in "elements", "graph":
            if isinstance(top.get(key), dict | list) and not {"nodes", "links", "edges"} & {*top}:
                return top | self._top(top[key])
        return top

    def _direction(self, top: Record, nodes: list[Any], links: list[Any]) -> None:
        graph = self._graph
        kind = _level(top, "options").get("type")
        if top.get("directed") is not None or kind in ("directed", "undirected", "mixed"):
            said = str(top.get("directed")).lower() in ("true", "1")
            graph.directed = said or kind in ("directed", "mixed")
            return
        is_jgf = _record(self._document).keys() in ({"graph"}, {"graphs"}) and "edges" in top
        keyed = all("key" in _record(node) and {*node} <= {"key", "attributes"} for node in nodes)
        if is_jgf or (nodes and keyed) or any(_record(n).get("undirected") is True for n in links):
            graph.directed = True
            dialect = "the JSON Graph Format" if is_jgf else "graphology"
            graph.notes.append(f"an edge is an arc unless marked, as in {dialect}")

    def _edges(self, nodes: list[Any], links: list[Any]) -> Iterator[_Edge]:
        if links and all(isinstance(row, list) for row in links) and not nodes:
            if known_pair(header := list(map(str, links[0]))):
                links = [dict(zip(header, row, strict=False)) for row in links[1:]]
            elif len(links) > 2 and all(len(row) == len(links) for row in links):
                raise _Fault("these lists may be a matrix; save the graph as CSV")
        nested, keys = _end_keys(links[:_SAMPLE])
        for self.item in links:
            if isinstance(link := self.item, list) and len(link) in (2, 3):
                yield link, _record(link[-1]), _name(link[0]), _name(link[1])
                continue
            if (own := _level(link, nested)).keys().isdisjoint(keys):
                nested, keys = _end_keys([link])
                own = _level(link, nested)
            if not keys or keys[0] not in own or keys[1] not in own:
                raise _Fault("a link lacks its source or its target")
            yield link, own, _id(own[keys[0]]), _id(own[keys[1]])

    def _adjacent(self, nodes: list[Any], lists: list[Any]) -> Iterator[_Edge]:
        if len(lists) != len(nodes):
            raise _Fault(f"{len(lists):,} lists of neighbours for {len(nodes):,} nodes")
        self._graph.symmetric = not self._graph.directed
        places = {_id(node, place): place for place, node in enumerate(nodes)}
        for place, items in enumerate(lists):
            source = _id(nodes[place], place)
            for self.item in _list(items):
                # An undirected edge is listed at both ends.
                if places.get(target := _id(self.item), place) >= place or self._graph.directed:
                    yield self.item, {}, source, target

    def _add_nodes(self, nodes: list[Any], ends: set[str]) -> dict[str, str]:
        """Add the nodes under the names that links use. If those are places, gives their ids."""
        records = list(map(_fields, nodes))
        ids = []
        for place, self.item in enumerate(nodes):
            ids.append(_id(self.item, place))
        used = ids
        if nodes and not ends <= {*ids}:
            how, used = _naming(records, ids, ends)
            ids = ids if how.startswith("place") else used
            if how:
                self._graph.notes.append(f"links name nodes by their {how}")
            if unlisted := len(ends.difference(used)):
                self._graph.notes.append(f"{counted(unlisted, 'node')} named only in links")
        for self.item, record, name in zip(nodes, records, ids, strict=True):
            label = next((_text(record[key]) for key in _LABELS if record.get(key)), None)
            if not self._graph.node(name, None if label == name else label):
                raise _Fault(f"two nodes have the id {shown(name)}")
        self._graph.dropped["repeated node"] += len(ids) - len({*ids})
        return dict(zip(used, ids, strict=True))

    def _add_edge(self, own: Record, source: str, target: str, arrows: Any) -> None:
        item = self.item
        weights = self._graph.weights
        if isinstance(item, list) and not isinstance(item[-1], dict):
            weight = weights.unnamed(0, json.dumps(item[2]).strip('"') if item[2:] else None)
        else:
            weight = weights.named(0, _fields(item[-1] if isinstance(item, list) else item))
        directed = False if own.get("undirected") is True else own.get("directed")
        if arrows := own.get("arrows") or arrows:  # vis.js has no other sign of direction.
            if isinstance(arrows, dict):
                arrows = [end for end, on in arrows.items() if _record(on).get("enabled", on)]
            forth = "to" in str(arrows) or "middle" in str(arrows)
            back = "from" in str(arrows)
            if (directed := forth != back) and back:
                source, target = target, source
        self._graph.edge(source, target, directed if isinstance(directed, bool) else None, weight)


def _naming(nodes: list[Record], ids: list[str], ends: set[str]) -> tuple[str, list[str]]:
    """What links call each node. D3 leaves that to a script: any of its keys, or its place."""
    columns = {key: [_text(node.get(key)) for node in nodes] for key in islice(nodes[0], 50)}
    keys = {shown(key): names for key, names in columns.items() if len({*names} - {""}) == len(ids)}
    likely = {key: keys[key] for key in keys if re.search("(id|key|name|label|node)'", key, re.I)}
    places = list(map(str, range(len(ids) + 1)))
    ways = likely | {"place in the list": places[:-1]} | keys
    if ends.isdisjoint(ids):
        ways["place in the list, from 1"] = places[1:]
    fitting = [way for way in ways.items() if ends <= {*way[1]}]
    partly = [way for way in [("", ids), *likely.items()] if not ends.isdisjoint(way[1])]
    return [*fitting, *partly, ("", ids)][0]


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise _Fault(f"expected a list of nodes or links, not {shown(str(value))}")
    return value


def _record(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def _level(item: Any, nested: str) -> Record:
    return _record(_record(item).get(nested) if nested else item)


def _fields(item: Any) -> Record:
    """An item's own keys, and those that some programs put one level down."""
    fields = _record(item)
    for key in _NESTED:
        if isinstance(fields.get(key), dict):
            fields = fields[key] | {own: value for own, value in fields.items() if own != key}
    return fields


def _end_keys(links: list[Any]) -> tuple[str, list[str]]:
    """The key that these links keep their ends under, if any, and the keys of the two ends."""
    for nested in "", *_NESTED:
        records = [_level(link, nested) for link in links]
        keys = list({key: None for record in records for key in record})[:200]
        if pair := known_pair(keys, [[_text(each.get(key)) for key in keys] for each in records]):
            return nested, [keys[place] for place in pair]
    return "", []


def _is_node(item: Any) -> bool:
    if not (data := _level(item, "data")) or item.get("group") in ("nodes", "edges"):
        return bool(data) and item["group"] == "nodes"
    return not {"source", "target"} <= data.keys() and not _has_ends(tuple(item))


def _id(node: Any, place: int | None = None) -> str:
    """A node's own keys come first. A running D3 puts the nodes themselves into the links."""
    if isinstance(node, dict):
        found = (own[key] for own in (node, _fields(node)) for key in _IDS if key in own)
        return _name(next(found, node.get("index") if place is None else place))
    return _name(node)


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = "" if value is None else str(tuple(value) if isinstance(value, list) else value).strip()
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def _name(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) >= 1 << 53:
        raise _Fault(f"the id {value} has lost its last digits; save the ids as text")
    lost = isinstance(value, float) and not math.isfinite(value)
    if lost or isinstance(value, dict) or not (name := _text(value)):
        raise _Fault(f"{shown(json.dumps(value))} is not the id of a node")
    return name


def _line(content: str, document: Any, item: Any) -> int:
    """Where `item` starts. The n-th object or list of the document has the n-th opening bracket."""
    openings = (m.start() for m in _STRING_OR_OPENING.finditer(content) if m[0][0] != '"')
    stack = [document]
    while stack:
        if isinstance(value := stack.pop(), dict | list):
            start = next(openings)
            if value is item:
                return content.count("\n", 0, start) + 1
            stack += reversed(value.values() if isinstance(value, dict) else value)
    return 1
