"""What pages can be named after, a folder or a phrase of their titles, and which of those fits."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from crawlcomm.core.oracle import Node

_LEAST_MATCH = 0.6  # The least recall and F1 between the members and the nodes with a feature.
_MOST_OUTSIDERS = 0.5  # A feature that a greater share of the other nodes have is the whole site's.
_TITLE_WORDS = 20  # Only the first words of a title are looked at, which bounds the work.
_PHRASE_WORDS = 4  # A longer phrase is a title rather than a name.

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"  # In Chinese and Japanese, each character is a word.
_HANGUL = "\uac00-\ud7af"
_WORD = re.compile(rf"[{_UNSPACED}]|[^\W_{_UNSPACED}]+")
# Two East Asian characters, four letters or an acronym. Stop words are shorter in most languages.
_CONTENT_WORD = re.compile(rf"[{_UNSPACED}{_HANGUL}]{{2}}|[^\W\d]{{4}}|[A-Z]{{2}}")
_FOLDER_WITH_A_LETTER = re.compile(r"[^/]*[^\W\d_][^/]*(?=/)")


def most_distinctive(members: list[Node], features: Mapping[Node, Collection[str]]) -> str | None:
    """The feature that best tells the members from the other nodes. Of equals, the longest."""
    inside = Counter(feature for node in members for feature in features.get(node, ()))
    anywhere = Counter(each for own in features.values() for each in own if each in inside)
    outsiders = len(features.keys() - members)
    f1 = {}
    for feature, count in inside.items():
        is_common_inside = count >= _LEAST_MATCH * len(members)
        is_rare_outside = anywhere[feature] - count <= _MOST_OUTSIDERS * outsiders
        if is_common_inside and is_rare_outside:
            f1[feature] = 2 * count / (len(members) + anywhere[feature])
    best = max(f1, key=lambda feature: (f1[feature], len(feature)), default=None)
    if best is None or f1[best] < _LEAST_MATCH:
        return None
    return best


def folders_of(address: str) -> Iterator[str]:
    """The folders that hold a page, except those that are only numbers, as dates are."""
    # The "#" of a single-page app's route is no folder, so hide the slash after it for a moment.
    path = address.partition("?")[0].replace("/#/", "/#\0")
    start = 0
    if "://" in path:
        end_of_host = path.find("/", path.find("://") + len("://"))
        if end_of_host < 0:
            return
        start = end_of_host + 1
    for folder in _FOLDER_WITH_A_LETTER.finditer(path, start):
        yield path[: folder.end()].replace("\0", "/")


def phrases_of(title: str) -> Iterator[str]:
    """The runs of a few words that neither begin nor end with a stop word, such as "of" or "de"."""
    words = list(_WORD.finditer(title))[:_TITLE_WORDS]
    for index, first in enumerate(words):
        for last in words[index : index + _PHRASE_WORDS]:
            phrase = title[first.start() : last.end()]
            # Where each character is a word, it takes two to judge an end.
            beginning = phrase[: max(2, len(first[0]))]
            end = phrase[-max(2, len(last[0])) :]
            if _CONTENT_WORD.search(beginning) and _CONTENT_WORD.search(end):
                yield phrase
