"""A community's members and the reasons for them, fitted to the terminal's width."""

from collections import Counter
from itertools import takewhile
from urllib.parse import unquote

from crawlcomm.cli.terminal import screen_width, show, show_sentence, show_table
from crawlcomm.core.fit import Tie
from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import labels
from crawlcomm.search.community import Community
from crawlcomm.search.explaining import has_places, link_kind, near_misses, other_end, tie_words
from crawlcomm.support.text import counted, printable

_MOST_REASONS = 3
_MOST_NAMED = 8
_MOST_MISSES = 4
_MOST_ROWS = 1000
_GAP = 2
_NARROWEST = 16

Columns = dict[str, list[str]]
"""The cells under each heading."""


class MemberTable:
    def __init__(self, community: Community) -> None:
        self._found = community
        self._titles = labels(list(community.titles), community.titles)
        self._rows = {node: row for row, node in enumerate(community.ordered, 1)}
        self._has_places = has_places(community)

    def label(self, node: Node) -> str:
        return self._titles.get(node) or labels([node], {})[node]

    def show_members(self, explain: bool) -> None:
        found = self._found
        nodes = found.ordered[:_MOST_ROWS]
        columns: Columns = {}
        if not (found.fits and found.titles):  # On a site, plain counts are mostly menus.
            infos = [found.info(node) for node in nodes]
            columns[">Links in"] = [str(info.links_in) for info in infos]
            columns[">Links out"] = [str(info.links_out) for info in infos]
        if found.fits and explain:
            fits = [found.fits.get(node) for node in nodes]
            if found.basis == "links":
                columns[">Firmness"] = [f"{fit.share:.0%}" if fit else "" for fit in fits]
            columns["Tied by"] = [self._brief_tie(node) for node in nodes]
        show()
        self._show(nodes, columns)
        if len(found.members) > _MOST_ROWS:
            show(f"... and {len(found.members) - _MOST_ROWS:,} more; --json or -o gives them all.")

    def show_related(self) -> None:
        show()
        show("The nearest nodes all the same:")
        self._show(self._found.related, {})

    def _show(self, nodes: list[Node], figures: Columns) -> None:
        names = [printable(node) for node in nodes]
        heading = "URL" if all("://" in name for name in names) else "Node"
        folder = _shared_folder(names)
        if heading == "URL" and folder.count("/") >= 2:
            show(f"URLs are under {folder}")
            names = [_readable(name.removeprefix(folder)) for name in names]
        columns = {">#": [str(row) for row in range(1, len(nodes) + 1)]}
        if any(titles := [self._titles.get(node, "") for node in nodes]):
            columns["Title"] = titles
        columns |= {heading: names} | figures
        if "Title" in columns:
            _fit(columns, heading)
        show_table(list(columns), zip(*columns.values(), strict=True))

    def in_brief(self, nodes: list[Node]) -> str:
        """The first few by name, and the rest as a count."""
        first = list(Counter(map(self.label, nodes)).items())[:_MOST_NAMED]
        named = ", ".join(label + f" ({count} pages)" * (count > 1) for label, count in first)
        rest = len(nodes) - sum(count for _, count in first)
        return f"{named} and {rest:,} more" if rest else named

    def show_reasons(self) -> None:
        found = self._found
        misses = near_misses(found)[:_MOST_MISSES]
        if self._has_places:
            show("Why they are in, by each member's strongest tie:")
            for reason in self._reasons():
                show_sentence(reason, "  ")
        if found.listings:
            show_sentence(f"Listings that tie them together: {self.in_brief(found.listings)}.")
        if misses:
            least = min(found.fits[node].share for node in found.members)
            show(f"Near misses, by firmness (the least firm member has {least:.0%}):")
        for node in misses:
            share, ties = found.fits[node]
            words = tie_words(ties[0], node, self.label)
            show_sentence(f"{self.label(node)} ({share:.0%}): {words}", "  ")

    def _strongest(self, node: Node) -> Tie | None:
        fit = self._found.fits.get(node)
        return fit.ties[0] if fit and fit.ties else None

    def _brief_tie(self, node: Node) -> str:
        """The link's place, and the row of the member at its other end."""
        if not (tie := self._strongest(node)):
            return ""
        row = self._rows.get(other_end(tie, node))
        place = "child" if tie.place in ("parent", "section") and tie.target == node else tie.place
        return " ".join(filter(None, [place, f"#{row}" if row else None]))

    def _reasons(self) -> list[str]:
        """The ties that many members share, in full, and the rest counted by their place."""
        ties = {node: tie for node in self._found.members if (tie := self._strongest(node))}
        words = {node: tie_words(tie, node, self.label) for node, tie in ties.items()}
        common = Counter(words.values()).most_common(_MOST_REASONS)
        shared = {text: count for text, count in common if count >= max(3, len(ties) / 5)}
        rest = Counter(link_kind(ties[node]) for node in ties if words[node] not in shared)
        reasons = [f"{counted(count, 'member')}: {text}" for text, count in shared.items()]
        kinds = ", ".join(counted(count, kind) for kind, count in rest.most_common())
        return reasons + [f"{'The rest' if shared else 'Among themselves'}: {kinds}"] * bool(rest)


def _shared_folder(addresses: list[str]) -> str:
    levels = zip(*(each.partition("?")[0].split("/")[:-1] for each in addresses), strict=False)
    return "/".join(parts[0] for parts in takewhile(lambda parts: len(set(parts)) == 1, levels))


def _readable(path: str) -> str:
    """With letters beyond ASCII as a browser's address bar shows them."""
    plain = unquote(path)
    return path if plain.isascii() or printable(plain) != plain or " " in plain else plain


def _fit(columns: Columns, names: str) -> None:
    """Shorten the titles, and then the names too, until the table fits."""
    from rich.cells import cell_len

    def cut(text: str, width: int, step: int) -> str:
        """`step` is 1 to keep the text's start, and -1 to keep its end."""
        if cell_len(text) <= width:
            return text
        kept = text[::step][:width]
        while cell_len(kept) >= width:
            kept = kept[:-1]
        return f"{kept.rstrip()}…"[::step]

    widths = {key: max(map(cell_len, [key.lstrip(">"), *cells])) for key, cells in columns.items()}
    title = widths.pop("Title")
    name = widths.pop(names)
    room = max(2 * _NARROWEST, screen_width() - sum(widths.values()) - _GAP * (len(columns) - 1))
    title = min(title, max(room - name, room * 9 // 20))
    columns["Title"] = [cut(text, title, 1) for text in columns["Title"]]
    columns[names] = [cut(text, room - title, -1) for text in columns[names]]
