"""A community's members and the reasons for them, fitted to the terminal."""

from collections import Counter
from collections.abc import Callable
from urllib.parse import unquote

from crawlcomm.cli.terminal import is_terminal, screen_width, show, show_sentence, show_table
from crawlcomm.core.crawl import Place
from crawlcomm.core.fit import Tie
from crawlcomm.core.folders import shared_folder
from crawlcomm.core.oracle import Node
from crawlcomm.drawing.labels import labels
from crawlcomm.search.community import Community
from crawlcomm.search.explaining import has_places, link_kind, near_misses, other_end, tie_words
from crawlcomm.support.text import counted, printable

_TERMINAL_ROWS = 36  # With the lines around it, the table then fits a window of about 50 lines.
_FEW_MORE_ROWS = 4  # To leave out so few would save no more lines than it takes to say so.

# Each of these keeps a part of the summary to a line or a few.
_MOST_NAMED = 8
_MOST_REASONS = 3
_MOST_MISSES = 4

# A tie is spelt out as a reason if this many members have it, and this share of them.
_SHARED_BY = 3
_SHARED_BY_SHARE = 1 / 5

_COLUMN_GAP = 2
_LEAST_ROOM = 32  # For the title and the name together. A narrower terminal folds its lines.
_TITLE_SHARE = 0.45  # Of that room, if both are too long. An address needs a little more.

Columns = dict[str, list[str]]
"""The cells under each heading. A heading that starts with ">" is that of numbers."""


class MemberTable:
    """Prints the nodes of one community."""

    def __init__(self, community: Community) -> None:
        self._found = community
        self._titles = labels(list(community.titles), community.titles)
        self._rows = {node: row for row, node in enumerate(community.ordered, 1)}
        self._has_places = has_places(community)

    def label(self, node: Node) -> str:
        """A node's title, or else its name."""
        return self._titles.get(node) or labels([node], {})[node]

    def show_members(
        self, explain: bool, figures: Callable[[list[Node]], Columns] | None = None
    ) -> None:
        """All of them in a pipe. On a terminal only the first, so the headline stays in sight."""
        found = self._found
        nodes = found.ordered
        if is_terminal() and len(nodes) > _TERMINAL_ROWS + _FEW_MORE_ROWS:
            nodes = nodes[:_TERMINAL_ROWS]
        columns: Columns = {}
        if figures:
            columns |= figures(nodes)
        elif not (found.fits and found.titles):  # On a site, plain counts are mostly menus.
            columns |= self._link_counts(nodes)
        if found.fits and explain:
            columns |= self._fit_columns(nodes)
        show()
        self._show(nodes, columns)
        if hidden := len(found.members) - len(nodes):
            show_sentence(
                f"... and {hidden:,} more. To see them all, pipe the output (| less), "
                "or use --json or -o."
            )

    def show_related(self) -> None:
        """The table for a result that has no community."""
        show()
        show("The nearest nodes all the same:")
        self._show(self._found.related, {})

    def in_brief(self, nodes: list[Node]) -> str:
        """The first few by name, and the rest as a count."""
        first = list(Counter(map(self.label, nodes)).items())[:_MOST_NAMED]
        names = [label if count == 1 else f"{label} ({count} pages)" for label, count in first]
        named = ", ".join(names)
        rest = len(nodes) - sum(count for _, count in first)
        return f"{named} and {rest:,} more" if rest else named

    def show_reasons(self) -> None:
        """What `--explain` adds: why the members are in, and which nodes nearly were."""
        found = self._found
        if self._has_places:
            show("Why they are in, by each member's strongest tie:")
            for reason in self._reasons():
                show_sentence(reason, "  ")
        if found.listings:
            show_sentence(f"Listings that tie them together: {self.in_brief(found.listings)}.")
        self._show_near_misses()

    def _show_near_misses(self) -> None:
        fits = self._found.fits
        misses = near_misses(self._found)[:_MOST_MISSES]
        if not misses:
            return
        least = min((fits[node].share for node in self._found.members if node in fits), default=0)
        show(f"Near misses, by firmness (the least firm member has {least:.0%}):")
        for node in misses:
            words = tie_words(fits[node].ties[0], node, self.label)
            show_sentence(f"{self.label(node)} ({fits[node].share:.0%}): {words}", "  ")

    def _link_counts(self, nodes: list[Node]) -> Columns:
        """Each node's links. The counts of a node that was not read are unknown, and so blank."""
        infos = [self._found.info(node) for node in nodes]
        columns = {
            ">Links to members": [_count(info.links_in) for info in infos],
            ">To others": [_count(info.links_out) for info in infos],
        }
        if self._found.directed:  # Or a node that members only link to would seem to have no links.
            columns[">From members"] = [_count(info.linked_by) for info in infos]
        return columns

    def _fit_columns(self, nodes: list[Node]) -> Columns:
        """How firmly each node is tied to the community, and by which link."""
        columns = {}
        if self._found.basis == "links":
            fits = [self._found.fits.get(node) for node in nodes]
            columns[">Firmness"] = [f"{fit.share:.0%}" if fit else "" for fit in fits]
        columns["Tied by"] = [self._brief_tie(node) for node in nodes]
        return columns

    def _show(self, nodes: list[Node], figures: Columns) -> None:
        """A numbered table of these nodes, with any titles, and then the columns of `figures`."""
        names = [printable(node) for node in nodes]
        heading = "URL" if all("://" in name for name in names) else "Node"
        folder = shared_folder(name.partition("?")[0].rpartition("/")[0] for name in names)
        if heading == "URL" and "://" in folder:
            show(f"URLs are under {folder}")
            names = [_readable(name.removeprefix(folder)) for name in names]
        titles = [self._titles.get(node, "") for node in nodes]
        columns = {">#": [str(row) for row in range(1, len(nodes) + 1)]}
        if any(titles):
            columns["Title"] = titles
        columns[heading] = names
        columns |= figures
        if any(titles):
            _shorten_to_fit(columns, heading)
        show_table(list(columns), zip(*columns.values(), strict=True))

    def _strongest_tie(self, node: Node) -> Tie | None:
        fit = self._found.fits.get(node)
        return fit.ties[0] if fit and fit.ties else None

    def _brief_tie(self, node: Node) -> str:
        """The place of a node's strongest tie, and the row of the member at its other end."""
        tie = self._strongest_tie(node)
        if tie is None:
            return ""
        words = []
        if tie.place in (Place.PARENT, "section") and tie.target == node:
            words.append("child")
        elif tie.place:
            words.append(tie.place)
        if row := self._rows.get(other_end(tie, node)):
            words.append(f"#{row}")
        return " ".join(words)

    def _reasons(self) -> list[str]:
        """The ties that many members share, in full, and the rest counted by their place."""
        ties = {node: tie for node in self._found.members if (tie := self._strongest_tie(node))}
        words = {node: tie_words(tie, node, self.label) for node, tie in ties.items()}
        many = max(_SHARED_BY, _SHARED_BY_SHARE * len(ties))
        commonest = Counter(words.values()).most_common(_MOST_REASONS)
        shared = {text: count for text, count in commonest if count >= many}
        reasons = [f"{counted(count, 'member')}: {text}" for text, count in shared.items()]
        rest = Counter(link_kind(tie) for node, tie in ties.items() if words[node] not in shared)
        if rest:
            subject = "The rest" if shared else "Among themselves"
            kinds = ", ".join(counted(count, kind) for kind, count in rest.most_common())
            reasons.append(f"{subject}: {kinds}")
        return reasons


def _count(count: int | None) -> str:
    return "" if count is None else str(count)


def _readable(path: str) -> str:
    """With letters beyond ASCII as a browser's address bar shows them."""
    plain = unquote(path)
    if plain.isascii() or printable(plain) != plain or " " in plain:
        return path
    return plain


def _shorten_to_fit(columns: Columns, name_heading: str) -> None:
    """Shorten the titles, and then the names too, until the table fits the screen."""
    from rich.cells import cell_len

    widths = {key: max(map(cell_len, [key.lstrip(">"), *cells])) for key, cells in columns.items()}
    longest_title = widths.pop("Title")
    longest_name = widths.pop(name_heading)
    taken = sum(widths.values()) + _COLUMN_GAP * (len(columns) - 1)
    room = max(_LEAST_ROOM, screen_width() - taken)
    title_width = min(longest_title, max(room - longest_name, int(_TITLE_SHARE * room)))
    name_width = room - title_width
    columns["Title"] = [_keep_start(text, title_width) for text in columns["Title"]]
    columns[name_heading] = [_keep_end(text, name_width) for text in columns[name_heading]]


def _keep_start(text: str, width: int) -> str:
    """`text` cut to so many cells of a terminal, where a Chinese character takes two."""
    from rich.cells import cell_len

    if cell_len(text) <= width:
        return text
    kept = text[:width]
    while cell_len(kept) >= width:
        kept = kept[:-1]
    return f"{kept.rstrip()}…"


def _keep_end(text: str, width: int) -> str:
    """The same for an address, whose end says most."""
    return _keep_start(text[::-1], width)[::-1]
