"""What a box says of itself. A name alone never drops anything from within the content."""

import re

from crawlcomm.report.content.tree import Block

MENU = 3  # The fewest links of a menu.
_CALLED_LAYOUT = re.compile(
    r"(?<![a-z])(?<!has-)(?<!with-)(?:side-?bar|complementary|footer|nav|navbar|navigation|menu"
    r"|modal|search|comments|commentlist|breadcrumbs?|toolbar)(?![a-z])",
    re.I,
)


def is_called_layout(block: Block) -> bool:
    if is_note(block):
        return False
    is_tagged = block.tag in ("aside", "footer", "form")
    return is_tagged or _CALLED_LAYOUT.search(block.names) is not None


def is_sidebar(block: Block) -> bool:
    """Whether it calls itself a part of the layout, is mostly links, and has no writing."""
    if block.is_written or not block.is_mostly_links or not is_called_layout(block):
        return False
    return not block.holds("pre", "article", "main")


def is_note(block: Block) -> bool:
    role = block.attributes.get("role") or ""
    return role == "note" or role.startswith("doc-")


def leaves_page(block: Block) -> bool:
    """Whether it has a link to another page. One that begins with `#/` may be a script's route."""
    return any(not piece.link.startswith("#") or "/" in piece.link for piece in block.links())
