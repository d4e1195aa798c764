"""What a parse leaves behind. The cache stores it field by field."""

from dataclasses import dataclass, field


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


@dataclass(frozen=True, slots=True)
class Page:
    """An HTML page that was fetched, without its body."""

    url: str
    digest: str
    markup: Markup
