"""Replies whose body is the DOM that a browser made of the page."""

import asyncio
import hashlib
import json
import re
from collections import Counter
from dataclasses import replace
from html import escape
from typing import Any

from crawlcomm.core.errors import NodeUnavailable
from crawlcomm.support.text import counted
from crawlcomm.web.archive.supplier import NOT_ARCHIVED, Supplier
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.reply import PAGE, RENDERED, Reply, pack
from crawlcomm.web.render.assets import Needs, Shared
from crawlcomm.web.render.browser import Browser
from crawlcomm.web.render.tab import Finished

VERSION = 1
"""Raise it when the same replies would give another DOM, so that pages are rendered again."""

_LINK = re.compile(r"<(?:a|area)\s[^<>]*href=")


class Renderer:
    """A rendering is cached with what it was made of, and holds while all of that is unchanged.

    With no `browser`, only the renderings in an archive are to be had.
    """

    def __init__(self, supplier: Supplier, access: Access, browser: Browser | None) -> None:
        self._supplier, self._access, self._browser = supplier, access, browser
        self._shared = Shared(supplier)
        self._counted: set[str] = set()
        self._refused: Counter[str] = Counter()
        self._unanswered: Counter[str] = Counter()
        self.assets: set[str] = set()
        """The addresses that the rendered pages asked for."""

    def forget_failures(self) -> None:
        self._shared.forget_failures()

    def notes(self) -> list[str]:
        refused = [counted(n, what) for what, n in sorted(self._refused.items())]
        unanswered = [f"{n:,} {reason}" for reason, n in sorted(self._unanswered.items())]
        return [
            f"{opening}: {', '.join(parts)}."
            for opening, parts in (
                ("Refused in the browser", refused),
                ("Requests of scripts and styles that got no answer", unanswered),
            )
            if parts
        ]

    async def close(self) -> None:
        if self._browser:
            await self._browser.close()

    async def get(self, url: str, since: float = 0) -> Reply:
        document = await self._shared.get(urls.without_route(url), PAGE, since)
        if isinstance(document, NodeUnavailable):
            raise NodeUnavailable(url, document.reason, document.lasting)
        if document.location:
            return replace(document, location=document.location + urls.route(url))
        if document.problem:
            return document
        dom = await self._supplier.held(url, RENDERED)
        if dom is None or not await self._still_holds(url, document, dom):
            dom = await self._render(url, document)
            self._supplier.save(url, RENDERED, dom)
        if (making := _making(dom)) and url not in self._counted:
            self._counted.add(url)
            self._refused.update(making["refused"])
            self._unanswered.update(making["unanswered"])
            self.assets.update(making["assets"])
        return replace(
            document,
            content_type=dom.content_type,
            problem=dom.problem,
            size=dom.size,
            digest=dom.digest,
            packed_body=dom.packed_body,
        )

    async def _still_holds(self, url: str, document: Reply, dom: Reply) -> bool:
        if not (making := _making(dom)):
            return True
        if making["version"] != VERSION or making["document"] != document.digest:
            return False
        needs = Needs(url, document, self._shared, self._access)
        await asyncio.gather(*map(needs.outcome, making["assets"]))
        return bool(needs.marks == making["assets"])

    async def _render(self, url: str, document: Reply) -> Reply:
        if self._browser is None:
            raise NodeUnavailable(url, f"{NOT_ARCHIVED} as a rendered page")
        needs = Needs(url, document, self._shared, self._access)
        finished = await self._browser.render(url, document, needs.fetch)
        moved = _destination(url, finished)
        html = finished.html or ""
        if lack := needs.lack(has_links=bool(moved or _LINK.search(html))):
            raise NodeUnavailable(url, lack)
        if moved:
            html = f'<!doctype html><meta http-equiv="refresh" content="0; url={escape(moved)}">'
        for secret in self._access.secrets(url):
            html = html.replace(secret, "")
        making = {
            "version": VERSION,
            "document": document.digest,
            "assets": needs.marks,
            "refused": finished.refused,
            "unanswered": needs.refusals(),
        }
        dom = Reply(200, document.fetched, "text/html; charset=utf-8", etag=json.dumps(making))
        body = html.encode("utf-8", "replace")
        if len(body) > limits.BODY_BYTES:
            return replace(dom, problem=f"over {limits.BODY_BYTES // 2**20} MiB when rendered")
        digest = hashlib.sha256(body).hexdigest()
        return replace(dom, size=len(body), digest=digest, packed_body=pack(body))


def _making(dom: Reply) -> dict[str, Any]:
    """A rendering's validator is the list of what went into it. One from an archive has none."""
    return json.loads(dom.etag) if dom.etag else {}


def _destination(url: str, finished: Finished) -> str | None:
    """Where the page's script sent its reader: to another document, or from route to route."""
    there = urls.normalise(finished.address, routes=True)
    if there is None or there == url:
        return None
    same_document = urls.without_route(there) == urls.without_route(url)
    return there if finished.html is None or same_document else None
