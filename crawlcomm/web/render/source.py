"""Replies whose body is the DOM that a browser made of the page."""

import asyncio
import hashlib
import json
from collections import Counter
from contextlib import closing, suppress
from dataclasses import replace
from html import escape
from typing import Any

from crawlcomm.core.errors import CrawlcommError, NodeUnavailable
from crawlcomm.support.text import counted
from crawlcomm.web.archive.supplier import NOT_ARCHIVED, Supplier
from crawlcomm.web.network import limits, urls
from crawlcomm.web.network.access import Access
from crawlcomm.web.network.reply import ASSET, PAGE, RENDERED, Reply, pack
from crawlcomm.web.render import apps
from crawlcomm.web.render.assets import UNKNOWN, Needs, Shared
from crawlcomm.web.render.browser import Browser
from crawlcomm.web.render.tab import Finished

VERSION = 2
"""Raise it when the same replies would give another DOM, so that pages are rendered again."""


class Renderer:
    """A rendering is cached with what it was made of, and holds while all of that is unchanged.

    With no `browser`, only the renderings in an archive are to be had.
    """

    def __init__(self, supplier: Supplier, access: Access, browser: Browser | None) -> None:
        self._supplier = supplier
        self._access = access
        self._browser = browser
        self._shared = Shared(supplier)
        self._counted: set[str] = set()
        self._refused: Counter[str] = Counter()
        self._unanswered: Counter[str] = Counter()
        self._remarks: Counter[str] = Counter()
        self.assets: set[str] = set()
        """The addresses that the rendered pages asked for."""
        self.revived: set[str] = set()
        """Those that were served as 404, and turned out to be pages."""

    def forget_failures(self) -> None:
        self._shared.forget_failures()

    def notes(self) -> list[str]:
        refused = [counted(n, what) for what, n in sorted(self._refused.items())]
        unanswered = [f"{n:,} {reason}" for reason, n in sorted(self._unanswered.items())]
        return [
            f"{opening}: {', '.join(parts)}."
            for opening, parts in (
                ("Refused in the browser", refused),
                ("Requests of scripts and styles that failed", unanswered),
            )
            if parts
        ] + [f"{counted(n, 'page')} {remark}." for remark, n in sorted(self._remarks.items())]

    async def close(self) -> None:
        if self._browser:
            await self._browser.close()

    async def get(self, url: str, since: float = 0) -> Reply:
        document = await self._fetched(url, PAGE, since)
        if document.location:
            return replace(document, location=document.location + urls.route(url))
        if document.problem and document.status != 404:
            return document
        dom = await self._supplier.held(url, RENDERED)
        if document.problem and not (dom and not _making(dom)):
            if self._browser and not document.digest and "html" in document.content_type.lower():
                with suppress(NodeUnavailable):  # Its body was too long or slow to be kept.
                    document = await self._fetched(url, ASSET, since)
            if not (self._browser and document.problem and apps.may_be_one(document)):
                return document
        if dom is None or not await self._still_holds(url, document, dom):
            dom = await self._render(url, document)
        elif _making(dom).get("version", VERSION) != VERSION:
            with suppress(CrawlcommError):  # An older one will do where no new one can be made.
                dom = await self._render(url, document)
        if (making := _making(dom)) and url not in self._counted:
            self._counted.add(url)
            self._refused.update(making["refused"])
            self._unanswered.update(making["unanswered"])
            self._remarks.update(making.get("remarks", ()))
            self.assets.update(making["assets"])
        if document.problem and not dom.problem:
            self.revived.add(url)
        return replace(
            document,
            content_type=dom.content_type,
            problem=dom.problem,
            size=dom.size,
            digest=dom.digest,
            packed_body=dom.packed_body,
        )

    async def _fetched(self, url: str, kind: str, since: float) -> Reply:
        load = self._shared.load(urls.without_route(url), kind, self, since)
        outcome = await asyncio.shield(load.task)
        if isinstance(outcome, NodeUnavailable):
            raise NodeUnavailable(url, outcome.reason, outcome.lasting)
        return outcome

    async def _still_holds(self, url: str, document: Reply, dom: Reply) -> bool:
        if not (making := _making(dom)):
            return True
        is_missing = bool(document.problem)
        if making["document"] != document.digest or making.get("missing", False) != is_missing:
            return False
        with closing(Needs(url, document, self._shared, self._access)) as needs:
            marks = making["assets"]
            await asyncio.gather(*(needs.outcome(each, marks[each] != UNKNOWN) for each in marks))
            return bool(needs.marks == marks)

    async def _render(self, url: str, document: Reply) -> Reply:
        if self._browser is None:
            raise NodeUnavailable(url, f"{NOT_ARCHIVED} as a rendered page")
        served = apps.shown(document.body, document.content_type)
        with closing(Needs(url, document, self._shared, self._access)) as needs:
            while True:
                finished = await self._browser.render(url, document, needs.fetch)
                html = finished.html or ""
                shown = apps.shown(html.encode("utf-8", "replace"))
                moved = _destination(url, finished, bool(document.problem))
                drew_links = bool(moved or shown.links - served.links)
                if moved or shown.links or not needs.wait_longer():
                    break
        if lack := needs.lack(bool(moved or shown.links), drew_links):
            raise NodeUnavailable(url, lack)
        if moved:
            html = f'<!doctype html><meta http-equiv="refresh" content="0; url={escape(moved)}">'
        for secret in self._access.secrets(url):
            html = html.replace(secret, "")
        making = {
            "version": VERSION,
            "document": document.digest,
            "missing": bool(document.problem),
            "assets": needs.marks,
            "refused": finished.refused,
            "unanswered": needs.refusals(),
            "remarks": finished.remarks,
        }
        dom = Reply(200, document.fetched, "text/html; charset=utf-8", etag=json.dumps(making))
        body = html.encode("utf-8", "replace")
        if len(body) > limits.BODY_BYTES:
            dom = replace(dom, problem=f"over {limits.BODY_BYTES // 2**20} MiB when rendered")
        elif document.problem and not (
            apps.leads_on(url, moved) if moved else apps.drew_a_page(served, shown)
        ):
            dom = replace(dom, problem=document.problem)
        else:
            digest = hashlib.sha256(body).hexdigest()
            dom = replace(dom, size=len(body), digest=digest, packed_body=pack(body))
        self._supplier.save(url, RENDERED, dom)
        return dom


def _making(dom: Reply) -> dict[str, Any]:
    """A rendering's validator is the list of what went into it. One from an archive has none."""
    return json.loads(dom.etag) if dom.etag else {}


def _destination(url: str, finished: Finished, was_missing: bool) -> str | None:
    """Where the page's script sent its reader: to another document, or from route to route."""
    there = urls.normalise(finished.address, routes=True)
    if there is None or there == url:
        return None
    same_document = urls.without_route(there) == urls.without_route(url)
    return there if finished.html is None or same_document or was_missing else None
