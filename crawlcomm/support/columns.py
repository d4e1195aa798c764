"""Which columns of a table, or keys of a record, hold the two ends of an edge."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import product

# Each word for a source, with its own words for a target. The likeliest come first.
_PARTNERS = {
    "source": ("target", "destination", "dest"),
    "from": ("to",),
    "src": ("dst", "dest", "tgt", "trg"),
    "origin": ("destination", "dest"),
    "linksource": ("linktarget",),
    "fromnodeid": ("tonodeid",),
}
_TARGETS = frozenset().union(*_PARTNERS.values())
_WIDEST = 200
_YEAR = re.compile(r"(?:19|20)\d\d")

TIME = re.compile(r"[12]\d{9}(?:\d{3}|\.\d+)?|[89]\d{8}|\d+[-/:]\d\d?[-/:]\d.*|\d\d?:\d\d")
"""A date, a time of day, or a count of seconds since 1970."""


def plain(name: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name[:100]).casefold())


def name_parts(name: str) -> list[str]:
    """The words and numbers of a name such as `fromNode_2`, in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100])
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def known_pair(names: Sequence[str], rows: Sequence[Sequence[str]] = ()) -> tuple[int, int] | None:
    """The places of the columns that are named as source and target, such as `from` and `to`.

    Where several pairs are so named, some `rows` help. The likeliest gives way if no name is in
    both of its columns, while another has such names, which are not times, and varies more.
    """
    pairs = _named_pairs(names[:_WIDEST])[:10]
    if len(pairs) < 2:
        return pairs[0] if pairs else None
    best, *rivals = (
        [{row[place] for row in rows if place < len(row)} - {""} for place in pair]
        for pair in pairs
    )
    for pair, rival in zip(pairs[1:], rivals, strict=True):
        linked = any(not (TIME.fullmatch(n) or _YEAR.fullmatch(n)) for n in rival[0] & rival[1])
        if linked and not best[0] & best[1] and min(map(len, rival)) > min(map(len, best)):
            return pair
    return pairs[0]


def _named_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    """The likeliest first: bare words, partners, and then those side by side in this order."""
    sources = []
    targets = []
    for place, name in enumerate(names):
        whole = plain(name)
        parts = [whole] if whole in _PARTNERS or whole in _TARGETS else name_parts(name)[:8]
        for at, word in enumerate(parts):
            rest = (*parts[:at], "", *parts[at + 1 :])
            if word in _PARTNERS:
                sources.append((place, word, rest))
            elif word in _TARGETS:
                targets.append((place, word, rest))
    ranked = []
    for (i, source, own), (j, target, other) in product(sources, targets):
        odd = target not in _PARTNERS[source]
        if i != j and not (odd and own != other):
            order = [*_PARTNERS].index(source)
            ranked.append((own != other, len(own) > 1, odd, i > j, abs(i - j), order, i, j))
    ranked.sort()
    if not ranked or ranked[0][0]:  # `from_user` and `to` are only ever a rival to another pair.
        return []
    (_, _, odd, *_, i, j), *others = ranked
    return [(i, j), *((k, m) for *_, k, m in others if odd or {i, j}.isdisjoint((k, m)))]
