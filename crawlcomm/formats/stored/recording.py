"""Recordings: what an oracle answered, as JSON Lines, so that a search can be replayed offline.

Version 1 is a header, one line a question in asking order, and an end line:

    {"crawlcomm": "recording", "version": 1, "directed": true}
    {"name": "example.org", "is": "https://example.org/"}
    {"node": "https://example.org/", "title": "Home", "links": ["https://example.org/a", 0]}
    {"node": "https://example.org/a", "skipped": "HTTP 404", "lasting": true}
    {"end": 3, "budget": null}

A `name` line is an alias. In `links`, a string is a node seen there for the first time, and a
number n repeats the n-th such string of the file, from 0: that keeps menus small. `end` counts the
lines between, so a cut-off file is noticed. `budget` is set if the recorded search used all of it.
"""

import gzip
import json
import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Self

from crawlcomm.core.errors import FormatError, NodeNotFound, NodeUnavailable
from crawlcomm.core.oracle import NeighborOracle, Node, OracleWrapper
from crawlcomm.support.atomic import atomic_write, check_writable
from crawlcomm.support.names import near_matches
from crawlcomm.support.text import without_credentials

VERSION = 1


class Recorder(OracleWrapper):
    """Wraps an oracle, and on leaving the `with` block writes all that it answered to a file.

    The file is gzipped if its name ends in `.gz`, and `open_graph` replays it. Nodes are stored as
    text. Pass the search's `budget` here and not to `find`, so that a replay stops where it did.
    """

    def __init__(
        self, oracle: NeighborOracle, path: str | os.PathLike[str], *, budget: int | None = None
    ) -> None:
        super().__init__(oracle)
        check_writable(path)
        if budget is not None:
            self.default_budget = budget
        self._path = path
        self._lines: dict[tuple[str, str], dict[str, Any]] = {}
        self._asked: set[Node] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        """Write the file, after Ctrl-C too. A search that learnt nothing replaces no file."""
        if any("links" in line for line in self._lines.values()):
            text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in self._file())
            zipped = os.fspath(self._path).lower().endswith(".gz")
            with atomic_write(self._path) as file:
                file.write(gzip.compress(text.encode(), mtime=0) if zipped else text.encode())

    def neighbors(self, node: Node) -> list[Node]:
        links: list[Node] = self._noting_failure(lambda n: list(self._inner.neighbors(n)), node)
        title = {"title": title} if (title := self.title(node)) else {}
        line = {"node": str(node), **title, "links": [str(other) for other in links]}
        self._lines["node", str(node)] = line
        return links

    def prefetch(self, nodes: Iterable[Node]) -> None:
        nodes = list(nodes)
        self._asked.update(nodes)
        self._inner.prefetch(nodes)

    def locate(self, name: Any) -> Node:
        own = self._inner.locate(name)
        self._asked.add(own)
        return self._noting_alias(without_credentials(str(name)), own)

    def resolve(self, node: Node) -> Node:
        self._asked.add(node)
        return self._noting_alias(node, self._noting_failure(self._inner.resolve, node))

    def _noting_alias(self, name: Node, own: Node) -> Node:
        if str(name) != str(own):
            self._lines["name", str(name)] = {"name": str(name), "is": str(own)}
        return own

    def _noting_failure(self, ask: Callable[[Node], Any], node: Node) -> Any:
        try:
            return ask(node)
        except NodeUnavailable as error:
            line = {"node": str(node), "skipped": error.reason, "lasting": error.lasting}
            self._lines["node", str(node)] = line
            raise

    def _file(self) -> Iterator[dict[str, Any]]:
        yield {"crawlcomm": "recording", "version": VERSION, "directed": self.directed}
        numbers: dict[str, int] = {}
        for line in self._lines.values():
            links: list[int | str] = []
            for other in line.get("links", ()):
                links.append(numbers.get(other, other))
                numbers.setdefault(other, len(numbers))
            yield line | {"links": links} if links else line
        spent = self.default_budget and len(self._asked) >= self.default_budget
        yield {"end": len(self._lines), "budget": self.default_budget if spent else None}


def is_recording(head: bytes) -> bool:
    """Whether a file that starts with these bytes is a recording, of any version."""
    text = b"".join(head[:400].replace(b"\0", b"").split()).lstrip(b"\xef\xbb\xbf\xff\xfe")
    return text.startswith(b"{") and b'"crawlcomm":"recording"' in text


class RecordingOracle(NeighborOracle):
    """Replays a recording. A node that it does not hold is unknown, never empty."""

    def __init__(self, lines: Iterable[str], name: str) -> None:
        self._links: dict[str, list[str]] = {}
        self._titles: dict[str, str] = {}
        self._aliases: dict[str, str] = {}
        self._skipped: dict[str, tuple[str, bool]] = {}
        self._seen: list[str] = []
        self._missed: set[str] = set()
        self._read(lines, name)
        size = f"{len(self._links):,} nodes and {sum(map(len, self._links.values())):,} links"
        kind = "directed" if self.directed else "undirected"
        self.summary = f"Read {name}: a recording of {size}, {kind}"

    def neighbors(self, node: Node) -> list[str]:
        node = self.resolve(node)
        if node in self._skipped:
            raise NodeUnavailable(node, *self._skipped[node])
        if node not in self._links:
            self._missed.add(node)
            raise NodeUnavailable(node, "not in the recording")
        return self._links[node]

    def resolve(self, node: Node) -> Node:
        return self._aliases.get(node, node)

    def locate(self, name: Any) -> Node:
        text = without_credentials(str(name))
        for spelling in text, text.partition("#")[0], f"https://{text}", f"http://{text}":
            own = self.resolve(spelling)
            if own in self._links or own in self._skipped:
                return own
        if text in self._seen:
            raise NodeUnavailable(text, "the recording has links to it, but not its own links")
        raise NodeNotFound(text, near_matches(text, self._links))

    def title(self, node: Node) -> str | None:
        return self._titles.get(node)

    def notes(self) -> list[str]:
        notes = []
        if self._missed:
            notes.append("The replay reached past the recording, so the result may be incomplete.")
        if self.default_budget:
            notes.append(
                f"The recording ends where its budget of {self.default_budget} nodes ran out, "
                "which is also the default budget of a replay."
            )
        return notes

    def _read(self, lines: Iterable[str], name: str) -> None:
        count, ended = 0, False
        for number, text in enumerate(lines, 1):
            if not (text := text.lstrip("\ufeff").strip()):
                continue
            try:
                line = json.loads(text)
            except (ValueError, RecursionError):
                line = None
            match line:
                case {"crawlcomm": "recording", "version": int(version)} if version > VERSION:
                    raise FormatError(
                        f"{name} is a version {version} recording, and this crawlcomm reads up to "
                        f"version {VERSION}: upgrade crawlcomm"
                    )
                case {"crawlcomm": "recording", "version": 1, "directed": bool()} if not count:
                    self.directed = line["directed"]
                case {"end": end, "budget": int() | None} if end == count - 1 and not ended:
                    self.default_budget, ended = line["budget"], True
                case _ if ended or not count or not self._store(line):
                    raise FormatError(f"{name}, line {number}: the recording is damaged or cut off")
            count += 1
        if not ended:
            raise FormatError(f"{name}: the recording is cut off before its end line")

    def _store(self, line: object) -> bool:
        """Keep one answer, if the line is a well-formed one."""
        match line:
            case {"name": str(alias), "is": str(own)}:
                self._aliases[alias] = own
            case {"node": str(node), "skipped": str(reason), "lasting": bool(lasting)}:
                self._skipped[node] = reason, lasting
            case {"node": str(node), "links": list(links), **rest}:
                self._links[node] = []
                for link in links:
                    if isinstance(link, str):
                        self._seen.append(link)
                    elif type(link) is not int or not 0 <= link < len(self._seen):
                        return False
                    self._links[node].append(link if isinstance(link, str) else self._seen[link])
                if isinstance(title := rest.get("title"), str):
                    self._titles[node] = title
            case _:
                return False
        return True
