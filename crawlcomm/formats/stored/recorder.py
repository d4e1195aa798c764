"""Write what an oracle answered as a recording, so that a search can be replayed offline."""

import gzip
import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from typing import Any, Self, cast

from crawlcomm.core.crawl import CrawlOracle, Layout, Placement, Sitemap, crawl_of
from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.core.folders import Folder
from crawlcomm.core.oracle import NeighborOracle, Node, OracleWrapper
from crawlcomm.core.weights import checked
from crawlcomm.formats.stored.recording import VERSION
from crawlcomm.support.atomic import atomic_write, check_writable
from crawlcomm.support.text import Detail, without_credentials
from crawlcomm.support.version import __version__


class Recorder(OracleWrapper, CrawlOracle):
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
        self._crawl = crawl_of(oracle)
        self._weighed: tuple[Any, ...] = ()  # The last answer, which the search asks for next.
        self._lines: dict[tuple[str, str], dict[str, Any]] = {}
        self._asked: set[Node] = set()
        self._searches: list[dict[str, Any]] = []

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
        line: dict[str, Any] = {"node": str(node), **title, "links": list(map(str, links))}
        if (weights := self.weights(node)) is not None:
            line["weights"] = [1 if n == node else checked(node, n, weights.get(n)) for n in links]
        if (placements := self.placements(node)) is not None:
            line["places"] = [placements.get(other) for other in links]
        if (layout := self.layout(node)) is not None:
            numbers = {other: number for number, other in enumerate(links)} | {node: -1}
            line["order"] = [numbers.get(target) for target in layout.targets]
            line["slots"] = [f"{slot:x}" for slot in layout.slots]
            line["runs"] = layout.runs
            marks = {
                "scripted": layout.awaits_script,
                "archive": layout.is_archive,
                "nofollow": layout.is_nofollow,
                "trap": layout.ends_at_trap,
                "language": layout.language,
                "heading": layout.heading,
            }
            line |= {key: mark for key, mark in marks.items() if mark}
        if self.is_listing(node):
            line["listing"] = True
        if pages := self.page_links(node):
            line["pages"] = [pages.get(other, []) for other in links]
        if border := self.border(node):
            line["border"] = border
        self._lines["node", str(node)] = line
        return links

    def weights(self, node: Node) -> Mapping[Node, float] | None:
        if self._weighed[:1] != (node,):
            self._weighed = node, self._inner.weights(node)
        return cast(Mapping[Node, float] | None, self._weighed[1])

    def placements(self, node: Node) -> Mapping[Node, Placement] | None:
        return self._crawl.placements(node)

    def layout(self, node: Node) -> Layout | None:
        return self._crawl.layout(node)

    def is_listing(self, node: Node) -> bool:
        return self._crawl.is_listing(node)

    def page_links(self, node: Node) -> Mapping[Node, list[tuple[str, str]]] | None:
        return self._crawl.page_links(node)

    def border(self, node: Node) -> str | None:
        return self._crawl.border(node)

    def sitemap(self, start: Node, folder: Folder, budget: int) -> Sitemap:
        sitemap = self._crawl.sitemap(start, folder, budget)
        self._lines["sitemap", str(folder)] = {
            "sitemap": str(folder),
            "urls": sitemap.pages,
            "notes": [note for note in sitemap.notes if not isinstance(note, Detail)],
        }
        return sitemap

    def keeping_views(self) -> AbstractContextManager[None]:
        return self._crawl.keeping_views()

    def predates(self, node: Node) -> bool:
        return self._crawl.predates(node)

    def ruled_out(self, node: Node) -> str | None:
        reason = self._crawl.ruled_out(node)
        if reason and node not in self._asked:
            line = {"node": str(node), "skipped": reason, "lasting": True, "free": True}
            self._lines["node", str(node)] = line
        return reason

    def concluded(self, options: dict[str, Any], members: list[Node]) -> list[str]:
        self._searches.append({"search": options, "members": list(map(str, members))})
        return self._crawl.concluded(options, members)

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
        head = {"crawlcomm": "recording", "version": VERSION}
        yield head | {"directed": self.directed, "by": __version__}
        seen: dict[str, dict[Any, int]] = {key: {} for key in ("links", "places", "slots", "runs")}
        for line in self._lines.values():
            yield line | {key: _numbered(line[key], seen[key]) for key in seen if key in line}
        yield from self._searches
        budget = self._searches[-1]["search"]["budget"] if self._searches else self.default_budget
        spent = budget and len(self._asked) >= budget
        count = len(self._lines) + len(self._searches)
        yield {"end": count, "budget": budget if spent else None}


def _numbered(values: Iterable[Any], seen: dict[Any, int]) -> list[Any]:
    """Each value that was written before gives way to its number, which keeps menus small."""
    written = []
    for value in values:
        written.append(seen.get(value, value))
        seen.setdefault(value, len(seen))
    return written
