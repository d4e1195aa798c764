"""A table of contents as a tree, which is built from loose pieces and then read in order."""

from collections.abc import Iterator
from dataclasses import dataclass, field

LAST = 2**31
"""The position of an entry that its parent does not show."""

Parts = tuple[tuple[str, list[str]], ...]


@dataclass(eq=False)
class Entry:
    """A page or a branch. With a `name`, it and the pages below it are a part of the site."""

    page: str = ""
    name: str = ""
    position: int = LAST
    children: list["Entry"] = field(default_factory=list)
    _branches: dict[str, "Entry"] = field(default_factory=dict)
    _above: "Entry | None" = None  # Its parent at first, and later a short cut to the root.

    def root(self) -> "Entry":
        path = [self]
        while path[-1]._above:
            path.append(path[-1]._above)
        for entry in path[:-1]:
            entry._above = path[-1]
        return path[-1]

    def add(self, child: "Entry", position: int) -> None:
        child._above = self
        child.position = position
        self.children.append(child)

    def branch(self, name: str, position: int) -> "Entry":
        """The branch of this name, which is added at `position` if it is new."""
        if name not in self._branches:
            self._branches[name] = Entry(name=name)
            self.add(self._branches[name], position)
        return self._branches[name]

    def walk(self) -> Iterator["Entry"]:
        """In reading order. A chain of next links is too deep for recursion."""
        waiting = [self]
        while waiting:
            entry = waiting.pop()
            yield entry
            waiting += sorted(entry.children, key=lambda child: child.position)[::-1]

    def pages(self) -> list[str]:
        return [entry.page for entry in self.walk() if entry.page]

    def parts(self) -> Parts:
        """The named runs of several pages, but not of all, each before those within it.

        Where two names have the same pages, the inner is the more telling. A caption over all
        that a page lists, such as "Contents", divides nothing.
        """
        entries = list(self.walk())
        pages = [entry.page for entry in entries if entry.page]
        sizes: dict[Entry, int] = {}
        for entry in reversed(entries):
            own = 1 if entry.page else 0
            sizes[entry] = own + sum(sizes[child] for child in entry.children)
        names: dict[tuple[int, int], str] = {}
        first = 0
        covered = set()
        for entry in entries:
            span = first, first + sizes[entry]
            is_all_of_a_page = not entry.page and span in covered
            if entry.name and 1 < sizes[entry] < len(pages) and not is_all_of_a_page:
                names[span] = entry.name
            if entry.page:
                first += 1
                covered.add((first, span[1]))
        return tuple((name, pages[start:end]) for (start, end), name in names.items())
