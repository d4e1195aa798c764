"""The pages that were read, with every link under the name of the page that it leads to."""

from crawlcomm.core.crawl import Layout, Placement, Run, shape_of
from crawlcomm.core.folders import Folder, plain_spelling
from crawlcomm.core.meter import Meter
from crawlcomm.drawing.labels import labels


class Site:
    """A link to none of the pages has an empty target, and no placement."""

    def __init__(self, meter: Meter, pages: list[str]) -> None:
        self.pages = pages
        self.titles = {page: title for page in pages if (title := meter.oracle.title(page))}
        self.labels = labels(pages, self.titles)
        self.layouts: dict[str, Layout] = {}
        self.placements: dict[str, dict[str, Placement]] = {}
        self._names = {page: page for page in pages}
        self._by_spelling = {plain_spelling(page): page for page in reversed(pages)}
        self.heads = {Folder.named_by(page): page for page in reversed(pages) if "?" not in page}
        """The first page of each folder that has one."""
        self._aliases = meter.aliases
        for page in pages:
            layout = meter.crawl.layout(page) or Layout()
            self.layouts[page] = layout._replace(targets=list(map(self.name, layout.targets)))
            placed = meter.placements.get(page, {})
            named = {self.name(link): at for link, at in placed.items()}
            self.placements[page] = {n: at for n, at in named.items() if n not in ("", page)}

    def name(self, link: str) -> str:
        if link not in self._names:
            own = self._aliases.get(link, link)
            self._names[link] = self._names.get(own) or self._by_spelling.get(
                plain_spelling(own), ""
            )
        return self._names[link]

    def place(self, page: str, target: str) -> str:
        """Where a page's link to another sits. Empty if there is no such link."""
        placement = self.placements[page].get(target)
        return placement.place if placement else ""

    def positions(self, page: str, target: str) -> list[int]:
        return [i for i, link in enumerate(self.layouts[page].targets) if link == target]

    def shape(self, page: str, position: int) -> int:
        """Of the elements above a link, without class names, which mark the current entry."""
        return shape_of(self.layouts[page].slots[position])

    def runs_around(self, page: str, position: int) -> list[Run]:
        """The outermost first."""
        return [run for run in self.layouts[page].runs if run.first <= position < run.end]
