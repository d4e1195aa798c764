"""A page as a tree of blocks, whose leaves are paragraphs and code."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

HEADINGS = "h1", "h2", "h3", "h4", "h5", "h6"
_WRITTEN = frozenset(("", "p", "pre", "table", "ul", "ol", "dl", "blockquote", "figure", *HEADINGS))
UNPRINTED = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\xad\u200b\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff]"
)


class Piece(NamedTuple):
    """Text in one style, or what is shown in its place, with a description as its `text`."""

    text: str
    link: str = ""
    styles: frozenset[str] = frozenset()
    """Any of `strong`, `em`, `del`, `code` and `formula`."""
    image: str = ""
    embed: str = ""
    """The address of a video, a sound or a frame."""
    relation: str = ""
    """Where the link's markup says that it leads: `next`, `prev` or `up`."""

    @property
    def is_text(self) -> bool:
        return not (self.image or self.embed)


BREAK = Piece("\n", styles=frozenset({"break"}))


@dataclass(eq=False, slots=True)
class Block:
    """An element, or as a leaf either code (`pre`) or the text between two blocks (no tag)."""

    tag: str
    attributes: dict[str, str | None] = field(default_factory=dict)
    children: list["Block"] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    text: str = ""
    size: int = 0
    """The characters in it and below it."""
    linked: int = 0
    """How many of those are in links."""
    ids: tuple[str, ...] = ()
    """The fragments that lead to this leaf."""

    def walk(self) -> Iterator["Block"]:
        waiting = [self]
        while waiting:
            yield (block := waiting.pop())
            waiting += reversed(block.children)

    def lines(self) -> list[str]:
        return [block.text for block in self.walk() if block.text]

    def line(self) -> str:
        return " ".join(" ".join(self.lines()).split())

    def links(self) -> list[Piece]:
        return [piece for block in self.walk() for piece in block.pieces if piece.link]

    def holds(self, *tags: str) -> bool:
        return any(block.tag in tags for block in self.walk())

    def path_to(self, target: "Block") -> list["Block"]:
        """From this block down to `target`, or nothing if that is not in it."""
        if self is target:
            return [self]
        for child in self.children:
            if path := child.path_to(target):
                return [self, *path]
        return []

    @property
    def kind(self) -> tuple[str, str | None]:
        return self.tag, self.attributes.get("class")

    @property
    def names(self) -> str:
        """Its classes, its role and its id, unless that is only made from its heading."""
        keys = ["class", "role"]
        if not (self.children and self.children[0].tag in HEADINGS and "sect" in str(self.kind)):
            keys.append("id")
        return " ".join(self.attributes.get(key) or "" for key in keys)

    @property
    def is_written(self) -> bool:
        """Whether it is what authors write. Any other element is a box, and may be the theme's."""
        return self.tag in _WRITTEN

    @property
    def is_mostly_links(self) -> bool:
        return 2 * self.linked > self.size


def paragraph(pieces: list[Piece]) -> Block:
    whole = "".join("\0" if p == BREAK else p.text for p in pieces if p.is_text)
    text = "\n".join(filter(None, (" ".join(line.split()) for line in whole.split("\0"))))
    linked = sum(len(" ".join(p.text.split())) for p in pieces if p.link and p.is_text)
    return Block("", pieces=pieces, text=text, size=len(text), linked=min(linked, len(text)))
