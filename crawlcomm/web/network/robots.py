"""What a site asks of crawlers: robots.txt (RFC 9309), meta robots and X-Robots-Tag."""

import re

import webencodings
from protego import Protego

PRODUCT = "crawlcomm"
FORBIDDEN = "forbidden by robots.txt"

_AGENT_LINE = re.compile(r"\s*user[ -]?agent(?:\s*:|\s)\s*(\*(?![^\s#])|[\w-]*)", re.IGNORECASE)
_RULE_LINE = re.compile(r"\s*(?:allow|di[as]+l+[oa]w)\b", re.IGNORECASE)  # Typos too.
_ADDRESSED = re.compile(r"\s*([\w-]+)\s*:(.*)")
_TAKE_A_VALUE = ("max-", "unavailable_after")


class Rules:
    """One robots.txt, as it applies to this crawler. With no text, everything is allowed."""

    def __init__(self, body: bytes = b"") -> None:
        text, _ = webencodings.decode(body, "utf-8")
        text = text.lstrip("\ufeff\ufffd")  # A doubled or mangled byte-order mark.
        lines = [_exact_agent(line.partition("#")[0]) for line in re.split(r"\r\n?|\n", text)]
        # Only a rule ends a run of user agents (section 2.2.4). Protego lets any line do so.
        grouped = (line for line in lines if _RULE_LINE.match(line) or _AGENT_LINE.match(line))
        self._parsed = Protego.parse("\n".join(grouped))
        # A delay, though, is meant for the agents above it.
        paced = ("disallow:" if _RULE_LINE.match(line) else line for line in lines)
        self.delay = Protego.parse("\n".join(paced)).crawl_delay(PRODUCT) or 0.0

    def allows(self, url: str) -> bool:
        return self._parsed.can_fetch(url, PRODUCT)


def _exact_agent(line: str) -> str:
    """Protego takes `crawl` to mean us and `crawlcomm/1.0` not to. The RFC says the reverse."""
    found = _AGENT_LINE.match(line)
    if not found:
        return line
    return f"user-agent: {found[1] if found[1].lower() in ('*', PRODUCT) else 'another'}"


def says_nofollow(directives: str) -> bool:
    """Whether a meta robots or X-Robots-Tag value tells this crawler to follow no link."""
    return _says("nofollow", directives)


def says_noindex(directives: str) -> bool:
    """Whether such a value tells this crawler that the page is not one to list."""
    return _says("noindex", directives)


def _says(word: str, directives: str) -> bool:
    for_us = True
    for directive in directives.lower().split(","):
        if addressed := _ADDRESSED.match(directive):
            if addressed[1].startswith(_TAKE_A_VALUE):
                continue
            for_us = addressed[1] in (PRODUCT, "robots")
            directive = addressed[2]
        if for_us and {word, "none"} & set(directive.replace(";", " ").split()):
            return True
    return False
