"""What the user grants to a crawl: its starts, private origins, and headers for the starts."""

import base64
import re
from collections.abc import Iterable, Mapping
from urllib.parse import unquote_to_bytes

from crawlcomm.core.errors import UsageError
from crawlcomm.support.version import __version__
from crawlcomm.web.network import addresses, limits, urls
from crawlcomm.web.network.robots import PRODUCT

_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*:/|(?:https?|mailto|javascript|data):(?!\d+(/|$))", re.I)
_HEADER_NAME = re.compile(r"[\w!#$%&'*+.^`|~-]+", re.ASCII)
_CONTROLS = re.compile(r"[\x00-\x08\x0a-\x1f\x7f]")
_SECRET_NAME = re.compile(r"auth(?!or\b)|token|key|secret|sess|sid\b", re.IGNORECASE)
_SECRET_LENGTH = 12  # Anything shorter could occur in a page by chance.
_FRAMING = ("accept-encoding", "content-length", "transfer-encoding")


class Access:
    def __init__(
        self, headers: Mapping[str, str], contact: str | None, allow_private: Iterable[str]
    ) -> None:
        agent = f"{PRODUCT}/{__version__}" + (f" (+{contact})" if contact else "")
        if _CONTROLS.search(agent):
            raise UsageError("--contact must be one line, such as a URL or an e-mail address")
        self.user_agent = agent
        self._headers = dict(_checked(name, value) for name, value in headers.items())
        self._granted: dict[str, dict[str, str]] = {}
        self.starts: set[str] = set()
        self._private = {
            origin
            for name in allow_private
            for url in _spellings(name, "--allow-private")
            for origin in _with_upgrade(url)
        }

    def candidates(self, start: object) -> list[str]:
        """The URLs that a typed start may mean, likeliest first, with any credentials in them."""
        spellings = _spellings(start, "the start")
        if len(spellings) == 1:
            return spellings
        secure, plain = spellings
        if addresses.is_loopback(urls.hostname(str(urls.tidy(secure)))):
            return [plain, secure]
        # Falling back to http would send the secrets in the clear.
        return [secure] if self._headers or urls.userinfo(secure) else [secure, plain]

    def grant(self, start: str) -> str:
        """Trust the origin of one of the `candidates`, and return its name without credentials."""
        headers = dict(self._headers)
        if login := urls.userinfo(start):
            pair = unquote_to_bytes(login if ":" in login else f"{login}:")
            headers["authorization"] = f"Basic {base64.b64encode(pair).decode()}"
        for origin in _with_upgrade(start):
            self._private.add(origin)
            self._granted[origin] = self._granted.get(origin, {}) | headers
        self.starts.add(name := str(urls.tidy(start)))
        return name

    def may_be_private(self, url: str) -> bool:
        return urls.origin(url) in self._private

    def headers(self, url: str) -> dict[str, str]:
        """The user's headers and credentials, which go to a start's origin and nowhere else."""
        return self._granted.get(urls.origin(url), {})

    def secrets(self, url: str, site_cookies: Mapping[str, str] | None = None) -> list[str]:
        """The tokens among those headers, which a page may repeat in its text or its links."""
        headers = self.headers(url)
        cookies = (cookie.partition("=")[::2] for cookie in headers.get("cookie", "").split(";"))
        pairs = (*headers.items(), *cookies, *(site_cookies or {}).items())
        named = (value for name, value in pairs if _SECRET_NAME.search(name))
        tokens = (value.rpartition(" ")[2] for value in named)
        return [token for token in tokens if len(token) >= _SECRET_LENGTH]


def _spellings(name: object, what: str) -> list[str]:
    """`name` as an absolute URL, or over https and over http where it has no scheme."""
    text = name.strip() if isinstance(name, str) else ""
    if _SCHEME.match(text):
        typed = [text]
    else:
        bare = text.removeprefix("//")
        typed = [] if bare.startswith(("/", ".", "\\")) else [f"https://{bare}", f"http://{bare}"]
    found = [url for url in map(urls.absolute, typed) if url and urls.tidy(url)]
    if not found:
        shown = re.sub(r"^(\s*\w+://)?.*@", r"\1...@", str(name), flags=re.DOTALL)[:200]
        raise UsageError(f"{what} must be an http or https address, not {shown!r}")
    if len(found[0]) > limits.URL_LENGTH:
        raise UsageError(f"{what} is over {limits.URL_LENGTH:,} characters long")
    return found


def _with_upgrade(url: str) -> list[str]:
    """The URL's origin and, on the default port, the https origin that it may upgrade to."""
    origin = urls.origin(str(urls.tidy(url)))
    has_port = re.search(r":\d+$", origin)
    return [origin] if has_port else [origin, origin.replace("http:", "https:", 1)]


def _checked(name: str, value: str) -> tuple[str, str]:
    """No message shows a value, or a bad name that may be one."""
    if not isinstance(name, str) or not _HEADER_NAME.fullmatch(name):
        raise UsageError('a header has an invalid name; write --header "Name: value"')
    if not isinstance(value, str) or _CONTROLS.search(value.strip()):
        raise UsageError(f"the value of the header {name} must be one line of text")
    if name.lower() in _FRAMING:
        raise UsageError(f"the header {name} is set by the crawler and cannot be changed")
    return name.lower(), value.strip()
