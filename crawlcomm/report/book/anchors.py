"""The anchors that GitHub gives to headings, and which of them a page's fragment leads to."""

import unicodedata

from crawlcomm.report.content.markdown import headings_of
from crawlcomm.report.content.tree import Block


class Anchors:
    """Those of one file. Headings must be added in their order, since a repeat gets a number."""

    def __init__(self) -> None:
        self._repeats: dict[str, int] = {}

    def add(self, heading: str) -> str:
        plain = slug(heading)
        anchor = plain
        while anchor in self._repeats:
            self._repeats[plain] += 1
            anchor = f"{plain}-{self._repeats[plain]}"
        self._repeats[anchor] = 0
        return anchor

    def add_page(self, content: Block) -> dict[str, str]:
        """For each fragment of a page, the anchor of the heading that it is at or under."""
        headings = set(headings_of(content))
        found: dict[str, str] = {}
        anchor = ""
        for block in content.walk():
            if block in headings:
                anchor = self.add(block.line())
            for name in block.ids:
                found.setdefault(name, anchor)
        return found


def slug(heading: str) -> str:
    """
    >>> slug("C++ & Rust: 2 ways")
    'c--rust-2-ways'
    """
    text = "-".join(heading.lower().split())
    return "".join(c for c in text if c in "-_" or unicodedata.category(c)[0] in "LMN")
