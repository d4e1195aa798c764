"""Node names, for the helpers that handle them without knowing of searches."""

import difflib
from collections.abc import Iterable
from itertools import islice
from typing import Any, TypeAlias

Node: TypeAlias = Any
"""Any hashable. Typed as `Any` so that a subclass may narrow it to `str` or `int`."""

_NAMES_SEARCHED = 50_000  # Keeps the error for a mistyped start quick on a large graph.


def near_matches(name: Node, names: Iterable[Node]) -> list[Node]:
    """Up to three of `names` that look like `name`, for `NodeNotFound`."""
    wanted = str(name).casefold()
    by_text = {str(other).casefold(): other for other in islice(names, _NAMES_SEARCHED)}
    if wanted in by_text:
        return [by_text[wanted]]
    # difflib is slow on long similar names, so shared trigrams pick a shortlist for it.
    trigrams = {wanted[i : i + 3] for i in range(max(1, len(wanted) - 2))}
    ranked = sorted(by_text, key=lambda text: (-sum(t in text for t in trigrams), len(text)))
    close = difflib.get_close_matches(wanted, ranked[:300], n=3, cutoff=0.6)
    close = close or [text for text in ranked[:3] if wanted in text]
    return [by_text[text] for text in close]
