"""Recordings of any version, and their replay. docs/files.md describes the format."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from crawlcomm.core.crawl import CrawlOracle, Layout, Placement, Run, Sitemap
from crawlcomm.core.errors import FormatError, NodeNotFound, NodeUnavailable
from crawlcomm.core.folders import Folder
from crawlcomm.core.oracle import Node
from crawlcomm.core.weights import checked
from crawlcomm.support.names import near_matches
from crawlcomm.support.text import counted, without_credentials
from crawlcomm.support.version import __version__

VERSION = 4

T = TypeVar("T")


def is_recording(head: bytes) -> bool:
    """Whether a file that starts with these bytes is a recording, of any version."""
    text = b"".join(head[:400].replace(b"\0", b"").split()).lstrip(b"\xef\xbb\xbf\xff\xfe")
    return text.startswith(b"{") and b'"crawlcomm":"recording"' in text


class RecordingOracle(CrawlOracle):
    """Replays a recording. A node that it does not hold is unknown, never empty."""

    def __init__(self, lines: Iterable[str], name: str) -> None:
        self._links: dict[str, list[str]] = {}
        self._titles: dict[str, str] = {}
        self._aliases: dict[str, str] = {}
        self._skipped: dict[str, tuple[str, bool]] = {}
        self._seen: list[str] = []
        self._places: list[Placement | None] = []
        self._slots: list[int] = []
        self._runs: list[Run] = []
        self._layouts: dict[str, Layout] = {}
        self._weights: dict[str, dict[str, float]] = {}
        self._placements: dict[str, dict[str, Placement]] = {}
        self._pages: dict[str, dict[str, list[tuple[str, str]]]] = {}
        self._borders: dict[str, str] = {}
        self._listings: set[str] = set()
        self._sitemaps: dict[str, Sitemap] = {}
        self._free: set[str] = set()
        self._searches: list[tuple[dict[str, Any], list[str]]] = []
        self._missed: set[str] = set()
        self._version = VERSION
        self._by = "0.1"  # Version 1 does not say.
        self._spent: int | None = None
        self._read(lines, name)
        # The budget tells `auto` how far to look, so it matters even where it was not spent.
        budgets = (each.get("budget") for each, _ in self._searches if each.get("method") == "auto")
        self.default_budget = self._spent or next((n for n in budgets if type(n) is int), None)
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

    def weights(self, node: Node) -> Mapping[Node, float] | None:
        return self._weights.get(self.resolve(node))

    def placements(self, node: Node) -> Mapping[Node, Placement] | None:
        return self._placements.get(self.resolve(node))

    def layout(self, node: Node) -> Layout | None:
        return self._layouts.get(self.resolve(node))

    def page_links(self, node: Node) -> Mapping[Node, list[tuple[str, str]]] | None:
        return self._pages.get(self.resolve(node))

    def border(self, node: Node) -> str | None:
        return self._borders.get(self.resolve(node))

    def is_listing(self, node: Node) -> bool:
        return self.resolve(node) in self._listings

    def sitemap(self, start: Node, folder: Folder, budget: int) -> Sitemap:
        absent = Sitemap(notes=[f"The recording holds no sitemap for {folder}."])
        return self._sitemaps.get(str(folder), absent)

    def predates(self, node: Node) -> bool:
        own = self.resolve(node)
        return self._version < VERSION and own not in self._links and own not in self._skipped

    def ruled_out(self, node: Node) -> str | None:
        return self._skipped[node][0] if node in self._free else None

    def concluded(self, options: dict[str, Any], members: list[Node]) -> list[str]:
        recorded = [found for asked, found in self._searches if asked == options]
        if not recorded:
            return []
        if recorded[-1] == members:
            return [f"The replay matches the recorded search: {counted(len(members), 'member')}."]
        return [
            f"The replay differs from the recorded search, which found "
            f"{counted(len(recorded[-1]), 'member')} with crawlcomm {self._by}: "
            f"{len(set(members) & set(recorded[-1])):,} are the same."
        ]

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
        if self._missed and self._by != __version__:
            notes.append(
                f"It was recorded by an earlier version of crawlcomm ({self._by}), whose default "
                "method asked about other nodes. Record it again for a whole replay."
            )
        if self._spent:
            notes.append(
                f"The recording ends where its budget of {self._spent} nodes ran out, "
                "which is also the default budget of a replay."
            )
        return notes

    def _read(self, lines: Iterable[str], name: str) -> None:
        count = 0
        ended = False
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
                case {"crawlcomm": "recording", "version": 1 | 2 | 3 | 4, "directed": bool()} if (
                    not count
                ):
                    self.directed = line["directed"]
                    self._version = line["version"]
                    self._by = str(line.get("by", self._by))
                case {"end": end, "budget": int() | None} if end == count - 1 and not ended:
                    self._spent = line["budget"]
                    ended = True
                case _ if ended or not count or not self._store(line):
                    raise FormatError(f"{name}, line {number}: the recording is damaged or cut off")
            count += 1
        if not ended:
            raise FormatError(f"{name}: the recording is cut off before its end line")

    def _store(self, line: Any) -> bool:
        """Keep one answer, if the line is a well-formed one."""
        match line:
            case {"name": str(alias), "is": str(own)}:
                self._aliases[alias] = own
            case {"node": str(node), "skipped": str(reason), "lasting": bool(lasting)}:
                self._skipped[node] = reason, lasting
                self._free.update([node] if line.get("free") else ())
            case {"sitemap": str(folder), "urls": list(urls), "notes": list(notes)}:
                self._sitemaps[folder] = Sitemap(list(map(str, urls)), list(map(str, notes)))
            case {"search": dict(options), "members": list(members)}:
                self._searches.append((options, list(map(str, members))))
            case {"node": str(node), "links": list(links), **rest}:
                try:
                    self._store_node(node, links, rest)
                except (TypeError, ValueError, LookupError):
                    return False
            case _:
                return False
        return True

    def _store_node(self, node: str, written: list[Any], rest: dict[Any, Any]) -> None:
        self._links[node] = links = [_looked_up(link, self._seen, _name) for link in written]
        if isinstance(title := rest.get("title"), str):
            self._titles[node] = title
        if rest.get("listing"):
            self._listings.add(node)
        if "border" in rest:
            self._borders[node] = _name(rest["border"])
        if "weights" in rest:
            pairs = zip(links, rest["weights"], strict=True)
            self._weights[node] = {link: checked(node, link, weight) for link, weight in pairs}
        if "places" in rest:
            places = [_looked_up(place, self._places, _placement) for place in rest["places"]]
            self._placements[node] = {n: at for n, at in zip(links, places, strict=True) if at}
        if "order" in rest:
            names = [*links, node]
            targets = ["" if number is None else names[number] for number in rest["order"]]
            slots = [_looked_up(slot, self._slots, lambda s: int(s, 16)) for slot in rest["slots"]]
            runs = [_looked_up(run, self._runs, _run) for run in rest["runs"]]
            if len(slots) != len(targets) or any(run.end > len(targets) for run in runs):
                raise ValueError
            self._layouts[node] = Layout(
                targets,
                slots,
                runs,
                awaits_script="scripted" in rest,
                is_archive="archive" in rest,
                language=_name(rest.get("language", "")),
                is_nofollow="nofollow" in rest,
                heading=_name(rest.get("heading", "")),
                ends_at_trap="trap" in rest,
            )
        if "pages" in rest:
            pages = ([(str(a), str(b)) for a, b in each] for each in rest["pages"])
            self._pages[node] = dict(zip(links, pages, strict=True))


def _looked_up(written: Any, seen: list[T], read: Callable[[Any], T]) -> T:
    """A number repeats an earlier value. Anything else is a new one."""
    if type(written) is int and written >= 0:
        return seen[written]
    seen.append(read(written))
    return seen[-1]


def _name(written: Any) -> str:
    if not isinstance(written, str):
        raise TypeError
    return written


def _run(written: Any) -> Run:
    match written:
        case [int(first), int(end), str(caption), bool(is_headed)] if 0 <= first < end:
            return Run(first, end, caption, is_headed)
    raise ValueError


def _placement(written: Any) -> Placement | None:
    if written is None:
        return None
    place, text, strength = written
    return Placement(_name(place), _name(text), checked(place, text, strength))
