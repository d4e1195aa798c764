"""Pass cookie gates: redirects that lead back to a page, which comes once a cookie is shown.

Other cookies are not sent. One that picks a language would make each page depend on which others
had been fetched before it. Nothing here outlives the run or leaves the origin that set it.
"""

import re

import httpx

from crawlcomm.web.network import urls

_Cookies = dict[str, str]

_PAIR = re.compile(r"\s*([^\x00-\x20\x7f=;]+)\s*=\s*([^\x00-\x1f\x7f;]*)")
_REMOVED = re.compile(r";\s*max-age\s*=\s*(?:0+\s*(?:;|$)|-)", re.IGNORECASE)
_COOKIE_BYTES = 4096
_COOKIES = 50


class Gates:
    def __init__(self) -> None:
        self._passes: dict[str, _Cookies] = {}
        """By origin: the cookies that have opened a gate there."""
        self._offered: dict[str, _Cookies] = {}
        """By URL: the cookies that were set on the way to it."""
        self._turned_away: dict[str, _Cookies] = {}
        """By URL: the cookies with which it last redirected."""

    def cookies(self, url: str) -> _Cookies:
        passes = self._passes.get(urls.origin(url), {})
        if url in self._offered and (url in self._turned_away or _may_be_a_checkpoint(url)):
            return passes | self._offered[url]
        return passes

    def may_open(self, url: str) -> bool:
        """Whether `url` has redirected, and there are now other cookies to show it."""
        return url in self._turned_away and self._turned_away[url] != self.cookies(url)

    def redirected(self, url: str, shown: _Cookies, location: str, new: _Cookies) -> None:
        self._turned_away[url] = shown
        if carried := self._offered.get(url, {}) | new:
            for place in {url, location}:
                if urls.origin(place) == urls.origin(url):
                    self._offered[place] = _latest(self._offered.get(place, {}) | carried)

    def arrived(self, url: str, shown: _Cookies, new: _Cookies) -> None:
        origin = urls.origin(url)
        self._offered.pop(url, None)
        if self._turned_away.pop(url, shown) != shown:
            self._passes[origin] = _latest(self._passes.get(origin, {}) | shown)
        if passes := self._passes.get(origin):
            self._passes[origin] = {name: new.get(name, old) for name, old in passes.items()}


def set_by(headers: httpx.Headers) -> _Cookies:
    cookies = {}
    for name, value in headers.raw:
        if name.lower() == b"set-cookie":
            line = value.decode("utf-8", "surrogateescape")
            pair = _PAIR.match(line)
            if pair and pair.end() <= _COOKIE_BYTES and not _REMOVED.search(line):
                cookies[pair[1]] = pair[2].rstrip()
    return cookies


def header(typed: str, cookies: _Cookies) -> str:
    """The user's own `Cookie` header, with `cookies` added or in place of their namesakes."""
    pairs = filter(None, map(str.strip, typed.split(";")))
    kept = [pair for pair in pairs if pair.partition("=")[0] not in cookies]
    return "; ".join([*kept, *map("=".join, cookies.items())])


def _may_be_a_checkpoint(url: str) -> bool:
    """Such as `/page?tested=1` or `/check?back=/page`, which may give only one chance."""
    return "?" in url or "cookie" in urls.path(url).lower()


def _latest(cookies: _Cookies) -> _Cookies:
    return dict(list(cookies.items())[-_COOKIES:])
