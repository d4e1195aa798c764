"""Which part of a page is its content.

Only the page itself is looked at. The steps here and in `manuals.py` and `posts.py` choose among
the boxes of the layout, and stop where the author's own blocks begin. `template.py` then takes
from the two ends what is shown to be the site's.
"""

from typing import NamedTuple

from crawlcomm.report.content.manuals import narrow_to_element
from crawlcomm.report.content.posts import drop_appendages, narrow_to_post
from crawlcomm.report.content.prose import LEAST_ARTICLE, prose_size
from crawlcomm.report.content.template import strip_template
from crawlcomm.report.content.titles import is_sure, title_of
from crawlcomm.report.content.tree import Block

_SOME = 0.2  # Of the prose. A `main` with less is a box that happens to be called so.
_MOST = 0.8
_NEARLY_ALL = 0.95


class Content(NamedTuple):
    element: Block
    title: Block | None


def is_plain(page: Block, is_post: bool) -> bool:
    """Whether its markup leaves no doubt: it is no post, and one `main` has most of its text."""
    mains = [block for block in page.walk() if _is_main(block)]
    if is_post or len(mains) != 1:
        return False
    return mains[0].size - mains[0].linked > _MOST * (page.size - page.linked)


def main_content(page: Block, prose: set[Block], page_title: str, is_post: bool) -> Content:
    """`page_title` is the text of `<title>`. This takes `page` apart."""
    marked = _marked(page, prose)
    root = marked or page
    title = title_of(root, page_title, is_marked=marked is not None)
    if is_post and prose_size(root, prose) >= LEAST_ARTICLE and not _is_technical(root):
        narrow_to_post(root, title, prose)
    else:
        narrow_to_element(root, title, prose, marked is not None, is_sure(title, page_title))
        if is_post:
            drop_appendages(root, title)
    strip_template(root, title, is_marked=marked is not None)
    return Content(root, title)


def _is_technical(root: Block) -> bool:
    """Whether it has code or a formula, between which prose may be scarce."""
    pieces = (piece for block in root.walk() for piece in block.pieces)
    return root.holds("pre") or any(piece.styles & {"code", "formula"} for piece in pieces)


def _is_main(block: Block) -> bool:
    return "main" in (block.tag, block.attributes.get("role"))


def _marked(page: Block, prose: set[Block]) -> Block | None:
    """The element that the page calls its content, unless the prose is elsewhere."""

    def votes(block: Block) -> int:
        return prose_size(block, prose)

    blocks = [block for block in page.walk() if block.size][::-1]
    footers = (block for block in blocks if block.tag == "footer")
    total = votes(page) - max(map(votes, footers), default=0)
    mains = (block for block in blocks if _is_main(block))
    main = max(mains, key=votes, default=None)
    if main and (total < LEAST_ARTICLE or votes(main) >= _SOME * total):
        return main
    titled = (block for block in blocks if block.tag == "article" and block.holds("h1"))
    article = max(titled, key=votes, default=None)
    return article if article and votes(article) > _NEARLY_ALL * total else None
