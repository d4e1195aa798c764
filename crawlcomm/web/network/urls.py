"""One spelling for each address: WHATWG parsing, then the differences that name no other page."""

import re
import string
from urllib.parse import quote_from_bytes

from ada_url import join_url

_PARTS = re.compile(r"(https?)://(?:([^/]*)@)?([^/]*)([^?#]*)(?:\?([^#]*))?")
_UNRESERVED = string.ascii_letters + string.digits + "-._~"
_RESPELT = re.compile(r"%[0-9A-Fa-f]{2}|[%|^\[\]]")
_RESPELT_IN_QUERY = re.compile(r"%(?:[0-9A-Fa-f]{2})?")
_PATH_SESSION = re.compile(r";(?:jsessionid|phpsessid|sessionid)=[^/;]*", re.IGNORECASE)
_NOISE = re.compile(
    r"""(?: utm_\w+ | pk_(?:campaign|kwd|source|medium) | mtm_\w+ | mc_[ce]id | _ga | _gl
          | (?:g|d|fb|ms|y|tt|tw)cl(?:k?id) | [gw]braid | gad_source | srsltid | igshid
          | _hs(?:enc|mi) | mkt_tok
          | jsessionid | phpsessid | aspsessionid\w* | cfid | cftoken | oscsid | zenid
        ) (?:=.*)?
      # These also name stories and conference talks, which have short numbers.
      | sess(?:ion)?_?id = (?!\d{1,8}$) .*
      | sid = [0-9a-z]{16,}
    """,
    re.IGNORECASE | re.VERBOSE,
)
# A heading is named in words, and a record by a number or a code.
_SPOT = re.compile(r"(?:anchor|heading|scrollto)=.*|id=(?![a-z]{0,3}-?\d+$|[\da-f-]{8,}$).*", re.I)
_NON_ASCII = re.compile(r"[^\x00-\x7f]+")
_INDEX_FILE = re.compile(r"/(?:index|default)\.(?:s?html?|php|aspx?|jsp)$", re.IGNORECASE)


def absolute(reference: str, base: str | None = None, encoding: str = "utf-8") -> str | None:
    """The URL that a browser makes of `reference`, or None where it is malformed.

    `encoding` is the codec of the page that holds the reference. It applies to the query alone.
    """
    if not reference.isascii() and not encoding.startswith("utf"):
        path, mark, query = reference.partition("#")[0].partition("?")
        reference = path + mark + _NON_ASCII.sub(lambda run: _escape(run[0], encoding), query)
    try:
        return join_url(base or "about:blank", reference)
    except ValueError:
        return None


def normalise(reference: str, base: str | None = None, routes: bool = False) -> str | None:
    """The node name of an http(s) address, or None for anything else.

    With `routes`, a fragment that names a page of a scripted site stays.

    >>> normalise("HTTP://me:secret@Example.org:80/a/../%7Eb?utm_source=x&q=%c3%a9#top")
    'http://example.org/~b?q=%C3%A9'
    """
    url = absolute(reference, base)
    return tidy(url, routes) if url else None


def tidy(url: str, routes: bool = False) -> str | None:
    """`normalise`, for a URL that `absolute` returned."""
    parts = _PARTS.match(url)
    if not parts:
        return None
    scheme, _, host, path, query = parts.groups()
    path = _RESPELT.sub(lambda found: _respell(found[0], _UNRESERVED + "!*'()"), path)
    if query:
        query = _RESPELT_IN_QUERY.sub(lambda found: _respell(found[0], _UNRESERVED), query)
        query = "&".join(pair for pair in query.split("&") if pair and not _NOISE.fullmatch(pair))
    tail = f"?{query}" if query else ""
    if routes:
        tail += route(url)
    if ";" in path and _PATH_SESSION.search(path):  # What is left may be a dot segment.
        return normalise(f"{scheme}://{host}{_PATH_SESSION.sub('', path)}{tail}", None, routes)
    return f"{scheme}://{host}{path}{tail}"


def is_route(fragment: str) -> bool:
    return fragment.startswith(("/", "!")) and fragment != "!"


def route(url: str) -> str:
    """The fragment with its `#`, if it names a page of a scripted site, less any spot on that page.

    >>> [route(f"http://a.test/#{end}") for end in ("top", "/", "/a?id=usage", "!/a?id=7#top")]
    ['', '', '#/a', '#!/a?id=7']
    """
    fragment = url.partition("#")[2].partition("#")[0]
    if not is_route(fragment):
        return ""
    path, _, query = fragment.partition("?")
    path = _RESPELT.sub(lambda found: _respell(found[0], _UNRESERVED + "!*'()"), path)
    pairs = [p for p in query.split("&") if p and not (_NOISE.fullmatch(p) or _SPOT.fullmatch(p))]
    if pairs:
        return f"#{path}?{'&'.join(pairs)}"
    return f"#{path}" if path.strip("!/") else ""


def without_route(url: str) -> str:
    """The address that a server is asked for."""
    return url.partition("#")[0]


def userinfo(url: str) -> str | None:
    """The `user:password` of a URL that `absolute` returned, still percent-encoded."""
    parts = _PARTS.match(url)
    return parts[2] if parts else None


def origin(url: str) -> str:
    """`scheme://host[:port]`. This and the functions below take a normalised URL."""
    return url[: url.index("/", 8)]


def target(url: str) -> str:
    """The path and query, and the route if there is one."""
    return url[url.index("/", 8) :]


def path(url: str) -> str:
    return target(url).partition("#")[0].partition("?")[0]


def authority(url: str) -> str:
    """`host[:port]`."""
    return url.split("/", 3)[2]


def hostname(url: str) -> str:
    """The host, without a port, a final dot or the brackets of an IPv6 address."""
    host = authority(url)
    return host[1 : host.index("]")] if host[0] == "[" else host.partition(":")[0].rstrip(".")


def site(url: str) -> str:
    """What the addresses of one site share, over either scheme and with or without `www.`."""
    return authority(url).removeprefix("www.").rstrip(".")


def without_index(url: str) -> str:
    """The path, less a final `index.html` or the like."""
    return _INDEX_FILE.sub("/", path(url))


def _respell(text: str, plain: str) -> str:
    if len(text) == 1:
        return f"%{ord(text):02X}"
    character = chr(int(text[1:], 16))
    return character if character in plain else text.upper()


def _escape(text: str, encoding: str) -> str:
    return quote_from_bytes(text.encode(encoding, "xmlcharrefreplace"), safe="")
