"""What a URL says about its page, by conventions that many sites share."""

import re
from functools import lru_cache
from urllib.parse import unquote

from crawlcomm.web.network import urls
from crawlcomm.web.pages import vocabulary
from crawlcomm.web.pages.vocabulary import folded, split

Pairs = list[tuple[str, str]]

COMMAND_KEY = re.compile(r"(?:\w*[_-])?(?:action|act|do|op|cmd|task|mode|func|method)|a", re.I)

_EXTENSION = re.compile(r"\.(?:[sx]?html?|php\d?|aspx?|ashx|jspx?|cgi|pl|cfm|do|action)$", re.I)
_MIRRORED = re.compile(r"(?:%3F|@)([\w.-]+=.*?)(?:\.html)?$")
_ARRANGEMENT = re.compile(
    r"""(?: (?:\w*_)?sort(?:_?(?:by|order|dir|field|key|ing|ierung))?
          | \w*order_?by | ordering | tri
          | \w*per_?page | page_?size | \w*filters?(?:[_.%\[][^=]*)? | \w*facets?(?:[_.%\[][^=]*)?
          | (?:min|max)_?price | price(?:_?(?:min|max|from|to))? ) = .*
      | (?:\w*_)? (?:order|dir|direction) = (?:.*(?:asc|desc)|name|title|date|price|newest|oldest)
      | (?:\w*_)? (?:view|display|layout|mode) = (?:grid|list|table|compact|tiles?|cards?)
      | (?:\w*_)? (?:size|limit|count) = (?:\d+|all) | show = all""",
    re.I | re.X,
)
_TOOL_KEY = re.compile(r"print(?:able|view)?|replytocom|share|diff|oldid|random", re.I)
_RETURN_KEY = re.compile(r"next|return_?(?:to|url)?|redirect(?:_?(?:to|ur[il]))?|destination", re.I)
_VIEW_KEYS = ("view", "format", "output", "layout", "tmpl")
_WRAPPER = re.compile(
    r"url|redir(?:ect)?(?:or|to)?|out(?:bound|going|link)?|away|go(?:to)?|exit|leav(?:e|ing)"
    r"|(?:external)?link|external|click|track|jump|deref(?:er)?|[lr]"
)
_TARGET_KEY = re.compile(r"url|u|to|target|dest|goto|link", re.I)
_TAKES_A_URL = re.compile(r"share|submit|intent|tweet|save|add|check|valid|log|sign|search|transl")


@lru_cache(maxsize=2048)
def as_served(url: str) -> str:
    """The address as it was before a mirroring tool put its query in a file's name."""
    return url if "?" in url else _MIRRORED.sub(r"?\1", url)


def pairs(url: str) -> Pairs:
    """The parameters of the query, or of a route's, still percent-encoded."""
    query = as_served(url).partition("?")[2].partition("#")[0]
    return [(key, value) for key, _, value in (p.partition("=") for p in query.split("&") if p)]


def before_query(url: str) -> str:
    return as_served(url).partition("?")[0]


def segments(url: str) -> list[str]:
    """The parts of the path and of a route, less the extension of a page or a script."""
    parts = re.split(r"[/#!]+", urls.target(before_query(url)))
    return [_EXTENSION.sub("", part) for part in parts if part]


def last_name(url: str) -> str:
    """The last segment, folded and without a namespace such as `Special:`."""
    return folded("".join(segments(url)[-1:]).rpartition(":")[2])


def with_query(url: str, kept: Pairs) -> str:
    """The address with these parameters alone, sorted."""
    query = "&".join(f"{key}={value}" for key, value in sorted(kept))
    route = urls.route(url) if "#" in url.partition("?")[2] else ""
    return before_query(url) + (f"?{query}" if query else "") + route


def unarranged(url: str) -> str:
    """What a list shares with itself in another order, layout or filter. Not an address."""
    if "?" not in as_served(url):
        return url
    return with_query(
        url, [pair for pair in pairs(url) if not _ARRANGEMENT.fullmatch("=".join(pair))]
    )


def is_arranged(url: str) -> bool:
    return "=" in url and any(_ARRANGEMENT.fullmatch("=".join(pair)) for pair in pairs(url))


def names_a_tool(url: str) -> bool:
    """By its query, as in `?action=edit`. A path alone may well be a manual's page on that tool."""
    return any(_calls_a_tool(url, key, value) for key, value in pairs(url))


def _calls_a_tool(url: str, key: str, value: str) -> bool:
    if COMMAND_KEY.fullmatch(key) and key != "a":
        words = split(value)
        return bool(vocabulary.TOOLS & {"".join(words), *words[:1]}) or words == ["info"]
    if key in _VIEW_KEYS:
        return folded(value) in vocabulary.PRINTING
    if _RETURN_KEY.fullmatch(key):
        return last_name(url) in vocabulary.SIGN_IN or key.lower().startswith("return")
    return _TOOL_KEY.fullmatch(key) is not None and value not in ("0", "no", "false")


def says_random(url: str) -> bool:
    names = [*segments(url)[-1:], *(value or key for key, value in pairs(url))]
    return any(is_random_label(unquote(name).rpartition(":")[2], alone=True) for name in names)


@lru_cache(maxsize=2048)
def is_random_label(text: str, alone: bool = False) -> bool:
    """As in "Random article". The word `alone` may be the name of a module."""
    words = set(split(text))
    rest = words - vocabulary.RANDOM
    return rest != words and rest <= vocabulary.PAGES and bool(rest or alone)


def unwrapped(url: str) -> str:
    """Where a link leads that goes through a redirector, as in `/url?q=https://...`."""
    for _ in range(3):
        query = pairs(url)
        carried = [(k, unquote(v or k)) for k, v in query if (v or k).startswith("http")]
        if len(carried) != 1 or not (target := urls.normalise(carried[0][1])):
            break
        name = last_name(url)
        plain = len(query) == 1 and _TARGET_KEY.fullmatch(carried[0][0])
        if not (_WRAPPER.fullmatch(name) or (plain and not _TAKES_A_URL.search(urls.path(url)))):
            break
        url = target
    return url
