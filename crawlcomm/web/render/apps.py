"""What scripts have made of a page. A static host serves every route of an app as its 404 page."""

import re
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser

from crawlcomm.web.network import urls
from crawlcomm.web.network.charset import decode
from crawlcomm.web.network.reply import Reply
from crawlcomm.web.pages import nesting
from crawlcomm.web.pages.vocabulary import NOT_FOUND

_SCRIPT = re.compile(rb"<script\b", re.IGNORECASE)


class Shown(NamedTuple):
    links: set[str]
    """To other pages, as they are written."""
    title: str
    heading: str


def shown(body: bytes, content_type: str = "text/html; charset=utf-8") -> Shown:
    text = decode(body, content_type)[0]
    document = LexborHTMLParser("" if nesting.excess(text) else text.encode("utf-8", "replace"))
    written = {node.attrs.get("href") or "#" for node in document.css("a[href], area[href]")}
    title, heading = (document.css_first(each) for each in ("title", "h1, h2"))
    return Shown(
        {link for link in written if link[0] != "#" or urls.is_route(link[1:])},
        *(" ".join(node.text().split()) if node else "" for node in (title, heading)),
    )


def may_be_one(missing: Reply) -> bool:
    return _SCRIPT.search(missing.body) is not None


def drew_a_page(served: Shown, finished: Shown) -> bool:
    """Whether a 404 became a page, and did not just gain a banner or an apology with a menu."""
    new = finished.links - served.links
    is_renamed = (finished.title, finished.heading) != (served.title, served.heading)
    said = finished.heading, finished.title if finished.title != served.title else ""
    is_sorry = any(NOT_FOUND.search(each) or re.match(r"404\b", each) for each in said)
    return bool(new) and (is_renamed or len(new) > len(served.links)) and not is_sorry


def leads_on(url: str, there: str) -> bool:
    """Whether a 404 that goes elsewhere takes its name along, and not just its reader home."""
    name = urls.without_index(url).rstrip("/").rpartition("/")[2].partition(".")[0]
    return name.lower() in urls.target(there).lower()
