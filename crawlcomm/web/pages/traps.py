"""Links that are not worth a query: files that are plainly not pages, and endless series."""

import re
from collections import Counter
from functools import lru_cache
from urllib.parse import unquote

from crawlcomm.web.network import urls

_FILE = re.compile(
    r"/[^/:?]*\.(?:png|jpe?g|gif|svg|webp|avif|ico|bmp|tiff?|mp[34]|m4[av]|ogg|wav|flac|webm|avi"
    r"|mov|mkv|pdf|epub|docx?|xlsx?|pptx?|od[tsp]|zip|t?gz|bz2|xz|zst|7z|rar|tar|iso|dmg|exe|msi"
    r"|deb|rpm|apk|whl|jar|woff2?|ttf)$",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(%[0-9A-F]{2})|\d+")
_DATED = re.compile(
    r"(?<!\d)(?:19|2\d)\d\d[-/][01]?\d(?!\d)|\b(?:cal|calendar|date|day|week|month|year)\b",
    re.IGNORECASE,
)

SEGMENT_REPEATS = 3
DATED_STEPS = 30
NUMBERED_STEPS = 200

REPEATING = f"its path has the same part over {SEGMENT_REPEATS} times"
CALENDAR = f"it is a calendar, followed for {DATED_STEPS} steps"
COUNTER = f"only a number changed for {NUMBERED_STEPS} steps"


@lru_cache(maxsize=2048)
def names_a_file(url: str) -> bool:
    """By its extension. `/wiki/File:Map.png` and anything with a query may well be a page."""
    return "?" not in url and _FILE.search(urls.target(url)) is not None


def describes_a_file(url: str) -> bool:
    """As a wiki's page about an image does."""
    last = re.split("[/=]", unquote(url))[-1].removesuffix(".html")
    return ":" in last and _FILE.search("/" + last.rpartition(":")[2]) is not None


class Traps:
    """Measures series in the order of asking, which is the same in every run of a search."""

    def __init__(self) -> None:
        self._steps: dict[str, int] = {}
        self._usual: Counter[str] | None = None

    def among(self, page: str, links: list[str]) -> dict[str, str]:
        """The links of `page` that lead further into a trap, each with what gives it away."""
        if self._usual is None:  # A project's name may well repeat in the start's own address.
            self._usual = _parts(page)
        steps = self._steps.setdefault(page, 0) + 1
        new = [link for link in links if link not in self._steps]
        shape = _shape(page)
        dated = _DATED.search(urls.target(page))
        found = {}
        for link in new:
            # Pages of a real numbered series, such as a list of results, also lead somewhere new.
            in_series = (dated or len(new) <= 2) and _shape(link) == shape
            if _repeats(link, self._usual):
                found[link] = REPEATING
            elif in_series and steps > (DATED_STEPS if dated else NUMBERED_STEPS):
                found[link] = CALENDAR if dated else COUNTER
            else:
                self._steps[link] = steps if in_series else 0
        return found


def _shape(url: str) -> str:
    return urls.site(url) + _NUMBER.sub(lambda found: found[1] or "0", urls.target(url))


def _parts(url: str) -> Counter[str]:
    return Counter(urls.path(url).split("/")[1:-1])


def _repeats(url: str, usual: Counter[str]) -> bool:
    """Short numbers repeat in honest paths, such as 2001/01/01/01."""
    return any(
        count > max(usual[part] + 1, SEGMENT_REPEATS * (2 if part.isdigit() else 1))
        for part, count in _parts(url).items()
    )
