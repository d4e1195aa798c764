"""What a parse leaves behind. The cache stores it field by field."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from crawlcomm.core.crawl import Placement, Run

FORM = "form"
LOGIN = "login"
ENTRIES = "entries"
LINKS = "links"
PROSE = "prose"
SKETCH_WORDS = 64

_placement = lru_cache(maxsize=4096, typed=True)(Placement)
_run = lru_cache(maxsize=4096, typed=True)(Run)
_number = lru_cache(maxsize=4096)(int)


class Content(NamedTuple):
    """What a page holds apart from its menus and footers. No selector changes it."""

    heading: str = ""
    gist: str = ""
    """The same for pages that show the same."""
    sketch: Sequence[int] = ()
    """The smallest checksums of its words, in order: a sample that two pages draw alike.

    Only a page that has a query, or links to itself with one, has it.
    """
    brief: bool = False
    is_code: bool = False
    """Whether it is next to nothing but a listing of source code."""
    missing: bool = False
    """Whether it says that the page was not found."""
    form: str = ""
    """`FORM` or `LOGIN`, where one stands in place of content."""
    fields: str = ""
    """The names of what can be filled in, whether or not there is content too."""
    shape: str = ""
    """`ENTRIES`, `LINKS` or `PROSE`. Empty where reading goes on to a page that it lists."""


@dataclass(frozen=True, slots=True)
class Markup:
    """What one page says, under one selector. All addresses are normalised."""

    title: str | None = None
    links: tuple[str, ...] = ()
    nofollow_links: tuple[str, ...] = ()
    skipped: dict[str, int] = field(default_factory=dict)
    """How many links are in neither list, by reason."""
    canonical: str = ""
    redirect: str = ""
    """The target of a prompt meta refresh, or of a script that does nothing else."""
    scripted: bool = False
    awaits_script: bool = False
    problem: str = ""
    """The limit that the page is over."""
    places: tuple[Placement | None, ...] = ()
    """One for each of `links` and then `nofollow_links`, which takes less room than a mapping."""
    order: tuple[int, ...] = ()
    """With `slots` and `runs`, its `Layout`. A target is numbered as in `places`; itself is −1."""
    slots: tuple[int, ...] = ()
    runs: tuple[Run, ...] = ()
    noindex: bool = False
    actions: dict[str, int] = field(default_factory=dict)
    """The links whose label or attributes say that they act, and how surely."""
    filed_under: tuple[str, ...] = ()
    """The links marked as leading to a tag, a category or an author."""
    random_links: tuple[str, ...] = ()
    content: Content = field(default_factory=Content)
    language: str = ""
    closed: int = 0
    """How many of the first `nofollow_links` are such only by the page's `<meta name=robots>`."""

    def __post_init__(self) -> None:
        """The cache gives lists back. Menus repeat on every page, so each entry is held once."""
        object.__setattr__(self, "places", tuple([at and _placement(*at) for at in self.places]))
        object.__setattr__(self, "runs", tuple([_run(*run) for run in self.runs]))
        for name in ("order", "slots"):
            object.__setattr__(self, name, tuple(map(_number, getattr(self, name))))
        object.__setattr__(self, "content", Content(*self.content))
        for name in ("links", "nofollow_links", "filed_under", "random_links"):
            object.__setattr__(self, name, tuple(map(sys.intern, getattr(self, name))))

    @property
    def placements(self) -> dict[str, Placement]:
        pairs = zip(self.links + self.nofollow_links, self.places, strict=False)
        return {link: at for link, at in pairs if at}


@dataclass(frozen=True, slots=True)
class Page:
    """An HTML page that was fetched, without its body."""

    url: str
    digest: str
    markup: Markup
