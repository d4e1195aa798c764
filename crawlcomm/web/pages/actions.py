"""Links that change something when requested: log out, delete, add to basket, vote.

A manual has pages called `delete` and a wiki has one called `Vote`, so a bare verb is only
`LIKELY`. That is enough to refuse a link that would be sent with the user's credentials.
"""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from selectolax.lexbor import LexborNode

from crawlcomm.web.network import urls
from crawlcomm.web.pages import conventions
from crawlcomm.web.pages.vocabulary import (
    OBJECTS,
    ORDERS,
    SHOPPING,
    SIGN_OUT,
    VERBS,
    mentions,
    split,
)

HARMLESS, LIKELY, CERTAIN = 0, 1, 2

_PHRASES = SIGN_OUT | ORDERS
_DOCUMENT = re.compile(r"\.[sx]?html?$|\.(?:md|rst|txt)$", re.I)
_SCRIPT = re.compile(r"\.(?:php\d?|aspx?|ashx|jsp|cgi|cfm|do|action)$", re.I)
_RECORD = re.compile(r"\d+|[\da-f-]{16,}")
_FORGERY_TOKEN = re.compile(r"csrf|xsrf|nonce|authenticity|se[cs]s?_?(?:key|tok)|form_?key", re.I)
_TOKEN = re.compile(r"token|^(?:auth|hash|sig|signature)$", re.I)
_NAMES_A_PAGE = re.compile(r"title|id|p|page|name|q|s|query|search|tag|topic|slug|article", re.I)
_METHODS = ("data-method", "data-turbo-method", "data-ajax-method")
_GUARDS = {"data-confirm", "data-turbo-confirm", "hx-confirm", "hx-post", "hx-delete", "hx-put"}
_NAMING = ("id", "class", "title", "aria-label", "alt")
_STYLED = re.compile(r"(?:log|sign)[-_]?o(?:ut|ff)|add[-_]?to[-_]?(?:cart|basket)|btn-danger", re.I)
_LABEL_LENGTH = 60


@lru_cache(maxsize=16384)
def by_address(url: str) -> int:
    """How sure it is that requesting `url` changes something."""
    query, parts = conventions.pairs(url), conventions.segments(url)
    is_document = _DOCUMENT.search(urls.path(url)) and not query
    found = max((_by_parameter(key, value) for key, value in query), default=HARMLESS)
    for index, part in enumerate(parts):
        said, rest = _says(part.rpartition(":")[2]), parts[index + 1 :]
        if not said or (said == LIKELY and rest and not (query or _has_record(rest))):
            if index == len(parts) - 1 and _mentions_signing_out(part) and not is_document:
                found = max(found, LIKELY)
            continue
        on_something = _has_record(parts[1:][-2:] if rest else parts[-2:-1]) or any(
            other.lower() in SHOPPING for other in parts[:index]
        )
        if said == CERTAIN:
            sure = on_something or not is_document
        elif is_document:
            if not on_something:
                continue
            sure = False
        else:
            sure = on_something or bool(not rest and (query or _SCRIPT.search(urls.path(url))))
            sure = sure and part.lower() not in ("watch", "like", "block", "star")
        found = max(found, CERTAIN if sure else LIKELY)
    return found


def by_element(
    link: str, node: LexborNode, attributes: Mapping[str, str | None], label: str
) -> int:
    """The same, from a link's label and attributes."""
    if len(attributes) > 1 and (
        not _GUARDS.isdisjoint(attributes)
        or any((attributes.get(name) or "get").lower() != "get" for name in _METHODS)
        or "confirm(" in (attributes.get("onclick") or "")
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


def _by_parameter(key: str, value: str) -> int:
    if _FORGERY_TOKEN.search(key) or _says(key) == CERTAIN:
        return CERTAIN
    if _says(key):
        return CERTAIN if value.isdigit() or value in ("", "true", "yes") else LIKELY
    if conventions.COMMAND_KEY.fullmatch(key):
        words = split(value)
        acts = _says(value) or VERBS & {*words[:1], *words[-1:]} or _mentions_signing_out(value)
        return CERTAIN if acts else HARMLESS
    said = max(map(_says, re.split(r"[/:.]|%2F|%3A", value)))
    if said == CERTAIN and not _NAMES_A_PAGE.fullmatch(key):
        return CERTAIN
    return LIKELY if said or _mentions_signing_out(value) or _TOKEN.search(key) else HARMLESS


@lru_cache(maxsize=16384)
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


@lru_cache(maxsize=4096)
def _is_signing_out(label: str) -> bool:
    """A label may go on to name the user: "Log out (ann)"."""
    return "".join(split(re.split(r"[(\[,:@]", label.strip("[( "))[0])) in SIGN_OUT


@lru_cache(maxsize=4096)
def _opens_with_a_verb(label: str) -> bool:
    words = split(label)
    return 0 < len(words) <= 3 and not VERBS.isdisjoint((words[0], words[-1]))


def _mentions_signing_out(text: str) -> bool:
    return len(split(text)) <= 3 and mentions(text, SIGN_OUT)


def _has_record(parts: Iterable[str]) -> bool:
    return any(map(_RECORD.fullmatch, parts))


def _is_opaque(link: str) -> bool:
    return "?" in link or _has_record(conventions.segments(link)[-2:])
