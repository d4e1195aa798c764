"""What a parse leaves behind. The cache stores it field by field."""

import sys
from dataclasses import dataclass, field
from functools import lru_cache

from crawlcomm.core.oracle import Placement

_placement = lru_cache(maxsize=8192, typed=True)(Placement)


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
    """The target of a prompt meta refresh."""
    scripted: bool = False
    problem: str = ""
    """The limit that the page is over."""
    placements: dict[str, Placement] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """The cache gives lists back. Menus repeat on every page, so each entry is held once."""
        placed = {sys.intern(link): _placement(*at) for link, at in self.placements.items()}
        object.__setattr__(self, "placements", placed)
        for name in ("links", "nofollow_links"):
            object.__setattr__(self, name, tuple(map(sys.intern, getattr(self, name))))


@dataclass(frozen=True, slots=True)
class Page:
    """An HTML page that was fetched, without its body."""

    url: str
    digest: str
    markup: Markup
