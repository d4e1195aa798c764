"""Links that change something when requested: log out, delete, add to basket, vote.

A manual has pages called `delete` and a wiki has one called `Vote`, so a bare verb is only
`LIKELY`. That is enough to refuse a link that would be sent with the user's credentials.
"""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from selectolax.lexbor import LexborNode

from crawlcomm.web.network import urls
from crawlcomm.web.pages import conventions, listings, paging
from crawlcomm.web.pages.vocabulary import (
    OBJECTS,
    ORDERS,
    SHOPPING,
    SIGN_OUT,
    VERBS,
    mentions,
    split,
)

HARMLESS = 0
LIKELY = 1
CERTAIN = 2

_PHRASES = SIGN_OUT | ORDERS
_DOCUMENT = re.compile(r"\.[sx]?html?$|\.(?:md|rst|txt)$", re.I)
_SCRIPT = re.compile(r"\.(?:php\d?|aspx?|ashx|jsp|cgi|cfm|do|action)$", re.I)
_RECORD = re.compile(r"\d+|[\da-f-]{16,}")
_FORGERY_TOKEN = re.compile(r"csrf|xsrf|nonce|authenticity|se[cs]s?_?(?:key|tok)|form_?key", re.I)
_TOKEN = re.compile(r"token|^(?:auth|hash|sig|signature)$", re.I)
_NAMES_A_PAGE = re.compile(r"title|id|p|page|name|q|s|query|search|tag|topic|slug|article", re.I)
_METHODS = ("data-method", "data-turbo-method", "data-ajax-method")
_GUARDS = {"data-confirm", "data-turbo-confirm", "hx-confirm"}
_SENDERS = {"hx-post", "hx-put", "hx-patch", "hx-delete"}
_NAMING = ("id", "class", "title", "aria-label", "alt")
_STYLED = re.compile(r"(?:log|sign)[-_]?o(?:ut|ff)|add[-_]?to[-_]?(?:cart|basket)|btn-danger", re.I)
_DATED = re.compile(r"/(?:19|20)\d\d/\d\d?/")
_ALSO_NOUNS = ("block", "star", "watch")
_ORDER_KEYS = ("action", "act", "do", "cmd")
_READS = re.compile(
    r"view|show|list|read|display|browse|detail|page|article|index|search|edit|hist|info|print|diff"
    r"|revision|backlink|recent|login|topic|thread|categor|product",
    re.I,
)
_LABEL_LENGTH = 60


@lru_cache(maxsize=2048)
def by_address(url: str) -> int:
    """How sure it is that requesting `url` changes something."""
    query = conventions.pairs(url)
    parts = conventions.segments(url)
    if paging.has_page_number(url) and listings.names_an_archive(url):
        parts = conventions.segments(paging.list_address(url))  # The 2 of `/tag/vote/page/2/`.
    found = [_by_parameter(key, value, len(query) > 1) for key, value in query]
    return max([HARMLESS, *found, *(_by_segment(url, parts, at) for at in range(len(parts)))])


def _by_segment(url: str, parts: list[str], at: int) -> int:
    part = parts[at]
    rest = parts[at + 1 :]
    path = urls.path(url)
    is_document = _DOCUMENT.search(path) and "?" not in url
    said = _says(part.rpartition(":")[2])
    if not said:
        return LIKELY if not (rest or is_document) and _mentions_signing_out(part) else HARMLESS
    has_object = (
        _has_record(rest[:2])
        or (not rest and _has_record(parts[at - 1 : at]) and not _DATED.search(path))
        or any(other.lower() in SHOPPING for other in parts[:at])
    )
    if said == CERTAIN:
        return CERTAIN if has_object or not is_document else LIKELY
    if is_document or (rest and not has_object):
        return LIKELY if has_object or "?" in url else HARMLESS
    is_called = has_object or "?" in url or _SCRIPT.search(path)
    return CERTAIN if is_called and part.lower() not in _ALSO_NOUNS else LIKELY


def is_button(attributes: Mapping[str, str | None]) -> bool:
    """Whether a script sends it as a form. Other links to its address may lead to a plain page."""
    methods = ((attributes.get(name) or "get").lower() for name in _METHODS)
    return not _SENDERS.isdisjoint(attributes) or any(method != "get" for method in methods)


def by_element(
    link: str, node: LexborNode, attributes: Mapping[str, str | None], label: str
) -> int:
    """How sure it is that a link acts, by its label and attributes."""
    if len(attributes) > 1 and (
        not _GUARDS.isdisjoint(attributes) or "confirm(" in (attributes.get("onclick") or "")
    ):
        return CERTAIN
    if link.endswith(".html") and "?" not in link:
        return LIKELY if len(label) < _LABEL_LENGTH and _is_signing_out(label) else HARMLESS
    labels = [label]
    if len(attributes) > 1 or len(label) < 3:
        parts = [node] if len(label) >= 3 else node.css("*")[:4]  # An icon is named otherwise.
        named = [(name, part.attrs.get(name) or "") for part in parts for name in _NAMING]
        if any(_STYLED.search(text) for name, text in named if name in ("id", "class")):
            return CERTAIN if _is_opaque(link) else LIKELY
        labels += [text for name, text in named if text and (len(label) < 3 or name == "title")]
    return max(_by_label(link, text) for text in labels)


def _by_label(link: str, label: str) -> int:
    if len(label) > _LABEL_LENGTH:
        return HARMLESS
    said = _says(label) or (CERTAIN if _is_signing_out(label) else HARMLESS)
    if not said:
        return LIKELY if _opens_with_a_verb(label) and _is_opaque(link) else HARMLESS
    # A page that is named after its label, as in `?title=Vote`, is about that word.
    if "".join(split(label)) in "".join(split(urls.target(link))):
        return LIKELY
    return CERTAIN if said == CERTAIN or _is_opaque(link) else LIKELY


def _by_parameter(key: str, value: str, has_object: bool) -> int:
    if _FORGERY_TOKEN.search(key) or _says(key) == CERTAIN:
        return CERTAIN
    if _says(key):
        is_order = len(split(key)) > 1 or value.isdigit() or value in ("", "true", "yes")
        return CERTAIN if is_order else LIKELY
    if conventions.COMMAND_KEY.fullmatch(key):
        words = split(value)
        acts = _says(value) or VERBS & {*words[:1], *words[-1:]} or _mentions_signing_out(value)
        # An order in a language that is not known here may be anything.
        is_unknown = has_object and key.lower() in _ORDER_KEYS and not _READS.search(value)
        return CERTAIN if acts else LIKELY if is_unknown else HARMLESS
    said = max(map(_says, re.split(r"[/:.]|%2F|%3A", value)))
    if said == CERTAIN and (":" in value or not _NAMES_A_PAGE.fullmatch(key)):
        return CERTAIN
    return LIKELY if said or _mentions_signing_out(value) or _TOKEN.search(key) else HARMLESS


@lru_cache(maxsize=2048)
def _says(text: str) -> int:
    """Whether these words are an order and nothing else, as `delete-post` is."""
    words = [word for word in split(text) if not word.isdigit()]
    if len(words) > 6:
        return HARMLESS
    for terms, verdict in ((_PHRASES, CERTAIN), (VERBS, LIKELY)):
        for start in range(len(words)):
            for end in range(start + 1, len(words) + 1):
                if "".join(words[start:end]) in terms and OBJECTS.issuperset(words[end:]):
                    return verdict
            if words[start] not in OBJECTS and words[start] != "do":
                break
    return HARMLESS


@lru_cache(maxsize=2048)
def _is_signing_out(label: str) -> bool:
    """A label may go on to name the user: "Log out (ann)"."""
    return "".join(split(re.split(r"[(\[,:@]", label.strip("[( "))[0])) in SIGN_OUT


@lru_cache(maxsize=2048)
def _opens_with_a_verb(label: str) -> bool:
    words = split(label)
    return 0 < len(words) <= 3 and not VERBS.isdisjoint((words[0], words[-1]))


def _mentions_signing_out(text: str) -> bool:
    return len(split(text)) <= 3 and mentions(text, SIGN_OUT)


def _has_record(parts: Iterable[str]) -> bool:
    return any(map(_RECORD.fullmatch, parts))


def _is_opaque(link: str) -> bool:
    return "?" in link or _has_record(conventions.segments(link)[-2:])
